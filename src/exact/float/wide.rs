//! Floats that never overflow.
//!
//! An eigenvector's entries can be thousands of orders of magnitude apart, as on a long cycle whose
//! first half is likely and whose second half is not.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::exact::int::{Int, bits};

const MANTISSA_BITS: i64 = 52;
const BIAS: i64 = 1023;

/// `mantissa · 2^exponent`, where the mantissa is 0 or has a magnitude in `[1, 2)`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::exact) struct Wide {
    mantissa: f64,
    exponent: i64,
}

/// `2^exponent`, or the nearest that a float has.
#[inline]
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + BIAS).clamp(0, 2 * BIAS) as u64) << MANTISSA_BITS)
}

/// The nearest float to a fraction of any size, give or take the last bits.
pub(crate) fn to_float(numerator: &Int, denominator: &Int) -> f64 {
    (Wide::from(numerator) / Wide::from(denominator)).to_f64()
}

impl Wide {
    /// `value · 2^exponent`. A value that is tiny, infinite or not a number counts as 0.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        if !value.is_normal() {
            return Self::default();
        }
        let own = (value.abs().to_bits() >> MANTISSA_BITS) as i64 - BIAS;
        Self {
            mantissa: f64::from_bits(value.to_bits().wrapping_sub((own << MANTISSA_BITS) as u64)),
            exponent: exponent + own,
        }
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        self.mantissa * power_of_two(self.exponent)
    }

    pub fn is_positive(self) -> bool {
        self.mantissa > 0.0
    }

    pub fn sqrt(self) -> Self {
        let odd = self.exponent & 1;
        Self::new(
            (self.mantissa * power_of_two(odd)).sqrt(),
            self.exponent >> 1,
        )
    }

    /// Exactly `whole · 2^exponent`.
    pub fn parts(self) -> (i64, i64) {
        let whole = self.mantissa * power_of_two(MANTISSA_BITS);
        (whole as i64, self.exponent - MANTISSA_BITS)
    }

    /// The nearest integer.
    pub fn round(self) -> Int {
        match self.parts() {
            (whole, exponent @ 0..) => Int::from(whole) << exponent as usize,
            _ => Int::from((self.to_f64() + 0.5f64.copysign(self.mantissa)) as i64),
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        (*self - *other).mantissa.total_cmp(&0.0)
    }
}

impl From<f64> for Wide {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl From<&Int> for Wide {
    #[inline]
    fn from(value: &Int) -> Self {
        if let Ok(word) = i64::try_from(value) {
            return Self::new(word as f64, 0);
        }
        let dropped = bits(value) - 62;
        let top = i64::try_from(value >> dropped).unwrap_or_default();
        Self::new(top as f64, dropped as i64)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.mantissa == 0.0 || other.mantissa == 0.0 {
            return if self.mantissa == 0.0 { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        let aligned = |term: Self| term.mantissa * power_of_two(term.exponent - exponent);
        Self::new(aligned(self) + aligned(other), exponent)
    }
}

impl Neg for Wide {
    type Output = Self;

    fn neg(self) -> Self {
        Self::new(-self.mantissa, self.exponent)
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.mantissa * other.mantissa,
            self.exponent + other.exponent,
        )
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::new(
            self.mantissa / other.mantissa,
            self.exponent - other.exponent,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_goes_on_far_outside_the_range_of_a_float() {
        let huge = Wide::from(&(Int::from(3) << 5000));
        let tiny = Wide::from(1.0) / huge;
        assert_eq!(((huge + tiny) * (tiny + tiny) - 0.5.into()).to_f64(), 1.5);
        assert_eq!((huge * huge).sqrt().round(), Int::from(3) << 5000);
        assert_eq!(
            (tiny.to_f64(), Wide::from(-2.6).round()),
            (0.0, Int::from(-3))
        );
        assert!((-huge).compare(&tiny).is_lt() && huge.compare(&huge).is_eq());
    }
}
