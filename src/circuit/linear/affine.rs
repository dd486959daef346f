//! Proving that a signal is affine in the registers and inputs, once the control is fixed.
//!
//! A *form* has a 1 for each node in an XOR, and its bit 0 is the constant. Each gate gets an exact
//! value from those of its operands:
//!
//! 1. A form, where it is affine.
//! 2. Else a truth table over a few forms. They are independent, and so take all values together:
//!    the gate is affine exactly when its table is. This sees through muxes, sums and ROMs.
//! 3. Else it is opaque. If it looks affine on samples, a decision diagram decides, within a budget.
//!
//! Hashes only suggest that forms are dependent, and samples only refute.

use foldhash::HashMap;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use smallvec::{SmallVec, smallvec};

use super::diagram::{Diagrams, Function};
use super::gates::{Gate, Gates};
use super::table::{Sum, Table};
use super::tuning::MAX_FORMS;
use crate::circuit::graph::Signal;
use crate::exact::binary::Bits;
use crate::support::control::Control;
use crate::support::error::Result;

/// Of 64 lanes, this many hold a point `a`, as many a point `b`, as many `a ⊕ b`, and the last 0.
const TRIALS: usize = 21;

/// Nodes whose values are independent forms.
type Variables = SmallVec<[u32; MAX_FORMS]>;

enum Value {
    Pending,
    /// With a linear hash of the form, to which the constant adds nothing.
    Affine(Bits, u64),
    Tabled(Box<(Variables, Table)>),
    /// With whether it is proved not to be affine.
    Opaque(bool),
}

/// Why a signal is not taken for affine.
pub(super) struct Flaw {
    /// Otherwise the budget ran out.
    pub is_proved: bool,
    /// The registers, inputs and unknown values that feed the gate at fault.
    pub leaves: Vec<usize>,
}

pub(super) struct Evaluator<'a> {
    gates: &'a Gates,
    /// Whether each node is decided by the control, and then its value in every lane.
    is_fixed: &'a [bool],
    fixed: &'a [u64],
    /// For each leaf.
    hashes: &'a [u64],
    values: Vec<Value>,
    samples: Vec<u64>,
    pub diagrams: Diagrams,
    functions: HashMap<usize, Function>,
    bytes: u64,
}

/// A random word for each leaf but the constant.
pub(super) fn leaf_hashes(gates: &Gates) -> Vec<u64> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let leaves = (1..gates.gate_nodes().start).map(|_| random.next_u64());
    [0].into_iter().chain(leaves).collect()
}

fn constant(value: bool) -> Value {
    Value::Affine(Bits::from_words([value.into()]), 0)
}

impl<'a> Evaluator<'a> {
    pub fn new(
        gates: &'a Gates,
        (is_fixed, fixed): (&'a [bool], &'a [u64]),
        hashes: &'a [u64],
        diagram_budget: usize,
    ) -> Self {
        Self {
            gates,
            is_fixed,
            fixed,
            hashes,
            values: (0..gates.len()).map(|_| Value::Pending).collect(),
            samples: Vec::new(),
            diagrams: Diagrams::new(diagram_budget),
            functions: HashMap::default(),
            bytes: 0,
        }
    }

    /// Evaluates only the gates that the control leaves switched on.
    pub fn form(&mut self, root: Signal, control: &Control) -> Result<Result<Bits, Flaw>> {
        let mut waiting = vec![root.node()];
        while let Some(&node) = waiting.last() {
            let is_pending = |node: usize| matches!(self.values[node], Value::Pending);
            self.values[node] = match self.gates.gate(node) {
                _ if !is_pending(node) => {
                    waiting.pop();
                    continue;
                }
                _ if self.is_fixed[node] => constant(self.fixed[node] != 0),
                None => Value::Affine(Bits::unit(node), self.hashes[node]),
                Some(gate) if self.is_switched_off(gate) => constant(false),
                Some(gate) => match gate.operands.iter().find(|it| is_pending(it.node())) {
                    Some(operand) => {
                        waiting.push(operand.node());
                        continue;
                    }
                    None => self.evaluate(node, gate, control)?,
                },
            };
        }
        Ok(match self.affine(root) {
            Some((form, _)) => Ok(form),
            None => Err(self.flaw(root.node())),
        })
    }

