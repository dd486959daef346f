//! The spectral radius of an irreducible non-negative integer matrix.
//!
//! Invariant: for every positive `x`, the least and the greatest of `(M x)ᵢ / xᵢ` enclose the
//! radius (Collatz and Wielandt). Floats only choose `x`; the quotients are exact. The radius is an
//! algebraic integer, so it is rational only if it is an integer, which an eigenvector then proves.

use std::collections::BTreeMap;

use super::int::{Int, to_float};
use super::matrix::Matrix;
use super::order::{Order, ranks};
use super::perron::Perron;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// The relative width at which the search for `x` ends.
const TOLERANCE: f64 = 1e-13;
/// Multiplications that each of the two searches may spend.
const EFFORT: usize = 100_000_000;
/// Inverse iteration factors the matrix in each step, so it takes only these sizes of matrix and core.
const INVERSE_SIZE: usize = 20_000;
const INVERSE_CORE: usize = 200;
/// Entries of `x` stay above this, so that no quotient divides by 0.
const FLOOR: f64 = 1e-290;
/// Bounds are integers over `2^PLACES`.
const PLACES: usize = 64;

/// `lower / denominator ≤ radius ≤ upper / denominator`. The ends meet when the radius is known.
#[derive(Clone, Debug)]
pub(crate) struct Enclosure {
    pub lower: Int,
    pub upper: Int,
    pub denominator: Int,
}

impl Enclosure {
    pub fn exactly(value: Int) -> Self {
        Self {
            lower: value.clone(),
            upper: value,
            denominator: Int::ONE,
        }
    }
}

type Floats = Vec<(u32, u32, f64)>;

pub(crate) fn spectral_radius(matrix: &Matrix, control: &Control) -> Result<Enclosure> {
    let row_sums = matrix.row_sums(control)?;
    for sums in [&row_sums, &matrix.column_sums(control)?] {
        if sums.iter().all(|sum| *sum == sums[0]) {
            return Ok(Enclosure::exactly(sums[0].clone()));
        }
    }
    let largest = row_sums.into_iter().max().unwrap_or(Int::ONE);
    let floats: Floats = matrix
        .entries()
        .map(|(row, column, value)| (row, column, to_float(value, &largest)))
        .collect();
    let mut vector = vec![1.0; matrix.size()];
    let steps = EFFORT / floats.len();
    if !power_iteration(&floats, &mut vector, steps.clamp(8, 300), control)?
        && !inverse_iteration(matrix, &floats, &mut vector, control)?
    {
        power_iteration(&floats, &mut vector, steps.min(100_000), control)?;
    }
    let bounds = enclose(matrix, &vector, control)?;

    let mut candidates =
        (&bounds.lower + &bounds.denominator - 1u8) >> PLACES..(&bounds.upper >> PLACES) + 1u8;
    for _ in 0..4 {
        if candidates.is_empty() {
            break;
        }
        match Perron::new(matrix, &candidates.start, control)
            .and_then(|perron| perron.vector_within(32, control))
        {
            Ok(Some(_)) => return Ok(Enclosure::exactly(candidates.start)),
            Ok(None) => candidates.start += 1u8,
            Err(Error::Limit(_)) => break,
            Err(error) => return Err(error),
        }
    }
    Ok(bounds)
}

/// `M x`, and the least and greatest quotient.
fn quotients(matrix: &Floats, vector: &[f64]) -> (Vec<f64>, f64, f64) {
    let mut image = vec![0.0; vector.len()];
    for &(row, column, value) in matrix {
        image[row as usize] += value * vector[column as usize];
    }
    let ratios = image.iter().zip(vector).map(|(image, value)| image / value);
    let (least, greatest) = ratios.fold((f64::MAX, 0f64), |(least, greatest), ratio| {
        (least.min(ratio), greatest.max(ratio))
    });
    (image, least, greatest)
}

fn rescale(vector: &mut [f64]) {
    let largest = vector.iter().copied().fold(FLOOR, f64::max);
    vector
        .iter_mut()
        .for_each(|value| *value = (*value / largest).max(FLOOR));
}

/// Whether it converged. Adding a multiple of `x` to `M x` removes a period.
fn power_iteration(
    matrix: &Floats,
    vector: &mut [f64],
    steps: usize,
    control: &Control,
) -> Result<bool> {
    for _ in 0..steps {
        control.check()?;
        let (image, least, greatest) = quotients(matrix, vector);
        if greatest - least <= TOLERANCE * greatest {
            return Ok(true);
        }
        for (value, image) in vector.iter_mut().zip(image) {
            *value = image + *value * (least + greatest) / 4.0;
        }
        rescale(vector);
    }
    Ok(false)
}

