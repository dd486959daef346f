//! A clocked circuit as a file gives it, before its ports have roles.

use std::fmt;

use super::graph::{Graph, Node, Signal};
use crate::support::text::quoted;

/// In one file, with its inputs and registers.
pub(crate) const MAX_GATES: usize = 5_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub name: String,
    /// With their indices, most significant first.
    pub bits: Vec<(i64, Signal)>,
}

/// A wire, or one bit of a vector.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BitName {
    pub wire: String,
    /// As the source numbers it.
    pub index: Option<i64>,
    /// Whether the least index is the most significant, as in `[0:7]`.
    pub is_ascending: bool,
}

impl BitName {
    /// Reads `name` or `name[3]`.
    pub fn parse(text: &str) -> Self {
        let parts = text.strip_suffix(']').and_then(|it| it.rsplit_once('['));
        let parts = parts.and_then(|(wire, index)| Some((wire, index.parse::<i64>().ok()?)));
        let parts = parts.filter(|(wire, _)| !wire.is_empty());
        Self {
            wire: parts.map_or(text, |parts| parts.0).into(),
            index: parts.map(|parts| parts.1),
            is_ascending: false,
        }
    }

    /// It orders the bits of one vector from the least significant.
    pub fn significance(&self) -> Option<i64> {
        self.index
            .map(|index| if self.is_ascending { !index } else { index })
    }
}

impl fmt::Display for BitName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.index {
            Some(index) => write!(f, "{}[{index}]", self.wire),
            None => f.write_str(&self.wire),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub name: Option<BitName>,
    /// Whether it holds the negation of what its name stands for.
    pub is_inverted: bool,
    pub value: Signal,
    /// Its value after the next edge.
    pub next: Signal,
    /// Its value at power-up.
    pub start: Option<bool>,
    /// It takes its next value when this rises. AIGER does not say.
    pub clock: Option<Signal>,
}

/// A signal that the circuit does not determine, which is harmless unless it reaches the output.
#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    /// A noun phrase.
    pub what: String,
    /// What to do about it. Without any, it is a value that `--dont-care` may choose.
    pub remedy: Option<String>,
}

impl Unknown {
    /// Why it cannot reach the output, and the way out.
    pub fn complaint(&self) -> String {
        let open = "give it a value in the design, or with --dont-care 0 or 1";
        let remedy = self.remedy.as_deref().unwrap_or(open);
        format!("{} reaches the output; {remedy}", self.what)
    }
}

/// A missing module that is fed only inputs and constants, and so may be a PLL or a clock buffer.
#[derive(Clone, Debug)]
pub(crate) struct ClockMaker {
    /// Inside a message.
    pub name: String,
    pub output: Signal,
    pub feeds: Vec<Signal>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Netlist {
    /// Empty when the file gives none.
    pub name: String,
    pub graph: Graph,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    pub registers: Vec<Register>,
    pub unknowns: Vec<Unknown>,
    /// The names of the nets that are no ports, and that a role could have named.
    pub inner_nets: Vec<String>,
    /// The unknowns that may be the design's source of noise: loops, and missing modules.
    pub noise: Vec<Signal>,
    pub clock_makers: Vec<ClockMaker>,
    pub notices: Vec<String>,
}

impl Netlist {
    /// Adds a register that stays as it is, and gives its value.
    pub fn add_register(&mut self, name: Option<BitName>, start: Option<bool>) -> Signal {
        let value = self.graph.add(Node::Register(self.registers.len() as u32));
        self.registers.push(Register {
            name,
            is_inverted: false,
            value,
            next: value,
            start,
            clock: None,
        });
        value
    }

    pub fn add_unknown(&mut self, what: String, remedy: Option<String>) -> Signal {
        self.unknowns.push(Unknown { what, remedy });
        (self.graph).add(Node::Unknown(self.unknowns.len() as u32 - 1))
    }

    /// For each register, its value after the next edge.
    pub fn next_values(&self) -> Vec<Signal> {
        self.registers
            .iter()
            .map(|register| register.next)
            .collect()
    }

    /// A register inside a message. The bits of a vector go by its one name.
    pub fn register_name(&self, index: usize) -> String {
        match &self.registers[index].name {
            Some(name) => quoted(&name.wire),
            None => format!("`l{index}`"),
        }
    }

    /// Whether each input port is read by any register or output, other than as a clock.
    pub fn used_inputs(&self) -> Vec<bool> {
        let outputs = self.outputs.iter().flat_map(|port| &port.bits);
        let roots: Vec<Signal> = outputs.map(|bit| bit.1).chain(self.next_values()).collect();
        let mut is_used = vec![false; self.inputs.len()];
        for node in self.graph.cone(&roots, None) {
            if let Node::Input(port) = self.graph.node(node) {
                is_used[port as usize] = true;
            }
        }
        is_used
    }
}
