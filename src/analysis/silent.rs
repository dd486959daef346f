//! Solving with `S = d I − E`, which is how `E* = (I − E)⁻¹ = d S⁻¹` is applied (step II.2.a).
//!
//! Only the states that a silent edge touches need a linear system. On the others `S` is `d`.

use super::denominators::row_denominators;
use crate::exact::{
    Factors, Int, Matrix, Prime, Solver, Vector, bits, gcd, lcm, log2_above, longest, memory, times,
};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::lazy::Lazy;

const UNTOUCHED: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct SilentSystem {
    denominator: Int,
    /// In order.
    touched: Vec<u32>,
    /// Of each state among the touched.
    places: Vec<u32>,
    /// `S`, on the touched.
    matrix: Matrix,
    solver: Lazy<Solver>,
}

/// The same, modulo a prime.
pub(super) struct ModularSolver<'a> {
    system: &'a SilentSystem,
    solver: &'a Solver,
    prime: Prime,
    factors: Factors,
    inverse_denominator: u32,
}

impl SilentSystem {
    /// From the entries of `E`.
    pub fn new<'a>(
        size: usize,
        entries: impl Iterator<Item = (u32, u32, &'a Int)> + Clone,
        denominator: &Int,
        control: &Control,
    ) -> Result<Self> {
        let (mut places, mut touched) = (vec![UNTOUCHED; size], Vec::new());
        for (row, column, _) in entries.clone() {
            (places[row as usize], places[column as usize]) = (0, 0);
        }
        for (place, state) in places.iter_mut().zip(0..).filter(|(place, _)| **place == 0) {
            *place = touched.len() as u32;
            touched.push(state);
        }
        let entries = entries
            .map(|(row, column, weight)| (places[row as usize], places[column as usize], weight));
        let silent = Matrix::from_entries(touched.len(), entries, control)?;
        Ok(Self {
            matrix: silent.subtracted_from(denominator, touched.len(), control)?,
            denominator: denominator.clone(),
            touched,
            places,
            solver: Lazy::default(),
        })
    }

    fn solver(&self, control: &Control) -> Result<&Solver> {
        self.solver.get(|| Solver::new(&self.matrix, control))
    }

    fn gather<T: Clone>(&self, vector: &[T]) -> impl Iterator<Item = T> {
        self.touched
            .iter()
            .map(|&state| vector[state as usize].clone())
    }

    pub fn solve(&self, mut vector: Vector, control: &Control) -> Result<Vector> {
        if !self.touched.is_empty() {
            let right = control.collect(self.gather(&vector.numerators))?;
            let solution = self.solver(control)?.solve(&right, control)?;
            let length = longest(&vector.numerators) + bits(&solution.denominator);
            control.allow(memory(self.places.len(), length), || {
                "an exact vector".into()
            })?;
            for value in &mut vector.numerators {
                control.check()?;
                *value = times(value, &solution.denominator);
            }
            for (&state, value) in self.touched.iter().zip(solution.numerators) {
                control.check()?;
                vector.numerators[state as usize] = times(&value, &self.denominator);
            }
            vector.denominator *= solution.denominator;
        }
        vector.denominator *= &self.denominator;
        vector.reduced(control)
    }

    /// For each `(row, factor)`, take that row of `S⁻¹` times the factor. All their entries have a
    /// common denominator of at most 2 to this power.
    pub fn denominator_bits(
        &self,
        uses: impl Iterator<Item = (u32, Int)>,
        control: &Control,
    ) -> Result<f64> {
        // `d · det S` always serves, and the determinant of an M-matrix is at most its diagonal's product.
        let crude = (self.touched.len() + 1) as f64 * log2_above(&self.denominator);
        let Some(rows) = row_denominators(&self.matrix, &self.denominator, control)? else {
            return Ok(crude);
        };
        let mut common = Int::ONE;
        for (row, factor) in uses {
            control.check()?;
            let own = rows.known.get(self.places[row as usize] as usize);
            let below = own.map_or_else(|| self.denominator.clone(), |own| own * &self.denominator);
            if !(&factor * &common % &below).is_zero() {
                common = lcm(&common, &(&below / gcd(&below, &factor)));
            }
        }
        Ok(crude.min(log2_above(&common) + rows.unknown_bits))
    }

    /// `None` for a prime that divides a pivot.
    pub fn modulo(&self, prime: Prime, control: &Control) -> Result<Option<ModularSolver<'_>>> {
        let (solver, inverse) = (
            self.solver(control)?,
            prime.invert(prime.residue(&self.denominator)),
        );
        let found = solver.factor(prime, control)?.zip(inverse);
        Ok(found.map(|(factors, inverse_denominator)| ModularSolver {
            system: self,
            solver,
            prime,
            factors,
            inverse_denominator,
        }))
    }
}

impl ModularSolver<'_> {
    pub fn solve(&self, vector: &[u32]) -> Vec<u32> {
        let divided = |&value: &u32| self.prime.multiply(value, self.inverse_denominator);
        let mut solution: Vec<u32> = vector.iter().map(divided).collect();
        let right: Vec<u32> = self.system.gather(vector).collect();
        for (&state, value) in self
            .system
            .touched
            .iter()
            .zip(self.solver.solve_modulo(&self.factors, &right))
        {
            solution[state as usize] = value;
        }
        solution
    }

    /// Puts the entries of a row of `S⁻¹` in `row`. `None` when they are too many to find one by one.
    pub fn inverse_row(&self, state: u32, row: &mut Vec<(u32, u32)>) -> Option<()> {
        row.clear();
        match self.system.places[state as usize] {
            UNTOUCHED => row.push((state, self.inverse_denominator)),
            place => {
                let entries = self.solver.inverse_row(&self.factors, place)?.into_iter();
                row.extend(
                    entries.map(|(column, value)| (self.system.touched[column as usize], value)),
                );
            }
        }
        Some(())
    }
}
