//! Circuits for the tests, built from gates.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::circuit::graph::{Node, Signal};
use crate::circuit::linear::LinearCircuit;
use crate::circuit::netlist::{BitName, Netlist, Port};
use crate::circuit::roles::{BitOrder, Roles};
use crate::circuit::{Circuit, Form, Refusal, words};
use crate::support::control::Control;

pub(crate) struct Design {
    pub netlist: Netlist,
    /// Most significant first.
    pub input: Vec<Signal>,
    pub roles: Roles,
}

fn port(name: &str, bits: &[Signal]) -> Port {
    Port {
        name: name.into(),
        bits: (0..bits.len() as i64)
            .rev()
            .zip(bits.iter().copied())
            .collect(),
    }
}

impl Design {
    pub fn new(width: usize) -> Self {
        let mut netlist = Netlist::default();
        let input = Vec::from_iter((0..width).map(|_| netlist.graph.add(Node::Input(0))));
        netlist.inputs.push(port("d", &input));
        let roles = Roles {
            data_in: Some("d".into()),
            data_out: Some("y".into()),
            serial: Some(BitOrder::Msb),
            ..Roles::default()
        };
        Self {
            netlist,
            input,
            roles,
        }
    }

    pub fn register(
        &mut self,
        name: &str,
        start: impl IntoIterator<Item = Option<bool>>,
    ) -> Vec<Signal> {
        let bit = |(index, start)| {
            let name = BitName::parse(&format!("{name}[{index}]"));
            self.netlist.add_register(Some(name), start)
        };
        start.into_iter().enumerate().map(bit).collect()
    }

    pub fn assign(&mut self, register: &[Signal], next: &[Signal]) {
        for (value, &next) in register.iter().zip(next) {
            let own = self
                .netlist
                .registers
                .iter_mut()
                .find(|it| it.value == *value);
            own.unwrap().next = next;
        }
    }

    pub fn xor(&mut self, bits: &[Signal]) -> Signal {
        (bits.iter()).fold(Signal::FALSE, |sum, &bit| self.netlist.graph.xor(sum, bit))
    }

    /// For each value of a counter, whether it has it. After the last it goes back to `again`.
    pub fn counter(&mut self, values: usize, again: usize) -> Vec<Signal> {
        let width = values.next_power_of_two().ilog2() as usize;
        let count = self.register("n", vec![Some(false); width]);
        let graph = &mut self.netlist.graph;
        let is = Vec::from_iter(
            (0..values).map(|it| words::equal(graph, &count, &words::constant(it as i64, width))),
        );
        let (more, _) = words::add(graph, &count, &words::constant(0, width), Signal::TRUE);
        let next = words::choose(
            graph,
            is[values - 1],
            &words::constant(again as i64, width),
            &more,
        );
        self.assign(&count, &next);
        is
    }

    pub fn output(&mut self, name: &str, bits: &[Signal]) {
        self.netlist.outputs.push(port(name, bits));
        match name {
            "valid" => self.roles.valid = Some(name.into()),
            "ready" => self.roles.ready = Some(name.into()),
            _ => {}
        }
    }

    pub fn form(&self) -> Result<Form, String> {
        let circuit = Circuit::new(self.netlist.clone(), self.roles.clone());
        match circuit.and_then(|mut it| it.form(&Control::new())) {
            Ok((form, _)) => Ok(form),
            Err(Refusal::Roles(cause, _)) => Err(cause),
            Err(Refusal::Other(error)) => Err(error.to_string()),
        }
    }

    pub fn linear(&self) -> LinearCircuit {
        match self.form().unwrap() {
            Form::Listed(_, linear) => linear.expect("it is linear"),
            Form::Linear(linear) => linear,
        }
    }
}

/// `1 + x^tap + x^length`, or its inverse, whose register starts with this in every bit.
pub(crate) fn scrambler(
    [tap, length]: [usize; 2],
    width: usize,
    undoes: bool,
    start: bool,
) -> Design {
    let mut design = Design::new(width);
    let state = design.register("s", vec![Some(start); length]);
    let (mut next, mut word) = (state.clone(), Vec::new());
    for bit in design.input.clone() {
        let sum = design.xor(&[bit, next[tap - 1], next[length - 1]]);
        word.push(sum);
        next.insert(0, if undoes { bit } else { sum });
    }
    design.assign(&state, &next);
    design.output("y", &word);
    design
}

