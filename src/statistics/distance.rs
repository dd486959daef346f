//! The total variation distance from uniform, `½ Σ |f(w) − #B⁻ᵏ|` over the blocks of length `k`.
//!
//! It is exact where the stationary vector is. A larger component gets bounds: for all blocks together
//! if its chain is stochastic and mixes fast, and else from bounds on each block.

mod blocks;
mod stationary;
#[cfg(test)]
mod tests;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::output::{Output, too_costly};
use crate::analysis::{self, Component, Precision};
use crate::exact::{Bounds, Int, common_denominator, ratio};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::text::thousands;
use crate::support::tuning::statistics::DISTANCE_WORK;

const MAX_BLOCKS: usize = 1 << 16;
const MAX_LENGTH: usize = 64;
/// Blocks × the symbols on all transitions, for bounds on all blocks together.
const JOINT_WORK: usize = 1 << 31;
/// Blocks × states, for bounds on each block.
const SEPARATE_WORK: usize = 1 << 21;
/// Bounds are rounded outwards to this many decimal places, and are of use if they agree to this many.
const PLACES: u32 = 15;
const USEFUL_PLACES: u32 = 5;

/// How far the blocks of one length are from uniform.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Distance {
    /// The total variation distance.
    pub total: BigRational,
    /// The first of the blocks whose frequency is furthest from the uniform one.
    pub worst_block: Vec<Symbol>,
    /// The frequency of that block.
    pub worst_frequency: BigRational,
}

/// For each length from 1 to `longest`.
pub(super) fn distances(
    output: &Output,
    longest: usize,
    control: &Control,
) -> Result<Vec<Distance>> {
    let (component, symbols) = (output.component, output.component.output().len());
    let is_uniform = component.is_known_uniform(control)?;
    let count = symbols.saturating_pow(longest.min(MAX_LENGTH) as u32);
    let states = if is_uniform {
        1
    } else {
        component.normalized_size().unwrap_or(0)
    };
    if longest > MAX_LENGTH
        || longest > 1 && (count > MAX_BLOCKS || count.saturating_mul(states) > DISTANCE_WORK)
    {
        return Err(too_costly(format!(
            "length {longest} passes the limit of {} blocks, or of {} blocks times states",
            thousands(MAX_BLOCKS),
            thousands(DISTANCE_WORK)
        )));
    }
    let distance = |length: usize| {
        let mut frequencies = component.frequencies_of_length(length, control)?;
        let ((numerators, denominator), count) =
            (common_denominator(&frequencies), frequencies.len());
        let deviation = |it: &Int| (it * count - &denominator).max(&denominator - it * count);
        let deviations: Vec<Int> = control.collect(numerators.iter().map(deviation))?;
        let worst = (0..count)
            .rev()
            .max_by_key(|&it| &deviations[it])
            .unwrap_or(0);
        Ok(Distance {
            total: ratio(&deviations.iter().sum(), &(denominator * (2 * count))),
            worst_block: analysis::blocks(component.output(), length)?
                .nth(worst)
                .unwrap_or_default(),
            worst_frequency: frequencies.swap_remove(worst),
        })
    };
    (1..=longest).map(distance).collect()
}

/// Bounds for each length from 1 to `longest`, or to as many as are within the limits.
pub(super) fn distance_bounds(
    component: Component,
    longest: usize,
    control: &Control,
) -> Result<Vec<Bounds>> {
    let (graph, symbols) = (component.graph, component.output().len());
    let within = |work: usize, size: usize| {
        let fits =
            |&length: &usize| symbols.saturating_pow(length as u32) <= MAX_BLOCKS.min(work / size);
        (1..=longest.min(MAX_LENGTH)).take_while(fits).last()
    };
    if longest == 0 {
        return Ok(Vec::new());
    }
    let written = graph.transitions().map(|it| it.transition.write().len());
    let length = within(JOINT_WORK, written.sum::<usize>().max(1)).unwrap_or(1);
    let found = match jointly(component, length, control)? {
        Some(found) => found,
        None => {
            let length = within(SEPARATE_WORK, graph.size()).or((symbols <= 2).then_some(1));
            let too_many =
                || too_costly("bounds on each symbol of so large a machine take too long");
            separately(component, length.ok_or_else(too_many)?, control)?
        }
    };
    let tidy = |it: Bounds| Bounds {
        lower: it.lower.max(BigRational::zero()),
        upper: it.upper.min(BigRational::one()),
    };
    Ok(found
        .into_iter()
        .map(|it| tidy(it).rounded(PLACES))
        .collect())
}

/// The distance of some counts' shares.
fn of_counts(counts: &[Int]) -> BigRational {
    let (total, blocks) = (counts.iter().sum::<Int>(), counts.len());
    let excess = counts
        .iter()
        .map(|it| (it * blocks - &total).max(Int::ZERO));
    ratio(&excess.sum(), &(total * blocks))
}

fn jointly(component: Component, longest: usize, control: &Control) -> Result<Option<Vec<Bounds>>> {
    let Some(stationary) = stationary::stationary(component.graph, control)? else {
        return Ok(None);
    };
    // Shorter blocks take less memory.
    let mut attempts = (1..=longest).rev().map(|length| {
        let found = blocks::counts(component.graph, &stationary, length, control);
        within_limits(found.map(|it| (length, it)))
    });
    let Some((length, Some((mut counts, error)))) =
        attempts.find_map(Result::transpose).transpose()?
    else {
        return Ok(None);
    };
    let mut found = Vec::new();
    for _ in 0..length {
        let middle = of_counts(&counts);
        found.insert(
            0,
            Bounds {
                lower: &middle - &error,
                upper: middle + &error,
            },
        );
        counts = counts
            .chunks(component.output().len())
            .map(|it| it.iter().sum())
            .collect();
    }
    Ok((error <= ratio(&Int::ONE, &Int::from(10).pow(USEFUL_PLACES as usize))).then_some(found))
}

/// A shorter block's frequency is the sum of its extensions'.
fn separately(component: Component, length: usize, control: &Control) -> Result<Vec<Bounds>> {
    let blocks = Vec::from_iter(analysis::blocks(component.output(), length)?);
    let frequencies =
        component.frequencies_to(&blocks, Precision::Digits(2 * USEFUL_PLACES), control)?;
    let (mut frequencies, mut found) = (
        Vec::from_iter(frequencies.iter().map(|it| it.rounded(PLACES))),
        Vec::new(),
    );
    for _ in 0..length {
        let uniform = ratio(&Int::ONE, &frequencies.len().into());
        let excess = |it: &BigRational| Some(it - &uniform).filter(Signed::is_positive);
        found.insert(
            0,
            Bounds {
                lower: frequencies.iter().filter_map(|it| excess(&it.lower)).sum(),
                upper: frequencies.iter().filter_map(|it| excess(&it.upper)).sum(),
            },
        );
        let sum = |all: &[Bounds]| Bounds {
            lower: all.iter().map(|it| &it.lower).sum(),
            upper: all.iter().map(|it| &it.upper).sum(),
        };
        frequencies = frequencies
            .chunks(component.output().len())
            .map(sum)
            .collect();
    }
    Ok(found)
}
