//! Iterative refinement of Poisson's equation, for a non-negative `M` with `M v = root · v`.
//!
//! Invariant: a round multiplies the residual by a whole factor and adds `(M − root · I) H` for a
//! whole vector `H`, exactly. Floats choose `H` so that the result is close to a multiple of `v`.

use std::sync::OnceLock;

use dashu_int::ops::DivRemEuclid;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::exact::float::{Elimination, Sweeps, Wide, WideFactors};
use crate::exact::int::{Int, bits, times};
use crate::exact::matrix::Matrix;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::prefetch::{BATCH, warm};
use crate::support::tuning::perron::{LAST_RESORT_WORK, LEAST_GAIN};

/// What a round aims to gain. Floats are good for a few bits more, so when the true solution is a
/// whole vector, rounding finds it and the residual vanishes.
const ROUND_BITS: usize = 32;
/// What an entry costs in a sweep and the steps around it, in multiplications.
const SWEEP_WORK: u64 = 4;

#[derive(Debug)]
pub(crate) struct Poisson {
    matrix: Matrix,
    root: Int,
    /// `v`.
    eigenvector: Vec<Int>,
    anchor: u32,
    sweeps: Sweeps,
    /// Set once iteration has been slow. `None` when elimination would be slower.
    factored: OnceLock<Option<Factored>>,
}

/// The chain, stopped when it enters one node.
#[derive(Debug)]
struct Factored {
    stop: usize,
    factors: WideFactors,
    /// The mean time until then from each node, times `v`.
    times: Vec<Wide>,
}

/// `least · v ≤ vector ≤ most · v`.
#[derive(Clone, Debug)]
pub(super) struct Residual {
    pub vector: Vec<Int>,
    pub least: Int,
    pub most: Int,
}

pub(super) struct Round {
    pub factor: Int,
    /// `H`.
    pub correction: Vec<Int>,
    pub residual: Residual,
}

/// `P[p,q] = M[p,q] v[q] / (root · v[p])`.
fn chain(
    matrix: &Matrix,
    root: &Int,
    eigenvector: &[Int],
    control: &Control,
) -> Result<CompressedRows<(u32, f64)>> {
    let is_uniform = eigenvector.iter().all(Int::is_one);
    let wide = |node: usize| match is_uniform {
        true => Wide::from(1.0),
        false => Wide::from(&eigenvector[node]),
    };
    let (mut chain, root) = (CompressedRows::default(), Wide::from(root));
    for (from, row) in matrix.rows().enumerate() {
        control.check()?;
        let total = root * wide(from);
        let chance = |to: u32, weight| (Wide::from(weight) * wide(to as usize) / total).to_f64();
        chain.push(row.iter().map(|(to, weight)| (*to, chance(*to, weight))));
    }
    Ok(chain)
}

/// Where a random walk ends. Times to reach a rare node would swamp a float's digits.
fn likely_node(chain: &CompressedRows<(u32, f64)>, start: u32) -> u32 {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    (0..4 * chain.len()).fold(start, |node, _| {
        let mut point = f64::from(rng.next_u32()) / f64::from(u32::MAX);
        let is_chosen = |&&(_, chance): &&(u32, f64)| {
            point -= chance;
            point <= 0.0
        };
        chain
            .of(node)
            .iter()
            .find(is_chosen)
            .map_or(node, |step| step.0)
    })
}

impl Poisson {
    /// `eigenvector` is positive, and every node must be able to reach the anchor.
    pub fn new(
        matrix: Matrix,
        root: &Int,
        eigenvector: Vec<Int>,
        anchor: u32,
        control: &Control,
    ) -> Result<Self> {
        let chain = chain(&matrix, root, &eigenvector, control)?;
        Ok(Self {
            sweeps: Sweeps::new(&chain, anchor, control)?,
            root: root.clone(),
            factored: OnceLock::new(),
            matrix,
            eigenvector,
            anchor,
        })
    }

    /// The multiplications that its iteration has taken so far, or their worth in scattered reads.
    pub fn work(&self) -> u64 {
        SWEEP_WORK * self.sweeps.count() * self.matrix.entry_count() as u64
    }

    pub(super) fn eigenvector(&self) -> &[Int] {
        &self.eigenvector
    }

    /// One entry of `(M − root · I) H`.
    pub(super) fn change(&self, node: usize, correction: &[Int]) -> Int {
        self.matrix.row_times(node, correction) - times(&correction[node], &self.root)
    }

