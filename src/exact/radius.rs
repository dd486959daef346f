//! The spectral radius of an irreducible non-negative integer matrix.
//!
//! Invariant: for every positive `x`, the least and the greatest of `(M x)ᵢ / xᵢ` enclose the
//! radius (Collatz and Wielandt). Floats only choose `x`; the quotients are exact. The radius is an
//! algebraic integer, so it is rational only if it is an integer, which an eigenvector then proves.

use super::bounds::Bounds;
use super::float::{Elimination, Wide};
use super::int::{Int, ratio};
use super::matrix::Matrix;
use super::perron::Perron;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::tuning::perron::RADIUS_WORK;

/// The relative width at which the search for `x` ends.
const TOLERANCE: f64 = 1e-13;
/// Steps of power iteration in plain floats, which cannot take an entry out of their range.
const PLAIN_STEPS: u64 = 24;
/// Quotients are rounded outwards to integers over `2^PLACES`.
const PLACES: usize = 64;
/// Integers within the bounds that are tried as the radius, and primes that are tried for each.
const CANDIDATES: usize = 4;
const ATTEMPTS: usize = 32;

/// Bounds on the radius of `matrix / denominator`.
pub(crate) fn spectral_radius(
    matrix: &Matrix,
    denominator: &Int,
    control: &Control,
) -> Result<Bounds> {
    let exactly = |radius: &Int| Ok(Bounds::exactly(ratio(radius, denominator)));
    for sums in [matrix.row_sums(control)?, matrix.column_sums(control)?] {
        if sums.iter().all(|sum| *sum == sums[0]) {
            return exactly(&sums[0]);
        }
    }
    control.begin("enclosing a spectral radius", 0);
    let mut search = Search::new(matrix);
    let steps = RADIUS_WORK / matrix.entry_count() as u64;
    if !search.power_iteration(steps.clamp(8, 300), control)?
        && !search.inverse_iteration(matrix, control)?
    {
        search.power_iteration(steps.min(100_000), control)?;
    }
    let [lower, upper] = enclose(matrix, &search.vector, control)?;

    let least = ((&lower - 1u8) >> PLACES) + 1u8;
    let candidates = std::iter::successors(Some(least), |candidate| Some(candidate + 1u8));
    for candidate in candidates
        .take(CANDIDATES)
        .take_while(|candidate| candidate << PLACES <= upper)
    {
        let equation = Perron::new(matrix, &candidate, control)?;
        match within_limits(equation.vector_if_any(ATTEMPTS, control))? {
            Some(Some(_)) => return exactly(&candidate),
            Some(None) => {}
            None => break,
        }
    }
    let scale = denominator << PLACES;
    Ok(Bounds {
        lower: ratio(&lower, &scale),
        upper: ratio(&upper, &scale),
    })
}

/// The search for `x`.
struct Search {
    entries: Vec<(usize, usize, Wide)>,
    vector: Vec<Wide>,
}

impl Search {
    fn new(matrix: &Matrix) -> Self {
        let entry = |(row, column, value)| (row as usize, column as usize, Wide::from(value));
        Self {
            entries: matrix.entries().map(entry).collect(),
            vector: vec![Wide::from(1.0); matrix.size()],
        }
    }

    /// The least and the greatest quotient, or `None` when they are close enough.
    fn gap(&self) -> Option<[Wide; 2]> {
        let mut image = vec![Wide::default(); self.vector.len()];
        for &(row, column, value) in &self.entries {
            image[row] = image[row] + value * self.vector[column];
        }
        let quotients = image
            .iter()
            .zip(&self.vector)
            .map(|(&image, &value)| image / value);
        let (least, greatest) = (
            quotients.clone().min_by(Wide::compare)?,
            quotients.max_by(Wide::compare)?,
        );
        ((least / greatest).to_f64() < 1.0 - TOLERANCE).then_some([least, greatest])
    }

