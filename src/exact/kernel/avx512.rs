//! The inner loops in AVX-512. A register holds two groups of residues, or the products of one.
//! Iteration keeps to half of a register, and gains from the instructions for whole words.

// Calling code built for AVX-512, and moving arrays to and from its registers, has no safe form.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::Range;

use super::avx2::tally;
use super::featured::featured;
use super::portable;
use super::shape::{Lanes, Quad, ROWS, Summand, Words};
use crate::exact::prime::{PRODUCTS_PER_WORD, Prime};
use crate::support::graph::CompressedRows;

/// In registers.
const LOOK_AHEAD: usize = 16;
/// Groups of columns that an update works on together. Their sums take half of the registers.
const COLUMNS: usize = 4;

featured!(Avx512, "avx512f", "avx512dq", "avx512vl", "popcnt");

#[inline(always)]
fn load_two(lanes: [Lanes; 2]) -> __m512i {
    // SAFETY: both types are 64 bytes, and every bit pattern is valid for both.
    unsafe { transmute(lanes) }
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl")]
fn truncate(values: &[Quad], scale: f64, largest: f64, wholes: &mut [Words]) {
    let [scale, least, most] = [scale, -largest, largest].map(|value| _mm256_set1_pd(value));
    for (whole, &[first, second, third, fourth]) in wholes.iter_mut().zip(values) {
        let value = _mm256_mul_pd(_mm256_setr_pd(first, second, third, fourth), scale);
        let words = _mm256_cvttpd_epi64(_mm256_min_pd(_mm256_max_pd(value, least), most));
        // SAFETY: both types are 32 bytes, and every bit pattern is valid for both.
        *whole = unsafe { transmute::<__m256i, Words>(words) };
    }
}

#[target_feature(enable = "avx512f")]
fn dots(prime: Prime, rows: [&[Lanes]; ROWS], vector: &[Lanes]) -> [u32; ROWS] {
    let add = |sum, values, vector| {
        let (values, even) = (load_two(values), load_two(vector));
        let odds = _mm512_mul_epu32(
            _mm512_srli_epi64::<32>(values),
            _mm512_srli_epi64::<32>(even),
        );
        _mm512_add_epi64(sum, _mm512_add_epi64(_mm512_mul_epu32(values, even), odds))
    };
    let mut results = [0; ROWS];
    // A 64-bit lane takes an even and an odd product from each pair of groups.
    let groups = PRODUCTS_PER_WORD / 2 * 2;
    for (chunk, vector) in vector.chunks(groups).enumerate() {
        let rows = rows.map(|row| row[chunk * groups..][..vector.len()].as_chunks::<2>());
        let (pairs, last) = vector.as_chunks::<2>();
        let mut sums = [_mm512_setzero_si512(); ROWS];
        for (index, &pair) in pairs.iter().enumerate() {
            for (sum, (row, _)) in sums.iter_mut().zip(rows) {
                _mm_prefetch::<_MM_HINT_T0>(row.as_ptr().wrapping_add(index + LOOK_AHEAD).cast());
                *sum = add(*sum, row[index], pair);
            }
        }
        if let &[last] = last {
            for (sum, (_, row)) in sums.iter_mut().zip(rows) {
                *sum = add(*sum, [row[0]; 2], [last, Lanes::default()]);
            }
        }
        for (result, sum) in results.iter_mut().zip(sums) {
            // The lanes together could overflow, so their halves are added apart.
            let low = _mm512_reduce_add_epi64(_mm512_maskz_mov_epi32(0x5555, sum)) as u64;
            let high = _mm512_reduce_add_epi64(_mm512_srli_epi64::<32>(sum)) as u64;
            *result =
                prime.reduce((u64::from(prime.reduce(high)) << 32) + low + u64::from(*result));
        }
    }
    results
}

#[target_feature(enable = "avx512f")]
fn update(prime: Prime, mut rows: [&mut [Lanes]; ROWS], left: &[[u32; ROWS]], right: &[Lanes]) {
    let columns = right.len() / left.len();
    let together = columns / COLUMNS * COLUMNS;
    for first in (0..together).step_by(COLUMNS) {
        update_columns::<COLUMNS>(prime, &mut rows, first, left, right);
    }
    for first in together..columns {
        update_columns::<1>(prime, &mut rows, first, left, right);
    }
}

#[target_feature(enable = "avx512f")]
fn update_columns<const COUNT: usize>(
    prime: Prime,
    rows: &mut [&mut [Lanes]; ROWS],
    first: usize,
    left: &[[u32; ROWS]],
    right: &[Lanes],
) {
    let widen = |lanes| _mm512_cvtepu32_epi64(_mm512_castsi512_si256(load_two([lanes; 2])));
    let columns: [_; COUNT] =
        std::array::from_fn(|column| &right[(first + column) * left.len()..][..left.len()]);
    let mut sums = [[_mm512_setzero_si512(); COUNT]; ROWS];
    for (index, factors) in left.iter().enumerate() {
        for column in 0..COUNT {
            let values = widen(columns[column][index]);
            for (sums, &factor) in sums.iter_mut().zip(factors) {
                let product = _mm512_mul_epu32(_mm512_set1_epi32(factor as i32), values);
                sums[column] = _mm512_add_epi64(sums[column], product);
            }
        }
    }
    let modulus = _mm512_set1_epi64(prime.get().into());
    let minus_inverse = _mm512_set1_epi64(prime.word_inverse().wrapping_neg() as i64);
    for (row, sums) in rows.iter_mut().zip(sums) {
        for (target, sum) in row[first..].iter_mut().zip(sums) {
            let multiple = _mm512_mul_epu32(_mm512_mul_epu32(sum, minus_inverse), modulus);
            // Below 10 p: the sum gives less than 8 p, the multiple and the target one each.
            let high = _mm512_srli_epi64::<32>(_mm512_add_epi64(sum, multiple));
            let mut value = _mm512_cvtepi64_epi32(_mm512_add_epi64(high, widen(*target)));
            for factor in [8, 4, 2, 1] {
                let less =
                    _mm256_sub_epi32(value, _mm256_set1_epi32((factor * prime.get()) as i32));
                value = _mm256_min_epu32(value, less);
            }
            // SAFETY: as in `truncate`.
            *target = unsafe { transmute::<__m256i, Lanes>(value) };
        }
    }
}
