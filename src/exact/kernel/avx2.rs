//! The inner loops in AVX2. One multiplication takes the even 32-bit lanes, so a shift brings
//! the odd ones to a second.

// Calling code built for AVX2, and moving arrays to and from its registers, has no safe form.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::ops::Range;

use super::featured::featured;
use super::portable::{self, truncate};
use super::shape::{Lanes, Quad, ROWS, Summand, Words};
use crate::exact::prime::{PRODUCTS_PER_WORD, Prime};
use crate::support::graph::CompressedRows;

/// In vectors.
const LOOK_AHEAD: usize = 32;

featured!(Avx2, "avx2", "popcnt");

#[inline(always)]
fn load(lanes: Lanes) -> __m256i {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid for both.
    unsafe { std::mem::transmute(lanes) }
}

#[inline(always)]
fn store(register: __m256i) -> Lanes {
    // SAFETY: as in `load`.
    unsafe { std::mem::transmute(register) }
}

#[target_feature(enable = "avx2")]
fn dots(prime: Prime, rows: [&[Lanes]; ROWS], vector: &[Lanes]) -> [u32; ROWS] {
    let mut results = [0; ROWS];
    // A 64-bit lane takes an even and an odd product in each turn.
    let turns = PRODUCTS_PER_WORD / 2;
    for (chunk, vector) in vector.chunks(turns).enumerate() {
        let rows = rows.map(|row| &row[chunk * turns..][..vector.len()]);
        let mut sums = [_mm256_setzero_si256(); ROWS];
        for (index, &lanes) in vector.iter().enumerate() {
            let even = load(lanes);
            let odd = _mm256_srli_epi64::<32>(even);
            for row in 0..ROWS {
                // A large core streams from memory, and the processor's own prefetch stops at each page.
                _mm_prefetch::<_MM_HINT_T0>(
                    rows[row].as_ptr().wrapping_add(index + LOOK_AHEAD).cast(),
                );
                let values = load(rows[row][index]);
                let products = _mm256_add_epi64(
                    _mm256_mul_epu32(values, even),
                    _mm256_mul_epu32(_mm256_srli_epi64::<32>(values), odd),
                );
                sums[row] = _mm256_add_epi64(sums[row], products);
            }
        }
        for row in 0..ROWS {
            // The four lanes together could overflow, so their halves are added apart.
            let halves = store(sums[row]).map(u64::from);
            let low = halves[0] + halves[2] + halves[4] + halves[6];
            let high = prime.reduce(halves[1] + halves[3] + halves[5] + halves[7]);
            results[row] = prime.reduce((u64::from(high) << 32) + low + u64::from(results[row]));
        }
    }
    results
}

#[target_feature(enable = "avx2")]
fn update(prime: Prime, rows: [&mut [Lanes]; ROWS], left: &[[u32; ROWS]], right: &[Lanes]) {
    let modulus = _mm256_set1_epi32(prime.get() as i32);
    let minus_inverse = _mm256_set1_epi32(prime.word_inverse().wrapping_neg() as i32);
    // Makes the low half of each 64-bit lane 0 by adding a multiple of p.
    let clear_low = |sum| {
        _mm256_add_epi64(
            sum,
            _mm256_mul_epu32(_mm256_mul_epu32(sum, minus_inverse), modulus),
        )
    };
    let multiples = [8, 4, 2, 1].map(|factor| load([factor * prime.get(); 8]));
    for (column, right) in right.chunks_exact(left.len()).enumerate() {
        let mut sums = [[_mm256_setzero_si256(); 2]; ROWS];
        for (left, &right) in left.iter().zip(right) {
            let even = load(right);
            let odd = _mm256_srli_epi64::<32>(even);
            for row in 0..ROWS {
                let factor = _mm256_set1_epi32(left[row] as i32);
                sums[row][0] = _mm256_add_epi64(sums[row][0], _mm256_mul_epu32(factor, even));
                sums[row][1] = _mm256_add_epi64(sums[row][1], _mm256_mul_epu32(factor, odd));
            }
        }
        for row in 0..ROWS {
            let [even, odd] = sums[row];
            let target = &mut rows[row][column];
            // Below 10 p: the sum gives less than 8 p, the multiple and the target one each.
            let mut value =
                _mm256_or_si256(_mm256_srli_epi64::<32>(clear_low(even)), clear_low(odd));
            value = _mm256_add_epi32(value, load(*target));
            for multiple in multiples {
                value = _mm256_min_epu32(value, _mm256_sub_epi32(value, multiple));
            }
            *target = store(value);
        }
    }
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn tally(summands: &[Summand], rounds: Range<u64>, counts: &mut [u32]) {
    portable::tally_with(summands, rounds, counts, |a, b| {
        let (a, b) = (load(a), load(b));
        [store(_mm256_add_epi32(a, b)), store(_mm256_sub_epi32(a, b))]
    });
}
