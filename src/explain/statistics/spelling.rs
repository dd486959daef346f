//! Numbers and lists, each in two forms: short for the eye, and whole.

use num_rational::BigRational;

use crate::explain::number::decimal;

/// In characters: a longer fraction is rounded, and a longer list cut.
const LONGEST_NUMBER: usize = 25;
const LONGEST_LIST: usize = 64;

pub(super) fn same(text: String) -> [String; 2] {
    [text.clone(), text]
}

/// A fraction for the eye, and whole.
pub(super) fn number(value: &BigRational) -> [String; 2] {
    let is_short = value.numer().bits() + value.denom().bits() <= 28;
    [
        if is_short {
            value.to_string()
        } else {
            format!("≈{}", decimal(value, 4))
        },
        value.to_string(),
    ]
}

pub(super) fn list(items: impl Iterator<Item = [String; 2]>) -> [String; 2] {
    let (short, whole): (Vec<String>, Vec<String>) =
        items.map(|[short, whole]| (short, whole)).unzip();
    [short.join(", "), whole.join(", ")]
}

/// A list that the user has asked for is not cut.
pub(super) fn cut([mut short, whole]: [String; 2], is_asked: bool) -> [String; 2] {
    if !is_asked && short.chars().count() > LONGEST_LIST {
        let ends = short.match_indices(", ").map(|it| it.0 + 2);
        let end = ends
            .take_while(|&end| short[..end].chars().count() < LONGEST_LIST)
            .last();
        end.into_iter()
            .for_each(|end| short.replace_range(end.., "…"));
    }
    [short, whole]
}

pub(crate) fn with_decimal(value: &BigRational) -> [String; 2] {
    let (fraction, rounded) = (value.to_string(), decimal(value, 6));
    let both = if value.is_integer() {
        fraction.clone()
    } else {
        format!("{fraction} ({rounded})")
    };
    [
        if both.len() <= LONGEST_NUMBER {
            both
        } else {
            format!("≈{rounded}")
        },
        fraction,
    ]
}
