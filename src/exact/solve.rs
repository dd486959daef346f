//! Exact solutions of `A x = b`, for a non-singular M-matrix `A`.
//!
//! Invariant: a vector is returned only after `A x = b` has been checked over the integers. A
//! prime that divides a pivot is passed over.
//!
//! Most solutions are far shorter than they might be, so the solver guesses as the digits come. It
//! always ends: by Cramer's rule the solution is `adj(A) b / det A`, no minor of `A` is above the
//! product of its rows' absolute sums, and twice as many digits as that leave only one fraction.

use std::sync::OnceLock;

use super::expansion::Expansion;
use super::factor::Factors;
use super::int::{Int, bits, longest, times};
use super::lift::{Lifter, WordMatrix};
use super::matrix::Matrix;
use super::order::{Order, ranks};
use super::prime::{Prime, out_of_primes, primes};
use super::vector::Vector;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// A matrix, made ready for many solves.
#[derive(Debug)]
pub(crate) struct Solver {
    order: Order,
    /// The place of each unknown in that order, and so among a [`Lifter`]'s digits.
    pub(super) ranks: Vec<u32>,
    /// With its rows and columns in the order of elimination.
    matrix: Matrix,
    words: Option<WordMatrix>,
    /// Every minor is below 2 to this power.
    minor_bits: usize,
    factors: [OnceLock<Factors>; 2],
}

impl Solver {
    pub fn new(matrix: &Matrix, control: &Control) -> Result<Self> {
        Self::in_order(matrix, Order::new(matrix, control)?, control)
    }

    pub(super) fn in_order(matrix: &Matrix, order: Order, control: &Control) -> Result<Self> {
        let ranks = ranks(&order.pivots);
        let matrix = Matrix::from_rows(matrix.size(), control, |rank, row| {
            let entries = matrix.row(order.pivots[rank] as usize).iter();
            row.extend(entries.map(|(column, value)| (ranks[*column as usize], value.clone())));
        })?;
        let row_bits = |row: &[(u32, Int)]| {
            bits(&row.len().into()) + row.iter().map(|entry| bits(&entry.1)).max().unwrap_or(0)
        };
        Ok(Self {
            minor_bits: matrix.rows().map(row_bits).fold(0, usize::saturating_add),
            order,
            ranks,
            words: WordMatrix::new(&matrix),
            matrix,
            factors: Default::default(),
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
    fn factor_any(
        &self,
        primes: impl Iterator<Item = Prime>,
        control: &Control,
    ) -> Result<Option<Factors>> {
        primes
            .map(|prime| self.factor(prime, control))
            .find_map(Result::transpose)
            .transpose()
    }

    /// The factors of one lane: those that are kept, or else those of its first lucky prime. The
    /// two lanes take turns at the primes, so they never have the same one.
    pub(super) fn factors(
        &self,
        lane: usize,
        attempts: usize,
        control: &Control,
    ) -> Result<Option<&Factors>> {
        if let Some(factors) = self.factors[lane].get() {
            return Ok(Some(factors));
        }
        let primes = primes(control).skip(lane).step_by(2).take(attempts);
        let found = self.factor_any(primes, control)?;
        Ok(found.map(|factors| self.factors[lane].get_or_init(|| factors)))
    }

    /// Factors for two primes, made side by side.
    pub(super) fn two_factors(&self, control: &Control) -> Result<[&Factors; 2]> {
        let factors = |lane| {
            self.factors(lane, usize::MAX, control)?
                .ok_or_else(out_of_primes)
        };
        let (first, second) = rayon::join(|| factors(0), || factors(1));
        Ok([first?, second?])
    }

    /// The solution modulo the prime of `factors`.
    pub fn solve_modulo(&self, factors: &Factors, right: &[u32]) -> Vec<u32> {
        let mut vector = self.ordered(right).collect();
        factors.solve(&mut vector);
        self.unordered(vector).collect()
    }

    /// The entries of a row of `A⁻¹` modulo the prime of `factors`. `None` when it is not sparse.
    pub fn inverse_row(&self, factors: &Factors, index: u32) -> Option<Vec<(u32, u32)>> {
        let mut row = factors.inverse_row(self.ranks[index as usize])?;
        for (column, _) in &mut row {
            *column = self.order.pivots[*column as usize];
        }
        Some(row)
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
        let solution = self.solve_within(right, usize::MAX, control)?;
        solution.ok_or(Error::Unconfirmed("the solution of a linear system"))
    }

    /// `None` when the solution takes more than `most` digits in base p.
    pub(super) fn solve_within(
        &self,
        right: &[Int],
        most: usize,
        control: &Control,
    ) -> Result<Option<Vector>> {
        let factors = self
            .factors(0, usize::MAX, control)?
            .ok_or_else(out_of_primes)?;
        let mut lifter = self.lifter(factors, right, control)?;
        let (size, right) = (self.size(), control.collect(self.ordered(right))?);
        let digits = |length: f64| 1 + (length / factors.prime.bits()) as usize;
        let bound = self
            .minor_bits
            .saturating_add(longest(&right) + bits(&size.into()));
        let enough = digits(2.0 * bound as f64 + 1.0);
        let mut wanted = match control.tuning().guesses {
            true => 1 + digits(longest(&right) as f64),
            false => enough,
        };
        let mut expansion = Expansion::new(factors.prime);
        while expansion.len() < enough.min(most) {
            wanted = wanted.min(enough).min(most);
            // The numerators that are made from the digits take half as much again.
            control.allow(6 * wanted as u64 * size as u64, || {
                format!("an exact vector for {} states", thousands(size))
            })?;
            while expansion.len() < wanted {
                expansion.push(lifter.next(control)?);
            }
            let candidate = match wanted == enough {
                true => Some(expansion.bounded(size, bound, control)?),
                false => expansion.guess(size, control)?,
            };
            if let Some(candidate) = candidate
                && self.is_solution(&candidate, &right, control)?
            {
                return Ok(Some(Vector {
                    numerators: control.collect(self.unordered(candidate.numerators))?,
                    ..candidate
                }));
            }
            wanted += 1 + wanted / 4;
        }
        Ok(None)
    }

    fn is_solution(&self, guess: &Vector, right: &[Int], control: &Control) -> Result<bool> {
        for (index, value) in right.iter().enumerate() {
            control.check()?;
            if self.matrix.row_times(index, &guess.numerators) != times(value, &guess.denominator) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;
    use crate::support::tuning::Tuning;

    #[test]
    fn solves_sparse_and_dense_systems_whatever_the_primes() {
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        for (size, degree, weight_bits) in [(1, 1, 1), (7, 2, 90), (90, 2, 1), (75, 20, 3)] {
            let unusual = Tuning {
                guesses: false,
                parallel_core: 0,
                ..Tuning::default()
            };
            for control in [
                Control::new(),
                Control::with_primes_from(3),
                Control::tuned(unusual, None),
            ] {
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
