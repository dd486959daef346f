//! The order in which the tests of equivalence are tried, and what each may spend.

use super::bias::Bias;
use super::closed::Closed;
use super::dimension_one::has_dimension_one;
use super::first::Difference;
use super::race::{self, Outcome};
use super::scan::{Patience, Scan};
use super::{closure, levels, mixture, short_vectors};
use crate::analysis::direction::Direction;
use crate::analysis::frequency::exact_frequencies;
use crate::analysis::steps::Steps;
use crate::exact::{Bounds, Int, has_clear_sign};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};

/// Blocks past the single symbols that the opening compares, while they are plainly equal.
const OPENING_BLOCKS: usize = 2;
/// The vectors that the opening keeps, in the hope that they span all others.
const OPENING_DIMENSION: usize = 16;
/// The first allowance of work for the tests that need no hard eigenvector, in multiplications.
const FIRST_WORK: u64 = 1 << 27;
/// What comparing one block costs for each state, in the same unit.
const BLOCK_WORK: u64 = 1_500;

/// With more new states than this for each of its own, a component is merged before it is walked.
const WORDY: usize = 3;
/// So is one with at most this many states for each unknown of a cheap eigenvector.
const QUICK_TO_MERGE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Effort {
    /// Any block that differs will do, when the first is slow to prove.
    Verdict,
    FirstWitness,
}

/// What a few linear passes show.
#[derive(Clone, Debug)]
pub(in crate::analysis) enum Opening {
    Uniform,
    Biased(Box<Bias>),
    Open(Scan),
}

impl From<Option<Bias>> for Opening {
    fn from(bias: Option<Bias>) -> Self {
        bias.map_or(Self::Uniform, |bias| Self::Biased(Box::new(bias)))
    }
}

/// Whether a glance shows that the first two symbols differ, so that the opening would find a bias.
pub(in crate::analysis) fn seems_biased(steps: Steps, control: &Control) -> Result<bool> {
    let Some(rewards) = within_limits(steps.rewards(control))? else {
        return Ok(false);
    };
    let [first, second, ..] = &rewards.symbols[..] else {
        return Ok(false);
    };
    if first == second {
        return Ok(false);
    }
    let mut excess = vec![Int::ZERO; steps.graph.size()];
    first
        .iter()
        .for_each(|(state, value)| excess[*state as usize] += value);
    second
        .iter()
        .for_each(|(state, value)| excess[*state as usize] -= value);
    let root = &steps.graph.chain.denominator;
    (steps.plain_chain(control)?)
        .map_or(Ok(false), |it| has_clear_sign(&it, root, &excess, control))
}

/// It is never refused: what is past a limit is left open.
pub(in crate::analysis) fn opening(steps: Steps, control: &Control) -> Result<Opening> {
    if steps.symbols() == 1 {
        return Ok(Opening::Uniform);
    }
    let mut scan = Scan::default();
    if let Some(found) = within_limits(opening_tests(steps, &mut scan, control))?.flatten() {
        return Ok(found);
    }
    match within_limits(steps.shortened(control))?.flatten() {
        Some(shorter) => opening(shorter, control),
        None => Ok(Opening::Open(scan)),
    }
}

fn opening_tests(steps: Steps, scan: &mut Scan, control: &Control) -> Result<Option<Opening>> {
    if has_dimension_one(steps, steps.easy(), control)? {
        return Ok(Some(Opening::Uniform));
    }
    let singles = steps.symbols() - 1;
    if let bias @ Some(_) = scan.advance(steps, singles, Patience::UntilTie, control)? {
        return Ok(Some(bias.into()));
    }
    if steps.cache.eigenvectors.is_at_hand(steps.hard())
        && has_dimension_one(steps, steps.hard(), control)?
    {
        return Ok(Some(Opening::Uniform));
    }
    if steps.is_hard_side_free(control) {
        return Ok(None);
    }
    if let bias @ Some(_) =
        scan.advance(steps, singles + OPENING_BLOCKS, Patience::UntilTie, control)?
    {
        return Ok(Some(bias.into()));
    }
    let work = 16 * OPENING_DIMENSION as u64 * steps.cache.normalized_size as u64;
    Ok(close(steps, work, control)?.map(Opening::from))
}

/// `None` when every block has its uniform frequency.
pub(in crate::analysis) fn find_bias(
    steps: Steps,
    opening: &Opening,
    effort: Effort,
    control: &Control,
) -> Result<Option<Bias>> {
    let scan = match opening {
        Opening::Uniform => return Ok(None),
        Opening::Biased(bias) => return Ok(Some(Bias::clone(bias))),
        Opening::Open(scan) => scan.clone(),
    };
    let steps = steps.handiest(control)?;
    if !steps.is_hard_side_cheap(control)?
        && let Some(found) = from_the_easy_end(steps, scan, effort, control)?
    {
        return Ok(found);
    }
    let singles = steps.symbols() - 1;
    steps.eigenvector(steps.hard(), control)?;
    if let bias @ Some(_) = Scan::default().advance(steps, singles, Patience::Exact, control)? {
        return Ok(bias);
    }
    let Some(Difference { block, is_first }) = longer_difference(steps, effort, control)? else {
        return Ok(None);
    };
    let frequency = exact_frequencies(steps, std::slice::from_ref(&block), control)?.remove(0);
    Ok(Some(Bias::new(
        block,
        Bounds::exactly(frequency),
        steps.symbols(),
        is_first,
    )))
}

