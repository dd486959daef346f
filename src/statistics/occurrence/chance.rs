//! The chance of a hit within `N` steps, in [`Long`] floats.
//!
//! Only sums and products of positive numbers occur. With `K` above the number of states and edges,
//! one step is less than `K` operations deep, so the result is within `N K` roundings of the truth.
//! That holds for a power found by squaring too.
//!
//! Stepping stops early once the weights repeat. Say that `m` steps take `v` to between `λ(1 ± δ) v`.
//! The steps are linear and keep inequalities, so `j m` steps take it to between `λʲ(1 ± δ)ʲ v`, and the
//! rest is a geometric series. `δ` is kept so small that `δ N / m < 2^-SERIES_BITS`. The rounding in
//! `λ` and in the series adds a few times `N K` roundings.

use num_rational::BigRational;
use num_traits::One;

use super::long::{ERROR_BITS, Long};
use super::walk::Walk;
use crate::exact::{Bounds, Int, ratio};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::portfolio::{Attempt, Portfolio};
use crate::support::text::thousands;
use crate::support::tuning::statistics::OCCURRENCE_WORK;

const SERIES_BITS: u32 = 44;

type Method = fn(&mut Question) -> Result<Attempt<Long>>;

const METHODS: Portfolio<Method> = Portfolio {
    question: "first occurrence",
    methods: &[
        ("stepping", |it| it.step()),
        ("squaring", |it| it.square().map(Attempt::Found)),
    ],
};

struct Question<'a> {
    walk: &'a Walk<'a>,
    weights: Vec<Long>,
    hits: Vec<Long>,
    steps: u64,
    control: &'a Control,
}

/// The weight of the paths that end in each open state, and the states where that is not 0.
#[derive(Clone)]
struct Front {
    weights: Vec<Long>,
    active: Vec<u32>,
}

impl Front {
    /// The factor by which it exceeds an earlier one in every state, to so many bits.
    fn growth_since(&self, earlier: &[(u32, Long)], bits: u32) -> Option<Long> {
        let &(pivot, before) = earlier
            .first()
            .filter(|_| earlier.len() == self.active.len())?;
        let now = self.weights[pivot as usize];
        let agrees = |&(state, then): &(u32, Long)| {
            let own = self.weights[state as usize];
            !own.is_zero() && (own * before).is_near(then * now, bits)
        };
        earlier.iter().all(agrees).then(|| now.over(before))
    }

    fn entries(&self) -> Vec<(u32, Long)> {
        Vec::from_iter(
            self.active
                .iter()
                .map(|&it| (it, self.weights[it as usize])),
        )
    }
}

pub(super) fn within(walk: &Walk, steps: u64, control: &Control) -> Result<Bounds> {
    let (chain, depth) = (walk.chain, walk.size() + walk.edges.member_count() + 8);
    let below = &chain.denominator * &walk.scale;
    let mut question = Question {
        weights: control.collect(
            chain
                .weights
                .iter()
                .map(|it| Long::quotient(it, &chain.denominator)),
        )?,
        hits: control.collect(walk.hits.iter().map(|it| Long::quotient(it, &below)))?,
        walk,
        steps,
        control,
    };
    let found = METHODS.solve(&mut question)?.answer.to_fraction();
    let roundings = (Int::from(steps) + 64) * depth * 8;
    let series = Int::ONE << (ERROR_BITS + 2 - SERIES_BITS as usize);
    let error = &found * ratio(&(roundings + series), &(Int::ONE << ERROR_BITS));
    Ok(Bounds {
        lower: &found - &error,
        upper: (found + error).min(BigRational::one()),
    })
}

