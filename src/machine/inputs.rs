//! Inputs to run a machine on: Champernowne's sequence, and text that arrives in pieces.

use unicode_normalization::char::canonical_combining_class;

use super::alphabet::{Alphabet, Symbol};
use crate::support::error::{Error, Result};
use crate::support::text::{nfc, thousands};

/// The numbers 0, 1, 2, … written one after the other, with the alphabet's symbols as digits.
#[derive(Clone, Debug)]
struct Champernowne {
    base: u64,
    number: u64,
    /// The digits of the last number that are still to come, last first.
    digits: Vec<Symbol>,
}

impl Alphabet {
    /// Champernowne's normal sequence: 0, 1, 2, … written with these symbols as digits.
    pub fn champernowne(&self) -> impl Iterator<Item = Symbol> + use<> {
        Champernowne {
            base: self.len() as u64,
            number: 0,
            digits: Vec::new(),
        }
    }
}

impl Iterator for Champernowne {
    type Item = Symbol;

    fn next(&mut self) -> Option<Symbol> {
        if self.base < 2 {
            return (self.base == 1).then_some(Symbol(0));
        }
        if self.digits.is_empty() {
            let rests = std::iter::successors(Some(self.number), |rest| {
                Some(rest / self.base).filter(|&rest| rest > 0)
            });
            self.digits
                .extend(rests.map(|rest| Symbol((rest % self.base) as u32)));
            self.number += 1;
        }
        self.digits.pop()
    }
}

/// Reads symbols as [`Alphabet::parse_word`] does, in bounded memory, and knows line and column.
/// It passes over one decimal point, so that `3.14159` is six digits.
#[derive(Debug)]
pub(crate) struct SymbolReader<'a> {
    alphabet: &'a Alphabet,
    ascii: Vec<Option<Symbol>>,
    /// A symbol's text may be up to this long before it is composed.
    longest: usize,
    token: String,
    token_column: u64,
    line: u64,
    column: u64,
    pub has_skipped_point: bool,
}

impl<'a> SymbolReader<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self {
            alphabet,
            ascii: (0..128u8)
                .map(|code| alphabet.find(char::from(code).encode_utf8(&mut [0; 4])))
                .collect(),
            longest: 4 * alphabet.names().map(str::len).max().unwrap_or(0) + 64,
            token: String::new(),
            token_column: 0,
            line: 1,
            column: 0,
            has_skipped_point: false,
        }
    }

    /// Pushes the symbols that the text completes. Those before a mistake are pushed too.
    pub fn feed(&mut self, text: &str, symbols: &mut Vec<Symbol>) -> Result<()> {
        for c in text.chars() {
            // One symbol's character after another's, as in nearly all of a long file.
            if let ([last], true) = (self.token.as_bytes(), c.is_ascii_graphic())
                && let Some(symbol) = self.ascii[usize::from(*last)]
                && self.alphabet.is_one_character_each()
            {
                symbols.push(symbol);
                self.token.clear();
                self.token.push(c);
                self.column += 1;
                self.token_column = self.column;
                continue;
            }
            let fuses = || {
                !c.is_ascii()
                    && (canonical_combining_class(c) != 0
                        || nfc(&format!("{}{c}", self.token)).chars().count() == 1)
            };
            if c.is_whitespace()
                || self.token.len() > self.longest
                || self.alphabet.is_one_character_each() && !fuses()
            {
                self.finish(symbols)?;
            }
            self.column += 1;
            if c == '\n' {
                (self.line, self.column) = (self.line + 1, 0);
            } else if !c.is_whitespace() {
                if self.token.is_empty() {
                    self.token_column = self.column;
                }
                self.token.push(c);
            }
        }
        Ok(())
    }

    /// Pushes the last symbol.
    pub fn finish(&mut self, symbols: &mut Vec<Symbol>) -> Result<()> {
        match *self.token.as_bytes() {
            [] => {}
            [code] if self.ascii[usize::from(code)].is_some() => {
                symbols.extend(self.ascii[usize::from(code)])
            }
            [b'.'] if !self.has_skipped_point => self.has_skipped_point = true,
            _ => symbols.extend(self.alphabet.word(&self.token).map_err(|cause| {
                Error::Invalid(format!(
                    "line {}, column {}: {cause}",
                    thousands(self.line),
                    thousands(self.token_column)
                ))
            })?),
        }
        self.token.clear();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(symbols: &[&str], pieces: &[&str]) -> Result<String> {
        let alphabet = Alphabet::new(symbols)?;
        let (mut reader, mut word) = (SymbolReader::new(&alphabet), Vec::new());
        pieces
            .iter()
            .try_for_each(|piece| reader.feed(piece, &mut word))?;
        reader.finish(&mut word)?;
        Ok(alphabet.spell(&word))
    }

    #[test]
    fn champernowne_counts_from_zero() {
        let alphabet = Alphabet::new(["0", "1"]).unwrap();
        assert_eq!(
            alphabet.spell(&alphabet.champernowne().take(12).collect::<Vec<_>>()),
            "011011100101"
        );
    }

    #[test]
    fn a_symbol_may_span_two_pieces() {
        assert_eq!(
            read(&["on", "off"], &["on o", "ff\r\non"]).unwrap(),
            "on off on"
        );
        assert_eq!(read(&["a", "é"], &["ae", "\u{301}a"]).unwrap(), "aéa");
    }

    #[test]
    fn one_decimal_point_is_passed_over() {
        assert_eq!(read(&["1", "3", "4"], &["3.14 1"]).unwrap(), "3141");
        assert!(
            read(&["1", "3"], &["3.1\n 1.3"])
                .unwrap_err()
                .to_string()
                .starts_with("line 2, column 3: unknown symbol `.`")
        );
    }
}
