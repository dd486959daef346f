//! The sums by p-adic lifting. Each of two cores lifts half of the digits, with a prime of its own.
//!
//! With the last entry fixed at 1, each sum is a fraction whose parts are below `2^bound`, over the
//! last entry of the eigenvector in integers. Two such fractions that agree modulo a number above
//! `2^(2 · bound + 1)` are equal, since that number divides the difference of their cross products.
//!
//! Each digit is checked as it is lifted. The fractions are checked at the end, against the bound
//! and against spare digits, which a fraction from a wrong bound would match only by chance.

use rayon::prelude::*;

use super::sum::{Sum, weight_bits};
use crate::exact::factor::Factors;
use crate::exact::int::{Int, bits, longest};
use crate::exact::lift::{Lifter, from_digits};
use crate::exact::perron::{Perron, Reduced};
use crate::exact::reconstruct::{Congruence, Joiner, over_one_denominator};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;
use crate::support::tuning::perron::MAX_LIFTING_WORK;

const SPARE_BITS: usize = 64;

pub(super) struct Lifting<'a> {
    lanes: [Lane<'a>; 2],
    sums: Vec<Sum>,
    bound: usize,
    /// The digits that each lane needs.
    needed: usize,
}

/// The digits of the sums in the base of one prime.
struct Lane<'a> {
    base: Int,
    lifter: Lifter<'a>,
    length: usize,
    digits: Vec<Vec<Int>>,
}

impl<'a> Lifting<'a> {
    pub fn new(
        equation: &'a Perron,
        sums: &[Sum],
        minor_bits: usize,
        control: &Control,
    ) -> Result<Self> {
        control.begin("ordering the states for elimination", 0);
        let Reduced { solver, right } = equation.reduced(control)?;
        control.begin("factoring modulo two primes", 0);
        let lane = |factors: &'a Factors| -> Result<Lane<'a>> {
            Ok(Lane {
                base: factors.prime.get().into(),
                lifter: solver.lifter(factors, right, control)?,
                length: 0,
                digits: vec![Vec::new(); sums.len()],
            })
        };
        let [first, second] = solver.two_factors(control)?;
        let bound = minor_bits + weight_bits(sums);
        let needed =
            (2 * bound + 1 + SPARE_BITS) as f64 / (first.prime.bits() + second.prime.bits());
        Ok(Self {
            lanes: [lane(first)?, lane(second)?],
            sums: sums.iter().map(|sum| sum.ranked(&solver.ranks)).collect(),
            bound,
            needed: needed as usize + 1,
        })
    }

    /// Lifts until the sums seem to be short, and gives the digits that showed it. `None` once
    /// there is little to gain from that.
    pub fn next_short_length(&mut self, control: &Control) -> Result<Option<usize>> {
        control.begin("lifting the stationary vector", self.needed as u64);
        loop {
            let length = (4 * self.lanes[0].length).max(2);
            if length >= self.needed / 3 || !self.is_affordable(16 * length) {
                return Ok(None);
            }
            let (residues, modulus) = self.lift(length, control)?;
            let mixed = residues
                .into_iter()
                .zip(1u32..)
                .map(|(residue, weight)| residue * weight);
            let residue = mixed.sum();
            if (Congruence { residue, modulus })
                .likely_fraction(control)?
                .is_some()
            {
                return Ok(Some(length));
            }
        }
    }

    fn is_affordable(&self, digits: usize) -> bool {
        digits as u64 * self.lanes[0].lifter.work() <= MAX_LIFTING_WORK
    }

    pub fn finish(mut self, control: &Control) -> Result<Vec<Int>> {
        if !self.is_affordable(self.needed) {
            return Err(Error::Limit(format!(
                "the exact fraction may have {} digits, and finding them would pass the limit of about an hour's work; ask for bounds",
                thousands(self.bound * 3 / 10)
            )));
        }
        let (residues, modulus) = self.lift(self.needed, control)?;
        control.begin("reconstructing the fractions", 0);
        // A denominator found so far divides the last entry, so a product with it is within the bound.
        let found = over_one_denominator(residues.clone(), |residue| {
            let modulus = modulus.clone();
            Congruence { residue, modulus }.bounded_fraction(self.bound, control)
        })?;
        let is_congruent = |(numerator, residue): (&Int, Int)| {
            ((residue * &found.denominator - numerator) % &modulus).is_zero()
        };
        if bits(&found.denominator).max(longest(&found.numerators)) > self.bound
            || !found.numerators.iter().zip(residues).all(is_congruent)
        {
            return Err(Error::Unconfirmed("a lifted fraction"));
        }
        Ok(found.numerators)
    }

    /// The sums, and the modulus to which the two lanes know them after `length` digits each.
    fn lift(&mut self, length: usize, control: &Control) -> Result<(Vec<Int>, Int)> {
        let lanes = self.lanes.par_iter_mut();
        let found: Vec<_> = lanes
            .map(|lane| lane.lift(&self.sums, length, control))
            .collect::<Result<_>>()?;
        let [first, second] = self.lanes.each_ref().map(|lane| lane.base.pow(length));
        let joiner = Joiner::new(first, second);
        let joined = found[0]
            .iter()
            .zip(&found[1])
            .map(|(first, second)| joiner.join(first, second));
        Ok((control.collect(joined)?, joiner.modulus()))
    }
}

impl Lane<'_> {
    /// The sums modulo `base^length`.
    fn lift(&mut self, sums: &[Sum], length: usize, control: &Control) -> Result<Vec<Int>> {
        while self.length < length {
            control.reach(self.length as u64)?;
            // The last entry is 1, and is not among the unknowns.
            let (digit, last) = (self.lifter.next(control)?, i64::from(self.length == 0));
            for (sum, digits) in sums.iter().zip(&mut self.digits) {
                digits.extend(sum.of(|rank| [digit.get(rank).map_or(last, |&value| value.into())]));
            }
            self.length += 1;
        }
        let value = |digits: &Vec<Int>| from_digits(digits.clone(), self.base.clone());
        control.collect(self.digits.iter().map(value))
    }
}
