//! Fractions from their residues, by Euclid's algorithm.
//!
//! Invariant: at every step, `remainder ≡ factor · residue` modulo the modulus.

use dashu_int::ops::{DivRem, ExtendedGcd, RemEuclid};

use super::int::{Int, bits};
use super::vector::Vector;
use crate::support::control::Control;
use crate::support::error::Result;

/// A quotient of fewer bits than this is taken for an accident.
const LEAST_MARGIN: usize = 12;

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

/// The last two remainders, and their factors.
struct Euclid {
    remainders: [Int; 2],
    factors: [Int; 2],
}

/// The leading bits on which Lehmer's steps are taken.
const LEADING_BITS: usize = 62;

impl Euclid {
    fn new(known: &Congruence) -> Self {
        let residue = (&known.residue).rem_euclid(&known.modulus);
        Self {
            remainders: [known.modulus.clone(), residue.into()],
            factors: [Int::ZERO, Int::ONE],
        }
    }

    fn step(&mut self) {
        let (quotient, remainder) = (&self.remainders[0]).div_rem(&self.remainders[1]);
        self.remainders[0] = remainder;
        self.factors[0] -= quotient * &self.factors[1];
        self.remainders.swap(0, 1);
        self.factors.swap(0, 1);
    }

    /// Lehmer's way: takes at once all the steps with small quotients that the leading bits
    /// determine, or else one step. Several steps together remove fewer than [`LEADING_BITS`].
    fn stride(&mut self) {
        let dropped = bits(&self.remainders[0]).saturating_sub(LEADING_BITS);
        let leading = |value: &Int| i64::try_from(value >> dropped).unwrap_or_default();
        let [mut larger, mut smaller] = self.remainders.each_ref().map(leading);
        let [mut first, mut second] = [[1i64, 0], [0, 1]];
        // The true quotient lies between those of the two extremes that the dropped bits allow.
        let quotient = |above: i64, below: i64| (below > 0).then(|| above / below);
        while let Some(low) = quotient(larger + first[0], smaller + second[0])
            && Some(low) == quotient(larger + first[1], smaller + second[1])
            && low < 1 << LEAST_MARGIN
        {
            (first, second) = (second, [0, 1].map(|side| first[side] - low * second[side]));
            (larger, smaller) = (smaller, larger - low * smaller);
        }
        if first[1] == 0 {
            return self.step();
        }
        for pair in [&mut self.remainders, &mut self.factors] {
            *pair = [first, second].map(|row| &pair[0] * row[0] + &pair[1] * row[1]);
        }
    }

    /// `(numerator, denominator)`.
    fn fraction(&self) -> (Int, Int) {
        let sign = self.factors[1].signum();
        (&self.remainders[1] * &sign, &self.factors[1] * sign)
    }
}

impl Congruence {
    /// The first fraction whose numerator is below `2^bound`. If one fraction has both parts below
    /// that, and the modulus is above `2^(2 · bound + 1)`, it is this one.
    pub fn bounded_fraction(&self, bound: usize, control: &Control) -> Result<(Int, Int)> {
        let mut euclid = Euclid::new(self);
        while bits(&euclid.remainders[1]) > bound {
            control.check()?;
            if bits(&euclid.remainders[1]) > bound + LEADING_BITS {
                euclid.stride();
            } else {
                euclid.step();
            }
        }
        Ok(euclid.fraction())
    }

    /// How far below the modulus a number must be for that to be no accident.
    pub fn margin(&self) -> usize {
        LEAST_MARGIN + bits(&self.modulus).ilog2() as usize
    }

    /// The shortest fraction, if it is far shorter than the modulus. It is a guess to check.
    ///
    /// A fraction is as much shorter as the next quotient is long. The first long quotient would
    /// not do: a denominator near a multiple of the prime makes a false one at every precision.
    pub fn likely_fraction(&self, control: &Control) -> Result<Option<(Int, Int)>> {
        let (mut euclid, mut best, mut widest) = (Euclid::new(self), None, self.margin());
        while bits(&euclid.remainders[0]) > widest {
            control.check()?;
            let gap = bits(&euclid.remainders[0]) - bits(&euclid.remainders[1]);
            if gap > widest {
                (best, widest) = (Some(euclid.fraction()), gap);
            }
            if euclid.remainders[1].is_zero() {
                break;
            }
            euclid.stride();
        }
        Ok(best)
    }
}

/// Fractions over their least common denominator. `fraction` gets each value times the denominator
/// so far, so that after the first it has little left to find.
pub(super) fn over_one_denominator(
    values: impl IntoIterator<Item = Int>,
    fraction: impl Fn(Int) -> Result<(Int, Int)>,
) -> Result<Vector> {
    let mut found = Vector::whole(Vec::new());
    for value in values {
        let (numerator, factor) = fraction(value * &found.denominator)?;
        if !factor.is_one() {
            for value in found.numerators.iter_mut().chain([&mut found.denominator]) {
                *value *= &factor;
            }
        }
        found.numerators.push(numerator);
    }
    Ok(found)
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

    #[test]
    fn long_fractions_come_back_whatever_their_shape() {
        let (modulus, control) = (Int::from(268_435_399).pow(80), Control::new());
        let near_a_multiple = (Int::from(268_435_399) << 56) - 1u8;
        for (numerator, denominator) in [
            (Int::from(3).pow(600), Int::from(7).pow(350)),
            (-Int::from(3).pow(600), Int::ONE),
            (Int::ONE, near_a_multiple),
            (Int::ZERO, Int::ONE),
        ] {
            let known = Congruence {
                residue: &numerator * (&modulus).gcd_ext(&denominator).2,
                modulus: modulus.clone(),
            };
            let expected = (numerator, denominator);
            assert_eq!(
                known.bounded_fraction(1_100, &control),
                Ok(expected.clone())
            );
            assert_eq!(known.likely_fraction(&control), Ok(Some(expected)));
        }
    }
}
