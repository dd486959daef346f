//! The true scale of α, which section 4 defines but gives no method for.
//!
//! The states that one word reaches from one state have disjoint futures, so their α sum to at
//! most 1. A set where the sum is 1 is a cut. The search is that of Baier, Kiefer, Klein,
//! Klüppelholz, Müller and Worrell (arXiv 1605.00950): fix `q`, and while some word `v` leads from
//! `q` both to `q` and to another state that can read `w`, put `v` in front of `w`. It may start
//! from any `w` that `q` can read, and a long one leaves fewer such states to look for.
//!
//! A letter here comes with the source's next state, which keeps the runs unambiguous.

use foldhash::HashSet;

use super::chain::Chain;
use super::graph::ComponentGraph;
use crate::exact::Int;
use crate::machine::ambiguity::{PairFilter, PairLimits, moves, targets};
use crate::machine::{State, Symbol};
use crate::support::control::Control;
use crate::support::error::Result;

type Letter = (Symbol, u32);

fn letter_of(chain: &Chain, place: u32) -> Letter {
    let transition = chain.transition(place);
    (transition.read, chain.source_state(transition.to))
}

/// The states of the component that a letter leads to from one of them.
fn successors(graph: ComponentGraph, state: usize, letter: Letter) -> impl Iterator<Item = usize> {
    let steps = graph.reading(state, letter.0);
    let steps = steps.filter(move |local| letter_of(graph.chain, local.place) == letter);
    steps.map(|local| local.to as usize)
}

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
    let mut pairs: Vec<([State; 2], usize, Letter)> = vec![([origin; 2], 0, (Symbol(0), 0))];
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
            let [letter, other] = step.map(|place| letter_of(chain, place));
            if is_inside
                && letter == other
                && is_alive
                && (next[0] == next[1] || filter.passes(next)?)
                && seen.insert(next)
            {
                pairs.push((next, head, letter));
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
        word.prepend(letter_of(chain, step.place), control)?;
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
            .flat_map(|state| successors(graph, state, letter))
            .collect();
    }
    Ok(cut)
}

/// A word that grows at its front.
struct Ending<'a> {
    graph: ComponentGraph<'a>,
    reversed: Vec<Letter>,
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

    fn prepend(&mut self, letter: Letter, control: &Control) -> Result<()> {
        let goes_on = |state| successors(self.graph, state, letter).any(|to| self.is_read_by[to]);
        self.is_read_by = control.collect((0..self.graph.size()).map(goes_on))?;
        self.reversed.push(letter);
        Ok(())
    }
}
