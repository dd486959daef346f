//! The tokens of DOT.

use std::borrow::Cow;

use crate::formats::diagnostic::{Read, ReadError};

/// A token as the file spells it. It is empty at the end of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Token<'a>(pub &'a str);

impl<'a> Token<'a> {
    pub fn is_id(self) -> bool {
        let is_edge = matches!(self.0, "->" | "--");
        !is_edge
            && self
                .0
                .starts_with(|c| is_id_character(c) || "\"<-".contains(c))
    }

    pub fn is_keyword(self, keyword: &str) -> bool {
        self.0.eq_ignore_ascii_case(keyword)
    }

    pub fn is_html(self) -> bool {
        self.0.starts_with('<')
    }

    /// The text without its quotes. As in Graphviz, only `\"` is undone here.
    pub fn value(self) -> Cow<'a, str> {
        if !self.0.starts_with(['"', '<']) {
            return Cow::Borrowed(self.0);
        }
        let inside = &self.0[1..self.0.len() - 1];
        if self.is_html() || !inside.contains(['\\', '"']) {
            return Cow::Borrowed(inside);
        }
        let (mut value, mut characters) = (String::new(), inside.chars());
        while let Some(c) = characters.next() {
            match c {
                // The `" + "` between two pieces.
                '"' => characters = next_piece(characters.as_str()).unwrap_or_default().chars(),
                '\\' => match characters.next() {
                    Some('"') => value.push('"'),
                    Some('\n') => {}
                    next => value.extend([c].into_iter().chain(next)),
                },
                _ => value.push(c),
            }
        }
        Cow::Owned(value)
    }
}

fn is_id_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || !c.is_ascii() && !c.is_whitespace()
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    pub next: Token<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Read<Self> {
        let mut lexer = Self {
            text,
            rest: text,
            next: Token(text),
        };
        lexer.advance()?;
        Ok(lexer)
    }

    /// An error at the next token.
    pub fn fault(&self, cause: &str) -> ReadError {
        match self.next.0 {
            "" => ReadError::cut_short(self.text, cause),
            token => ReadError::on(self.text, token, cause),
        }
    }

    /// Passes the next token, and returns it.
    pub fn advance(&mut self) -> Read<Token<'a>> {
        let unclosed =
            |at, what| ReadError::on(self.text, at, format!("this {what} is never closed"));
        let rest = skip_blanks(self.rest).map_err(|comment| unclosed(comment, "comment"))?;
        let length = match rest.chars().next() {
            None => 0,
            Some('"') => string_length(rest).ok_or_else(|| unclosed(rest, "string"))?,
            Some('<') => html_length(rest).ok_or_else(|| unclosed(rest, "HTML label"))?,
            Some('-') if rest.starts_with("->") || rest.starts_with("--") => 2,
            Some(c) if c == '-' || is_id_character(c) => {
                let tail = rest[c.len_utf8()..].trim_start_matches(is_id_character);
                rest.len() - tail.len()
            }
            Some(c) => c.len_utf8(),
        };
        let token;
        (token, self.rest) = rest.split_at(length);
        Ok(std::mem::replace(&mut self.next, Token(token)))
    }

    /// Passes `mark` if it is next.
    pub fn take(&mut self, mark: &str) -> Read<bool> {
        let found = self.next.is_keyword(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn id(&mut self, expected: &str) -> Read<Token<'a>> {
        match self.next.is_id() {
            true => self.advance(),
            false => Err(self.fault(&format!("expected {expected}"))),
        }
    }
}

/// What follows any white space and comments, or else the comment that is never closed.
fn skip_blanks(text: &str) -> Result<&str, &str> {
    let mut rest = text.trim_start();
    while rest.starts_with('#') || rest.starts_with("//") || rest.starts_with("/*") {
        rest = match rest.strip_prefix("/*") {
            Some(comment) => comment.split_once("*/").ok_or(rest)?.1,
            None => &rest[rest.find('\n').unwrap_or(rest.len())..],
        }
        .trim_start();
    }
    Ok(rest)
}

/// After a string's closing quote: what follows the `+ "` that joins another piece to it.
fn next_piece(text: &str) -> Option<&str> {
    let rest = skip_blanks(text).ok()?.strip_prefix('+')?;
    skip_blanks(rest).ok()?.strip_prefix('"')
}

/// The length of a string, with any others that `+` joins to it.
fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'\\' => at += 2,
            b'"' => match next_piece(&text[at + 1..]) {
                Some(next) => at = text.len() - next.len(),
                None => return Some(at + 1),
            },
            _ => at += 1,
        }
    }
}

fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let end = text.bytes().position(|byte| {
        depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
        depth == 0
    })?;
    Some(end + 1)
}
