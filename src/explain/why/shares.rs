//! Which transitions make up a block's frequency.
//!
//! The machine is paired with a watcher for the block. In place of each symbol, the pair writes the
//! name of its transition if the symbol completes the block, and a blank if not. The frequency of a
//! name is then that transition's part of the block's, and the engine finds it as it does any other.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use num_rational::BigRational;
use num_traits::Zero;

use super::watcher::Watcher;
use crate::analysis::{Analysis, Component, decompose_at_point};
use crate::machine::{Alphabet, State, Symbol, Transducer, Transition, Word};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::sort::Arrange;
use crate::support::tuning::why::SHARED_TRANSITIONS;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    /// The place of a transition.
    pub transition: usize,
    /// The part of the block's occurrences whose last symbol it writes.
    pub share: BigRational,
}

/// At the source's point. `frequency` is the block's, which the parts must add up to.
pub(super) fn shares(
    analysis: &Analysis,
    component: Component,
    block: &[Symbol],
    frequency: &BigRational,
    control: &Control,
) -> Result<Vec<Share>> {
    let (watched, states, completing) = watched(analysis, block)?;
    let watched = decompose_at_point(Arc::new(watched), analysis.source(), control)?;
    let watched = match watched.ambiguity() {
        Some(_) => watched.for_every_run(control)?,
        None => watched,
    };
    let own = HashSet::from_iter(component.original_states());
    let names = Vec::from_iter((1..=completing.len() as u32).map(|name| vec![Symbol(name)]));
    for pair in watched
        .components()
        .filter(|it| it.verdict().has_infinite_output())
    {
        if !pair
            .original_states()
            .all(|it| own.contains(&states[it.index()]))
        {
            continue;
        }
        let parts = pair.frequencies(&names, control)?;
        if parts.iter().sum::<BigRational>() == *frequency {
            let parts = completing.iter().zip(parts).filter(|it| !it.1.is_zero());
            let mut shares = Vec::from_iter(parts.map(|(&transition, part)| Share {
                transition,
                share: part / frequency,
            }));
            shares.arrange_by(|a, b| b.share.cmp(&a.share).then(a.transition.cmp(&b.transition)));
            return Ok(shares);
        }
    }
    Err(Error::Unconfirmed("the shares of a block"))
}

/// The pair, the machine's state behind each of its states, and the transition behind each name.
fn watched(analysis: &Analysis, block: &[Symbol]) -> Result<(Transducer, Vec<State>, Vec<usize>)> {
    let (machine, trim, watcher) = (analysis.transducer(), analysis.trim(), Watcher::new(block));
    let mut pairs = Vec::from_iter(trim.starts(machine).map(|start| (start, 0)));
    let mut numbers = HashMap::from_iter(pairs.iter().copied().zip(0..));
    let (starts, mut transitions, mut completing) = (pairs.len(), Vec::new(), Vec::new());
    for from in 0.. {
        let Some(&(state, matched)) = pairs.get(from) else {
            break;
        };
        for place in trim.leaving(state).iter().map(|&place| place as usize) {
            let (transition, mut word, mut last) =
                (&machine.transitions()[place], Word::new(), matched);
            for matched in watcher.along(matched, transition.write()) {
                if matched == block.len() && !completing.contains(&place) {
                    completing.push(place);
                }
                let name = completing
                    .iter()
                    .position(|&it| it == place && matched == block.len());
                word.push(Symbol(name.map_or(0, |name| name as u32 + 1)));
                last = matched;
            }
            let to = *numbers
                .entry((transition.to, last))
                .or_insert_with_key(|&pair| {
                    pairs.push(pair);
                    pairs.len() as u32 - 1
                });
            transitions.push(Transition {
                from: State(from as u32),
                read: transition.read,
                write: word,
                to: State(to),
            });
        }
        if transitions.len() > SHARED_TRANSITIONS {
            return Err(Error::Limit("the machine is too large for shares".into()));
        }
    }
    let names = Alphabet::new((0..=completing.len()).map(|name| name.to_string()))?;
    let mut watched = Transducer::new(machine.input().clone(), names);
    for (number, &(state, _)) in pairs.iter().enumerate() {
        watched.add_new_state(number.to_string());
        watched.initial[number] = number < starts;
        watched.accepting[number] = machine.is_accepting(state);
    }
    watched.transitions = transitions;
    Ok((
        watched,
        pairs.into_iter().map(|pair| pair.0).collect(),
        completing,
    ))
}
