//! Sparse LU factorisation modulo a prime, row by row, ending in a dense core.
//!
//! Invariant: `A = L U`, where `U` has a unit diagonal. Entries off the diagonal are stored
//! negated, and those of `L` divided by their row's pivot, so that a row of a solve is one sum.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::dense::Dense;
use super::matrix::Matrix;
use super::prime::Prime;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

/// Sparse rows of `(column, residue)`.
type Rows = CompressedRows<(u32, u32)>;

fn is_not_zero(entry: &(u32, u32)) -> bool {
    entry.1 != 0
}

/// The row being eliminated.
struct Workspace {
    sums: Vec<u64>,
    is_listed: Vec<bool>,
    /// Listed columns that are still to be eliminated.
    before: BinaryHeap<Reverse<u32>>,
    /// The other listed columns.
    after: Vec<u32>,
    /// A multiple of the prime near 2⁶³, taken off a sum before it can overflow.
    ceiling: u64,
}

impl Workspace {
    #[inline]
    fn add(&mut self, column: u32, value: u64, boundary: u32) {
        let sum = &mut self.sums[column as usize];
        *sum += value;
        *sum = (*sum).min(sum.wrapping_sub(self.ceiling));
        if !self.is_listed[column as usize] {
            self.is_listed[column as usize] = true;
            if column < boundary {
                self.before.push(Reverse(column));
            } else {
                self.after.push(column);
            }
        }
    }

    fn take(&mut self, column: u32, prime: Prime) -> u32 {
        self.is_listed[column as usize] = false;
        prime.reduce(std::mem::take(&mut self.sums[column as usize]))
    }
}

/// A matrix, factored modulo a prime.
#[derive(Debug)]
pub(crate) struct Factors {
    pub(super) prime: Prime,
    lower: Rows,
    /// The inverse of each sparse row's pivot, then 1 for each row of the core.
    inverses: Vec<u32>,
    upper: Rows,
    core: Dense,
}

impl Factors {
    /// Eliminates in the matrix's own order, the first `sparse` rows sparsely. `None` when a pivot
    /// is 0 modulo the prime.
    pub(super) fn new(
        matrix: &Matrix,
        sparse: usize,
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Self>> {
        let size = matrix.size();
        let (mut lower, mut upper, mut inverses) =
            (Rows::default(), Rows::default(), Vec::with_capacity(size));
        let mut core = Dense::zeros(size - sparse, prime);
        let mut work = Workspace {
            sums: vec![0; size],
            is_listed: vec![false; size],
            before: BinaryHeap::new(),
            after: Vec::new(),
            ceiling: (1 << 63) / u64::from(prime.get()) * u64::from(prime.get()),
        };
        let mut multipliers = Vec::new();
        for (index, row) in matrix.rows().enumerate() {
            if index == sparse {
                // Rows of the core are read whole, so their columns need no list.
                work.is_listed[sparse..].fill(true);
            }
            let boundary = index.min(sparse) as u32;
            for (column, value) in row {
                work.add(*column, prime.residue(value).into(), boundary);
            }
            control.check()?;
            while let Some(Reverse(pivot)) = work.before.pop() {
                let multiplier = work.take(pivot, prime);
                multipliers.push((pivot, multiplier));
                for &(column, value) in upper.of(pivot) {
                    work.add(column, u64::from(multiplier) * u64::from(value), boundary);
                }
            }
            let mut inverse = 1;
            if index < sparse {
                let Some(pivot_inverse) = prime.invert(work.take(index as u32, prime)) else {
                    return Ok(None);
                };
                inverse = pivot_inverse;
                let mut after = std::mem::take(&mut work.after);
                upper.push(
                    after
                        .drain(..)
                        .map(|column| {
                            (
                                column,
                                prime.multiply(work.take(column, prime), prime.negate(inverse)),
                            )
                        })
                        .filter(is_not_zero),
                );
                work.after = after;
            } else {
                for (cell, sum) in core
                    .row_mut(index - sparse)
                    .iter_mut()
                    .zip(&mut work.sums[sparse..])
                {
                    *cell = prime.reduce(std::mem::take(sum));
                }
            }
            lower.push(
                multipliers
                    .drain(..)
                    .map(|(pivot, value)| (pivot, prime.multiply(value, prime.negate(inverse))))
                    .filter(is_not_zero),
            );
            let entries = (lower.member_count() + upper.member_count()) as u64;
            control.allow(8 * entries, || "the factors of a linear system".into())?;
            inverses.push(inverse);
        }
        Ok(core.factored(control)?.map(|core| Self {
            prime,
            lower,
            inverses,
            upper,
            core,
        }))
    }

    /// The cost of a solve, in entries of the core.
    pub(super) fn work(&self) -> u64 {
        let sparse =
            self.lower.member_count() + self.upper.member_count() + 8 * self.inverses.len();
        8 * sparse as u64 + (self.core.padded_size() as u64).pow(2)
    }

    /// Replaces `b` by the solution of `A x = b`.
    pub(super) fn solve(&self, vector: &mut Vec<u32>) {
        let (prime, size, sparse) = (self.prime, self.inverses.len(), self.upper.len());
        for (index, (row, &inverse)) in self.lower.iter().zip(&self.inverses).enumerate() {
            let start = u64::from(vector[index]) * u64::from(inverse);
            vector[index] = prime.sparse_dot(start, row, vector);
        }
        vector.resize(sparse + self.core.padded_size(), 0);
        self.core.solve(&mut vector[sparse..]);
        vector.truncate(size);
        for (index, row) in self.upper.iter().enumerate().rev() {
            vector[index] = prime.sparse_dot(vector[index].into(), row, vector);
        }
    }

    /// A row of `A⁻¹`, in time that depends on its entries alone. `None` if it meets the core.
    pub(super) fn inverse_row(&self, index: u32) -> Option<Vec<(u32, u32)>> {
        let scatter = |sums: &mut BTreeMap<u32, u32>, row: &[(u32, u32)], factor: u32| {
            for &(column, value) in row {
                let sum = sums.entry(column).or_default();
                *sum = self.prime.multiply_add(factor, value, *sum);
            }
        };
        let (mut ahead, mut behind) = (BTreeMap::from([(index, 1)]), BTreeMap::new());
        while let Some((pivot, value)) = ahead.pop_first() {
            if pivot as usize >= self.upper.len() {
                return None;
            }
            scatter(&mut ahead, self.upper.of(pivot), value);
            behind.insert(pivot, value);
        }
        let mut row = Vec::new();
        while let Some((pivot, value)) = behind.pop_last() {
            scatter(&mut behind, self.lower.of(pivot), value);
            row.push((
                pivot,
                self.prime.multiply(value, self.inverses[pivot as usize]),
            ));
        }
        Some(row)
    }
}
