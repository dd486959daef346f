//! Gates whose inputs are still nets. A cell can so be built before whatever drives it, and a loop
//! is later found bit by bit, not where a word merely feeds other bits of itself.

use super::assembly::Assembly;
use super::nets::{Driver, Nets};
use super::rtlil::{Bit, Cell};
use super::script::source_line;
use crate::circuit::graph::{Graph, Node, Signal};
use crate::circuit::netlist::Unknown;
use crate::circuit::words::Word;

/// In its graph an input is the net of that number, and an unknown is one of [`Sketch::unknowns`].
pub(super) struct Sketch<'a> {
    pub nets: Nets<'a>,
    pub graph: Graph,
    pub unknowns: Vec<Unknown>,
    /// By net.
    leaves: Vec<Option<Signal>>,
    assembly: &'a Assembly,
}

impl<'a> Sketch<'a> {
    pub fn new(nets: Nets<'a>, assembly: &'a Assembly) -> Self {
        Self {
            leaves: vec![None; nets.drivers.len()],
            nets,
            graph: Graph::default(),
            unknowns: Vec::new(),
            assembly,
        }
    }

    /// ` at line 7`, or nothing.
    pub fn place(&self, cell: &Cell) -> String {
        let spans = cell
            .attributes
            .get("src")
            .into_iter()
            .flat_map(|it| it.split('|'));
        let mut places = spans.filter_map(|span| self.assembly.place(source_line(span)?.0));
        places
            .next_back()
            .map(|place| format!(" at {place}"))
            .unwrap_or_default()
    }

    /// Bits that the design does not determine. Each is a node of its own, so that none cancel.
    pub fn unknown(&mut self, width: usize, what: String, remedy: Option<&str>) -> Word {
        let remedy = remedy.map(String::from);
        self.unknowns.push(Unknown { what, remedy });
        let node = Node::Unknown(self.unknowns.len() as u32 - 1);
        (0..width).map(|_| self.graph.add(node)).collect()
    }

    /// `place` says where an `x` among the bits is.
    pub fn word(&mut self, bits: &[Bit], place: impl FnOnce(&Self) -> String) -> Word {
        let mut unknown = match bits.iter().filter(|&&bit| bit == Bit::Unknown).count() {
            0 => Vec::new(),
            count => self.unknown(count, format!("an unknown value `x`{}", place(self)), None),
        };
        let signal = |&bit: &Bit| match bit {
            Bit::Known(value) => Signal::constant(value),
            Bit::Net(net) => self.leaf(net),
            Bit::Unknown => unknown.pop().unwrap_or(Signal::FALSE),
        };
        bits.iter().map(signal).collect()
    }

    fn leaf(&mut self, net: u32) -> Signal {
        *self.leaves[net as usize].get_or_insert_with(|| match self.nets.drivers[net as usize] {
            Driver::Copy(Bit::Known(value)) => Signal::constant(value),
            _ => self.graph.add(Node::Input(net)),
        })
    }

    /// Notes that a net is 0, so that the cells that read it from now on need no gates for it.
    pub fn clear(&mut self, net: u32) {
        self.leaves[net as usize] = Some(Signal::FALSE);
    }

    pub fn pin(&mut self, cell: &Cell, name: &str) -> Word {
        self.word(cell.pin(name), |sketch| sketch.place(cell))
    }

    /// For each bit of a pin that has a polarity, whether it is active.
    pub fn active(&mut self, cell: &Cell, name: &str) -> Word {
        let is_low = !cell.parameters.is_set(&format!("{name}_POLARITY"));
        let bits = self.pin(cell, name).into_iter();
        bits.map(|bit| bit.inverted_if(is_low)).collect()
    }
}
