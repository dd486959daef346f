//! The Markov chain of a component of radius 1 (section 5).
//!
//! The accepting run on a random input is a Markov chain with matrix `P` (Proposition 5). On every
//! normal input it visits each state `q` with frequency `π[q] α[q]` (Proposition 6).
//!
//! These take α and π in integers at any scale. `cut` gives the sum of α that stands for 1.

use super::graph::ComponentGraph;
use crate::exact::{Int, SparseVector, dot};
use crate::support::control::Control;
use crate::support::error::Result;

/// α at its true scale: the measure of each state's future.
pub(crate) fn alpha(alpha: &[Int], cut: &Int) -> SparseVector {
    SparseVector::new((0..).zip(alpha.iter().cloned()), cut.clone())
}

/// π, scaled so that `Σ π α = 1`.
pub(crate) fn pi(pi: &[Int], alpha: &[Int], cut: &Int, control: &Control) -> Result<SparseVector> {
    let entries = (0..).zip(pi.iter().map(|value| value * cut));
    Ok(SparseVector::new(entries, dot(pi, alpha, control)?))
}

/// The stationary vector `π α`.
pub(crate) fn stationary(pi: &[Int], alpha: &[Int], control: &Control) -> Result<SparseVector> {
    SparseVector::of_products(pi, alpha, dot(pi, alpha, control)?, control)
}

/// A row of `P[p,q] = M[p,q] α[q] / α[p]`.
pub(crate) fn p_row(graph: ComponentGraph, alpha: &[Int], state: usize) -> SparseVector {
    let entries = graph
        .leaving(state)
        .map(|local| (local.to, local.weight * &alpha[local.to as usize]));
    SparseVector::new(entries, &graph.chain.denominator * &alpha[state])
}
