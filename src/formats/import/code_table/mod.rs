//! Code tables in CSV or TSV: a row for each input word, with its output word.

mod records;
mod sheet;
mod states;
mod words;

use foldhash::{HashMap, HashSet};

pub(super) use self::sheet::has_header;
use self::sheet::{Row, Sheet};
use self::words::{AS_TEXT, Splitter};
use super::draft::Draft;
use super::limits::too_many;
use crate::formats::diagnostic::{Read, ReadError};
use crate::machine::State;
use crate::support::text::{listing, quoted};

/// A state inside a longer prefix is numbered.
const LONGEST_NAMED_PREFIX: usize = 32;
/// Each row is held in memory until the alphabets are known.
const MAX_ROWS: usize = 1 << 21;

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    let mut sheet = Sheet::new(draft.text)?;
    let mut rows: Vec<Row> = sheet.by_ref().take(MAX_ROWS + 1).collect::<Read<_>>()?;
    if rows.len() > MAX_ROWS {
        return Err(ReadError::new(too_many("rows", MAX_ROWS)));
    }
    drop_remarks(draft, &mut rows);
    if rows.is_empty() {
        return Err(ReadError::cut_short(
            draft.text,
            "there is no row under the header",
        ));
    }
    if !sheet.ignored.is_empty() {
        let columns = listing(sheet.ignored.iter().cloned());
        draft.note(format!("columns that are not read: {columns}"));
    }
    let ends = states::ends(draft, &rows, sheet.has_states())?;
    draft.name = sheet.title;
    let [input, output] = [(&mut draft.input, 0), (&mut draft.output, 1)]
        .map(|(tape, column)| Splitter::new(tape, rows.iter().map(|row| &*row.cells[column])));

    let mut tree = Tree::default();
    for (row, ends) in rows.iter().zip(ends) {
        let words = [(&input, 0), (&output, 1)].map(|(side, it)| side.split(&row.cells[it]));
        let [read, write] = words.map(|word| word.map_err(|cause| draft.fault(row.place, cause)));
        tree.add(draft, row, ends, &read?, &write?.join(" "))?;
    }
    for state in draft.machine().states() {
        draft.set_accepting(state, true);
    }
    Ok(())
}

/// Drops the rows that are only a line of prose. A lone input is a word that writes nothing.
fn drop_remarks(draft: &mut Draft<'_>, rows: &mut Vec<Row>) {
    let full = rows.iter().filter(|row| !row.is_lone);
    let letters: HashSet<char> = full.flat_map(|row| row.cells[0].chars()).collect();
    let mut remarks = Vec::new();
    rows.retain(|row| {
        let text = row.cells.concat();
        let strangers: HashSet<char> = text.chars().filter(|c| !letters.contains(c)).collect();
        let is_remark =
            row.is_lone && !letters.is_empty() && (strangers.len() > 3 || text.starts_with("```"));
        remarks.extend(is_remark.then(|| quoted(&text)));
        !is_remark
    });
    if !remarks.is_empty() {
        draft.note(format!(
            "taken for remarks: {}",
            listing(remarks.into_iter())
        ));
    }
}

/// The inputs that have been read, letter by letter, sharing their prefixes.
#[derive(Default)]
struct Tree<'a> {
    /// The row that first took each letter, and where that leads.
    branches: HashMap<(State, String), (&'a Row<'a>, Branch)>,
}

#[derive(PartialEq)]
enum Branch {
    Inner(State),
    Leaf(String, State),
}

impl<'a> Tree<'a> {
    fn add(
        &mut self,
        draft: &mut Draft<'_>,
        row: &'a Row<'a>,
        (origin, to): (State, State),
        read: &[String],
        write: &str,
    ) -> Read {
        if read.is_empty() {
            return Err(draft.fault(row.place, "this row has no input"));
        }
        let mut from = origin;
        for (depth, letter) in read.iter().enumerate() {
            let leaf = (depth + 1 == read.len()).then(|| Branch::Leaf(write.into(), to));
            let key = (from, letter.clone());
            match (self.branches.get(&key), leaf) {
                (Some(&(_, Branch::Inner(next))), None) => from = next,
                (Some((_, known)), Some(leaf)) if *known == leaf => {}
                (Some((other, known)), leaf) => {
                    let is_same = leaf.is_some() && matches!(known, Branch::Leaf(..));
                    return Err(clash(draft, row, other, is_same, leaf.is_some()));
                }
                (None, Some(leaf)) => {
                    draft.arc(row.place, (from, to), letter, write)?;
                    self.branches.insert(key, (row, leaf));
                }
                (None, None) => {
                    let next = prefix_state(draft, origin, &read[..=depth])?;
                    draft.arc(row.place, (from, next), letter, "")?;
                    self.branches.insert(key, (row, Branch::Inner(next)));
                    from = next;
                }
            }
        }
        Ok(())
    }
}

/// A new state, named like `low.01`.
fn prefix_state(draft: &mut Draft<'_>, origin: State, prefix: &[String]) -> Read<State> {
    let stem = draft.machine().name(origin);
    let is_short = prefix.len() <= LONGEST_NAMED_PREFIX && stem.len() <= LONGEST_NAMED_PREFIX;
    let name = is_short.then(|| format!("{stem}.{}", prefix.concat()));
    match name.filter(|name| name.len() < 100 && draft.machine().find_state(name).is_none()) {
        Some(name) => draft.state(&name),
        None => Ok(draft.new_state(origin)),
    }
}

fn clash(draft: &Draft<'_>, row: &Row, other: &Row, is_same: bool, is_shorter: bool) -> ReadError {
    let line = draft
        .fault(other.place, "")
        .position()
        .unwrap_or_default()
        .0;
    let (here, there) = (quoted(&row.cells[0]), quoted(&other.cells[0]));
    let cause = match (is_same, is_shorter) {
        (true, _) => format!(
            "input {here} is on line {line} too, with another result, and no input may be a prefix of another or the same"
        ),
        (_, true) => format!("input {here} is a prefix of {there} on line {line}"),
        (_, false) => format!("input {there} on line {line} is a prefix of {here}"),
    };
    let advice = "spreadsheets drop leading zeros, so if it had some";
    draft.fault(row.place, format!("{cause}; {advice}, {AS_TEXT}"))
}
