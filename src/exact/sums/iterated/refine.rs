//! Solutions of `(root · I − Q) X = b` to any precision, digit by digit, with exact residuals.
//!
//! Invariant: after `k` digits of `B` bits, the digits of a lane spell an integer vector `X` with
//! `(Q − root · I) X + 2^(kB) b = residual`, exactly. Floats only choose the digits: poor ones make
//! the residual large, never the answer wrong. It takes time quadratic in the size where factoring
//! is cubic, but only on a graph that mixes fast.

use super::sweeper::Sweeper;
use crate::exact::int::Int;
use crate::exact::kernel::{Kernel, Quad, Words};
use crate::exact::matrix::Matrix;
use crate::exact::order::{Order, ranks};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::tuning::perron::MAX_SWEEPS;

pub(super) const LANES: usize = 4;

/// A float has a dozen bits more, which a correction's own size and its rounding errors take.
const MAX_DIGIT_BITS: u32 = 41;
/// The rows' absolute sums are below 2 to this power, which leaves a digit half of a word.
const MAX_WEIGHT_BITS: u32 = 26;

/// What the lanes share.
pub(super) struct System {
    sweeper: Sweeper,
    /// `Q − root · I`, by rank.
    rows: CompressedRows<(u32, i32)>,
    /// The greatest absolute sum of a row, which is what rounding alone can leave in a residual.
    noise: i64,
    pub digit_bits: u32,
}

impl System {
    /// `None` when the weights are too large for words, or for floats.
    pub fn new(
        matrix: &Matrix,
        root: &Int,
        order: Order,
        control: &Control,
    ) -> Result<Option<Self>> {
        let heaviest = matrix
            .row_sums(control)?
            .into_iter()
            .max()
            .unwrap_or_default()
            + root;
        let Some(noise) = i64::try_from(heaviest)
            .ok()
            .filter(|noise| noise >> MAX_WEIGHT_BITS == 0)
        else {
            return Ok(None);
        };
        let Some(sweeper) = Sweeper::new(matrix, root, order, control)? else {
            return Ok(None);
        };
        let (mut rows, word) = (CompressedRows::default(), |value| {
            i32::try_from(value).unwrap_or_default()
        });
        for (node, rank) in ranks(&sweeper.ranks).into_iter().zip(0..) {
            control.check()?;
            let entries = matrix.row(node as usize).iter();
            let entries =
                entries.map(|(column, value)| (sweeper.ranks[*column as usize], word(value)));
            rows.push(entries.chain([(rank, -word(root))]));
        }
        let digit_bits = MAX_DIGIT_BITS.min(50 - noise.ilog2());
        Ok(Some(Self {
            sweeper,
            rows,
            noise,
            digit_bits,
        }))
    }

    /// The place of each node among the entries of a digit.
    pub fn ranks(&self) -> &[u32] {
        &self.sweeper.ranks
    }

    /// `(Q − root · I)` times the ones: the `b` for which the ones plus `X` is an eigenvector.
    pub fn excess(&self) -> impl Iterator<Item = i64> {
        self.rows
            .iter()
            .map(|row| row.iter().map(|entry| i64::from(entry.1)).sum())
    }

    /// A bound on every entry of a residual, once there is a digit.
    pub fn residual_bound(&self) -> i64 {
        4 * self.noise
    }
}

pub(super) struct Refiner<'a> {
    system: &'a System,
    residual: Vec<Words>,
    next_residual: Vec<Words>,
    /// How many the last digit took.
    sweeps: usize,
    right: Vec<Quad>,
    correction: Vec<Quad>,
    digit: Vec<Words>,
}

impl<'a> Refiner<'a> {
    /// For right sides whose entries are within the bound on a residual.
    pub fn new(system: &'a System, right: Vec<Words>) -> Self {
        Self {
            system,
            next_residual: right.clone(),
            sweeps: 4,
            right: Vec::new(),
            correction: vec![Quad::default(); right.len()],
            digit: right.clone(),
            residual: right,
        }
    }

    /// The next digit of every entry, or `None` when the iteration does not converge fast.
    pub fn next(&mut self, control: &Control) -> Result<Option<&[Words]>> {
        let sweeper = &self.system.sweeper;
        self.right.clear();
        self.right.extend(
            self.residual
                .iter()
                .map(|entry| entry.map(|value| f64::from(value as i32))),
        );
        sweeper.prepare(&mut self.right);
        self.correction.fill(Quad::default());
        for swept in 1..=MAX_SWEEPS {
            control.check()?;
            sweeper.sweep(&self.right, &mut self.correction);
            if swept >= self.sweeps && self.round() {
                self.sweeps = swept;
                std::mem::swap(&mut self.residual, &mut self.next_residual);
                return Ok(Some(&self.digit));
            }
        }
        Ok(None)
    }

    /// Makes a digit of the correction, and says whether the residual after it is small.
    fn round(&mut self) -> bool {
        let System {
            sweeper,
            rows,
            noise,
            digit_bits,
        } = self.system;
        sweeper.complete(&self.right, &mut self.correction);
        // Clamping keeps every sum below within a word, so it is exact.
        let [scale, largest] = [*digit_bits, 61 - noise.ilog2()].map(|bits| (1u64 << bits) as f64);
        let (kernel, next) = (Kernel::detect(), &mut self.next_residual);
        kernel.truncate(&self.correction, scale, largest, &mut self.digit);
        let greatest = kernel.shift_and_add(&self.residual, *digit_bits, rows, &self.digit, next);
        greatest <= self.system.residual_bound().unsigned_abs()
    }
}
