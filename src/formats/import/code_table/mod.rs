//! Code tables in CSV, TSV or Markdown: a row for each input word, with its output word.

mod header;
mod lists;
mod records;
mod remarks;
mod sheet;
mod spelling;
mod states;
mod words;
mod workbook;

use foldhash::HashMap;

use self::header::Header;
pub(super) use self::header::has_header;
use self::sheet::{Row, Sheet};
use self::words::AS_TEXT;
pub(crate) use self::workbook::refuse_workbook;
use super::draft::Draft;
use super::limits::too_many;
use crate::formats::Flag;
use crate::formats::columns::{self, Part};
use crate::formats::diagnostic::{Read, ReadError};
use crate::machine::State;
use crate::support::text::{listing, quoted};

/// A state inside a longer prefix is numbered.
const LONGEST_NAMED_PREFIX: usize = 32;
/// Each row is held in memory until the alphabets are known.
const MAX_ROWS: usize = 1 << 21;

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    draft.heed(Flag::Columns);
    let chosen = columns::parse(draft.options.columns.as_deref().unwrap_or_default());
    let header = Header::find(draft.text, chosen.map_err(ReadError::new)?)?;
    let mut sheet = Sheet::new(draft.text, header)?;
    let mut rows: Vec<Row> = sheet.by_ref().take(MAX_ROWS + 1).collect::<Read<_>>()?;
    if rows.len() > MAX_ROWS {
        return Err(ReadError::new(too_many("rows", MAX_ROWS)));
    }
    remarks::drop(draft, &mut rows, std::mem::take(&mut sheet.remarks))?;
    if rows.is_empty() {
        return Err(ReadError::cut_short(
            draft.text,
            "there is no row under the header",
        ));
    }
    let ignored = sheet.ignored();
    if !ignored.is_empty() {
        let columns = listing(ignored.iter().cloned());
        draft.note(format!("columns that are not read: {columns}"));
    }
    let ends = states::ends(draft, &rows, sheet.has_states())?;
    let inputs = words::read(draft, &rows, Part::Input)?;
    let outputs = words::read(draft, &rows, Part::Output)?;

    let mut tree = Tree {
        may_lack_states: !sheet.has_states() && ignored.len() > 1,
        ..Tree::default()
    };
    for ((row, ends), (read, write)) in rows.iter().zip(ends).zip(inputs.iter().zip(&outputs)) {
        let read: Vec<&str> = read.split_whitespace().collect();
        match tree.add(draft, row, ends, &read, write) {
            Err(fault) if tree.may_lack_states => return Err(sheet.header.asking(fault)),
            added => added?,
        }
    }
    for state in draft.machine().states() {
        draft.set_accepting(state, true);
    }
    (draft.name, draft.columns) = (sheet.title, Some(sheet.header.columns()));
    Ok(())
}

/// The inputs that have been read, letter by letter, sharing their prefixes.
#[derive(Default)]
struct Tree<'a> {
    /// The row that first took each letter, and where that leads.
    branches: HashMap<(State, &'a str), (&'a Row<'a>, Branch)>,
    /// Whether columns that are not read could be the states.
    may_lack_states: bool,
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
        read: &[&'a str],
        write: &str,
    ) -> Read {
        if read.is_empty() {
            return Err(draft.fault(row.place, "this row has no input"));
        }
        let mut from = origin;
        for (depth, letter) in read.iter().enumerate() {
            let leaf = (depth + 1 == read.len()).then(|| Branch::Leaf(write.into(), to));
            let key = (from, *letter);
            match (self.branches.get(&key), leaf) {
                (Some(&(_, Branch::Inner(next))), None) => from = next,
                (Some((_, known)), Some(leaf)) if *known == leaf => {}
                (Some((other, known)), leaf) => {
                    let is_same = leaf.is_some() && matches!(known, Branch::Leaf(..));
                    let cause = clash(draft, row, other, is_same, leaf.is_some());
                    let advice = match self.may_lack_states && is_same {
                        true => "if two other columns are the state and the next, name them with --columns".into(),
                        false => format!("spreadsheets drop leading zeros, so if it had some, {AS_TEXT}"),
                    };
                    return Err(draft.fault(row.place, format!("{cause}; {advice}")));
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
fn prefix_state(draft: &mut Draft<'_>, origin: State, prefix: &[&str]) -> Read<State> {
    let stem = draft.machine().name(origin);
    let is_short = prefix.len() <= LONGEST_NAMED_PREFIX && stem.len() <= LONGEST_NAMED_PREFIX;
    let name = is_short.then(|| format!("{stem}.{}", prefix.concat()));
    match name.filter(|name| name.len() < 100 && draft.machine().find_state(name).is_none()) {
        Some(name) => draft.state(&name),
        None => Ok(draft.new_state(origin)),
    }
}

fn clash(draft: &Draft<'_>, row: &Row, other: &Row, is_same: bool, is_shorter: bool) -> String {
    let line = draft
        .fault(other.place, "")
        .position()
        .unwrap_or_default()
        .0;
    let (here, there) = (quoted(&row.cells[0]), quoted(&other.cells[0]));
    match (is_same, is_shorter) {
        (true, _) => format!(
            "input {here} is on line {line} too, with another result, and no input may be a prefix of another or the same"
        ),
        (_, true) => format!("input {here} is a prefix of {there} on line {line}"),
        (_, false) => format!("input {there} on line {line} is a prefix of {here}"),
    }
}
