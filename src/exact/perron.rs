//! The positive eigenvector of an irreducible non-negative matrix.
//!
//! Invariant: a positive `x` with `M x = root · x` proves that `root` is the spectral radius, and
//! is unique up to scale. So it is constant on the classes of a lumping, and fixing its last entry
//! leaves a non-singular M-matrix to solve.

use std::sync::OnceLock;

use super::int::Int;
use super::lump::{Link, Lumping};
use super::matrix::Matrix;
use super::prime::primes;
use super::solve::Solver;
use crate::support::control::Control;
use crate::support::error::Result;

/// The equation `M x = root · x`, made ready to solve.
#[derive(Debug)]
pub(crate) struct Perron {
    pub(super) root: Int,
    pub(super) lumping: Lumping,
    pub(super) quotient: Matrix,
    solver: OnceLock<Solver>,
    pub(super) last_column: Vec<Int>,
}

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
        Ok(Self {
            root: root.clone(),
            lumping,
            quotient,
            solver: OnceLock::new(),
            last_column,
        })
    }

    /// For every class but the last.
    pub(super) fn solver(&self, control: &Control) -> Result<&Solver> {
        if let Some(solver) = self.solver.get() {
            return Ok(solver);
        }
        let matrix = self
            .quotient
            .subtracted_from(&self.root, self.last_column.len(), control)?;
        let solver = Solver::new(&matrix, control)?;
        Ok(self.solver.get_or_init(|| solver))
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
        let solver = self.solver(control)?;
        let Some(factors) = solver.factors(primes(control).take(attempts), control)? else {
            return Ok(None);
        };
        // The last equation fails modulo a prime only if it fails, and that saves the lifting.
        let (prime, last) = (factors.prime, solver.size());
        let right: Vec<u32> = self
            .last_column
            .iter()
            .map(|value| prime.residue(value))
            .collect();
        let residues: Vec<Int> = solver
            .solve_modulo(factors, &right)
            .into_iter()
            .chain([1])
            .map(Int::from)
            .collect();
        if prime.residue(&(self.quotient.row_times(last, &residues) - &self.root)) != 0 {
            return Ok(None);
        }
        let solution = solver.solve(&self.last_column, control)?.reduced(control)?;
        let mut by_class = solution.numerators;
        by_class.push(solution.denominator);
        let holds = self.quotient.row_times(last, &by_class) == &self.root * &by_class[last];
        if !holds || by_class.iter().any(|value| *value <= Int::ZERO) {
            return Ok(None);
        }
        let entries = self
            .lumping
            .class_of
            .iter()
            .map(|&class| by_class[class as usize].clone());
        control.collect(entries).map(Some)
    }
}
