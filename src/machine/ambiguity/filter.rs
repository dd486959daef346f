//! Drops the pairs that have no future in common from a search, once it proves to be long.

use super::futures::CommonFutures;
use super::pairs::{PairLimits, entering, leaving};
use crate::machine::transducer::{State, Transducer};
use crate::machine::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;

pub(crate) struct PairFilter<'a> {
    machine: &'a Transducer,
    trim: &'a Trim,
    control: &'a Control,
    /// How many more pairs pass before the common futures are worked out. `None` after that.
    unchecked: Option<usize>,
    futures: Option<CommonFutures>,
}

impl<'a> PairFilter<'a> {
    pub fn new(machine: &'a Transducer, trim: &'a Trim, control: &'a Control) -> Self {
        Self {
            machine,
            trim,
            control,
            unchecked: Some(PairLimits::linear(machine.transitions.len(), control).pairs),
            futures: None,
        }
    }

    /// True where two runs on one input can both read a word of [`depth`](Self::depth) more letters.
    pub fn passes(&mut self, pair: [State; 2]) -> Result<bool> {
        if self.unchecked == Some(0) {
            let arcs = leaving(self.machine, self.trim, self.control)?;
            let entering = entering(&arcs, self.control)?;
            self.futures = CommonFutures::new(self.machine, [&arcs, &entering], self.control)?;
        }
        self.unchecked = self.unchecked.and_then(|count| count.checked_sub(1));
        Ok(self.futures.as_ref().is_none_or(|it| it.holds(pair)))
    }

    pub fn depth(&self) -> usize {
        self.futures.as_ref().map_or(0, |it| it.depth)
    }
}
