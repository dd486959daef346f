//! The positive eigenvector of an irreducible non-negative matrix.
//!
//! Invariant: a positive `x` with `M x = root · x` proves that `root` is the spectral radius, and
//! is unique up to scale. So it is constant on the classes of a lumping, and fixing its last entry
//! leaves a non-singular M-matrix to solve.

use rayon::prelude::*;

use super::factor::Factors;
use super::int::{Int, bits};
use super::lift::{Lifter, from_digits};
use super::lump::{Link, Lumping};
use super::matrix::Matrix;
use super::prime::{out_of_primes, primes};
use super::reconstruct::{Congruence, Joiner};
use super::solve::Solver;
use super::vector::dot;
use crate::control::Control;
use crate::error::Result;

/// Below this size the whole vector costs no more than a few sums of its entries.
const SUMS_SIZE: usize = 128;

/// The equation `M x = root · x`, made ready to solve.
#[derive(Debug)]
pub(crate) struct Perron {
    root: Int,
    lumping: Lumping,
    quotient: Matrix,
    /// For every class but the last.
    solver: Solver,
    last_column: Vec<Int>,
}

/// A weighted sum of a vector's entries, as `(place, weight)`.
type Sum = Vec<(u32, u64)>;

impl Perron {
    pub fn new(matrix: &Matrix, root: &Int, control: &Control) -> Result<Self> {
        let links = matrix.entries().map(|(from, to, weight)| Link {
            from,
            label: 0,
            weight,
            to,
        });
        let lumping = Lumping::new(matrix.size(), links, control)?;
        let quotient = Matrix::from_rows(lumping.len(), control, |class, row| {
            let entries = matrix.row(lumping.first_nodes[class] as usize).iter();
            row.extend(
                entries.map(|(column, value)| (lumping.class_of[*column as usize], value.clone())),
            );
        })?;
        let last = lumping.len() - 1;
        let last_entry = |row: &[(u32, Int)]| {
            row.last()
                .filter(|entry| entry.0 as usize == last)
                .map_or(Int::ZERO, |entry| entry.1.clone())
        };
        let last_column = quotient.rows().take(last).map(last_entry).collect();
        let solver = Solver::new(&quotient.subtracted_from(root, last, control)?, control)?;
        Ok(Self {
            root: root.clone(),
            lumping,
            quotient,
            solver,
            last_column,
        })
    }

    /// The eigenvector in positive integers, or `None` when `root` is above the radius.
    pub fn vector(&self, control: &Control) -> Result<Option<Vec<Int>>> {
        self.vector_within(usize::MAX, control)
    }

    /// Like [`vector`](Self::vector), for a `root` that may also be below the radius. A pivot can
    /// then be truly 0, so only so many primes are tried.
    pub(super) fn vector_within(
        &self,
        attempts: usize,
        control: &Control,
    ) -> Result<Option<Vec<Int>>> {
        let Some(factors) = self
            .solver
            .factors(primes(control).take(attempts), control)?
        else {
            return Ok(None);
        };
        // The last equation fails modulo a prime only if it fails, and that saves the lifting.
        let (prime, last) = (factors.prime, self.solver.size());
        let right: Vec<u32> = self
            .last_column
            .iter()
            .map(|value| prime.residue(value))
            .collect();
        let residues: Vec<Int> = self
            .solver
            .solve_modulo(factors, &right)
            .into_iter()
            .chain([1])
            .map(Int::from)
            .collect();
        if prime.residue(&(self.quotient.row_times(last, &residues) - &self.root)) != 0 {
            return Ok(None);
        }
        let solution = self
            .solver
            .solve(&self.last_column, control)?
            .reduced(control)?;
        let mut by_class = solution.numerators;
        by_class.push(solution.denominator);
        let holds = self.quotient.row_times(last, &by_class) == &self.root * &by_class[last];
        if !holds || by_class.iter().any(|value| *value <= Int::ZERO) {
            return Ok(None);
        }
        let entry = |&class: &u32| control.check().map(|()| by_class[class as usize].clone());
        self.lumping
            .class_of
            .iter()
            .map(entry)
            .collect::<Result<_>>()
            .map(Some)
    }

