//! Solving with `S = root · I − E` to any precision, for a chain that every run leaves at last.
//!
//! `E` is non-negative and `E v ≤ root · v`. So `S⁻¹` is non-negative too, and keeps inequalities.
//! If `|f − S u| ≤ ρ v` and `S⁻¹ v ≤ τ v`, then `|S⁻¹ f − u| ≤ ρ τ v`. The same argument for
//! `f = v` gives `τ`: with `ρ < 1` it says `S u ≥ (1 − ρ) v`, so `S⁻¹ v ≤ u / (1 − ρ)`.

use dashu_int::ops::Abs;

use super::poisson::Poisson;
use crate::exact::bounds::Bounds;
use crate::exact::int::{Int, bits, int, longest, ratio, times};
use crate::exact::matrix::Matrix;
use crate::exact::vector::Vector;
use crate::support::control::Control;
use crate::support::error::Result;

/// The most bits in the denominator of a short solution, besides that of the right side.
const SHORT_BITS: usize = 24;

#[derive(Debug)]
pub(crate) struct Transient {
    /// With one more node, where the runs that have left stay.
    poisson: Poisson,
    /// `τ` is below 2 to this power.
    time_bits: usize,
}

impl Transient {
    /// `None` when runs stay too long for floats.
    pub fn new(
        matrix: &Matrix,
        root: &Int,
        mut weights: Vec<Int>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let outside = matrix.size();
        let closed = Matrix::from_rows(outside + 1, control, |node, row| {
            if node == outside {
                return row.push((outside as u32, root.clone()));
            }
            row.extend_from_slice(matrix.row(node));
            row.push((
                outside as u32,
                root * &weights[node] - matrix.row_times(node, &weights),
            ));
        })?;
        let own_weights = Vector::whole(weights.clone());
        weights.push(Int::ONE);
        let mut transient = Self {
            poisson: Poisson::new(closed, root, weights, outside as u32, control)?,
            time_bits: 0,
        };
        // With ρ at most 1/2, τ is at most twice the greatest `u[p] / v[p]`.
        let Some(mut stays) = transient.refined(own_weights, 1, control)? else {
            return Ok(None);
        };
        stays.numerators.push(Int::ZERO);
        let slowest = transient.poisson.residual(stays.numerators, control)?.most;
        transient.time_bits = bits(&(slowest / stays.denominator + 1u8)) + 1;
        Ok(Some(transient))
    }

    pub fn work(&self) -> u64 {
        self.poisson.work()
    }

    /// `S⁻¹ f`, give or take `2^-precision · v`. `None` when floats cannot get so close.
    pub fn solve(
        &self,
        right: Vector,
        precision: usize,
        control: &Control,
    ) -> Result<Option<Vector>> {
        self.refined(right, precision + self.time_bits, control)
    }

    /// `S⁻¹ f` exactly, for an `f` that is not negative, if its entries have a short denominator.
    pub fn short_solution(&self, right: &Vector, control: &Control) -> Result<Option<Vector>> {
        // Two fractions that short are further apart than twice the error.
        let (precision, weights) = (2 * SHORT_BITS + 2, self.poisson.eigenvector());
        let whole = Vector::whole(right.numerators.clone());
        let Some(near) = self.solve(whole, precision + longest(weights), control)? else {
            return Ok(None);
        };
        let (scale, error) = (&near.denominator, (&near.denominator >> precision) + 1u8);
        let nearest = |value: &Int| (value + (scale >> 1)) / scale;
        let mut common = Int::ONE;
        for value in &near.numerators {
            control.check()?;
            let (value, error) = (value * &common, &error * &common);
            if (nearest(&value) * scale - &value).abs() > error {
                let bounds = Bounds {
                    lower: ratio(&(&value - &error).max(Int::ZERO), scale),
                    upper: ratio(&(value + error).max(Int::ZERO), scale),
                };
                common *= int(bounds.simplest().denom());
                if bits(&common) > SHORT_BITS {
                    return Ok(None);
                }
            }
        }
        let entries = near
            .numerators
            .iter()
            .map(|value| nearest(&(value * &common)));
        let mut numerators = control.collect(entries.chain([Int::ZERO]))?;
        let is_met = |(node, right): (usize, &Int)| {
            self.poisson.change(node, &numerators) == -times(right, &common)
        };
        if !right.numerators.iter().enumerate().all(is_met) {
            return Ok(None);
        }
        numerators.pop();
        let denominator = common * &right.denominator;
        Vector {
            numerators,
            denominator,
        }
        .reduced(control)
        .map(Some)
    }

    /// A `u` for which `ρ ≤ 2^-precision`.
    fn refined(
        &self,
        right: Vector,
        precision: usize,
        control: &Control,
    ) -> Result<Option<Vector>> {
        let Vector {
            mut numerators,
            mut denominator,
        } = right;
        let mut solution = vec![Int::ZERO; numerators.len()];
        numerators.push(Int::ZERO);
        // Invariant: `f − S u` is the residual, where both it and `u` are over the denominator.
        let mut residual = self.poisson.residual(numerators, control)?;
        while (-&residual.least).max(residual.most.clone()) << precision > denominator {
            let Some(round) = self.poisson.round(&residual, control)? else {
                return Ok(None);
            };
            for (value, correction) in solution.iter_mut().zip(round.correction) {
                control.check()?;
                *value = &*value * &round.factor + correction;
            }
            denominator *= round.factor;
            residual = round.residual;
        }
        Ok(Some(Vector {
            numerators: solution,
            denominator,
        }))
    }
}
