//! For machines that differ, a skip or a change of convention under which they are equal.
//!
//! A few pseudo-random inputs rule out nearly every candidate, and an exact comparison decides the
//! rest. The input that refutes one candidate is then tried on the others too.
//!
//! If a skip `(i, j)` makes the machines equal, so does `(i + 1, j + 1)`. So each offset `j − i` has
//! a least skip, which doubling and then bisection find.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::adjustment::{Adjustment, WordWidths};
use super::alphabets::{Machines, on_common_alphabets};
use super::budget::Budget;
use super::decision::{Outcome, outcome};
use super::outcome::{Agreement, CompareOptions, Difference, DifferenceKind};
use super::product::Product;
use super::sides::Move;
use crate::machine::alphabet::Symbol;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::tuning::compare::{
    AGREEMENT_MOVES_PER_TRANSITION, FIRST_MOVES, MAX_SKIP, SAMPLE_LETTERS, SAMPLES,
};

/// What each side writes on one input.
type Sample = [Vec<Symbol>; 2];

pub(super) fn find(
    given: &Machines,
    options: &CompareOptions,
    product: Product,
    difference: &Difference,
    control: &Control,
) -> Result<Option<Agreement>> {
    let size = |product: &Product| -> usize {
        let sides = product.sides.0.iter();
        sides.map(|side| side.machine.transitions.len()).sum()
    };
    let moves = 2 * FIRST_MOVES + AGREEMENT_MOVES_PER_TRANSITION * size(&product);
    let (budget, mut unadjusted) = (Budget::of_moves(moves, control), Some(product));
    let widths = given.each_ref().map(|it| WordWidths::of(it));
    let is_domain = matches!(difference.kind, DifferenceKind::Domain(_));
    // The first candidate changes nothing, so it takes the product that is made already.
    let mut search = || {
        for adjustments in Adjustment::candidates(widths, options.round_trip) {
            // What a side can read changes only with what it is given.
            let changes_domain = adjustments.iter().any(|it| it.reverses_input)
                || options.round_trip && adjustments[0].changes() > 0;
            let product = match unadjusted.take() {
                _ if is_domain && !changes_domain => continue,
                Some(product) => product,
                None => {
                    let changed = [0, 1].map(|side| adjustments[side].applied_to(&given[side]));
                    let machines = on_common_alphabets(&changed, options.round_trip, control)?;
                    let product = Product::new(machines, &budget)?;
                    budget.spend(size(&product))?;
                    product
                }
            };
            if let Some(skip) = least_skip(&product, &budget)? {
                return Ok(Some(Agreement { adjustments, skip }));
            }
        }
        Ok(None)
    };
    Ok(within_limits(search())?.flatten())
}

fn least_skip(product: &Product, budget: &Budget) -> Result<Option<[usize; 2]>> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut samples = Vec::from_iter((0..SAMPLES).map(|_| sample(product, &[], &mut random)));
    let rank = |skip: [usize; 2]| (skip[0] + skip[1], skip[0]);

    let offsets = (0..=MAX_SKIP)
        .map(|it| [0, it])
        .chain((1..=MAX_SKIP).map(|it| [it, 0]));
    let mut bounds = Vec::from_iter(offsets.map(|offset| past_mismatches(&samples, offset)));
    bounds.sort_by_key(|&skip| rank(skip));
    let mut best: Option<[usize; 2]> = None;
    for bound in bounds {
        let least = past_mismatches(&samples, bound);
        let later = |extra: usize| least.map(|it| it + extra);
        let is_of_use = |&extra: &usize| {
            later(extra).iter().all(|&it| it <= MAX_SKIP)
                && best.is_none_or(|best| rank(later(extra)) < rank(best))
        };
        let Some(most) = (0..=MAX_SKIP).take_while(is_of_use).last() else {
            continue;
        };
        let mut is_hopeless = false;
        let is_equal = |extra| {
            let outcome = outcome(product, later(extra), budget)?;
            is_hopeless |= outcome.outlasts_every_skip(product);
            if let Outcome::Unequal(Some((finding, _))) = &outcome {
                samples.push(sample(product, &finding.steps, &mut random));
            }
            Ok(matches!(outcome, Outcome::Equal(_)))
        };
        if let Some(extra) = least_such(most, is_equal)? {
            best = Some(later(extra));
        } else if is_hopeless {
            break;
        }
    }
    Ok(best)
}

/// The least number up to `most` with a property that all larger ones then have too.
fn least_such(most: usize, mut holds: impl FnMut(usize) -> Result<bool>) -> Result<Option<usize>> {
    let (mut low, mut high) = (0, 0);
    while !holds(high)? {
        if high == most {
            return Ok(None);
        }
        (low, high) = (high + 1, most.min(2 * high + 1));
    }
    while low < high {
        match (low + high) / 2 {
            middle if holds(middle)? => high = middle,
            middle => low = middle + 1,
        }
    }
    Ok(Some(high))
}

/// The least skip with this offset that leaves no mismatch in the samples.
fn past_mismatches(samples: &[Sample], offset: [usize; 2]) -> [usize; 2] {
    let past = samples.iter().filter_map(|outputs| {
        let [first, second] = [0, 1].map(|side| outputs[side].get(offset[side]..));
        let last = first?.iter().zip(second?).rposition(|it| it.0 != it.1)?;
        Some(last + 1)
    });
    let extra = past.max().unwrap_or(0);
    offset.map(|it| it + extra)
}

/// The outputs on these moves, and on random ones after them.
fn sample(product: &Product, first: &[Move], random: &mut ChaCha8Rng) -> Sample {
    let (mut outputs, mut pair) = (Sample::default(), product.starts().next());
    for letter in 0..SAMPLE_LETTERS {
        let moves = Vec::from_iter(pair.into_iter().flat_map(|pair| product.moves(pair)));
        if moves.is_empty() || outputs.iter().all(|it| it.len() > 2 * MAX_SKIP) {
            break;
        }
        let any = moves[random.next_u32() as usize % moves.len()];
        let step = first.get(letter).copied().unwrap_or(any);
        for (output, word) in outputs.iter_mut().zip(product.sides.words(step)) {
            output.extend(word.iter().take(4 * MAX_SKIP - output.len()));
        }
        pair = Some(product.sides.target(step));
    }
    outputs
}