    fn known(&self, signal: Signal) -> Option<bool> {
        let value = match &self.values[signal.node()] {
            _ if self.is_fixed[signal.node()] => self.fixed[signal.node()] != 0,
            Value::Affine(form, _) if form.last().unwrap_or(0) == 0 => form.get(0),
            _ => return None,
        };
        Some(value != signal.is_inverted())
    }

    fn is_switched_off(&self, gate: Gate) -> bool {
        !gate.is_xor
            && gate
                .operands
                .iter()
                .any(|&it| self.known(it) == Some(false))
    }

    fn form_of(&self, node: usize) -> Option<(&Bits, u64)> {
        match &self.values[node] {
            Value::Affine(form, hash) => Some((form, *hash)),
            _ => None,
        }
    }

    /// The XOR of some nodes and a constant, if they are affine.
    fn sum(&self, mut nodes: impl Iterator<Item = usize>, constant: bool) -> Option<(Bits, u64)> {
        let start = (Bits::from_words([constant.into()]), 0);
        nodes.try_fold(start, |(mut sum, hash), node| {
            let (form, own) = self.form_of(node)?;
            sum ^= form;
            Some((sum, hash ^ own))
        })
    }

    fn affine(&self, signal: Signal) -> Option<(Bits, u64)> {
        self.sum([signal.node()].into_iter(), signal.is_inverted())
    }

    fn evaluate(&mut self, node: usize, gate: Gate, control: &Control) -> Result<Value> {
        control.check()?;
        let [a, b] = gate.operands;
        let plain = match (gate.is_xor, self.known(a), self.known(b)) {
            (true, ..) => self.sum(
                [a.node(), b.node()].into_iter(),
                a.is_inverted() ^ b.is_inverted(),
            ),
            (false, Some(true), _) => self.affine(b),
            (false, _, Some(true)) => self.affine(a),
            _ => None,
        };
        let value = (plain.map(|(form, hash)| Value::Affine(form, hash)))
            .or_else(|| self.by_table(gate))
            .unwrap_or_else(|| self.by_diagram(node));
        if let Value::Affine(form, _) = &value {
            self.bytes += form.last().unwrap_or(0) as u64 / 8;
            control.allow(self.bytes, || "the values of the gates".into())?;
        }
        Ok(value)
    }

    fn table_of(&self, signal: Signal) -> Option<(Variables, Table)> {
        let (variables, table) = match &self.values[signal.node()] {
            Value::Affine(..) => (smallvec![signal.node() as u32], Table::first_variable()),
            Value::Tabled(tabled) => (**tabled).clone(),
            Value::Pending | Value::Opaque(_) => return None,
        };
        Some((variables, table.inverted_if(signal.is_inverted())))
    }

    fn by_table(&self, gate: Gate) -> Option<Value> {
        let mut sides = [
            self.table_of(gate.operands[0])?,
            self.table_of(gate.operands[1])?,
        ];
        if sides[0].0.len() < sides[1].0.len() {
            sides.swap(0, 1);
        }
        let (mut variables, mut hashes) = (Variables::new(), SmallVec::new());
        let [first, second] = sides.map(|(own, table)| {
            let sums = own
                .iter()
                .map(|&it| self.express(it, &mut variables, &mut hashes));
            let sums = sums.collect::<Option<SmallVec<[Sum; MAX_FORMS]>>>()?;
            Some(table.substituted(&sums, variables.len()))
        });
        let table = first?.joined(&second?, |a, b| if gate.is_xor { a ^ b } else { a & b });
        Some(match table.as_sum(variables.len()) {
            Some((mask, constant)) => {
                let (form, hash) = self.sum(chosen(&variables, mask), constant)?;
                Value::Affine(form, hash)
            }
            None => Value::Tabled(Box::new((variables, table))),
        })
    }

    /// An affine node as a sum of the variables, which it joins if it is independent of them.
    /// `hashes` is an echelon of theirs, each with the mask of the variables that make it.
    fn express(
        &self,
        node: u32,
        variables: &mut Variables,
        hashes: &mut SmallVec<[(u64, u32); MAX_FORMS]>,
    ) -> Option<Sum> {
        if let Some(place) = variables.iter().position(|&it| it == node) {
            return Some((1 << place, false));
        }
        let (mut hash, mut mask) = (self.form_of(node as usize)?.1, 0);
        for &(other, its_mask) in hashes.iter() {
            if hash ^ other < hash {
                (hash, mask) = (hash ^ other, mask ^ its_mask);
            }
        }
        if hash == 0 {
            let (rest, _) = self.sum(chosen(variables, mask).chain([node as usize]), false)?;
            return (rest.last().unwrap_or(0) == 0).then(|| (mask, rest.get(0)));
        }
        let own = 1 << variables.len();
        (variables.len() < MAX_FORMS).then(|| {
            variables.push(node);
            hashes.push((hash, mask | own));
            (own, false)
        })
    }

