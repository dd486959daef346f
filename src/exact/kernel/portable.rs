//! The inner loops in plain Rust.

use super::shape::{LANES, Lanes, Quad, ROWS};
use crate::exact::prime::Prime;
use crate::support::graph::Groups;

#[inline(always)]
pub(super) fn add_multiple(sums: &mut [u64], factor: u32, row: &[u32]) {
    for (sum, &value) in sums.iter_mut().zip(row) {
        *sum += u64::from(factor) * u64::from(value);
    }
}

#[inline(always)]
pub(super) fn sweep(rows: &Groups<(u32, f64)>, first: usize, right: &[Quad], values: &mut [Quad]) {
    for ((row, &right), place) in rows.iter().zip(&right[first..]).zip(first..) {
        let mut sums = right;
        for &(column, weight) in row {
            for (sum, value) in sums.iter_mut().zip(values[column as usize]) {
                *sum += weight * value;
            }
        }
        values[place] = sums;
    }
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
