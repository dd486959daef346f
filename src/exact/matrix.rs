//! Square integer matrices in compressed rows.

use super::int::Int;
use super::vector::merge_by_place;
use crate::support::control::Control;
use crate::support::error::Result;

/// Each row holds its non-zero entries by column.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    starts: Vec<usize>,
    entries: Vec<(u32, Int)>,
}

impl Matrix {
    /// `fill` pushes the entries of a row in any order. Those in one column are added up.
    pub fn from_rows(
        size: usize,
        control: &Control,
        mut fill: impl FnMut(usize, &mut Vec<(u32, Int)>),
    ) -> Result<Self> {
        let mut matrix = Self {
            starts: Vec::with_capacity(size + 1),
            entries: Vec::new(),
        };
        matrix.starts.push(0);
        let mut row = Vec::new();
        for index in 0..size {
            control.check()?;
            fill(index, &mut row);
            merge_by_place(&mut row);
            matrix
                .entries
                .extend(row.drain(..).filter(|(_, value)| !value.is_zero()));
            matrix.starts.push(matrix.entries.len());
        }
        Ok(matrix)
    }

    /// From `(row, column, value)` in any order. Values at one place are added up.
    pub fn from_entries<'a>(
        size: usize,
        entries: impl Iterator<Item = (u32, u32, &'a Int)> + Clone,
        control: &Control,
    ) -> Result<Self> {
        let mut ends = vec![0; size + 1];
        for (row, ..) in entries.clone() {
            control.check()?;
            ends[row as usize + 1] += 1;
        }
        for row in 0..size {
            ends[row + 1] += ends[row];
        }
        let mut by_row = vec![None; ends[size]];
        for (row, column, value) in entries {
            control.check()?;
            by_row[ends[row as usize]] = Some((column, value));
            ends[row as usize] += 1;
        }
        Self::from_rows(size, control, |index, row| {
            let start = index.checked_sub(1).map_or(0, |before| ends[before]);
            row.extend(
                by_row[start..ends[index]]
                    .iter()
                    .flatten()
                    .map(|&(column, value)| (column, value.clone())),
            );
        })
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn row(&self, index: usize) -> &[(u32, Int)] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[(u32, Int)]> + Clone {
        (0..self.size()).map(|index| self.row(index))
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
            .map(|(column, value)| value * &vector[*column as usize])
            .sum()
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
        for (column, value) in &self.entries {
            control.check()?;
            sums[*column as usize] += value;
        }
        Ok(sums)
    }
}
