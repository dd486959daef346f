//! The breadth-first search through pairs of states, each with a lead.
//!
//! Letters are tried in order, so for deterministic machines the inputs come shortest first, and in
//! the order of the alphabet within a length. To stay small, the search drops a pair that comes
//! again, in one of two ways.
//!
//! [`Keep::First`] keeps one lead for each pair. If no pair ever comes with another, nothing was
//! lost, and the search is exact. Otherwise `periodic` tells whether the machines are equal.
//!
//! [`Keep::Distinguishing`] keeps whatever can give an earlier difference, and is for machines that are
//! known to differ, since it need not end otherwise. Take the leads of one length at one pair, and
//! let those that were kept agree on their first n symbols. A later lead that also starts so is
//! dropped. For if some input then shows a difference, it is at one of those n symbols, or past the
//! lead, or after the side behind has written symbol n + 1, on which two kept leads disagree. In
//! each case the same input shows a difference after a lead that was kept, and came earlier. So a
//! pair keeps at most n + 1 leads of length n, and the search is polynomial in the input's length.

use foldhash::HashMap;

use super::budget::Budget;
use super::lead::{Lead, Leads};
use super::product::Product;
use super::sides::{Future, Move, Pair};
use crate::machine::alphabet::Symbol;
use crate::support::error::Result;
use crate::support::tuning::compare::SYMBOLS_PER_MOVE;

/// A pair of states, and how many symbols each side has yet to skip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub pair: Pair,
    skip: [u32; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    First,
    Distinguishing,
}

pub(super) struct Visit {
    pub node: Node,
    pub lead: Lead,
    /// The visit that it came from, and how. A start is its own parent.
    parent: u32,
    step: Move,
    /// For the first visit with this node and length: the symbols on which those kept agree.
    agreed: u32,
}

/// How the last move, or the letter after it, shows a difference.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Output,
    /// This side cannot read the letter.
    Domain(Symbol, usize),
    /// This side is silent from here on.
    Stall(usize),
}

pub(super) struct Finding {
    pub fault: Fault,
    pub steps: Vec<Move>,
    /// Where those lead.
    pub pair: Pair,
}

pub(super) struct Search<'a> {
    pub product: &'a Product,
    pub budget: &'a Budget<'a>,
    keep: Keep,
    pub visits: Vec<Visit>,
    /// By node, and for [`Keep::Distinguishing`] by the length of the lead.
    numbers: HashMap<(Node, i32), u32>,
    pub leads: Leads,
    /// For [`Keep::First`], the visits whose node came again with another lead.
    pub unsteady: Vec<u32>,
}

impl<'a> Search<'a> {
    pub fn new(product: &'a Product, keep: Keep, budget: &'a Budget) -> Self {
        Self {
            product,
            budget,
            keep,
            visits: Vec::new(),
            numbers: HashMap::default(),
            leads: Leads::default(),
            unsteady: Vec::new(),
        }
    }

    pub fn run(&mut self, skip: [usize; 2]) -> Result<Option<Finding>> {
        let product = self.product;
        let skip = skip.map(|symbols| symbols.try_into().unwrap_or(u32::MAX));
        for pair in product.starts() {
            if let Some(fault) = self.stall(pair, Lead::default()) {
                let steps = Vec::new();
                return Ok(Some(Finding { fault, steps, pair }));
            }
            let (node, own) = (Node { pair, skip }, self.visits.len() as u32);
            self.visit(node, Lead::default(), own, [0; 2])?;
        }
        let mut number = 0;
        while let Some(&Visit { node, lead, .. }) = self.visits.get(number as usize) {
            let lone = product.lone_letter(node.pair);
            let is_earlier = |&step: &Move| lone.is_none_or(|it| product.sides.letter(step) < it.0);
            for step in product.moves(node.pair).take_while(is_earlier) {
                let ((next, words), before) = (self.follow(node, step), self.leads.len());
                let after = self.leads.after(lead, words);
                let symbols = self.leads.len() - before + words[0].len();
                self.budget.spend(1 + symbols / SYMBOLS_PER_MOVE)?;
                let fault = after.map_or(Some(Fault::Output), |it| self.stall(next.pair, it));
                if let Some(fault) = fault {
                    return Ok(Some(self.finding(fault, number, Some(step))));
                }
                if !self.visit(next, after.unwrap_or_default(), number, step)? {
                    self.leads.truncate(before);
                }
            }
            if let Some((letter, side)) = lone {
                return Ok(Some(self.finding(
                    Fault::Domain(letter, side),
                    number,
                    None,
                )));
            }
            number += 1;
        }
        Ok(None)
    }

    /// Where a move leads, and the words that it writes past the skip.
    pub fn follow(&self, node: Node, step: Move) -> (Node, [&'a [Symbol]; 2]) {
        let (sides, mut skip) = (&self.product.sides, node.skip);
        let mut words = sides.words(step);
        for (word, skip) in words.iter_mut().zip(&mut skip) {
            let skipped = word.len().min(*skip as usize);
            (*word, *skip) = (&word[skipped..], *skip - skipped as u32);
        }
        let pair = sides.target(step);
        (Node { pair, skip }, words)
    }

    /// After a whole search that keeps the first lead: the visit of a node that it reached.
    pub fn number(&self, node: Node) -> u32 {
        self.numbers[&(node, 0)]
    }

    pub fn is_start(&self, number: u32) -> bool {
        self.visits[number as usize].parent == number
    }

    fn stall(&self, pair: Pair, lead: Lead) -> Option<Fault> {
        match self.product.futures(pair) {
            [Future::Silent, Future::Unbounded] => Some(Fault::Stall(0)),
            [Future::Unbounded, Future::Silent] => Some(Fault::Stall(1)),
            [Future::Silent, Future::Silent] if lead.length != 0 => {
                Some(Fault::Stall(1 - lead.side()))
            }
            _ => None,
        }
    }

    /// Says whether the visit is kept.
    fn visit(&mut self, node: Node, lead: Lead, parent: u32, step: Move) -> Result<bool> {
        let length = if self.keep == Keep::First {
            0
        } else {
            lead.length
        };
        let own = self.visits.len() as u32;
        let number = *self.numbers.entry((node, length)).or_insert(own);
        if let Some(first) = self.visits.get_mut(number as usize) {
            let shared =
                (first.lead.length == lead.length).then(|| self.leads.shared(first.lead, lead));
            if first.lead != lead {
                self.budget.spend(shared.unwrap_or(0) / SYMBOLS_PER_MOVE)?;
            }
            if shared.is_some_and(|shared| shared >= first.agreed as usize) {
                return Ok(false);
            } else if self.keep == Keep::First {
                self.unsteady.push(number);
                return Ok(false);
            }
            first.agreed = shared.unwrap_or(0) as u32;
        }
        self.visits.push(Visit {
            node,
            lead,
            parent,
            step,
            agreed: lead.length.unsigned_abs(),
        });
        (self.budget).hold(self.visits.len() + self.leads.len() / SYMBOLS_PER_MOVE)?;
        Ok(true)
    }

    fn finding(&self, fault: Fault, mut number: u32, last: Option<Move>) -> Finding {
        let pair = self.visits[number as usize].node.pair;
        let pair = last.map_or(pair, |step| self.product.sides.target(step));
        let mut steps = Vec::from_iter(last);
        while !self.is_start(number) {
            steps.push(self.visits[number as usize].step);
            number = self.visits[number as usize].parent;
        }
        steps.reverse();
        Finding { fault, steps, pair }
    }
}
