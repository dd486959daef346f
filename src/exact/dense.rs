//! Blocked LU factorisation of a dense matrix modulo a prime, without pivoting.
//!
//! Invariant: `A = L U`, where `U` has a unit diagonal. Both are stored negated in place of `A`,
//! so that every step is an addition, and the diagonal holds the inverses of `L`'s pivots.

use rayon::prelude::*;

use super::kernel::{DEPTH, Kernel, LANES, Lanes, ROWS};
use super::prime::Prime;
use crate::support::control::Control;
use crate::support::error::Result;

/// Rows that one task updates.
const BAND: usize = 32;
/// Groups of columns whose pivot rows stay in the second-level cache while a band passes.
const TILE: usize = 64;

/// A matrix that is padded with the identity to whole vectors.
#[derive(Debug)]
pub(super) struct Dense {
    size: usize,
    cells: Vec<Lanes>,
    prime: Prime,
    kernel: Kernel,
}

impl Dense {
    pub fn zeros(size: usize, prime: Prime) -> Self {
        let padded = size.next_multiple_of(LANES);
        let mut dense = Self {
            size: padded,
            cells: vec![[0; LANES]; padded * padded / LANES],
            prime,
            kernel: Kernel::detect(),
        };
        for index in size..padded {
            dense.row_mut(index)[index] = 1;
        }
        dense
    }

    pub fn padded_size(&self) -> usize {
        self.size
    }

    fn row(&self, index: usize) -> &[Lanes] {
        &self.cells[index * self.size / LANES..][..self.size / LANES]
    }

    pub fn row_mut(&mut self, index: usize) -> &mut [u32] {
        &mut self.cells.as_flattened_mut()[index * self.size..][..self.size]
    }

    /// `None` when a pivot is 0 modulo the prime.
    pub fn factored(mut self, control: &Control) -> Result<Option<Self>> {
        let size = self.size;
        let is_parallel = size >= control.tuning().parallel_core;
        // Pivot rows go through the slower loop, so a small matrix takes few at a time.
        let depth = if is_parallel { DEPTH } else { DEPTH / 4 };
        for start in (0..size).step_by(depth) {
            if is_parallel {
                let left = 1.0 - start as f64 / size as f64;
                control.begin("factoring the dense core", 1000);
                control.reach((1000.0 * (1.0 - left.powi(3))) as u64)?;
            }
            let end = size.min(start + depth);
            let mut block = Block {
                start,
                size,
                prime: self.prime,
                kernel: self.kernel,
                pivot_rows: &[],
            };
            let cells = &mut self.cells.as_flattened_mut()[start * size..];
            let mut sums = vec![0; size - start];
            for done in 0..end - start {
                control.check()?;
                let (pivot_rows, rest) = cells.split_at_mut(done * size);
                let block = Block {
                    pivot_rows,
                    ..block
                };
                if block
                    .make_pivot_row(&mut rest[start..size], &mut sums)
                    .is_none()
                {
                    return Ok(None);
                }
            }
            let (above, below) = self.cells.split_at_mut(end * size / LANES);
            let pivot_rows = &above[start * size / LANES..];
            block.pivot_rows = pivot_rows.as_flattened();
            let columns = end / LANES..size / LANES;
            let packed: Vec<Lanes> = columns
                .flat_map(|column| pivot_rows[column..].iter().step_by(size / LANES).copied())
                .collect();
            let update = |band: &mut [Lanes]| control.check().map(|()| block.update(band, &packed));
            if is_parallel {
                below
                    .par_chunks_mut(BAND * size / LANES)
                    .try_for_each(update)?;
            } else {
                below.chunks_mut(BAND * size / LANES).try_for_each(update)?;
            }
        }
        Ok(Some(self))
    }

