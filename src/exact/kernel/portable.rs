//! The inner loops in plain Rust.

use std::array::from_fn;
use std::ops::Range;

use super::shape::{GROUPS, LANES, Lanes, Quad, ROWS, Summand, Words};
use crate::exact::prime::Prime;
use crate::support::graph::CompressedRows;

#[inline(always)]
pub(super) fn add_multiple(sums: &mut [u64], factor: u32, row: &[u32]) {
    for (sum, &value) in sums.iter_mut().zip(row) {
        *sum += u64::from(factor) * u64::from(value);
    }
}

/// `sums + row · values`.
#[inline(always)]
fn add_row(mut sums: Quad, row: &[(u32, f64)], values: &[Quad]) -> Quad {
    for &(column, weight) in row {
        for (sum, value) in sums.iter_mut().zip(values[column as usize]) {
            *sum += weight * value;
        }
    }
    sums
}

#[inline(always)]
pub(super) fn sweep(
    rows: &CompressedRows<(u32, f64)>,
    first: usize,
    right: &[Quad],
    values: &mut [Quad],
) {
    for ((row, &right), place) in rows.iter().zip(&right[first..]).zip(first..) {
        values[place] = add_row(right, row, values);
    }
}

#[inline(always)]
pub(super) fn sweep_back(rows: &CompressedRows<(u32, f64)>, scales: &[f64], values: &mut [Quad]) {
    for (place, row) in (0..values.len()).rev().zip(rows.iter()) {
        values[place] = add_row(values[place], row, values).map(|sum| sum * scales[place]);
    }
}

#[inline(always)]
pub(super) fn truncate(values: &[Quad], scale: f64, largest: f64, wholes: &mut [Words]) {
    for (whole, value) in wholes.iter_mut().zip(values) {
        *whole = value.map(|value| (value * scale).max(-largest).min(largest) as i64);
    }
}

#[inline(always)]
pub(super) fn shift_and_add(
    start: &[Words],
    shift: u32,
    rows: &CompressedRows<(u32, i32)>,
    vector: &[Words],
    results: &mut [Words],
) -> u64 {
    let mut greatest = [0; 4];
    for ((row, start), result) in rows.iter().zip(start).zip(results) {
        let mut sums = start.map(|value| value << shift);
        for &(column, weight) in row {
            for (sum, value) in sums.iter_mut().zip(vector[column as usize]) {
                *sum += i64::from(weight) * value;
            }
        }
        for (greatest, sum) in greatest.iter_mut().zip(sums) {
            *greatest = sum.unsigned_abs().max(*greatest);
        }
        *result = sums;
    }
    greatest.into_iter().max().unwrap_or(0)
}

pub(super) fn dots(prime: Prime, rows: [&[Lanes]; ROWS], vector: &[Lanes]) -> [u32; ROWS] {
    rows.map(|row| prime.dot(row.as_flattened(), vector.as_flattened()))
}

pub(super) fn update(
    prime: Prime,
    rows: [&mut [Lanes]; ROWS],
    left: &[[u32; ROWS]],
    right: &[Lanes],
) {
    let minus_inverse = prime.word_inverse().wrapping_neg() as u32;
    for (index, row) in rows.into_iter().enumerate() {
        for (target, right) in row.iter_mut().zip(right.chunks_exact(left.len())) {
            let mut sums = [0; LANES];
            for (left, right) in left.iter().zip(right) {
                add_multiple(&mut sums, left[index], right);
            }
            for (target, sum) in target.iter_mut().zip(sums) {
                let multiple =
                    u64::from((sum as u32).wrapping_mul(minus_inverse)) * u64::from(prime.get());
                *target = prime.reduce(((sum + multiple) >> 32) + u64::from(*target));
            }
        }
    }
}

pub(super) fn tally(summands: &[Summand], rounds: Range<u64>, counts: &mut [u32]) {
    tally_with(summands, rounds, counts, |a, b| {
        [
            from_fn(|lane| a[lane].wrapping_add(b[lane])),
            from_fn(|lane| a[lane].wrapping_sub(b[lane])),
        ]
    });
}

/// `butterfly` gives the sum and the difference.
#[inline(always)]
pub(super) fn tally_with(
    summands: &[Summand],
    rounds: Range<u64>,
    counts: &mut [u32],
    butterfly: impl Fn(Lanes, Lanes) -> [Lanes; 2] + Copy,
) {
    #[repr(align(64))]
    struct Aligned([Lanes; GROUPS]);

    let last = counts.len() - 1;
    let counts = &mut counts[..=last];
    for round in rounds {
        let Aligned(groups) = &mut Aligned([[0; LANES]; GROUPS]);
        for summand in summands {
            let value = summand.values[(summand.mask & round).count_ones() as usize % 2];
            let group = &mut groups[usize::from(summand.group)];
            [*group, _] = butterfly(*group, value);
        }
        two_stages::<1>(groups, butterfly);
        two_stages::<4>(groups, butterfly);
        two_stages::<16>(groups, butterfly);
        two_stages::<64>(groups, butterfly);
        for group in &*groups {
            for &value in group {
                counts[(value / 2) as usize & last] += 1;
            }
        }
    }
}

#[inline(always)]
fn two_stages<const GAP: usize>(
    groups: &mut [Lanes; GROUPS],
    butterfly: impl Fn(Lanes, Lanes) -> [Lanes; 2],
) {
    for block in groups.chunks_exact_mut(4 * GAP) {
        for at in 0..GAP {
            let [a, b] = butterfly(block[at], block[at + GAP]);
            let [c, d] = butterfly(block[at + 2 * GAP], block[at + 3 * GAP]);
            [block[at], block[at + 2 * GAP]] = butterfly(a, c);
            [block[at + GAP], block[at + 3 * GAP]] = butterfly(b, d);
        }
    }
}
