//! What a comparison may still spend.

use std::cell::Cell;

use crate::machine::ambiguity::PairLimits;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

pub(super) struct Budget<'a> {
    limits: PairLimits,
    spent: Cell<usize>,
    pub control: &'a Control,
}

impl<'a> Budget<'a> {
    pub fn whole(control: &'a Control) -> Self {
        Self::of_moves(usize::MAX, control)
    }

    pub fn of_moves(moves: usize, control: &'a Control) -> Self {
        Self {
            limits: PairLimits::of_moves(moves.min(control.tuning().max_pair_moves)),
            spent: Cell::new(0),
            control,
        }
    }

    /// Counts moves between pairs of states, or as much other work, and checks for cancellation.
    pub fn spend(&self, moves: usize) -> Result<()> {
        self.spent.set(self.spent.get().saturating_add(moves));
        match self.spent.get() > self.limits.moves {
            true => Err(self.refusal()),
            false => self.control.check(),
        }
    }

    /// Checks the number of pairs that one search holds.
    pub fn hold(&self, pairs: usize) -> Result<()> {
        match pairs > self.limits.pairs {
            true => Err(self.refusal()),
            false => Ok(()),
        }
    }

    fn refusal(&self) -> Error {
        Error::Limit(format!(
            "the comparison outgrows its limit of {} pairs of states and {} moves between them; compare smaller machines",
            thousands(self.limits.pairs),
            thousands(self.limits.moves)
        ))
    }
}
