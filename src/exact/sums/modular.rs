//! The sums by p-adic lifting. Each of two cores lifts half of the digits, with a prime of its own.
//!
//! Invariant: with the last entry fixed at 1, each sum is a fraction whose parts are within the
//! bound, and the modulus is above twice their product.

use rayon::prelude::*;

use super::{Sum, at_one_scale};
use crate::exact::factor::Factors;
use crate::exact::int::Int;
use crate::exact::lift::{Lifter, from_digits};
use crate::exact::perron::Perron;
use crate::exact::prime::{out_of_primes, primes};
use crate::exact::reconstruct::{Congruence, Joiner};
use crate::support::control::Control;
use crate::support::error::Result;

/// A sum over the solver's unknowns.
struct Ranked {
    terms: Sum,
    /// The weight of the last class, whose entry is 1.
    constant: u64,
}

impl Perron {
    pub(super) fn lifted_sums(&self, sums: &[Sum], control: &Control) -> Result<Option<Vec<Int>>> {
        let (solver, bound) = (self.solver(control)?, self.bound(sums));
        let ranked = |sum: &Sum| {
            let terms = sum
                .iter()
                .filter_map(|&(class, weight)| Some((*solver.ranks.get(class as usize)?, weight)));
            let constant = sum
                .iter()
                .find(|term| term.0 as usize == solver.size())
                .map_or(0, |term| term.1);
            control
                .collect(terms)
                .map(|terms| Ranked { terms, constant })
        };
        let sums = sums.iter().map(ranked).collect::<Result<Vec<_>>>()?;

        control.begin("factoring modulo two primes", 0);
        let factor = |skip| {
            solver
                .factor_any(primes(control).skip(skip).step_by(2), control)?
                .ok_or_else(out_of_primes)
        };
        let (first, second) = rayon::join(|| factor(0), || factor(1));
        let (first, second) = (solver.keep(first?), second?);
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
        // A denominator found so far divides the last minor, so a product with it stays within the bound.
        at_one_scale(residues, |residue| {
            Congruence {
                residue,
                modulus: modulus.clone(),
            }
            .bounded_fraction(bound, control)
        })
        .map(Some)
    }
}

/// The digits of the sums in the base of one prime.
struct Lane<'a> {
    base: Int,
    lifter: Lifter<'a>,
    length: usize,
    digits: Vec<(&'a Ranked, Vec<Int>)>,
}

impl<'a> Lane<'a> {
    fn new(
        perron: &'a Perron,
        factors: &'a Factors,
        sums: &'a [Ranked],
        control: &Control,
    ) -> Result<Self> {
        let lifter = perron
            .solver(control)?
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
