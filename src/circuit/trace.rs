//! What a circuit's ports do on an input, clock by clock.

use super::graph::{Graph, Signal};
use super::handshake::MAX_CLOCKS;
use super::linear::LinearCircuit;
use super::roles::BitOrder;
use super::ternary::{Simulator, Value};

/// What is kept of a circuit once it has been read.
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
    pub(super) lead: usize,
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
    /// The clocks by which the machine writes earlier than the circuit.
    pub fn lead(&self) -> usize {
        self.lead
    }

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

    /// A line for the clocks and one for each port, with the last `most` clocks in columns.
    pub fn lines(&self, most: usize) -> Vec<[String; 2]> {
        let clocks = self.clocks().saturating_sub(most)..self.clocks();
        let numbers = (
            "clock".into(),
            Vec::from_iter((1..=self.clocks()).map(|it| it.to_string())),
        );
        let rows = Vec::from_iter([&numbers].into_iter().chain(&self.ports));
        let width = |clock: usize| rows.iter().map(|row| row.1[clock].len()).max().unwrap_or(0);
        let line = |row: &&(String, Vec<String>)| {
            let cells = clocks
                .clone()
                .map(|clock| format!("{:>1$}", row.1[clock], width(clock)));
            [row.0.clone(), cells.collect::<Vec<_>>().join(" ")]
        };
        rows.iter().map(line).collect()
    }
}