    /// Whether it converged. Each round works on the matrix as `x` balances it, which plain floats
    /// can hold. Adding a multiple of `x` to `M x` removes a period.
    fn power_iteration(&mut self, steps: u64, control: &Control) -> Result<bool> {
        for _ in 0..steps.div_ceil(PLAIN_STEPS) {
            let Some([least, greatest]) = self.gap() else {
                return Ok(true);
            };
            let balance = |&(row, column, value): &(usize, usize, Wide)| {
                (value * self.vector[column] / (self.vector[row] * greatest)).to_f64()
            };
            let balanced: Vec<f64> = self.entries.iter().map(balance).collect();
            let shift = ((least / greatest).sqrt().to_f64() / 2.0).max(1e-9);
            let mut factors = vec![1.0; self.vector.len()];
            for _ in 0..PLAIN_STEPS {
                control.check()?;
                let mut image: Vec<f64> = factors.iter().map(|factor| shift * factor).collect();
                for (&(row, column, _), value) in self.entries.iter().zip(&balanced) {
                    image[row] += value * factors[column];
                }
                factors = image;
            }
            for (value, factor) in self.vector.iter_mut().zip(factors) {
                *value = *value * factor.into();
            }
        }
        Ok(self.gap().is_none())
    }

    /// Whether it converged. It bisects on `s`: `(s I − M)⁻¹ x` is positive exactly when `s` is above
    /// the radius, and is then a better `x`. This suits long cycles, which mix slowly but factor cheaply.
    fn inverse_iteration(&mut self, matrix: &Matrix, control: &Control) -> Result<bool> {
        let (Some(elimination), Some([mut below, mut above])) =
            (Elimination::new(matrix, control)?, self.gap())
        else {
            return Ok(false);
        };
        for _ in 0..(RADIUS_WORK / 4 / elimination.work).min(200) {
            let just_above = below * Wide::from(1.0 + TOLERANCE / 8.0);
            let shift = std::cmp::max_by((below * above).sqrt(), just_above, Wide::compare);
            let Some(factors) = elimination.factor(shift, control)? else {
                below = shift;
                continue;
            };
            self.vector = factors.solve(&self.vector);
            let Some([least, greatest]) = self.gap() else {
                return Ok(true);
            };
            (below, above) = (std::cmp::max_by(below, least, Wide::compare), greatest);
        }
        Ok(false)
    }
}

/// The least and the greatest quotient, exactly, but for rounding outwards to [`PLACES`].
fn enclose(matrix: &Matrix, vector: &[Wide], control: &Control) -> Result<[Int; 2]> {
    let quotient = |index: usize| {
        let (own, own_exponent) = vector[index].parts();
        let exponents = matrix
            .row(index)
            .iter()
            .map(|entry| vector[entry.0 as usize].parts().1);
        let least = exponents.fold(own_exponent, i64::min);
        let term = |(column, value): &(u32, Int)| {
            let (whole, exponent) = vector[*column as usize].parts();
            (value * whole) << (exponent - least) as usize
        };
        let sum: Int = matrix.row(index).iter().map(term).sum();
        (sum << PLACES) / (Int::from(own) << (own_exponent - least) as usize)
    };
    let (mut lower, mut upper) = (quotient(0), quotient(0));
    for index in 1..vector.len() {
        control.check()?;
        let quotient = quotient(index);
        (lower, upper) = (lower.min(quotient.clone()), upper.max(quotient));
    }
    Ok([lower, upper + 1u8])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of a cycle on which each `(weight, count)` follows the last.
    fn cycle_radius(stretches: &[(u64, usize)]) -> Bounds {
        let weights = stretches
            .iter()
            .flat_map(|&(weight, count)| vec![weight; count]);
        let (weights, control) = (Vec::from_iter(weights), Control::new());
        let matrix = Matrix::from_rows(weights.len(), &control, |index, row| {
            row.push((((index + 1) % weights.len()) as u32, weights[index].into()))
        });
        spectral_radius(&matrix.unwrap(), &Int::ONE, &control).unwrap()
    }

    #[test]
    fn an_integer_radius_is_exact_however_far_apart_the_entries_of_its_vector() {
        for (stretches, radius) in [
            (&[(1, 1), (4, 1)][..], "2"),
            (&[(1, 2), (27, 1), (9, 1), (1, 1), (3, 1)], "3"),
            (&[(1_000_000, 100), (1, 100)], "1000"),
            (&[(1, 400), (1_000_000_000_000, 200)], "10000"),
        ] {
            assert_eq!(
                cycle_radius(stretches),
                Bounds::exactly(radius.parse().unwrap())
            );
        }
    }

    #[test]
    fn a_long_cycle_is_enclosed_tightly() {
        let bounds = cycle_radius(&[(2, 200), (1, 400)]);
        let cubes = Bounds {
            lower: bounds.lower.pow(3),
            upper: bounds.upper.pow(3),
        };
        assert!(cubes.contains(&"2".parse().unwrap()));
        assert!(
            bounds.is_narrow_beside(&Default::default(), 40),
            "{bounds:?}"
        );
    }
}
