//! Markowitz's order of elimination: the pivot that makes the least fill comes first.
//!
//! Invariant: the order is only advice. Every order gives the same solution, since the pivots of
//! a non-singular M-matrix are positive wherever they are taken on the diagonal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::matrix::Matrix;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// A dense core of this size takes 1 GiB for each prime.
const MAX_CORE: usize = 16_384;
/// How many dense entries cost as much to apply as one sparse entry.
const SPARSE_COST: usize = 3;
/// Fill that shows that a graph is past its easy pivots.
const HEAVY_FILL: usize = 400;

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

type Nodes = SmallVec<[u32; 4]>;

/// Where the part that is not yet eliminated has entries off its diagonal.
struct Pattern {
    rows: Vec<Nodes>,
    /// May still list eliminated rows, so that a long column is not searched for each.
    columns: Vec<Nodes>,
    column_sizes: Vec<u32>,
    is_eliminated: Vec<bool>,
    /// The last row in which each column was seen.
    marks: Vec<u32>,
}

impl Pattern {
    fn sizes(&self, node: u32) -> (usize, usize) {
        (
            self.rows[node as usize].len(),
            self.column_sizes[node as usize] as usize,
        )
    }

    fn fill(&self, node: u32) -> usize {
        let (row, column) = self.sizes(node);
        row * column
    }

    fn insert(&mut self, row: u32, column: u32) {
        self.rows[row as usize].push(column);
        self.columns[column as usize].push(row);
        self.column_sizes[column as usize] += 1;
    }

    /// Returns the nodes whose fill may have changed.
    fn eliminate(
        &mut self,
        pivot: u32,
        control: &Control,
    ) -> Result<impl Iterator<Item = u32> + use<>> {
        self.is_eliminated[pivot as usize] = true;
        let targets = std::mem::take(&mut self.rows[pivot as usize]);
        let mut sources = std::mem::take(&mut self.columns[pivot as usize]);
        sources.retain(|source| !self.is_eliminated[*source as usize]);
        for &target in &targets {
            self.column_sizes[target as usize] -= 1;
        }
        for &source in &sources {
            control.check()?;
            let row = &mut self.rows[source as usize];
            if let Some(place) = row.iter().position(|&column| column == pivot) {
                row.swap_remove(place);
            }
            // An old mark for this row is still true: a row loses only eliminated columns.
            for &column in row.iter().chain([&source]) {
                self.marks[column as usize] = source;
            }
            for &target in &targets {
                if self.marks[target as usize] != source {
                    self.insert(source, target);
                }
            }
        }
        Ok(sources.into_iter().chain(targets))
    }
}

impl Order {
    pub fn new(matrix: &Matrix, control: &Control) -> Result<Self> {
        let order = Self::search(matrix, 4 * MAX_CORE, control)?;
        if matrix.size() - order.sparse > MAX_CORE {
            return Err(Error::Limit(format!(
                "solving for {} states leaves a dense system of {} unknowns, and the limit is {}; use a smaller machine",
                thousands(matrix.size()),
                thousands(matrix.size() - order.sparse),
                thousands(MAX_CORE)
            )));
        }
        Ok(order)
    }

    /// A little more than the size of the core, in a fraction of the time.
    pub fn estimate_core(matrix: &Matrix, control: &Control) -> Result<usize> {
        Ok(matrix.size() - Self::search(matrix, 0, control)?.sparse)
    }

    /// Stops at heavy fill if more than `hopeless` nodes are then left.
    fn search(matrix: &Matrix, hopeless: usize, control: &Control) -> Result<Self> {
        let size = matrix.size();
        // Each merge into a very long row would cost its length, so such rows wait for the core.
        let hub_size = 16 + 10 * size.isqrt();
        let is_hub = |node: u32| matrix.row(node as usize).len() > hub_size;
        let mut pattern = Pattern {
            rows: vec![Nodes::new(); size],
            columns: vec![Nodes::new(); size],
            column_sizes: vec![0; size],
            is_eliminated: vec![false; size],
            marks: vec![u32::MAX; size],
        };
        for (row, column, _) in matrix
            .entries()
            .filter(|&(row, column, _)| row != column && !is_hub(row))
        {
            control.check()?;
            pattern.insert(row, column);
        }

        // A node's key is at most its fill: a rise is noticed when the node comes up.
        let mut keys: Vec<usize> = (0..size as u32).map(|node| pattern.fill(node)).collect();
        let entry = |key: usize, node: u32| {
            Reverse((key.min(u32::MAX as usize) as u64) << 32 | u64::from(node))
        };
        let mut queue: BinaryHeap<_> = (0..size as u32)
            .filter(|&node| !is_hub(node))
            .map(|node| entry(keys[node as usize], node))
            .collect();
        let mut pivots = Vec::with_capacity(size);
        while let Some(next) = queue.pop() {
            control.check()?;
            let node = next.0 as u32;
            if pattern.is_eliminated[node as usize] || next != entry(keys[node as usize], node) {
                continue;
            }
            let (fill, left) = (pattern.fill(node), size - pivots.len());
            if fill > keys[node as usize] {
                keys[node as usize] = fill;
                queue.push(entry(fill, node));
                continue;
            }
            let (row, column) = pattern.sizes(node);
            let is_dense = fill > 16 && (row + column) * SPARSE_COST > 2 * left;
            if is_dense || (fill > HEAVY_FILL && left > hopeless) {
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
        pivots.extend((0..size as u32).filter(|&node| !pattern.is_eliminated[node as usize]));
        Ok(Self { pivots, sparse })
    }
}
