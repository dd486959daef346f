//! How far a run has come, and what it has written.

use crate::cli::failure::Failure;
use crate::machine::run::Letter;
use crate::machine::tally::Tally;
use crate::machine::{Runner, Symbol};
use crate::support::control::Control;

/// Symbols at the start of the output that are kept for the report.
const HEAD_LENGTH: usize = 64;

/// A run so far.
pub(super) struct Run {
    pub runner: Runner,
    pub read: u64,
    pub tally: Tally,
    pub head: Vec<Symbol>,
    /// The symbol that no accepted sequence has after those that were read.
    pub refused: Option<Symbol>,
}

impl Run {
    pub fn feed(
        &mut self,
        letters: impl Iterator<Item = Result<Letter, Failure>>,
        length: Option<u64>,
        control: &Control,
    ) -> Result<(), Failure> {
        control.begin("running", length.unwrap_or(0));
        for (_, letter) in (0..length.unwrap_or(u64::MAX)).zip(letters) {
            let letter = letter?;
            let Some(written) = self.runner.step(letter)? else {
                self.refused = Some(letter.symbol);
                break;
            };
            self.head
                .extend(written.iter().take(HEAD_LENGTH - self.head.len()));
            self.tally.add(written);
            self.read += 1;
            control.reach(self.read)?;
        }
        Ok(())
    }
}