/// Tries for the hard eigenvector, scans on and tries to close the span, by turns and with four
/// times the work in each. `None` when that vector is at hand, or the work has run out.
fn from_the_easy_end(
    steps: Steps,
    mut scan: Scan,
    effort: Effort,
    control: &Control,
) -> Result<Option<Option<Bias>>> {
    let patience = match effort {
        Effort::Verdict => Patience::PastTies,
        Effort::FirstWitness => Patience::Exact,
    };
    let (eigenvectors, hard) = (&steps.cache.eigenvectors, steps.hard());
    // With nothing to fall back on, what follows is a refusal, which nobody should wait long for.
    let most = match eigenvectors
        .equation(steps.graph, hard, control)?
        .is_past_limit(control)?
    {
        true => control.tuning().quick_work / 4,
        false => control.tuning().quick_work,
    };
    let (mut work, mut can_scan, mut can_close) = (most.min(FIRST_WORK), true, true);
    let spent_before = steps.enclosing_work();
    loop {
        if has_hard_vector_within(steps, work, control)? {
            return Ok(None);
        }
        let blocks = (work / (BLOCK_WORK * steps.graph.size() as u64)) as usize;
        let end = steps.symbols() + OPENING_BLOCKS + blocks;
        while can_scan && scan.passed() < end && steps.enclosing_work() - spent_before <= work {
            match within_limits(scan.advance(steps, scan.passed() + 1, patience, control))? {
                Some(None) => {}
                None => can_scan = false,
                found => return Ok(found),
            }
        }
        if can_close {
            match within_limits(close(steps, work, control))? {
                Some(None) => {}
                None => can_close = false,
                Some(found) => return Ok(found),
            }
        }
        work *= 4;
        if work == 0 || work > most {
            return Ok(None);
        }
    }
}

fn has_hard_vector_within(steps: Steps, work: u64, control: &Control) -> Result<bool> {
    let work = work.min(control.tuning().eigenvector_work);
    let found = (steps.cache.eigenvectors).solve_if_quick(steps.graph, steps.hard(), work, control);
    Ok(within_limits(found)? == Some(true))
}

/// The answer, if the words' vectors from the easy end span few dimensions.
fn close(steps: Steps, work: u64, control: &Control) -> Result<Option<Option<Bias>>> {
    // Output words end alike more often than not.
    let automaton = match steps.new_states() > WORDY * steps.graph.size() {
        true => steps.merged(control)?,
        false => steps.automaton(control)?,
    };
    let (easy, eigenvector) = (steps.easy(), steps.eigenvector(steps.easy(), control)?);
    let closed = match closure::suits_primes(automaton, easy, control)? {
        true => closure::close(automaton, easy, eigenvector, work, control)?,
        // A few short vectors cost as much as a quick eigenvector does.
        false if has_hard_vector_within(steps, FIRST_WORK, control)? => None,
        false => {
            let size = steps.cache.normalized_size as u64;
            let dimension = OPENING_DIMENSION + (work / (BLOCK_WORK * size)) as usize;
            short_vectors::close(steps, dimension, control)?
        }
    };
    closed
        .as_ref()
        .map(|closed| Closed::first_bias(closed, control))
        .transpose()
}

/// With both eigenvectors at hand, and single symbols known to be uniform.
fn longer_difference(
    steps: Steps,
    effort: Effort,
    control: &Control,
) -> Result<Option<Difference>> {
    let cheap = control.tuning().cheap_eigenvector;
    let measure = match steps.cache.normalized_size <= QUICK_TO_MERGE * cheap {
        true => steps.merged_measure(control)?,
        false => steps.measure(control)?,
    };
    let work = match effort {
        Effort::Verdict => control.tuning().quick_work,
        Effort::FirstWitness => u64::MAX,
    };
    if measure.automaton.size > cheap {
        for direction in Direction::BOTH {
            if let found @ Some(_) =
                within_limits(levels::first_difference(measure, direction, work, control))?
            {
                return Ok(found);
            }
        }
    }
    let measure = steps.merged_measure(control)?;
    if effort == Effort::Verdict {
        match within_limits(race::first_difference(measure, work, control))? {
            Some(Outcome::Uniform) => return Ok(None),
            Some(Outcome::Differs(difference)) => return Ok(Some(difference)),
            Some(Outcome::Unfinished) | None => {}
        }
        if let Some(block) = mixture::some_difference(measure, control)? {
            return Ok(Some(Difference {
                block,
                is_first: false,
            }));
        }
    }
    Ok(match race::first_difference(measure, u64::MAX, control)? {
        Outcome::Differs(difference) => Some(difference),
        Outcome::Uniform => None,
        Outcome::Unfinished => unreachable!("no count of work passes the largest"),
    })
}
