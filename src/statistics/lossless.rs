//! Whether the input can be told from the output and the two ends of the run.
//!
//! It cannot exactly when two different paths join the same two states and write the same word.
//! Such paths begin, without loss, with two different transitions of one state. From there the
//! search follows pairs of states, with the output that the second path is ahead by. Only the path
//! that is behind moves, so that output is always the end of one transition's word.
//!
//! Under a source with hidden states, paths that differ in those alone have one input. So two paths
//! may part from *twins*: two states that one state leads to along the same transitions of the machine.

use foldhash::HashSet;

use crate::analysis::graph::{ComponentGraph, LocalTransition};
use crate::machine::{State, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::sort::Arrange;
use crate::support::text::thousands;
use crate::support::tuning::statistics::{LOSSLESS_MOVES, LOSSLESS_PAIRS};

/// Two inputs that lead from one state to one state and write the same word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collision {
    /// Where both start.
    pub state: State,
    /// Different words. One is empty where the other is a cycle that writes nothing.
    pub inputs: [Vec<Symbol>; 2],
    /// What both write.
    pub output: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair<'a> {
    behind: u32,
    ahead: u32,
    lead: &'a [Symbol],
}

/// A pair, and how it was reached: the pair before it, and the place of the transition taken.
struct Visit<'a> {
    pair: Pair<'a>,
    origin: Origin,
    /// Which of the two paths is ahead.
    leader: u8,
}

#[derive(Clone, Copy)]
enum Origin {
    Parting([u32; 2]),
    Step { before: u32, path: u8, place: u32 },
}

struct Search<'a> {
    graph: ComponentGraph<'a>,
    visits: Vec<Visit<'a>>,
    seen: HashSet<Pair<'a>>,
    moves: usize,
}

pub(super) fn collision(graph: ComponentGraph, control: &Control) -> Result<Option<Collision>> {
    control.begin("looking for two inputs with one output", 0);
    if let Some(cycle) = silent_cycle(graph, control)? {
        return Ok(Some(spell(graph, [cycle, Vec::new()])));
    }
    let mut search = Search {
        graph,
        visits: Vec::new(),
        seen: HashSet::default(),
        moves: 0,
    };
    // Each state's partings are followed to their end before the next state's, so that a large
    // machine with a collision need not list them all.
    let mut next = 0;
    for batch in search.twins(control)?.chunks(1_024) {
        for &states in batch {
            search.part(states, control)?;
        }
        while let Some(&Visit { pair, .. }) = search.visits.get(next) {
            control.reach(next as u64)?;
            if pair.behind == pair.ahead && pair.lead.is_empty() {
                return Ok(Some(spell(graph, search.paths(next))));
            }
            search.follow(next)?;
            next += 1;
        }
    }
    Ok(None)
}

impl<'a> Search<'a> {
    fn count_move(&mut self) -> Result<()> {
        self.moves += 1;
        match self.moves <= LOSSLESS_MOVES && self.visits.len() <= LOSSLESS_PAIRS {
            true => Ok(()),
            false => Err(Error::Limit(format!(
                "the search passes its limit of {} pairs of states",
                thousands(LOSSLESS_PAIRS)
            ))),
        }
    }

    fn visit(&mut self, pair: Pair<'a>, origin: Origin, leader: u8) {
        if self.seen.insert(pair) {
            self.visits.push(Visit {
                pair,
                origin,
                leader,
            });
        }
    }

    /// Each state with itself, and then the pairs of twins.
    fn twins(&mut self, control: &Control) -> Result<Vec<[usize; 2]>> {
        let (graph, chain) = (self.graph, self.graph.chain);
        let mut twins = Vec::from_iter((0..graph.size()).map(|state| [state; 2]));
        let (mut seen, mut next) = (HashSet::default(), 0);
        while let Some(&[one, other]) = twins.get(next).filter(|_| chain.hidden_source().is_some())
        {
            control.check()?;
            next += 1;
            for first in graph.leaving(one) {
                for second in graph.reading(other, first.transition.read) {
                    self.count_move()?;
                    let ends =
                        [first.to.min(second.to), first.to.max(second.to)].map(|it| it as usize);
                    let is_same =
                        chain.original_place(first.place) == chain.original_place(second.place);
                    twins.extend(
                        (is_same && ends[0] != ends[1] && seen.insert(ends)).then_some(ends),
                    );
                }
            }
        }
        Ok(twins)
    }