/// The remainder of each block by the polynomial with these lower terms, given from `x⁰` on.
pub(crate) fn remainder(terms: &[bool], block: usize, clears: bool) -> Design {
    let mut design = Design::new(1);
    let state = design.register("r", vec![Some(false); terms.len()]);
    let done = design.counter(block, 0)[block - 1];
    let (shifted, top) = ([&design.input[..], &state].concat(), state[terms.len() - 1]);
    let reduced =
        |(&bit, &term): (&Signal, &bool)| if term { design.xor(&[bit, top]) } else { bit };
    let mut word = Vec::from_iter(shifted.iter().zip(terms).map(reduced));
    let keeps = if clears { !done } else { Signal::TRUE };
    let next = Vec::from_iter(word.iter().map(|&it| design.netlist.graph.and(keeps, it)));
    design.assign(&state, &next);
    word.reverse();
    design.output("y", &word);
    design.output("valid", &[done]);
    design
}

pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    pub fn bits(&mut self, count: usize) -> Vec<bool> {
        (0..count).map(|_| self.below(2) == 1).collect()
    }

    /// A random affine function of some signals, with its XORs written in various ways.
    fn affine(&mut self, design: &mut Design, signals: &[Signal]) -> Signal {
        let (graph, mut sum) = (
            &mut design.netlist.graph,
            Signal::constant(self.below(4) == 0),
        );
        for &bit in signals {
            let (either, both) = (graph.or(sum, bit), graph.and(sum, bit));
            sum = match self.below(9) {
                0 => graph.xor(sum, bit),
                1 => graph.and(either, !both),
                2 => graph.xor(either, both),
                3 => graph.choose(bit, !both, either),
                _ => sum,
            };
        }
        sum
    }
}

/// A narrow circuit with a random control, and with an AND of two of its bits if one `is_planted`.
pub(crate) fn random(seed: u64, is_planted: bool) -> Design {
    let dice = &mut Dice::new(seed);
    let mut design = Design::new(1 + dice.below(2));
    let length = 1 + dice.below(4);
    let state = design.register("s", dice.bits(length).into_iter().map(Some));
    let phases = 1 + dice.below(4);
    let is_phase = design.counter(phases, dice.below(phases) * dice.below(2));
    let (all, is_free_running, clears) = (
        [&state[..], &design.input].concat(),
        dice.below(5) == 0,
        dice.below(3) == 0,
    );
    let by_phase = |design: &mut Design, value: &mut dyn FnMut(&mut Design, usize) -> Signal| {
        (0..phases).fold(Signal::FALSE, |rest, phase| {
            let own = value(design, phase);
            design.netlist.graph.choose(is_phase[phase], own, rest)
        })
    };
    let mut roots = Vec::new();
    for place in 0..length + 1 + dice.below(2) {
        let signals = if is_free_running && place < length.min(2) {
            &state[..length.min(2)]
        } else {
            &all
        };
        roots.push(by_phase(
            &mut design,
            &mut |design, phase| match place < length && clears && phase == phases - 1 {
                true => Signal::FALSE,
                false => dice.affine(design, signals),
            },
        ));
    }
    for (name, odds) in [("valid", 2), ("ready", 4)] {
        let mut level = |phase| {
            dice.below(odds) > 0
                || phase == phases - 1 && (name == "ready" || !seed.is_multiple_of(16))
        };
        let strobe = by_phase(&mut design, &mut |_, phase| Signal::constant(level(phase)));
        design.output(name, &[strobe]);
    }
    design.roles.serial = [None, Some(BitOrder::Msb), Some(BitOrder::Lsb)][dice.below(3)];
    if is_planted {
        let (place, factor) = (dice.below(roots.len()), state[dice.below(length)]);
        let product = design.netlist.graph.and(factor, design.input[0]);
        roots[place] = design.xor(&[roots[place], product]);
    }
    design.assign(&state, &roots);
    design.output("y", &roots[length..]);
    design
}