    fn by_diagram(&mut self, node: usize) -> Value {
        if self.is_refuted(node) {
            return Value::Opaque(true);
        }
        match self
            .function(node)
            .and_then(|it| self.diagrams.as_affine(it))
        {
            Some(Some(form)) => {
                let hash = form.ones().fold(0, |hash, leaf| hash ^ self.hashes[leaf]);
                Value::Affine(form, hash)
            }
            outcome => Value::Opaque(outcome.is_some()),
        }
    }

    /// Whether `f(a) ⊕ f(b) ⊕ f(a ⊕ b) ⊕ f(0)` is 1 at some sample.
    fn is_refuted(&mut self, node: usize) -> bool {
        let trials = (1 << TRIALS) - 1;
        if self.samples.is_empty() {
            self.samples = self.fixed.to_vec();
            for (leaf, hash) in self
                .hashes
                .iter()
                .enumerate()
                .filter(|it| !self.is_fixed[it.0])
            {
                let (a, b) = (hash & trials, hash >> TRIALS & trials);
                self.samples[leaf] = a | b << TRIALS | (a ^ b) << (2 * TRIALS);
            }
            (self.gates).evaluate(&mut self.samples, self.gates.gate_nodes());
        }
        let lanes = self.samples[node];
        (lanes ^ lanes >> TRIALS ^ lanes >> (2 * TRIALS) ^ (lanes >> 63).wrapping_neg()) & trials
            != 0
    }

    /// The diagram of a gate whose operands have values.
    fn function(&mut self, root: usize) -> Option<Function> {
        let mut waiting = vec![root];
        while let Some(&node) = waiting.last() {
            let function = match (&self.values[node], self.gates.gate(node)) {
                (Value::Affine(form, _), _) => self.diagrams.affine(form)?,
                (_, gate) => {
                    let Gate { is_xor, operands } = gate?;
                    let is_missing = |it: &&Signal| !self.functions.contains_key(&it.node());
                    if let Some(operand) = operands.iter().find(is_missing) {
                        waiting.push(operand.node());
                        continue;
                    }
                    let [a, b] = operands.map(|it| {
                        let sign = it.is_inverted().into();
                        self.diagrams.gate(true, [self.functions[&it.node()], sign])
                    });
                    self.diagrams.gate(is_xor, [a?, b?])?
                }
            };
            self.functions.insert(node, function);
            waiting.pop();
        }
        self.functions.get(&root).copied()
    }

    /// Follows the fault down through the gates that only pass it on.
    fn flaw(&self, root: usize) -> Flaw {
        let passed_on = |&node: &usize| {
            let gate = self.gates.gate(node)?;
            let is_plain = gate.is_xor || gate.operands.iter().any(|&it| self.known(it).is_some());
            let mut operands = gate.operands.into_iter().map(Signal::node);
            operands.find(|&it| is_plain && self.form_of(it).is_none())
        };
        let mut waiting = Vec::from_iter(std::iter::successors(Some(root), passed_on).last());
        let (mut is_seen, mut is_leaf) = (
            vec![false; self.gates.len()],
            vec![false; self.hashes.len()],
        );
        while let Some(node) = waiting.pop() {
            match self.form_of(node) {
                _ if std::mem::replace(&mut is_seen[node], true) => {}
                Some((form, _)) => form.ones().for_each(|leaf| is_leaf[leaf] = true),
                None => waiting.extend(self.gates.sources(node).iter().map(|it| it.node())),
            }
        }
        Flaw {
            is_proved: !matches!(self.values[root], Value::Opaque(false)),
            leaves: (1..is_leaf.len()).filter(|&leaf| is_leaf[leaf]).collect(),
        }
    }
}

fn chosen(variables: &[u32], mask: u32) -> impl Iterator<Item = usize> {
    let places = (0..variables.len()).filter(move |place| mask >> place & 1 == 1);
    places.map(|place| variables[place] as usize)
}
