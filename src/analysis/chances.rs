//! The probabilities of a source's moves as integers over one denominator.

use crate::exact::{Int, bits, int, lcm, memory};
use crate::machine::source::Generator;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::thousands;

/// One for each of its chances, and their denominator. A chance that no move has is given as 0.
pub(super) fn whole_chances(generator: &Generator, control: &Control) -> Result<(Vec<Int>, Int)> {
    let mut is_used = vec![false; generator.values.len()];
    (generator.moves()).for_each(|(_, it)| is_used[it.chance as usize] = true);
    let used = || (generator.values.iter().zip(&is_used)).map(|(it, used)| used.then_some(it));
    let mut denominator = Int::ONE;
    for value in used().flatten() {
        control.check()?;
        denominator = lcm(&denominator, &int(value.denom()));
    }
    control.allow(memory(is_used.len(), bits(&denominator)), || {
        format!(
            "{} probabilities over one denominator",
            thousands(is_used.len())
        )
    })?;
    let weights = used().map(|value| {
        value.map_or(Int::ZERO, |it| {
            int(it.numer()) * (&denominator / int(it.denom()))
        })
    });
    Ok((control.collect(weights)?, denominator))
}
