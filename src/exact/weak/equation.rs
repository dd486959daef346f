//! The nodes' equations, and what one of them becomes between classes.

use dashu_int::ops::Gcd;

use crate::support::graph::CompressedRows;

/// The label that is 1.
pub(crate) const SILENT: u32 = 0;
/// Millions of weights up to this add up within a word.
pub(crate) const MAX_WEIGHT: u64 = 1 << 38;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term {
    pub label: u32,
    pub target: u32,
    pub weight: u64,
}

/// The equations of a strongly connected graph in which some label is not silent.
#[derive(Clone, Copy)]
pub(crate) struct Equations<'a> {
    pub root: u64,
    pub terms: &'a CompressedRows<Term>,
    /// The same terms by their targets, each with its node in the target's place.
    pub uses: &'a CompressedRows<Term>,
}

/// One node's equation, between classes, with its silent weight into its own class moved left.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    pub left: i64,
    pub right: Vec<Term>,
}

impl Equation {
    pub fn read(&mut self, equations: Equations, node: u32, class_of: &[u32]) {
        self.left = equations.root as i64;
        self.right.clear();
        for &term in equations.terms.of(node) {
            let target = class_of[term.target as usize];
            match term.label == SILENT && target == class_of[node as usize] {
                true => self.left -= term.weight as i64,
                false => self.right.push(Term { target, ..term }),
            }
        }
        self.right.sort_unstable();
        self.right.dedup_by(|term, kept| {
            let is_like = (term.label, term.target) == (kept.label, kept.target);
            kept.weight += if is_like { term.weight } else { 0 };
            is_like
        });
    }

    pub fn is_inert(&self) -> bool {
        self.left == 0 && self.right.is_empty()
    }

    /// Makes equal those that are multiples of each other. It must not be inert.
    pub fn reduce(&mut self) {
        let weights = self.right.iter().map(|term| term.weight);
        let divisor = weights.fold(self.left.unsigned_abs(), |all, weight| all.gcd(weight));
        if divisor > 1 {
            self.left /= divisor as i64;
            (self.right.iter_mut()).for_each(|term| term.weight /= divisor);
        }
    }
}
