//! Floats of 128 bits that are never negative, never underflow, and always round down.
//!
//! Each operation loses less than `2^-ERROR_BITS` of its result. Nothing cancels, so a result that
//! is `n` operations deep is within `n` times that of the true one. 53 bits would not do: a chance
//! within 10¹² symbols is 10¹² operations deep, however it is computed.

use std::ops::{Add, Mul};

use num_rational::BigRational;

use crate::exact::{Int, bits, ratio};

pub(super) const ERROR_BITS: usize = 124;

/// `mantissa · 2^exponent`. The mantissa has its top bit set, or is 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Long {
    mantissa: u128,
    exponent: i128,
}

impl Long {
    pub const ONE: Self = Self {
        mantissa: 1 << 127,
        exponent: -127,
    };

    pub fn quotient(above: &Int, below: &Int) -> Self {
        if above.is_zero() {
            return Self::default();
        }
        let shift = (129 + bits(below)).saturating_sub(bits(above));
        let whole = (above << shift) / below;
        let dropped = bits(&whole) - 128;
        Self {
            mantissa: u128::try_from(whole >> dropped).expect("128 bits are left"),
            exponent: dropped as i128 - shift as i128,
        }
    }

    /// The divisor is not 0.
    pub fn over(self, divisor: Self) -> Self {
        let mut quotient = Self::quotient(&self.mantissa.into(), &divisor.mantissa.into());
        quotient.exponent += self.exponent - divisor.exponent;
        quotient
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    /// Whether two positive numbers differ by at most `2^-bits` of the larger.
    pub fn is_near(self, other: Self, bits: u32) -> bool {
        let top = self.exponent.max(other.exponent);
        let [left, right] = [self, other].map(|it| it.mantissa_at(top));
        left.abs_diff(right) < left.max(right) >> bits
    }

    #[inline]
    fn mantissa_at(self, exponent: i128) -> u128 {
        match exponent - self.exponent {
            shift @ ..128 => self.mantissa >> shift,
            _ => 0,
        }
    }

    /// Of a probability that some path has, whose exponent is therefore of a size that memory holds.
    pub fn to_fraction(self) -> BigRational {
        let places = if self.is_zero() { 0 } else { -self.exponent };
        ratio(&self.mantissa.into(), &(Int::ONE << places as usize))
    }
}

impl Add for Long {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let exponent = self.exponent.max(other.exponent);
        match (self.mantissa_at(exponent)).overflowing_add(other.mantissa_at(exponent)) {
            (mantissa, false) => Self { mantissa, exponent },
            (low, true) => Self {
                mantissa: 1 << 127 | low >> 1,
                exponent: exponent + 1,
            },
        }
    }
}

impl Mul for Long {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::default();
        }
        let halves = |it: Self| [it.mantissa >> 64, u128::from(it.mantissa as u64)];
        let ([a, b], [c, d]) = (halves(self), halves(other));
        // At least 2¹²⁶, and less than 3 below the top half of the whole product.
        let top = a * c + ((a * d) >> 64) + ((b * c) >> 64);
        let shift = top.leading_zeros();
        Self {
            mantissa: top << shift,
            exponent: self.exponent + other.exponent + 128 - i128::from(shift),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operation_rounds_down_by_less_than_its_bound() {
        let numbers = [
            (1, 3),
            (5, 7),
            (1, 1),
            (999_999, 1_000_000),
            (3, 1u128 << 120),
            (u128::MAX - 1, u128::MAX),
        ];
        let numbers = numbers.map(|(above, below)| Long::quotient(&above.into(), &below.into()));
        for (a, b) in numbers.iter().flat_map(|&a| numbers.map(|b| (a, b))) {
            let (left, right) = (a.to_fraction(), b.to_fraction());
            for (found, exact) in [
                (a + b, &left + &right),
                (a * b, &left * &right),
                (a.over(b), left / right),
            ] {
                let loss = (&exact - found.to_fraction()) / exact;
                assert!(
                    loss >= BigRational::default()
                        && loss < ratio(&Int::ONE, &(Int::ONE << ERROR_BITS))
                );
            }
        }
    }
}
