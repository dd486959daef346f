//! Clocked circuits, and the transducer of one: an input symbol on each edge, and the output as it
//! is just before that edge.

mod behaviour;
mod clocks;
mod early;
mod explore;
pub(crate) mod graph;
mod handshake;
mod held;
pub(crate) mod linear;
mod logic;
mod naming;
pub(crate) mod netlist;
pub(crate) mod ports;
mod program;
mod reset;
pub(crate) mod roles;
pub(crate) mod ternary;
pub(crate) mod trace;
mod trial;
pub(crate) mod vectors;
mod wiring;
pub(crate) mod words;

use self::behaviour::{Bench, unknown_output};
use self::explore::{MAX_STATES, MAX_STEPS};
use self::graph::{Node, Signal};
use self::held::HeldWords;
use self::linear::{LinearCircuit, Obstacle, has_too_many_states, recognise};
use self::logic::Logic;
use self::netlist::Netlist;
use self::ports::{Ports, Role};
use self::reset::Reset;
use self::roles::{Roles, port_and_is_low};
use self::ternary::Value;
use self::trace::Tracer;
use self::vectors::{Letters, Writer};
use self::wiring::Wiring;
use crate::machine::constant::ignores_input;
use crate::machine::{State, Transducer};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, listing, quoted, visible};

pub(crate) enum Refusal {
    /// Other roles for these ports would mend it.
    Roles(String, Ports),
    Other(Error),
}

/// What a circuit turns out to be.
pub(crate) enum Form {
    /// With its linear form, if it has one.
    Listed(Box<Transducer>, Option<LinearCircuit>),
    /// Too wide to list.
    Linear(LinearCircuit),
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
    /// Once its form is known: the state after the reset, and the clocks by which the machine
    /// writes earlier than the circuit.
    start: Vec<Value>,
    lead: usize,
}

