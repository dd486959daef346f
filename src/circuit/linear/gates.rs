//! The gates that can affect the output, renumbered, and with the plain XORs as single gates.
//!
//! Node 0 is false. The registers follow, then the data input, the unknown values, and the gates.

use std::ops::Range;

use foldhash::HashSet;

use crate::circuit::graph::{Graph, Node, Signal};
use crate::circuit::logic::Logic;

#[derive(Clone, Copy, Debug)]
pub(super) struct Gate {
    /// Otherwise it is an AND.
    pub is_xor: bool,
    pub operands: [Signal; 2],
}

#[derive(Debug)]
pub(super) struct Gates {
    /// For each register, its place in the netlist.
    pub registers: Vec<usize>,
    pub inputs: Range<usize>,
    /// For each unknown value, its node in the netlist.
    pub unknowns: Vec<usize>,
    gates: Vec<Gate>,
    pub next: Vec<Signal>,
    pub valid: Signal,
    pub ready: Signal,
    /// The bits of the output, in the order in which they are written.
    pub word: Vec<Signal>,
}

/// `!(a & b) & !(!a & !b)` is `a ⊕ b`.
fn as_gate(graph: &Graph, node: usize) -> Option<Gate> {
    let Node::And(left, right) = graph.node(node) else {
        return None;
    };
    let (is_xor, operands) = match (graph.node(left.node()), graph.node(right.node())) {
        (Node::And(a, b), Node::And(c, d))
            if left.is_inverted() && right.is_inverted() && (a, b) == (!c, !d) =>
        {
            (true, [a, b])
        }
        _ => (false, [left, right]),
    };
    Some(Gate { is_xor, operands })
}

/// A signal in 64 lanes.
#[inline]
pub(super) fn lanes(values: &[u64], signal: Signal) -> u64 {
    values[signal.node()] ^ u64::from(signal.is_inverted()).wrapping_neg()
}

impl Gates {
    pub fn new(graph: &Graph, logic: &Logic, data_in: &[usize]) -> Self {
        let (mut is_used, mut waiting) = (vec![false; graph.len()], logic.observed());
        while let Some(node) = waiting.pop().map(Signal::node) {
            match graph.node(node) {
                _ if std::mem::replace(&mut is_used[node], true) => {}
                Node::Register(index) => waiting.push(logic.next[index as usize]),
                _ => waiting.extend(as_gate(graph, node).into_iter().flat_map(|it| it.operands)),
            }
        }
        data_in.iter().for_each(|&node| is_used[node] = false);
        let (mut states, mut unknowns, mut gates) = (Vec::new(), Vec::new(), Vec::new());
        for node in (0..graph.len()).filter(|&node| is_used[node]) {
            match graph.node(node) {
                Node::False => {}
                Node::Register(_) => states.push(node),
                Node::And(..) => gates.push(node),
                Node::Input(_) | Node::Unknown(_) => unknowns.push(node),
            }
        }
        let mut places = vec![0; graph.len()];
        for (place, &node) in (1..).zip([&states, data_in, &unknowns, &gates].into_iter().flatten())
        {
            places[node] = place;
        }
        let renumber = |it: Signal| Signal::of(places[it.node()]).inverted_if(it.is_inverted());
        let gate = |gate: Gate| Gate {
            operands: gate.operands.map(renumber),
            ..gate
        };
        let registers = graph.registers(&states);
        Self {
            inputs: 1 + states.len()..1 + states.len() + data_in.len(),
            gates: (gates.iter().filter_map(|&it| as_gate(graph, it)).map(gate)).collect(),
            next: registers
                .iter()
                .map(|&it| renumber(logic.next[it]))
                .collect(),
            valid: renumber(logic.outputs[0]),
            ready: renumber(logic.ready),
            word: logic.outputs[1..].iter().copied().map(renumber).collect(),
            registers,
            unknowns,
        }
    }

    pub fn register_nodes(&self) -> Range<usize> {
        1..self.inputs.start
    }

