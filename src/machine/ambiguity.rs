//! Whether some sequence has two accepting runs.
//!
//! Two runs that have differed move through pairs of states. They are both accepting when they
//! stay in one cyclic component of pairs where each side meets an accepting state. If they ever
//! meet in one state they can go on together, since every state of a trim machine is useful.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::alphabet::Symbol;
use super::transducer::{State, Transducer};
use super::trim::Trim;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::Groups;
use crate::support::text::thousands;

/// With these two limits the search stays under 2 GiB.
pub(super) const MAX_PAIRS: usize = 12_000_000;
const MAX_ARCS: usize = 40_000_000;
/// Pairs that are looked at, whether or not they are kept.
const MAX_LOOKS: usize = 1_000_000_000;

/// Breadth first gives short witnesses. Past this many pairs the search goes depth first, which
/// closes cycles far sooner, and looks for a lasso each time that it has grown eightfold.
const BREADTH_FIRST_PAIRS: usize = 100_000;

/// Two accepting runs on the input `u v v v …`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The word `u`.
    pub prefix: Vec<Symbol>,
    /// The word `v`, which is not empty.
    pub cycle: Vec<Symbol>,
    /// Each run on `u v`, as places in [`Transducer::transitions`]. The part on `v` repeats.
    pub runs: [Vec<usize>; 2],
}

/// A transition of each run, on one letter.
type Move = [u32; 2];

/// How the search first came to a pair.
#[derive(Clone, Copy)]
enum Origin {
    InitialStates,
    Fork(Move),
    Pair(u32),
}

struct Search<'a> {
    machine: &'a Transducer,
    trim: &'a Trim,
    control: &'a Control,
    /// For each state, bit `a mod 64` for each letter `a` that it reads.
    letters: Vec<u64>,
    /// One table for each left state, so that no table takes long to grow.
    numbers: Vec<HashMap<u32, u32>>,
    pairs: Vec<([State; 2], Origin)>,
    /// The pairs that have been expanded, in that order, and the successors of each.
    expanded: Vec<u32>,
    successors: Groups,
    next_lasso_test: usize,
    looks: usize,
}

/// Why the search ended early.
enum Stop {
    Met(u32),
    Found(Ambiguity),
    Full,
    Failed(Error),
}

/// The moves of two runs from a pair of states.
pub(crate) fn moves<'a>(
    machine: &'a Transducer,
    trim: &'a Trim,
    [left, right]: [State; 2],
) -> impl Iterator<Item = Move> + 'a {
    trim.leaving(left).iter().flat_map(move |&first| {
        let letter = machine.transitions[first as usize].read;
        trim.reading(machine, right, letter)
            .iter()
            .map(move |&second| [first, second])
    })
}

pub(crate) fn find_ambiguity(
    machine: &Transducer,
    trim: &Trim,
    control: &Control,
) -> Result<Option<Ambiguity>> {
    let read = |place: &u32| machine.transitions[*place as usize].read;
    let choices = machine.states().flat_map(|state| {
        trim.leaving(state)
            .chunk_by(|left, right| read(left) == read(right))
    });
    let mut choices = choices.filter(|places| places.len() > 1).peekable();
    let starts: Vec<State> = trim.starts(machine).collect();
    if starts.len() <= 1 && choices.peek().is_none() {
        return Ok(None);
    }
    let letters = |state| {
        trim.leaving(state)
            .iter()
            .fold(0, |mask, place| mask | 1 << (read(place).0 % 64))
    };
    let mut search = Search {
        machine,
        trim,
        control,
        letters: machine.states().map(letters).collect(),
        numbers: vec![HashMap::default(); machine.states().len()],
        pairs: Vec::new(),
        expanded: Vec::new(),
        successors: Groups::default(),
        next_lasso_test: 2 * BREADTH_FIRST_PAIRS,
        looks: 0,
    };
    let forks = choices
        .flat_map(unordered_pairs)
        .map(|fork| (targets(machine, fork), Origin::Fork(fork)));
    let mut seeds = unordered_pairs(&starts)
        .map(|pair| (pair, Origin::InitialStates))
        .chain(forks);
    let end = seeds.try_for_each(|(pair, origin)| search.explore(pair, origin));
    search.numbers = Vec::new();
    match end {
        Ok(()) => search.apart_for_ever(),
        Err(Stop::Met(pair)) => search.together_from(pair).map(Some),
        Err(Stop::Found(ambiguity)) => Ok(Some(ambiguity)),
        Err(Stop::Failed(error)) => Err(error),
        Err(Stop::Full) => search.apart_for_ever()?.map(Some).ok_or_else(|| {
            Error::Limit(format!(
                "the ambiguity test outgrows its limit of {} pairs of states and {} moves between them; use a machine that guesses less",
                thousands(MAX_PAIRS), thousands(MAX_ARCS)
            ))
        }),
    }
}

