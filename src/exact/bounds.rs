//! A number that is known to lie between two fractions.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

/// Proved bounds on a number. They are equal when it is known exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The number is at least this.
    pub lower: BigRational,
    /// The number is at most this.
    pub upper: BigRational,
}

impl Bounds {
    pub(crate) fn exactly(value: BigRational) -> Self {
        Self {
            lower: value.clone(),
            upper: value,
        }
    }

    /// The number itself, when the bounds meet.
    pub fn exact(&self) -> Option<&BigRational> {
        // Fractions in lowest terms are equal part by part, which is quicker than comparing them.
        let (lower, upper) = (&self.lower, &self.upper);
        (lower.numer() == upper.numer() && lower.denom() == upper.denom()).then_some(lower)
    }

    /// Whether the number could be this one.
    pub fn contains(&self, value: &BigRational) -> bool {
        self.lower <= *value && *value <= self.upper
    }

    pub(crate) fn is_one(&self) -> bool {
        self.exact().is_some_and(One::is_one)
    }

    pub(crate) fn width(&self) -> BigRational {
        match self.exact() {
            Some(_) => BigRational::zero(),
            None => &self.upper - &self.lower,
        }
    }

    /// Whether the width is at most `2^-bits` of the distance from the bounds to `point`.
    pub(crate) fn is_narrow_beside(&self, point: &BigRational, bits: usize) -> bool {
        self.exact().is_some()
            || self.width() * (BigInt::one() << bits)
                <= (&self.lower - point).max(point - &self.upper)
    }

    pub(crate) fn middle(&self) -> f64 {
        let float = |bound: &BigRational| bound.to_f64().unwrap_or_default();
        (float(&self.lower) + float(&self.upper)) / 2.0
    }

    /// Rounded outwards to `places` decimal places.
    pub(crate) fn rounded(&self, places: u32) -> Self {
        let scale = BigInt::from(10).pow(places);
        // Left unreduced, since a gcd of long numbers would cost more than all the rest.
        let scaled = |bound: &BigRational| {
            BigRational::new_raw(bound.numer() * &scale, bound.denom().clone())
        };
        Self {
            lower: scaled(&self.lower).floor() / &scale,
            upper: scaled(&self.upper).ceil() / &scale,
        }
    }

    /// The fraction of least denominator within bounds that are not negative.
    pub(crate) fn simplest(&self) -> BigRational {
        // The continued fractions of the two bounds, as far as they agree.
        let (mut lower, mut upper) = (self.lower.clone(), self.upper.clone());
        let (mut before, mut last) = (BigInt::one(), BigInt::zero());
        while lower.ceil() > upper {
            let whole = lower.floor();
            (lower, upper) = ((upper - &whole).recip(), (lower - &whole).recip());
            (before, last) = (last.clone(), last * whole.numer() + before);
        }
        let denominator = last * lower.ceil().numer() + before;
        (&self.lower * &denominator).ceil() / denominator
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bounds(lower: &str, upper: &str) -> Bounds {
        Bounds {
            lower: lower.parse().unwrap(),
            upper: upper.parse().unwrap(),
        }
    }

    #[test]
    fn rounding_goes_outwards() {
        assert_eq!(bounds("1/3", "2/3").rounded(2), bounds("33/100", "67/100"));
        assert_eq!(bounds("1/4", "1/4").rounded(2), bounds("1/4", "1/4"));
    }

    #[test]
    fn the_simplest_fraction_is_found() {
        let least = |lower, upper| bounds(lower, upper).simplest().to_string();
        assert_eq!(least("3141592/1000000", "3141593/1000000"), "355/113");
        assert_eq!(least("0", "1/9"), "0");
        assert_eq!(least("5/28", "5/28"), "5/28");
    }
}