    pub fn unknown_nodes(&self) -> Range<usize> {
        self.inputs.end..self.inputs.end + self.unknowns.len()
    }

    pub fn gate_nodes(&self) -> Range<usize> {
        let first = self.unknown_nodes().end;
        first..first + self.gates.len()
    }

    pub fn len(&self) -> usize {
        self.gate_nodes().end
    }

    pub fn gate(&self, node: usize) -> Option<Gate> {
        Some(self.gates[node.checked_sub(self.gate_nodes().start)?])
    }

    /// What a node is made of: a gate's operands, or a register's next value.
    pub fn sources(&self, node: usize) -> &[Signal] {
        match node.checked_sub(self.gate_nodes().start) {
            Some(index) => &self.gates[index].operands,
            None if self.register_nodes().contains(&node) => &self.next[node - 1..node],
            None => &[],
        }
    }

    /// Whether each node can affect the roots, on any clock.
    pub fn cone(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let (mut is_in, mut waiting) = (vec![false; self.len()], Vec::from_iter(roots));
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_in[node], true) {
                waiting.extend(self.sources(node).iter().map(|it| it.node()));
            }
        }
        is_in
    }

    /// Gives values to some of the gates, in order.
    pub fn evaluate(&self, values: &mut [u64], nodes: impl Iterator<Item = usize>) {
        let first = self.gate_nodes().start;
        for node in nodes {
            let Gate { is_xor, operands } = self.gates[node - first];
            let [a, b] = operands.map(|it| lanes(values, it));
            values[node] = if is_xor { a ^ b } else { a & b };
        }
    }

    /// Whether an unknown value gets through these gates, which have been evaluated, to one of `roots`.
    pub fn is_in_doubt(&self, values: &[u64], nodes: &[usize], roots: &[usize]) -> bool {
        let mut doubts = HashSet::from_iter(self.unknown_nodes());
        for (node, gate) in nodes.iter().filter_map(|&it| Some((it, self.gate(it)?))) {
            let is_open = |it: &Signal| doubts.contains(&it.node());
            let blocks = |it: &Signal| !gate.is_xor && !is_open(it) && lanes(values, *it) == 0;
            if gate.operands.iter().any(is_open) && !gate.operands.iter().any(blocks) {
                doubts.insert(node);
            }
        }
        roots.iter().any(|root| doubts.contains(root))
    }
}

/// The gates of a circuit as they run, clock by clock.
pub(crate) struct Simulation<'a> {
    gates: &'a Gates,
    values: Vec<u64>,
    next: Vec<u64>,
    /// The bits of the input word that have come so far.
    filled: usize,
}

impl<'a> Simulation<'a> {
    /// Each input word must lead to a clock that is ready.
    pub(super) fn new(gates: &'a Gates, start: &[bool]) -> Self {
        let mut values = vec![0; gates.len()];
        for (value, &bit) in values[1..].iter_mut().zip(start) {
            *value = bit.into();
        }
        Self {
            gates,
            values,
            next: Vec::new(),
            filled: 0,
        }
    }

    /// Takes the next input bit. If that ends a word, it adds what the circuit writes on the word.
    pub fn feed(&mut self, bit: bool, written: &mut Vec<bool>) {
        let (gates, values) = (self.gates, &mut self.values);
        values[gates.inputs.start + self.filled] = bit.into();
        self.filled += 1;
        while self.filled == gates.inputs.len() {
            gates.evaluate(values, gates.gate_nodes());
            let is_set = |signal| lanes(values, signal) % 2 == 1;
            if is_set(gates.valid) {
                written.extend(gates.word.iter().copied().map(is_set));
            }
            if is_set(gates.ready) {
                self.filled = 0;
            }
            self.next.clear();
            (self.next).extend(gates.next.iter().map(|&it| lanes(values, it)));
            values[gates.register_nodes()].copy_from_slice(&self.next);
        }
    }
}
