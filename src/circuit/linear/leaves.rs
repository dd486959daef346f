//! The registers and inputs of a circuit's gates, by the names that the design gives them.

use super::affine::Flaw;
use super::gates::Gates;
use crate::circuit::netlist::{BitName, Netlist};
use crate::circuit::wiring::Wiring;
use crate::support::text::{count, listed, listed_up_to, quoted};

/// A message names a gate's bits up to this many, and else this many of their vectors.
const NAMED: usize = 6;

pub(super) struct Leaves<'a> {
    pub netlist: &'a Netlist,
    pub wiring: &'a Wiring,
    pub gates: &'a Gates,
    /// In the order in which they are written.
    pub outputs: &'a [BitName],
}

impl Leaves<'_> {
    pub fn name(&self, leaf: usize) -> BitName {
        match leaf.checked_sub(self.gates.inputs.start) {
            Some(place) => {
                (self.wiring.input_names.get(place).cloned()).unwrap_or_else(|| BitName::parse("x"))
            }
            None => {
                let index = self.gates.registers[leaf - 1];
                let name = self.netlist.registers[index].name.clone();
                name.unwrap_or_else(|| BitName::parse(&format!("l{index}")))
            }
        }
    }

    /// The vectors of some leaves, inside a message.
    pub fn wires(&self, leaves: impl Iterator<Item = usize>) -> String {
        let mut wires = Vec::from_iter(leaves.map(|it| quoted(&self.name(it).wire)));
        wires.sort_unstable();
        wires.dedup();
        listed_up_to(NAMED, wires.into_iter())
    }

    /// Why a signal is not affine. `root` is its place among the next values and then the outputs.
    pub fn fault(&self, root: usize, flaw: &Flaw) -> String {
        let name = |leaf: usize| quoted(&self.name(leaf).to_string());
        let signal = match root.checked_sub(self.gates.registers.len()) {
            None => format!("the next value of register {}", name(root + 1)),
            Some(place) => format!("output {}", quoted(&self.outputs[place].to_string())),
        };
        let operands = match flaw.leaves.len() {
            ..=NAMED => listed(&Vec::from_iter(flaw.leaves.iter().copied().map(name))),
            many => format!(
                "{} of {}",
                count(many, "bit"),
                self.wires(flaw.leaves.iter().copied())
            ),
        };
        match flaw.is_proved {
            true => format!(
                "it is not linear over GF(2): {signal} has a gate on {operands} that is no XOR"
            ),
            false => format!(
                "it could not be proved linear over GF(2): {signal} has a gate on {operands} that is too involved to decide"
            ),
        }
    }
}
