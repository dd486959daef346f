//! Amounts of information in words: only the digits that are proved, and what a nearly full one lacks.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::number::{decimal, interval, is_decimal, rounded};
use crate::exact::Bounds;
use crate::statistics::capacity;
use crate::support::text::superscript;

/// What bounds leave of a symbol's capacity.
pub(crate) fn deficit(bounds: &Bounds, symbols: usize) -> Bounds {
    let capacity = capacity(symbols);
    Bounds {
        lower: (capacity.lower - &bounds.upper).max(BigRational::zero()),
        upper: capacity.upper - &bounds.lower,
    }
}

/// `0.8`, `≈0.925989` or `[0.92, 0.93]`: a rounded value only where the bounds prove its digits.
pub(super) fn amount(bounds: &Bounds, digits: Option<u32>) -> String {
    let wanted = digits.map_or(6, |digits| digits.clamp(1, 50));
    match bounds.exact() {
        Some(exact) if is_decimal(exact, wanted) => decimal(exact, wanted),
        _ if bounds.is_narrow_beside(&BigRational::zero(), wanted as usize * 10 / 3 + 1) => {
            format!("≈{}", rounded(bounds, wanted))
        }
        _ => {
            let known = -(bounds.width() / &bounds.upper)
                .to_f64()
                .unwrap_or(1.0)
                .log10();
            interval(bounds, (known as u32 + 2).min(wanted + 1))
        }
    }
}

/// An entropy beside the capacity. One that is nearly full is given by what it lacks.
pub(super) fn information(bounds: &Bounds, symbols: usize, digits: Option<u32>) -> [String; 2] {
    let lack = deficit(bounds, symbols);
    match symbols.is_power_of_two() {
        true => information_in_bits(bounds, &lack, symbols.ilog2(), digits),
        false => information_in_bits(bounds, &lack, format!("log₂ {symbols}"), digits),
    }
}

/// The same, given what it lacks of a capacity of `full` bits.
pub(super) fn information_in_bits(
    bounds: &Bounds,
    lack: &Bounds,
    full: impl ToString,
    digits: Option<u32>,
) -> [String; 2] {
    let tiny = |zeros| BigRational::new(One::one(), num_bigint::BigInt::from(10).pow(zeros));
    let full = full.to_string();
    let unit = if full == "1" { "bit" } else { "bits" };
    // Six digits of a wide word would round a small lack away.
    let is_wide = bounds.upper >= BigRational::from_integer(100.into());
    let short = match (
        lack.upper < tiny(if is_wide { 1 } else { 4 }),
        lack.lower.is_zero(),
    ) {
        _ if bounds.exact().is_none() && lack.upper < tiny(54) => format!("≈{full} {unit}"),
        _ if lack.upper.is_zero() => format!("{full} {unit}, the most"),
        (true, true) => format!(
            "at least {full} − {} {unit}",
            scientific(&interval(lack, 2))
                .rsplit(' ')
                .next()
                .unwrap_or_default()
                .trim_end_matches(']')
        ),
        (true, false) => format!(
            "{full} − {} {unit}",
            scientific(amount(lack, Some(digits.unwrap_or(2))).trim_start_matches('≈'))
        ),
        (false, _) => format!("{} of {full} {unit}", amount(bounds, digits)),
    };
    with_proof(short, bounds, digits)
}

pub(super) fn with_proof(short: String, bounds: &Bounds, digits: Option<u32>) -> [String; 2] {
    let whole = match bounds.exact() {
        Some(_) => short.clone(),
        None => format!(
            "{short}; proved to lie in {}",
            interval(bounds, digits.unwrap_or(0).clamp(15, 50))
        ),
    };
    [short, whole]
}

/// `5e-11` as `5·10⁻¹¹`, wherever it stands.
fn scientific(text: &str) -> String {
    let mut parts = text.split("e-");
    let mut spelled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        spelled += "·10⁻";
        spelled += &superscript(&part[..part.len() - rest.len()]);
        spelled += rest;
    }
    spelled
}
