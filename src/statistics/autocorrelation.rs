//! `R(k)`, the mean product of two levels that are `k` symbols apart.

use num_rational::BigRational;

use super::levels::Levels;
use super::output::too_costly;
use crate::analysis::process::{Move, Process};
use crate::exact::{Int, Vector, bits, longest, ratio};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::thousands;
use crate::support::tuning::statistics::AUTOCORRELATION_WORK;

const MAX_LAGS: usize = 10_000;

/// The mean products of a value on the moves, lag after lag.
pub(super) struct Lags<'a, Value> {
    process: &'a Process<'a>,
    value: Value,
    /// For the next lag: from each state, the mean level that many symbols later.
    future: Option<Vector>,
    has_silent_moves: bool,
    work_left: isize,
}

impl<'a, Value: Fn(Move) -> Int> Lags<'a, Value> {
    pub fn new(process: &'a Process<'a>, value: Value, work: usize) -> Self {
        Self {
            process,
            value,
            future: None,
            has_silent_moves: process.moves().any(|it| it.symbol.is_none()),
            work_left: work as isize,
        }
    }

    pub fn at_zero(&self, control: &Control) -> Result<(Int, Int)> {
        let square = |step: Move| (self.value)(step).sqr().into();
        self.process
            .mean(square, &self.process.any_future(), control)
    }

    /// At the next lag from 1 on, with the future that gives it. `None` when the work is used up.
    pub fn next(&mut self, control: &Control) -> Result<Option<((Int, Int), &Vector)>> {
        let process = self.process;
        if self.work_left < 0 {
            return Ok(None);
        }
        let future = match &self.future {
            None => process.prepend(&self.value, &process.any_future(), control)?,
            Some(future) => process.prepend(|_| Int::ONE, future, control)?,
        };
        let words = 2 + (longest(&future.numerators).max(bits(&future.denominator))) / 64;
        let passes = 1
            + bits(&process.total) / 512
            + if self.has_silent_moves {
                8 + words / 4
            } else {
                0
            };
        self.work_left -= (process.moves().count() * words * passes) as isize;
        let future = self.future.insert(future);
        Ok(Some((process.mean(&self.value, future, control)?, future)))
    }
}

/// For the lags from 0 to `lags`.
pub(super) fn autocorrelation(
    process: &Process,
    levels: &Levels,
    lags: usize,
    control: &Control,
) -> Result<Vec<BigRational>> {
    if lags > MAX_LAGS {
        return Err(too_costly(format!(
            "the limit is {} lags",
            thousands(MAX_LAGS)
        )));
    }
    let (levels, scale) = levels.scaled();
    let level = |step: Move| step.symbol.map_or(Int::ZERO, |it| levels[it].clone());
    let mut products = Lags::new(process, level, AUTOCORRELATION_WORK);
    let fraction = |(above, below): (Int, Int)| ratio(&above, &(below * &scale * &scale));
    let mut found = vec![fraction(products.at_zero(control)?)];
    for lag in 1..=lags {
        control.begin("correlating the levels", lags as u64);
        control.reach(lag as u64)?;
        let cause = || {
            too_costly(format!(
                "its fractions grow too long after lag {}; ask for fewer",
                lag - 1
            ))
        };
        found.push(fraction(products.next(control)?.ok_or_else(cause)?.0));
    }
    Ok(found)
}
