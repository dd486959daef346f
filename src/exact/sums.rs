//! A few weighted sums of an eigenvector's entries, without the vector.
//!
//! Invariant: when the columns of `M` each sum to `root`, the matrix-tree theorem makes the
//! eigenvector the list of principal minors of `root · I − M`, and each is at most the product of
//! its diagonal. A fraction within such a bound is the only one with its residue, so the bound is
//! the proof, and memory does not grow with the length of the answer.

use rayon::prelude::*;

use super::factor::Factors;
use super::int::{Int, bits};
use super::lift::{Lifter, from_digits};
use super::perron::Perron;
use super::prime::{out_of_primes, primes};
use super::reconstruct::{Congruence, Joiner};
use crate::control::Control;
use crate::error::Result;

/// Below this size the whole vector costs no more than a few sums of its entries.
const SMALLEST: usize = 128;

/// A sum over the solver's unknowns.
struct Sum {
    /// `(rank, weight)`.
    terms: Vec<(u32, u64)>,
    /// The weight of the last class, whose entry is 1.
    constant: u64,
    /// Of all the weights.
    total: u64,
}

impl Perron {
    /// The sums `Σ weight · x[place]`, all at one scale, for a matrix whose columns each sum to
    /// `root`. `None` when the whole vector is the cheaper way to them.
    pub fn sums(&self, sums: &[Vec<(u32, Int)>], control: &Control) -> Result<Option<Vec<Int>>> {
        if self.solver.size() < SMALLEST {
            return Ok(None);
        }
        let Some(sums) = self.over_unknowns(sums, control)? else {
            return Ok(None);
        };
        let root_bits = u64::try_from(&self.root)
            .map_or(bits(&self.root) as f64, |root| (root as f64).log2() + 1e-9);
        // Lumping scales the minors by at most the number of nodes.
        let heaviest = sums.iter().map(|sum| sum.total).max().unwrap_or(0).max(1);
        let bound = (self.solver.size() as f64 * root_bits) as usize
            + (self.lumping.class_of.len().ilog2() + heaviest.ilog2()) as usize
            + 3;

        // Each core lifts half of the digits, with a prime of its own.
        control.begin("factoring modulo two primes", 0);
        let factor = |skip| {
            self.solver
                .factor_any(primes(control).skip(skip).step_by(2), control)?
                .ok_or_else(out_of_primes)
        };
        let (first, second) = rayon::join(|| factor(0), || factor(1));
        let (first, second) = (self.solver.keep(first?), second?);
        if first.prime == second.prime {
            return Ok(None);
        }
        let needed =
            ((2 * bound + 2) as f64 / (first.prime.bits() + second.prime.bits())) as usize + 1;
        control.begin("lifting the stationary vector", needed as u64);
        let mut lanes = [
            Lane::new(self, first, &sums, control)?,
            Lane::new(self, &second, &sums, control)?,
        ];

        // A short answer shows itself early, and is then cheaper to check than to lift to the bound.
        for length in std::iter::successors(Some(2), |length| Some(4 * length))
            .take_while(|&length| length < needed / 3)
        {
            let (residues, modulus) = lift_both(&mut lanes, length, control)?;
            let residue = residues
                .into_iter()
                .zip(1u32..)
                .map(|(residue, weight)| residue * weight)
                .sum();
            if (Congruence { residue, modulus })
                .likely_fraction(control)?
                .is_some()
            {
                return Ok(None);
            }
        }
        let (residues, modulus) = lift_both(&mut lanes, needed, control)?;
        control.begin("reconstructing the fractions", 0);
        let (mut values, mut scale) = (Vec::<Int>::new(), Int::ONE);
        for residue in residues {
            // The scale divides the last minor, so the product stays within the bound.
            let known = Congruence {
                residue: residue * &scale,
                modulus: modulus.clone(),
            };
            let (numerator, denominator) = known.bounded_fraction(bound, control)?;
            if !denominator.is_one() {
                values
                    .iter_mut()
                    .chain([&mut scale])
                    .for_each(|value| *value *= &denominator);
            }
            values.push(numerator);
        }
        Ok(Some(values))
    }

    /// `None` when the weights of a sum do not fit a word together.
    fn over_unknowns(
        &self,
        sums: &[Vec<(u32, Int)>],
        control: &Control,
    ) -> Result<Option<Vec<Sum>>> {
        let mut weights = vec![0; self.solver.size() + 1];
        let mut converted = Vec::new();
        for sum in sums {
            let (mut classes, mut total) = (Vec::new(), 0u64);
            for (node, weight) in sum {
                control.check()?;
                let Some(weight) = u64::try_from(weight)
                    .ok()
                    .filter(|&weight| total.checked_add(weight).is_some())
                else {
                    return Ok(None);
                };
                let class = self.lumping.class_of[*node as usize] as usize;
                classes
                    .extend((weights[class] == 0 && class < self.solver.size()).then_some(class));
                weights[class] += weight;
                total += weight;
            }
            let terms = control.collect(classes.into_iter().map(|class| {
                (
                    self.solver.ranks[class],
                    std::mem::take(&mut weights[class]),
                )
            }))?;
            converted.push(Sum {
                terms,
                constant: std::mem::take(&mut weights[self.solver.size()]),
                total,
            });
        }
        Ok(Some(converted))
    }
}

/// The digits of the sums in the base of one prime.
struct Lane<'a> {
    base: Int,
    lifter: Lifter<'a>,
    length: usize,
    digits: Vec<(&'a Sum, Vec<Int>)>,
}

impl<'a> Lane<'a> {
    fn new(
        perron: &'a Perron,
        factors: &'a Factors,
        sums: &'a [Sum],
        control: &Control,
    ) -> Result<Self> {
        let lifter = perron
            .solver
            .lifter(factors, &perron.last_column, control)?;
        Ok(Self {
            base: factors.prime.get().into(),
            lifter,
            length: 0,
            digits: sums.iter().map(|sum| (sum, Vec::new())).collect(),
        })
    }

    /// The sums modulo `base^length`.
    fn lift(&mut self, length: usize, control: &Control) -> Result<Vec<Int>> {
        while self.length < length {
            control.reach(self.length as u64)?;
            let digit = self.lifter.next(control)?;
            for (sum, digits) in &mut self.digits {
                let terms = sum
                    .terms
                    .iter()
                    .map(|&(rank, weight)| u128::from(weight) * u128::from(digit[rank as usize]));
                digits.push(terms.sum::<u128>().into());
            }
            self.length += 1;
        }
        control.collect(
            self.digits
                .iter()
                .map(|(sum, digits)| from_digits(digits.clone(), self.base.clone()) + sum.constant),
        )
    }
}

/// The sums, and the modulus to which the two lanes know them after `length` digits each.
fn lift_both(lanes: &mut [Lane; 2], length: usize, control: &Control) -> Result<(Vec<Int>, Int)> {
    let found: Vec<_> = lanes
        .par_iter_mut()
        .map(|lane| lane.lift(length, control))
        .collect::<Result<_>>()?;
    let joiner = Joiner::new(lanes[0].base.pow(length), lanes[1].base.pow(length));
    let joined = found[0]
        .iter()
        .zip(&found[1])
        .map(|(first, second)| joiner.join(first, second));
    Ok((control.collect(joined)?, joiner.modulus()))
}