    /// Replaces `b`, of the padded size, by the solution of `A x = b`.
    pub fn solve(&self, vector: &mut [u32]) {
        let (vector, _) = vector.as_chunks_mut::<LANES>();
        let prime = self.prime;
        for group in 0..vector.len() {
            let mut sums = self.group_sums(group, 0, &vector[..group], vector[group]);
            for lane in 0..LANES {
                let row = &self.row(group * LANES + lane)[group];
                for before in 0..lane {
                    sums[lane] += u64::from(row[before]) * u64::from(vector[group][before]);
                }
                vector[group][lane] = prime.multiply(prime.reduce(sums[lane]), row[lane]);
            }
        }
        for group in (0..vector.len()).rev() {
            let mut sums = self.group_sums(group, group + 1, &vector[group + 1..], vector[group]);
            for lane in (0..LANES).rev() {
                let row = &self.row(group * LANES + lane)[group];
                for after in (lane + 1..LANES).rev() {
                    sums[lane] += u64::from(row[after]) * u64::from(vector[group][after]);
                }
                vector[group][lane] = prime.reduce(sums[lane]);
            }
        }
    }

    /// `start` plus the products of a group of rows, from group `first` on, with `known`.
    fn group_sums(
        &self,
        group: usize,
        first: usize,
        known: &[Lanes],
        start: Lanes,
    ) -> [u64; LANES] {
        let mut sums = start.map(u64::from);
        for (part, sums) in sums.chunks_mut(ROWS).enumerate() {
            let rows =
                std::array::from_fn(|row| &self.row(group * LANES + part * ROWS + row)[first..]);
            for (sum, dot) in sums
                .iter_mut()
                .zip(self.kernel.dots(self.prime, rows, known))
            {
                *sum += u64::from(dot);
            }
        }
        sums
    }
}

/// The finished rows of one block of pivots, which begins at column `start`.
#[derive(Clone, Copy)]
struct Block<'a> {
    start: usize,
    size: usize,
    prime: Prime,
    kernel: Kernel,
    pivot_rows: &'a [u32],
}

impl Block<'_> {
    /// Takes the pivots out of a row that is cut to begin at `start`. Their places get the row's
    /// part of `−L`; what is left of the others is in `sums`.
    fn eliminate(&self, row: &mut [u32], sums: &mut [u64]) {
        for (sum, &value) in sums.iter_mut().zip(&*row) {
            *sum = value.into();
        }
        for (pivot, pivot_row) in self.pivot_rows.chunks_exact(self.size).enumerate() {
            let factor = self.prime.reduce(sums[pivot]);
            row[pivot] = self.prime.negate(factor);
            // From a whole vector's start: the sums that this spoils have been read.
            let from = (pivot + 1) / LANES * LANES;
            self.kernel
                .add_multiple(&mut sums[from..], factor, &pivot_row[self.start + from..]);
        }
    }

    fn make_pivot_row(&self, row: &mut [u32], sums: &mut [u64]) -> Option<()> {
        self.eliminate(row, sums);
        let pivot = self.pivot_rows.len() / self.size;
        row[pivot] = self.prime.invert(self.prime.reduce(sums[pivot]))?;
        let scale = self.prime.negate(row[pivot]);
        for (value, &sum) in row.iter_mut().zip(&*sums).skip(pivot + 1) {
            *value = self.prime.multiply(self.prime.reduce(sum), scale);
        }
        Some(())
    }

    fn update(&self, band: &mut [Lanes], packed: &[Lanes]) {
        let (depth, width) = (self.pivot_rows.len() / self.size, self.size / LANES);
        // Undoes both the stored sign and the kernel's 2⁻³².
        let scale = self.prime.negate(self.prime.reduce(1 << 32));
        let mut left = [[[0; ROWS]; DEPTH]; BAND / ROWS];
        for (index, row) in band.chunks_exact_mut(width).enumerate() {
            let row = &mut row.as_flattened_mut()[self.start..][..depth];
            self.eliminate(row, &mut [0; DEPTH][..depth]);
            for (factors, &value) in left[index / ROWS].iter_mut().zip(&*row) {
                factors[index % ROWS] = self.prime.multiply(value, scale);
            }
        }
        for (tile, right) in packed.chunks(TILE * depth).enumerate() {
            let first = (self.start + depth) / LANES + tile * TILE;
            for (strip, left) in band.chunks_exact_mut(ROWS * width).zip(&left) {
                let mut rows = strip
                    .chunks_exact_mut(width)
                    .map(|row| &mut row[first..][..right.len() / depth]);
                let rows = std::array::from_fn(|_| rows.next().unwrap_or_default());
                self.kernel.update(self.prime, rows, &left[..depth], right);
            }
        }
    }
}