fn unordered_pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..items.len()).flat_map(move |second| {
        items[..second]
            .iter()
            .map(move |&first| [first, items[second]])
    })
}

pub(crate) fn targets(machine: &Transducer, step: Move) -> [State; 2] {
    step.map(|place| machine.transitions[place as usize].to)
}

impl Search<'_> {
    /// The number of a pair, or `None` for one that has no move.
    fn visit(&mut self, pair: [State; 2], origin: Origin) -> Result<Option<u32>, Stop> {
        self.control.check().map_err(Stop::Failed)?;
        self.looks += 1;
        if self.pairs.len() >= MAX_PAIRS
            || self.successors.member_count() >= MAX_ARCS
            || self.looks >= MAX_LOOKS
        {
            return Err(Stop::Full);
        }
        if self.letters[pair[0].index()] & self.letters[pair[1].index()] == 0 {
            return Ok(None);
        }
        let number = match self.numbers[pair[0].index()].entry(pair[1].0) {
            Entry::Occupied(known) => return Ok(Some(*known.get())),
            Entry::Vacant(place) => *place.insert(self.pairs.len() as u32),
        };
        self.pairs.push((pair, origin));
        if pair[0] == pair[1] {
            Err(Stop::Met(number))
        } else {
            Ok(Some(number))
        }
    }

    fn explore(&mut self, seed: [State; 2], origin: Origin) -> Result<(), Stop> {
        let mut known = self.pairs.len();
        self.visit(seed, origin)?;
        let (mut waiting, mut successors) = (VecDeque::new(), Vec::new());
        loop {
            waiting.extend(known as u32..self.pairs.len() as u32);
            known = self.pairs.len();
            let next = if known < BREADTH_FIRST_PAIRS {
                waiting.pop_front()
            } else {
                waiting.pop_back()
            };
            let Some(pair) = next else {
                return Ok(());
            };
            for step in moves(self.machine, self.trim, self.pairs[pair as usize].0) {
                successors.extend(self.visit(targets(self.machine, step), Origin::Pair(pair))?);
            }
            self.expanded.push(pair);
            self.successors.push(successors.drain(..));
            if known >= self.next_lasso_test {
                self.next_lasso_test *= 8;
                if let Some(ambiguity) = self.apart_for_ever().map_err(Stop::Failed)? {
                    return Err(Stop::Found(ambiguity));
                }
            }
        }
    }

    /// Runs that never meet again, and both accept, among the pairs expanded so far.
    fn apart_for_ever(&self) -> Result<Option<Ambiguity>> {
        let arcs =
            self.expanded.iter().zip(0..).flat_map(|(&from, turn)| {
                self.successors.of(turn).iter().map(move |&to| (from, to))
            });
        let graph = Groups::new(self.pairs.len(), arcs, self.control)?;
        let components = graph.components(self.control)?;
        let component = |pair: u32| components.of[pair as usize] as usize;
        let accepts =
            |pair: u32, side: usize| self.machine.is_accepting(self.pairs[pair as usize].0[side]);
        let mut right_accepts = vec![false; components.is_cyclic.len()];
        let mut all = 0..self.pairs.len() as u32;
        for pair in all.clone().filter(|&pair| accepts(pair, 1)) {
            right_accepts[component(pair)] = true;
        }
        let is_start = |&pair: &u32| {
            accepts(pair, 0)
                && right_accepts[component(pair)]
                && components.is_cyclic[component(pair)]
        };
        let Some(start) = all.find(is_start) else {
            return Ok(None);
        };
        let mut cycle = vec![start];
        if !accepts(start, 1) {
            cycle.extend(graph.path(
                start,
                |pair| component(pair) == component(start) && accepts(pair, 1),
                self.control,
            )?);
        }
        cycle.extend(graph.path(cycle[cycle.len() - 1], |pair| pair == start, self.control)?);
        let cycle = self.moves_along(cycle.iter().map(|&pair| self.pairs[pair as usize].0));
        Ok(Some(self.witness(self.moves_to(start)?, cycle)))
    }

    /// Runs that meet at this pair, and go on together along an accepting lasso.
    fn together_from(&self, pair: u32) -> Result<Ambiguity> {
        let (graph, components) = (self.state_graph()?, &self.trim.components);
        let recurs = |state: u32| {
            self.machine.is_accepting(State(state))
                && components.is_cyclic[components.of[state as usize] as usize]
        };
        let mut stem = vec![self.pairs[pair as usize].0[0].0];
        if !recurs(stem[0]) {
            stem.extend(graph.path(stem[0], recurs, self.control)?);
        }
        let goal = stem[stem.len() - 1];
        let cycle =
            [goal]
                .into_iter()
                .chain(graph.path(goal, |state| state == goal, self.control)?);
        let mut prefix = self.moves_to(pair)?;
        prefix.extend(self.moves_along(stem.into_iter().map(twice)));
        Ok(self.witness(prefix, self.moves_along(cycle.map(twice))))
    }

    /// The trim machine's graph, with one more node that leads to the initial states.
    fn state_graph(&self) -> Result<Groups> {
        let mut graph = Groups::default();
        for state in self.machine.states() {
            self.control.check()?;
            graph.push(
                self.trim
                    .leaving(state)
                    .iter()
                    .map(|&place| self.machine.transitions[place as usize].to.0),
            );
        }
        graph.push(self.trim.starts(self.machine).map(|state| state.0));
        Ok(graph)
    }

    fn moves_along(&self, pairs: impl Iterator<Item = [State; 2]>) -> Vec<Move> {
        let pairs: Vec<_> = pairs.collect();
        let step = |ends: &[[State; 2]]| {
            moves(self.machine, self.trim, ends[0])
                .find(|&step| targets(self.machine, step) == ends[1])
        };
        pairs.windows(2).filter_map(step).collect()
    }

    /// The two runs, from their initial states to a pair.
    fn moves_to(&self, pair: u32) -> Result<Vec<Move>> {
        let mut path = vec![self.pairs[pair as usize]];
        while let Origin::Pair(before) = path[path.len() - 1].1 {
            path.push(self.pairs[before as usize]);
        }
        let mut steps = Vec::new();
        if let Origin::Fork(fork) = path[path.len() - 1].1 {
            let (graph, from) = (
                self.state_graph()?,
                self.machine.transitions[fork[0] as usize].from,
            );
            let stem = graph.path(
                graph.len() as u32 - 1,
                |state| state == from.0,
                self.control,
            )?;
            steps = self.moves_along(stem.into_iter().map(twice));
            steps.push(fork);
        }
        steps.extend(self.moves_along(path.into_iter().rev().map(|(pair, _)| pair)));
        Ok(steps)
    }

    fn witness(&self, prefix: Vec<Move>, cycle: Vec<Move>) -> Ambiguity {
        let word = |steps: &[Move]| {
            steps
                .iter()
                .map(|step| self.machine.transitions[step[0] as usize].read)
                .collect()
        };
        let run = |side: usize| {
            prefix
                .iter()
                .chain(&cycle)
                .map(|step| step[side] as usize)
                .collect()
        };
        Ambiguity {
            prefix: word(&prefix),
            cycle: word(&cycle),
            runs: [run(0), run(1)],
        }
    }
}

fn twice(state: u32) -> [State; 2] {
    [State(state); 2]
}
