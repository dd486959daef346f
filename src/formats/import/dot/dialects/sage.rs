//! SageMath's `graph().graphviz_string(edge_labels=True)`: one transition on each edge, `in|out`.
//!
//! A word is its letters as Python prints them, with commas between: `0,'go left',(1, 2)`. The empty
//! word is `-`. Neither initial nor final states are drawn.

use crate::formats::diagnostic::Read;
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::label::Label;
use crate::formats::import::dot::reading::{Reading, pair};
use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;
use crate::formats::scanner::Scanner;
use crate::support::text::quoted;

pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    let fits = |label: &Label<'_>| label.value.trim().is_empty() || label.value.contains('|');
    drawing.is_numbered("node_") && drawing.entries.is_empty() && drawing.labels.iter().all(fits)
}

/// Whether each label is one letter and a word, and some word has commas, which in a list of
/// `in|out` would leave a member without its bar.
pub(in crate::formats::import::dot) fn has_words(drawing: &Drawing<'_>) -> bool {
    let lengths = |label: &Label<'_>| match split(&label.value, '|')[..] {
        [read, write] if split(read, ',').len() == 1 => Some(split(write, ',').len()),
        _ => None,
    };
    let lengths: Option<Vec<usize>> = drawing.labels.iter().map(lengths).collect();
    lengths.is_some_and(|lengths| lengths.iter().any(|&length| length > 1))
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    if let Some(blank) = drawing
        .labels
        .iter()
        .find(|label| label.value.trim().is_empty())
    {
        let cause =
            "this edge has no label; in Sage, use graphviz_string(edge_labels=True), without LaTeX";
        return Err(draft.fault(blank.place, cause));
    }
    let is_acceptor = draft.is_said_to_be_acceptor();
    if !is_acceptor
        && drawing
            .labels
            .iter()
            .all(|label| label.value.ends_with("|-"))
    {
        draft.note("nothing is ever written, which is also how Sage draws an automaton; with --acceptor each transition copies what it reads");
    }
    Reading::of_labels(drawing, draft, |_, label| {
        match split(&label.value, '|')[..] {
            [read] | [read, _] if is_acceptor => Ok(vec![pair(word(read), word(read))]),
            [read, write] => Ok(vec![pair(word(read), word(write))]),
            _ => Err(format!(
                "expected a label `input|output`, not {}",
                quoted(&label.value)
            )),
        }
    })
}

/// The parts of `text` between its separators outside quotes and brackets.
fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0_usize, false, false);
    let parts = text.split(|c| {
        match c {
            _ if is_escaped => {}
            '\'' => is_quoted = !is_quoted,
            '(' | '[' | '{' if !is_quoted => depth += 1,
            ')' | ']' | '}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
        c == separator && depth == 0 && !is_quoted
    });
    parts.collect()
}

fn word(text: &str) -> String {
    let letters = split(text, ',').into_iter().map(str::trim);
    let letters = letters.filter(|_| text.trim() != "-").map(letter);
    letters.collect::<Vec<_>>().join(" ")
}

/// A string without its quotes, or any other value as it is printed.
fn letter(text: &str) -> String {
    let string = text
        .starts_with('\'')
        .then(|| Scanner::new(text).quotation().ok());
    without_space(&string.flatten().unwrap_or_else(|| text.into())).into()
}
