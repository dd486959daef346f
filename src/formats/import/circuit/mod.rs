//! From a clocked circuit to its transducer: one input symbol on each edge, and the output as it
//! is just before that edge.

mod behaviour;
mod clocks;
mod early;
mod explore;
pub(super) mod graph;
mod logic;
mod naming;
pub(super) mod netlist;
mod program;
mod reset;
mod roles;
mod ternary;

use self::behaviour::Bench;
use self::graph::Node;
use self::logic::Logic;
use self::netlist::Netlist;
use self::reset::Reset;
use self::roles::Roles;
use super::imported::Imported;
use super::vectors::{Letters, Writer};
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::ports::{Ports, listing};
use crate::formats::{Flag, Format, ImportOptions};
use crate::machine::Transducer;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted, visible};

pub(super) fn machine(
    mut netlist: Netlist,
    format: Format,
    options: &ImportOptions,
    control: &Control,
) -> Read<Imported> {
    let roles = Roles::new(&netlist, options);
    let roles = roles.map_err(|cause| ReadError::about_ports(&cause, ports(&netlist, options)))?;
    let logic = Logic::new(&mut netlist, &roles, options.dont_care);
    let needed = logic.registers(&netlist.graph);
    let reset = Reset::new(&mut netlist, &roles, &needed, options.dont_care);
    let clock = clocks::the_clock(&mut netlist, &roles, &reset.registers);
    let clock = clock.map_err(ReadError::new)?;

    let mut job = Job {
        notices: std::mem::take(&mut netlist.notices),
        netlist,
        roles,
        reset,
        logic,
        options,
        control,
    };
    let machine = job.run().map_err(|error| {
        // An input with no role is unknown, so it may be behind any other fault.
        match job.free_inputs(clock).filter(|_| error != Error::Cancelled) {
            Some(cause) => ReadError::about_ports(&cause, ports(&job.netlist, options)),
            None => ReadError::new(error),
        }
    })?;
    let mut heeded = vec![Flag::Alphabets, Flag::Ports, Flag::Serial, Flag::DontCare];
    heeded.extend((format == Format::Verilog).then_some(Flag::Module));
    job.notices.extend(options.idle_notices(&heeded));
    Ok(Imported {
        ports: Some(ports(&job.netlist, options)),
        ..Imported::new(machine, job.netlist.name, format, job.notices)
    })
}

fn ports(netlist: &Netlist, options: &ImportOptions) -> Ports {
    let inputs = netlist.inputs.iter().zip(netlist.used_inputs());
    let inputs = inputs.map(|(port, is_used)| (&*port.name, port.bits.len(), is_used));
    let outputs = (netlist.outputs.iter()).map(|port| (&*port.name, port.bits.len()));
    Ports::new(inputs, outputs, options)
}

struct Job<'a> {
    netlist: Netlist,
    roles: Roles,
    reset: Reset,
    logic: Logic,
    options: &'a ImportOptions,
    notices: Vec<String>,
    control: &'a Control,
}

impl Job<'_> {
    fn run(&mut self) -> Result<Transducer> {
        let (netlist, roles, options) = (&mut self.netlist, &self.roles, self.options);
        let (reset, control) = (&self.reset, self.control);
        let letters = Letters::new(roles.data_in.len(), options)?;
        let writer = Writer::new(roles.data_out.len(), options)?;
        control.begin("resetting the circuit", 0);
        let start = reset.settle(netlist, roles, options.dont_care, control)?;
        if roles.data_in.iter().any(|node| reset.cone.contains(node)) {
            let data = visible(options.data_in.as_deref().unwrap_or_default());
            (self.notices).push(format!("`{data}` is taken as 0 during the reset"));
        }
        self.logic = (self.logic).without_stuck_registers(&mut netlist.graph, &start, control)?;
        let early = early::write_early(&mut netlist.graph, &self.logic, &start, control)?;

        let mut bench = Bench {
            netlist,
            roles,
            reset,
            start: &start,
            letters: &letters,
            control,
        };
        let on_time =
            (options.keeps_timing || early.is_none()).then(|| bench.behaviour(&self.logic));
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
    fn free_inputs(&self, clock: Option<usize>) -> Option<String> {
        let graph = &self.netlist.graph;
        let cone = self
            .logic
            .cone(graph)
            .into_iter()
            .chain(self.reset.cone.iter().copied());
        let free = cone.filter(|&node| Some(node) != clock && !self.roles.data_in.contains(&node));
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
