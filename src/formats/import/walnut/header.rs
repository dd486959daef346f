//! The first line of a Walnut file: for each track, a set of digits or a numeration system.

use super::syntax::{integer, system};
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::too_many;
use crate::support::text::quoted;

/// The most tuples of digits that the tracks may give.
const MAX_INPUTS: usize = 1 << 16;

/// The systems that come with Walnut, and how many digits each has.
const SYSTEMS: [(&str, i64); 9] = [
    ("fib", 2),
    ("neg_fib", 2),
    ("trib", 2),
    ("nara", 2),
    ("pisot4", 2),
    ("pell", 3),
    ("kim", 3),
    ("tib", 4),
    ("ns", 4),
];

/// The digits of each track.
pub(super) type Tracks = Vec<Vec<i64>>;

pub(super) fn tracks(draft: &mut Draft<'_>, header: &str) -> Read<Tracks> {
    if matches!(header, "true" | "false") {
        let cause = "this is a truth value of Walnut's, which has no input; give an automaton with a free variable";
        return Err(draft.fault(header, cause));
    }
    let (mut tracks, mut rest, mut inputs) = (Tracks::new(), header, 1_usize);
    while !rest.is_empty() || tracks.is_empty() {
        let (digits, after) = match rest.strip_prefix('{') {
            Some(set) => digit_set(set)
                .ok_or_else(|| draft.fault(rest, "expected a set of integers, as in `{0, 1}`"))?,
            None => {
                let (name, after) =
                    rest.split_at(rest.find([' ', '\t', '{']).unwrap_or(rest.len()));
                (numeration(draft, name)?, after)
            }
        };
        inputs = inputs.saturating_mul(digits.len());
        if inputs > MAX_INPUTS || tracks.len() == 64 {
            return Err(draft.fault(rest, too_many("input symbols, or 64 tracks", MAX_INPUTS)));
        }
        tracks.push(digits);
        rest = after.trim_start();
    }
    Ok(tracks)
}

/// The digits up to `}`, each once, and what follows.
fn digit_set(text: &str) -> Option<(Vec<i64>, &str)> {
    let (set, after) = text.split_once('}')?;
    let mut digits = set.split(',').map(integer).collect::<Option<Vec<_>>>()?;
    let mut seen = foldhash::HashSet::default();
    digits.retain(|&digit| seen.len() <= MAX_INPUTS && seen.insert(digit));
    Some((digits, after))
}

fn numeration(draft: &mut Draft<'_>, name: &str) -> Read<Vec<i64>> {
    let system = system(name);
    if let Ok(base @ 2..) = system.trim_start_matches("neg_").parse::<i64>() {
        return Ok((0..base).take(MAX_INPUTS + 1).collect());
    }
    let Some(&(_, digits)) = SYSTEMS.iter().find(|known| known.0 == system) else {
        let cause = format!(
            "the digits of {} are not known; list them, as in `{{0, 1}}`",
            quoted(name)
        );
        return Err(draft.fault(name, cause));
    };
    draft.note(format!(
        "{} gives only its digits: every sequence of them is an input, valid in that system or not",
        quoted(name)
    ));
    Ok((0..digits).collect())
}

/// The name of every way to pick one digit from each track.
pub(super) fn tuples<'a>(tracks: impl Iterator<Item = &'a [i64]>) -> Vec<String> {
    tracks.fold(vec![String::new()], |heads, digits| {
        let join = |head: &String, digit| match head.is_empty() {
            true => format!("{digit}"),
            false => format!("{head}_{digit}"),
        };
        let longer = heads
            .iter()
            .flat_map(|head| digits.iter().map(move |d| join(head, d)));
        longer.collect()
    })
}