    /// In sorted order, the words that begin with a word come just after it.
    fn part(&mut self, [one, other]: [usize; 2], control: &Control) -> Result<()> {
        let mut leaving: Vec<LocalTransition> = self.graph.leaving(one).collect();
        leaving.extend(self.graph.leaving(other).take_while(|_| one != other));
        leaving.sort_by_key(|it| it.transition.write());
        let original = |local: &LocalTransition| self.graph.chain.original_place(local.place);
        let originals = Vec::from_iter(leaving.iter().map(original));
        for (index, first) in leaving.iter().enumerate() {
            control.check()?;
            for (second, &original) in leaving.iter().zip(&originals).skip(index + 1) {
                let Some(lead) = second
                    .transition
                    .write()
                    .strip_prefix(first.transition.write())
                else {
                    break;
                };
                self.count_move()?;
                if original == originals[index] || one != other && first.from == second.from {
                    continue;
                }
                let (behind, ahead) = (first.to, second.to);
                self.visit(
                    Pair {
                        behind,
                        ahead,
                        lead,
                    },
                    Origin::Parting([first.place, second.place]),
                    1,
                );
            }
        }
        Ok(())
    }

    fn follow(&mut self, index: usize) -> Result<()> {
        let Visit { pair, leader, .. } = self.visits[index];
        let step = |path, local: LocalTransition| Origin::Step {
            before: index as u32,
            path,
            place: local.place,
        };
        for local in self.graph.leaving(pair.behind as usize) {
            self.count_move()?;
            let (word, origin) = (local.transition.write(), step(1 - leader, local));
            if let Some(lead) = pair.lead.strip_prefix(word) {
                self.visit(
                    Pair {
                        behind: local.to,
                        lead,
                        ..pair
                    },
                    origin,
                    leader,
                );
            } else if let Some(lead) = word.strip_prefix(pair.lead) {
                let (behind, ahead) = (pair.ahead, local.to);
                self.visit(
                    Pair {
                        behind,
                        ahead,
                        lead,
                    },
                    origin,
                    1 - leader,
                );
            }
        }
        // With neither ahead, the first may have ended while the other has silent steps to go.
        for local in self
            .graph
            .leaving(pair.ahead as usize)
            .take_while(|_| pair.lead.is_empty())
        {
            if local.transition.write().is_empty() {
                self.visit(
                    Pair {
                        ahead: local.to,
                        ..pair
                    },
                    step(leader, local),
                    leader,
                );
            }
        }
        Ok(())
    }

    fn paths(&self, mut index: usize) -> [Vec<u32>; 2] {
        let mut paths = [Vec::new(), Vec::new()];
        loop {
            match self.visits[index].origin {
                Origin::Step {
                    before,
                    path,
                    place,
                } => {
                    paths[usize::from(path)].push(place);
                    index = before as usize;
                }
                Origin::Parting(first) => {
                    return [0, 1].map(|path| {
                        [first[path]]
                            .into_iter()
                            .chain(paths[path].iter().rev().copied())
                            .collect()
                    });
                }
            }
        }
    }
}

/// The places of the transitions of a cycle that writes nothing.
fn silent_cycle(graph: ComponentGraph, control: &Control) -> Result<Option<Vec<u32>>> {
    let is_silent = |local: &LocalTransition| local.transition.write().is_empty();
    let arcs = graph
        .transitions()
        .filter(is_silent)
        .map(|it| (it.from, it.to));
    let components = CompressedRows::new(graph.size(), arcs, control)?.components(control)?;
    let is_on_cycle = |&state: &usize| components.is_cyclic[components.of[state] as usize];
    let Some(mut state) = (0..graph.size()).find(is_on_cycle) else {
        return Ok(None);
    };
    let (mut places, mut met_at) = (Vec::new(), vec![None; graph.size()]);
    while met_at[state].is_none() {
        met_at[state] = Some(places.len());
        let stays = |it: &LocalTransition| components.of[it.to as usize] == components.of[state];
        let next = graph.leaving(state).filter(is_silent).filter(stays);
        // Closing the cycle as soon as it can be keeps it short.
        let Some(local) = next.max_by_key(|it| met_at[it.to as usize]) else {
            return Err(Error::Unconfirmed("a silent cycle"));
        };
        places.push(local.place);
        state = local.to as usize;
    }
    Ok(met_at[state].map(|start| places.split_off(start)))
}

/// The first path is not empty.
fn spell(graph: ComponentGraph, paths: [Vec<u32>; 2]) -> Collision {
    let transition = |&place: &u32| graph.chain.transition(place);
    let mut inputs = paths.each_ref().map(|path| {
        path.iter()
            .map(|it| transition(it).read)
            .collect::<Vec<_>>()
    });
    inputs.arrange_by(Ord::cmp);
    Collision {
        state: graph.chain.original_state(transition(&paths[0][0]).from),
        output: paths[0]
            .iter()
            .flat_map(|it| transition(it).write())
            .copied()
            .collect(),
        inputs,
    }
}
