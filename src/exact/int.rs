//! Big integers, and their way to and from the public number type.
//!
//! The engine uses dashu because small values need no allocation and its gcd is Lehmer's.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

pub(crate) use dashu_int::IBig as Int;

/// The number of binary digits of the magnitude.
pub(crate) fn bits(value: &Int) -> usize {
    match value.as_ubig() {
        Some(magnitude) => magnitude.bit_len(),
        None => value.unsigned_abs().bit_len(),
    }
}

/// Never negative, and 0 only for two zeros.
pub(super) fn gcd(left: &Int, right: &Int) -> Int {
    if left.is_zero() && right.is_zero() {
        return Int::ZERO;
    }
    left.gcd(right).into()
}

pub(crate) fn lcm(left: &Int, right: &Int) -> Int {
    left / gcd(left, right) * right
}

fn big(value: &Int) -> BigInt {
    BigInt::from_signed_bytes_le(&value.to_le_bytes())
}

/// A fraction in lowest terms. The denominator is not 0.
pub(crate) fn ratio(numerator: &Int, denominator: &Int) -> BigRational {
    let common = gcd(numerator, denominator) * denominator.signum();
    let reduced = |value: &Int| big(&(value / &common));
    BigRational::new_raw(reduced(numerator), reduced(denominator))
}

/// Fractions as numerators over their least common denominator.
pub(crate) fn common_denominator(fractions: &[BigRational]) -> (Vec<Int>, Int) {
    let int = |value: &BigInt| Int::from_le_bytes(&value.to_signed_bytes_le());
    let common = fractions.iter().fold(Int::ONE, |common, fraction| {
        lcm(&common, &int(fraction.denom()))
    });
    let numerator =
        |fraction: &BigRational| int(fraction.numer()) * (&common / int(fraction.denom()));
    (fractions.iter().map(numerator).collect(), common)
}

/// The nearest float to a fraction of any size.
pub(crate) fn to_float(numerator: &Int, denominator: &Int) -> f64 {
    if let (Ok(above), Ok(below)) = (i64::try_from(numerator), i64::try_from(denominator)) {
        return above as f64 / below as f64;
    }
    BigRational::new_raw(big(numerator), big(denominator))
        .to_f64()
        .unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ratios_are_in_lowest_terms_with_the_sign_above() {
        let show = |above: i64, below: i64| ratio(&above.into(), &below.into()).to_string();
        assert_eq!(
            [show(6, -4), show(0, -7), show(-256, 2), show(255, 1)],
            ["-3/2", "0", "-128", "255"]
        );
    }
}
