//! Exact sums from approximate ones, with a proof.
//!
//! Let `F = root · C A⁻¹ B` hold `l` sums of `m` solutions. For `l` pairs of integer vectors, the
//! determinant of the errors `F u − v` is a Schur complement: the determinant of `A` with a border
//! of integers, over `det A`. So by `sums::bound` it is 0 or at least `2^-bound`.
//!
//! 1. The errors of a basis of all pairs span every direction. One that is not 0 therefore makes a
//!    determinant that is not 0 with `l − 1` of the others. By Hadamard's inequality, if its length
//!    times those of the `l − 1` longest is below `2^-bound`, it is 0: the row is a *relation*.
//! 2. Let `m` rows be relations, with `U` their vectors `u`. The basis has determinant ±1, so the
//!    other rows' errors have determinant `±1 / det U`. Add any one more sum to `C`: its error on a
//!    multiple of a relation is then 0 or at least `|det U| / 2^bound`.
//! 3. So that sum of each `A⁻¹ B u` is found exactly, and `U` gives the sum of solution 0.
//!
//! The relations are `m` times shorter than `det A`, and the other errors `l` times, so this takes
//! `(1/m + 1/l) · bound` digits. With no probes, `u = 1` on solution 0 serves as a relation, and
//! step 2 is the continued fraction, which takes `2 · bound` digits and always succeeds.
//!
//! Each error must also be within what the approximation's own can explain, and spare digits below
//! what the proof asks. A fraction from a wrong bound would pass that only by chance.

use super::approximate::Approximation;
use crate::exact::int::{Int, bits, longest};
use crate::exact::lattice::{Row, near_relations};
use crate::exact::reconstruct::{Congruence, over_one_denominator, symmetric};
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) const SPARE_BITS: usize = 64;

/// Rows that seem to be relations.
pub(super) struct Relations {
    combinations: Vec<Vec<Int>>,
    /// The product of the `l − 1` longest errors is below 2 to minus this power.
    smallness: usize,
    /// `det U` times solution 0, as a combination of the rows.
    shares: Vec<Int>,
    determinant: Int,
}

fn dot(left: &[Int], right: &[Int]) -> Int {
    left.iter()
        .zip(right)
        .map(|(left, right)| left * right)
        .sum()
}

/// What the approximation's error can add to a combination, in bits at its scale.
fn error_bits(combination: &[Int], known: &Approximation) -> usize {
    longest(combination) + bits(&combination.len().into()) + known.error_bits
}

/// The cofactors of the first column of a square matrix, by Laplace's expansion: the minor of each
/// set of rows with as many of the last columns is made from those of its subsets.
fn cofactors(rows: &[Vec<Int>]) -> Vec<Int> {
    let (size, all) = (rows.len(), (1usize << rows.len()) - 1);
    let signed = |value: Int, place: u32| {
        if place.is_multiple_of(2) {
            value
        } else {
            -value
        }
    };
    let mut minors = vec![Int::ONE];
    for set in 1..all {
        let column = size - set.count_ones() as usize;
        let members = (0..size).filter(|row| set >> row & 1 == 1).zip(0..);
        let terms =
            members.map(|(row, place)| signed(&rows[row][column] * &minors[set ^ 1 << row], place));
        minors.push(terms.sum());
    }
    (0..size)
        .map(|row| signed(minors[all ^ 1 << row].clone(), row as u32))
        .collect()
}

impl Relations {
    fn new(combinations: Vec<Vec<Int>>, smallness: usize) -> Self {
        let shares = cofactors(&combinations);
        let determinant = combinations
            .iter()
            .zip(&shares)
            .map(|(row, share)| &row[0] * share)
            .sum();
        Self {
            combinations,
            smallness,
            shares,
            determinant,
        }
    }

    /// `None` when the lattice shows none.
    pub fn find(known: &Approximation, control: &Control) -> Result<Option<Self>> {
        let precision = known.places.saturating_sub(known.error_bits);
        let Some(rows) = near_relations(&known.probes, known.places, precision, control)? else {
            return Ok(None);
        };
        // The length of an error, with a bit for its two parts and enough for its entries.
        let length = |row: &Row| {
            longest(&row.errors).max(error_bits(&row.combination, known))
                + 1
                + bits(&row.errors.len().into())
        };
        let mut smallnesses: Vec<usize> = rows
            .iter()
            .map(|row| known.places.saturating_sub(length(row)))
            .collect();
        smallnesses.sort_unstable();
        // Errors below a half keep their `v` when the precision rises.
        if smallnesses[0] < 2 {
            return Ok(None);
        }
        let smallness = smallnesses[..known.probes.len() - 1].iter().sum();
        let combinations = rows
            .into_iter()
            .take(known.probes[0].len())
            .map(|row| row.combination);
        Ok(Some(Self::new(combinations.collect(), smallness)))
    }

    /// The places that step 1 takes. `None` when the approximation shows that a row is no relation.
    pub fn places_needed(&self, known: &Approximation, bound: usize) -> Option<usize> {
        let (one, mut most) = (Int::ONE << known.places, 0);
        for combination in &self.combinations {
            let error = error_bits(combination, known);
            if known
                .probes
                .iter()
                .any(|values| bits(&symmetric(dot(values, combination), &one)) > error)
            {
                return None;
            }
            most = most.max(error + 1 + bits(&known.probes.len().into()));
        }
        Some(most + bound.saturating_sub(self.smallness) + SPARE_BITS)
    }

    /// Steps 2 and 3, for proved relations: the sums of an eigenvector. `None` for too few places.
    pub fn sums(
        &self,
        known: &Approximation,
        bound: usize,
        control: &Control,
    ) -> Result<Option<Vec<Int>>> {
        let one = Int::ONE << known.places;
        // At the approximation's scale, an error of fewer bits than this is 0.
        let harmless = (known.places + bits(&self.determinant))
            .saturating_sub(bound + 3)
            .min(known.places - 1);
        let error = self
            .combinations
            .iter()
            .map(|row| error_bits(row, known))
            .max()
            .unwrap_or(0);
        if harmless < error + SPARE_BITS || self.determinant.is_zero() {
            return Ok(None);
        }
        let values = known
            .sums
            .iter()
            .flat_map(|sum| self.combinations.iter().map(|row| dot(sum, row)));
        let values: Vec<Int> = values.collect();
        let found = over_one_denominator(values.clone(), |value| {
            let near = Congruence {
                residue: value.clone(),
                modulus: one.clone(),
            };
            let (_, factor) = near.bounded_fraction(harmless, control)?;
            Ok(((value * &factor + (&one >> 1)) >> known.places, factor))
        })?;
        let error = error + bits(&found.denominator);
        let is_close = |(whole, value): (&Int, Int)| {
            bits(&(value * &found.denominator - (whole << known.places))) <= error
        };
        if harmless < error + SPARE_BITS || !found.numerators.iter().zip(values).all(is_close) {
            return Ok(None);
        }
        let of_first = |on_rows: &[Int]| dot(on_rows, &self.shares) * self.determinant.signum();
        Ok(Some(
            found
                .numerators
                .chunks(self.shares.len())
                .map(of_first)
                .collect(),
        ))
    }

    /// Solution 0 alone, for the continued fraction.
    pub fn trivial() -> Self {
        Self::new(vec![vec![Int::ONE]], 0)
    }
}
