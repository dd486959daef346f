//! What is kept of a circuit once it has been read, and what its ports do on an input.

use std::sync::{Arc, Weak};

use super::graph::{Graph, Signal};
use super::handshake::MAX_CLOCKS;
use super::linear::LinearCircuit;
use super::roles::BitOrder;
use super::ternary::{Simulator, Value};
use crate::machine::Transducer;

/// The circuit that a machine was listed from, if any. Sessions that differ only in it are equal,
/// and it is saved only where it is too wide to list.
#[derive(Clone, Debug, Default)]
pub(crate) struct KeptCircuit {
    pub tracer: Option<Arc<Tracer>>,
    /// The machine as it was listed. While this is held, an edited machine gets another address.
    listed_as: Weak<Transducer>,
}

impl KeptCircuit {
    pub fn new(tracer: Option<Tracer>, machine: &Arc<Transducer>) -> Self {
        Self {
            listed_as: tracer
                .as_ref()
                .map_or(Weak::new(), |_| Arc::downgrade(machine)),
            tracer: tracer.map(Arc::new),
        }
    }

    pub fn linear(&self) -> Option<&LinearCircuit> {
        self.tracer.as_ref()?.linear.as_ref()
    }

    /// The same, unless a program has changed or replaced the machine since it was listed.
    pub fn linear_behind(&self, machine: &Arc<Transducer>) -> Option<&LinearCircuit> {
        self.linear()
            .filter(|_| self.listed_as.as_ptr() == Arc::as_ptr(machine))
    }

    /// The circuit, if `machine` only stands in for it, with alphabets and no state.
    pub fn unlisted(&self, machine: &Transducer) -> Option<&LinearCircuit> {
        self.linear().filter(|_| machine.states().len() == 0)
    }
}

impl PartialEq for KeptCircuit {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for KeptCircuit {}

/// The gates between the ports that have roles, ready to be simulated.
#[derive(Debug)]
pub(crate) struct Tracer {
    pub(super) name: String,
    pub graph: Graph,
    /// The ports that have roles, each with its bits from the most significant.
    pub(super) ports: Vec<(String, Vec<Signal>)>,
    pub data_in: Vec<usize>,
    pub ready: Signal,
    pub data_out: Vec<Signal>,
    pub valid: Signal,
    pub serial: Option<BitOrder>,
    pub next: Vec<Signal>,
    pub start: Vec<Value>,
    /// The clocks by which the machine writes earlier than the circuit.
    pub lead: usize,
    /// Its linear form, if it has one.
    pub linear: Option<LinearCircuit>,
}

#[derive(Clone, Debug)]
pub(crate) struct Trace {
    /// The circuit's, which may be empty.
    pub name: String,
    /// Each port's name, and its bits just before each clock edge after the reset, with `x` for unknown.
    pub ports: Vec<(String, Vec<String>)>,
    /// For each input symbol, the clocks that have passed and the bits that are out once it is taken.
    pub totals: Vec<(usize, usize)>,
}

impl Tracer {
    /// For input symbols, which are strings of bits. The last one stays until its output is out.
    pub fn trace<'a>(&self, symbols: impl Iterator<Item = &'a str>) -> Trace {
        let signals = self
            .ports
            .iter()
            .flat_map(|port| &port.1)
            .chain([&self.ready, &self.valid]);
        let mut simulator =
            Simulator::new(&self.graph, &Vec::from_iter(signals.copied()), &self.next);
        let (registers, mut state) = (self.graph.registers(simulator.cone()), self.start.clone());
        let mut ports = Vec::from_iter(self.ports.iter().map(|port| (port.0.clone(), Vec::new())));
        let (mut totals, mut total) = (Vec::new(), (0, 0));
        // Says whether the circuit was ready.
        let mut clock = |symbol: &str| {
            let bit = |node| {
                Some(
                    symbol
                        .as_bytes()
                        .get(self.data_in.iter().position(|&it| it == node)?)?
                        == &b'1',
                )
            };
            simulator.evaluate(&state, bit);
            simulator.clock(&mut state, &registers, &self.next);
            let digit = |&bit: &Signal| {
                simulator
                    .value(bit)
                    .known()
                    .map_or('x', |it| if it { '1' } else { '0' })
            };
            for (port, (_, values)) in self.ports.iter().zip(&mut ports) {
                values.push(port.1.iter().map(digit).collect());
            }
            let writes = simulator.value(self.valid) == Value::Known(true);
            total = (
                total.0 + 1,
                total.1 + usize::from(writes) * self.data_out.len(),
            );
            let is_ready = simulator.value(self.ready) != Value::Known(false);
            totals.extend(is_ready.then_some(total));
            is_ready
        };
        let mut last = None;
        for symbol in symbols {
            (0..MAX_CLOCKS).find(|_| clock(symbol));
            last = Some(symbol);
        }
        for symbol in last.into_iter().cycle().take(self.lead) {
            clock(symbol);
        }
        Trace {
            name: self.name.clone(),
            ports,
            totals,
        }
    }
}

impl Trace {
    pub fn clocks(&self) -> usize {
        self.ports.first().map_or(0, |port| port.1.len())
    }

    /// Keeps the clocks of the first input symbols.
    pub fn truncate(&mut self, symbols: usize) {
        self.totals.truncate(symbols);
        let clocks = self.totals.last().map_or(0, |total| total.0);
        (self.ports.iter_mut()).for_each(|port| port.1.truncate(clocks));
    }

    pub fn bits_out(&self) -> usize {
        self.totals.last().map_or(0, |total| total.1)
    }
}
