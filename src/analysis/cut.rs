//! The true scale of α, which section 4 defines but gives no method for.
//!
//! The states that one word reaches from one state have disjoint futures, so their α sum to at
//! most 1. A set where the sum is 1 is a cut. The search is that of Baier, Kiefer, Klein,
//! Klüppelholz, Müller and Worrell (arXiv 1605.00950): fix `q`, and while some word `v` leads from
//! `q` both to `q` and to another state that can read `w`, put `v` in front of `w`. It may start
//! from any `w` that `q` can read, and a long one leaves fewer such states to look for.

use foldhash::HashSet;

use super::graph::ComponentGraph;
use crate::exact::Int;
use crate::machine::ambiguity::{PairFilter, PairLimits, moves, targets};
use crate::machine::{State, Symbol};
use crate::support::control::Control;
use crate::support::error::Result;

/// What an α in integers must be divided by to give the measures of the futures.
pub(super) fn cut_weight(graph: ComponentGraph, alpha: &[Int], control: &Control) -> Result<Int> {
    control.begin("finding the scale of α", 0);
    Ok(find_cut(graph, control)?
        .into_iter()
        .map(|state| &alpha[state])
        .sum())
}

/// The places of its states.
pub(crate) fn find_cut(graph: ComponentGraph, control: &Control) -> Result<Vec<usize>> {
    let (chain, origin) = (graph.chain, graph.state(0));
    // Pairs of runs from the origin, each with the pair and the letter that it came by.
    let mut pairs: Vec<([State; 2], usize, Symbol)> = vec![([origin; 2], 0, Symbol(0))];
    let mut seen: HashSet<[State; 2]> = [[origin; 2]].into_iter().collect();
    let (mut head, limits) = (0, PairLimits::new(control));
    let mut filter = PairFilter::new(&chain.machine, &chain.trim, control);
    while let Some(&(pair, ..)) = pairs.get(head) {
        for step in moves(&chain.machine, &chain.trim, pair) {
            control.check()?;
            let next = targets(&chain.machine, step);
            let is_inside = step.iter().all(|&place| graph.local(place).is_some());
            let is_alive =
                next.contains(&origin) || moves(&chain.machine, &chain.trim, next).next().is_some();
            if is_inside
                && is_alive
                && (next[0] == next[1] || filter.passes(next)?)
                && seen.insert(next)
            {
                pairs.push((next, head, chain.transition(step[0]).read));
            }
            // Counted as the ambiguity test does: pairs of different states, in one order.
            let count = pairs.len().saturating_sub(graph.size()) / 2;
            limits.allow_pairs(count, "finding the scale of α")?;
        }
        head += 1;
    }
    let companions: Vec<usize> = (1..pairs.len())
        .filter(|&index| pairs[index].0[0] == origin)
        .collect();

    let mut word = Ending::new(graph);
    let first_step = |from: u32| graph.leaving(from as usize).next();
    let path = std::iter::successors(first_step(0), |step| first_step(step.to));
    for step in Vec::from_iter(path.take(filter.depth())).iter().rev() {
        word.prepend(step.transition.read, control)?;
    }
    while let Some(&(mut index)) = companions
        .iter()
        .find(|&&index| word.is_read_by[chain.home(pairs[index].0[1]).1])
    {
        while index != 0 {
            let (_, before, letter) = pairs[index];
            word.prepend(letter, control)?;
            index = before;
        }
    }
    // Unambiguity keeps two runs from meeting, so no state is listed twice.
    let mut cut = vec![0];
    for &letter in word.reversed.iter().rev() {
        control.check()?;
        cut = cut
            .into_iter()
            .flat_map(|state| graph.reading(state, letter).map(|local| local.to as usize))
            .collect();
    }
    Ok(cut)
}

/// A word that grows at its front.
struct Ending<'a> {
    graph: ComponentGraph<'a>,
    reversed: Vec<Symbol>,
    /// For each state.
    is_read_by: Vec<bool>,
}

impl<'a> Ending<'a> {
    fn new(graph: ComponentGraph<'a>) -> Self {
        Self {
            graph,
            reversed: Vec::new(),
            is_read_by: vec![true; graph.size()],
        }
    }

    fn prepend(&mut self, letter: Symbol, control: &Control) -> Result<()> {
        let goes_on = |state| {
            (self.graph.reading(state, letter)).any(|local| self.is_read_by[local.to as usize])
        };
        self.is_read_by = control.collect((0..self.graph.size()).map(goes_on))?;
        self.reversed.push(letter);
        Ok(())
    }
}
