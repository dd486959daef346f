//! Solving with `shift · I − M` by sparse elimination, for a non-negative `M`.
//!
//! It suits graphs on which iteration is slow: long cycles, paths and narrow strips mix slowly, but
//! leave little fill. Every pivot is positive exactly when the shift is above the spectral radius.

use std::collections::BTreeMap;

use super::wide::Wide;
use crate::exact::matrix::Matrix;
use crate::exact::order::{Order, ranks};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::tuning::elimination::FLOAT_FACTORING_WORK;

/// A matrix in an order that keeps the fill low.
#[derive(Debug)]
pub(in crate::exact) struct Elimination {
    order: Order,
    rows: CompressedRows<(u32, Wide)>,
    /// The multiplications that one factoring takes, roughly.
    pub work: u64,
}

/// `L` and `U`, negated off the diagonal, so that no entry is negative. `U` has a unit diagonal.
/// Where only some nodes were eliminated, `upper` has the whole of the others' rows, but for that.
#[derive(Debug)]
pub(in crate::exact) struct WideFactors {
    pub pivots: Vec<u32>,
    pub lower: CompressedRows<(u32, Wide)>,
    pub diagonal: Vec<Wide>,
    pub upper: CompressedRows<(u32, Wide)>,
}

impl Elimination {
    /// Of every node. `None` when there would be too much fill.
    pub fn new(matrix: &Matrix, control: &Control) -> Result<Option<Self>> {
        let entries = matrix.entry_count() as u64;
        let Some((order, work)) =
            Order::within_work(matrix, FLOAT_FACTORING_WORK + 4 * entries, control)?
        else {
            return Ok(None);
        };
        let whole = Order {
            sparse: matrix.size(),
            ..order
        };
        Ok(Some(Self {
            work: work + entries,
            ..Self::partial(matrix, whole, control)?
        }))
    }

    /// Of the order's sparse pivots only.
    pub fn partial(matrix: &Matrix, order: Order, control: &Control) -> Result<Self> {
        let (ranks, mut rows) = (ranks(&order.pivots), CompressedRows::default());
        for &pivot in &order.pivots {
            control.check()?;
            let row = matrix.row(pivot as usize).iter();
            rows.push(row.map(|(column, value)| (ranks[*column as usize], Wide::from(value))));
        }
        Ok(Self {
            order,
            rows,
            work: 0,
        })
    }

    /// `None` when a pivot is not positive.
    pub fn factor(&self, shift: Wide, control: &Control) -> Result<Option<WideFactors>> {
        let (mut lower, mut upper) = (
            CompressedRows::default(),
            CompressedRows::<(u32, Wide)>::default(),
        );
        let (mut diagonal, mut row, mut multipliers) = (Vec::new(), BTreeMap::new(), Vec::new());
        for (entries, index) in self.rows.iter().zip(0u32..) {
            control.check()?;
            let boundary = index.min(self.order.sparse as u32);
            row.extend(entries.iter().copied());
            while let Some(first) = row.first_entry().filter(|first| *first.key() < boundary) {
                let (pivot, multiplier): (u32, Wide) = first.remove_entry();
                multipliers.push((pivot, multiplier));
                for &(column, value) in upper.of(pivot) {
                    let sum = row.entry(column).or_default();
                    *sum = *sum + multiplier * value;
                }
            }
            let pivot = shift - row.remove(&index).unwrap_or_default();
            if !pivot.is_positive() {
                return Ok(None);
            }
            let rest = std::iter::from_fn(|| row.pop_first());
            upper.push(rest.map(|(column, value)| (column, value / pivot)));
            lower.push(multipliers.drain(..));
            diagonal.push(pivot);
        }
        Ok(Some(WideFactors {
            pivots: self.order.pivots.clone(),
            lower,
            diagonal,
            upper,
        }))
    }
}

impl WideFactors {
    /// For factors of every node.
    pub fn solve(&self, right: &[Wide]) -> Vec<Wide> {
        let combine = |start: Wide, row: &[(u32, Wide)], known: &[Wide]| {
            let add = |sum, &(column, value): &(u32, Wide)| sum + value * known[column as usize];
            row.iter().fold(start, add)
        };
        let mut ordered = Vec::with_capacity(right.len());
        for ((row, &pivot), &divisor) in self.lower.iter().zip(&self.pivots).zip(&self.diagonal) {
            ordered.push(combine(right[pivot as usize], row, &ordered) / divisor);
        }
        let mut solution = vec![Wide::default(); right.len()];
        for (index, row) in self.upper.iter().enumerate().rev() {
            ordered[index] = combine(ordered[index], row, &ordered);
            solution[self.pivots[index] as usize] = ordered[index];
        }
        solution
    }
}
