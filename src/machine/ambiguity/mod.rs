//! Whether some sequence has two accepting runs.
//!
//! Two runs that have differed move through pairs of states. They are both accepting when they
//! stay in one cyclic component of pairs where each side meets an accepting state. If they ever
//! meet in one state they can go on together, since every state of a trim machine is useful.
//!
//! There can be a pair for every two states, but most machines have few on one side: after the
//! places where runs part, or before those where they meet or accept. `sweep` decides, from the side
//! that ends soon, and `witness` then spells out the runs. Where neither does, `kinship` may show
//! that most pairs have no future in common.

mod kinship;
mod pairs;
mod sieve;
mod sweep;
mod witness;

use super::transducer::{State, Transducer};
use super::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::Groups;
use kinship::Kinship;
use pairs::{Arcs, entering, leaving, partings, unordered_pairs};
pub(crate) use pairs::{Limits, moves, targets};
pub(crate) use sieve::Sieve;
use sweep::{Stop, Sweep};
pub use witness::Ambiguity;
use witness::find_witness;

/// A machine whose pairs have at most this many times the limit of moves is swept to the end, since
/// that end is sure to come within seconds.
const SURE_MOVES: u64 = 14;

pub(crate) fn find_ambiguity(
    machine: &Transducer,
    trim: &Trim,
    control: &Control,
) -> Result<Option<Ambiguity>> {
    let starts = all_starts(machine, trim);
    let seeds = || partings(machine, trim, &starts);
    if seeds().next().is_none() {
        return Ok(None);
    }
    let (arcs, limits) = (leaving(machine, trim, control)?, Limits::new(control));
    let linear = Limits::linear(arcs.member_count(), control);
    let sweep_forward = |sweep: &mut Sweep, starts: &Groups<State>| {
        partings(machine, trim, starts)
            .try_for_each(|seed| sweep.clear(seed.0, have_met).map_err(|stop| (stop, seed)))
    };

    let kinship;
    let mut sweep = Sweep::new(machine, &arcs, linear, control);
    let mut end = sweep_forward(&mut sweep, &starts);
    if end.is_err() {
        let limits = Limits::of_moves(control.tuning().short_witness_moves);
        if let found @ Some(_) = find_witness(machine, trim, seeds(), &|_| true, limits, control)? {
            return Ok(found);
        }
    }
    if let Err((Stop::Full, _)) = end {
        let entering = entering(&arcs, control)?;
        if is_clear_backward(machine, &entering, linear, control)? {
            return Ok(None);
        }
        kinship = Kinship::new(machine, [&arcs, &entering], control)?;
        sweep = Sweep::new(machine, &arcs, limits, control).within(kinship.as_ref());
        if possible_moves(machine, &arcs, starts.member_count()) <= SURE_MOVES * limits.moves as u64
        {
            sweep = sweep.without_hurry();
        }
        let kin = (kinship.as_ref()).map(|it| it.among(|state| machine.is_initial(state)));
        end = sweep_forward(&mut sweep, kin.as_ref().unwrap_or(&starts));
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

fn all_starts(machine: &Transducer, trim: &Trim) -> Groups<State> {
    let mut starts = Groups::default();
    starts.push(trim.starts(machine));
    starts
}

fn have_met([left, right]: [State; 2]) -> bool {
    left == right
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
    entering: &Arcs,
    limits: Limits,
    control: &Control,
) -> Result<bool> {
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

    let mut sweep = Sweep::new(machine, entering, limits, control);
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
