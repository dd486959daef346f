//! For machines that guess: the pairs of states from which both can accept one input.
//!
//! They are the pairs that reach a cyclic component in which each side meets an accepting state.
//! What a machine writes on the way to any other pair is a wrong guess, and must not be compared.

use foldhash::HashMap;

use super::budget::Budget;
use super::sides::{Future, Move, Pair, Sides};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::{Components, CompressedRows};

pub(super) struct Joint {
    pairs: Vec<Pair>,
    numbers: HashMap<Pair, u32>,
    successors: CompressedRows,
    components: Components,
    /// By component.
    accepts: Vec<bool>,
    is_live: Vec<bool>,
    futures: [Vec<Future>; 2],
}

impl Joint {
    pub fn new(sides: &Sides, budget: &Budget) -> Result<Self> {
        let (mut pairs, mut numbers) = (Vec::new(), HashMap::default());
        let mut number = |pair: Pair, pairs: &mut Vec<Pair>| {
            budget.spend(1).and(budget.hold(pairs.len()))?;
            Ok(*numbers.entry(pair).or_insert_with(|| {
                pairs.push(pair);
                pairs.len() as u32 - 1
            }))
        };
        (sides.starts()).try_for_each(|pair| number(pair, &mut pairs).map(drop))?;
        let mut successors = CompressedRows::default();
        while let Some(&pair) = pairs.get(successors.len()) {
            let targets = sides
                .moves(pair)
                .map(|it| number(sides.target(it), &mut pairs));
            successors.push(targets.collect::<Result<Vec<_>>>()?);
        }

        let control = budget.control;
        let (components, backward) = (
            successors.components(control)?,
            successors.reversed(control)?,
        );
        let mut accepts = components.is_cyclic.clone();
        for (index, side) in sides.0.iter().enumerate() {
            let mut is_met = vec![false; accepts.len()];
            for (pair, &component) in pairs.iter().zip(&components.of) {
                is_met[component as usize] |= side.machine.is_accepting(pair[index]);
            }
            accepts
                .iter_mut()
                .zip(is_met)
                .for_each(|(all, one)| *all &= one);
        }
        let nodes = 0..pairs.len() as u32;
        let goals = (nodes.clone()).filter(|&node| accepts[components.of[node as usize] as usize]);
        let is_live = backward.reachable(goals, control)?;
        let futures = |side: usize| {
            let mut writing = Vec::new();
            for from in nodes.clone() {
                for (step, &to) in sides.moves(pairs[from as usize]).zip(successors.of(from)) {
                    if is_live[to as usize] && !sides.words(step)[side].is_empty() {
                        writing.push((from, to));
                    }
                }
            }
            Future::of_each(&backward, &components, writing.iter().copied(), control)
        };
        Ok(Self {
            futures: [futures(0)?, futures(1)?],
            pairs,
            numbers,
            successors,
            components,
            accepts,
            is_live,
        })
    }

    pub fn is_live(&self, pair: Pair) -> bool {
        (self.numbers.get(&pair)).is_some_and(|&node| self.is_live[node as usize])
    }

    /// For a live pair.
    pub fn futures(&self, pair: Pair) -> [Future; 2] {
        let node = self.numbers[&pair] as usize;
        [self.futures[0][node], self.futures[1][node]]
    }

    fn component(&self, pair: Pair) -> usize {
        self.components.of[self.numbers[&pair] as usize] as usize
    }

    /// The moves of a shortest non-empty path to a goal, and the pair where it ends.
    fn path(
        &self,
        sides: &Sides,
        mut pair: Pair,
        is_goal: impl Fn(Pair) -> bool,
        control: &Control,
    ) -> Result<(Vec<Move>, Pair)> {
        let is_goal = |node: u32| is_goal(self.pairs[node as usize]);
        let mut steps = Vec::new();
        for node in self
            .successors
            .path(self.numbers[&pair], is_goal, control)?
        {
            let next = self.pairs[node as usize];
            steps.extend(sides.moves(pair).find(|&step| sides.target(step) == next));
            pair = next;
        }
        match steps.is_empty() {
            true => Err(Error::Unconfirmed("a path between pairs of states")),
            false => Ok((steps, pair)),
        }
    }

    /// Moves on which a side writes something, from a pair where its future is unbounded to another.
    pub fn writing_path(
        &self,
        sides: &Sides,
        pair: Pair,
        side: usize,
        control: &Control,
    ) -> Result<(Vec<Move>, Pair)> {
        let recurring = |from: Pair| {
            sides.moves(from).find(|&step| {
                let to = sides.target(step);
                let writes = !sides.words(step)[side].is_empty();
                writes && self.is_live(to) && self.component(to) == self.component(from)
            })
        };
        let (mut steps, pair) = match recurring(pair) {
            Some(_) => (Vec::new(), pair),
            None => self.path(sides, pair, |it| recurring(it).is_some(), control)?,
        };
        let last = recurring(pair).ok_or(Error::Unconfirmed("a side that writes without end"))?;
        steps.push(last);
        Ok((steps, sides.target(last)))
    }

    /// From a live pair, the moves to a cycle on which both sides accept, and those of the cycle.
    pub fn lasso(&self, sides: &Sides, pair: Pair, control: &Control) -> Result<[Vec<Move>; 2]> {
        let accepts = |pair: Pair, side: usize| sides.0[side].machine.is_accepting(pair[side]);
        let is_loop_start = |pair| self.accepts[self.component(pair)] && accepts(pair, 0);
        let (approach, loop_start) = match is_loop_start(pair) {
            true => (Vec::new(), pair),
            false => self.path(sides, pair, is_loop_start, control)?,
        };
        let is_second_accepting =
            |pair| self.component(pair) == self.component(loop_start) && accepts(pair, 1);
        let (mut cycle, halfway) = self.path(sides, loop_start, is_second_accepting, control)?;
        if halfway != loop_start {
            cycle.extend(
                self.path(sides, halfway, |pair| pair == loop_start, control)?
                    .0,
            );
        }
        Ok([approach, cycle])
    }
}
