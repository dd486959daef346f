//! Fractions from their residues, by Euclid's algorithm.
//!
//! Invariant: at every step, `remainder ≡ factor · residue` modulo the modulus.

use dashu_int::ops::{DivRem, ExtendedGcd, RemEuclid};

use super::int::{Int, bits};
use crate::support::control::Control;
use crate::support::error::Result;

/// A number that is known only up to multiples of a modulus.
#[derive(Clone, Debug)]
pub(super) struct Congruence {
    pub residue: Int,
    pub modulus: Int,
}

/// The residue of least magnitude.
pub(super) fn symmetric(value: Int, modulus: &Int) -> Int {
    let rest = Int::from(value.rem_euclid(modulus));
    if &rest << 1 > *modulus {
        rest - modulus
    } else {
        rest
    }
}

/// Joins congruences to two coprime moduli, by the Chinese remainder theorem.
pub(super) struct Joiner {
    first: Int,
    second: Int,
    first_inverse: Int,
}

impl Joiner {
    pub fn new(first: Int, second: Int) -> Self {
        let (_, first_inverse, _) = (&first).gcd_ext(&second);
        Self {
            first,
            second,
            first_inverse,
        }
    }

    pub fn modulus(&self) -> Int {
        &self.first * &self.second
    }

    pub fn join(&self, first: &Int, second: &Int) -> Int {
        first
            + symmetric(
                (second - first) % &self.second * &self.first_inverse,
                &self.second,
            ) * &self.first
    }
}

impl Congruence {
    /// Runs until `is_found(previous remainder, remainder)`, and gives `(numerator, denominator)`.
    fn search(
        &self,
        is_found: impl Fn(&Int, &Int) -> bool,
        control: &Control,
    ) -> Result<(Int, Int)> {
        let mut remainders = (
            self.modulus.clone(),
            Int::from((&self.residue).rem_euclid(&self.modulus)),
        );
        let mut factors = (Int::ZERO, Int::ONE);
        while !remainders.1.is_zero() && !is_found(&remainders.0, &remainders.1) {
            control.check()?;
            let (quotient, remainder) = remainders.0.div_rem(&remainders.1);
            remainders = (remainders.1, remainder);
            let factor = factors.0 - quotient * &factors.1;
            factors = (factors.1, factor);
        }
        let sign = factors.1.signum();
        Ok((remainders.1 * &sign, factors.1 * sign))
    }

    /// The one fraction whose parts are both below `2^bound`, given that there is one and that the
    /// modulus is above `2^(2 · bound + 1)`.
    pub fn bounded_fraction(&self, bound: usize, control: &Control) -> Result<(Int, Int)> {
        self.search(|_, remainder| bits(remainder) <= bound, control)
    }

    /// How far below the modulus a number must be for that to be no accident.
    pub fn margin(&self) -> usize {
        12 + bits(&self.modulus).ilog2() as usize
    }

    /// A fraction that is far shorter than the modulus, if there is one. It is a guess to check.
    pub fn likely_fraction(&self, control: &Control) -> Result<Option<(Int, Int)>> {
        let margin = self.margin();
        let (numerator, denominator) = self.search(
            |previous, remainder| bits(previous) > bits(remainder) + margin,
            control,
        )?;
        let is_short = bits(&numerator) + bits(&denominator) + margin <= bits(&self.modulus) + 2;
        Ok(is_short.then_some((numerator, denominator)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fraction_comes_back_from_two_moduli() {
        let (first, second) = (Int::from(101).pow(7), Int::from(103).pow(6));
        let residue = |modulus: &Int| Int::from(-355) * modulus.gcd_ext(&Int::from(113)).2;
        let joiner = Joiner::new(first.clone(), second.clone());
        let known = Congruence {
            residue: joiner.join(&residue(&first), &residue(&second)),
            modulus: joiner.modulus(),
        };
        let expected = (Int::from(-355), Int::from(113));
        assert_eq!(
            known.bounded_fraction(9, &Control::new()),
            Ok(expected.clone())
        );
        assert_eq!(known.likely_fraction(&Control::new()), Ok(Some(expected)));
    }
}