    /// Weighted sums of the eigenvector's entries, all at one scale, for a matrix whose columns
    /// each sum to `root`. `None` when the whole vector is the cheaper way to them.
    ///
    /// No vector is checked here: a bound is the proof. By the matrix-tree theorem the eigenvector
    /// is the list of principal minors of `root · I − M`, each at most the product of its diagonal.
    /// A fraction within such a bound is the only one with its residue.
    pub fn sums(&self, sums: &[Vec<(u32, Int)>], control: &Control) -> Result<Option<Vec<Int>>> {
        let last = self.solver.size();
        let Some(sums) = self.by_class(sums).filter(|_| last >= SUMS_SIZE) else {
            return Ok(None);
        };
        // Lumping scales the minors by at most the number of nodes, and weights are 64-bit.
        let minor_bits = if let Ok(root) = u64::try_from(&self.root) {
            (root as f64).log2() + 1e-9
        } else {
            bits(&self.root) as f64
        };
        let bound = (last as f64 * minor_bits) as usize
            + 2 * (1 + self.lumping.class_of.len().ilog2() as usize)
            + 65;

        // Each core lifts half of the digits, with a prime of its own.
        control.begin("factoring modulo two primes", 0);
        let every_other = |skip| primes(control).skip(skip).step_by(2);
        let (first, second) = rayon::join(
            || self.solver.factor_any(every_other(0), control),
            || self.solver.factor_any(every_other(1), control),
        );
        let (first, second) = (
            self.solver.keep(first?.ok_or_else(out_of_primes)?),
            second?.ok_or_else(out_of_primes)?,
        );
        if first.prime == second.prime {
            return Ok(None);
        }
        let needed =
            ((2 * bound + 2) as f64 / (first.prime.bits() + second.prime.bits())) as usize + 1;
        control.begin("lifting the stationary vector", needed as u64);
        let mut lanes = [first, &second].map(|factors| Lane::new(self, factors, sums.len()));

        // A short answer shows itself early, and is then cheaper to check than to lift to the bound.
        let mut length = 4;
        while length < needed / 3 {
            let (residues, modulus) = lift_both(&mut lanes, &sums, length, control)?;
            let residue = dot(
                &residues,
                &(1..=residues.len()).map(Int::from).collect::<Vec<_>>(),
                control,
            )?;
            if (Congruence { residue, modulus })
                .likely_fraction(control)?
                .is_some()
            {
                return Ok(None);
            }
            length *= 4;
        }
        let (residues, modulus) = lift_both(&mut lanes, &sums, needed, control)?;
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

    /// Each sum over the solver's order, and its weight on the last class. `None` for long weights.
    fn by_class(&self, sums: &[Vec<(u32, Int)>]) -> Option<Vec<(Sum, u128)>> {
        let last = self.solver.size() as u32;
        let mut ranks = vec![last; last as usize + 1];
        for (class, rank) in self
            .solver
            .ordered(&(0..last).collect::<Vec<_>>())
            .into_iter()
            .zip(0..)
        {
            ranks[class as usize] = rank;
        }
        let convert = |sum: &Vec<(u32, Int)>| {
            let mut terms = sum
                .iter()
                .map(|(node, weight)| {
                    (
                        ranks[self.lumping.class_of[*node as usize] as usize],
                        weight.clone(),
                    )
                })
                .collect();
            super::vector::merge_by_place(&mut terms);
            let mut terms: Sum = terms
                .iter()
                .map(|(rank, weight)| Some((*rank, u64::try_from(weight).ok()?)))
                .collect::<Option<_>>()?;
            let constant = terms.pop_if(|term| term.0 == last).map_or(0, |term| term.1);
            Some((terms, constant.into()))
        };
        sums.iter().map(convert).collect()
    }
}

/// The digits of the sums in the base of one prime.
struct Lane<'a> {
    base: Int,
    lifter: Lifter<'a>,
    length: usize,
    digits: Vec<Vec<Int>>,
}

impl<'a> Lane<'a> {
    fn new(perron: &'a Perron, factors: &'a Factors, sums: usize) -> Self {
        let lifter = perron.solver.lifter(factors, &perron.last_column);
        Self {
            base: factors.prime.get().into(),
            lifter,
            length: 0,
            digits: vec![Vec::new(); sums],
        }
    }

    /// The sums modulo `base^length`.
    fn lift(&mut self, sums: &[(Sum, u128)], length: usize, control: &Control) -> Result<Vec<Int>> {
        while self.length < length {
            control.reach(self.length as u64)?;
            let digit = self.lifter.next(control)?;
            for ((terms, _), digits) in sums.iter().zip(&mut self.digits) {
                let sum: u128 = terms
                    .iter()
                    .map(|&(rank, weight)| u128::from(weight) * u128::from(digit[rank as usize]))
                    .sum();
                digits.push(sum.into());
            }
            self.length += 1;
        }
        let total = |(digits, (_, constant)): (&Vec<Int>, &(Sum, u128))| {
            control
                .check()
                .map(|()| from_digits(digits.clone(), self.base.clone()) + constant)
        };
        self.digits.iter().zip(sums).map(total).collect()
    }
}

/// The sums, and the modulus to which the two lanes know them after `length` digits each.
fn lift_both(
    lanes: &mut [Lane; 2],
    sums: &[(Sum, u128)],
    length: usize,
    control: &Control,
) -> Result<(Vec<Int>, Int)> {
    let found: Vec<_> = lanes
        .par_iter_mut()
        .map(|lane| lane.lift(sums, length, control))
        .collect::<Result<_>>()?;
    let joiner = Joiner::new(lanes[0].base.pow(length), lanes[1].base.pow(length));
    let join = |(first, second)| control.check().map(|()| joiner.join(first, second));
    Ok((
        found[0]
            .iter()
            .zip(&found[1])
            .map(join)
            .collect::<Result<_>>()?,
        joiner.modulus(),
    ))
}
