//! The total variation distance from uniform, `½ Σ |f(w) − #B⁻ᵏ|` over the blocks of length `k`.

use num_rational::BigRational;

use super::output::{Output, too_costly};
use crate::analysis::blocks;
use crate::exact::{Int, common_denominator, ratio};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::thousands;
use crate::support::tuning::statistics::DISTANCE_WORK;

const MAX_BLOCKS: usize = 1 << 16;
const MAX_LENGTH: usize = 64;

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
    if !is_uniform {
        output.check_solvable(control)?;
    }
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
            worst_block: blocks(component.output(), length)?
                .nth(worst)
                .unwrap_or_default(),
            worst_frequency: frequencies.swap_remove(worst),
        })
    };
    (1..=longest).map(distance).collect()
}
