//! A source as text: its rows, their entries, and the entries that are plain numbers.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::support::error::{Error, Result};
use crate::support::text::quoted;

/// Arithmetic on a probability is quadratic in its length.
const MAX_PROBABILITY_LENGTH: usize = 2_000;

pub(super) fn parse_decimal(text: &str) -> Option<BigRational> {
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let digits = format!("{whole}{places}");
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let scale = BigInt::from(10).pow(places.len() as u32);
    Some(BigRational::new(digits.parse().ok()?, scale))
}

/// A fraction or a decimal, with no sign.
pub(crate) fn parse_number(text: &str) -> Option<BigRational> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let below = parse_decimal(below.trim()).filter(|below| !below.is_zero())?;
    Some(parse_decimal(above.trim())? / below)
}

/// The same, or a decimal with a power of 10, as in `1.5E-07`.
pub(crate) fn parse_scientific(text: &str) -> Option<BigRational> {
    let Some((digits, exponent)) = text.split_once(['e', 'E']) else {
        return parse_number(text);
    };
    let exponent = exponent
        .parse::<i16>()
        .ok()
        .filter(|it| (-999..1_000).contains(it))?;
    Some(parse_decimal(digits)? * BigRational::from_integer(10.into()).pow(exponent.into()))
}

pub(super) fn check_length(entry: &str, place: &str) -> Result<()> {
    if entry.len() > MAX_PROBABILITY_LENGTH {
        return Err(Error::Limit(format!(
            "a probability in {place} has more than {MAX_PROBABILITY_LENGTH} characters; round it"
        )));
    }
    Ok(())
}

/// Commas separate the entries of a row. Where it has none, spaces do, but for those beside a `/`.
pub(super) fn entries(row: &str) -> Vec<&str> {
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

/// A row of numbers. `place` names it in a message.
pub(super) fn parse_row(text: &str, place: &str) -> Result<Vec<BigRational>> {
    let entry = |entry: &str| {
        check_length(entry, place)?;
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
    check_row(row, place)
}

/// The row in lowest terms, if it is a probability distribution.
pub(super) fn check_row(row: Vec<BigRational>, place: &str) -> Result<Vec<BigRational>> {
    if let Some(bad) = row
        .iter()
        .find(|it| it.denom().is_zero() || it.is_negative())
    {
        return Err(Error::Invalid(format!(
            "{bad} in {place} is not a probability"
        )));
    }
    let sum: BigRational = row.iter().sum();
    if !sum.is_one() {
        return Err(Error::Invalid(format!("{place} sums to {sum}, not 1")));
    }
    Ok(row.iter().map(BigRational::reduced).collect())
}

/// `parse_row` gets each part of `text` between semicolons, and its name for a message.
pub(super) fn parse_rows<T>(
    text: &str,
    parse_row: impl Fn(&str, &str) -> Result<Vec<T>>,
) -> Result<Vec<Vec<T>>> {
    let text = text.trim().trim_end_matches(';');
    read_rows(text.split(';').collect(), parse_row)
}

/// The same, from rows of any kind.
pub(super) fn read_rows<Row, T>(
    rows: Vec<Row>,
    read_row: impl Fn(Row, &str) -> Result<Vec<T>>,
) -> Result<Vec<Vec<T>>> {
    let is_alone = rows.len() == 1;
    let row = |(index, row)| match is_alone {
        true => read_row(row, "the source"),
        false => read_row(row, &format!("row {} of the source", index + 1)),
    };
    rows.into_iter().enumerate().map(row).collect()
}
