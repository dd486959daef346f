//! A subspace over GF(2).
//!
//! Invariant: no two vectors of the basis have their last 1 at one place, which is their *pivot*.

use super::bits::Bits;
use super::matrix::{combine, transpose};
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone, Debug, Default)]
pub(crate) struct Span {
    /// By pivot, and 0 where there is none.
    rows: Vec<Bits>,
    dimension: usize,
}

impl Span {
    pub fn of(vectors: impl IntoIterator<Item = Bits>, control: &Control) -> Result<Self> {
        let mut span = Self::default();
        for vector in vectors {
            control.check()?;
            span.insert(vector);
        }
        Ok(span)
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// In the order of the pivots.
    pub fn basis(&self) -> impl Iterator<Item = &Bits> {
        self.rows.iter().filter(|row| !row.is_zero())
    }

    /// Whether the vector was outside.
    pub fn insert(&mut self, mut vector: Bits) -> bool {
        while let Some(pivot) = vector.last() {
            if self.rows.len() <= pivot {
                self.rows.resize(pivot + 1, Bits::default());
            }
            if self.rows[pivot].is_zero() {
                self.rows[pivot] = vector;
                self.dimension += 1;
                return true;
            }
            vector ^= &self.rows[pivot];
        }
        false
    }

    /// Adds a vector and all its images under the powers of a matrix, which acts on the right.
    pub fn insert_orbit(
        &mut self,
        mut vector: Bits,
        matrix: &[Bits],
        control: &Control,
    ) -> Result<()> {
        while self.insert(vector.clone()) {
            control.check()?;
            vector = combine(&vector, matrix);
        }
        Ok(())
    }

    pub fn is_orthogonal_to(&self, vector: &Bits) -> bool {
        vector.is_zero() || self.basis().all(|row| !row.dot(vector))
    }

    /// The basis in which each vector has a 0 at the pivot of every other.
    pub fn reduced_basis(&self, control: &Control) -> Result<Vec<Bits>> {
        let mut basis: Vec<Bits> = Vec::with_capacity(self.dimension);
        for row in self.basis() {
            control.check()?;
            let mut row = row.clone();
            for earlier in &basis {
                if earlier.last().is_some_and(|pivot| row.get(pivot)) {
                    row ^= earlier;
                }
            }
            basis.push(row);
        }
        Ok(basis)
    }

    /// A basis of the vectors of this length that are orthogonal to it.
    pub fn orthogonal(&self, length: usize, control: &Control) -> Result<Vec<Bits>> {
        let basis = self.reduced_basis(control)?;
        let pivots = Vec::from_iter(basis.iter().filter_map(Bits::last));
        let columns = transpose(&basis, length).into_iter().enumerate();
        let free = columns.filter(|(place, _)| pivots.binary_search(place).is_err());
        control.collect(free.map(|(place, column)| {
            column
                .ones()
                .map(|row| pivots[row])
                .chain([place])
                .collect()
        }))
    }
}
