//! Showing that a linear circuit has too many states to list, without trying.
//!
//! Give 64 lanes random inputs up to some clock, and zeros afterwards. If what they then write has
//! rank `d`, the circuit has `2ᵈ` states at that clock, no two of which are equivalent. States at
//! different clocks of the period differ in the control, so their numbers add up.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::circuit::LinearCircuit;
use super::tuning::NARROW_BITS;
use crate::exact::binary::{Bits, Span};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};

/// The clocks of the period at which states are counted.
const PROBES: usize = 8;
/// The rank at which a probe stops. It passes every limit.
const ENOUGH: usize = 32;

/// Whether it is sure to reach more than `most`, even if it writes `lead` clocks early.
pub(in crate::circuit) fn has_too_many_states(
    circuit: &LinearCircuit,
    (most, lead): (usize, usize),
    control: &Control,
) -> Result<bool> {
    if circuit.state_bits() + circuit.input_width() <= NARROW_BITS {
        return Ok(false);
    }
    let (schedule, mut random) = (circuit.schedule(), ChaCha8Rng::seed_from_u64(0));
    let [transient, period] =
        [schedule.transient(), schedule.period()].map(|it| it.read / schedule.width);
    // Long enough for `ENOUGH` bits to go in, and to come out of a pipeline.
    let horizon = (period * ENOUGH).min(4 * period + 4 * ENOUGH) + lead;
    let (mut run, mut states) = (schedule.run(&Bits::default()), 0_usize);
    let longest = horizon + if period == 1 { schedule.size() } else { 0 };
    for step in 0..transient + horizon + period {
        let phase = step.checked_sub(transient + horizon);
        if phase.is_some_and(|it| it.is_multiple_of(period.div_ceil(PROBES))) {
            let (mut probe, mut seen) = (run.clone(), Span::default());
            for later in 0..longest {
                let mut written = Vec::new();
                probe.step(&[], &mut written, control)?;
                for bit in written.into_iter().filter(|_| later >= lead) {
                    seen.insert(bit);
                }
                if seen.dimension() >= ENOUGH {
                    return Ok(true);
                }
            }
            states += 1 << seen.dimension();
        }
        let word =
            Vec::from_iter((0..schedule.width).map(|_| Bits::from_words([random.next_u64()])));
        run.step(&word, &mut Vec::new(), control)?;
    }
    if states > most {
        return Ok(true);
    }
    // A free-running part has its states one after another.
    let bits = (most / period).max(1).ilog2() / 2 + 1;
    match circuit.is_small() || period == 1 {
        true => within_limits(circuit.system(control))?
            .map_or(Ok(false), |it| it.has_long_cycle(bits, control)),
        false => Ok(false),
    }
}