    /// A vector, with the nearest whole multiples of `v` on either side.
    pub(super) fn residual(&self, vector: Vec<Int>, control: &Control) -> Result<Residual> {
        let quotients = |(value, weight): (&Int, &Int)| {
            if weight.is_one() {
                return (value.clone(), value.clone());
            }
            let (floor, rest) = value.div_rem_euclid(weight);
            let ceiling = &floor + u8::from(!rest.is_zero());
            (floor, ceiling)
        };
        let (mut least, mut most) = quotients((&vector[0], &self.eigenvector[0]));
        for (floor, ceiling) in vector.iter().zip(&self.eigenvector).map(quotients) {
            control.check()?;
            (least, most) = (least.min(floor), most.max(ceiling));
        }
        Ok(Residual {
            vector,
            least,
            most,
        })
    }

    /// `None` when floats gain next to nothing. `H` is 0 at the anchor.
    pub(super) fn round(&self, residual: &Residual, control: &Control) -> Result<Option<Round>> {
        let width = &residual.most - &residual.least;
        let factor = self.factor((ROUND_BITS + bits(&self.root)).saturating_sub(bits(&width)));
        let unit = Wide::from(&width);
        let rewards = residual.vector.iter().zip(&self.eigenvector);
        let rewards = rewards.map(|(value, weight)| Wide::from(value) / Wide::from(weight) / unit);
        let solution = self.solve(&control.collect(rewards.map(Wide::to_f64))?, control)?;

        let unit = unit * Wide::from(&factor) / Wide::from(&self.root);
        let entries = solution.into_iter().zip(&self.eigenvector);
        let correction = control.collect(
            entries.map(|(value, weight)| times(&(unit * value.into()).round(), weight)),
        )?;
        let mut next = Vec::with_capacity(correction.len());
        for first in (0..correction.len()).step_by(BATCH) {
            let batch = first..correction.len().min(first + BATCH);
            let inputs = batch.clone().flat_map(|node| self.matrix.row(node));
            warm(inputs.map(|entry| correction[entry.0 as usize].is_zero()));
            for node in batch {
                control.check()?;
                next.push(times(&residual.vector[node], &factor) + self.change(node, &correction));
            }
        }
        let residual = self.residual(next, control)?;
        let has_gained = (&residual.most - &residual.least) << LEAST_GAIN <= width * &factor;
        Ok(has_gained.then_some(Round {
            factor,
            correction,
            residual,
        }))
    }

    /// A number of `length` bits. A short solution has powers of the root for denominators, so this
    /// holds as many of them as fit.
    fn factor(&self, length: usize) -> Int {
        let power = self.root.pow(length / bits(&self.root));
        let room = (length + 1).saturating_sub(bits(&power));
        power << room
    }

    fn solve(&self, reward: &[f64], control: &Control) -> Result<Vec<f64>> {
        let patience = control.tuning().patient_steps;
        if self.factored.get().is_none() {
            if let (solution, true) = self.sweeps.solve(reward, patience, control)? {
                return Ok(solution);
            }
            let factored = self.eliminate(control)?;
            self.factored.get_or_init(|| factored);
        }
        let Some(Some(Factored {
            stop,
            factors,
            times,
        })) = self.factored.get()
        else {
            let steps =
                (LAST_RESORT_WORK / self.matrix.entry_count()).clamp(4 * patience, 40 * patience);
            return Ok(self.sweeps.solve(reward, steps, control)?.0);
        };
        // From one visit of the stop to the next, the rewards over the time are the mean reward.
        let weights = self.eigenvector.iter().map(Wide::from);
        let rewards = weights
            .clone()
            .zip(reward)
            .map(|(weight, &reward)| weight * reward.into());
        let totals = factors.solve(&control.collect(rewards)?);
        let (mean, root) = (totals[*stop] / times[*stop], Wide::from(&self.root));
        let excess =
            |((&total, &time), weight)| Wide::to_f64((total - mean * time) * root / weight);
        let solution = control.collect(totals.iter().zip(times).zip(weights).map(excess))?;
        let level = solution[self.anchor as usize];
        Ok(solution.into_iter().map(|value| value - level).collect())
    }

    fn eliminate(&self, control: &Control) -> Result<Option<Factored>> {
        control.begin("eliminating states in floating point", 0);
        let chain = chain(&self.matrix, &self.root, &self.eigenvector, control)?;
        let stop = likely_node(&chain, self.anchor);
        let stopped = Matrix::from_rows(self.matrix.size(), control, |node, row| {
            row.extend(
                self.matrix
                    .row(node)
                    .iter()
                    .filter(|entry| entry.0 != stop)
                    .cloned(),
            );
        })?;
        let Some(elimination) = Elimination::new(&stopped, control)? else {
            return Ok(None);
        };
        let weights = control.collect(self.eigenvector.iter().map(Wide::from))?;
        let factors = elimination.factor(Wide::from(&self.root), control)?;
        Ok(factors.map(|factors| Factored {
            stop: stop as usize,
            times: factors.solve(&weights),
            factors,
        }))
    }
}
