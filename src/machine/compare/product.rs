//! The pairs of states on which two machines must agree.

use super::alphabets::Machines;
use super::budget::Budget;
use super::joint::Joint;
use super::sides::{Future, Move, Pair, Side, Sides};
use crate::machine::alphabet::Symbol;
use crate::support::error::Result;

pub(super) struct Product {
    pub sides: Sides,
    kind: Kind,
}

enum Kind {
    /// Whatever is written is final, so the pairs are made as the search meets them. It holds
    /// the future of each state.
    Deterministic([Vec<Future>; 2]),
    Guessing(Box<Joint>),
}

impl Product {
    pub fn new([first, second]: Machines, budget: &Budget) -> Result<Self> {
        let control = budget.control;
        let sides = [Side::new(first, control)?, Side::new(second, control)?];
        let is_sure =
            |side: &Side| side.starts().count() == 1 && side.trim.is_deterministic(&side.machine);
        let sides = Sides(sides);
        let kind = match &sides.0 {
            [first, second] if is_sure(first) && is_sure(second) => {
                Kind::Deterministic([first.futures(control)?, second.futures(control)?])
            }
            _ => Kind::Guessing(Joint::new(&sides, budget)?.into()),
        };
        Ok(Self { sides, kind })
    }

    /// `None` for deterministic machines.
    pub fn joint(&self) -> Option<&Joint> {
        match &self.kind {
            Kind::Deterministic(_) => None,
            Kind::Guessing(joint) => Some(joint),
        }
    }

    pub fn starts(&self) -> impl Iterator<Item = Pair> {
        (self.sides.starts()).filter(|&pair| self.joint().is_none_or(|it| it.is_live(pair)))
    }

    /// In the order of their letters.
    pub fn moves(&self, pair: Pair) -> impl Iterator<Item = Move> {
        let is_live =
            |&step: &Move| (self.joint()).is_none_or(|it| it.is_live(self.sides.target(step)));
        self.sides.moves(pair).filter(is_live)
    }

    pub fn futures(&self, pair: Pair) -> [Future; 2] {
        match &self.kind {
            Kind::Deterministic(futures) => [0, 1].map(|side| futures[side][pair[side].index()]),
            Kind::Guessing(joint) => joint.futures(pair),
        }
    }

    /// For deterministic machines, the least letter that just one side reads, and the side that does not.
    pub fn lone_letter(&self, pair: Pair) -> Option<(Symbol, usize)> {
        if self.joint().is_some() {
            return None;
        }
        let letters = |side: usize| self.sides.0[side].leaving(pair[side]).map(|it| it.read);
        let (mut first, mut second) = (letters(0), letters(1));
        loop {
            return match (first.next(), second.next()) {
                (None, None) => None,
                (own, other) if own == other => continue,
                (Some(own), other) if other.is_none_or(|other| own < other) => Some((own, 1)),
                (_, other) => other.map(|other| (other, 0)),
            };
        }
    }
}
