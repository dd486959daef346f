//! Clocked circuits, and the transducer of one: an input symbol on each edge, and the output as it
//! is just before that edge.

mod behaviour;
mod clocks;
mod early;
mod explore;
pub(crate) mod graph;
mod logic;
mod naming;
pub(crate) mod netlist;
pub(crate) mod ports;
mod program;
mod reset;
pub(crate) mod roles;
mod ternary;
pub(crate) mod vectors;
mod wiring;

use self::behaviour::Bench;
use self::graph::Node;
use self::logic::Logic;
use self::netlist::Netlist;
use self::ports::Ports;
use self::reset::Reset;
use self::roles::Roles;
use self::vectors::{Letters, Writer};
use self::wiring::Wiring;
use crate::machine::Transducer;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, listing, quoted, visible};

pub(crate) enum Refusal {
    /// Other roles for these ports would mend it.
    Roles(String, Ports),
    Other(Error),
}

fn ports(netlist: &Netlist, roles: &Roles) -> Ports {
    let inputs = netlist.inputs.iter().zip(netlist.used_inputs());
    let inputs = inputs.map(|(port, is_used)| (&*port.name, port.bits.len(), is_used));
    let outputs = (netlist.outputs.iter()).map(|port| (&*port.name, port.bits.len()));
    Ports::new(inputs, outputs, roles)
}

/// A netlist whose ports have roles.
pub(crate) struct Circuit {
    netlist: Netlist,
    wiring: Wiring,
    reset: Reset,
    logic: Logic,
    roles: Roles,
    clock: Option<usize>,
    notices: Vec<String>,
}

impl Circuit {
    pub fn new(mut netlist: Netlist, roles: Roles) -> Result<Self, Refusal> {
        let wiring = Wiring::new(&netlist, &roles)
            .map_err(|cause| Refusal::Roles(cause, ports(&netlist, &roles)))?;
        let logic = Logic::new(&mut netlist, &wiring, roles.dont_care);
        let needed = logic.registers(&netlist.graph);
        let reset = Reset::new(&mut netlist, &wiring, &needed, roles.dont_care);
        let clock = clocks::the_clock(&mut netlist, &wiring, &reset.registers)
            .map_err(|cause| Refusal::Other(Error::Invalid(cause)))?;
        Ok(Self {
            notices: std::mem::take(&mut netlist.notices),
            netlist,
            wiring,
            reset,
            logic,
            roles,
            clock,
        })
    }

    pub fn ports(&self) -> Ports {
        ports(&self.netlist, &self.roles)
    }

    /// Lists the states. The notices say what was assumed.
    pub fn machine(&mut self, control: &Control) -> Result<(Transducer, Vec<String>), Refusal> {
        match self.run(control) {
            Ok(machine) => Ok((machine, std::mem::take(&mut self.notices))),
            // An input with no role is unknown, so it may be behind any other fault.
            Err(error) => Err(
                match self.free_inputs().filter(|_| error != Error::Cancelled) {
                    Some(cause) => Refusal::Roles(cause, self.ports()),
                    None => Refusal::Other(error),
                },
            ),
        }
    }

    fn run(&mut self, control: &Control) -> Result<Transducer> {
        let (netlist, wiring, roles) = (&mut self.netlist, &self.wiring, &self.roles);
        let reset = &self.reset;
        let letters = Letters::new(wiring.data_in.len(), roles)?;
        let writer = Writer::new(wiring.data_out.len(), roles)?;
        control.begin("resetting the circuit", 0);
        let start = reset.settle(netlist, wiring, roles.dont_care, control)?;
        if wiring.data_in.iter().any(|node| reset.cone.contains(node)) {
            let data = visible(roles.data_in.as_deref().unwrap_or_default());
            (self.notices).push(format!("`{data}` is taken as 0 during the reset"));
        }
        self.logic = (self.logic).without_stuck_registers(&mut netlist.graph, &start, control)?;
        let early = early::write_early(&mut netlist.graph, &self.logic, &start, control)?;

        let mut bench = Bench {
            netlist,
            wiring,
            reset,
            start: &start,
            letters: &letters,
            control,
        };
        let on_time = (roles.keeps_timing || early.is_none()).then(|| bench.behaviour(&self.logic));
        let (behaviour, first) = match (on_time, early) {
            (None | Some(Err(Error::Limit(_))), Some(early)) => {
                self.notices.push(format!(
                    "the output is written {} early, which gives the same sequence from fewer states",
                    count(early.first.len(), "clock")
                ));
                (bench.behaviour(&early.logic)?, early.first)
            }
            (on_time, _) => {
                let behaviour = on_time.unwrap_or_else(|| bench.behaviour(&self.logic));
                (behaviour?, Vec::new())
            }
        };
        behaviour.machine(
            netlist,
            (&letters, writer),
            &first,
            &mut self.notices,
            control,
        )
    }

    /// A complaint about the inputs that the output depends on, and that have no role.
    fn free_inputs(&self) -> Option<String> {
        let graph = &self.netlist.graph;
        let cone = self
            .logic
            .cone(graph)
            .into_iter()
            .chain(self.reset.cone.iter().copied());
        let free =
            cone.filter(|&node| Some(node) != self.clock && !self.wiring.data_in.contains(&node));
        let mut free: Vec<u32> = (free.filter_map(|node| match graph.node(node) {
            Node::Input(port) => Some(port),
            _ => None,
        }))
        .collect();
        free.sort_unstable();
        free.dedup();
        let name = |&port: &u32| quoted(&self.netlist.inputs[port as usize].name);
        let subject = match &free[..] {
            [] => return None,
            [port] => format!("input {} affects the output but has", name(port)),
            all => format!(
                "inputs {} affect the output but have",
                listing(all.iter().map(name))
            ),
        };
        Some(format!(
            "{subject} no role; give one with --hold PORT=VALUE, --reset PORT=LEVEL or --data-in PORT"
        ))
    }
}
