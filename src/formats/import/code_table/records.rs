//! The rows of a text whose cells lie between separators, or of a Markdown table.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// As many as a spreadsheet has. The cells beyond are dropped.
const MAX_COLUMNS: usize = 16_384;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Markdown,
    Separated(u8),
}

impl Layout {
    /// A comma is last, since it is the likeliest to stand inside a cell.
    pub const ALL: [Self; 5] = [
        Self::Markdown,
        Self::Separated(b'\t'),
        Self::Separated(b';'),
        Self::Separated(b'|'),
        Self::Separated(b','),
    ];

    pub fn records(self, text: &str) -> Box<dyn Iterator<Item = Record<'_>> + '_> {
        match self {
            Self::Markdown => Box::new(Markdown {
                rest: text,
                is_in_table: false,
            }),
            Self::Separated(separator) => Box::new(Separated {
                text,
                at: 0,
                reader: ReaderBuilder::new().delimiter(separator).build(),
            }),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Row,
    /// The first row of a Markdown table.
    Head,
    /// A line outside the tables of a Markdown text, as one cell.
    Prose,
}

#[derive(Default)]
pub(super) struct Record<'a> {
    /// The text from this row on.
    pub place: &'a str,
    pub cells: Vec<String>,
    pub kind: Kind,
    /// The cells that are quoted over several lines, as the text has them.
    pub long_cells: Vec<&'a str>,
    /// The text from a quote on, if nothing closes it.
    pub open_quote: Option<&'a str>,
}

struct Separated<'a> {
    text: &'a str,
    at: usize,
    reader: Reader,
}

impl<'a> Iterator for Separated<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let mut record = Record {
            place: self.text.get(self.at..)?.trim_start_matches('\n'),
            ..Record::default()
        };
        let (mut start, mut cell, mut piece) = (self.at, Vec::new(), [0; 256]);
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let (result, read, written) = self.reader.read_field(rest, &mut piece);
            self.at += read;
            cell.extend_from_slice(&piece[..written]);
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::End => return None,
                ReadFieldResult::Field { record_end } => {
                    // The parser takes any quoting without complaint, so the text itself is checked.
                    let raw = self.text.get(start..self.at - read.min(1));
                    record.mind_quotes(raw.unwrap_or_default().trim_start_matches('\n'));
                    if record.cells.len() < MAX_COLUMNS {
                        record.cells.push(String::from_utf8_lossy(&cell).into());
                    }
                    if record_end {
                        return Some(record);
                    }
                    cell.clear();
                    start = self.at;
                }
            }
        }
    }
}

impl<'a> Record<'a> {
    fn mind_quotes(&mut self, cell: &'a str) {
        let Some(inside) = cell.strip_prefix('"') else {
            return;
        };
        match inside.replace("\"\"", "").split_once('"') {
            Some((quoted, _)) if !quoted.contains('\n') => {}
            Some((_, after)) if after.trim().is_empty() => self.long_cells.push(cell),
            // Text after the quote shows that it was meant to open a later cell.
            _ => self.open_quote = self.open_quote.or(Some(cell)),
        }
    }
}

struct Markdown<'a> {
    rest: &'a str,
    is_in_table: bool,
}

/// A line such as `|:--|--:|` or `+====+====+`.
fn is_rule(line: &str) -> bool {
    line.contains(['-', '='])
        && line.contains(['|', '+'])
        && line.chars().all(|c| "-=+:| \t".contains(c))
}

impl<'a> Iterator for Markdown<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let first_line = |text: &'a str| text.split_once('\n').unwrap_or((text, ""));
        loop {
            let place = Some(self.rest).filter(|rest| !rest.is_empty())?;
            let (line, rest) = first_line(place);
            let (line, (below, after_below)) = (line.trim(), first_line(rest));
            self.rest = rest;
            self.is_in_table &= line.contains('|') || is_rule(line);
            if line.is_empty() || is_rule(line) && !line.contains('|') {
                continue;
            }
            let kind = if self.is_in_table {
                Kind::Row
            } else if line.contains('|') && is_rule(below) {
                self.rest = after_below;
                Kind::Head
            } else if line.starts_with('|') {
                Kind::Row
            } else {
                Kind::Prose
            };
            self.is_in_table = kind != Kind::Prose;
            return Some(Record {
                place,
                cells: match kind {
                    Kind::Prose => vec![line.trim_start_matches('#').into()],
                    _ => between_bars(line),
                },
                kind,
                ..Record::default()
            });
        }
    }
}

fn between_bars(line: &str) -> Vec<String> {
    // Decoded text has no zero byte, so that can stand for an escaped bar.
    let line = line.replace("\\|", "\0");
    let inside = line.strip_prefix('|').unwrap_or(&line);
    let cells = inside.strip_suffix('|').unwrap_or(inside).split('|');
    let cells = cells.take(MAX_COLUMNS).map(|cell| {
        let cell = cell.trim();
        let bold = cell.strip_prefix("**").and_then(|it| it.strip_suffix("**"));
        let bold = bold.filter(|it| it.chars().any(|c| c != '*'));
        bold.unwrap_or(cell).replace('\0', "|")
    });
    cells.collect()
}

/// The marks that may stand round a cell, besides those that the separators' own syntax takes off.
pub(super) const QUOTES: [(&str, &str); 9] = [
    ("=\"", "\""),
    ("\"", "\""),
    ("'", "'"),
    ("`", "`"),
    ("“", "”"),
    ("‘", "’"),
    ("„", "“"),
    ("«", "»"),
    ("”", "”"),
];

/// A cell without its quotes, or what keeps a spreadsheet from taking it for a number: `'0010` or
/// `="0010"`.
pub(super) fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    let mut insides = QUOTES.iter().filter_map(|(open, close)| {
        let inside = cell.strip_prefix(open)?.strip_suffix(close)?;
        // `"a" "b"` is not one quotation.
        (inside.chars().count() < 2 || !inside.contains(close)).then_some(inside)
    });
    let marked = cell.strip_prefix('\'').filter(|rest| !rest.is_empty());
    insides.next().or(marked).unwrap_or(cell).trim()
}
