//! Short blocks, one at a time and in order, each compared with its expected frequency.
//!
//! A block that ends with the last symbol is left out: its frequency is that of a shorter block,
//! less those of earlier ones. So is a block that begins with it, since the output is stationary.

use super::bias::Bias;
use crate::analysis::frequency::{Comparison, compare_with_target, exact_frequency};
use crate::analysis::steps::Steps;
use crate::exact::Bounds;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::equivalence::{
    FINE_TIE_BITS, FINE_TIE_STATES, FIRST_TIE_BITS, LARGE_TIE_BITS,
};

/// What to do at a *tie*: a block whose bounds hold its expected frequency, and do not prove it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Patience {
    /// Stop. A machine that does this may well preserve normality.
    UntilTie,
    /// Go on, though a later block is then not proved to be the first.
    PastTies,
    /// Find its exact frequency.
    Exact,
}

#[derive(Clone, Debug, Default)]
pub(in crate::analysis) struct Scan {
    /// The blocks that have been passed.
    passed: usize,
    has_met_tie: bool,
    /// Whether one of them was passed with no proof.
    has_gap: bool,
}

/// The block at this place among those that are compared.
fn block(mut place: usize, symbols: usize) -> Vec<Symbol> {
    let mut bases = vec![symbols - 1];
    while let Some(rest) = place.checked_sub(bases.iter().product()) {
        place = rest;
        bases.insert(
            1,
            if bases.len() == 1 {
                symbols - 1
            } else {
                symbols
            },
        );
    }
    let mut block = vec![Symbol(0); bases.len()];
    for (symbol, base) in block.iter_mut().zip(bases).rev() {
        (*symbol, place) = (Symbol((place % base) as u32), place / base);
    }
    block
}

impl Scan {
    pub(super) fn passed(&self) -> usize {
        self.passed
    }

    /// Goes on until `end` blocks have been passed, or one differs.
    pub(super) fn advance(
        &mut self,
        steps: Steps,
        end: usize,
        patience: Patience,
        control: &Control,
    ) -> Result<Option<Bias>> {
        let stops_at_tie = patience == Patience::UntilTie;
        while self.passed < end && !(stops_at_tie && self.has_met_tie) {
            let block = block(self.passed, steps.symbols());
            let bits = match steps.graph.size() {
                _ if stops_at_tie => FIRST_TIE_BITS,
                ..=FINE_TIE_STATES => FINE_TIE_BITS,
                _ => LARGE_TIE_BITS,
            };
            let mut frequency = None;
            match compare_with_target(steps, &block, bits, control)? {
                Comparison::Differs(bounds) => frequency = Some(bounds),
                Comparison::PlainlyEqual => {}
                Comparison::Equal => self.has_met_tie = true,
                Comparison::Unknown if stops_at_tie => {
                    self.has_met_tie = true;
                    break;
                }
                Comparison::Unknown if patience == Patience::PastTies => self.has_gap = true,
                Comparison::Unknown => {
                    let exact = exact_frequency(steps, &block, control)?;
                    let differs = exact != steps.target().frequency(&block);
                    frequency = differs.then(|| Bounds::exactly(exact));
                }
            }
            if let Some(frequency) = frequency {
                return Ok(Some(Bias::new(
                    block,
                    frequency,
                    steps.target(),
                    !self.has_gap,
                )));
            }
            self.passed += 1;
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_block_begins_or_ends_with_the_last_symbol() {
        let first = |count, symbols| {
            let digits =
                |place| String::from_iter(block(place, symbols).iter().map(|it| it.0.to_string()));
            Vec::from_iter((0..count).map(digits)).join(" ")
        };
        assert_eq!(first(6, 2), "0 00 000 010 0000 0010");
        assert_eq!(first(12, 3), "0 1 00 01 10 11 000 001 010 011 020 021");
    }
}
