//! Words that are written as lists, such as `0,1` and `[up; down]`.

use std::borrow::Cow;

use foldhash::HashSet;

use super::spelling::{is_number, is_sign};
use crate::support::text::quoted;

const MARKS: [char; 2] = [',', ';'];

/// What the commas and semicolons of a column are. With its first cell that has one.
pub(super) enum Commas {
    Absent,
    Separators(usize),
    DecimalPoints(usize),
    /// With the cause, and the way out.
    Unclear(usize, String),
}

fn entries(cell: &str) -> impl Iterator<Item = &str> {
    let inside = ["[]", "()", "{}"].iter().find_map(|pair| {
        let (open, close) = pair.split_at(1);
        cell.strip_prefix(open)?.strip_suffix(close)
    });
    let entries = inside.unwrap_or(cell).split(MARKS);
    entries.map(|it| it.trim().trim_matches(['\'', '"']))
}

/// A list with spaces in place of its brackets and commas.
pub(super) fn spaced(cell: &str) -> String {
    entries(cell).collect::<Vec<_>>().join(" ").trim().into()
}

impl Commas {
    /// An alphabet that `is_declared` has no number with a comma.
    pub fn of(cells: &[Cow<str>], is_input: bool, is_declared: bool) -> Self {
        let is_symbol = cells.iter().any(|it| it.len() == 1 && it.contains(MARKS));
        let first = cells.iter().position(|cell| cell.contains(MARKS));
        let Some(first) = first.filter(|_| !is_symbol) else {
            return Self::Absent;
        };
        let (cell, word) = (quoted(&cells[first]), spaced(&cells[first]));
        let tokens = cells.iter().flat_map(|cell| cell.split_whitespace());
        let pairs = tokens.clone().filter(|token| token.contains(MARKS));
        if !is_declared && pairs.clone().all(|it| is_number(it) && !it.ends_with(',')) {
            let tails = pairs.filter_map(|it| Some(it.split_once(',')?.1));
            let tails: HashSet<&str> = tails.filter(|it| it.contains(|c| c != '0')).collect();
            let heads = tokens.clone().filter_map(|it| it.split(',').next());
            let is_signed = heads.clone().any(|it| it.starts_with(is_sign));
            let is_bits = |text: &str| text.chars().all(|c| "01,".contains(c));
            let is_fraction = |it: &&str| is_signed || *it == "5" || it.len() > 1 && !is_bits(it);
            let is_symbol = |head: &str| tails.contains(head.trim_start_matches(is_sign));
            if !tails.is_empty() && tails.iter().all(is_fraction) && !heads.clone().any(is_symbol) {
                return Self::DecimalPoints(first);
            } else if tails.is_empty() || !tokens.clone().all(is_bits) {
                let (word, number) = (quoted(&word), quoted(&cells[first].replace(',', ".")));
                let cause = format!(
                    "{cell} may be a list of symbols or one number; write {word} or {number}"
                );
                return Self::Unclear(first, cause);
            }
        }
        // The words of a whole code repeat a letter somewhere, and lists of alternatives never do.
        let repeats = |cell: &Cow<str>| {
            let mut seen = HashSet::default();
            !entries(cell).all(|entry| seen.insert(entry))
        };
        if is_input && !cells.iter().any(repeats) {
            let cause = format!(
                "{cell} may be one input word or a choice of inputs; write {}, or a row for each",
                quoted(&word)
            );
            return Self::Unclear(first, cause);
        }
        Self::Separators(first)
    }
}
