//! The numbers that the output symbols stand for.

use std::fmt;
use std::str::FromStr;

use num_rational::BigRational;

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

impl Levels {
    /// The symbols' own values, with `+` and `-` as ±1, if all have one.
    pub fn of(alphabet: &Alphabet) -> Option<Self> {
        let value = |name: &str| match name {
            "+" | "-" | "−" => parse(&format!("{name}1")),
            name => parse(name),
        };
        alphabet.names().map(value).collect::<Option<_>>().map(Self)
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
