//! The lines of AT&T text: `from to input output [weight]`, or `state [weight]`.

use crate::formats::diagnostic::{Read, ReadError, offset_in};
use crate::support::text::quoted;

/// The fields of one line, as slices of the file.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    fields: [&'a str; 6],
    length: usize,
}

/// What a row says, once it is known whether the machine is an acceptor.
pub(super) enum Entry<'a> {
    Final(&'a str),
    Arc {
        from: &'a str,
        to: &'a str,
        read: &'a str,
        write: &'a str,
    },
}

/// What parts the fields of a line that has tabs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    /// Each tab, as for foma, HFST and lttoolbox: a label may hold spaces, or be empty.
    Tab,
    /// The same, once the blanks that end the line are gone.
    PaddedTab,
    /// Any run of white space, as for OpenFst.
    Blanks,
}

/// The lines of a file, and how they are split.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub text: &'a str,
    pub separator: Separator,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str) -> Self {
        // No tool leaves a blank after a final state, so then an editor has padded the lines.
        let ends_in_blank = |line: &&str| line.ends_with([' ', '\t']);
        let is_final = |line: &str| line.split_whitespace().count() == 1;
        let separator = match text.lines().filter(ends_in_blank).any(is_final) {
            true => Separator::PaddedTab,
            false => Separator::Tab,
        };
        Self { text, separator }
    }

    /// The rows, without blank lines and comments.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        let rows = self
            .text
            .lines()
            .map(move |line| Row::new(line, self.separator));
        rows.filter(|row| row.length > 0 && !row.fields[0].starts_with('#'))
    }

    /// The labels of the arcs, with any weights of an acceptor.
    pub fn labels(self) -> impl Iterator<Item = &'a str> {
        self.iter()
            .flat_map(|row| row.fields.into_iter().take(row.length.min(4)).skip(2))
    }

    pub fn has_empty_label(self) -> bool {
        let may_have = self.text.contains("\t\t") || self.text.contains("\t\n");
        may_have && self.labels().any(str::is_empty)
    }

    /// The rows before `row`, and the others.
    pub fn split_at(self, row: Row<'_>) -> (Self, Self) {
        let start = offset_in(self.text, row.fields[0]).unwrap_or(self.text.len());
        let (before, after) = self.text.split_at(start);
        (
            Self {
                text: before,
                ..self
            },
            Self {
                text: after,
                ..self
            },
        )
    }
}

impl<'a> Row<'a> {
    fn new(line: &'a str, separator: Separator) -> Self {
        let tabbed = match separator {
            Separator::Tab => Self::between_tabs(line),
            // A last label that is a space is no padding.
            Separator::PaddedTab => Self::between_tabs(line.trim_end())
                .or_else(|| Self::between_tabs(line).filter(|row| row.fields[3] == " ")),
            Separator::Blanks => None,
        };
        tabbed.unwrap_or_else(|| Self::of(line.split_whitespace()))
    }

    /// An arc whose fields are between single tabs. Tabs that only align columns do not give one.
    fn between_tabs(line: &'a str) -> Option<Self> {
        let mut row = Self::of(line.split('\t'));
        while row.length > 4 && row.fields[row.length - 1].trim().is_empty() {
            row.length -= 1;
        }
        row.fields[4] = row.fields[4].trim();
        let is_state = |field: &&str| !field.is_empty() && !field.contains(char::is_whitespace);
        let has_gap = row.fields[2..4].contains(&"");
        let is_whole = match row.length {
            4 => true,
            5 => !has_gap || weight(row.fields[4]).is_some(),
            _ => false,
        };
        (is_whole && row.fields[..2].iter().all(is_state)).then_some(row)
    }

    fn of(parts: impl Iterator<Item = &'a str>) -> Self {
        let mut row = Self {
            fields: [""; 6],
            length: 0,
        };
        for (field, part) in row.fields.iter_mut().zip(parts) {
            *field = part;
            row.length += 1;
        }
        row
    }

    pub fn fields(&self) -> &[&'a str] {
        &self.fields[..self.length]
    }

    /// The line between two machines.
    pub fn is_separator(&self) -> bool {
        self.fields() == ["--"]
    }

    /// The entry, and its weight if it has one.
    pub fn entry(&self, text: &str, is_acceptor: bool) -> Read<(Entry<'a>, Option<f64>)> {
        let fault = |cause: &str| Err(ReadError::on(text, self.fields[0], cause));
        let [from, to, read, write, ..] = self.fields;
        let (entry, column) = match (self.length, is_acceptor) {
            (1 | 2, _) => (Entry::Final(from), 1),
            (3 | 4, true) => (
                Entry::Arc {
                    from,
                    to,
                    read,
                    write: read,
                },
                3,
            ),
            (4 | 5, false) => (
                Entry::Arc {
                    from,
                    to,
                    read,
                    write,
                },
                4,
            ),
            (3, false) => {
                return fault(
                    "this arc has one label, not an input and an output; if the machine is an acceptor, say --acceptor",
                );
            }
            (_, true) => {
                return fault("too many columns for an acceptor's `from to label [weight]`");
            }
            (_, false) => return fault("too many columns for `from to input output [weight]`"),
        };
        let weight = self.fields().get(column).map(|field| {
            let cause = || format!("expected a weight, not {}", quoted(field));
            weight(field).ok_or_else(|| ReadError::on(text, field, cause()))
        });
        Ok((entry, weight.transpose()?))
    }
}

/// Some locales print a decimal comma.
fn weight(field: &str) -> Option<f64> {
    field.replacen(',', ".", 1).parse().ok()
}
