//! Sums of several solutions of the reduced equation, to a proved precision.
//!
//! One node is pinned. Solution 0 is the eigenvector `x` that is 1 there. The others are 0 there,
//! and solve `(root · I − Q) y = b` for random integer right sides that have a solution. So each is
//! `A⁻¹` times an integer vector, where `A` is `root · I − Q` without that node.
//!
//! The left eigenvector is the ones, and so the sizes `s` of the classes, `N` in all. A lane gives
//! `X` with a residual of at most `ρ` at the scale `K`.
//!
//! 1. `T[j,i] = s[i] Q[i,j] / (s[j] · root)` is a Markov chain. The error `e = X − X[pin] x − K y`,
//!    with `y = 0` in lane 0, is 0 at the pin, and elsewhere `(s ∘ e)(I − T)` is `s` times the
//!    residual over `root`. So `Σ |e| ≤ N ρ τ`, where `τ` is the longest mean time to reach the pin.
//! 2. The pin is within `L` steps of every node. The sizes cancel along such a path, so it is taken
//!    with a chance of at least `1 / (N · root^L)`. So `τ ≤ L N · root^L`.
//! 3. For a sum `c` of weight `w`, `K c·x` is `K c·X₀ / X₀[pin]` within `w Σ|e| K / |X₀[pin]|`.
//!    And `K c·y` is `c·X − X[pin] c·X₀ / X₀[pin]` within `w Σ|e| (1 + |X[pin] / X₀[pin]|)`.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use rayon::prelude::*;

use super::refine::{LANES, Refiner, System};
use crate::exact::int::{Int, bits, longest};
use crate::exact::kernel::Words;
use crate::exact::lift::from_digits;
use crate::exact::matrix::Matrix;
use crate::exact::perron::Perron;
use crate::exact::sums::sum::{Sum, weight_bits};
use crate::exact::vector::Terms;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::sort::Arrange;

/// The nodes in a random right side, or in a probe.
const SCATTER: usize = 16;

/// Each value is `2^places` times `root` times a sum of a solution, give or take `2^error_bits`.
pub(super) struct Approximation {
    /// Of random sums, and then of those that are wanted: for each, one value for each solution.
    pub probes: Vec<Vec<Int>>,
    pub sums: Vec<Vec<Int>>,
    pub places: usize,
    pub error_bits: usize,
}

/// The lanes that one core refines.
struct Team<'a> {
    refiner: Refiner<'a>,
    /// For each sum and each lane, the highest first.
    digits: Vec<[Vec<Int>; LANES]>,
}

pub(super) struct Approximator<'a> {
    system: &'a System,
    root: &'a Int,
    /// The pin's entry, the probes, and the sums that are wanted.
    sums: Vec<Sum>,
    probes: usize,
    teams: Vec<Team<'a>>,
    length: usize,
    /// Of `w Σ |e|`.
    pub error_bits: usize,
}

impl<'a> Approximator<'a> {
    pub fn new(
        equation: &'a Perron,
        system: &'a System,
        wanted: &[Sum],
        teams: usize,
        probes: usize,
        control: &Control,
    ) -> Result<Self> {
        let (quotient, class_of, ranks) =
            (equation.quotient(), equation.class_of(), system.ranks());
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut below = |bound: usize| rng.next_u32() as usize % bound;
        // A node that many others lead to is seldom rare.
        let pin = (0..quotient.size())
            .max_by_key(|&node| quotient.row(node).len())
            .unwrap_or(0);
        let mut sums = vec![Sum::new(&vec![(pin as u32, Int::ONE)], ranks, control)?];
        for _ in 0..probes {
            let terms: Terms = (0..SCATTER)
                .map(|_| (below(ranks.len()) as u32, Int::from(1 + below(7))))
                .collect();
            sums.push(Sum::new(&terms, ranks, control)?);
        }
        sums.extend(wanted.iter().map(|sum| sum.ranked(ranks)));

        // A right side has a solution when its product with the sizes is 0.
        let mut sizes = vec![0u32; ranks.len()];
        class_of
            .iter()
            .for_each(|&class| sizes[ranks[class as usize] as usize] += 1);
        let mut by_size = Vec::from_iter(0..sizes.len());
        by_size.arrange_by_key(|&rank| sizes[rank]);
        let peers: Vec<&[usize]> = by_size
            .chunk_by(|&left, &right| sizes[left] == sizes[right])
            .collect();
        let peers = peers
            .into_iter()
            .max_by_key(|peers| peers.len())
            .unwrap_or_default();
        let team = |index: usize| {
            let mut right = vec![Words::default(); ranks.len()];
            let mut digits = vec![<[Vec<Int>; LANES]>::default(); sums.len()];
            for lane in (0..LANES).flat_map(|lane| [lane; SCATTER / 2]) {
                right[peers[below(peers.len())]][lane] += 1;
                right[peers[below(peers.len())]][lane] -= 1;
            }
            if index == 0 {
                right
                    .iter_mut()
                    .zip(system.excess())
                    .for_each(|(entry, excess)| entry[0] = excess);
                digits
                    .iter_mut()
                    .zip(&sums)
                    .for_each(|(digits, sum)| digits[0].push(sum.total.clone()));
            }
            Team {
                refiner: Refiner::new(system, right),
                digits,
            }
        };
        let teams = (0..teams).map(team).collect();

        let (node_bits, distance) = (
            bits(&class_of.len().into()),
            eccentricity(quotient, pin, control)?,
        );
        let time_bits = bits(&distance.into()) + node_bits + distance * bits(equation.root());
        Ok(Self {
            system,
            root: equation.root(),
            error_bits: weight_bits(&sums)
                + node_bits
                + bits(&system.residual_bound().into())
                + time_bits,
            sums,
            probes,
            teams,
            length: 0,
        })
    }

