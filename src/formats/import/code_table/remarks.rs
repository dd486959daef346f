//! Telling the rows of a table from the prose among them.

use foldhash::HashSet;

use super::header::unclosed;
use super::sheet::Row;
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::support::text::{listing, quoted};

/// A text with more kinds of character that no input has is prose.
const MOST_STRANGERS: usize = 3;

/// A row such as `---,---` or `===|===`.
fn is_rule(row: &Row) -> bool {
    let is_line = |cell: &String| {
        cell.chars().all(|c| "-=:+".contains(c))
            && ["--", "==", ":-", "-:"].iter().any(|it| cell.contains(it))
    };
    is_line(&row.cells[0]) && row.cells.iter().all(|it| it.is_empty() || is_line(it))
}

/// Drops the rules and the lines of prose, with a notice that also lists the `remarks` that were
/// dropped before. A lone input is a word that writes nothing.
pub(super) fn drop(draft: &mut Draft<'_>, rows: &mut Vec<Row>, mut remarks: Vec<String>) -> Read {
    let full = rows.iter().filter(|row| !row.is_lone && !is_rule(row));
    let letters: HashSet<char> = full.flat_map(|row| row.cells[0].chars()).collect();
    let is_prose = |text: &str| {
        let strangers: HashSet<char> = text.chars().filter(|c| !letters.contains(c)).collect();
        strangers.len() > MOST_STRANGERS
    };
    // Two stray quotes close each other, and what lies between them passes for one cell.
    let mut inner = rows.iter().flat_map(|row| &row.inner_rows);
    if let Some((cell, _)) = inner.find(|(_, input)| !input.is_empty() && !is_prose(input)) {
        return Err(unclosed(draft.text, cell));
    }
    rows.retain(|row| {
        let text = row.cells.concat();
        let is_remark = match is_rule(row) {
            // Where inputs are signs, `--` is a word.
            true => !letters.contains(&'+') && row.cells[0].chars().any(|c| !letters.contains(&c)),
            false => {
                row.is_lone
                    && !letters.is_empty()
                    && (is_prose(&text) || row.place.starts_with("```"))
            }
        };
        remarks.extend(is_remark.then(|| quoted(&text)));
        !is_remark && !text.is_empty()
    });
    if !remarks.is_empty() {
        let remarks = listing(remarks.into_iter());
        draft.note(format!("taken for remarks: {remarks}"));
    }
    Ok(())
}
