//! The paper's matrices `E`, `E*`, `D_b`, `μ(b)` and `P̂`, and its vector `π̂` (step II.2).
//!
//! They are given a row at a time. A row costs at most one sparse solve, so no matrix is held whole.

use super::automaton::Automaton;
use super::direction::Direction;
use super::measure::Measure;
use super::normalization::{Normalized, Piece};
use crate::exact::{Int, SparseVector, Terms, Vector};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// The weights of the normalized transducer: `p → q` on a letter `a` has `Pr(a) α[q] / α[p]`.
#[derive(Clone, Copy)]
pub(crate) struct Weights<'a> {
    pub(super) normalized: &'a Normalized,
    pub(super) automaton: &'a Automaton,
    /// On the states of the normalized transducer.
    pub(super) alpha: &'a [Int],
}

impl Weights<'_> {
    /// A row of `E`: the transitions that write nothing.
    pub fn e(self, state: usize) -> SparseVector {
        self.step(state, None)
    }

    /// A row of `D_b`: the transitions that write `b`.
    pub fn d(self, symbol: Symbol, state: usize) -> SparseVector {
        self.step(state, Some(symbol))
    }

    /// A row of `E* = (I − E)⁻¹`.
    pub fn e_star(self, state: usize, control: &Control) -> Result<SparseVector> {
        let (runs, denominator) = self.silent_runs(state, control)?;
        let entry = |(end, weight): (u32, Int)| {
            (
                end,
                weight * self.automaton.denominator() * &self.alpha[end as usize],
            )
        };
        Ok(SparseVector::new(runs.into_iter().map(entry), denominator))
    }

    /// A row of `μ(b) = E* D_b`.
    pub fn mu(self, symbol: Symbol, state: usize, control: &Control) -> Result<SparseVector> {
        self.next_symbol(state, |written| written == symbol, control)
    }

    /// A row of `P̂ = Σ μ(b)`.
    pub fn p_hat(self, state: usize, control: &Control) -> Result<SparseVector> {
        self.next_symbol(state, |_| true, control)
    }

    /// The weight of a piece, times `d α[p]`.
    fn entry(self, piece: &Piece) -> (u32, Int) {
        (
            piece.to,
            self.automaton.weight(piece.weight) * &self.alpha[piece.to as usize],
        )
    }

    fn step(self, state: usize, write: Option<Symbol>) -> SparseVector {
        let pieces = self
            .normalized
            .leaving(state)
            .filter(|piece| piece.write == write);
        let denominator = self.automaton.denominator() * &self.alpha[state];
        SparseVector::new(pieces.map(|piece| self.entry(piece)), denominator)
    }

    /// A row of `S⁻¹`, divided by `α[state]`: its numerators and its denominator.
    fn silent_runs(self, state: usize, control: &Control) -> Result<(Terms, Int)> {
        let alpha = &self.alpha[state];
        if self
            .normalized
            .leaving(state)
            .all(|piece| piece.write.is_some())
        {
            return Ok((
                vec![(state as u32, Int::ONE)],
                self.automaton.denominator() * alpha,
            ));
        }
        let mut unit = vec![Int::ZERO; self.automaton.size];
        unit[state] = Int::ONE;
        let row = self
            .automaton
            .settle(Direction::Forward, Vector::whole(unit), control)?;
        let entries = (0..)
            .zip(row.numerators)
            .filter(|(_, value)| !value.is_zero());
        Ok((entries.collect(), row.denominator * alpha))
    }

    fn next_symbol(
        self,
        state: usize,
        is_wanted: impl Fn(Symbol) -> bool,
        control: &Control,
    ) -> Result<SparseVector> {
        let ((runs, denominator), mut entries) = (self.silent_runs(state, control)?, Vec::new());
        for (end, weight) in runs {
            control.check()?;
            let pieces = self.normalized.leaving(end as usize);
            let pieces = pieces.filter(|piece| piece.write.is_some_and(&is_wanted));
            entries.extend(
                pieces
                    .map(|piece| self.entry(piece))
                    .map(|(to, last)| (to, last * &weight)),
            );
        }
        Ok(SparseVector::new(entries, denominator))
    }
}

/// `π̂`, the stationary vector of `P̂`. It needs no solve of its own, being proportional to `π − π E`
/// for the stationary vector `π` of the normalized transducer (Lemma 15).
pub(super) fn pi_hat(measure: Measure, control: &Control) -> Result<SparseVector> {
    let fresh = measure.fresh_start(Direction::Forward, control)?;
    let alpha = measure.start(Direction::Backward, control)?;
    SparseVector::of_products(&fresh, alpha, measure.total.clone(), control)
}
