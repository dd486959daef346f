//! Vectors of bits as symbols, which are named by their bits from the most significant.

use super::roles::{BitOrder, Roles};
use crate::machine::{Alphabet, Symbol, Word};
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted};

/// Every vector is a symbol of the alphabet, up to these widths.
const MAX_INPUT_WIDTH: usize = 20;
pub(crate) const MAX_OUTPUT_WIDTH: usize = 16;

/// The bits of a vector fit a machine word.
fn check_width(side: &str, width: usize) -> Result<()> {
    match width {
        ..=64 => Ok(()),
        _ => Err(Error::Limit(format!(
            "--{side} has {width} bits, and the limit is 64; name some of them, as in PORT[7:0]"
        ))),
    }
}

fn spell(value: u64, width: usize) -> String {
    format!("{value:0width$b}")
}

pub(crate) fn every_vector(width: usize) -> Result<Alphabet> {
    Alphabet::new((0..1 << width).map(|value| spell(value, width)))
}

/// An alphabet that the user gave, each symbol of which must be a vector.
fn given(side: &str, names: &[String], width: usize) -> Result<Alphabet> {
    let blame = |cause: String| Error::Invalid(format!("--{side}-alphabet: {cause}"));
    let names = names.iter().map(|name| name.trim());
    let is_vector = |name: &&str| name.len() == width && name.chars().all(|c| "01".contains(c));
    if let Some(name) = names.clone().find(|name| !is_vector(name)) {
        let (name, width) = (quoted(name), count(width, "bit"));
        return Err(blame(format!("{name} is not a string of {width}")));
    }
    match Alphabet::new(names) {
        Ok(alphabet) if alphabet.is_empty() => Err(blame("there is no symbol".into())),
        alphabet => alphabet.map_err(|error| blame(error.to_string())),
    }
}

/// The input symbols.
pub(crate) struct Letters {
    pub alphabet: Alphabet,
    /// The vector of each.
    pub values: Vec<u64>,
}

impl Letters {
    pub fn new(width: usize, roles: &Roles) -> Result<Self> {
        check_width("data-in", width)?;
        let alphabet = match &roles.input_alphabet {
            Some(names) => given("input", names, width)?,
            None if width <= MAX_INPUT_WIDTH => every_vector(width)?,
            None => {
                return Err(Error::Limit(format!(
                    "the input has {width} bits, and the limit is {MAX_INPUT_WIDTH}, since each value is a symbol; use fewer, or list those that occur in --input-alphabet"
                )));
            }
        };
        let value = |name| u64::from_str_radix(name, 2).unwrap_or_default();
        Ok(Self {
            values: alphabet.names().map(value).collect(),
            alphabet,
        })
    }
}

/// Makes output words of vectors.
pub(crate) struct Writer {
    alphabet: Alphabet,
    width: usize,
    serial: Option<BitOrder>,
    /// Whether a vector joins the alphabet when it is first written.
    grows: bool,
}

impl Writer {
    pub fn new(width: usize, roles: &Roles) -> Result<Self> {
        check_width("data-out", width)?;
        let symbol_width = if roles.serial.is_some() { 1 } else { width };
        let alphabet = match &roles.output_alphabet {
            Some(names) => given("output", names, symbol_width)?,
            None if symbol_width <= MAX_OUTPUT_WIDTH => every_vector(symbol_width)?,
            None => {
                return Err(Error::Limit(format!(
                    "the output has {width} bits, and the limit for one symbol is {MAX_OUTPUT_WIDTH}; write them one by one with --serial msb or lsb, or list the symbols in --output-alphabet"
                )));
            }
        };
        Ok(Self {
            alphabet,
            width,
            serial: roles.serial,
            grows: false,
        })
    }

    /// One whose alphabet is only the vectors that get written.
    pub fn growing(width: usize) -> Self {
        Self {
            alphabet: Alphabet::default(),
            width,
            serial: None,
            grows: true,
        }
    }

    pub fn word(&mut self, value: u64) -> Result<Word> {
        let text = spell(value, self.width);
        let mut symbol = |name: &str| -> Result<Symbol> {
            if self.grows {
                return self.alphabet.add(name);
            }
            let missing = || format!("--output-alphabet lacks {}, which is written", quoted(name));
            (self.alphabet.find(name)).ok_or_else(|| Error::Invalid(missing()))
        };
        let bits = (0..self.width).map(|place| &text[place..=place]);
        match self.serial {
            None => [&*text].into_iter().map(symbol).collect(),
            Some(BitOrder::Msb) => bits.map(symbol).collect(),
            Some(BitOrder::Lsb) => bits.rev().map(&mut symbol).collect(),
        }
    }

    pub fn words(&mut self, values: &[u64]) -> Result<Word> {
        let mut word = Word::new();
        for &value in values {
            word.extend(self.word(value)?);
        }
        Ok(word)
    }

    pub fn into_alphabet(self) -> Alphabet {
        self.alphabet
    }
}
