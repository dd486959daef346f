//! What is left of a circuit once its ports have roles.

use super::graph::{Graph, Node, Signal};
use super::netlist::Netlist;
use super::ternary::{Simulator, Value};
use super::wiring::Wiring;
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone, Debug)]
pub(super) struct Logic {
    /// Whether a symbol is written, then its bits from the most significant, which are 0 if not.
    pub outputs: Vec<Signal>,
    /// Whether the next clock has the next input symbol.
    pub ready: Signal,
    /// For each register.
    pub next: Vec<Signal>,
}

/// What `signals` become when the held inputs and the resets are constants.
pub(super) fn fix_inputs(
    netlist: &mut Netlist,
    signals: &[Signal],
    wiring: &Wiring,
    is_in_reset: bool,
    dont_care: Option<bool>,
) -> Vec<Signal> {
    let unknowns = &netlist.unknowns;
    netlist.graph.substitute(signals, |node, leaf| {
        let value = match leaf {
            Node::Unknown(index) => dont_care.filter(|_| unknowns[index as usize].remedy.is_none()),
            _ => (wiring.resets.get(&node).map(|&level| level == is_in_reset))
                .or(wiring.held.get(&node).copied()),
        };
        value.map(Signal::constant)
    })
}

impl Logic {
    /// The logic after the reset.
    pub fn new(netlist: &mut Netlist, wiring: &Wiring, dont_care: Option<bool>) -> Self {
        let masked = (wiring.data_out.iter()).map(|&bit| netlist.graph.and(wiring.valid, bit));
        let outputs: Vec<Signal> = [wiring.valid].into_iter().chain(masked).collect();
        let next = netlist.next_values();
        Self {
            outputs: fix_inputs(netlist, &outputs, wiring, false, dont_care),
            ready: fix_inputs(netlist, &[wiring.ready], wiring, false, dont_care)[0],
            next: fix_inputs(netlist, &next, wiring, false, dont_care),
        }
    }

    /// What is seen from outside.
    pub fn observed(&self) -> Vec<Signal> {
        [&self.outputs[..], &[self.ready]].concat()
    }

    /// The nodes that can affect the output.
    pub fn cone(&self, graph: &Graph) -> Vec<usize> {
        graph.cone(&self.observed(), Some(&self.next))
    }

    /// The registers that can affect the output.
    pub fn registers(&self, graph: &Graph) -> Vec<usize> {
        graph.registers(&self.cone(graph))
    }

    /// Makes constants of the registers that no input can move from `start`, and so drops the
    /// logic that they switch off.
    pub fn without_stuck_registers(
        &self,
        graph: &mut Graph,
        start: &[Value],
        control: &Control,
    ) -> Result<Self> {
        let mut simulator = Simulator::new(graph, &self.observed(), &self.next);
        let (mut stuck, mut state) = (graph.registers(simulator.cone()), start.to_vec());
        loop {
            control.check()?;
            simulator.evaluate(&state, |_| None);
            let before = stuck.len();
            stuck.retain(|&register| {
                let stays = simulator.value(self.next[register]).known() == state[register].known();
                if !stays {
                    state[register] = Value::Unknown(0);
                }
                stays
            });
            if stuck.len() == before {
                break;
            }
        }
        let constant = |_, leaf| match leaf {
            Node::Register(index) => state[index as usize].known().map(Signal::constant),
            _ => None,
        };
        let live: Vec<Signal> = {
            let mut live = vec![Signal::FALSE; self.next.len()];
            for register in graph.registers(simulator.cone()) {
                live[register] = self.next[register];
            }
            live
        };
        Ok(Self {
            outputs: graph.substitute(&self.outputs, constant),
            ready: graph.substitute(&[self.ready], constant)[0],
            next: graph.substitute(&live, constant),
        })
    }
}
