//! Drops the pairs that have no future in common from a search, once it proves to be long.

use super::kinship::Kinship;
use super::pairs::{Limits, entering, leaving};
use crate::machine::transducer::{State, Transducer};
use crate::machine::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;

pub(crate) struct Sieve<'a> {
    machine: &'a Transducer,
    trim: &'a Trim,
    control: &'a Control,
    /// The pairs that pass before the kinship is looked for. `None` after that.
    unchecked: Option<usize>,
    kinship: Option<Kinship>,
}

impl<'a> Sieve<'a> {
    pub fn new(machine: &'a Transducer, trim: &'a Trim, control: &'a Control) -> Self {
        Self {
            machine,
            trim,
            control,
            unchecked: Some(Limits::linear(machine.transitions.len(), control).pairs),
            kinship: None,
        }
    }

    /// True where two runs on one input can both read a word of [`depth`](Self::depth) more letters.
    pub fn passes(&mut self, pair: [State; 2]) -> Result<bool> {
        if self.unchecked == Some(0) {
            let arcs = leaving(self.machine, self.trim, self.control)?;
            let entering = entering(&arcs, self.control)?;
            self.kinship = Kinship::new(self.machine, [&arcs, &entering], self.control)?;
        }
        self.unchecked = self.unchecked.and_then(|count| count.checked_sub(1));
        Ok(self.kinship.as_ref().is_none_or(|it| it.holds(pair)))
    }

    pub fn depth(&self) -> usize {
        self.kinship.as_ref().map_or(0, |it| it.depth)
    }
}
