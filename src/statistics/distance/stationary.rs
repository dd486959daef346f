//! A stationary vector in fixed point, with a proved bound on its error.
//!
//! Let `P` be stochastic with the stationary vector `π`, and let `τ` bound the mean time from any
//! state to one anchor. A reward `h` between 0 and 1 is `π·h + (I − P) H` for an `H` with `|H| ≤ τ`.
//! So any distribution `μ` has `|μ·h − π·h| ≤ τ ‖μ − μP‖₁`, and hence `‖μ − π‖₁ ≤ 2τ ‖μ − μP‖₁`.
//! Floats find `μ`. Its residual is bounded in integers, and `τ` by an exact residual too.

use num_rational::BigRational;

use crate::analysis::graph::ComponentGraph;
use crate::exact::{Int, Matrix, Transient, Vector, ratio};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

/// A probability is in units of `2^-CHANCE_BITS`, rounded down.
pub(super) const CHANCE_BITS: u32 = 63;
/// The entries of the vector add up to about 2 to this power.
const MASS_BITS: i32 = 110;
/// Transitions × sweeps. A chain that needs more mixes too slowly for this method.
const SWEEP_WORK: usize = 1_000_000_000;
const MAX_SWEEPS: usize = 2_000;
/// Once sweeps move less mass than this, and no less than the one before, only rounding moves it.
const SETTLED: f64 = 1e-12;

pub(super) struct Stationary {
    /// `μ`, times the sum of these.
    pub masses: Vec<u128>,
    /// At least `‖μ − π‖₁`.
    pub error: BigRational,
}

pub(super) fn chance(weight: &Int, denominator: &Int) -> u64 {
    u64::try_from((weight << CHANCE_BITS as usize) / denominator).unwrap_or(0)
}

/// Rounded down.
pub(super) fn share(mass: u128, chance: u64) -> u128 {
    let (high, low) = (mass >> CHANCE_BITS, mass & ((1 << CHANCE_BITS) - 1));
    high * u128::from(chance) + ((low * u128::from(chance)) >> CHANCE_BITS)
}

/// `None` unless the weights that leave each state add up to 1, and the chain mixes fast enough.
pub(super) fn stationary(graph: ComponentGraph, control: &Control) -> Result<Option<Stationary>> {
    let (matrix, one) = (graph.adjacency(control)?, &graph.chain.denominator);
    if matrix.row_sums(control)?.iter().any(|sum| sum != one) {
        return Ok(None);
    }
    let arcs = matrix
        .entries()
        .map(|(from, to, weight)| (to, (from, chance(weight, one))));
    let arriving = CompressedRows::new(graph.size(), arcs, control)?;
    let Some(floats) = iterate(&matrix, &arriving, control)? else {
        return Ok(None);
    };
    let masses = Vec::from_iter(floats.iter().map(|it| (it * 2f64.powi(MASS_BITS)) as u128));
    // The entries of `μ − μP` add up to 0, so the positive ones make half of its norm.
    let excess = masses.iter().zip(arriving.iter()).map(|(mass, arcs)| {
        mass.saturating_sub(
            arcs.iter()
                .map(|&(from, it)| share(masses[from as usize], it))
                .sum(),
        )
    });
    let (excess, total): (u128, u128) = (excess.sum(), masses.iter().sum());

    control.begin("bounding the error of the stationary vector", 0);
    let anchor = (0..masses.len()).max_by_key(|&it| masses[it]).unwrap_or(0);
    let stopped = Matrix::from_rows(graph.size(), control, |state, row| {
        row.extend(
            matrix
                .row(state)
                .iter()
                .filter(|it| it.0 as usize != anchor)
                .cloned(),
        )
    })?;
    let Some(transient) = Transient::new(&stopped, one, vec![Int::ONE; graph.size()], control)?
    else {
        return Ok(None);
    };
    let times = transient.solve(Vector::whole(vec![one.clone(); graph.size()]), 0, control)?;
    Ok(times.map(|times| {
        let slowest = times.numerators.iter().max().unwrap_or(&Int::ZERO) / times.denominator + 2;
        Stationary {
            error: ratio(&(slowest * excess * 4), &total.into()),
            masses,
        }
    }))
}

/// Gauss–Seidel sweeps in breadth-first order, which takes the mass round a counter in one sweep. A
/// little of the last vector is kept, so that they cannot oscillate.
fn iterate(
    matrix: &Matrix,
    arriving: &CompressedRows<(u32, u64)>,
    control: &Control,
) -> Result<Option<Vec<f64>>> {
    let (size, unit) = (matrix.size(), 0.5f64.powi(CHANCE_BITS as i32));
    let (mut order, mut is_seen) = (vec![0], vec![false; size]);
    is_seen[0] = true;
    for place in 0..size {
        let targets = matrix.row(order[place]).iter().map(|it| it.0 as usize);
        order.extend(targets.filter(|&it| !std::mem::replace(&mut is_seen[it], true)));
    }
    control.begin("finding the stationary vector in floats", 0);
    let (mut values, mut last) = (vec![1.0 / size as f64; size], 1.0);
    for _ in 0..MAX_SWEEPS.min(SWEEP_WORK / matrix.entry_count()) {
        control.check()?;
        let before = values.clone();
        for &state in &order {
            let arcs = arriving.of(state as u32).iter();
            values[state] = unit
                * arcs
                    .map(|&(from, it)| values[from as usize] * it as f64)
                    .sum::<f64>();
        }
        let total: f64 = values.chunks(1_024).map(|it| it.iter().sum::<f64>()).sum();
        let (scale, mut moved) = (1.0 / total, 0.0);
        for (value, before) in values.iter_mut().zip(before) {
            let change = *value * scale - before;
            (*value, moved) = (before + 0.9 * change, moved + change.abs());
        }
        if moved < SETTLED / 1e3 || moved < SETTLED && moved >= std::mem::replace(&mut last, moved)
        {
            return Ok(Some(values));
        }
    }
    Ok(None)
}
