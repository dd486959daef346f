//! Solving `(root · I − Q) c = r` in floats for several right sides at once, where `root` is the
//! radius. The nodes that are cheap to eliminate are, and Gauss and Seidel's sweeps do the rest.
//!
//! A sweep waits on scattered reads, so it costs hardly more for four right sides than for one.

use std::cmp::Reverse;

use crate::exact::float::{Elimination, Wide};
use crate::exact::int::Int;
use crate::exact::kernel::{Kernel, Quad};
use crate::exact::matrix::Matrix;
use crate::exact::order::{Order, ranks};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

/// The order of a sweep is made in at most this many rounds.
const ROUNDS: usize = 48;

type Rows = CompressedRows<(u32, f64)>;

/// The nodes of the core come first, in the order of a sweep. The others follow in the reverse of
/// the order of their elimination, so that each reads only earlier ones.
pub(super) struct Sweeper {
    /// The place of each node.
    pub ranks: Vec<u32>,
    /// From the last place to the first: what elimination adds to the right side, and its scale.
    forward: Rows,
    scales: Vec<f64>,
    core: Rows,
    rest: Rows,
    kernel: Kernel,
}

/// An order in which most entries read a node that the same sweep has already updated. The nodes of
/// a round hardly depend on each other and are sorted by length, which suits the processor.
fn sweep_order(inputs: &CompressedRows, control: &Control) -> Result<Vec<u32>> {
    let (size, readers) = (inputs.len(), inputs.reversed(control)?);
    let mut unplaced_inputs: Vec<usize> = inputs.iter().map(<[_]>::len).collect();
    let mut unplaced_readers: Vec<usize> = readers.iter().map(<[_]>::len).collect();
    let (mut order, mut rest) = (Vec::with_capacity(size), Vec::from_iter(0..size as u32));
    while !rest.is_empty() {
        control.check()?;
        let count = rest.len().min(size.div_ceil(ROUNDS));
        let urgency = |&node: &u32| {
            (
                unplaced_inputs[node as usize],
                Reverse(unplaced_readers[node as usize]),
            )
        };
        rest.select_nth_unstable_by_key(count - 1, urgency);
        rest[..count].sort_unstable_by_key(|&node| inputs.of(node).len());
        for node in rest.drain(..count) {
            for &reader in readers.of(node) {
                unplaced_inputs[reader as usize] -= 1;
            }
            for &input in inputs.of(node) {
                unplaced_readers[input as usize] -= 1;
            }
            order.push(node);
        }
    }
    Ok(order)
}

impl Sweeper {
    /// `None` when floats cannot tell a pivot from 0.
    pub fn new(
        matrix: &Matrix,
        root: &Int,
        order: Order,
        control: &Control,
    ) -> Result<Option<Self>> {
        let sparse = order.sparse as u32;
        let Some(factors) =
            Elimination::partial(matrix, order, control)?.factor(Wide::from(root), control)?
        else {
            return Ok(None);
        };
        let mut inputs = CompressedRows::default();
        for row in factors.upper.iter().skip(sparse as usize) {
            inputs.push(row.iter().map(|entry| entry.0 - sparse));
        }
        let core = sweep_order(&inputs, control)?
            .into_iter()
            .map(|node| node + sparse);
        let steps: Vec<u32> = core.chain((0..sparse).rev()).collect();
        let places = ranks(&steps);
        let rows = |factor: &CompressedRows<(u32, Wide)>, steps: &mut dyn Iterator<Item = &u32>| {
            let (mut rows, entry) = (Rows::default(), |&(step, value): &(u32, Wide)| {
                (places[step as usize], value.to_f64())
            });
            steps.for_each(|&step| rows.push(factor.of(step).iter().map(entry)));
            rows
        };
        let (core, rest) = steps.split_at(inputs.len());
        let scale = |&step: &u32| factors.diagonal[step as usize].to_f64().recip();
        Ok(Some(Self {
            ranks: ranks(&factors.pivots)
                .iter()
                .map(|&step| places[step as usize])
                .collect(),
            forward: rows(&factors.lower, &mut steps.iter().rev()),
            scales: steps.iter().map(scale).collect(),
            core: rows(&factors.upper, &mut core.iter()),
            rest: rows(&factors.upper, &mut rest.iter()),
            kernel: Kernel::detect(),
        }))
    }

    /// Turns right sides into those that [`sweep`](Self::sweep) takes.
    pub fn prepare(&self, right: &mut [Quad]) {
        self.kernel.sweep_back(&self.forward, &self.scales, right);
    }

    /// Improves the core's part of a solution.
    pub fn sweep(&self, right: &[Quad], solution: &mut [Quad]) {
        self.kernel.sweep(&self.core, 0, right, solution);
    }

    /// Fills in the eliminated nodes.
    pub fn complete(&self, right: &[Quad], solution: &mut [Quad]) {
        self.kernel
            .sweep(&self.rest, self.core.len(), right, solution);
    }
}
