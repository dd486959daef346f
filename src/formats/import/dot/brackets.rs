//! Separators inside brackets, as in `put(a, b/c)`, belong to a symbol.

use super::label::entity;

/// The bytes of `text` at which a separator counts: those that are not in brackets, in an entity
/// or escaped.
///
/// A bracket before a separator, as in `( )` or `(,)`, is a symbol of its own and encloses nothing.
pub(super) fn outside(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<usize> {
    // The closing bracket that each open one waits for, and how many places had been found by then.
    let (mut places, mut open) = (Vec::new(), Vec::new());
    let mut characters = text.char_indices().peekable();
    while let Some((at, c)) = characters.next() {
        let encloses = characters
            .peek()
            .is_some_and(|next| !" ,/:".contains(next.1));
        match c {
            '\\' => drop(characters.next_if(|next| !next.1.is_whitespace())),
            '&' => {
                let end = at + entity(&text[at..]).map_or(0, |(_, length)| length);
                while characters.next_if(|next| next.0 < end).is_some() {}
            }
            '(' if encloses => open.push((')', places.len())),
            '[' if encloses => open.push((']', places.len())),
            '{' if encloses => open.push(('}', places.len())),
            _ if is_separator(c) => places.push(at),
            _ => {
                if let Some((_, found)) = open.pop_if(|last| last.0 == c) {
                    places.truncate(found);
                }
            }
        }
    }
    places
}

/// The parts of `text` between its separators outside brackets.
pub(super) fn split(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for at in outside(text, is_separator) {
        parts.push(&text[start..at]);
        start = text.ceil_char_boundary(at + 1);
    }
    parts.push(&text[start..]);
    parts
}

/// The parts of `text` between its spaces outside brackets.
pub(super) fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = split(text, char::is_whitespace);
    tokens.retain(|token| !token.is_empty());
    tokens
}
