//! The states that a code table names.

use foldhash::{HashMap, HashSet};

use super::sheet::Row;
use super::spelling::{common_form, narrowed};
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::machine::State;
use crate::support::text::{listing, quoted};

/// The one state of a table that names none.
const START: &str = "start";

/// The state that each row leaves, and the one that it enters.
pub(super) fn ends(
    draft: &mut Draft<'_>,
    rows: &[Row],
    has_states: bool,
) -> Read<Vec<(State, State)>> {
    if !has_states {
        let start = draft.state(START)?;
        draft.set_initial(start);
        return Ok(vec![(start, start); rows.len()]);
    }
    let mut names: Vec<[&str; 2]> = Vec::new();
    for row in rows {
        let [.., from, to] = &row.cells;
        let from = match names.last() {
            // Merged cells are saved so.
            Some(above) if from.is_empty() => {
                draft.note("an empty `state` is taken as the one above it");
                above[0]
            }
            None if from.is_empty() => return Err(draft.fault(row.place, "this row has no state")),
            _ => from,
        };
        if to.is_empty() {
            return Err(draft.fault(row.place, "this row has no next state"));
        }
        names.push([from, to]);
    }
    let (spellings, mut ends) = (first_spellings(rows, &names), Vec::new());
    let mut state = |name: &str| {
        let first = spellings.get(&folded(name)).copied().unwrap_or(name);
        if first != name && first.to_lowercase() != name.to_lowercase() {
            draft.note("names that spell one number or sign in two ways are taken as one state");
        } else if first != name {
            draft.note("names that differ only in letter case are taken as one state");
        }
        draft.state(first)
    };
    for [from, to] in names {
        ends.push((state(from)?, state(to)?));
    }
    let left: HashSet<State> = ends.iter().map(|ends| ends.0).collect();
    let dead = draft.machine().states().filter(|it| !left.contains(it));
    let dead: Vec<String> = dead.map(|it| quoted(draft.machine().name(it))).collect();
    if !dead.is_empty() {
        let dead = listing(dead.into_iter());
        draft.note(format!(
            "no row leaves {dead}, so every input is rejected there"
        ));
    }
    draft.start_at_first_state_unless_marked();
    Ok(ends)
}

fn folded(name: &str) -> String {
    common_form(&narrowed(name).to_lowercase())
}

/// By its [`folded`] form, the first spelling of each name whose rows fit one state. Those of `a` and
/// `A` do not if they are two states, since they then read the same inputs.
fn first_spellings<'a>(rows: &[Row], names: &[[&'a str; 2]]) -> HashMap<String, &'a str> {
    let mut groups: HashMap<String, Vec<(&str, &str)>> = HashMap::default();
    for (row, [from, _]) in rows.iter().zip(names) {
        let group = groups.entry(folded(from)).or_default();
        group.push((&row.cells[0], from));
    }
    let spelling = |(name, mut group): (String, Vec<(&str, &'a str)>)| {
        let first = group[0].1;
        group.sort_unstable();
        let clashes =
            |pair: &[(&str, &str)]| pair[0] != pair[1] && pair[1].0.starts_with(pair[0].0);
        (!group.windows(2).any(clashes)).then_some((name, first))
    };
    groups.into_iter().filter_map(spelling).collect()
}
