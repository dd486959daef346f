//! Exact numbers, rounded for the eye.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::exact::Bounds;
use crate::machine::parse_number;

/// The most bits, above and below together, of a fraction that a sentence shows whole.
const SENTENCE_BITS: u64 = 100;

/// Rounded to `digits` significant digits, without trailing zeros: `0.6`, `1.33333`, `3.1e-20`.
pub(crate) fn decimal(value: &BigRational, digits: u32) -> String {
    if value.is_zero() {
        return "0".into();
    }
    let (above, below) = (value.numer().abs(), value.denom());
    let ten = BigInt::from(10);
    // Starts too low, and rises until the rounded value has no more digits than were asked for.
    let mut exponent =
        ((above.bits() as f64 - below.bits() as f64 - 1.0) * 2f64.log10()).floor() as i64;
    let rounded = loop {
        let shift = i64::from(digits) - 1 - exponent;
        let (above, below) = (
            &above * ten.pow(shift.max(0) as u32),
            below * ten.pow((-shift).max(0) as u32),
        );
        let rounded = ((above * 2u8 + &below) / (below * 2u8)).to_string();
        if rounded.len() <= digits.max(1) as usize {
            break rounded;
        }
        exponent += 1;
    };
    let (sign, figures) = (
        if value.is_negative() { "-" } else { "" },
        rounded.trim_end_matches('0'),
    );
    let with_point = |whole: usize| match figures.split_at_checked(whole) {
        Some((whole, places)) if !places.is_empty() => format!("{whole}.{places}"),
        _ => format!("{figures:0<whole$}"),
    };
    match exponent {
        -4..0 => format!("{sign}0.{}{figures}", "0".repeat((-exponent - 1) as usize)),
        _ if (0..i64::from(digits)).contains(&exponent) => {
            format!("{sign}{}", with_point(exponent as usize + 1))
        }
        _ => format!("{sign}{}e{exponent}", with_point(1)),
    }
}

/// Two floats that enclose the bounds.
pub(crate) fn outwards(bounds: &Bounds) -> [f64; 2] {
    let round = |bound: &BigRational,
                 is_inside: fn(&BigRational, &BigRational) -> bool,
                 step: fn(f64) -> f64| {
        let nearest = bound.to_f64().unwrap_or_default();
        let is_inside = BigRational::from_float(nearest).is_some_and(|it| is_inside(&it, bound));
        if is_inside { step(nearest) } else { nearest }
    };
    [
        round(&bounds.lower, PartialOrd::gt, f64::next_down),
        round(&bounds.upper, PartialOrd::lt, f64::next_up),
    ]
}

/// Whether [`decimal`] loses nothing at `digits` digits.
pub(crate) fn is_decimal(value: &BigRational, digits: u32) -> bool {
    let shown = decimal(&value.abs(), digits);
    let (mantissa, exponent) = shown.split_once('e').unwrap_or((&shown, "0"));
    let scale = BigRational::from_integer(10.into()).pow(exponent.parse::<i32>().unwrap_or(0));
    parse_number(mantissa).is_some_and(|it| it * scale == value.abs())
}

/// A number that is not negative, rounded to `places` decimal places.
pub(crate) fn fixed(value: &BigRational, places: u32) -> String {
    let scaled = value.numer() * BigInt::from(10).pow(places);
    let nearest = (scaled * 2u8 + value.denom()) / (value.denom() * 2u8);
    let digits = format!("{nearest:0>width$}", width = places as usize + 1);
    let (whole, rest) = digits.split_at(digits.len() - places as usize);
    format!("{whole}.{rest}").trim_end_matches('.').into()
}

pub(crate) fn is_brief(value: &BigRational) -> bool {
    value.numer().bits() + value.denom().bits() <= SENTENCE_BITS
}

/// The fraction if it is short, else a decimal that is marked `≈`.
pub(crate) fn brief(value: &BigRational) -> String {
    if is_brief(value) {
        value.to_string()
    } else {
        format!("≈{}", decimal(value, 6))
    }
}

/// A number within bounds, rounded to at most `digits` significant digits. Every digit is right,
/// give or take one in the last place; bounds too wide for one digit are shown as they are.
pub(crate) fn rounded(bounds: &Bounds, digits: u32) -> String {
    if let Some(exact) = bounds.exact() {
        return decimal(exact, digits);
    }
    let is_proved =
        |&digits: &u32| bounds.is_narrow_beside(&BigRational::zero(), digits as usize * 10 / 3 + 1);
    match (1..=digits).rfind(is_proved) {
        Some(digits) => decimal(&bounds.lower, digits),
        None => interval(bounds, digits),
    }
}

/// `[0.7, 0.8]`, rounded outwards to about `digits` significant digits.
pub(crate) fn interval(bounds: &Bounds, digits: u32) -> String {
    let zeros = bounds
        .upper
        .denom()
        .bits()
        .saturating_sub(bounds.upper.numer().bits())
        * 3
        / 10;
    let places = digits + zeros as u32;
    let Bounds { lower, upper } = bounds.rounded(places);
    format!(
        "[{}, {}]",
        decimal(&lower, 2 * places),
        decimal(&upper, 2 * places)
    )
}

/// The fraction if it is known and short, else a decimal that is marked `≈`.
pub(crate) fn brief_bounds(bounds: &Bounds) -> String {
    bounds
        .exact()
        .map_or_else(|| format!("≈{}", rounded(bounds, 6)), brief)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_round_to_nearest() {
        for (fraction, expected) in [
            ("3/5", "0.6"),
            ("4/3", "1.33333"),
            ("-2/3", "-0.666667"),
            ("100", "100"),
            ("1", "1"),
            ("9999999/10000000", "1"),
            ("1/1024", "0.000976563"),
            ("1/1000000", "1e-6"),
            ("12345678", "1.23457e7"),
        ] {
            assert_eq!(decimal(&fraction.parse().unwrap(), 6), expected);
        }
        let is_whole = |fraction: &str| is_decimal(&fraction.parse().unwrap(), 4);
        assert!(is_whole("-1/4") && is_whole("1/1600000") && !is_whole("1/1024"));
        assert!(!is_whole(&format!("1{0}1/1{0}0", "0".repeat(99))));
        assert_eq!(
            brief(&BigRational::new(1.into(), BigInt::from(2).pow(5000))),
            "≈7.07981e-1506"
        );
    }

    #[test]
    fn bounds_show_only_the_digits_that_they_prove() {
        let show = |lower: &str, upper: &str| {
            let (lower, upper) = (lower.parse().unwrap(), upper.parse().unwrap());
            brief_bounds(&Bounds { lower, upper })
        };
        assert_eq!(show("3/5", "3/5"), "3/5");
        assert_eq!(show("1/3", "333333334/1000000000"), "≈0.333333");
        assert_eq!(show("1/3", "3334/10000"), "≈0.333");
        assert_eq!(show("1/3000", "2/3000"), "≈[0.000333333, 0.000666667]");
        let places = |places| fixed(&"2/30".parse().unwrap(), places);
        assert_eq!([places(0), places(4)], ["0", "0.0667"]);
    }
}
