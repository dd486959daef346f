//! An eigenvector to any precision, by Gauss and Seidel's iteration in floats and exact residuals.
//!
//! Invariant: the digits so far spell an integer vector `X` with `(M − root · I) X = residual`,
//! exactly. Floats only choose the digits: poor ones make the residual large, never the answer wrong.
//! It takes time quadratic in the size where factoring is cubic, but only a graph that mixes fast.

use crate::exact::int::Int;
use crate::exact::matrix::Matrix;
use crate::exact::order::ranks;
use crate::support::control::Control;
use crate::support::error::Result;

/// Digits are in base `2^DIGIT_BITS`, and are signed.
pub(super) const DIGIT_BITS: usize = 36;
/// Past this many sweeps for a digit, the graph does not mix fast.
const MAX_SWEEPS: usize = 96;
/// Weights and their sums are below this, so a float holds them and a digit leaves room for them.
const MAX_WEIGHT: u32 = 1 << 16;
/// The order of a sweep is made in at most this many rounds.
const ROUNDS: usize = 256;

pub(super) struct Refiner {
    /// The place of each node in a sweep, and so among the digits.
    pub ranks: Vec<u32>,
    /// For each node in that order: how many entries are off the diagonal, and `root − M[i,i]`.
    rows: Vec<(u32, f32)>,
    entries: Vec<(u32, f32)>,
    /// What rounding alone can leave in the residual.
    noise: u64,
    residual: Vec<i64>,
    sweeps: usize,
    correction: Vec<f64>,
    digit: Vec<i64>,
}

/// An order in which most entries read a node that the same sweep has already updated. The nodes of
/// a round hardly depend on each other and are sorted by length, which suits the processor.
fn sweep_order(matrix: &Matrix, control: &Control) -> Result<Vec<u32>> {
    let (size, readers) = (matrix.size(), matrix.transposed(control)?);
    let mut unplaced_inputs: Vec<usize> = matrix.rows().map(<[_]>::len).collect();
    let mut unplaced_readers: Vec<usize> = readers.rows().map(<[_]>::len).collect();
    let (mut order, mut rest) = (
        Vec::with_capacity(size),
        (0..size as u32).collect::<Vec<_>>(),
    );
    while !rest.is_empty() {
        control.check()?;
        let count = rest.len().min(size.div_ceil(ROUNDS));
        let urgency = |&node: &u32| {
            (
                unplaced_inputs[node as usize],
                std::cmp::Reverse(unplaced_readers[node as usize]),
            )
        };
        rest.select_nth_unstable_by_key(count - 1, urgency);
        rest[..count].sort_unstable_by_key(|&node| matrix.row(node as usize).len());
        for node in rest.drain(..count) {
            readers
                .row(node as usize)
                .iter()
                .for_each(|&(reader, _)| unplaced_inputs[reader as usize] -= 1);
            matrix
                .row(node as usize)
                .iter()
                .for_each(|&(input, _)| unplaced_readers[input as usize] -= 1);
            order.push(node);
        }
    }
    Ok(order)
}

impl Refiner {
    /// Starts from the vector of ones. `None` when the weights are too large.
    pub fn new(matrix: &Matrix, root: &Int, control: &Control) -> Result<Option<Self>> {
        let small = |value: &Int| {
            u32::try_from(value)
                .ok()
                .filter(|&value| value < MAX_WEIGHT)
        };
        let heaviest = matrix
            .row_sums(control)?
            .into_iter()
            .max()
            .unwrap_or_default();
        let Some((root, heaviest)) = small(root).zip(small(&heaviest)) else {
            return Ok(None);
        };
        let (size, order) = (matrix.size(), sweep_order(matrix, control)?);
        let ranks = ranks(&order);
        let (mut rows, mut entries, mut residual) = (Vec::new(), Vec::new(), Vec::new());
        for node in order {
            control.check()?;
            let row = matrix
                .row(node as usize)
                .iter()
                .map(|(column, value)| (*column, small(value).unwrap_or_default()));
            let (before, own) = (
                entries.len(),
                row.clone()
                    .find(|entry| entry.0 == node)
                    .map_or(0, |entry| entry.1),
            );
            entries.extend(
                row.clone()
                    .filter(|entry| entry.0 != node)
                    .map(|(column, value)| (ranks[column as usize], value as f32)),
            );
            rows.push(((entries.len() - before) as u32, root as f32 - own as f32));
            residual.push(row.map(|entry| i64::from(entry.1)).sum::<i64>() - i64::from(root));
        }
        let noise = u64::from(root + heaviest);
        Ok(Some(Self {
            ranks,
            rows,
            entries,
            noise,
            residual,
            sweeps: 8,
            correction: vec![0.0; size],
            digit: vec![0; size],
        }))
    }

    /// The next digit of every entry, or `None` when the iteration does not converge fast.
    pub fn next(&mut self, control: &Control) -> Result<Option<&[i64]>> {
        self.correction.fill(0.0);
        let mut swept = 0;
        while self.sweeps <= MAX_SWEEPS {
            while swept < self.sweeps {
                control.check()?;
                self.sweep();
                swept += 1;
            }
            if let Some(residual) = self.round() {
                self.residual = residual;
                return Ok(Some(&self.digit));
            }
            self.sweeps += 1;
        }
        Ok(None)
    }

    fn sweep(&mut self) {
        let (mut entries, values) = (&self.entries[..], &mut self.correction[..]);
        for (index, (&(length, diagonal), &residual)) in
            self.rows.iter().zip(&self.residual).enumerate()
        {
            let row;
            (row, entries) = entries.split_at(length as usize);
            let term = |&(column, weight): &(u32, f32)| f64::from(weight) * values[column as usize];
            let sum: f64 = row.iter().map(term).sum();
            values[index] = (sum + residual as f64) / f64::from(diagonal);
        }
    }

    /// Makes a digit of the correction, and gives the residual after it if that is small.
    fn round(&mut self) -> Option<Vec<i64>> {
        for (digit, correction) in self.digit.iter_mut().zip(&self.correction) {
            *digit = (correction * (1u64 << DIGIT_BITS) as f64) as i64;
        }
        let (mut entries, mut residuals) = (&self.entries[..], Vec::with_capacity(self.rows.len()));
        for ((&(length, diagonal), &residual), &own) in
            self.rows.iter().zip(&self.residual).zip(&self.digit)
        {
            let row;
            (row, entries) = entries.split_at(length as usize);
            let term = |weight: f32, digit: i64| i128::from(weight as i32) * i128::from(digit);
            let inputs: i128 = row
                .iter()
                .map(|&(column, weight)| term(weight, self.digit[column as usize]))
                .sum();
            let next = (i128::from(residual) << DIGIT_BITS) + inputs - term(diagonal, own);
            residuals.push(
                i64::try_from(next)
                    .ok()
                    .filter(|next| next.unsigned_abs() <= 4 * self.noise)?,
            );
        }
        Some(residuals)
    }

    /// A bound on every entry of the residual, once there is a digit.
    pub fn residual_bound(&self) -> u64 {
        4 * self.noise
    }
}
