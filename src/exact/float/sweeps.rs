//! Poisson's equation `h = r − θ + P h` by iteration, for a Markov chain `P`.
//!
//! A sweep of Gauss and Seidel turns it into `h − G h + θ τ = s`, where `s` and `τ` are the sweeps
//! of `r` and of the ones. `h` is free up to a constant, so its first entry stands for `θ`, and van
//! der Vorst's BiCGSTAB solves what is left. Sweeps alone would do on a graph that mixes fast;
//! BiCGSTAB also removes the few slow modes of a bottleneck or a very biased coin.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::exact::order::ranks;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

/// The residual at which a solve ends, for rewards of magnitude 1.
const TOLERANCE: f64 = 1e-12;

#[derive(Debug)]
pub(in crate::exact) struct Sweeps {
    /// The nodes, in the order of a sweep.
    order: Vec<u32>,
    /// In that order: where each node goes once it leaves, and how long it waits until then.
    rows: CompressedRows<(u32, f64)>,
    waits: Vec<f64>,
    /// `τ`, scaled to be at most 1.
    times: Vec<f64>,
    /// How many have been made.
    count: AtomicU64,
}

/// Every node comes after one of its successors, the likeliest where it can. One sweep then carries
/// a value all the way round a cycle, and no period survives.
fn sweep_order(
    chain: &CompressedRows<(u32, f64)>,
    anchor: u32,
    control: &Control,
) -> Result<Vec<u32>> {
    let arcs = chain.iter().zip(0..).flat_map(|(row, from)| {
        let arc = move |&(to, chance): &(u32, f64)| (to, (from, chance > 0.5));
        row.iter().map(arc)
    });
    let entering = CompressedRows::new(chain.len(), arcs, control)?;
    let (mut order, mut is_placed) = (Vec::with_capacity(chain.len()), vec![false; chain.len()]);
    let mut waiting = VecDeque::from([anchor]);
    while let Some(node) = waiting.pop_front() {
        control.check()?;
        if std::mem::replace(&mut is_placed[node as usize], true) {
            continue;
        }
        order.push(node);
        let unplaced = entering
            .of(node)
            .iter()
            .filter(|arc| !is_placed[arc.0 as usize]);
        for &(from, is_likely) in unplaced {
            if is_likely {
                waiting.push_front(from);
            } else {
                waiting.push_back(from);
            }
        }
    }
    Ok(order)
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    // Four running sums, so that each addition need not wait for the last.
    let ((lefts, left), (rights, right)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let sums = lefts
        .iter()
        .zip(rights)
        .fold([0.0; 4], |sums, (left, right)| {
            std::array::from_fn(|lane| sums[lane] + left[lane] * right[lane])
        });
    let rest = left.iter().zip(right).map(|(left, right)| left * right);
    sums.into_iter().chain(rest).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, vector: &[f64]) {
    for (sum, value) in sum.iter_mut().zip(vector) {
        *sum += factor * value;
    }
}

fn is_small(vector: &[f64]) -> bool {
    vector.iter().all(|value| value.abs() <= TOLERANCE)
}

impl Sweeps {
    /// Every node must be able to reach the anchor.
    pub fn new(chain: &CompressedRows<(u32, f64)>, anchor: u32, control: &Control) -> Result<Self> {
        let order = sweep_order(chain, anchor, control)?;
        let (ranks, mut rows, mut waits) = (ranks(&order), CompressedRows::default(), Vec::new());
        for &node in &order {
            control.check()?;
            // The anchor keeps its loop, since it may have nothing else.
            let exits = (chain.of(node).iter()).filter(|exit| exit.0 != node || node == anchor);
            let wait = exits.clone().map(|exit| exit.1).sum::<f64>().recip();
            rows.push(exits.map(|&(to, chance)| (ranks[to as usize], chance * wait)));
            waits.push(wait);
        }
        let mut sweeps = Self {
            order,
            rows,
            waits,
            times: Vec::new(),
            count: AtomicU64::new(0),
        };
        let times = sweeps.swept(|_| 1.0);
        let longest = times.iter().copied().fold(0.0, f64::max);
        sweeps.times = times.into_iter().map(|time| time / longest).collect();
        Ok(sweeps)
    }

    pub fn count(&self) -> u64 {
        self.count.load(Relaxed)
    }

    #[inline]
    fn sweep(&self, values: &mut [f64], gain: impl Fn(usize) -> f64) {
        self.count.fetch_add(1, Relaxed);
        for (rank, row) in self.rows.iter().enumerate() {
            let add = |sum, &(to, chance): &(u32, f64)| sum + chance * values[to as usize];
            values[rank] = row.iter().fold(gain(rank), add);
        }
    }

    /// One sweep from 0, with a reward for each step at a node.
    fn swept(&self, reward: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut values = vec![0.0; self.order.len()];
        self.sweep(&mut values, |rank| {
            reward(self.order[rank] as usize) * self.waits[rank]
        });
        values
    }

    /// The left side of the equation.
    fn apply(&self, vector: &[f64], image: &mut [f64]) {
        image.copy_from_slice(vector);
        self.sweep(image, |_| 0.0);
        for ((image, value), time) in image.iter_mut().zip(vector).zip(&self.times) {
            *image = value - *image + vector[0] * time;
        }
    }

    /// The best `h` that `steps` steps find, with 0 at the anchor, and whether it converged.
    pub fn solve(
        &self,
        reward: &[f64],
        steps: usize,
        control: &Control,
    ) -> Result<(Vec<f64>, bool)> {
        let size = reward.len();
        let mut residual = self.swept(|node| reward[node]);
        let (mut shadow, mut direction) = (residual.clone(), residual.clone());
        let (mut solution, mut best) = (vec![0.0; size], (f64::INFINITY, vec![0.0; size]));
        let (mut image, mut second_image) = (vec![0.0; size], vec![0.0; size]);
        let mut alignment = dot(&shadow, &residual);
        for _ in 0..steps {
            control.check()?;
            if is_small(&residual) {
                break;
            }
            self.apply(&direction, &mut image);
            // On a breakdown, a plain step is taken and the directions start afresh.
            let or_plain = |step: f64| if step.is_normal() { step } else { 1.0 };
            let exact_step = alignment / dot(&shadow, &image);
            let step = or_plain(exact_step);
            add_multiple(&mut solution, step, &direction);
            add_multiple(&mut residual, -step, &image);

            self.apply(&residual, &mut second_image);
            let second_step =
                or_plain(dot(&second_image, &residual) / dot(&second_image, &second_image));
            add_multiple(&mut solution, second_step, &residual);
            add_multiple(&mut residual, -second_step, &second_image);

            let (norm, before) = (dot(&residual, &residual), alignment);
            if norm < best.0 {
                best.0 = norm;
                best.1.copy_from_slice(&solution);
            }
            alignment = dot(&shadow, &residual);
            let turn = alignment / before * exact_step / second_step;
            if turn.is_normal() {
                for ((direction, residual), image) in
                    direction.iter_mut().zip(&residual).zip(&image)
                {
                    *direction = residual + turn * (*direction - second_step * image);
                }
            } else {
                shadow.copy_from_slice(&residual);
                direction.copy_from_slice(&residual);
                alignment = norm;
            }
        }
        for (&node, value) in self.order.iter().zip(&best.1) {
            solution[node as usize] = value - best.1[0];
        }
        Ok((solution, is_small(&residual)))
    }
}
