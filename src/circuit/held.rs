//! An output register that holds its word between strobes.
//!
//! The old word is never written again, yet each value of it makes another state, so that a packer
//! of 12 bits has 2¹² times too many. Here such a register is made unknown once its word is
//! written. That is only a guess that the word is dead, and safe: if it is ever used again, an
//! unknown reaches the output, and the register is then kept after all.

use foldhash::HashMap;

use super::graph::{Node, Signal};
use super::logic::Logic;
use super::netlist::Netlist;

#[derive(Clone)]
pub(super) struct HeldWords {
    /// Whether a word is written on this clock.
    strobe: Signal,
    /// For each register that may be forgotten, the unknown that replaces it.
    unknowns: HashMap<usize, Signal>,
}

impl HeldWords {
    /// The registers that the output symbol is made of, and that have no say in when it is written.
    pub fn new(netlist: &mut Netlist, logic: &Logic) -> Self {
        let (graph, strobe) = (&netlist.graph, logic.outputs[0]);
        let timing = graph.registers(&graph.cone(&[strobe, logic.ready], Some(&logic.next)));
        let mut registers = graph.registers(&graph.cone(&logic.outputs, None));
        registers.retain(|it| strobe != Signal::TRUE && timing.binary_search(it).is_err());
        let forgotten = |it| {
            (
                it,
                netlist.add_unknown("a word that was written".into(), None),
            )
        };
        Self {
            strobe,
            unknowns: registers.into_iter().map(forgotten).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.unknowns.is_empty()
    }

    /// The logic in which the next state cannot see a word that is being written.
    pub fn forgotten(&self, netlist: &mut Netlist, logic: &Logic) -> Logic {
        let mut seen = HashMap::default();
        for (&register, &unknown) in &self.unknowns {
            let value = netlist.registers[register].value;
            seen.insert(register, netlist.graph.choose(self.strobe, unknown, value));
        }
        let next = netlist.graph.substitute(&logic.next, |_, leaf| match leaf {
            Node::Register(register) => seen.get(&(register as usize)).copied(),
            _ => None,
        });
        Logic {
            next,
            ..logic.clone()
        }
    }

    /// Keeps the vector whose forgetting is the unknown at `node`, and says whether there is one.
    pub fn keep(&mut self, netlist: &Netlist, node: usize) -> bool {
        let wire = |register: usize| netlist.registers[register].name.as_ref().map(|it| &it.wire);
        let Some((&culprit, _)) = self.unknowns.iter().find(|it| it.1.node() == node) else {
            return false;
        };
        let is_kept = |it| it == culprit || wire(it).is_some() && wire(it) == wire(culprit);
        self.unknowns.retain(|&register, _| !is_kept(register));
        true
    }
}