impl Circuit {
    pub fn new(mut netlist: Netlist, roles: Roles) -> Result<Self, Refusal> {
        let wiring = Wiring::new(&netlist, &roles)
            .map_err(|cause| Refusal::Roles(cause, trial::suggest(&netlist, &roles)))?;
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
            start: Vec::new(),
            lead: 0,
        })
    }

    pub fn ports(&self) -> Ports {
        Ports::new(&self.netlist, &self.roles)
    }

    /// Lists the states, or proves that there is no need to. The notices say what was assumed.
    pub fn form(&mut self, control: &Control) -> Result<(Form, Vec<String>), Refusal> {
        match self.run(control) {
            Ok(form) => {
                let doubts = self.doubts(&form);
                Ok((form, [std::mem::take(&mut self.notices), doubts].concat()))
            }
            // An input with no role is unknown, so it may be behind any other fault.
            Err(error) => Err(
                match self.free_inputs().filter(|_| error != Error::Cancelled) {
                    Some(cause) => {
                        Refusal::Roles(cause, trial::suggest(&self.netlist, &self.roles))
                    }
                    None => Refusal::Other(error),
                },
            ),
        }
    }

    fn run(&mut self, control: &Control) -> Result<Form> {
        let (netlist, wiring, roles) = (&mut self.netlist, &self.wiring, &self.roles);
        let alphabets = Letters::new(wiring.data_in.len(), roles)
            .and_then(|letters| Ok((letters, Writer::new(wiring.data_out.len(), roles)?)));
        // A linear circuit has every vector in its alphabets.
        let has_own_alphabets = roles.input_alphabet.is_some() || roles.output_alphabet.is_some();
        let alphabets = match alphabets {
            Err(error) if has_own_alphabets => return Err(error),
            alphabets => alphabets,
        };
        control.begin("resetting the circuit", 0);
        self.start =
            (self.reset).settle(netlist, wiring, roles.dont_care, reset::MAX_CLOCKS, control)?;
        if wiring
            .data_in
            .iter()
            .any(|node| self.reset.cone.binary_search(node).is_ok())
        {
            let data = visible(roles.data_in.as_deref().unwrap_or_default());
            (self.notices).push(format!("`{data}` is taken as 0 during the reset"));
        }
        self.logic =
            (self.logic).without_stuck_registers(&mut netlist.graph, &self.start, control)?;
        if has_own_alphabets {
            return Ok(Form::Listed(
                self.list(alphabets?, None, control)?.into(),
                None,
            ));
        }

        let linear = recognise(
            netlist,
            (wiring, &self.logic),
            &self.start,
            roles.serial,
            control,
        )?;
        let notices = self.notices.len();
        match (
            alphabets.and_then(|it| self.list(it, linear.as_ref().ok(), control)),
            linear,
        ) {
            (Ok(machine), linear) => Ok(Form::Listed(machine.into(), linear.ok())),
            (Err(Error::Limit(_)), Ok(linear)) => {
                self.notices.truncate(notices);
                Ok(Form::Linear(linear))
            }
            (Err(Error::Limit(_)), Err(Obstacle::Unknown(node))) => Err(unknown_output(
                &self.netlist,
                (&self.wiring, &self.logic),
                &self.start,
                node,
            )),
            (Err(Error::Limit(limit)), Err(Obstacle::Other(cause))) => Err(Error::Limit(format!(
                "{limit}. Only a linear circuit needs no listing, and {cause}"
            ))),
            (Err(error), _) => Err(error),
        }
    }

    /// The linear form may show at once that the states are too many.
    fn list(
        &mut self,
        (letters, writer): (Letters, Writer),
        linear: Option<&LinearCircuit>,
        control: &Control,
    ) -> Result<Transducer> {
        let (netlist, wiring, roles) = (&mut self.netlist, &self.wiring, &self.roles);
        let (reset, start) = (&self.reset, &self.start);
        let early = early::write_early(&mut netlist.graph, &self.logic, start, control)?;
        let most = MAX_STATES.min(MAX_STEPS / letters.values.len());
        let lead = early.as_ref().map_or(0, |it| it.first.len());
        if let Some(linear) = linear
            && has_too_many_states(linear, (most, lead), control)?
        {
            return Err(Error::Limit("the states are too many".into()));
        }

        let mut bench = Bench {
            held: HeldWords::new(netlist, &self.logic),
            netlist,
            wiring,
            reset,
            start,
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
        self.lead = first.len();
        behaviour.machine(
            netlist,
            (&letters, writer),
            &first,
            &mut self.notices,
            control,
        )
    }

    /// What it takes to follow an input through the ports. Its form must be known.
    pub fn into_tracer(mut self, linear: Option<LinearCircuit>) -> Tracer {
        let (wiring, roles) = (&self.wiring, &self.roles);
        let next = self.netlist.next_values();
        let mut fixed = |signals: &[Signal]| {
            logic::fix_inputs(&mut self.netlist, signals, wiring, false, roles.dont_care)
        };
        // A strobe is shown as its port has it, also where that is active low.
        let strobe = |role: &Option<String>, signal: Signal| {
            let (name, is_low) = port_and_is_low(role.as_deref()?);
            Some((name.to_owned(), vec![signal.inverted_if(is_low)]))
        };
        let data_in = wiring
            .data_in
            .iter()
            .map(|&node| Signal::of(node))
            .collect();
        let ports = [
            roles.data_in.clone().map(|name| (name, data_in)),
            strobe(&roles.ready, wiring.ready),
            roles
                .data_out
                .clone()
                .map(|name| (name, wiring.data_out.clone())),
            strobe(&roles.valid, wiring.valid),
        ];
        Tracer {
            ports: (ports
                .into_iter()
                .flatten()
                .map(|(name, bits)| (name, fixed(&bits))))
            .collect(),
            ready: fixed(&[wiring.ready])[0],
            data_out: fixed(&wiring.data_out),
            valid: fixed(&[wiring.valid])[0],
            serial: roles.serial,
            next: fixed(&next),
            name: self.netlist.name,
            graph: self.netlist.graph,
            data_in: self.wiring.data_in,
            start: self.start,
            lead: self.lead,
            linear,
        }
    }

    /// Signs that the roles are not the ones that were meant.
    fn doubts(&mut self, form: &Form) -> Vec<String> {
        let mut doubts = Vec::new();
        if let Form::Listed(machine, _) = form
            && let letters = machine.input.len()
            && ignores_input(machine.initial_states(), |state: State| {
                &machine.transitions[state.index() * letters..][..letters]
            })
        {
            doubts.push("the output ignores the input, and is always the same sequence; if the design is right, check --data-in, the level in --reset and the values in --hold".into());
        }
        let named = self.roles.outputs();
        for port in self.netlist.outputs.clone() {
            let (flag, level, condition) = match ports::handshake(&port.name) {
                _ if port.bits.len() > 1 || named.iter().any(|it| it.name == port.name) => continue,
                Some(Role::Ready(level)) if self.roles.ready.is_none() => {
                    ("ready", level, "the input waits for it")
                }
                Some(Role::Valid(level)) if self.roles.valid.is_none() => {
                    ("valid", level, "it marks the output")
                }
                _ => continue,
            };
            // One that is always active changes nothing.
            let signal = logic::fix_inputs(
                &mut self.netlist,
                &[port.bits[0].1],
                &self.wiring,
                false,
                None,
            )[0];
            if signal != Signal::constant(level) {
                let (name, level) = (visible(&port.name), if level { "" } else { "=0" });
                let other = match flag == "ready" && self.roles.valid.is_none() {
                    true => ", and if it marks the output, --valid",
                    false => "",
                };
                doubts.push(format!(
                    "output `{name}` looks like a handshake but has no role; if {condition}, add --{flag} {name}{level}{other}"
                ));
            }
        }
        doubts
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
