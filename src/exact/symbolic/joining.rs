//! A rational function in one variable, guessed from its images modulo several primes.

use super::function::Function;
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use crate::exact::int::{Int, bits, gcd};
use crate::exact::prime::Prime;
use crate::exact::reconstruct::{Congruence, Joiner, over_one_denominator, symmetric};
use crate::support::control::Control;
use crate::support::error::Result;

/// The numerator's coefficients and then those of the monic denominator, which has `below` of them.
pub(super) struct Image {
    pub coefficients: Vec<u32>,
    pub below: usize,
}

/// The images of one ratio, joined. Those of primes that shorten the denominator are left out.
#[derive(Clone, Default)]
pub(super) struct Joined {
    coefficients: Vec<Int>,
    below: usize,
    pub modulus: Int,
}

impl Joined {
    pub fn join(&mut self, image: Image, prime: Prime) {
        if image.below > self.below {
            *self = Self {
                coefficients: vec![Int::ZERO; image.coefficients.len()],
                below: image.below,
                modulus: Int::ONE,
            };
        }
        if image.below == self.below {
            let joiner = Joiner::new(self.modulus.clone(), prime.get().into());
            for (known, new) in self.coefficients.iter_mut().zip(image.coefficients) {
                *known = joiner.join(known, &new.into());
            }
            self.modulus = joiner.modulus();
        }
    }

    /// A function whose coefficients are the joined ones, times one integer. It is in lowest terms
    /// if it is right, since its images are.
    pub fn guess(&self, control: &Control) -> Result<Option<Function>> {
        let is_found = std::cell::Cell::new(self.below > 0);
        let fraction = |value: Int| {
            let known = Congruence {
                residue: symmetric(value, &self.modulus),
                modulus: self.modulus.clone(),
            };
            if bits(&known.residue) + known.margin() < bits(&self.modulus) || !is_found.get() {
                return Ok((known.residue, Int::ONE));
            }
            let likely = known.likely_fraction(control)?;
            is_found.set(likely.is_some());
            Ok(likely.unwrap_or((Int::ZERO, Int::ONE)))
        };
        let whole = over_one_denominator(self.coefficients.iter().cloned(), fraction)?;
        if !is_found.get() || !gcd(&whole.denominator, &self.modulus).is_one() {
            return Ok(None);
        }
        let (above, below) = whole
            .numerators
            .split_at(whole.numerators.len() - self.below);
        let parts = [above, below].map(|it| Polynomial::from_coefficients(it.to_vec()));
        if parts[1].degree() + 1 != self.below || parts[1].is_zero() {
            return Ok(None);
        }
        let common = (
            Monomial::ONE,
            gcd(&parts[0].content().1, &parts[1].content().1),
        );
        let [above, below] = parts.map(|it| it.over_term(&common));
        Ok(Some(Function::of_coprime(above, below)))
    }
}
