//! When a block is first written: the chance that it is within `N` symbols read, and the mean wait.
//! A health test is a machine that writes 1 on an alarm, so this is its chance of raising one.

mod chance;
mod long;
mod matcher;
mod walk;

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{One, Zero};

use self::walk::Walk;
use super::pattern::Pattern;
use crate::analysis::target::Target;
use crate::analysis::{Analysis, Chain, Precision, check_symbols, rate_of_marks};
use crate::exact::{Bounds, times};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::trim::Trim;
use crate::machine::{Source, State, Symbol, Transducer, Transition, Word};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::tuning::statistics::MAX_STATES_FOR_RATE;

/// The significant digits that the ends of a chance's bounds are rounded to.
const KEPT_DIGITS: u64 = 12;

/// When a block is first written, from the start.
///
/// A deterministic machine is followed for as long as it can read, whether or not it accepts. For one
/// that guesses, it is the accepting run that writes, and a rejected input writes nothing.
///
/// ```
/// use borel::{Control, FirstOccurrence, Pattern, Precision, Session, decompose};
/// # let text = include_str!("../../../assets/gallery/repetition-count.ron");
///
/// // This test writes 1 when 21 samples in a row are equal.
/// let (test, control) = (Session::from_ron(text)?, Control::new());
/// let alarm = Pattern::parse(test.transducer.output(), "1")?;
/// let analysis = decompose(test.transducer, &test.source, &control)?;
/// let found = FirstOccurrence::of(&analysis, &[alarm], 21, Precision::Exact, &control)?.remove(0);
/// assert!(found.probability.contains(&"1/1048576".parse()?));
/// assert_eq!(found.mean_wait.flatten().unwrap().exact(), Some(&"2097151".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FirstOccurrence {
    /// The chance that it is written while the first symbols are read. The bounds agree to about ten
    /// significant digits, however small they are.
    pub probability: Bounds,
    /// The mean number of symbols read until it is written. `Some(None)` if it may never be, and
    /// `None` if the number is past a limit.
    pub mean_wait: Option<Option<Bounds>>,
    /// The share of the inputs that write anything, unless it is 1.
    pub(crate) accepted: Option<BigRational>,
}

impl FirstOccurrence {
    /// For each block, within so many symbols read. A mean wait is a fraction if `precision` is
    /// [`Exact`](Precision::Exact) and there are at most 20,000 states, and else is
    /// [`Readable`](Precision::Readable).
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) for an ambiguous transducer or a block over another alphabet, and
    /// [`Error::Limit`](crate::Error::Limit) for very many steps on a large machine whose weights do not settle.
    pub fn of(
        analysis: &Analysis,
        blocks: &[Pattern],
        within: u64,
        precision: Precision,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let (machine, own) = (analysis.transducer(), analysis.unambiguous_chain()?);
        check_symbols(
            machine.output(),
            blocks.iter().flat_map(Pattern::places).flatten(),
        )?;
        let completed;
        let (chain, futures, accepted) = match missing_steps(machine) {
            Some(missing) if missing.is_empty() && !machine.accepting.contains(&false) => {
                (own, None, None)
            }
            Some(missing) => {
                completed = complete(machine, &missing, analysis.source(), control)?;
                (&completed, None, None)
            }
            None => {
                let accepted = Some(analysis.domain_measure(control)?).filter(|it| !it.is_one());
                (own, Some(analysis.futures(control)?), accepted)
            }
        };
        let find = |block: &Pattern| {
            let (probability, mean_wait) = if block.places().is_empty() {
                let [one, zero] = [BigRational::one(), BigRational::zero()].map(Bounds::exactly);
                (one, Some(Some(zero)))
            } else {
                let walk = Walk::new(chain, futures, block.places(), control)?;
                let probability = shortened(&chance::within(&walk, within, control)?);
                match accepted.is_none() && !walk.is_open.contains(&false) {
                    true => (probability, mean_wait(&walk, precision, control)?.map(Some)),
                    false => (probability, Some(None)),
                }
            };
            Ok(Self {
                probability,
                mean_wait,
                accepted: accepted.clone(),
            })
        };
        blocks.iter().map(find).collect()
    }
}

fn shortened(chance: &Bounds) -> Bounds {
    let zeros = chance
        .upper
        .denom()
        .bits()
        .saturating_sub(chance.upper.numer().bits());
    chance.rounded((zeros * 30_103 / 100_000 + KEPT_DIGITS) as u32)
}

/// What a deterministic machine cannot read. `None` for one that guesses, or is too wide to complete.
fn missing_steps(machine: &Transducer) -> Option<Vec<(State, Symbol)>> {
    let (states, letters) = (machine.states().len(), machine.input().len());
    if machine.initial_states().count() != 1 || states.saturating_mul(letters) > MAX_TRANSITIONS {
        return None;
    }
    let mut table = vec![None; states * letters];
    for step in machine.transitions() {
        if *table[step.from.index() * letters + step.read.index()].get_or_insert(step) != step {
            return None;
        }
    }
    let all = machine
        .states()
        .flat_map(|state| machine.input().symbols().map(move |it| (state, it)));
    Some(
        all.zip(table)
            .filter(|it| it.1.is_none())
            .map(|it| it.0)
            .collect(),
    )
}

/// The same machine, accepting every input, and silent for ever once it would have stopped.
fn complete(
    machine: &Transducer,
    missing: &[(State, Symbol)],
    source: &Source,
    control: &Control,
) -> Result<Chain> {
    let mut machine = machine.clone();
    let end = machine.add_new_state("end".into());
    let loops = machine.input().symbols().map(|letter| (end, letter));
    let steps = missing
        .iter()
        .copied()
        .chain(loops)
        .map(|(from, read)| Transition {
            from,
            read,
            write: Word::new(),
            to: end,
        });
    machine.transitions.extend(steps);
    machine.accepting.fill(true);
    let (trim, target) = (
        Trim::new(&machine, control)?,
        Target::uniform(machine.output()),
    );
    Chain::new(&Arc::new(machine), &Arc::new(trim), source, target, control)
}

/// Start again after each hit. The mean wait is then the inverse of the hits' frequency, by Kac's
/// lemma. `None` when that is past a limit.
fn mean_wait(walk: &Walk, precision: Precision, control: &Control) -> Result<Option<Bounds>> {
    let row = |state: usize| {
        let weight = |id: u32| times(&walk.chain.weights[id as usize], &walk.scale);
        let onward = walk
            .edges
            .of(state as u32)
            .iter()
            .map(|&(to, id)| (to, false, weight(id)));
        let starts = (0..walk.starts as u32).filter(|_| !walk.hits[state].is_zero());
        Vec::from_iter(onward.chain(starts.map(|start| (start, true, walk.hits[state].clone()))))
    };
    let precision = match precision {
        Precision::Exact if walk.size() <= MAX_STATES_FOR_RATE => precision,
        _ => Precision::Readable,
    };
    let denominator = &walk.chain.denominator * &walk.scale;
    let rate = within_limits(rate_of_marks(
        (0..walk.size()).map(row),
        denominator,
        precision,
        control,
    ))?;
    Ok(rate.map(|it| Bounds {
        lower: it.upper.recip(),
        upper: it.lower.recip(),
    }))
}
