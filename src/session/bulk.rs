//! A short cut through the list of transitions, which is nearly all of a large file.
//!
//! It takes rows as programs write them: fields in order, no comment, no escape, a comma after.
//! From the first other row on, the list is left to the RON parser, which is several times slower.

use std::borrow::Cow;
use std::ops::Range;

use super::schema::{Quick, Row};
use super::syntax::{Token, find_field};
use crate::formats::diagnostic::offset_in;
use crate::machine::transducer::MAX_TRANSITIONS;

/// A file without the first rows of its list of transitions.
pub(super) struct Remainder<'a> {
    pub text: Cow<'a, str>,
    /// The bytes of the file that it lacks.
    pub gap: Range<usize>,
}

impl Remainder<'_> {
    /// Where one of its bytes is in the whole file.
    pub fn offset_in_file(&self, offset: usize) -> usize {
        offset
            + if offset < self.gap.start {
                0
            } else {
                self.gap.len()
            }
    }
}

/// The plain rows that start the list, at most one past the limit, and the rest of the file.
pub(super) fn take_rows(text: &str) -> (Vec<Row<Quick<'_>>>, Remainder<'_>) {
    let mut rows = Vec::new();
    let start = match find_field(text, "transitions", 2) {
        Some((Token::Mark, bracket @ "[")) => offset_in(text, bracket).map(|at| at + 1),
        _ => None,
    };
    let (head, mut tail) = text.split_at(start.unwrap_or(text.len()));
    while let Some((row, after)) = plain_row(tail).filter(|_| rows.len() <= MAX_TRANSITIONS) {
        rows.push(row);
        tail = after;
    }
    let remainder = Remainder {
        text: if rows.is_empty() {
            text.into()
        } else {
            [head, tail].concat().into()
        },
        gap: head.len()..text.len() - tail.len(),
    };
    (rows, remainder)
}

fn plain_row(mut text: &str) -> Option<(Row<Quick<'_>>, &str)> {
    let row = Row {
        from: field(&mut text, "\n            (from: \"", "(", "from:")?,
        read: field(&mut text, ", read: \"", ",", "read:")?,
        write: field(&mut text, ", write: \"", ",", "write:")?,
        to: field(&mut text, ", to: \"", ",", "to:")?,
    };
    Some((row, skip(skip(text, ")")?, ",")?))
}

/// `usual` is all that comes before the value when borel writes it, and takes one comparison.
#[inline(always)]
fn field<'a>(text: &mut &'a str, usual: &str, opener: &str, name: &str) -> Option<Quick<'a>> {
    let value = match text.strip_prefix(usual) {
        Some(value) => value,
        None => skip(skip(skip(text, opener)?, name)?, "\"")?,
    };
    let end = value
        .bytes()
        .position(|byte| matches!(byte, b'"' | b'\\'))?;
    *text = value[end..].strip_prefix('"')?;
    Some(Quick::from(&value[..end]))
}

/// What follows `mark`, if it is next after blanks.
#[inline]
fn skip<'a>(text: &'a str, mark: &str) -> Option<&'a str> {
    let start = text
        .bytes()
        .position(|byte| !matches!(byte, b' ' | b'\n' | b'\t' | b'\r'))?;
    text[start..].strip_prefix(mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_plain_rows_at_the_start_are_taken() {
        let row = r#"(from: "p", read: "0", write: "", to: "q"),"#;
        let file = |list: &str| {
            format!(r#"(notes: "transitions: [", transducer: (transitions: [{list}]))"#)
        };
        for other in [
            String::new(),
            format!("// note\n{row}"),
            row.replace('q', "\\\""),
        ] {
            let text = file(&format!("{row}\n{row}{other}"));
            let (rows, remainder) = take_rows(&text);
            assert_eq!((rows.len(), &*remainder.text), (2, &*file(&other)));
            assert_eq!(remainder.offset_in_file(remainder.text.len()), text.len());
        }
    }
}