impl Question<'_> {
    /// Takes one step, and gives the weight of its hits. `spare` is 0 throughout, before and after.
    fn advance(&self, front: &mut Front, spare: &mut Front, work: &mut u64) -> Result<Long> {
        let mut gain = Long::default();
        for state in front.active.drain(..) {
            let (weight, edges) = (
                std::mem::take(&mut front.weights[state as usize]),
                self.walk.edges.of(state),
            );
            gain = gain + weight * self.hits[state as usize];
            for &(to, id) in edges.iter().filter(|it| self.walk.is_open[it.0 as usize]) {
                let sum = &mut spare.weights[to as usize];
                if sum.is_zero() {
                    spare.active.push(to);
                }
                *sum = *sum + weight * self.weights[id as usize];
            }
            *work += 1 + edges.len() as u64;
        }
        std::mem::swap(front, spare);
        self.control.check().map(|()| gain)
    }

    fn step(&self) -> Result<Attempt<Long>> {
        let mut spare = Front {
            weights: vec![Long::default(); self.walk.size()],
            active: Vec::new(),
        };
        let mut front = spare.clone();
        front.weights[..self.walk.starts].fill(Long::ONE);
        front.active.extend(0..self.walk.starts as u32);
        let (mut total, mut work, most) = (
            Long::default(),
            0,
            self.squaring_work().min(OCCURRENCE_WORK),
        );
        // As in Brent's search for a cycle, the front is kept after 1, 2, 4, … steps.
        let (mut kept, mut kept_at, mut gain_since) = (front.entries(), 0, Long::default());
        self.control.begin("taking steps", self.steps);
        for done in 1..=self.steps {
            if front.active.is_empty() {
                break;
            } else if work > most {
                return Ok(Attempt::GaveUp("the weights do not repeat soon enough"));
            }
            self.control.reach(done)?;
            let gain = self.advance(&mut front, &mut spare, &mut work)?;
            (total, gain_since) = (total + gain, gain_since + gain);
            let (period, left) = (done - kept_at, self.steps - done);
            let bits = SERIES_BITS + (left / period + 1).ilog2() + 1;
            if let Some(growth) = front.growth_since(&kept, bits) {
                let mut rest = Long::default();
                for _ in 0..left % period {
                    rest = rest + self.advance(&mut front, &mut spare, &mut work)?;
                }
                let (sum, power) = geometric(growth, left / period);
                return Ok(Attempt::Found(total + gain_since * sum + rest * power));
            } else if done.is_power_of_two() {
                (kept, kept_at, gain_since) = (front.entries(), done, Long::default());
            }
        }
        Ok(Attempt::Found(total))
    }

    fn open_states(&self) -> impl Iterator<Item = usize> {
        (0..self.walk.size()).filter(|&it| self.walk.is_open[it])
    }

    fn squaring_work(&self) -> u64 {
        let size = self.open_states().count() as u64 + 1;
        size.saturating_pow(3)
            .saturating_mul(self.steps.max(2).ilog2().into())
    }

    /// With one more state, in which the hits gather.
    fn square(&self) -> Result<Long> {
        let open = Vec::from_iter(self.open_states());
        if self.squaring_work() > OCCURRENCE_WORK {
            return Err(Error::Limit(format!(
                "{} steps on {} states, whose weights do not settle, pass the limit on work; ask for fewer symbols",
                thousands(self.steps),
                thousands(open.len())
            )));
        }
        let (last, zeros) = (open.len(), vec![Long::default(); open.len() + 1]);
        let (mut matrix, mut vector) = (vec![zeros.clone(); last + 1], zeros.clone());
        for (from, &state) in open.iter().enumerate() {
            for &(to, id) in self.walk.edges.of(state as u32) {
                if let Ok(to) = open.binary_search(&(to as usize)) {
                    matrix[from][to] = matrix[from][to] + self.weights[id as usize];
                }
            }
            matrix[from][last] = self.hits[state];
        }
        matrix[last][last] = Long::ONE;
        vector[..open.partition_point(|&it| it < self.walk.starts)].fill(Long::ONE);
        let times = |row: &Vec<Long>, matrix: &[Vec<Long>]| {
            let mut product = zeros.clone();
            for (&factor, other) in row.iter().zip(matrix).filter(|it| !it.0.is_zero()) {
                (product.iter_mut().zip(other)).for_each(|(sum, &it)| *sum = *sum + factor * it);
            }
            self.control.check().map(|()| product)
        };
        let length = u64::BITS - self.steps.leading_zeros();
        self.control.begin("squaring", length.into());
        for bit in 0..length {
            self.control.reach(bit.into())?;
            if bit > 0 {
                matrix = matrix
                    .iter()
                    .map(|row| times(row, &matrix))
                    .collect::<Result<_>>()?;
            }
            if self.steps >> bit & 1 == 1 {
                vector = times(&vector, &matrix)?;
            }
        }
        Ok(vector[last])
    }
}

/// `λ + λ² + … + λⁿ`, and `λⁿ`.
fn geometric(ratio: Long, count: u64) -> (Long, Long) {
    let (mut sum, mut power) = (Long::default(), Long::ONE);
    for bit in (0..u64::BITS).rev() {
        (sum, power) = (sum + sum * power, power * power);
        if count >> bit & 1 == 1 {
            power = power * ratio;
            sum = sum + power;
        }
    }
    (sum, power)
}
