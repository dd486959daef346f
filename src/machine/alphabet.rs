//! Symbols, words, and how words are spelled.

use smallvec::SmallVec;
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use super::names::Names;
use crate::support::error::{Error, Result};
use crate::support::text::{nearest, nfc, quoted};

/// The spellings of the empty word, unless they are declared symbols.
pub(crate) const EMPTY_WORD: [&str; 3] = ["λ", "ε", "\\e"];

/// A symbol, by its place in its [`Alphabet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(crate) u32);

impl Symbol {
    /// The place of the symbol in its alphabet, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) type Word = SmallVec<[Symbol; 4]>;

/// An ordered set of symbols: non-empty Unicode text without white space, compared in NFC.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    names: Names,
    has_long_symbol: bool,
    /// Some symbol would fuse with its neighbour, as an accent or the `\` of `\e` does.
    has_fusing_symbol: bool,
}

impl Alphabet {
    /// An alphabet with these symbols, in this order.
    ///
    /// # Errors
    /// [`Error::Invalid`] when a symbol is empty, has white space or is repeated.
    pub fn new(symbols: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut alphabet = Self::default();
        for symbol in symbols {
            let (symbol, before) = (symbol.as_ref(), alphabet.len());
            if alphabet.add(symbol)?.index() < before {
                let symbol = quoted(symbol);
                return Err(Error::Invalid(format!("symbol {symbol} is listed twice")));
            }
        }
        Ok(alphabet)
    }

    /// The symbol of this name, which is added when it is new.
    pub(crate) fn add(&mut self, name: &str) -> Result<Symbol> {
        if name.is_empty() {
            return Err(Error::Invalid("a symbol cannot be empty".into()));
        }
        if name.contains(char::is_whitespace) {
            return Err(Error::Invalid(format!(
                "symbol {} has white space, which separates symbols",
                quoted(name)
            )));
        }
        let id = self.names.intern(name);
        let name = self.names.get(id);
        self.has_long_symbol |= name.chars().nth(1).is_some();
        self.has_fusing_symbol |= name == "\\"
            || is_nfc_quick(name.chars()) != IsNormalized::Yes
            || name.chars().any(|c| canonical_combining_class(c) != 0);
        Ok(Symbol(id))
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The symbols, in order.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        (0..self.len() as u32).map(Symbol)
    }

    pub(crate) fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter()
    }

    /// The text of a symbol.
    ///
    /// # Panics
    /// When the symbol comes from a larger alphabet.
    pub fn name(&self, symbol: Symbol) -> &str {
        self.names.get(symbol.0)
    }

    /// The symbol with this text.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.names.find(name).map(Symbol)
    }

    /// Like [`find`](Self::find), with an error that offers the nearest symbol.
    pub(crate) fn lookup(&self, name: &str) -> Result<Symbol> {
        self.find(name).ok_or_else(|| {
            let hint = match nearest(name, self.names()) {
                Some(known) => format!("the nearest is {}", quoted(known)),
                None => "the alphabet is empty".into(),
            };
            Error::Invalid(format!("unknown symbol {}; {hint}", quoted(name)))
        })
    }

    /// Whether words may be written without spaces.
    pub(crate) fn is_one_character_each(&self) -> bool {
        !self.has_long_symbol
    }

    /// Reads a word. Spaces separate symbols, and may be left out where every symbol is one
    /// character. `λ`, `ε` and `\e` are the empty word unless they are symbols.
    ///
    /// # Errors
    /// [`Error::Invalid`] names the first unknown symbol and the nearest known one.
    pub fn parse_word(&self, text: &str) -> Result<Vec<Symbol>> {
        Ok(self.word(text)?.into_vec())
    }

    /// [`parse_word`](Self::parse_word), without an allocation for a short word.
    pub(crate) fn word(&self, text: &str) -> Result<Word> {
        let mut word = Word::new();
        for token in text.split_whitespace() {
            if let Some(symbol) = self.find(token) {
                word.push(symbol);
            } else if EMPTY_WORD.contains(&token) {
                continue;
            } else if self.has_long_symbol {
                word.push(self.lookup(token)?);
            } else {
                for c in nfc(token).chars() {
                    word.push(self.lookup(c.encode_utf8(&mut [0; 4]))?);
                }
            }
        }
        Ok(word)
    }

    /// Whether a word is spelled with spaces between its symbols.
    pub(crate) fn is_spaced(&self) -> bool {
        self.has_long_symbol || self.has_fusing_symbol
    }

    /// Spells a word so that [`parse_word`](Self::parse_word) reads it back. The empty word is `""`.
    pub fn spell(&self, word: &[Symbol]) -> String {
        let spaced = self.is_spaced();
        let mut text = String::new();
        for &symbol in word {
            if spaced && !text.is_empty() {
                text.push(' ');
            }
            text.push_str(self.name(symbol));
        }
        text
    }

    /// Like [`spell`](Self::spell), but the empty word is `λ`, or a spelling that is no symbol.
    pub(crate) fn show(&self, word: &[Symbol]) -> String {
        if !word.is_empty() {
            return self.spell(word);
        }
        let free = EMPTY_WORD.iter().find(|name| self.find(name).is_none());
        free.copied().unwrap_or_default().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn indices(symbols: &[&str], text: &str) -> Result<Vec<usize>> {
        let word = Alphabet::new(symbols)?.parse_word(text)?;
        Ok(word.into_iter().map(Symbol::index).collect())
    }

    #[test]
    fn spaces_are_optional_only_between_single_characters() {
        assert_eq!(indices(&["0", "1"], "10 1"), Ok(vec![1, 0, 1]));
        assert_eq!(indices(&["0", "1", "10"], "10 1"), Ok(vec![2, 1]));
        assert!(indices(&["0", "1", "10"], "101").is_err());
    }

    #[test]
    fn a_declared_symbol_is_never_the_empty_word() {
        assert_eq!(indices(&["0"], "λ"), Ok(vec![]));
        assert_eq!(indices(&["λ"], "λ"), Ok(vec![0]));
        assert_eq!(Alphabet::new(["λ"]).unwrap().show(&[]), "ε");
    }

    #[test]
    fn accents_compare_composed() {
        assert_eq!(indices(&["a", "é"], "e\u{301}a"), Ok(vec![1, 0]));
        assert!(Alphabet::new(["é", "e\u{301}"]).is_err());
    }

    #[test]
    fn symbols_that_would_fuse_are_spelled_apart() {
        for symbols in [["e", "\u{301}"], ["\\", "e"], ["\u{1100}", "\u{1161}"]] {
            let alphabet = Alphabet::new(symbols).unwrap();
            let word: Vec<_> = alphabet.symbols().collect();
            assert_eq!(alphabet.parse_word(&alphabet.spell(&word)), Ok(word));
        }
    }
}
