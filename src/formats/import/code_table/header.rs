//! Finding a table's header, and in it the column of each part.

use super::records::{Kind, Layout, Record, unquoted};
use crate::formats::columns::{Chosen, Column, Columns, Part, folded};
use crate::formats::diagnostic::{Read, ReadError};
use crate::support::text::{listing, quoted};

/// Rows that may come before the header.
const MAX_TITLE_ROWS: usize = 200;
/// How many cells of a column are shown to whoever must say what it is.
const SAMPLE: usize = 4;

pub(super) struct Header<'a> {
    text: &'a str,
    pub layout: Layout,
    /// How many records come before it.
    pub row: usize,
    pub place: &'a str,
    pub headings: Vec<String>,
    /// For each of [`Part::ALL`], the columns that fit it best. One is due.
    fits: [Vec<usize>; 4],
}

/// The part that a heading names, and whether it says no more. `Next state` and `Input bits` count
/// by their first word.
pub(super) fn part_named(heading: &str) -> Option<(Part, bool)> {
    let heading = heading.to_lowercase();
    let words = heading.split(|c: char| !c.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let word = match words[..] {
        ["current" | "present", word] | [word] | [word, _] => word,
        _ => return None,
    };
    Some((Part::named(word)?, words.len() == 1))
}

/// The columns that `--columns` means by `name`: those with that heading, or else the one with
/// that number, as in `#2`.
fn columns_called(name: &str, headings: &[String]) -> Vec<usize> {
    let having = |is_same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let places = 0..headings.len();
        places.filter(|&it| is_same(&headings[it])).collect()
    };
    let (loose, number) = (folded(name), name.trim_start_matches('#').parse::<usize>());
    let numbered = number.ok().filter(|it| (1..=headings.len()).contains(it));
    let found = [
        having(&|heading| heading == name),
        having(&|heading| folded(heading) == loose),
        Vec::from_iter(numbered.map(|number| number - 1)),
    ];
    let found = found.into_iter().find(|places| !places.is_empty());
    found.filter(|_| !name.is_empty()).unwrap_or_default()
}

fn filled<'a>(record: &'a Record) -> impl Iterator<Item = &'a str> {
    let cells = record.cells.iter().map(|cell| unquoted(cell));
    cells.filter(|cell| !cell.is_empty())
}

/// Whether a row has a cell of digits and signs alone, as few headers do.
fn has_code(record: &Record) -> bool {
    let is_code = |cell: &str| {
        cell.chars()
            .all(|c| c.is_ascii_digit() || "+-− ".contains(c))
    };
    filled(record).any(is_code)
}

/// The first records in a layout, with their numbers.
fn top(text: &str, layout: Layout) -> impl Iterator<Item = (usize, Record<'_>)> {
    layout.records(text).take(MAX_TITLE_ROWS).enumerate()
}

impl<'a> Header<'a> {
    fn new(text: &'a str, layout: Layout, row: usize, record: &Record<'a>, chosen: Chosen) -> Self {
        let headings: Vec<String> = record.cells.iter().map(|it| unquoted(it).into()).collect();
        let given = chosen.map(|name| name.map(|name| columns_called(name, &headings)));
        let mut named: Vec<_> = headings.iter().map(|it| part_named(it)).collect();
        (given.iter().flatten().flatten()).for_each(|&taken| named[taken] = None);
        let fits = Part::ALL.map(|part| {
            let best = Some((part, named.contains(&Some((part, true)))));
            let by_name = || (0..named.len()).filter(|&it| named[it] == best).collect();
            given[part as usize].clone().unwrap_or_else(by_name)
        });
        Self {
            text,
            layout,
            row,
            place: record.place,
            headings,
            fits,
        }
    }

    /// The first row that names an input and an output.
    fn by_names(text: &'a str, chosen: Chosen) -> Option<Self> {
        // Any row has a second column, so a number does not show which is the header.
        let is_number = |name: &str| name.trim_start_matches('#').parse::<usize>().is_ok();
        if chosen[..2].iter().all(|name| name.is_some_and(is_number)) {
            return None;
        }
        let mut found = Layout::ALL.into_iter().filter_map(|layout| {
            let rows = top(text, layout);
            let rows = rows.filter(|it| layout != Layout::Markdown || it.1.kind == Kind::Head);
            let mut headers = rows.map(|(row, it)| Self::new(text, layout, row, &it, chosen));
            headers.find(|it| it.headings.len() > 1 && it.fits[..2].iter().all(|it| !it.is_empty()))
        });
        let first = found.next()?;
        Some(match first.layout {
            Layout::Markdown => first,
            _ => found.fold(first, |a, b| if b.row < a.row { b } else { a }),
        })
    }

