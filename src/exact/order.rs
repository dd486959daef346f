//! Markowitz's order of elimination: the pivot that makes the least fill comes first.
//!
//! Invariant: the order is only advice. Every order gives the same solution, since the pivots of
//! a non-singular M-matrix are positive wherever they are taken on the diagonal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::matrix::Matrix;
use super::pattern::Pattern;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;
use crate::support::tuning::elimination::{HEAVY_FILL, OVERESTIMATE, SPARSE_COST};

#[derive(Debug)]
pub(super) struct Order {
    /// The rows and columns, in the order of their elimination.
    pub pivots: Vec<u32>,
    /// How many of them are eliminated sparsely. The others form the dense core.
    pub sparse: usize,
}

/// The place of each node in an order of them all.
pub(super) fn ranks(order: &[u32]) -> Vec<u32> {
    let mut ranks = vec![0; order.len()];
    for (&node, rank) in order.iter().zip(0..) {
        ranks[node as usize] = rank;
    }
    ranks
}

fn too_dense(size: usize, control: &Control) -> Error {
    Error::Limit(format!(
        "an exact answer for {} states takes a dense system of more than the limit of {} unknowns; ask for bounds, or use a smaller machine",
        thousands(size),
        thousands(control.tuning().max_core)
    ))
}

impl Order {
    pub fn new(matrix: &Matrix, control: &Control) -> Result<Self> {
        let max_core = control.tuning().max_core;
        let order = Self::search(
            matrix,
            |fill, left| fill > HEAVY_FILL && left > OVERESTIMATE * max_core,
            control,
        )?;
        if order.core() > max_core {
            return Err(too_dense(matrix.size(), control));
        }
        Ok(order)
    }

    /// The number of unknowns in the dense core.
    pub fn core(&self) -> usize {
        self.pivots.len() - self.sparse
    }

    /// For the matrix without its last row and column.
    pub fn without_last(mut self) -> Self {
        let last = self.pivots.len() as u32 - 1;
        self.sparse -= usize::from(self.pivots[..self.sparse].contains(&last));
        self.pivots.retain(|&node| node != last);
        self
    }

    /// More than the size of the core, in a fraction of the time.
    pub fn estimate_core(matrix: &Matrix, control: &Control) -> Result<usize> {
        Ok(Self::search(matrix, |fill, _| fill > HEAVY_FILL, control)?.core())
    }

    /// Only the pivots that make no more fill than this. At least two nodes are left for the core.
    pub fn cheap_start(matrix: &Matrix, most_fill: usize, control: &Control) -> Result<Self> {
        Self::search(matrix, |fill, left| fill > most_fill || left <= 2, control)
    }

    /// An order in which elimination takes at most `most` multiplications, and how many it takes.
    pub fn within_work(
        matrix: &Matrix,
        most: u64,
        control: &Control,
    ) -> Result<Option<(Self, u64)>> {
        let mut work = 0;
        // The pivots that are left will hardly be cheaper than this one.
        let is_too_costly = |fill: usize, left: usize| {
            work += fill as u64;
            work + fill as u64 * left as u64 / 4 > most
        };
        let order = Self::search(matrix, is_too_costly, control)?;
        let work = work.saturating_add((order.core() as u64).saturating_pow(3) / 3);
        Ok((work <= most).then_some((order, work)))
    }

    /// `gives_up` is told each pivot's fill and how many nodes are left, and may end the search.
    fn search(
        matrix: &Matrix,
        mut gives_up: impl FnMut(usize, usize) -> bool,
        control: &Control,
    ) -> Result<Self> {
        let (size, mut pivots) = (matrix.size(), Vec::new());
        // Each merge into a very long row would cost its length, so such rows wait for the core.
        let hub_size = 16 + 10 * size.isqrt();
        let is_hub = |node: u32| matrix.row(node as usize).len() > hub_size;
        let entries = matrix.entries().map(|(row, column, _)| (row, column));
        let mut pattern = Pattern::new(size, entries.filter(|it| !is_hub(it.0)), control)?;

        // A node's key is at most its fill: a rise is noticed when the node comes up.
        let mut keys: Vec<usize> = (0..size as u32).map(|node| pattern.fill(node)).collect();
        let entry = |key: usize, node: u32| {
            Reverse((key.min(u32::MAX as usize) as u64) << 32 | u64::from(node))
        };
        let mut queue: BinaryHeap<_> = (0..size as u32)
            .filter(|&node| !is_hub(node))
            .map(|node| entry(keys[node as usize], node))
            .collect();
        while let Some(next) = queue.pop() {
            control.check()?;
            let node = next.0 as u32;
            if pattern.is_eliminated(node) || next != entry(keys[node as usize], node) {
                continue;
            }
            let (fill, left) = (pattern.fill(node), size - pivots.len());
            if fill > keys[node as usize] {
                keys[node as usize] = fill;
                queue.push(entry(fill, node));
                continue;
            }
            let (row, column) = pattern.sizes(node);
            let is_dense =
                fill > control.tuning().harmless_fill && (row + column) * SPARSE_COST > 2 * left;
            if is_dense || gives_up(fill, left) {
                break;
            }
            pivots.push(node);
            for changed in pattern
                .eliminate(node, control)?
                .filter(|&changed| !is_hub(changed))
            {
                let fill = pattern.fill(changed);
                if fill < keys[changed as usize] {
                    keys[changed as usize] = fill;
                    queue.push(entry(fill, changed));
                }
            }
        }

        let sparse = pivots.len();
        pivots.extend((0..size as u32).filter(|&node| !pattern.is_eliminated(node)));
        Ok(Self { pivots, sparse })
    }
}
