//! The alphabets that borel's own writer lists last, on arcs between two states that nothing else
//! names.

use super::labels::EMPTY;
use super::rows::{Row, Rows};
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::import::draft::Draft;
use crate::machine::Alphabet;
use crate::support::text::quoted;

/// Declares the alphabets of the listing, if there is one, and returns the rows before it.
pub(super) fn take<'a>(draft: &mut Draft<'_>, rows: Rows<'a>) -> Read<Rows<'a>> {
    let Some(last) = rows
        .iter()
        .next_back()
        .filter(|row| row.fields().len() == 4)
    else {
        return Ok(rows);
    };
    let ends = &last.fields()[..2];
    let list = rows
        .iter()
        .rev()
        .take_while(|row| row.fields().starts_with(ends));
    let first = list.last().unwrap_or(last);
    let (machine, list) = rows.split_at(first);
    let names_an_end = |row: Row<'_>| {
        let states = if row.fields().len() > 2 { 2 } else { 1 };
        row.fields()[..states]
            .iter()
            .any(|state| ends.contains(state))
    };
    let is_one_sided = |row: Row<'_>| matches!(row.fields(), [_, _, EMPTY, _] | [_, _, _, EMPTY]);
    if first.fields()[2..] != [EMPTY, EMPTY]
        || ends[0] == ends[1]
        || ends[0] == "0"
        || machine.text.trim().is_empty()
        || !list.iter().all(is_one_sided)
        || machine.iter().any(names_an_end)
    {
        return Ok(rows);
    }
    for (tape, column) in [(&mut draft.input, 2), (&mut draft.output, 3)] {
        let labels = list.iter().map(|row| row.fields()[column]);
        match Alphabet::new(labels.filter(|&label| label != EMPTY)) {
            Ok(alphabet) => tape.declare(alphabet),
            Err(error) => return Err(ReadError::on(rows.text, list.text, error)),
        }
    }
    draft.note(format!(
        "alphabets taken from the arcs of state {}, which no run reaches",
        quoted(ends[0])
    ));
    Ok(machine)
}