/// Whether it converged. It bisects on `s`: `(s I − M)⁻¹ x` is positive exactly when `s` is above
/// the radius, and is then a better `x`. This suits long cycles, which mix slowly but factor cheaply.
fn inverse_iteration(
    matrix: &Matrix,
    floats: &Floats,
    vector: &mut Vec<f64>,
    control: &Control,
) -> Result<bool> {
    if matrix.size() > INVERSE_SIZE {
        return Ok(false);
    }
    let pivots = match Order::new(matrix, control) {
        Ok(order) if order.pivots.len() - order.sparse <= INVERSE_CORE => order.pivots,
        Ok(_) | Err(Error::Limit(_)) => return Ok(false),
        Err(error) => return Err(error),
    };
    let ranks = ranks(&pivots);
    let rank = |node: u32| ranks[node as usize] as usize;
    let mut rows = vec![Vec::new(); pivots.len()];
    for &(row, column, value) in floats {
        rows[rank(row)].push((rank(column), value));
    }
    let (mut below, mut above, mut effort) = (0f64, f64::MAX, EFFORT / 10);
    for _ in 0..100 {
        let (_, least, greatest) = quotients(floats, vector);
        if greatest - least <= TOLERANCE * greatest {
            return Ok(true);
        }
        (below, above) = (below.max(least), above.min(greatest));
        let shift = ((below + above) / 2.0).max(below * (1.0 + TOLERANCE / 8.0));
        let mut solution: Vec<f64> = pivots.iter().map(|&pivot| vector[pivot as usize]).collect();
        if solve_shifted(&rows, shift, &mut solution, &mut effort, control)? {
            *vector = ranks.iter().map(|&rank| solution[rank as usize]).collect();
            rescale(vector);
            above = shift;
        } else if effort == 0 {
            break;
        } else {
            below = shift;
        }
    }
    Ok(false)
}

/// Replaces `x` by `(shift · I − M)⁻¹ x`. False when a pivot is not positive, or the effort is spent.
fn solve_shifted(
    rows: &[Vec<(usize, f64)>],
    shift: f64,
    vector: &mut [f64],
    effort: &mut usize,
    control: &Control,
) -> Result<bool> {
    let mut upper: Vec<Vec<(usize, f64)>> = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        control.check()?;
        let mut row: BTreeMap<usize, f64> = row.iter().copied().collect();
        while let Some((pivot, factor)) = row
            .first_entry()
            .filter(|entry| *entry.key() < index)
            .map(|entry| entry.remove_entry())
        {
            vector[index] += factor * vector[pivot];
            for &(column, value) in &upper[pivot] {
                *row.entry(column).or_default() += factor * value;
            }
            *effort = effort.saturating_sub(upper[pivot].len());
        }
        let pivot = shift - row.remove(&index).unwrap_or_default();
        if pivot.is_nan() || pivot <= 0.0 || *effort == 0 {
            return Ok(false);
        }
        vector[index] /= pivot;
        upper.push(
            row.into_iter()
                .map(|(column, value)| (column, value / pivot))
                .collect(),
        );
    }
    for (index, row) in upper.iter().enumerate().rev() {
        vector[index] += row
            .iter()
            .map(|&(column, value)| value * vector[column])
            .sum::<f64>();
    }
    Ok(vector.iter().all(|value| value.is_finite()))
}

fn enclose(matrix: &Matrix, vector: &[f64], control: &Control) -> Result<Enclosure> {
    let exponent = |value: f64| (value.to_bits() >> 52) as usize;
    let least = vector
        .iter()
        .map(|&value| exponent(value))
        .min()
        .unwrap_or(0);
    let whole = |&value: &f64| {
        Int::from(value.to_bits() & ((1 << 52) - 1) | 1 << 52) << (exponent(value) - least)
    };
    let vector: Vec<Int> = vector.iter().map(whole).collect();
    let quotient = |index: usize| (matrix.row_times(index, &vector) << PLACES) / &vector[index];
    let (mut lower, mut upper) = (quotient(0), quotient(0));
    for index in 1..vector.len() {
        control.check()?;
        let quotient = quotient(index);
        (lower, upper) = (lower.min(quotient.clone()), upper.max(quotient));
    }
    Ok(Enclosure {
        lower,
        upper: upper + 1u8,
        denominator: Int::ONE << PLACES,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cycle_radius(weights: &[u32]) -> (f64, f64) {
        let (size, control) = (weights.len(), Control::new());
        let matrix = Matrix::from_rows(size, &control, |index, row| {
            row.push((((index + 1) % size) as u32, weights[index].into()))
        });
        let found = spectral_radius(&matrix.unwrap(), &control).unwrap();
        (
            to_float(&found.lower, &found.denominator),
            to_float(&found.upper, &found.denominator),
        )
    }

    #[test]
    fn an_integer_radius_is_exact() {
        assert_eq!(cycle_radius(&[1, 4]), (2.0, 2.0));
        assert_eq!(cycle_radius(&[1, 1, 27, 9, 1, 3]), (3.0, 3.0));
    }

    #[test]
    fn a_long_cycle_is_enclosed_tightly() {
        let weights: Vec<u32> = (0..600)
            .map(|index| if index < 200 { 2 } else { 1 })
            .collect();
        let ((lower, upper), radius) = (cycle_radius(&weights), 2f64.cbrt());
        assert!(
            lower <= radius + 1e-15 && radius - 1e-15 <= upper && upper - lower < 1e-9,
            "{lower} {upper}"
        );
    }
}
