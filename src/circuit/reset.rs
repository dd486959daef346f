//! The state in which a circuit starts to read.

use foldhash::HashSet;

use super::graph::{Graph, Signal};
use super::logic::fix_inputs;
use super::netlist::Netlist;
use super::ternary::{Simulator, Value};
use super::wiring::Wiring;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, thousands};

pub(super) const MAX_CLOCKS: usize = 100_000;
/// Up to so many unknown bits, every value of them is tried.
const MAX_TRIED_BITS: usize = 12;
/// Clocks of the reset that each such value is given.
const TRIED_CLOCKS: usize = 32;

pub(super) struct Reset {
    /// For each register, while the reset is active. Without a reset, they stay as they are.
    next: Vec<Signal>,
    /// The value of each register that the output needs.
    needed: Vec<Signal>,
    /// The nodes on which those depend.
    pub cone: Vec<usize>,
    /// The registers among them.
    pub registers: Vec<usize>,
}

impl Reset {
    pub fn new(
        netlist: &mut Netlist,
        wiring: &Wiring,
        needed: &[usize],
        dont_care: Option<bool>,
    ) -> Self {
        let mut next: Vec<Signal> = netlist.registers.iter().map(|it| it.value).collect();
        let needed: Vec<Signal> = needed.iter().map(|&register| next[register]).collect();
        if !wiring.resets.is_empty() {
            next = netlist.next_values();
            next = fix_inputs(netlist, &next, wiring, true, dont_care);
        }
        let cone = netlist.graph.cone(&needed, Some(&next));
        Self {
            registers: netlist.graph.registers(&cone),
            next,
            needed,
            cone,
        }
    }

    /// The value of each register once nothing changes any more. The data input is 0 meanwhile.
    pub fn settle(
        &self,
        netlist: &Netlist,
        wiring: &Wiring,
        dont_care: Option<bool>,
        most_clocks: usize,
        control: &Control,
    ) -> Result<Vec<Value>> {
        let power_up = netlist.registers.iter().map(|register| {
            let start = register.start.or(dont_care);
            start.map_or(Value::Unknown(register.value.node() as u32), Value::Known)
        });
        let mut state: Vec<Value> = power_up.collect();
        let mut simulator = Simulator::new(&netlist.graph, &self.needed, &self.next);
        let (mut earlier, mut has_cycled) = (state.clone(), false);
        for clock in 1..=most_clocks {
            control.check()?;
            simulator.evaluate(&state, |node| wiring.data_bit(node, 0));
            if !simulator.clock(&mut state, &self.registers, &self.next) {
                return Ok(state);
            }
            has_cycled =
                (self.registers.iter()).all(|&it| state[it].known() == earlier[it].known());
            if has_cycled {
                break;
            } else if clock.is_power_of_two() {
                earlier.clone_from(&state);
            }
        }
        simulator.evaluate(&state, |node| wiring.data_bit(node, 0));
        let mut moving = (self.registers.iter().copied())
            .filter(|&it| simulator.value(self.next[it]).known() != state[it].known());
        let Some(moving) = moving.next().map(|it| netlist.register_name(it)) else {
            return Ok(state);
        };
        let how = match has_cycled {
            true => "keeps changing while the reset is active".into(),
            false => format!("still changes after {}", count(most_clocks, "clock")),
        };
        Err(Error::Invalid(format!(
            "the reset never settles: register {moving} {how}; check the level in --reset, or reset that register too"
        )))
    }

    /// States among which the true one lies, or `None` where they are too many to try. Each is
    /// clocked by itself, since a reset may do its work through logic that unknown values defeat.
    pub fn candidates(
        &self,
        graph: &Graph,
        wiring: &Wiring,
        settled: &[Value],
        control: &Control,
    ) -> Result<Option<Vec<Vec<Value>>>> {
        let mut unknown = self.registers.clone();
        unknown.retain(|&register| settled[register].known().is_none());
        if unknown.is_empty() || unknown.len() > MAX_TRIED_BITS {
            return Ok(None);
        }
        control.allow(((settled.len() as u64) << unknown.len()) * 16, || {
            format!("trying {} start values", thousands(1 << unknown.len()))
        })?;
        let state = |bits: usize| {
            let mut state = settled.to_vec();
            for (place, &register) in unknown.iter().enumerate() {
                state[register] = Value::Known(bits >> place & 1 == 1);
            }
            state
        };
        let mut states: Vec<Vec<Value>> = (0..1 << unknown.len()).map(state).collect();
        let mut simulator = Simulator::new(graph, &self.needed, &self.next);
        for _ in 0..TRIED_CLOCKS {
            let (before, mut seen) = (states.len(), HashSet::default());
            for state in &mut states {
                control.check()?;
                simulator.evaluate(state, |node| wiring.data_bit(node, 0));
                simulator.clock(state, &self.registers, &self.next);
            }
            states.retain(|state| seen.insert(state.clone()));
            if states.len() == before {
                break;
            }
        }
        Ok(Some(states))
    }
}
