//! A vector of fractions, from the first digits of its entries in base p.

use rayon::prelude::*;

use super::int::{Int, bits};
use super::lift::from_digits;
use super::prime::Prime;
use super::reconstruct::{Congruence, over_one_denominator, symmetric};
use super::vector::Vector;
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) struct Expansion {
    prime: Prime,
    digits: Vec<Vec<u32>>,
    /// The digits of a scrambled sum of the entries. Its denominator is most likely everyone's, so
    /// one reconstruction tells whether there are digits enough.
    probe: Vec<Int>,
}

impl Expansion {
    pub fn new(prime: Prime) -> Self {
        Self {
            prime,
            digits: Vec::new(),
            probe: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.digits.len()
    }

    pub fn push(&mut self, digit: &[u32]) {
        let weight = |index: u64| {
            1 + ((index + 1)
                .wrapping_mul(index + 0x9e37_79b9)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                >> 56)
        };
        let sum: u128 = digit
            .iter()
            .zip(0..)
            .map(|(&value, index)| u128::from(u64::from(value) * weight(index)))
            .sum();
        self.probe.push(sum.into());
        self.digits.push(digit.to_vec());
    }

    fn modulus(&self, length: usize) -> Int {
        Int::from(self.prime.get()).pow(length)
    }

    fn entry(&self, index: usize, length: usize) -> Int {
        let base = u64::from(self.prime.get());
        let pair = |digits: &[Vec<u32>]| {
            digits
                .iter()
                .rev()
                .fold(0, |sum, digit| sum * base + u64::from(digit[index]))
        };
        if length <= 2 {
            return pair(&self.digits[..length]).into();
        }
        from_digits(
            self.digits[..length]
                .chunks(2)
                .map(|digits| pair(digits).into())
                .collect(),
            (base * base).into(),
        )
    }

    /// The solution, given that its numerators and their common denominator are below `2^bound`,
    /// and that the digits hold twice as many bits and one more.
    pub fn bounded(&self, size: usize, bound: usize, control: &Control) -> Result<Vector> {
        let (known, modulus) = (self.len(), self.modulus(self.len()));
        over_one_denominator((0..size).map(|index| self.entry(index, known)), |residue| {
            let modulus = modulus.clone();
            Congruence { residue, modulus }.bounded_fraction(bound, control)
        })
    }

    /// What the solution seems to be, if it seems short enough for these digits.
    ///
    /// Each turn lengthens the denominator or the numerators, and neither may pass the modulus.
    pub fn guess(&self, size: usize, control: &Control) -> Result<Option<Vector>> {
        let known = self.digits.len();
        let residue = from_digits(self.probe.clone(), self.prime.get().into());
        let mut congruence = Congruence {
            residue,
            modulus: self.modulus(known),
        };
        let Some((numerator, mut denominator)) = congruence.likely_fraction(control)? else {
            return Ok(None);
        };
        let margin = congruence.margin();
        let mut numerator_bits = bits(&numerator);
        loop {
            // Once the denominator is known, a numerator needs only as many digits as it is long.
            let length =
                known.min(1 + ((numerator_bits + 2 * margin) as f64 / self.prime.bits()) as usize);
            let modulus = self.modulus(length);
            let numerator = |index: usize| {
                let value = symmetric(self.entry(index, length) * &denominator, &modulus);
                if control.check().is_ok() && bits(&value) + margin <= bits(&modulus) {
                    Ok(value)
                } else {
                    Err(index)
                }
            };
            let numerators = if size * length > 1 << 14 {
                (0..size).into_par_iter().map(numerator).collect()
            } else {
                (0..size).map(numerator).collect()
            };
            let misfit = match numerators {
                Ok(numerators) => {
                    return Ok(Some(Vector {
                        numerators,
                        denominator,
                    }));
                }
                Err(index) => index,
            };
            control.check()?;
            congruence.residue = self.entry(misfit, known) * &denominator;
            match congruence.likely_fraction(control)? {
                Some((numerator, factor))
                    if !factor.is_one() || bits(&numerator) > numerator_bits =>
                {
                    numerator_bits = bits(&numerator).max(numerator_bits + bits(&factor));
                    denominator *= factor;
                }
                _ => return Ok(None),
            }
            if bits(&denominator) > bits(&congruence.modulus) {
                return Ok(None);
            }
        }
    }
}
