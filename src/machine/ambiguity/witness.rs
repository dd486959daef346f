//! Two accepting runs on one input, by a breadth-first search that remembers every pair and move.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::pairs::{Move, Origin, PairLimits, letter_masks, moves, targets};
use crate::machine::alphabet::Symbol;
use crate::machine::transducer::{State, Transducer};
use crate::machine::trim::Trim;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;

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

struct Search<'a> {
    machine: &'a Transducer,
    trim: &'a Trim,
    control: &'a Control,
    limits: PairLimits,
    is_allowed: &'a dyn Fn([State; 2]) -> bool,
    letters: Vec<u64>,
    /// One table for each left state, so that no table takes long to grow.
    numbers: Vec<HashMap<u32, u32>>,
    pairs: Vec<([State; 2], Origin)>,
    /// Of the pairs that have been expanded, which come first.
    successors: CompressedRows,
    looks: usize,
}

/// Why the search ended early.
enum Stop {
    Met(u32),
    Full,
    Failed(Error),
}

/// Among the allowed pairs that the seeds lead to. `None` also when it is not found within the limits.
pub(super) fn find_witness(
    machine: &Transducer,
    trim: &Trim,
    mut seeds: impl Iterator<Item = ([State; 2], Origin)>,
    is_allowed: &dyn Fn([State; 2]) -> bool,
    limits: PairLimits,
    control: &Control,
) -> Result<Option<Ambiguity>> {
    let letters = |state| {
        trim.leaving(state)
            .iter()
            .map(|&place| machine.transitions[place as usize].read)
    };
    let mut search = Search {
        machine,
        trim,
        control,
        limits,
        is_allowed,
        letters: letter_masks(machine.states().map(letters)),
        numbers: vec![HashMap::default(); machine.states().len()],
        pairs: Vec::new(),
        successors: CompressedRows::default(),
        looks: 0,
    };
    let end = seeds.try_for_each(|(pair, origin)| search.explore(pair, origin));
    search.numbers = Vec::new();
    match end {
        Ok(()) | Err(Stop::Full) => search.apart_for_ever(),
        Err(Stop::Met(pair)) => search.together_from(pair).map(Some),
        Err(Stop::Failed(error)) => Err(error),
    }
}

impl Search<'_> {
    /// The number of a pair, or `None` for one that has no move.
    fn visit(&mut self, pair: [State; 2], origin: Origin) -> Result<Option<u32>, Stop> {
        self.control.check().map_err(Stop::Failed)?;
        self.looks += 1;
        if self.pairs.len() >= self.limits.pairs
            || self.successors.member_count() >= self.limits.moves
            || self.looks >= self.limits.looks
        {
            return Err(Stop::Full);
        }
        if self.letters[pair[0].index()] & self.letters[pair[1].index()] == 0
            || !(self.is_allowed)(pair)
        {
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
        self.visit(seed, origin)?;
        let mut successors = Vec::new();
        while let Some(&(pair, _)) = self.pairs.get(self.successors.len()) {
            let origin = Origin::Pair(self.successors.len() as u32);
            for step in moves(self.machine, self.trim, pair) {
                successors.extend(self.visit(targets(self.machine, step), origin)?);
            }
            self.successors.push(successors.drain(..));
        }
        Ok(())
    }

    /// Runs that never meet again, and both accept, among the pairs expanded so far.
    fn apart_for_ever(mut self) -> Result<Option<Ambiguity>> {
        let mut graph = std::mem::take(&mut self.successors);
        (graph.len()..self.pairs.len()).for_each(|_| graph.push([]));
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
    fn state_graph(&self) -> Result<CompressedRows> {
        let mut graph = CompressedRows::default();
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
