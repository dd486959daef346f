//! Solving with `S = root · I − E` to any precision, for a chain that every run leaves at last.
//!
//! `E` is non-negative and `E v ≤ root · v`. So `S⁻¹` is non-negative too, and keeps inequalities.
//! If `|f − S u| ≤ ρ v` and `S⁻¹ v ≤ τ v`, then `|S⁻¹ f − u| ≤ ρ τ v`. The same argument for
//! `f = v` gives `τ`: with `ρ < 1` it says `S u ≥ (1 − ρ) v`, so `S⁻¹ v ≤ u / (1 − ρ)`.

use super::poisson::Poisson;
use crate::exact::int::{Int, bits};
use crate::exact::matrix::Matrix;
use crate::exact::vector::Vector;
use crate::support::control::Control;
use crate::support::error::Result;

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
        let Some(mut times) = transient.refined(own_weights, 1, control)? else {
            return Ok(None);
        };
        times.numerators.push(Int::ZERO);
        let longest = transient.poisson.residual(times.numerators, control)?.most;
        transient.time_bits = bits(&(longest / times.denominator + 1u8)) + 1;
        Ok(Some(transient))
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
