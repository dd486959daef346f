//! The inner loops of dense modular algebra and of iteration, in AVX2 where the processor has it.
//!
//! Invariant: both versions of a loop give the same numbers.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
mod shape;

use super::prime::Prime;
use crate::support::graph::Groups;
pub(super) use shape::{DEPTH, LANES, Lanes, Quad, ROWS};

#[derive(Clone, Copy, Debug)]
pub(super) enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
}

macro_rules! dispatch {
    ($kernel:ident.$method:ident($($argument:ident),*)) => {
        match $kernel {
            Kernel::Portable => portable::$method($($argument),*),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(avx2) => avx2.$method($($argument),*),
        }
    };
}

impl Kernel {
    /// The fastest that this processor runs.
    pub fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = avx2::Avx2::detect() {
            return Self::Avx2(avx2);
        }
        Self::Portable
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
        rows: &Groups<(u32, f64)>,
        first: usize,
        right: &[Quad],
        values: &mut [Quad],
    ) {
        dispatch!(self.sweep(rows, first, right, values))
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
                let results = [Kernel::Portable, Kernel::detect()].map(|kernel| {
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
                    let (mut row, mut swept) = (Groups::default(), [[0.1, 0.2, 0.3, 0.4]; 2]);
                    row.push([(0, 0.7), (1, 0.3)]);
                    kernel.sweep(&row, 1, &[[1.0; 4]; 2], &mut swept);
                    (dots, sums, updated, swept)
                });
                assert_eq!(results[0], results[1]);
            }
        }
    }
}
