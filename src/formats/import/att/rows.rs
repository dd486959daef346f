//! The lines of AT&T text: `from to input output [weight]`, or `state [weight]`.

use crate::formats::diagnostic::ReadError;
use crate::formats::import::draft::Read;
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

/// The rows of a file, without blank lines and comments.
pub(super) fn rows(text: &str) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
    let rows = text.lines().map(Row::new);
    rows.filter(|row| row.length > 0 && !row.fields[0].starts_with('#'))
}

impl<'a> Row<'a> {
    fn new(line: &'a str) -> Self {
        // foma writes the space symbol bare, between tabs.
        if line.contains("\t ") {
            let row = Self::of(line.split('\t'));
            let is_word = |field: &&str| !field.is_empty() && !field.contains(' ');
            if row.length >= 4
                && row.fields[..2].iter().all(is_word)
                && row.fields[2..4].iter().all(|f| is_word(f) || *f == " ")
                && row.fields[2..4].contains(&" ")
            {
                return row;
            }
        }
        Self::of(line.split_whitespace())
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
        let (entry, weight) = match (self.length, is_acceptor) {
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
        let weight = self.fields().get(weight).map(|weight| {
            // Some locales print a decimal comma.
            weight.replacen(',', ".", 1).parse().map_err(|_| {
                let cause = format!("expected a weight, not {}", quoted(weight));
                ReadError::on(text, weight, cause)
            })
        });
        Ok((entry, weight.transpose()?))
    }
}
