//! Big integers, and their way to and from the public number type.
//!
//! The engine uses dashu because small values need no allocation and its gcd is Lehmer's.

use dashu_int::Word;
use dashu_int::ops::Gcd;
use num_bigint::BigInt;
use num_rational::BigRational;

pub(crate) use dashu_int::IBig as Int;

/// The number of binary digits of the magnitude.
#[inline]
pub(crate) fn bits(value: &Int) -> usize {
    let (_, words) = value.as_sign_words();
    let unused = |last: &Word| last.leading_zeros() as usize;
    words.len() * Word::BITS as usize - words.last().map_or(0, unused)
}

/// An upper bound on the logarithm of a positive number. It is 0 for 1, and within 10⁻⁹ for a word.
pub(crate) fn log2_above(value: &Int) -> f64 {
    match u64::try_from(value) {
        Ok(..=1) => 0.0,
        Ok(word) => (word as f64).log2() + 1e-9,
        Err(_) => bits(value) as f64,
    }
}

/// The bytes that `count` numbers of `bits` bits take.
pub(crate) fn memory(count: usize, bits: usize) -> u64 {
    let heap = if bits > 128 { bits as u64 / 8 + 32 } else { 0 };
    count as u64 * (size_of::<Int>() as u64 + heap)
}

/// The length of the longest, in bits.
pub(crate) fn longest(values: &[Int]) -> usize {
    values.iter().map(bits).max().unwrap_or(0)
}

/// A product. Most are of two words, and this way need no call.
#[inline(always)]
pub(crate) fn times(left: &Int, right: &Int) -> Int {
    match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => Int::from(i128::from(left) * i128::from(right)),
        _ => left * right,
    }
}

/// Never negative, and 0 only for two zeros.
pub(crate) fn gcd(left: &Int, right: &Int) -> Int {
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

pub(crate) fn int(value: &BigInt) -> Int {
    Int::from_le_bytes(&value.to_signed_bytes_le())
}

/// A fraction in lowest terms. The denominator is not 0.
pub(crate) fn ratio(numerator: &Int, denominator: &Int) -> BigRational {
    let common = gcd(numerator, denominator) * denominator.signum();
    let reduced = |value: &Int| big(&(value / &common));
    BigRational::new_raw(reduced(numerator), reduced(denominator))
}

/// Fractions as numerators over their least common denominator.
pub(crate) fn common_denominator(fractions: &[BigRational]) -> (Vec<Int>, Int) {
    let common = fractions.iter().fold(Int::ONE, |common, fraction| {
        lcm(&common, &int(fraction.denom()))
    });
    let numerator =
        |fraction: &BigRational| int(fraction.numer()) * (&common / int(fraction.denom()));
    (fractions.iter().map(numerator).collect(), common)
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
