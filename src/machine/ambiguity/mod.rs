//! Whether some sequence has two accepting runs.
//!
//! Two runs that have differed move through pairs of states. They are both accepting when they
//! stay in one cyclic component of pairs where each side meets an accepting state. If they ever
//! meet in one state they can go on together, since every state of a trim machine is useful.
//!
//! There can be a pair for every two states, but most machines have few on one side: after the
//! places where runs part, or before those where they meet or accept. `sweep` decides, from the side
//! that ends soon, and `witness` then spells out the runs.

mod pairs;
mod sweep;
mod witness;

use super::transducer::{State, Transducer};
use super::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::Groups;
pub(crate) use pairs::{Limits, moves, targets};
use pairs::{partings, unordered_pairs};
use sweep::{Arcs, Stop, Sweep};
pub use witness::Ambiguity;
use witness::find_witness;

/// Moves for each transition, in a sweep that hopes to end in linear time.
const LINEAR_MOVES: usize = 6;
/// A machine whose pairs have at most this many times the limit of moves is swept to the end, since
/// that end is sure to come within seconds.
const SURE_MOVES: u64 = 14;

pub(crate) fn find_ambiguity(
    machine: &Transducer,
    trim: &Trim,
    control: &Control,
) -> Result<Option<Ambiguity>> {
    let starts: Vec<State> = trim.starts(machine).collect();
    let seeds = || partings(machine, trim, &starts);
    if seeds().next().is_none() {
        return Ok(None);
    }
    let (arcs, limits) = (leaving(machine, trim, control)?, Limits::new(control));
    let short = control.tuning().short_witness_moves;
    let linear = Limits::of_moves((short + LINEAR_MOVES * arcs.member_count()).min(limits.moves));
    let sweep_forward = |sweep: &mut Sweep| {
        seeds().try_for_each(|seed| sweep.clear(seed.0, have_met).map_err(|stop| (stop, seed)))
    };

    let mut sweep = Sweep::new(machine, &arcs, linear, control);
    let mut end = sweep_forward(&mut sweep);
    if end.is_err() {
        let limits = Limits::of_moves(short);
        if let found @ Some(_) = find_witness(machine, trim, seeds(), &|_| true, limits, control)? {
            return Ok(found);
        }
    }
    if let Err((Stop::Full, _)) = end {
        if is_clear_backward(machine, &arcs, linear, control)? {
            return Ok(None);
        }
        sweep = Sweep::new(machine, &arcs, limits, control);
        if possible_moves(machine, &arcs, starts.len()) <= SURE_MOVES * limits.moves as u64 {
            sweep = sweep.without_hurry();
        }
        end = sweep_forward(&mut sweep);
    }
    let found = match end {
        Ok(()) => return Ok(None),
        Err((Stop::Failed(error), _)) => return Err(error),
        Err((Stop::Full, _)) => None,
        Err((Stop::Trouble, seed)) => {
            let is_allowed = |pair| have_met(pair) || sweep.is_open(pair);
            find_witness(
                machine,
                trim,
                [seed].into_iter(),
                &is_allowed,
                limits,
                control,
            )?
        }
    };
    found.map(Some).ok_or_else(|| limits.refusal())
}

fn have_met([left, right]: [State; 2]) -> bool {
    left == right
}

fn leaving(machine: &Transducer, trim: &Trim, control: &Control) -> Result<Arcs> {
    let mut arcs = Arcs::default();
    for state in machine.states() {
        control.check()?;
        let transitions = trim
            .leaving(state)
            .iter()
            .map(|&place| &machine.transitions[place as usize]);
        arcs.push(transitions.map(|it| (it.read.0, it.to.0)));
    }
    Ok(arcs)
}

/// Between unordered pairs, and to those of initial states.
fn possible_moves(machine: &Transducer, arcs: &Arcs, starts: usize) -> u64 {
    let mut counts = vec![0u64; machine.input().len()];
    counts.push(starts as u64);
    for &(letter, _) in arcs.iter().flatten() {
        counts[letter as usize] += 1;
    }
    counts.iter().map(|count| count * count / 2).sum()
}

/// Whether a search against the transitions shows, within the limits, that there is no ambiguity.
///
/// Runs that meet have parted somewhere before. Runs that accept apart go round a cycle of pairs,
/// one of which has an accepting state.
fn is_clear_backward(
    machine: &Transducer,
    leaving: &Arcs,
    limits: Limits,
    control: &Control,
) -> Result<bool> {
    let turned = leaving
        .iter()
        .zip(0..)
        .flat_map(|(arcs, from)| arcs.iter().map(move |&(letter, to)| (to, (letter, from))));
    let mut entering = Groups::new(leaving.len(), turned, control)?;
    for state in machine.states() {
        control.check()?;
        entering.of_mut(state.0).sort_unstable();
    }
    let choices = entering
        .iter()
        .flat_map(|arcs| arcs.chunk_by(|left, right| left.0 == right.0));
    let mut joins = choices
        .flat_map(unordered_pairs)
        .map(|arcs| arcs.map(|arc| State(arc.1)));
    let is_parting =
        |pair: [State; 2]| have_met(pair) || pair.iter().all(|&it| machine.is_initial(it));
    let accepting = machine
        .states()
        .filter(|&it| machine.is_accepting(it) && !entering.of(it.0).is_empty());
    let mut recurring = accepting.flat_map(|left| machine.states().map(move |right| [left, right]));

    let mut sweep = Sweep::new(machine, &entering, limits, control);
    let end = joins
        .try_for_each(|pair| sweep.clear(pair, is_parting))
        .and_then(|()| recurring.try_for_each(|pair| sweep.clear(pair, |_| false)));
    match end {
        Err(Stop::Failed(error)) => Err(error),
        end => Ok(end.is_ok()),
    }
}

#[cfg(test)]
mod tests;
