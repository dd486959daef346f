//! The cells of a code table, wherever a spreadsheet has put them.

use super::header::{Header, part_named, unclosed};
use super::records::{Kind, Layout, QUOTES, Record, unquoted};
use crate::formats::columns::{Part, folded};
use crate::formats::diagnostic::{Read, ReadError};
use crate::support::text::quoted;

#[derive(Default)]
pub(super) struct Row<'a> {
    /// The file from this row on.
    pub place: &'a str,
    /// In the order of [`Part::ALL`], and empty for a column that the table lacks.
    pub cells: [String; 4],
    /// Whether only its first cell has anything, as in a remark under the table.
    pub is_lone: bool,
    /// The later lines of its quoted cells that have the shape of rows: the cell, and what would be
    /// their input.
    pub inner_rows: Vec<(&'a str, &'a str)>,
}

pub(super) struct Sheet<'a> {
    text: &'a str,
    pub header: Header<'a>,
    records: Box<dyn Iterator<Item = Record<'a>> + 'a>,
    columns: [Option<usize>; 4],
    /// Whether the rows that come are those of a Markdown table with other headings.
    is_elsewhere: bool,
    pub title: String,
    /// What stands below the header and is certainly no row of the table, quoted.
    pub remarks: Vec<String>,
}

impl<'a> Sheet<'a> {
    pub fn new(text: &'a str, header: Header<'a>) -> Read<Self> {
        let mut records = header.layout.records(text);
        let head: Vec<Record> = records.by_ref().take(header.row + 1).collect();
        if let Some(quote) = head.iter().find_map(|it| it.open_quote) {
            return Err(unclosed(text, quote));
        }
        let titles = head.iter().take(header.row).flat_map(|row| &row.cells);
        let is_title = |cell: &&str| {
            cell.contains(char::is_alphanumeric)
                && !cell.starts_with("sep=")
                && !cell.starts_with("```")
        };
        let title = titles.map(|cell| unquoted(cell)).find(is_title);
        Ok(Self {
            text,
            title: title.unwrap_or_default().into(),
            columns: header.places(),
            header,
            records,
            is_elsewhere: false,
            remarks: Vec::new(),
        })
    }

    pub fn has_states(&self) -> bool {
        self.columns[Part::State as usize].is_some()
    }

    /// The headings of the other columns, quoted.
    pub fn ignored(&self) -> Vec<String> {
        let others = self.header.headings.iter().enumerate();
        let others = others.filter(|it| !it.1.is_empty() && !self.columns.contains(&Some(it.0)));
        others.map(|it| quoted(it.1)).collect()
    }

    fn is_header(&self, cells: &[String; 4]) -> bool {
        [Part::Input, Part::Output].into_iter().all(|part| {
            let (cell, place) = (&cells[part as usize], self.columns[part as usize]);
            let heading = place.map_or("", |it| &self.header.headings[it]);
            part_named(cell).is_some_and(|found| found.0 == part)
                || cell.len() == heading.len() && folded(cell) == folded(heading)
        })
    }

    fn inner_rows(&self, record: &Record<'a>) -> Vec<(&'a str, &'a str)> {
        let (Layout::Separated(separator), [Some(input), ..]) = (self.header.layout, self.columns)
        else {
            return Vec::new();
        };
        let last = self.columns.iter().flatten().max().copied().unwrap_or(0);
        let rows = record.long_cells.iter().flat_map(|&cell| {
            // The last line goes on after the cell.
            let start = cell.as_ptr().addr() - record.place.as_ptr().addr();
            let lines = record.place[start..].split('\n');
            let lines = lines.skip(1).take(cell.matches('\n').count());
            lines.filter_map(move |line| {
                let mut cells = line.split(char::from(separator));
                cells.clone().nth(last)?;
                Some((cell, cells.nth(input)?.trim_matches([' ', '"'])))
            })
        });
        rows.collect()
    }

    /// Refuses a row whose cells do not lie under their headings.
    fn check(&self, record: &Record) -> Read {
        let cells = || record.cells.iter().map(|cell| cell.trim());
        let is_cut = |(left, right): (&str, &str)| {
            QUOTES.iter().any(|(open, close)| {
                left.strip_prefix(open)
                    .is_some_and(|it| !it.is_empty() && !it.contains(close))
                    && right
                        .strip_suffix(close)
                        .is_some_and(|it| !it.is_empty() && !it.contains(open))
            })
        };
        let mut neighbours = cells().zip(cells().skip(1)).enumerate();
        let last = self.columns.iter().flatten().max().copied();
        let cause = if neighbours.any(|(place, pair)| Some(place) <= last && is_cut(pair)) {
            "a separator cuts this row inside a quotation; only a straight double quote, with no space before it, keeps a cell whole"
        } else if cells()
            .skip(self.header.headings.len())
            .any(|it| !it.is_empty())
        {
            "this row has more cells than the header; quote a cell that holds the separator"
        } else {
            return Ok(());
        };
        Err(ReadError::on(self.text, record.place, cause))
    }
}

impl<'a> Iterator for Sheet<'a> {
    type Item = Read<Row<'a>>;

    /// The next row that has anything in the table's own columns, and is not the header again.
    fn next(&mut self) -> Option<Read<Row<'a>>> {
        loop {
            let record = self.records.next()?;
            if let Some(quote) = record.open_quote {
                return Some(Err(unclosed(self.text, quote)));
            }
            let cell = |column: Option<usize>| Some(unquoted(record.cells.get(column?)?));
            let cells = (self.columns).map(|it| cell(it).unwrap_or_default().to_string());
            if record.kind == Kind::Head {
                self.is_elsewhere = !self.is_header(&cells);
            }
            if record.kind == Kind::Prose || self.is_elsewhere {
                self.remarks.push(quoted(record.cells.join(" | ").trim()));
                continue;
            }
            let inner_rows = self.inner_rows(&record);
            if cells.iter().all(String::is_empty) && inner_rows.is_empty() || self.is_header(&cells)
            {
                continue;
            }
            let first = self.columns.iter().flatten().min().copied().unwrap_or(0);
            let is_lone = (record.cells.iter().skip(first + 1)).all(|it| it.trim().is_empty());
            return Some(self.check(&record).map(|()| Row {
                place: record.place,
                cells,
                is_lone,
                inner_rows,
            }));
        }
    }
}
