//! Giving a circuit one input symbol: for one clock, or until it is ready for the next.

use smallvec::SmallVec;

use super::program::{Batch, LANES, Program, Square};

/// The output vectors that are written for one input symbol.
pub(super) type Written = SmallVec<[u64; 1]>;

/// For one input symbol.
pub(super) const MAX_CLOCKS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// An output, or whether the circuit is ready, is not determined.
    Unknown,
    /// It has come back to a state without being ready in between.
    NeverReady,
    /// It is still not ready after [`MAX_CLOCKS`].
    Slow,
}

/// Takes the first `lanes` steps of `batch`, whose states become those after the symbol, and fills
/// `written`. A fault comes with its lane.
pub(super) fn feed(
    program: &mut Program,
    batch: &mut Batch,
    lanes: usize,
    written: &mut [Written; LANES],
) -> Result<usize, (usize, Fault)> {
    let (inputs, mut waiting) = (batch.symbols, u64::MAX >> (LANES - lanes));
    written[..lanes].iter_mut().for_each(Written::clear);
    // The states of the lanes that are done, and of the others at a power of two of clocks, which
    // is Brent's way of finding a cycle.
    let mut saved: Vec<Square> = Vec::new();
    for clock in 1..=MAX_CLOCKS {
        program.run(batch);
        if batch.unknown & waiting != 0 {
            return Err((first(batch.unknown & waiting), Fault::Unknown));
        }
        for lane in lanes_of(batch.valid & waiting) {
            written[lane].push(batch.symbols[lane]);
        }
        let done = waiting & batch.ready;
        waiting &= !done;
        if clock == 1 && waiting == 0 {
            return Ok(clock);
        }
        let is_back = |&lane: &usize| {
            (saved.iter().zip(&batch.states)).all(|(old, new)| old[lane] == new[lane])
        };
        if let Some(lane) = lanes_of(waiting).find(is_back).filter(|_| clock > 1) {
            return Err((lane, Fault::NeverReady));
        }
        saved.resize(batch.states.len(), [0; LANES]);
        for lane in lanes_of(if clock.is_power_of_two() {
            done | waiting
        } else {
            done
        }) {
            (saved.iter_mut().zip(&batch.states)).for_each(|(old, new)| old[lane] = new[lane]);
        }
        if waiting == 0 {
            batch.states = saved;
            return Ok(clock);
        }
        batch.symbols = inputs;
    }
    Err((first(waiting), Fault::Slow))
}

fn first(lanes: u64) -> usize {
    lanes.trailing_zeros() as usize
}

/// The places of the bits that are set.
pub(super) fn lanes_of(mut lanes: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = Some(first(lanes)).filter(|&lane| lane < LANES)?;
        lanes &= lanes - 1;
        Some(lane)
    })
}
