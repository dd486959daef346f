//! The cells of a code table, wherever a spreadsheet has put them.

use super::records::{Record, Records};
use crate::formats::diagnostic::{Read, ReadError};
use crate::support::text::quoted;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// Rows that may come before the header.
const MAX_TITLE_ROWS: usize = 200;

/// The names of the input, the output, the state and the next state.
const NAMES: [[&str; 2]; 4] = [
    ["input", "read"],
    ["output", "write"],
    ["state", "from"],
    ["next", "to"],
];

pub(super) struct Row<'a> {
    /// The file from this row on.
    pub place: &'a str,
    /// In the order of [`NAMES`], and empty for a column that the table lacks.
    pub cells: [String; 4],
    /// Whether only its first cell has anything, as in a remark under the table.
    pub is_lone: bool,
}

pub(super) struct Sheet<'a> {
    text: &'a str,
    records: Records<'a>,
    columns: [Option<usize>; 4],
    /// How many columns the header has.
    width: usize,
    pub title: String,
    /// The headings of the other columns.
    pub ignored: Vec<String>,
}

/// A cell without what keeps a spreadsheet from taking it for a number: `'0010` or `="0010"`.
fn unguarded(cell: &str) -> &str {
    let cell = cell.trim();
    let quoted = cell.strip_prefix('=').unwrap_or(cell).strip_prefix('"');
    let quoted = quoted.and_then(|rest| rest.strip_suffix('"'));
    let marked = cell.strip_prefix('\'').filter(|rest| !rest.is_empty());
    let marked = marked.map(|rest| rest.strip_suffix('\'').unwrap_or(rest));
    quoted.or(marked).unwrap_or(cell).trim()
}

/// The column that a heading names. `Next state` and `Input bits` count by their first word.
fn column(heading: &str) -> Option<(usize, bool)> {
    let heading = unguarded(heading).to_lowercase();
    let words = heading.split(|c: char| !c.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let word = match words[..] {
        ["current" | "present", word] | [word] | [word, _] => word,
        _ => return None,
    };
    let column = NAMES.iter().position(|names| names.contains(&word))?;
    Some((column, words.len() == 1))
}

/// For each of [`NAMES`], the places of the headings that fit it best.
fn columns(record: &Record) -> [Vec<usize>; 4] {
    let named: Vec<_> = record.cells.iter().map(|cell| column(cell)).collect();
    std::array::from_fn(|wanted| {
        let is_exact = named.contains(&Some((wanted, true)));
        let places = 0..named.len();
        places
            .filter(|&it| named[it] == Some((wanted, is_exact)))
            .collect()
    })
}

/// The separator, and the number of rows before the header.
fn find_header(text: &str) -> Option<(u8, usize)> {
    let is_header = |record: Record| {
        let [inputs, outputs, ..] = columns(&record);
        !inputs.is_empty() && !outputs.is_empty()
    };
    let found = SEPARATORS.into_iter().filter_map(|separator| {
        let row = Records::new(text, separator)
            .take(MAX_TITLE_ROWS)
            .position(is_header);
        Some((separator, row?))
    });
    found.min_by_key(|found| found.1)
}

pub(crate) fn has_header(text: &str) -> bool {
    // A title is short, and a file of another kind may have no end of line at all.
    find_header(&text[..text.floor_char_boundary(1 << 14)]).is_some()
}

impl<'a> Sheet<'a> {
    pub fn new(text: &'a str) -> Read<Self> {
        let (separator, titles) = find_header(text).ok_or_else(|| {
            ReadError::new(
                "a code table needs a header that names `input` or `read`, and `output` or `write`, between commas, semicolons or tabs",
            )
        })?;
        let mut records = Records::new(text, separator);
        let mut head: Vec<Record> = records.by_ref().take(titles + 1).collect();
        let header = head.pop().unwrap_or_default();
        let fault = |cause: String| Err(ReadError::on(text, header.place, cause));
        let columns = columns(&header);
        if let Some(twice) = columns.iter().position(|places| places.len() > 1) {
            let [name, other] = NAMES[twice];
            return fault(format!(
                "several columns are named `{name}` or `{other}`; keep one"
            ));
        } else if columns[2].len() != columns[3].len() {
            return fault("a table with states needs both columns, `state` and `next`".into());
        }
        let columns = columns.map(|places| places.first().copied());
        let others = header.cells.iter().map(|cell| unguarded(cell)).enumerate();
        let others = others.filter(|it| !it.1.is_empty() && !columns.contains(&Some(it.0)));
        let mut titles = head
            .iter()
            .flat_map(|row| &row.cells)
            .map(|cell| unguarded(cell));
        let title = titles.find(|cell| !cell.is_empty() && !cell.starts_with("sep="));
        Ok(Self {
            text,
            ignored: others.map(|it| quoted(it.1)).collect(),
            title: title.unwrap_or_default().into(),
            width: header.cells.len(),
            records,
            columns,
        })
    }

    pub fn has_states(&self) -> bool {
        self.columns[2].is_some()
    }
}

impl<'a> Iterator for Sheet<'a> {
    type Item = Read<Row<'a>>;

    /// The next row that has anything in the table's own columns, and is not the header again.
    fn next(&mut self) -> Option<Read<Row<'a>>> {
        loop {
            let Record {
                place,
                cells: record,
            } = self.records.next()?;
            let cell = |column: Option<usize>| Some(unguarded(record.get(column?)?));
            let cells = self
                .columns
                .map(|it| cell(it).unwrap_or_default().to_string());
            let is_heading = |it: usize| column(&cells[it]).is_some_and(|found| found.0 == it);
            if cells.iter().all(String::is_empty) || is_heading(0) && is_heading(1) {
                continue;
            }
            let filled = || {
                record
                    .iter()
                    .enumerate()
                    .filter(|it| !it.1.trim().is_empty())
            };
            if filled().any(|it| it.0 >= self.width) {
                let cause = "this row has more cells than the header; quote a cell that holds the separator";
                return Some(Err(ReadError::on(self.text, place, cause)));
            }
            let first = self.columns.iter().flatten().min().copied();
            return Some(Ok(Row {
                place,
                cells,
                is_lone: filled().all(|it| Some(it.0) <= first),
            }));
        }
    }
}
