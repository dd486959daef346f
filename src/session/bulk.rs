//! A short cut through the list of transitions, which is nearly all of a large file.
//!
//! It takes only the layout that programs write: fields in order, no comment and no escape. It
//! reports no error; any other list is left to the RON parser, which is several times slower.

use super::schema::{Quick, Row};
use super::syntax::{Token, find_field};
use crate::formats::diagnostic::offset_in;
use crate::machine::transducer::MAX_TRANSITIONS;

/// The file with its list of transitions emptied, and the rows that were in it.
pub(super) fn take_transitions(text: &str) -> Option<(String, Vec<Row<Quick<'_>>>)> {
    let Some((Token::Mark, bracket @ "[")) = find_field(text, "transitions", 2) else {
        return None;
    };
    let (head, mut rest) = text.split_at(offset_in(text, bracket)? + 1);
    let mut rows = Vec::new();
    while skip(rest, "]").is_none() && rows.len() < MAX_TRANSITIONS {
        let mut field = |opener, name| {
            let value = skip(skip(skip(rest, opener)?, name)?, "\"")?;
            let end = value
                .bytes()
                .position(|byte| matches!(byte, b'"' | b'\\'))?;
            rest = value[end..].strip_prefix('"')?;
            Some(Quick::from(&value[..end]))
        };
        rows.push(Row {
            from: field("(", "from:")?,
            read: field(",", "read:")?,
            write: field(",", "write:")?,
            to: field(",", "to:")?,
        });
        rest = skip(rest, ")")?;
        match skip(rest, ",") {
            Some(more) => rest = more,
            None => break,
        }
    }
    skip(rest, "]").map(|tail| (format!("{head}]{tail}"), rows))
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
    fn only_a_plain_list_is_taken() {
        let row = r#"(from: "p", read: "0", write: "", to: "q")"#;
        let file = |list: &str| {
            format!(r#"(notes: "transitions: [", transducer: (transitions: [{list}]))"#)
        };
        let text = file(&format!("{row},\n{row}"));
        let (rest, rows) = take_transitions(&text).unwrap();
        assert_eq!((rest, rows.len()), (file(""), 2));
        for list in [
            format!("{row}{row}"),
            format!("{row}, // note\n"),
            row.replace('q', "\\\""),
        ] {
            assert!(take_transitions(&file(&list)).is_none(), "{list}");
        }
    }
}
