//! A growing basis modulo a prime.
//!
//! Invariant: each row is −1 at its pivot, 0 before it, and 0 at the pivots of earlier rows. So the
//! set of pivots depends only on the space. Vectors independent here are independent over ℚ.

use super::kernel::Kernel;
use super::prime::{PRODUCTS_PER_WORD, Prime};
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Debug)]
enum Row {
    /// `(column, residue)`.
    Sparse(Vec<(u32, u32)>),
    /// From the pivot on.
    Dense(Vec<u32>),
}

#[derive(Debug)]
pub(crate) struct Echelon {
    pub(super) prime: Prime,
    width: usize,
    rows: Vec<(u32, Row)>,
    /// Residues held.
    pub stored: usize,
    /// A rough count of multiplications so far.
    pub work: u64,
    /// The last vector inserted, as multiples of the negated rows.
    pub coordinates: Vec<u32>,
}

impl Echelon {
    pub fn new(prime: Prime, width: usize) -> Self {
        Self {
            prime,
            width,
            rows: Vec::new(),
            stored: 0,
            work: 0,
            coordinates: Vec::new(),
        }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Clears the pivots of the rows from `first` on out of `sums`.
    fn reduce(&mut self, mut sums: Vec<u64>, first: usize, control: &Control) -> Result<Vec<u32>> {
        let (prime, kernel) = (self.prime, Kernel::detect());
        let (square, mut dense_rows) = (u64::from(prime.get()).pow(2), 0usize);
        self.coordinates.clear();
        for (pivot, row) in &self.rows[first..] {
            let factor = prime.reduce(sums[*pivot as usize]);
            self.coordinates.push(factor);
            if factor == 0 {
                continue;
            }
            control.check()?;
            match row {
                // A pass to reduce every sum would cost far more than these rows do. Taking p² off
                // leaves a sum below p², or no larger than it was.
                Row::Sparse(entries) => {
                    for &(column, value) in entries {
                        let sum = &mut sums[column as usize];
                        *sum += u64::from(factor) * u64::from(value);
                        *sum = (*sum).min(sum.wrapping_sub(square));
                    }
                    self.work += entries.len() as u64;
                }
                Row::Dense(values) => {
                    kernel.add_multiple(&mut sums[*pivot as usize..], factor, values);
                    self.work += values.len() as u64 / 4;
                    dense_rows += 1;
                    if dense_rows.is_multiple_of(PRODUCTS_PER_WORD) {
                        (sums.iter_mut()).for_each(|sum| *sum = prime.reduce(*sum).into());
                    }
                }
            }
        }
        self.work += (self.rows.len() + 4 * self.width) as u64;
        Ok(sums.into_iter().map(|sum| prime.reduce(sum)).collect())
    }

    fn row(&self, pivot: usize, vector: &[u32], scale: u32) -> Row {
        let scaled = vector[pivot..]
            .iter()
            .map(|&value| self.prime.multiply(value, scale));
        if 6 * vector.iter().filter(|&&value| value != 0).count() > self.width - pivot {
            Row::Dense(scaled.collect())
        } else {
            Row::Sparse(
                (pivot as u32..)
                    .zip(scaled)
                    .filter(|&(_, value)| value != 0)
                    .collect(),
            )
        }
    }

    /// Adds a vector if it is independent of the rows, and says whether it was.
    pub fn insert(&mut self, vector: &[u32], control: &Control) -> Result<bool> {
        let rest = self.reduce(
            vector.iter().map(|&value| value.into()).collect(),
            0,
            control,
        )?;
        let first = rest
            .iter()
            .enumerate()
            .find_map(|(column, &value)| Some((column, self.prime.invert(value)?)));
        let Some((pivot, inverse)) = first else {
            return Ok(false);
        };
        self.coordinates.push(rest[pivot]);
        let row = self.row(pivot, &rest, self.prime.negate(inverse));
        self.stored += match &row {
            Row::Sparse(entries) => 2 * entries.len(),
            Row::Dense(values) => values.len(),
        };
        self.rows.push((pivot as u32, row));
        Ok(true)
    }

    /// The reduced echelon form: by pivot, each row 1 there and 0 at every other pivot.
    pub(super) fn into_reduced(mut self, control: &Control) -> Result<Vec<Vec<(u32, u32)>>> {
        let mut reduced = Vec::with_capacity(self.rows.len());
        for index in (0..self.rows.len()).rev() {
            control.check()?;
            let (pivot, mut sums) = (self.rows[index].0 as usize, vec![0; self.width]);
            match &self.rows[index].1 {
                Row::Sparse(entries) => entries
                    .iter()
                    .for_each(|&(column, value)| sums[column as usize] = value.into()),
                Row::Dense(values) => sums[pivot..]
                    .iter_mut()
                    .zip(values)
                    .for_each(|(sum, &value)| *sum = value.into()),
            }
            let vector = self.reduce(sums, index + 1, control)?;
            self.rows[index].1 = self.row(pivot, &vector, 1);
            let entries = (0..).zip(vector).filter(|&(_, value)| value != 0);
            reduced.push(
                entries
                    .map(|(column, value)| (column, self.prime.negate(value)))
                    .collect::<Vec<_>>(),
            );
        }
        reduced.sort_unstable_by_key(|row| row[0].0);
        Ok(reduced)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::prime::primes;

    #[test]
    fn hundreds_of_sparse_and_dense_rows_do_not_overflow_a_sum() {
        let (control, rows, width) = (Control::new(), 900, 920);
        let prime = primes(&control).next().unwrap();
        let (mut basis, mut total) = (Echelon::new(prime, width), vec![0; width]);
        for pivot in 0..rows {
            // Its entries are stored as p − 1, and each row is needed p − 1 times.
            let mut row = vec![0; width];
            row[if pivot % 3 == 0 { pivot } else { width - 1 }..].fill(1);
            row[pivot] = 1;
            assert!(basis.insert(&row, &control).unwrap());
            for (sum, value) in total.iter_mut().zip(row) {
                *sum = prime.multiply_add(value, prime.negate(1), *sum);
            }
        }
        assert_eq!(basis.insert(&total, &control), Ok(false));
        assert_eq!(basis.coordinates, vec![prime.negate(1); rows]);
        total[width - 1] = 0;
        assert_eq!(basis.insert(&total, &control), Ok(true));
    }
}
