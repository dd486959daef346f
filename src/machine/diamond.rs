//! Whether an accepting component has a *diamond*: two different paths that join the same two
//! states and read the same word.
//!
//! The two paths part at some state, and move through pairs of states until they meet. The search is
//! breadth first from every such fork, so the diamond that it finds is a shortest one. A component
//! that is co-deterministic has none, since no two paths can meet there, and needs no search.

use foldhash::HashSet;

use super::alphabet::Symbol;
use super::ambiguity::{PairFilter, PairLimits, moves, targets};
use super::transducer::{State, Transducer, Transition};
use super::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;

/// Two different paths within an accepting component, with the same ends and the same input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diamond {
    /// The state where they part.
    pub from: State,
    /// The word that both read.
    pub word: Vec<Symbol>,
    /// The state where they meet.
    pub to: State,
    /// Each path, as places in [`Transducer::transitions`].
    pub paths: [Vec<usize>; 2],
}

pub(crate) fn find_diamond(
    machine: &Transducer,
    trim: &Trim,
    control: &Control,
) -> Result<Option<Diamond>> {
    let component = |state: State| trim.components.of[state.index()];
    let accepting = machine
        .states()
        .filter(|&state| machine.is_accepting(state));
    let accepting: HashSet<u32> = accepting.map(component).collect();
    let is_inside = |it: &&Transition| {
        component(it.from) == component(it.to) && accepting.contains(&component(it.to))
    };
    let mut entries = HashSet::default();
    let places = machine.states().flat_map(|state| trim.leaving(state));
    let transitions = places.map(|&place| &machine.transitions[place as usize]);
    if transitions
        .filter(is_inside)
        .all(|it| entries.insert((it.to, it.read)))
    {
        log::debug!("diamond: none, since each accepting component is co-deterministic");
        return Ok(None);
    }
    let starts = machine
        .states()
        .filter(|&it| accepting.contains(&component(it)));

    // Each pair of paths so far: where they are, and their last move with the place of the one before.
    let mut met: Vec<_> = starts.map(|state| ([state; 2], None)).collect();
    let (mut seen, mut head, limits) = (HashSet::default(), 0, PairLimits::new(control));
    let mut filter = PairFilter::new(machine, trim, control);
    while let Some(&(pair, _)) = met.get(head) {
        for step in moves(machine, trim, pair).filter(|step| step[0] != step[1]) {
            control.check()?;
            let next = targets(machine, step);
            if next.map(component) != pair.map(component) {
                continue;
            }
            if next[0] == next[1] {
                let before = |&(_, place): &(_, usize)| met[place].1;
                let steps = std::iter::successors(Some((step, head)), before);
                return Ok(Some(diamond(machine, steps.map(|it| it.0).collect())));
            }
            if filter.passes(next)? && seen.insert([next[0].min(next[1]), next[0].max(next[1])]) {
                met.push((next, Some((step, head))));
            }
            limits.allow_pairs(seen.len(), "the search for a diamond")?;
        }
        head += 1;
    }
    Ok(None)
}

/// From its moves, the last first.
fn diamond(machine: &Transducer, steps: Vec<[u32; 2]>) -> Diamond {
    let paths = [0, 1].map(|side| Vec::from_iter(steps.iter().rev().map(|it| it[side] as usize)));
    let path = Vec::from_iter(paths[0].iter().map(|&place| &machine.transitions[place]));
    Diamond {
        from: path[0].from,
        word: path.iter().map(|transition| transition.read).collect(),
        to: path[path.len() - 1].to,
        paths,
    }
}
