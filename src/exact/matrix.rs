//! Square integer matrices in compressed rows.

use super::int::{Int, times};
use super::vector::merge_by_place;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

static ZERO: Int = Int::ZERO;

/// Each row holds its non-zero entries by column.
#[derive(Clone, Debug)]
pub(crate) struct Matrix(CompressedRows<(u32, Int)>);

impl Matrix {
    /// `fill` pushes the entries of a row in any order. Those in one column are added up.
    pub fn from_rows(
        size: usize,
        control: &Control,
        mut fill: impl FnMut(usize, &mut Vec<(u32, Int)>),
    ) -> Result<Self> {
        let (mut rows, mut row) = (CompressedRows::default(), Vec::new());
        for index in 0..size {
            control.check()?;
            fill(index, &mut row);
            merge_by_place(&mut row);
            rows.push(row.drain(..).filter(|(_, value)| !value.is_zero()));
        }
        Ok(Self(rows))
    }

    /// From `(row, column, value)` in any order. Values at one place are added up.
    pub fn from_entries<'a>(
        size: usize,
        entries: impl Iterator<Item = (u32, u32, &'a Int)> + Clone,
        control: &Control,
    ) -> Result<Self> {
        let keyed = entries.map(|(row, column, value)| (row, Some((column, value))));
        let by_row = CompressedRows::new(size, keyed, control)?;
        Self::from_rows(size, control, |index, row| {
            let entries = by_row.of(index as u32).iter().flatten();
            row.extend(entries.map(|&(column, value)| (column, value.clone())));
        })
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn entry_count(&self) -> usize {
        self.0.member_count()
    }

    pub fn row(&self, index: usize) -> &[(u32, Int)] {
        self.0.of(index as u32)
    }

    pub fn rows(&self) -> impl Iterator<Item = &[(u32, Int)]> + Clone {
        self.0.iter()
    }

    pub fn get(&self, row: usize, column: usize) -> &Int {
        let row = self.row(row);
        let place = row.binary_search_by_key(&(column as u32), |entry| entry.0);
        place.map_or(&ZERO, |place| &row[place].1)
    }

    /// An arc from each row to the columns of its entries.
    pub fn graph(&self) -> CompressedRows {
        let mut graph = CompressedRows::default();
        for row in self.rows() {
            graph.push(row.iter().map(|entry| entry.0));
        }
        graph
    }

    /// `(row, column, value)`, row by row.
    pub fn entries(&self) -> impl Iterator<Item = (u32, u32, &Int)> + Clone {
        self.rows().zip(0..).flat_map(|(row, index)| {
            row.iter()
                .map(move |(column, value)| (index, *column, value))
        })
    }

    pub fn transposed(&self, control: &Control) -> Result<Self> {
        Self::from_entries(
            self.size(),
            self.entries()
                .map(|(row, column, value)| (column, row, value)),
            control,
        )
    }

    /// `diagonal · I − self`, cut to its first `size` rows and columns.
    pub fn subtracted_from(&self, diagonal: &Int, size: usize, control: &Control) -> Result<Self> {
        Self::from_rows(size, control, |index, row| {
            let inside = self
                .row(index)
                .iter()
                .filter(|&&(column, _)| (column as usize) < size);
            row.extend(inside.map(|(column, value)| (*column, -value)));
            row.push((index as u32, diagonal.clone()));
        })
    }

    /// One entry of `self · vector`.
    pub fn row_times(&self, index: usize, vector: &[Int]) -> Int {
        self.row(index)
            .iter()
            .map(|(column, value)| times(value, &vector[*column as usize]))
            .sum()
    }

    /// The determinant of a few rows and the same columns, which form a non-singular M-matrix.
    /// Bareiss's elimination then needs no pivoting.
    pub fn minor(&self, indices: &[u32]) -> Int {
        let row = |&row: &u32| -> Vec<Int> {
            let entry = |&column: &u32| self.get(row as usize, column as usize).clone();
            indices.iter().map(entry).collect()
        };
        let (mut rows, mut minor) = (Vec::from_iter(indices.iter().map(row)), Int::ONE);
        while let Some(mut pivot_row) = rows.pop() {
            let pivot = pivot_row.pop().unwrap_or_default();
            for row in &mut rows {
                let factor = row.pop().unwrap_or_default();
                for (value, above) in row.iter_mut().zip(&pivot_row) {
                    *value = (&*value * &pivot - &factor * above) / &minor;
                }
            }
            minor = pivot;
        }
        minor
    }

    pub fn row_sums(&self, control: &Control) -> Result<Vec<Int>> {
        self.rows()
            .map(|row| {
                control
                    .check()
                    .map(|()| row.iter().map(|(_, value)| value).sum())
            })
            .collect()
    }

    pub fn column_sums(&self, control: &Control) -> Result<Vec<Int>> {
        let mut sums = vec![Int::ZERO; self.size()];
        for (column, value) in self.rows().flatten() {
            control.check()?;
            sums[*column as usize] += value;
        }
        Ok(sums)
    }
}
