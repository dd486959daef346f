//! Exact solutions of `A x = b`, for a non-singular M-matrix `A`.
//!
//! Invariant: a vector is returned only after `A x = b` has been checked over the integers. A
//! prime that divides a pivot is passed over.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::factor::Factors;
use super::int::{Int, bits};
use super::lift::{Lifter, WordMatrix, from_digits};
use super::matrix::Matrix;
use super::order::{Order, ranks};
use super::prime::{Prime, out_of_primes, primes};
use super::reconstruct::{Congruence, symmetric};
use super::vector::Vector;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// 1 GiB of digits.
const MAX_DIGITS: usize = 1 << 28;

/// A matrix, made ready for many solves.
#[derive(Debug)]
pub(crate) struct Solver {
    order: Order,
    /// The place of each unknown in that order, and so among a [`Lifter`]'s digits.
    pub(super) ranks: Vec<u32>,
    /// With its rows and columns in the order of elimination.
    matrix: Matrix,
    words: Option<WordMatrix>,
    factors: OnceLock<Factors>,
}

impl Solver {
    pub fn new(matrix: &Matrix, control: &Control) -> Result<Self> {
        let order = Order::new(matrix, control)?;
        let ranks = ranks(&order.pivots);
        let matrix = Matrix::from_rows(matrix.size(), control, |rank, row| {
            let entries = matrix.row(order.pivots[rank] as usize).iter();
            row.extend(entries.map(|(column, value)| (ranks[*column as usize], value.clone())));
        })?;
        Ok(Self {
            order,
            ranks,
            words: WordMatrix::new(&matrix),
            matrix,
            factors: OnceLock::new(),
        })
    }

    pub(super) fn size(&self) -> usize {
        self.matrix.size()
    }

    fn ordered<T: Clone>(&self, vector: &[T]) -> impl Iterator<Item = T> {
        self.order
            .pivots
            .iter()
            .map(|&pivot| vector[pivot as usize].clone())
    }

    fn unordered<T: Default>(&self, mut vector: Vec<T>) -> impl Iterator<Item = T> {
        self.ranks
            .iter()
            .map(move |&rank| std::mem::take(&mut vector[rank as usize]))
    }

    /// `None` when the prime divides a pivot.
    pub fn factor(&self, prime: Prime, control: &Control) -> Result<Option<Factors>> {
        Factors::new(&self.matrix, self.order.sparse, prime, control)
    }

    /// Factors for the first of these primes that divides no pivot.
    pub(super) fn factor_any(
        &self,
        primes: impl Iterator<Item = Prime>,
        control: &Control,
    ) -> Result<Option<Factors>> {
        primes
            .map(|prime| self.factor(prime, control))
            .find_map(Result::transpose)
            .transpose()
    }

    /// Keeps factors for later solves.
    pub(super) fn keep(&self, factors: Factors) -> &Factors {
        self.factors.get_or_init(|| factors)
    }

    /// The kept factors, or else new ones for the first lucky one of these primes.
    pub(super) fn factors(
        &self,
        primes: impl Iterator<Item = Prime>,
        control: &Control,
    ) -> Result<Option<&Factors>> {
        match self.factors.get() {
            Some(factors) => Ok(Some(factors)),
            None => Ok(self
                .factor_any(primes, control)?
                .map(|factors| self.keep(factors))),
        }
    }

    /// The solution modulo the prime of `factors`.
    pub fn solve_modulo(&self, factors: &Factors, right: &[u32]) -> Vec<u32> {
        let mut vector = self.ordered(right).collect();
        factors.solve(&mut vector);
        self.unordered(vector).collect()
    }

    pub(super) fn lifter<'a>(
        &'a self,
        factors: &'a Factors,
        right: &[Int],
        control: &Control,
    ) -> Result<Lifter<'a>> {
        Ok(Lifter::new(
            &self.matrix,
            self.words.as_ref(),
            factors,
            control.collect(self.ordered(right))?,
        ))
    }

    pub fn solve(&self, right: &[Int], control: &Control) -> Result<Vector> {
        let factors = self
            .factors(primes(control), control)?
            .ok_or_else(out_of_primes)?;
        let mut lifter = self.lifter(factors, right, control)?;
        let right = control.collect(self.ordered(right))?;
        let mut expansion = Expansion {
            prime: factors.prime,
            digits: Vec::new(),
            probe: Vec::new(),
        };
        let mut wanted =
            2 + (right.iter().map(bits).max().unwrap_or(0) as f64 / factors.prime.bits()) as usize;
        loop {
            if wanted * self.size() > MAX_DIGITS {
                return Err(Error::Limit(format!(
                    "an exact vector for these {} states takes more than 1 GiB; use a smaller machine; single symbols and the output rate need no vector",
                    thousands(self.size())
                )));
            }
            while expansion.digits.len() < wanted {
                expansion.push(lifter.next(control)?);
            }
            if let Some(guess) = expansion.guess(self.size(), control)?
                && self.is_solution(&guess, &right, control)?
            {
                return Ok(Vector {
                    numerators: control.collect(self.unordered(guess.numerators))?,
                    ..guess
                });
            }
            wanted += 1 + wanted / 4;
        }
    }

    fn is_solution(&self, guess: &Vector, right: &[Int], control: &Control) -> Result<bool> {
        for (index, value) in right.iter().enumerate() {
            control.check()?;
            if self.matrix.row_times(index, &guess.numerators) != value * &guess.denominator {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The first digits of a solution in base p.
struct Expansion {
    prime: Prime,
    digits: Vec<Vec<u32>>,
    /// The digits of a scrambled sum of the entries. Its denominator is most likely everyone's, so
    /// one reconstruction tells whether there are digits enough.
    probe: Vec<Int>,
}

impl Expansion {
    fn push(&mut self, digit: &[u32]) {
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

    fn guess(&self, size: usize, control: &Control) -> Result<Option<Vector>> {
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

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;

    #[test]
    fn solves_sparse_and_dense_systems_whatever_the_primes() {
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        for (size, degree, weight_bits) in [(1, 1, 1), (7, 2, 90), (90, 2, 1), (75, 20, 3)] {
            for control in [Control::new(), Control::with_primes_from(3)] {
                let matrix = Matrix::from_rows(size, &control, |index, row| {
                    row.extend(
                        (0..degree)
                            .map(|_| (rng.next_u32() % size as u32, -(Int::ONE << weight_bits))),
                    );
                    row.push((index as u32, (Int::from(degree) << weight_bits) + 1));
                })
                .unwrap();
                let expected: Vec<Int> = (0..size)
                    .map(|_| Int::from(rng.next_u32() as i32).pow(3))
                    .collect();
                let times = |vector: &[Int]| -> Vec<Int> {
                    (0..size)
                        .map(|index| matrix.row_times(index, vector))
                        .collect()
                };
                let solver = Solver::new(&matrix, &control).unwrap();
                let found = solver.solve(&times(&expected), &control).unwrap();
                assert_eq!(found.reduced(&control).unwrap().numerators, expected);
                let found = solver.solve(&expected, &control).unwrap();
                let scaled: Vec<Int> = expected
                    .iter()
                    .map(|value| value * &found.denominator)
                    .collect();
                assert_eq!(times(&found.numerators), scaled);
            }
        }
    }
}
