//! The positive eigenvector of an irreducible non-negative matrix.
//!
//! Invariant: a positive `x` with `M x = root · x` proves that `root` is the spectral radius, and
//! is unique up to scale. So it is constant on the classes of a lumping, and fixing its last entry
//! leaves a non-singular M-matrix to solve.

use super::int::{Int, longest, memory};
use super::lump::{Link, Lumping};
use super::matrix::Matrix;
use super::order::Order;
use super::solve::Solver;
use super::vector::Vector;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lazy::Lazy;
use crate::support::text::thousands;
use crate::support::tuning::perron::{ENTRY_WORK, FACTORING_SPEED, LIFTING_SPEED, QUICK_DIGITS};

/// The equation `M x = root · x`, with one unknown for each class of equal entries.
#[derive(Debug)]
pub(crate) struct Perron {
    root: Int,
    class_of: Vec<u32>,
    quotient: Matrix,
    reduced: Lazy<Reduced>,
    estimated_core: Lazy<usize>,
}

/// The equation for every class but the last, whose entry is taken to be 1.
#[derive(Debug)]
pub(super) struct Reduced {
    pub solver: Solver,
    pub right: Vec<Int>,
}

impl Perron {
    pub fn new(matrix: &Matrix, root: &Int, control: &Control) -> Result<Self> {
        let links = matrix.entries().map(|(from, to, weight)| Link {
            from,
            label: 0,
            weight,
            to,
        });
        let Lumping {
            class_of,
            first_nodes,
        } = Lumping::new(matrix.size(), links, control)?;
        let quotient = Matrix::from_rows(first_nodes.len(), control, |class, row| {
            let entries = matrix.row(first_nodes[class] as usize).iter();
            row.extend(entries.map(|(column, value)| (class_of[*column as usize], value.clone())));
        })?;
        Ok(Self {
            root: root.clone(),
            class_of,
            quotient,
            reduced: Lazy::default(),
            estimated_core: Lazy::default(),
        })
    }

    /// The number of unknowns.
    pub fn classes(&self) -> usize {
        self.quotient.size()
    }

    /// Of the equation's matrix.
    pub fn entry_count(&self) -> usize {
        self.quotient.entry_count()
    }

    pub(super) fn root(&self) -> &Int {
        &self.root
    }

    pub(super) fn class_of(&self) -> &[u32] {
        &self.class_of
    }

    pub(super) fn quotient(&self) -> &Matrix {
        &self.quotient
    }

    pub(super) fn reduced(&self, control: &Control) -> Result<&Reduced> {
        self.reduced_in(None, control)
    }

    /// In an order that has been found for the whole matrix, or else in its own.
    pub(super) fn reduced_in(&self, order: Option<Order>, control: &Control) -> Result<&Reduced> {
        self.reduced.get(|| {
            let last = self.classes() - 1;
            let matrix = self.quotient.subtracted_from(&self.root, last, control)?;
            Ok(Reduced {
                solver: match order {
                    Some(order) => Solver::in_order(&matrix, order.without_last(), control)?,
                    None => Solver::new(&matrix, control)?,
                },
                right: control
                    .collect((0..last).map(|row| self.quotient.get(row, last).clone()))?,
            })
        })
    }

    /// The eigenvector in positive integers, for a `root` that is known to be the radius.
    pub fn vector(&self, control: &Control) -> Result<Vec<Int>> {
        let Reduced { solver, right } = self.reduced(control)?;
        let vector = self.completed(solver.solve(right, control)?, control)?;
        vector.ok_or(Error::Unconfirmed("an eigenvector"))
    }

    fn estimated_core(&self, control: &Control) -> Result<usize> {
        let estimate = || Order::estimate_core(&self.quotient, control);
        self.estimated_core.get(estimate).copied()
    }

    /// The eigenvector, if it takes only a few passes, or about `work` multiplications.
    pub fn quick_vector(&self, work: u64, control: &Control) -> Result<Option<Vec<Int>>> {
        let core = self.estimated_core(control)? as u64;
        let is_small = core <= control.tuning().cheap_eigenvector as u64;
        if !is_small && core.saturating_pow(3) / FACTORING_SPEED > work {
            return Ok(None);
        }
        let digit_work = core * core / LIFTING_SPEED + ENTRY_WORK * self.entry_count() as u64;
        self.short_vector(QUICK_DIGITS.max((work / digit_work) as usize), control)
    }

    /// The eigenvector, if its entries have at most `digits` digits in base p.
    pub(super) fn short_vector(
        &self,
        digits: usize,
        control: &Control,
    ) -> Result<Option<Vec<Int>>> {
        let Reduced { solver, right } = self.reduced(control)?;
        match solver.solve_within(right, digits, control)? {
            Some(solution) => self.completed(solution, control),
            None => Ok(None),
        }
    }

    /// The eigenvector, if `root` is the radius. Below the radius a pivot can be truly 0, so a
    /// caller who cannot rule that out must limit the primes that are tried.
    pub fn vector_if_any(&self, attempts: usize, control: &Control) -> Result<Option<Vec<Int>>> {
        let Reduced { solver, right } = self.reduced(control)?;
        let Some(factors) = solver.factors(0, attempts, control)? else {
            return Ok(None);
        };
        // The last equation fails modulo a prime only if it fails, and that saves the lifting.
        let prime = factors.prime;
        let residues: Vec<u32> = right.iter().map(|value| prime.residue(value)).collect();
        let solution = solver.solve_modulo(factors, &residues).into_iter();
        let entries: Vec<Int> = solution.chain([1]).map(Int::from).collect();
        if prime.residue(&(self.quotient.row_times(right.len(), &entries) - &self.root)) != 0 {
            return Ok(None);
        }
        self.completed(solver.solve(right, control)?, control)
    }

    /// From a solution of the reduced equation, if it is positive and meets the last equation too.
    fn completed(&self, solution: Vector, control: &Control) -> Result<Option<Vec<Int>>> {
        let Vector {
            numerators: mut by_class,
            denominator,
        } = solution.reduced(control)?;
        let last = by_class.len();
        by_class.push(denominator);
        let holds = self.quotient.row_times(last, &by_class) == &self.root * &by_class[last];
        if !holds || by_class.iter().any(|value| *value <= Int::ZERO) {
            return Ok(None);
        }
        let size = self.class_of.len();
        control.allow(memory(size, longest(&by_class)), || {
            format!("an exact vector for {} states", thousands(size))
        })?;
        let entries = self
            .class_of
            .iter()
            .map(|&class| by_class[class as usize].clone());
        control.collect(entries).map(Some)
    }
}
