//! The numbers that the output symbols stand for.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::exact::{Int, common_denominator};
use crate::machine::{Alphabet, parse_number};
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted};

/// Arithmetic on a level is quadratic in its length.
const MAX_LENGTH: usize = 200;

/// A number for each output symbol, in the alphabet's order, written as `-1,0,1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Levels(Vec<BigRational>);

fn parse(text: &str) -> Option<BigRational> {
    let magnitude = |text: &str| parse_number(text).filter(|_| text.len() <= MAX_LENGTH);
    match text.strip_prefix(['-', '−']) {
        Some(rest) => magnitude(rest).map(|it| -it),
        None => magnitude(text.strip_prefix('+').unwrap_or(text)),
    }
}

fn are_bit_vectors(alphabet: &Alphabet) -> bool {
    (alphabet.bit_width()).is_some_and(|width| (2..=MAX_LENGTH).contains(&width))
}

impl Levels {
    /// The symbols' own values, if all have one. `+` and `-` are ±1. Where all are strings of the
    /// same two or more bits, they are read in binary, so that `110` is 6.
    pub fn of(alphabet: &Alphabet) -> Option<Self> {
        let are_vectors = are_bit_vectors(alphabet);
        let value = |name: &str| match name {
            _ if are_vectors => BigInt::parse_bytes(name.as_bytes(), 2).map(BigRational::from),
            "+" | "-" | "−" => parse(&format!("{name}1")),
            name => parse(name),
        };
        alphabet.names().map(value).collect::<Option<_>>().map(Self)
    }

    /// Whether they are the values in binary of symbols that are strings of bits.
    pub(crate) fn are_of_bit_vectors(&self, output: &Alphabet) -> bool {
        are_bit_vectors(output) && Self::of(output).as_ref() == Some(self)
    }

    /// If they are 0 and 1, in either order: those of a line that swings between −1 and 1 instead.
    pub(crate) fn bipolar(&self) -> Option<Self> {
        let (zero, one) = (BigRational::zero(), BigRational::one());
        let is_binary = self.0.len() == 2 && self.0.contains(&zero) && self.0.contains(&one);
        is_binary.then(|| Self(self.0.iter().map(|it| it + it - &one).collect()))
    }

    /// The level of each symbol.
    pub fn values(&self) -> &[BigRational] {
        &self.0
    }

    pub(crate) fn check_fits(&self, output: &Alphabet) -> Result<()> {
        match self.0.len() == output.len() {
            true => Ok(()),
            false => Err(Error::Invalid(format!(
                "the levels are for {}, but the output alphabet has {}",
                count(self.0.len(), "symbol"),
                output.len()
            ))),
        }
    }

    /// As integers, with their denominator.
    pub(super) fn scaled(&self) -> (Vec<Int>, Int) {
        common_denominator(&self.0)
    }
}

impl From<Vec<BigRational>> for Levels {
    fn from(values: Vec<BigRational>) -> Self {
        Self(values)
    }
}

impl FromStr for Levels {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let level = |(entry, place): (&str, usize)| {
            parse(entry).ok_or_else(|| {
                Error::Invalid(format!(
                    "level {place}, {}, is not a number such as -1, 1/2 or 0.25",
                    quoted(entry)
                ))
            })
        };
        let entries: Vec<&str> = match text.contains(',') {
            true => text.split(',').map(str::trim).collect(),
            false => text.split_whitespace().collect(),
        };
        entries
            .into_iter()
            .zip(1..)
            .map(level)
            .collect::<Result<_>>()
            .map(Self)
    }
}

impl fmt::Display for Levels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values: Vec<String> = self.0.iter().map(ToString::to_string).collect();
        f.write_str(&values.join(","))
    }
}
