//! A circuit as straight-line code, which takes 64 steps at once: one in each bit of a word.

use super::graph::{Graph, Node, Signal};
use super::logic::Logic;
use super::ternary::Value;
use crate::exact::binary::transpose_square;

pub(super) const LANES: usize = 64;

/// A word for each step or, transposed, for each of 64 signals.
pub(super) type Square = [u64; LANES];

/// Twice the place of a word, and one more for its negation.
type Operand = u32;

/// Whether a signal may be 0, and whether it may be 1. An unknown one may be both.
type Rails = [Signal; 2];

pub(super) struct Program {
    /// The registers that a state holds: a bit each, or two where anything is unknown.
    pub registers: Vec<usize>,
    pub has_unknowns: bool,
    gates: Vec<[Operand; 2]>,
    next: Vec<Operand>,
    /// The bits of the output symbol, from the least significant.
    symbol: Vec<Operand>,
    valid: Operand,
    ready: Operand,
    unknown: Operand,
    /// A square for the input, one for each word of the state, a zero, and the gates.
    words: Vec<u64>,
}

/// 64 steps, before and after [`Program::run`].
pub(super) struct Batch {
    /// The input symbols, and then the output symbols.
    pub symbols: Square,
    /// For each word of a state: the present ones, and then the next ones.
    pub states: Vec<Square>,
    /// The steps that write.
    pub valid: u64,
    /// The steps after which the next input symbol is due.
    pub ready: u64,
    /// The steps whose output is not determined.
    pub unknown: u64,
}

impl Batch {
    pub fn new(state_words: usize) -> Self {
        Self {
            symbols: [0; LANES],
            states: vec![[0; LANES]; state_words],
            valid: 0,
            ready: 0,
            unknown: 0,
        }
    }
}

impl Program {
    /// `data_in` has the nodes of the input symbol. Any other input is unknown.
    pub fn new(graph: &mut Graph, logic: &Logic, data_in: &[usize], starts: &[Vec<Value>]) -> Self {
        let cone = logic.cone(graph);
        let registers = graph.registers(&cone);
        let is_unknown = |&node: &usize| match graph.node(node) {
            Node::Input(_) => !data_in.contains(&node),
            Node::Register(index) => starts.iter().any(|it| it[index as usize].known().is_none()),
            other => matches!(other, Node::Unknown(_)),
        };
        let has_unknowns = cone.iter().any(is_unknown);

        // The graph shares equal gates, so the two rails of a known signal are one gate.
        let (mut rails, mut state) = (vec![[Signal::TRUE; 2]; graph.len()], Vec::new());
        let of = |rails: &[Rails], signal: Signal| {
            let [zero, one] = rails[signal.node()];
            if signal.is_inverted() {
                [one, zero]
            } else {
                [zero, one]
            }
        };
        for &node in &cone {
            let own = Signal::of(node);
            rails[node] = match graph.node(node) {
                Node::And(a, b) => {
                    let (a, b) = (of(&rails, a), of(&rails, b));
                    [graph.or(a[0], b[0]), graph.and(a[1], b[1])]
                }
                leaf @ Node::Register(_) if has_unknowns => {
                    let both = [graph.add(leaf), own];
                    state.extend(both);
                    both
                }
                Node::Register(_) => {
                    state.push(own);
                    [!own, own]
                }
                Node::False => [!own, own],
                Node::Input(_) if data_in.contains(&node) => [!own, own],
                Node::Input(_) | Node::Unknown(_) => [Signal::TRUE; 2],
            };
        }
        let next = registers.iter().map(|&it| of(&rails, logic.next[it]));
        let next: Vec<Signal> = next
            .flat_map(|both| both.into_iter().skip(usize::from(!has_unknowns)))
            .collect();
        let (mut outputs, mut unknown) = (Vec::new(), Signal::FALSE);
        for output in logic.observed() {
            let [zero, one] = of(&rails, output);
            let both = graph.and(zero, one);
            unknown = graph.or(unknown, both);
            outputs.push(one);
        }

        let zero = LANES * (1 + state.len().div_ceil(LANES));
        let mut places = vec![zero; graph.len()];
        // Only a trial of the roles has more input bits than lanes, and there they may repeat.
        for (place, &node) in data_in.iter().rev().enumerate() {
            places[node] = place % LANES;
        }
        for (place, bit) in state.iter().enumerate() {
            places[bit.node()] = LANES + place;
        }
        let operand = |places: &[usize], signal: Signal| {
            2 * places[signal.node()] as Operand + Operand::from(signal.is_inverted())
        };
        let mut gates = Vec::new();
        for node in graph.cone(&[&next[..], &outputs, &[unknown]].concat(), None) {
            if let Node::And(a, b) = graph.node(node) {
                gates.push([operand(&places, a), operand(&places, b)]);
                places[node] = zero + gates.len();
            }
        }
        let operand = |&signal: &Signal| operand(&places, signal);
        Self {
            registers,
            has_unknowns,
            next: next.iter().map(operand).collect(),
            symbol: outputs[1..logic.outputs.len()]
                .iter()
                .rev()
                .map(operand)
                .collect(),
            valid: operand(&outputs[0]),
            ready: operand(&outputs[logic.outputs.len()]),
            unknown: operand(&unknown),
            words: vec![0; zero + 1 + gates.len()],
            gates,
        }
    }

    /// The words that a state takes.
    pub fn state_words(&self) -> usize {
        self.next.len().div_ceil(LANES)
    }

    pub fn pack(&self, values: &[Value]) -> Vec<u64> {
        let bits = self.registers.iter().flat_map(|&register| {
            let value = values[register].known();
            let both = [value != Some(true), value != Some(false)];
            both.into_iter().skip(usize::from(!self.has_unknowns))
        });
        let mut state = vec![0; self.state_words()];
        for (place, bit) in bits.enumerate() {
            state[place / LANES] |= u64::from(bit) << (place % LANES);
        }
        state
    }

    /// The value of the register at a place in [`registers`](Self::registers).
    pub fn value(&self, state: &[u64], place: usize) -> Option<bool> {
        let bit = |place: usize| state[place / LANES] >> (place % LANES) & 1 == 1;
        match self.has_unknowns {
            true => Some(bit(2 * place + 1)).filter(|&one| one != bit(2 * place)),
            false => Some(bit(place)),
        }
    }

    pub fn run(&mut self, batch: &mut Batch) {
        let squares = [&mut batch.symbols].into_iter().chain(&mut batch.states);
        for (square, words) in squares.zip(self.words.chunks_exact_mut(LANES)) {
            transpose_square(square);
            words.copy_from_slice(square);
        }
        let word = |words: &[u64], operand: Operand| {
            words[operand as usize / 2] ^ u64::from(operand % 2).wrapping_neg()
        };
        let first = self.words.len() - self.gates.len();
        for (place, &[a, b]) in (first..).zip(&self.gates) {
            self.words[place] = word(&self.words, a) & word(&self.words, b);
        }
        let gather = |square: &mut Square, operands: &[Operand]| {
            square.fill(0);
            for (slot, &operand) in square.iter_mut().zip(operands) {
                *slot = word(&self.words, operand);
            }
            transpose_square(square);
        };
        gather(&mut batch.symbols, &self.symbol);
        for (square, operands) in batch.states.iter_mut().zip(self.next.chunks(LANES)) {
            gather(square, operands);
        }
        batch.valid = word(&self.words, self.valid);
        batch.ready = word(&self.words, self.ready);
        batch.unknown = word(&self.words, self.unknown);
    }
}