    /// To at least `places` binary places. `None` when the iteration does not converge fast.
    pub fn refine(&mut self, places: usize, control: &Control) -> Result<Option<Approximation>> {
        let (sums, digit_bits) = (&self.sums, self.system.digit_bits as usize);
        let new = self.length..places.div_ceil(digit_bits).max(self.length);
        control.begin("refining the stationary vector", new.end as u64);
        let refine = |team: &mut Team| {
            for done in new.clone() {
                control.reach(done as u64)?;
                let Some(digit) = team.refiner.next(control)? else {
                    return Ok(false);
                };
                for (sum, lanes) in sums.iter().zip(&mut team.digits) {
                    lanes
                        .iter_mut()
                        .zip(sum.of(|rank| digit[rank]))
                        .for_each(|(lane, value)| lane.push(value));
                }
            }
            Ok(true)
        };
        if self
            .teams
            .par_iter_mut()
            .map(refine)
            .collect::<Result<Vec<_>>>()?
            .contains(&false)
        {
            return Ok(None);
        }
        self.length = new.end;
        self.pinned(self.length * digit_bits, control)
    }

    fn pinned(&self, places: usize, control: &Control) -> Result<Option<Approximation>> {
        let lanes = |sum: usize| -> Vec<Int> {
            let value = |digits: &Vec<Int>| {
                from_digits(
                    digits.iter().rev().cloned().collect(),
                    Int::ONE << self.system.digit_bits as usize,
                )
            };
            self.teams
                .iter()
                .flat_map(|team| &team.digits[sum])
                .map(value)
                .collect()
        };
        let mut pins = lanes(0);
        // Then lane 0 follows the formula of the others, with no sum of its own.
        let below = std::mem::replace(&mut pins[0], -(Int::ONE << places));
        if below.is_zero() {
            return Ok(None);
        }
        let pinned = |sum: usize| {
            let mut values = lanes(sum);
            let first = std::mem::take(&mut values[0]);
            let value = |(own, pin): (Int, &Int)| (own - pin * &first / &below) * self.root;
            values.into_iter().zip(&pins).map(value).collect()
        };
        let mut probes = control.collect((1..self.sums.len()).map(pinned))?;
        // The factor of step 3, and the 1 that the division can lose.
        let factor_bits = longest(&pins).saturating_sub(bits(&below)) + 3;
        Ok(Some(Approximation {
            sums: probes.split_off(self.probes),
            probes,
            places,
            error_bits: self.error_bits + factor_bits + bits(self.root),
        }))
    }
}

/// The most steps that a node needs to reach the pin. A row lists the nodes that step to it.
fn eccentricity(quotient: &Matrix, pin: usize, control: &Control) -> Result<usize> {
    let mut is_seen = vec![false; quotient.size()];
    let (mut level, mut distance) = (vec![pin], 0);
    is_seen[pin] = true;
    loop {
        let inputs = level
            .iter()
            .flat_map(|&node| quotient.row(node))
            .map(|entry| entry.0 as usize);
        level = control
            .collect(inputs.filter(|&input| !std::mem::replace(&mut is_seen[input], true)))?;
        if level.is_empty() {
            return Ok(distance);
        }
        distance += 1;
    }
}
