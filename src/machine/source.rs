//! The law of the input: a fair coin, a biased one, or a Markov chain.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::alphabet::{Alphabet, Symbol};
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted};

/// Arithmetic on a probability is quadratic in its length.
const MAX_PROBABILITY_LENGTH: usize = 2_000;

/// The law of the input. The default gives every letter the same probability.
///
/// It is written as probabilities in the order of the input alphabet: `1/3,2/3` for independent
/// letters, or `9/10,1/10;1/2,1/2` for a Markov chain, with a row for each previous letter. A
/// Markov chain draws its first letter uniformly. Decimals such as `0.1` are exact, and spaces
/// may stand for the commas.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    /// None when uniform, one when Bernoulli, else a square table. Each row sums to 1.
    rows: Vec<Vec<BigRational>>,
}

impl Source {
    /// Whether the letters are independent and equally likely, however that was written.
    pub(crate) fn is_uniform(&self) -> bool {
        self.rows.iter().all(|row| row.iter().all(|p| *p == row[0]))
    }

    /// Whether the source has a row for each previous letter, and is not just the uniform one.
    pub(crate) fn is_markov(&self) -> bool {
        self.rows.len() > 1 && !self.is_uniform()
    }

    /// An error unless there is one probability for each input symbol.
    pub(crate) fn check_fits(&self, input: &Alphabet) -> Result<()> {
        match self.rows.first() {
            Some(row) if row.len() != input.len() => Err(Error::Invalid(format!(
                "the source is for {}, but the input alphabet has {}",
                count(row.len(), "symbol"),
                input.len()
            ))),
            _ => Ok(()),
        }
    }

    /// The probability of `letter` after `previous`, for a source that fits `input`.
    pub(crate) fn probability(
        &self,
        input: &Alphabet,
        previous: Option<Symbol>,
        letter: Symbol,
    ) -> BigRational {
        match (self.rows.as_slice(), previous) {
            ([row], _) => row[letter.index()].clone(),
            ([], _) | (_, None) => BigRational::new(1.into(), input.len().into()),
            (rows, Some(previous)) => rows[previous.index()][letter.index()].clone(),
        }
    }
}

/// A fraction or a decimal, with no sign.
pub(crate) fn parse_number(text: &str) -> Option<BigRational> {
    let decimal = |text: &str| {
        let (whole, places) = text.split_once('.').unwrap_or((text, ""));
        let digits = format!("{whole}{places}");
        if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let scale = BigInt::from(10).pow(places.len() as u32);
        Some(BigRational::new(digits.parse().ok()?, scale))
    };
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let below = decimal(below.trim()).filter(|below| !below.is_zero())?;
    Some(decimal(above.trim())? / below)
}

/// Commas separate the entries of a row. Where it has none, spaces do, but for those beside a `/`.
fn entries(row: &str) -> Vec<&str> {
    if row.contains(',') {
        return row.split(',').collect();
    }
    let (mut entries, mut rest) = (Vec::new(), row.trim());
    loop {
        let is_gap = |&(at, c): &(usize, char)| {
            c.is_whitespace()
                && !rest[..at].ends_with(|c: char| c == '/' || c.is_whitespace())
                && !rest[at..].trim_start().starts_with('/')
        };
        let Some((at, _)) = rest.char_indices().find(is_gap) else {
            entries.push(rest);
            return entries;
        };
        entries.push(&rest[..at]);
        rest = rest[at..].trim_start();
    }
}

fn parse_row(text: &str, place: &str) -> Result<Vec<BigRational>> {
    let entry = |entry: &str| {
        if entry.len() > MAX_PROBABILITY_LENGTH {
            return Err(Error::Limit(format!(
                "a probability in {place} has more than {MAX_PROBABILITY_LENGTH} characters; round it"
            )));
        }
        parse_number(entry).ok_or_else(|| {
            Error::Invalid(format!(
                "{} in {place} is not a probability; write a fraction or a decimal, as in 1/3 or 0.25",
                quoted(entry.trim())
            ))
        })
    };
    let row = entries(text)
        .into_iter()
        .map(entry)
        .collect::<Result<Vec<_>>>()?;
    let sum: BigRational = row.iter().sum();
    if !sum.is_one() {
        return Err(Error::Invalid(format!("{place} sums to {sum}, not 1")));
    }
    Ok(row)
}

impl FromStr for Source {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().trim_end_matches(';');
        if text == "uniform" {
            return Ok(Self::default());
        }
        if !text.contains(';') {
            let rows = vec![parse_row(text, "the source")?];
            return Ok(Self { rows });
        }
        let size = text.split(';').count();
        let row = |(index, text)| {
            let place = format!("row {} of the source", index + 1);
            let row = parse_row(text, &place)?;
            if row.len() != size {
                return Err(Error::Invalid(format!(
                    "{place} is for {}, but there are {size} rows; a Markov source has one row for each previous symbol",
                    count(row.len(), "symbol")
                )));
            }
            Ok(row)
        };
        let rows = text
            .split(';')
            .enumerate()
            .map(row)
            .collect::<Result<_>>()?;
        Ok(Self { rows })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() {
            return f.write_str("uniform");
        }
        let row = |row: &Vec<BigRational>| {
            row.iter()
                .map(|p| p.to_string())
                .collect::<Vec<_>>()
                .join(",")
        };
        f.write_str(&self.rows.iter().map(row).collect::<Vec<_>>().join(";"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        text.parse::<Source>()
            .map_or_else(|error| error.to_string(), |source| source.to_string())
    }

    #[test]
    fn decimals_are_exact() {
        assert_eq!(read("0.1, .9; 2/4,1/2"), "1/10,9/10;1/2,1/2");
        assert_eq!(read("uniform"), "uniform");
    }

    #[test]
    fn spaces_separate_where_no_comma_does() {
        assert_eq!(read("1/3 2/3"), "1/3,2/3");
        assert_eq!(read(" 1 / 4  3/  4 ; 0.5, 0.5"), "1/4,3/4;1/2,1/2");
        assert!(read("1/4 1/4, 1/2").contains("is not a probability"));
    }

    #[test]
    fn mistakes_name_their_row() {
        assert_eq!(
            read("1/2,1/2;1/2,1/3"),
            "row 2 of the source sums to 5/6, not 1"
        );
        assert!(read("1,0;1").starts_with("row 2 of the source is for 1 symbol"));
        for bad in ["", "-1,2", "1/0,1", "a,b", "1,", "."] {
            assert!(read(bad).contains("is not a probability"), "{bad}");
        }
    }
}
