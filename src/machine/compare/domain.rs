//! Whether machines that guess can read the same prefixes.
//!
//! Bisimilar automata can, which settles a machine beside a copy with other outputs. Otherwise the
//! sets of states that each prefix leads to are listed, and they can be exponentially many.

use foldhash::HashSet;

use super::budget::Budget;
use super::joint::Joint;
use super::sides::{Side, Sides};
use crate::exact::{Int, Link, Lumping};
use crate::machine::alphabet::Symbol;
use crate::machine::transducer::State;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// A shortest prefix that tells the domains apart, and the side that cannot read it. That is `None`
/// if both can, and yet accept no common sequence that starts with it.
pub(super) fn lone_prefix(
    sides: &Sides,
    joint: &Joint,
    budget: &Budget,
) -> Result<Option<(Vec<Symbol>, Option<usize>)>> {
    if are_bisimilar(sides, budget.control)? {
        return Ok(None);
    }
    subsets(sides, joint, budget).map_err(|error| match error {
        Error::Limit(_) => Error::Limit(
            "the outputs are equal on every input that both machines accept, but the sets of states that tell whether they read the same prefixes outgrow their limit; use a machine that guesses less".into(),
        ),
        other => other,
    })
}

fn are_bisimilar(sides: &Sides, control: &Control) -> Result<bool> {
    let (one, mut links, mut size) = (Int::ONE, Vec::new(), 0);
    let starts = sides.0.each_ref().map(|side| {
        let (machine, offset) = (&side.machine, size);
        let link = |from: State, label, to: State| Link {
            from: offset + from.0,
            label,
            weight: &one,
            to: offset + to.0,
        };
        // A loop with a label of its own marks the accepting states.
        let accepting = machine.states().filter(|&it| machine.is_accepting(it));
        links.extend(accepting.map(|state| link(state, 0, state)));
        links.extend(
            side.transitions()
                .map(|it| link(it.from, it.read.0 + 1, it.to)),
        );
        size += machine.states().len() as u32;
        Vec::from_iter(side.starts().map(|state| (offset + state.0) as usize))
    });
    let classes = Lumping::new(size as usize, links.iter().copied(), control)?.class_of;
    let [first, second] = starts.map(|it| HashSet::from_iter(it.into_iter().map(|q| classes[q])));
    Ok(first == second)
}

fn subsets(
    sides: &Sides,
    joint: &Joint,
    budget: &Budget,
) -> Result<Option<(Vec<Symbol>, Option<usize>)>> {
    let start = sides.0.each_ref().map(|side| Vec::from_iter(side.starts()));
    // The initial sets are not seen yet: a letter may lead back to them, and they are tested then.
    let mut seen = HashSet::default();
    // Each with the place of the sets before it, and the letter between them.
    let (mut found, mut done, mut held) = (vec![(start, 0, Symbol(0))], 0, 0);
    while done < found.len() {
        for letter in sides.0[0].machine.input.symbols() {
            let before = &found[done].0;
            let sets = [0, 1].map(|side| successors(&sides.0[side], &before[side], letter));
            budget.spend(before[0].len() + before[1].len())?;
            if sets.iter().all(Vec::is_empty) || !seen.insert(sets.clone()) {
                continue;
            }
            let mut pairs =
                (sets[0].iter()).flat_map(|&own| sets[1].iter().map(move |&it| [own, it]));
            let Some(tried) = pairs.position(|pair| joint.is_live(pair)) else {
                let (mut prefix, mut place) = (vec![letter], done);
                while place > 0 {
                    prefix.push(found[place].2);
                    place = found[place].1;
                }
                prefix.reverse();
                return Ok(Some((prefix, sets.iter().position(Vec::is_empty))));
            };
            // Two copies of two lists take as much room as a few pairs do.
            held += 3 + (sets[0].len() + sets[1].len()) / 8;
            budget.spend(tried).and(budget.hold(held))?;
            found.push((sets, done, letter));
        }
        done += 1;
    }
    Ok(None)
}

fn successors(side: &Side, states: &[State], letter: Symbol) -> Vec<State> {
    let places = (states.iter()).flat_map(|&state| side.trim.reading(&side.machine, state, letter));
    let mut next = Vec::from_iter(places.map(|&place| side.transition(place).to));
    next.sort_unstable();
    next.dedup();
    next
}
