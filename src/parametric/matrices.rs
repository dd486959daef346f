//! The paper's matrices and vectors, a row at a time, with α put back into the weights.

use std::sync::Arc;

use super::automaton::{Automaton, Probe, probe};
use super::formula::Formula;
use super::markov::Markov;
use crate::exact::symbolic::{Budget, FunctionVector};
use crate::machine::Symbol;
use crate::machine::source::Family;
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone, Debug)]
pub(crate) struct FormulaRow {
    entries: FunctionVector,
    family: Arc<Family>,
}

impl FormulaRow {
    pub(super) fn new(entries: FunctionVector, family: &Arc<Family>) -> Self {
        let family = family.clone();
        Self { entries, family }
    }

    pub fn get(&self, column: usize) -> Formula {
        Formula::new(self.entries.at(column as u32).into_owned(), &self.family)
    }

    /// The places of the entries that are not 0, in order.
    pub fn support(&self) -> impl ExactSizeIterator<Item = usize> {
        self.entries.iter().map(|(column, _)| column as usize)
    }

    pub fn sum(&self, control: &Control) -> Result<Formula> {
        Ok(Formula::new(
            self.entries.sum(&Budget::new(control))?,
            &self.family,
        ))
    }
}

/// Those of a component that counts.
#[derive(Clone, Copy)]
pub(crate) struct Matrices<'a> {
    pub(super) markov: Markov<'a>,
    pub(super) family: &'a Arc<Family>,
}

/// Those of a component that also writes.
#[derive(Clone, Copy)]
pub(crate) struct OutputMatrices<'a> {
    pub(super) own: Matrices<'a>,
    pub(super) automaton: &'a Automaton,
}

impl Matrices<'_> {
    pub fn alpha(self, control: &Control) -> Result<FormulaRow> {
        Ok(FormulaRow::new(
            self.markov.alpha(control)?.clone(),
            self.family,
        ))
    }

    pub fn pi(self, control: &Control) -> Result<FormulaRow> {
        Ok(FormulaRow::new(
            self.markov.pi(control)?.clone(),
            self.family,
        ))
    }

    pub fn stationary(self, control: &Control) -> Result<FormulaRow> {
        let (pi, alpha) = (self.markov.pi(control)?, self.markov.alpha(control)?);
        Ok(FormulaRow::new(
            pi.times(alpha, &Budget::new(control))?,
            self.family,
        ))
    }

    pub fn p(self, state: usize, control: &Control) -> Result<FormulaRow> {
        let Markov { graph, weights, .. } = self.markov;
        let step = |_, budget: &Budget| weights.row(graph, state, budget);
        self.conditioned(state, self.markov.alpha(control)?, step, control)
    }

    /// A row of weights, each times `α[q] / α[state]`. `step` takes the unit row to it.
    fn conditioned(
        self,
        state: usize,
        alpha: &FunctionVector,
        step: impl FnOnce(FunctionVector, &Budget) -> Result<FunctionVector>,
        control: &Control,
    ) -> Result<FormulaRow> {
        let (state, budget) = (state as u32, Budget::new(control));
        let row = step(FunctionVector::unit(state), &budget)?.times(alpha, &budget)?;
        Ok(FormulaRow::new(
            row.scaled(&alpha.at(state).inverse()?, &budget)?,
            self.family,
        ))
    }
}

impl OutputMatrices<'_> {
    pub fn e(self, state: usize, control: &Control) -> Result<FormulaRow> {
        self.row(
            state,
            |unit, budget| self.automaton.pass_silently(&unit, budget),
            control,
        )
    }

    pub fn e_star(self, state: usize, control: &Control) -> Result<FormulaRow> {
        self.row(
            state,
            |unit, budget| self.automaton.settle(unit, budget),
            control,
        )
    }

    pub fn d(self, symbol: Symbol, state: usize, control: &Control) -> Result<FormulaRow> {
        let step =
            |unit, budget: &Budget| self.automaton.write_after(&unit, &probe(symbol), budget);
        self.row(state, step, control)
    }

    pub fn mu(self, symbol: Symbol, state: usize, control: &Control) -> Result<FormulaRow> {
        self.next_symbol(&probe(symbol), state, control)
    }

    pub fn p_hat(self, state: usize, control: &Control) -> Result<FormulaRow> {
        self.next_symbol(&self.automaton.any(), state, control)
    }

    pub fn pi_hat(self, control: &Control) -> Result<FormulaRow> {
        let budget = Budget::new(control);
        let past = self.automaton.first_past(self.own.markov, &budget)?;
        Ok(FormulaRow::new(
            past.times(&self.automaton.alpha, &budget)?,
            self.own.family,
        ))
    }

    fn next_symbol(self, probe: &Probe, state: usize, control: &Control) -> Result<FormulaRow> {
        let step = |unit, budget: &Budget| {
            (self.automaton).write_after(&self.automaton.settle(unit, budget)?, probe, budget)
        };
        self.row(state, step, control)
    }

    fn row(
        self,
        state: usize,
        step: impl FnOnce(FunctionVector, &Budget) -> Result<FunctionVector>,
        control: &Control,
    ) -> Result<FormulaRow> {
        self.own
            .conditioned(state, &self.automaton.alpha, step, control)
    }
}
