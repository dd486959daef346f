//! Reduced ordered binary decision diagrams, in which equal functions have equal numbers.
//!
//! An XOR of `n` variables has `2n` nodes in any order of them, and its sum with others stays small.

use foldhash::HashMap;

use super::tuning::MAX_DIAGRAM_DEPTH;
use crate::exact::binary::Bits;

/// 0 is false and 1 is true.
pub(super) type Function = u32;

/// A variable, and the functions for its two values. Those have lower variables, and constants 0.
type Branch = (usize, [Function; 2]);

/// Every method gives `None` once the budget is spent.
pub(super) struct Diagrams {
    branches: Vec<Branch>,
    numbers: HashMap<Branch, Function>,
    results: HashMap<(bool, [Function; 2]), Function>,
    pub budget: usize,
}

impl Diagrams {
    pub fn new(budget: usize) -> Self {
        Self {
            branches: vec![(0, [0, 0]), (0, [1, 1])],
            numbers: HashMap::default(),
            results: HashMap::default(),
            budget,
        }
    }

    fn branch(&mut self, branch @ (_, [low, high]): Branch) -> Option<Function> {
        self.budget = self.budget.checked_sub(1)?;
        if low == high {
            return Some(low);
        }
        Some(*self.numbers.entry(branch).or_insert_with(|| {
            self.branches.push(branch);
            self.branches.len() as Function - 1
        }))
    }

    /// Bit 0 of the form is its constant.
    pub fn affine(&mut self, form: &Bits) -> Option<Function> {
        let [mut own, mut opposite] = [form.get(0), !form.get(0)].map(Function::from);
        for variable in form.ones().filter(|&it| it > 0) {
            [own, opposite] = [
                self.branch((variable, [own, opposite]))?,
                self.branch((variable, [opposite, own]))?,
            ];
        }
        Some(own)
    }

    /// The form that a function is, or `Some(None)` if it is not affine.
    pub fn as_affine(&mut self, function: Function) -> Option<Option<Bits>> {
        let (mut form, mut rest) = (Bits::default(), function);
        while rest > 1 {
            let (variable, [low, _]) = self.branches[rest as usize];
            form.flip(variable);
            rest = low;
        }
        form ^= &Bits::from_words([rest.into()]);
        Some((self.affine(&form)? == function).then_some(form))
    }

    /// The XOR of two functions, or their AND.
    pub fn gate(&mut self, is_xor: bool, operands: [Function; 2]) -> Option<Function> {
        self.apply(is_xor, operands, MAX_DIAGRAM_DEPTH)
    }

    fn apply(&mut self, is_xor: bool, [a, b]: [Function; 2], depth: usize) -> Option<Function> {
        let operands = [a.min(b), a.max(b)];
        match (is_xor, operands) {
            (true, [0, other]) | (false, [1, other]) => return Some(other),
            (false, [0, _]) => return Some(0),
            _ if a == b => return Some(if is_xor { 0 } else { a }),
            _ if let Some(&known) = self.results.get(&(is_xor, operands)) => return Some(known),
            _ => {}
        }
        let branches = operands.map(|it| self.branches[it as usize]);
        let variable = branches[0].0.max(branches[1].0);
        let mut half = |value: usize| {
            let part = |side: usize| match branches[side] {
                (own, parts) if own == variable => parts[value],
                _ => operands[side],
            };
            self.apply(is_xor, [part(0), part(1)], depth.checked_sub(1)?)
        };
        let halves = [half(0)?, half(1)?];
        let result = self.branch((variable, halves))?;
        self.results.insert((is_xor, operands), result);
        Some(result)
    }
}
