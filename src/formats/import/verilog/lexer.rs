//! Verilog as tokens. That is enough to find modules, includes and comments; yosys does the parsing.

use std::ops::Range;

use crate::support::sort::Arrange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, a name or a number.
    Word,
    /// A word after a backquote: a directive, or the use of a macro.
    Directive,
    String,
    Comment,
    /// Any other single character.
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl<'a> Token<'a> {
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The name that it is, without the backslash of an escaped one.
    pub fn name(&self) -> Option<&'a str> {
        let is_name =
            self.kind == Kind::Word && !self.text.starts_with(|c: char| c.is_ascii_digit());
        is_name.then(|| self.text.strip_prefix('\\').unwrap_or(self.text))
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

/// Whether a name can go into a script, where it can be nothing but a name.
pub(super) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && name.chars().all(is_in_word)
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let until = |ends: fn(char) -> bool| rest[1..].find(ends).map_or(rest.len(), |at| at + 1);
        let (kind, length) = match first {
            '/' if rest.starts_with("//") => (Kind::Comment, until(|c| c == '\n')),
            '/' if rest.starts_with("/*") => (
                Kind::Comment,
                rest[2..].find("*/").map_or(rest.len(), |at| at + 4),
            ),
            '"' => (Kind::String, string_length(rest)),
            '`' => (Kind::Directive, until(|c| !is_in_word(c))),
            '\\' => (Kind::Word, until(char::is_whitespace)),
            _ if is_in_word(first) => (Kind::Word, until(|c| !is_in_word(c))),
            _ => (Kind::Sign, first.len_utf8()),
        };
        let (start, found) = (text.len() - rest.len(), &rest[..length]);
        rest = &rest[length..];
        Some(Token {
            kind,
            text: found,
            start,
        })
    })
}

/// The tokens that are not comments.
pub(super) fn code(text: &str) -> Vec<Token<'_>> {
    tokens(text).filter(|it| it.kind != Kind::Comment).collect()
}

/// A string that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    for (at, c) in text.char_indices() {
        match c {
            '"' if !is_escaped => return at + 1,
            '\n' if !is_escaped => return at,
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    text.len()
}

/// The place of the bracket that closes the one at `open`.
pub(super) fn closing(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0;
    let length = tokens.get(open..)?.iter().position(|token| {
        depth += i32::from(matches!(token.text, "(" | "[" | "{"));
        depth -= i32::from(matches!(token.text, ")" | "]" | "}"));
        depth <= 0
    })?;
    Some(open + length)
}

/// `text`, with some parts replaced. Of parts that overlap, the first counts.
pub(super) fn edited(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.arrange_by_key(|(span, _)| (span.start, span.end));
    let (mut result, mut copied) = (String::new(), 0);
    for (span, replacement) in edits {
        if span.start >= copied {
            result.extend([&text[copied..span.start], &replacement]);
            copied = span.end;
        }
    }
    result + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_strings_hide_what_is_in_them() {
        let text = "`W a$1/*module*/\\é.x \"\\\"//\" 8'hf // é\n\"open\né";
        let found: Vec<&str> = code(text).iter().map(|token| token.text).collect();
        let wanted = [
            "`W",
            "a$1",
            "\\é.x",
            "\"\\\"//\"",
            "8",
            "'",
            "hf",
            "\"open",
            "é",
        ];
        assert_eq!(found, wanted);
    }
}
