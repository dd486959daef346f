//! Counting the words of each weight in a code, by listing them all.
//!
//! The word of the message `m` has the weight `½ (n − Σ (−1)^(m·c))`, summed over the columns `c`.
//! That sum is a Walsh–Hadamard transform, so vectors count the ones of 2,048 words together, in
//! about one instruction for each word, whatever its length. What remains is to tally the weights,
//! and two tricks halve that:
//!
//! - A word and its sum with the first row share an entry: `weight + stride · other weight` is a
//!   sum over the columns too.
//! - Where the rows add up to the word of ones, each word stands for its complement as well.

use std::array::from_fn;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::bits::Bits;
use super::matrix::transpose;
use crate::exact::kernel::{GROUPS, Kernel, LANES, Summand};
use crate::support::control::Control;
use crate::support::error::Result;

const LANE_BITS: usize = LANES.ilog2() as usize;
/// The bits of a message that one transform covers.
const ROUND_BITS: usize = LANE_BITS + GROUPS.ilog2() as usize;
/// A task takes some milliseconds, and its counts fit 32 bits.
const TASK_ROUNDS: u64 = 1 << 12;
/// Pairs of weights need a table of the square of the length, which must cost less than it saves.
const LONGEST_PAIRED: usize = 1_024;

/// By weight, up to `length`. The rows are independent, and fewer than 64.
pub(super) fn count(
    rows: &[Bits],
    length: usize,
    kernel: Kernel,
    control: &Control,
) -> Result<Vec<u64>> {
    let messages = Vec::from_iter(transpose(rows, length).iter().map(|it| it.word(0)));
    let used = || messages.iter().copied().filter(|&column| column != 0);
    let has_complements = !rows.is_empty() && used().all(|column| column.count_ones() % 2 == 1);
    let dimension = rows.len() - usize::from(has_complements);
    let columns = Vec::from_iter(used().map(|column| column >> u8::from(has_complements)));

    let half = tally(&columns, dimension, kernel, control)?;
    let mut counts = vec![0; length + 1];
    for (weight, count) in half.into_iter().enumerate() {
        counts[weight] += count;
        counts[columns.len() - weight] += count * u64::from(has_complements);
    }
    Ok(counts)
}

fn tally(columns: &[u64], dimension: usize, kernel: Kernel, control: &Control) -> Result<Vec<u64>> {
    // An odd multiple of a cache line keeps the rows of the table out of each other's way.
    let stride = ((columns.len() / 16 + 1) | 1) * 16;
    let is_paired = columns.len() <= LONGEST_PAIRED && dimension > 2 * stride.ilog2() as usize + 2;
    let entries = stride * if is_paired { columns.len() + 1 } else { 1 };
    let summands = summands(columns, is_paired.then_some(stride as u32));
    let bits = dimension - usize::from(is_paired);
    let rounds = 1_u64 << bits.saturating_sub(ROUND_BITS);

    control.begin("counting the weights of the parities", rounds);
    let (done, none) = (AtomicU64::new(0), || vec![0; columns.len() + 1]);
    let task = |number: u64| {
        control.check()?;
        let mine = number * TASK_ROUNDS..rounds.min((number + 1) * TASK_ROUNDS);
        let (mut table, mut counts) = (vec![0; entries.next_power_of_two()], none());
        kernel.tally(&summands, mine, &mut table);
        for (entry, &count) in table.iter().enumerate().filter(|it| *it.1 != 0) {
            counts[entry % stride] += u64::from(count);
            counts[entry / stride] += u64::from(count) * u64::from(is_paired);
        }
        control.reach(rounds.min(done.fetch_add(TASK_ROUNDS, Relaxed) + TASK_ROUNDS))?;
        Ok(counts)
    };
    let counts: Result<Vec<u64>> = match rounds.div_ceil(TASK_ROUNDS) {
        1 => task(0),
        tasks => (0..tasks)
            .into_par_iter()
            .map(task)
            .try_reduce(none, |a, b| {
                Ok(a.iter().zip(b).map(|(a, b)| a + b).collect())
            }),
    };
    // A transform meets each word of a small code several times.
    let repeats = ROUND_BITS.saturating_sub(bits);
    Ok(counts?.into_iter().map(|count| count >> repeats).collect())
}

/// Their transform is twice the entry of each message. A column whose bit is 1 adds its value `v`
/// to the entry, and twice that is `v − (−1)^(m·c) v`.
fn summands(columns: &[u64], stride: Option<u32>) -> Vec<Summand> {
    let (mut summands, mut constant) = (Vec::new(), 0_u32);
    for &column in columns {
        let (column, value) = match stride {
            None => (column, 1),
            Some(stride) if column % 2 == 0 => (column / 2, 1 + stride),
            // Here the other word has the opposite bit.
            Some(stride) => {
                constant = constant.wrapping_add(2 * stride);
                (column / 2, 1_u32.wrapping_sub(stride))
            }
        };
        constant = constant.wrapping_add(value);
        let signed =
            |flips: u32, lane: usize| match (flips + (column & lane as u64).count_ones()) % 2 {
                0 => value.wrapping_neg(),
                _ => value,
            };
        summands.push(Summand {
            values: [0, 1].map(|flips| from_fn(|lane| signed(flips, lane))),
            mask: column >> ROUND_BITS,
            group: (column >> LANE_BITS) as u8,
        });
    }
    summands.push(Summand {
        values: [[constant; LANES]; 2],
        mask: 0,
        group: 0,
    });
    summands
}
