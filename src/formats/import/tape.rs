//! The input or output side of a draft: what its labels say, and the alphabet behind them.

use std::cmp::Ordering;

use super::spaces::without_space;
use super::table::Table;
use crate::machine::alphabet::EMPTY_WORD;
use crate::machine::names::Names;
use crate::machine::{Alphabet, Symbol};
use crate::support::error::{Error, Result};
use crate::support::text::{quoted, thousands};

/// How many symbols a notice lists.
const LISTED_SYMBOLS: usize = 12;

/// What people write for the empty word, where the format has another spelling.
const SEEMS_EMPTY: [&str; 9] = [
    "eps",
    "epsilon",
    "<eps>",
    "lambda",
    "ϵ",
    "Λ",
    "\\epsilon",
    "$\\epsilon$",
    "$\\varepsilon$",
];

/// What a token is, where no declared alphabet says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Always one symbol, even `λ`.
    Exact,
    /// One symbol, or a spelling of the empty word.
    Symbols,
    /// A word of one-character symbols, or a spelling of the empty word.
    Characters,
}

/// The distinct tokens of one side's labels. A token is what lies between spaces.
#[derive(Clone, Debug)]
pub(super) struct Tape {
    /// `input` or `output`.
    pub side: &'static str,
    pub spelling: Spelling,
    pub declared: Option<Alphabet>,
    /// Whether the options gave the alphabet, which then overrides the file's.
    pub is_given: bool,
    /// The symbol table that came with the file.
    pub table: Option<Table>,
    pub tokens: Names,
    /// Whether a label had a long token beside another, which shows that tokens are symbols.
    pub has_spaced_long_token: bool,
}

impl Tape {
    pub fn new(side: &'static str, given: Option<&[String]>) -> Result<Self> {
        let declared =
            given.map(|names| Alphabet::new(names.iter().map(|name| without_space(name.trim()))));
        let blame = |error| Error::Invalid(format!("--{side}-alphabet: {error}"));
        Ok(Self {
            side,
            spelling: Spelling::Exact,
            declared: declared.transpose().map_err(blame)?,
            is_given: given.is_some(),
            table: None,
            tokens: Names::default(),
            has_spaced_long_token: false,
        })
    }

    /// Takes the file's own alphabet, unless the user gave one.
    pub fn declare(&mut self, alphabet: Alphabet) {
        self.declared.get_or_insert(alphabet);
    }

    /// Whether the declared alphabet has this symbol, whose spaces may be as the file has them.
    pub fn declares(&self, symbol: &str) -> bool {
        let declared = self.declared.as_ref();
        declared.is_some_and(|alphabet| alphabet.find(&without_space(symbol)).is_some())
    }

    /// The tokens, such as `λ`, that `alphabet` leaves to stand for the empty word.
    pub fn typed_empty_words(&self, alphabet: &Alphabet) -> impl Iterator<Item = &'static str> {
        let is_typed =
            |word: &&str| self.tokens.find(word).is_some() && alphabet.find(word).is_none();
        EMPTY_WORD.into_iter().filter(is_typed)
    }

    /// The tokens that would be taken apart if each character were a symbol.
    pub fn long_tokens(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().filter(|token| is_long(token))
    }

    /// The declared alphabet, or else the symbols of the labels with a notice of that.
    pub fn alphabet(&self, notices: &mut Vec<String>) -> Result<Alphabet> {
        if let Some(declared) = &self.declared {
            return Ok(declared.clone());
        }
        let mut found = Names::default();
        for token in self.tokens.iter() {
            match self.spelling {
                Spelling::Symbols | Spelling::Characters if EMPTY_WORD.contains(&token) => {}
                Spelling::Exact | Spelling::Symbols => drop(found.intern(token)),
                Spelling::Characters => {
                    for c in token.chars() {
                        found.intern(c.encode_utf8(&mut [0; 4]));
                    }
                }
            }
        }
        let mut names: Vec<&str> = found.iter().collect();
        names.sort_unstable_by(|a, b| numbers_first(a, b));
        notices.push(format!(
            "{side} alphabet taken from the labels: {} (--{side}-alphabet declares another)",
            listing(&names),
            side = self.side,
        ));
        if let Some(name) = SEEMS_EMPTY.iter().find(|name| found.find(name).is_some()) {
            notices.push(format!(
                "`{name}` looks like a name for the empty word, but is taken as an {} symbol",
                self.side
            ));
        }
        Alphabet::new(names)
    }

    /// Appends the symbols of one token to `word`.
    pub fn resolve(&self, token: u32, alphabet: &Alphabet, word: &mut Vec<Symbol>) -> Result<()> {
        let token = self.tokens.get(token);
        let found = match self.spelling {
            Spelling::Exact => alphabet.lookup(token).map(|symbol| word.push(symbol)),
            _ => alphabet.word(token).map(|found| word.extend(found)),
        };
        found.map_err(|error| Error::Invalid(format!("in the {}, {error}", self.side)))
    }
}

pub(super) fn is_long(token: &str) -> bool {
    token.chars().nth(1).is_some() && !EMPTY_WORD.contains(&token)
}

/// Numbers first and by value, then the other names.
pub(in crate::formats) fn numbers_first(a: &str, b: &str) -> Ordering {
    let key = |name: &str| name.parse::<i64>().map_err(drop);
    key(a).cmp(&key(b)).then_with(|| a.cmp(b))
}

fn listing(names: &[&str]) -> String {
    let shown = names.iter().take(LISTED_SYMBOLS);
    let shown = shown
        .map(|name| quoted(name))
        .collect::<Vec<_>>()
        .join(", ");
    match names.len() {
        0 => "no symbol".into(),
        1..=LISTED_SYMBOLS => shown,
        all => format!("{shown} and {} more", thousands(all - LISTED_SYMBOLS)),
    }
}
