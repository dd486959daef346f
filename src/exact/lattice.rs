//! Integer combinations that bring several vectors of numbers close to whole vectors.
//!
//! This is the continued fraction in more dimensions. The lattice has a row `(u, F u − v)` for all
//! integer vectors `u` and `v`. The errors `F u − v` are given a little more weight in each step,
//! and the reduction of Lenstra, Lenstra and Lovász restores short rows.
//!
//! Invariant: the rows are a basis of that lattice. Floats only choose the row operations, which
//! are whole and are applied exactly.

use super::float::Wide;
use super::int::{Int, longest};
use super::reconstruct::symmetric;
use crate::support::control::Control;
use crate::support::error::Result;

/// The most rows.
const MAX_SIZE: usize = 16;
/// The weight that a step adds. The rest of a float's bits keep the reduction accurate.
const STEP_BITS: usize = 30;
/// Rows that are this much shorter than all others are not so by chance.
const GAP: f64 = 65_536.0;
/// Two rows are exchanged when that shrinks the first to this share of its square.
const SHRINK: f64 = 0.5;
/// Below this, a float holds a whole number exactly, and a product of two shows an overflow.
const MAX_FACTOR: f64 = (1u64 << 50) as f64;
/// Far more exchanges than a step needs, unless rounding has made them go round in a circle.
const MAX_EXCHANGES: usize = 100_000;

type Floats = [f64; MAX_SIZE];

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// `u`.
    pub combination: Vec<Int>,
    /// `F u − v`, at the scale of `F`.
    pub errors: Vec<Int>,
}

/// `values` is `F`, times `2^places`, and is right to `precision` places. Gives a basis whose first
/// rows, one for each column of `F`, seem to have no error at all, or `None` if it finds none.
pub(super) fn near_relations(
    values: &[Vec<Int>],
    places: usize,
    precision: usize,
    control: &Control,
) -> Result<Option<Vec<Row>>> {
    let (columns, one) = (values[0].len(), Int::ONE << places);
    let unit = |size: usize, place: usize, value: &Int| {
        Vec::from_iter((0..size).map(|at| value * u8::from(at == place)))
    };
    let of_column = |column| Row {
        combination: unit(columns, column, &Int::ONE),
        errors: values
            .iter()
            .map(|row| symmetric(row[column].clone(), &one))
            .collect(),
    };
    let of_integer = |place| Row {
        combination: vec![Int::ZERO; columns],
        errors: unit(values.len(), place, &one),
    };
    let mut rows: Vec<Row> = (0..columns)
        .map(of_column)
        .chain((0..values.len()).map(of_integer))
        .collect();

    control.begin("reducing a lattice", precision as u64);
    for weight in (STEP_BITS..=precision).step_by(STEP_BITS) {
        control.reach(weight as u64)?;
        let mut triangle = Triangle::new(&rows, places - weight);
        if triangle.reduce().is_none() {
            break;
        }
        rows = triangle
            .operations
            .iter()
            .map(|factors| combine(&rows, factors))
            .collect();
        let longest = (0..columns)
            .map(|index| triangle.length(index))
            .fold(0.0, f64::max);
        if (columns..rows.len()).all(|index| triangle.length(index) > GAP * longest) {
            return Ok(Some(rows));
        }
    }
    Ok(None)
}

fn combine(rows: &[Row], factors: &Floats) -> Row {
    let part = |of: fn(&Row) -> &Vec<Int>| {
        let entry = |place: usize| {
            let terms = rows
                .iter()
                .zip(factors)
                .map(|(row, &factor)| &of(row)[place] * factor as i64);
            terms.sum()
        };
        (0..of(&rows[0]).len()).map(entry).collect()
    };
    Row {
        combination: part(|row| &row.combination),
        errors: part(|row| &row.errors),
    }
}

/// The rows in floats, turned so that they form a lower triangle, and how each is made of those
/// that it began with.
struct Triangle {
    rows: Vec<Floats>,
    operations: Vec<Floats>,
}