    /// The row that stands where a header would: above the first one with a code word.
    fn by_position(text: &'a str, chosen: Chosen) -> Option<Self> {
        let head = top(text, Layout::Markdown).find(|it| it.1.kind == Kind::Head);
        if let Some((row, record)) = head {
            return Some(Self::new(text, Layout::Markdown, row, &record, chosen));
        }
        let layouts = Layout::ALL[1..].iter().rev().map(|&layout| {
            let rows = top(text, layout).filter(|it| filled(&it.1).count() > 1);
            (layout, rows.collect::<Vec<_>>())
        });
        let (layout, rows) = layouts.max_by_key(|it| it.1.len())?;
        let below = rows.iter().position(|it| has_code(&it.1)).unwrap_or(1);
        let (row, record) = rows.get(below.checked_sub(1)?).filter(|_| rows.len() > 1)?;
        Some(Self::new(text, layout, *row, record, chosen))
    }

    pub fn find(text: &'a str, chosen: Chosen) -> Read<Self> {
        let header = Self::by_names(text, chosen).or_else(|| Self::by_position(text, chosen));
        let header = header.ok_or_else(|| {
            // A quote in the title may have swallowed the header.
            let mut rows = top(text, Layout::Separated(b','));
            match rows.find_map(|it| it.1.open_quote) {
                Some(quote) => unclosed(text, quote),
                None => ReadError::new(
                    "a code table needs a header that names `input` or `read`, and `output` or `write`, between commas, semicolons, tabs or bars",
                ),
            }
        })?;
        match header.flaw(chosen) {
            Some(cause) => Err(header.asking(ReadError::on(text, header.place, cause))),
            None => Ok(header),
        }
    }

    fn flaw(&self, chosen: Chosen) -> Option<String> {
        let all = || listing(self.headings.iter().map(|it| quoted(it)));
        for (part, places) in Part::ALL.into_iter().zip(&self.fits) {
            let [name, other] = part.names();
            let rival = Part::ALL[..part as usize].iter();
            let rival = rival.copied().find(|&it| self.fits[it as usize] == *places);
            return Some(match (chosen[part as usize], &places[..], rival) {
                (Some(heading), [], _) if !heading.is_empty() => format!(
                    "--columns: there is no column {}; the header has {}",
                    quoted(heading),
                    all()
                ),
                (Some(heading), [first, _, ..], _) => format!(
                    "--columns: several columns are headed {}; give a number, as in {name}=#{}",
                    quoted(heading),
                    first + 1
                ),
                (None, [_, _, ..], _) => format!(
                    "several columns are named `{name}` or `{other}`; keep one, or choose it with --columns"
                ),
                (_, [place], Some(rival)) => format!(
                    "--columns gives {} as both `{}` and `{name}`",
                    quoted(&self.headings[*place]),
                    rival.names()[0]
                ),
                _ => continue,
            });
        }
        if self.fits[..2].iter().any(Vec::is_empty) {
            Some(format!(
                "a code table needs a header that names `input` or `read`, and `output` or `write`; or say with --columns which is which of {}",
                all()
            ))
        } else if self.fits[2].len() != self.fits[3].len() {
            Some("a table with states needs both columns, `state` and `next`; --columns names them by other headings".into())
        } else {
            None
        }
    }

    /// The column of each of [`Part::ALL`].
    pub fn places(&self) -> [Option<usize>; 4] {
        self.fits.each_ref().map(|places| places.first().copied())
    }

    /// Every column, with the part that it has.
    pub fn columns(&self) -> Columns {
        let rows = self.layout.records(self.text).skip(self.row + 1);
        let rows: Vec<Record> = rows
            .filter(|it| it.kind == Kind::Row)
            .take(SAMPLE)
            .collect();
        let column = |(place, heading): (usize, &String)| {
            let cells = rows.iter().filter_map(|row| row.cells.get(place));
            let cells = cells.map(|cell| unquoted(cell)).filter(|it| !it.is_empty());
            let mut parts = Part::ALL.into_iter().zip(self.places());
            Column {
                heading: heading.clone(),
                is_guess: false,
                sample: cells.map(|it| it.chars().take(40).collect()).collect(),
                part: parts.find(|it| it.1 == Some(place)).map(|it| it.0),
            }
        };
        Columns(self.headings.iter().enumerate().map(column).collect())
    }

    /// Adds the columns to a fault that other parts for them may mend.
    pub fn asking(&self, fault: ReadError) -> ReadError {
        fault.about_columns(self.columns().suggest())
    }
}

pub(super) fn unclosed(text: &str, quote: &str) -> ReadError {
    let cause = "this quote is not closed, so the rows below it would be lost; close it, or write a quote inside a quoted cell twice";
    ReadError::on(text, quote, cause)
}

/// Whether a text of no known format is a table.
pub(crate) fn has_header(text: &str) -> bool {
    // A title is short, and a file of another kind may have no end of line at all.
    let text = &text[..text.floor_char_boundary(1 << 14)];
    let has_words = |head: Record| filled(&head).any(|it| it.contains(char::is_alphabetic));
    let mut heads = top(text, Layout::Markdown).filter(|it| it.1.kind == Kind::Head);
    Header::by_names(text, Chosen::default()).is_some()
        || heads.any(|it| it.1.place.starts_with('|') && has_words(it.1))
}
