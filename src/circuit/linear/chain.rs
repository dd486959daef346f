//! Linear circuits in series, as they turn one stream of bits into another in many lanes.

use std::collections::VecDeque;

use super::circuit::LinearCircuit;
use super::schedule::Run;
use crate::exact::binary::Bits;
use crate::machine::compare::Adjustment;
use crate::support::control::Control;
use crate::support::error::Result;

struct Link<'a> {
    circuit: &'a LinearCircuit,
    adjustment: Adjustment,
    run: Run<'a>,
    /// The bits of the input word that have come so far.
    word: Vec<Bits>,
}

/// With no circuit, it copies its input.
pub(super) struct Chain<'a> {
    links: Vec<Link<'a>>,
    /// The output bits that are still to be left out.
    pub skip: usize,
    /// The others, until they are taken.
    pub written: VecDeque<Bits>,
}

impl<'a> Chain<'a> {
    /// From the start in the lanes that `lanes` has, and from 0 in all others.
    pub fn new(circuits: &[(&'a LinearCircuit, Adjustment)], skip: usize, lanes: &Bits) -> Self {
        let link = |&(circuit, adjustment): &(&'a LinearCircuit, Adjustment)| Link {
            circuit,
            adjustment,
            run: circuit.schedule().run(lanes),
            word: Vec::new(),
        };
        Self {
            links: circuits.iter().map(link).collect(),
            skip,
            written: VecDeque::new(),
        }
    }

    pub fn feed(&mut self, mut bits: Vec<Bits>, control: &Control) -> Result<()> {
        for link in &mut self.links {
            for bit in std::mem::take(&mut bits) {
                link.take(bit, &mut bits, control)?;
            }
        }
        let skipped = self.skip.min(bits.len());
        self.skip -= skipped;
        self.written.extend(bits.into_iter().skip(skipped));
        Ok(())
    }

    /// What decides when its circuits read and write from now on.
    pub fn phase(&self) -> Vec<[usize; 2]> {
        self.links
            .iter()
            .map(|it| [it.run.clock, it.word.len()])
            .collect()
    }

    /// Every bit that it holds.
    pub fn held(&mut self) -> impl Iterator<Item = &mut Bits> {
        let links = self.links.iter_mut();
        (links.flat_map(|it| it.run.state.iter_mut().chain(&mut it.word))).chain(&mut self.written)
    }
}

impl Link<'_> {
    fn take(&mut self, bit: Bits, written: &mut Vec<Bits>, control: &Control) -> Result<()> {
        self.word.push(bit);
        if self.word.len() < self.circuit.input_width() {
            return Ok(());
        } else if self.adjustment.reverses_input {
            self.word.reverse();
        }
        let before = written.len();
        self.run.step(&self.word, written, control)?;
        self.word.clear();
        for word in written[before..].chunks_mut(self.circuit.output_width()) {
            if self.adjustment.reverses_output {
                word.reverse();
            }
            if self.adjustment.inverts_output {
                word.iter_mut().for_each(|bit| *bit ^= &self.run.state[0]);
            }
        }
        Ok(())
    }
}