impl Triangle {
    /// The errors are divided by `2^dropped`.
    fn new(exact: &[Row], dropped: usize) -> Self {
        let length =
            |row: &Row| longest(&row.combination).max(longest(&row.errors).saturating_sub(dropped));
        let scale = exact.iter().map(length).max().unwrap_or(0);
        let mut triangle = Self {
            rows: vec![Floats::default(); exact.len()],
            operations: vec![Floats::default(); exact.len()],
        };
        for (index, row) in exact.iter().enumerate() {
            let entries = row.combination.iter().map(|value| (value, scale));
            let entries = entries.chain(row.errors.iter().map(|value| (value, scale + dropped)));
            for (float, (value, shift)) in triangle.rows[index].iter_mut().zip(entries) {
                *float = (Wide::from(value) * Wide::new(1.0, -(shift as i64))).to_f64();
            }
            triangle.operations[index][index] = 1.0;
        }
        for index in 0..exact.len() {
            (index + 1..exact.len()).for_each(|column| triangle.rotate(index, column));
        }
        triangle
    }

    /// Of a row, apart from the earlier ones.
    fn length(&self, index: usize) -> f64 {
        self.rows[index][index].abs()
    }

    /// Givens's rotation, which moves a row's entry in a later column onto the diagonal.
    #[inline]
    fn rotate(&mut self, index: usize, column: usize) {
        let (own, other) = (self.rows[index][index], self.rows[index][column]);
        if other == 0.0 {
            return;
        }
        let inverse = (own * own + other * other).sqrt().recip();
        let (cosine, sine) = (own * inverse, other * inverse);
        for row in &mut self.rows[index..] {
            (row[index], row[column]) = (
                cosine * row[index] + sine * row[column],
                cosine * row[column] - sine * row[index],
            );
        }
        self.rows[index][column] = 0.0;
    }

    /// Takes the nearest multiple of an earlier row from a row. `None` when that would not be exact.
    #[inline]
    fn subtract(&mut self, index: usize, earlier: usize) -> Option<()> {
        let quotient = self.rows[index][earlier] / self.rows[earlier][earlier];
        let factor = (quotient + 0.5f64.copysign(quotient)) as i64 as f64;
        if factor == 0.0 {
            return Some(());
        }
        for matrix in [&mut self.rows, &mut self.operations] {
            let other = matrix[earlier];
            matrix[index]
                .iter_mut()
                .zip(other)
                .for_each(|(value, other)| *value -= factor * other);
        }
        let fits = |fits, value: &f64| fits & (value.abs() < MAX_FACTOR);
        self.operations[index].iter().fold(true, fits).then_some(())
    }

    /// `None` when floats cannot hold the rows, as when their lengths are very unequal.
    fn reduce(&mut self) -> Option<()> {
        let mut index = 1;
        for _ in 0..MAX_EXCHANGES {
            if index == self.rows.len() {
                return Some(());
            }
            self.subtract(index, index - 1)?;
            let [along, apart] = [index - 1, index].map(|column| self.rows[index][column].powi(2));
            if along + apart < SHRINK * self.length(index - 1).powi(2) {
                self.rows.swap(index - 1, index);
                self.operations.swap(index - 1, index);
                self.rotate(index - 1, index);
                index = (index - 1).max(1);
            } else {
                (0..index - 1)
                    .rev()
                    .try_for_each(|earlier| self.subtract(index, earlier))?;
                index += 1;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_common_denominator_is_found_from_fewer_digits_than_one_fraction_needs() {
        let (denominator, places) = (Int::from(7).pow(200), 900);
        let value = |base: u32| vec![(Int::from(base).pow(700) << places) / &denominator];
        let values = [2, 3, 5].map(value);
        let rows = near_relations(&values, places, places, &Control::new())
            .unwrap()
            .unwrap();
        assert_eq!(rows[0].combination[0].pow(2), denominator.pow(2));
        assert!(
            near_relations(&values, places, 600, &Control::new())
                .unwrap()
                .is_none()
        );
    }
}
