//! The names and words of the line syntax: reading them, and spelling them so that they read back.

use std::ops::Range;

use crate::support::text::visible;

/// A name or word with its quotes and escapes undone, and the bytes that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text {
    pub text: String,
    pub span: Range<usize>,
}

/// A mistake in a line, and the bytes to blame. The span is empty where something is missing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct LineError {
    pub message: String,
    pub span: Range<usize>,
}

/// A place in one line.
#[derive(Clone, Debug)]
pub(super) struct Scanner<'a> {
    line: &'a str,
    pub at: usize,
    /// Whether some symbol so far was in quotes, which is how Vcsn writes a long one.
    pub saw_quoted_symbol: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(line: &'a str) -> Self {
        Self {
            line,
            at: 0,
            saw_quoted_symbol: false,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn skip_space(&mut self) {
        self.at = self.line.len() - self.rest().trim_start().len();
    }

    /// Passes `mark` if it comes next, after any spaces.
    pub fn take(&mut self, mark: &str) -> bool {
        self.skip_space();
        let found = self.rest().starts_with(mark);
        self.at += if found { mark.len() } else { 0 };
        found
    }

    /// Whether only spaces and a comment are left. `#|0` and `0|#` hold a symbol, not a comment.
    pub fn is_done(&mut self) -> bool {
        self.skip_space();
        let rest = self.rest();
        let starts_word = || !self.line[..self.at].ends_with(|c: char| !c.is_whitespace());
        rest.is_empty()
            || rest.starts_with("//")
            || rest.starts_with('#') && !rest.starts_with("#|") && starts_word()
    }

    /// Blames the bytes from `start` to here, or the next character when there are none.
    pub fn error(&self, start: usize, message: impl Into<String>) -> LineError {
        let next = self.peek().filter(|_| start == self.at);
        LineError {
            message: message.into(),
            span: start..self.at + next.map_or(0, char::len_utf8),
        }
    }

    /// The next character, which may be an escape.
    pub fn character(&mut self) -> Result<char, LineError> {
        let start = self.at;
        let mut next = || {
            let c = self.peek()?;
            self.at += c.len_utf8();
            Some(c)
        };
        let c = match next() {
            Some('\\') => match next() {
                Some('n') => Some('\n'),
                Some('r') => Some('\r'),
                Some('t') => Some('\t'),
                Some('u') if self.peek() == Some('{') => {
                    code_point(self.rest()).map(|(c, length)| {
                        self.at += length;
                        c
                    })
                }
                Some('x') => match hex_character(&self.line[start..]) {
                    Some((c, length)) => {
                        self.at = start + length;
                        Some(c)
                    }
                    None => Some('x'),
                },
                other => other,
            },
            Some(c) => Some(c),
            None => return Err(self.error(start, "the line ends too soon")),
        };
        c.ok_or_else(|| {
            self.error(
                start,
                "this escape is not whole; write a backslash as `\\\\`",
            )
        })
    }

    /// A character outside quotes, where a terminal's colour code would silently make a new name.
    pub fn bare_character(&mut self) -> Result<char, LineError> {
        if self.rest().starts_with("\u{1b}[") {
            return Err(self.error(
                self.at,
                "this is a terminal's control code; remove it, or put the name in quotes",
            ));
        }
        self.character()
    }

    /// The text between the quote that comes next and its twin.
    pub fn quotation(&mut self) -> Result<String, LineError> {
        let (start, quote) = (self.at, self.peek());
        self.at += 1;
        let mut text = String::new();
        while self.peek() != quote {
            if self.peek().is_none() {
                return Err(self.error(start, "this quote is never closed"));
            }
            text.push(self.character()?);
        }
        self.at += 1;
        Ok(text)
    }

    /// A state's name, or `None` for a bare `$`.
    pub fn state(&mut self) -> Result<Option<Text>, LineError> {
        self.skip_space();
        let start = self.at;
        let mut text = String::new();
        if self.peek() == Some('"') {
            text = self.quotation()?;
        } else {
            let ends = |rest: &str| rest.starts_with("->") || rest.starts_with("//");
            while let Some(c) = self.peek()
                && !(c.is_whitespace() || matches!(c, '|' | '→') || ends(self.rest()))
            {
                text.push(self.bare_character()?);
            }
            if self.at == start || self.peek() == Some('|') {
                let message = "expected a state; a transition is written `1 -> 2 1|10`";
                return Err(self.error(start, message));
            }
        }
        let span = start..self.at;
        Ok((&self.line[span.clone()] != "$").then_some(Text { text, span }))
    }

    /// Symbols up to one of `stops`, with one space wherever the line had a gap or quotes.
    pub fn word(&mut self, stops: &[char]) -> Result<Text, LineError> {
        self.skip_space();
        let (mut text, mut span) = (String::new(), self.at..self.at);
        let is_stop = |c| stops.contains(&c);
        while !self.is_done() && !self.peek().is_some_and(is_stop) {
            let start = self.at;
            let symbols = match self.quoted_symbol() {
                Some(symbol) => symbol,
                None => self.bare_symbols(stops)?,
            };
            if symbols.contains(char::is_whitespace) {
                return Err(self.error(start, "a symbol cannot have white space"));
            }
            if !text.is_empty() && !symbols.is_empty() {
                text.push(' ');
            }
            text.push_str(&symbols);
            span.end = self.at;
        }
        Ok(Text { text, span })
    }

    /// A quote that is never closed is an ordinary symbol.
    fn quoted_symbol(&mut self) -> Option<String> {
        self.peek().filter(|c| matches!(c, '\'' | '"'))?;
        let mut ahead = self.clone();
        let symbol = ahead.quotation().ok()?;
        *self = ahead;
        self.saw_quoted_symbol = true;
        Some(symbol)
    }

    fn bare_symbols(&mut self, stops: &[char]) -> Result<String, LineError> {
        let mut text = String::new();
        while let Some(c) = self.peek()
            && !(c.is_whitespace() || stops.contains(&c) || self.rest().starts_with("//"))
        {
            if self.rest().starts_with("\\e") {
                self.at += 2;
            } else {
                text.push(self.bare_character()?);
            }
        }
        Ok(text)
    }
}

/// The character of a leading `{1b}`, and the length of that.
pub(super) fn code_point(text: &str) -> Option<(char, usize)> {
    let end = text.bytes().take(8).position(|byte| byte == b'}')?;
    let code = u32::from_str_radix(text[..end].strip_prefix('{')?, 16).ok()?;
    Some((char::from_u32(code)?, end + 1))
}

/// The character of a leading `\x23`, or of the bytes of UTF-8 in `\xc3\xa9`, and the length of that.
fn hex_character(text: &str) -> Option<(char, usize)> {
    let byte = |index: usize| {
        let digits = text.get(4 * index..4 * index + 4)?.strip_prefix("\\x")?;
        u8::from_str_radix(digits, 16).ok()
    };
    let bytes: Vec<u8> = (0..4).map_while(byte).collect();
    let decoded = bytes.utf8_chunks().next()?.valid().chars().next();
    Some(decoded.map_or((bytes[0].into(), 4), |c| (c, 4 * c.len_utf8())))
}

/// Puts a backslash before itself and each of `special`, and spells out control characters.
pub(super) fn escape(text: &str, special: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c == '\\' || special.contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    visible(&escaped).into_owned()
}
