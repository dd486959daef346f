//! The inner loops of dense modular algebra, of iteration and of counting weights, in the widest
//! vectors that the processor has.
//!
//! Invariant: all versions of a loop give the same numbers.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod featured;
mod portable;
mod shape;

use std::ops::Range;

use super::prime::Prime;
use crate::support::graph::CompressedRows;
pub(super) use shape::{DEPTH, GROUPS, LANES, Lanes, Quad, ROWS, Summand, Words};

#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

macro_rules! dispatch {
    ($kernel:ident.$method:ident($($argument:ident),*)) => {
        match $kernel {
            Kernel::Portable => portable::$method($($argument),*),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(avx2) => avx2.$method($($argument),*),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx512(avx512) => avx512.$method($($argument),*),
        }
    };
}

impl Kernel {
    /// Those that this processor runs, the fastest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let kernels = [
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Self::Avx2),
            Some(Self::Portable),
        ];
        kernels.into_iter().flatten()
    }

    pub fn detect() -> Self {
        Self::available().next().unwrap_or(Self::Portable)
    }

    /// `sums += factor · row`, with no reduction.
    #[inline]
    pub fn add_multiple(self, sums: &mut [u64], factor: u32, row: &[u32]) {
        dispatch!(self.add_multiple(sums, factor, row))
    }

    /// The product of each row with `vector`. The rows are at least as long as it.
    #[inline]
    pub fn dots(self, prime: Prime, rows: [&[Lanes]; ROWS], vector: &[Lanes]) -> [u32; ROWS] {
        dispatch!(self.dots(prime, rows, vector))
    }

    /// For each row in turn, from place `first` on: `values[place] = right[place] + row · values`.
    pub fn sweep(
        self,
        rows: &CompressedRows<(u32, f64)>,
        first: usize,
        right: &[Quad],
        values: &mut [Quad],
    ) {
        dispatch!(self.sweep(rows, first, right, values))
    }

    /// For each row in turn, from the last place down: `values[place]` gains `row · values`, and is
    /// multiplied by its scale.
    pub fn sweep_back(
        self,
        rows: &CompressedRows<(u32, f64)>,
        scales: &[f64],
        values: &mut [Quad],
    ) {
        dispatch!(self.sweep_back(rows, scales, values))
    }

    /// The whole part of each value times the scale, within `±largest`, which is below 2⁶³.
    pub fn truncate(self, values: &[Quad], scale: f64, largest: f64, wholes: &mut [Words]) {
        dispatch!(self.truncate(values, scale, largest, wholes))
    }

    /// `results = 2^shift · start + rows · vector`, which must fit. Gives their greatest magnitude.
    pub fn shift_and_add(
        self,
        start: &[Words],
        shift: u32,
        rows: &CompressedRows<(u32, i32)>,
        vector: &[Words],
        results: &mut [Words],
    ) -> u64 {
        dispatch!(self.shift_and_add(start, shift, rows, vector, results))
    }

    /// In each round: adds up the summands, takes the Walsh–Hadamard transform across the groups,
    /// and counts half of each entry. The number of counts is a power of two.
    pub fn tally(self, summands: &[Summand], rounds: Range<u64>, counts: &mut [u32]) {
        dispatch!(self.tally(summands, rounds, counts))
    }

    /// `rows += 2⁻³² · left · right`, in Montgomery's way. `right` holds, for each group of
    /// columns in turn, one entry for each entry of `left`.
    #[inline]
    pub fn update(
        self,
        prime: Prime,
        rows: [&mut [Lanes]; ROWS],
        left: &[[u32; ROWS]],
        right: &[Lanes],
    ) {
        debug_assert!(left.len() <= DEPTH);
        dispatch!(self.update(prime, rows, left, right))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;
    use crate::exact::primes;
    use crate::support::control::Control;

    #[test]
    fn vector_loops_agree_with_portable_ones() {
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        for prime in primes(&Control::new())
            .take(1)
            .chain(primes(&Control::with_primes_from(3)).take(1))
        {
            // All residues at their largest is the case that could overflow.
            for is_extreme in [false, true] {
                let mut residue = || {
                    if is_extreme {
                        prime.get() - 1
                    } else {
                        rng.next_u32() % prime.get()
                    }
                };
                let left: Vec<[u32; ROWS]> = (0..DEPTH)
                    .map(|_| std::array::from_fn(|_| residue()))
                    .collect();
                let mut lanes = |count| -> Vec<Lanes> {
                    (0..count)
                        .map(|_| std::array::from_fn(|_| residue()))
                        .collect()
                };
                let (vector, right) = (lanes(601), lanes(601 * DEPTH));
                let rows: [_; ROWS] = std::array::from_fn(|_| lanes(601));
                let results = |kernel: Kernel| {
                    let dots = kernel.dots(prime, rows.each_ref().map(Vec::as_slice), &vector);
                    let mut sums = vec![7; 37];
                    kernel.add_multiple(&mut sums, left[0][0], vector.as_flattened());
                    let mut updated = rows.clone();
                    kernel.update(
                        prime,
                        updated.each_mut().map(Vec::as_mut_slice),
                        &left,
                        &right,
                    );
                    let (mut row, mut swept) =
                        (CompressedRows::default(), [[0.1, 0.2, 0.3, 0.4]; 2]);
                    row.push([(0, 0.7), (1, 0.3)]);
                    kernel.sweep(&row, 1, &[[1.0; 4]; 2], &mut swept);
                    (dots, sums, updated, swept)
                };
                let expected = results(Kernel::Portable);
                for kernel in Kernel::available() {
                    assert!(results(kernel) == expected, "{kernel:?}");
                }
            }
        }
    }

    #[test]
    fn every_kernel_iterates_alike() {
        let (mut weights, mut counts) = (CompressedRows::default(), CompressedRows::default());
        weights.push([(0, 0.75), (1, 0.25)]);
        counts.push([(0, 3), (1, -2)]);
        for kernel in Kernel::available() {
            let mut values = [[1.0, -2.0, 1e30, f64::NAN], [5.0, 2.5, 0.0, 0.0]];
            kernel.sweep(&weights, 1, &[[1.0; 4]; 2], &mut values);
            assert_eq!(values[1][..2], [3.0, 0.125], "{kernel:?}");
            kernel.sweep_back(&weights, &[1.0, -2.0], &mut values);
            assert_eq!(values[1][..2], [-9.0, 2.6875], "{kernel:?}");

            let (mut wholes, mut results) = ([Words::default(); 2], [Words::default()]);
            kernel.truncate(&values, 2.0, 64.0, &mut wholes);
            assert_eq!(wholes, [[2, -4, 64, -64], [-18, 5, -64, -64]], "{kernel:?}");
            let greatest =
                kernel.shift_and_add(&[[1, 0, -3, -40]], 4, &counts, &wholes, &mut results);
            assert_eq!(
                (results, greatest),
                ([[58, -22, 272, -704]], 704),
                "{kernel:?}"
            );
        }
    }
}
