//! Solving with `S = d I − E`.
//!
//! Only the states that a silent edge touches need a linear system. On the others `S` is `d`.

use super::automaton::{Direction, Edge};
use crate::exact::{Factors, Int, Matrix, Prime, Solver, Vector};
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Debug)]
pub(crate) struct SilentSolver {
    denominator: Int,
    /// In order.
    touched: Vec<u32>,
    solver: Solver,
}

/// The same, modulo a prime.
pub(crate) struct ModularSolver<'a> {
    exact: &'a SilentSolver,
    prime: Prime,
    factors: Factors,
    inverse_denominator: u32,
}

impl SilentSolver {
    pub fn new(
        size: usize,
        edges: &[Edge],
        denominator: &Int,
        direction: Direction,
        control: &Control,
    ) -> Result<Self> {
        let mut places = vec![None; size];
        for edge in edges {
            (places[edge.from as usize], places[edge.to as usize]) = (Some(0), Some(0));
        }
        let mut touched = Vec::new();
        for (place, state) in places
            .iter_mut()
            .zip(0..)
            .filter(|(place, _)| place.is_some())
        {
            *place = Some(touched.len() as u32);
            touched.push(state);
        }
        let entries = edges.iter().filter_map(|edge| {
            let (from, to) =
                direction.orient(places[edge.from as usize]?, places[edge.to as usize]?);
            Some((to, from, &edge.weight))
        });
        let matrix = Matrix::from_entries(touched.len(), entries, control)?.subtracted_from(
            denominator,
            touched.len(),
            control,
        )?;
        Ok(Self {
            denominator: denominator.clone(),
            solver: Solver::new(&matrix, control)?,
            touched,
        })
    }

    fn gather<T: Clone>(&self, vector: &[T]) -> impl Iterator<Item = T> {
        self.touched
            .iter()
            .map(|&state| vector[state as usize].clone())
    }

    pub fn solve(&self, mut vector: Vector, control: &Control) -> Result<Vector> {
        let part = self
            .solver
            .solve(&control.collect(self.gather(&vector.numerators))?, control)?;
        for value in &mut vector.numerators {
            control.check()?;
            *value *= &part.denominator;
        }
        for (&state, value) in self.touched.iter().zip(part.numerators) {
            control.check()?;
            vector.numerators[state as usize] = value * &self.denominator;
        }
        vector.denominator *= part.denominator * &self.denominator;
        vector.reduced(control)
    }

    /// `None` for a prime that divides a pivot.
    pub fn modulo(&self, prime: Prime, control: &Control) -> Result<Option<ModularSolver<'_>>> {
        let parts = self
            .solver
            .factor(prime, control)?
            .zip(prime.invert(prime.residue(&self.denominator)));
        Ok(parts.map(|(factors, inverse_denominator)| ModularSolver {
            exact: self,
            prime,
            factors,
            inverse_denominator,
        }))
    }
}

impl ModularSolver<'_> {
    pub fn solve(&self, vector: &[u32]) -> Vec<u32> {
        let mut solution: Vec<u32> = vector
            .iter()
            .map(|&value| self.prime.multiply(value, self.inverse_denominator))
            .collect();
        let part = self.exact.solver.solve_modulo(
            &self.factors,
            &self.exact.gather(vector).collect::<Vec<_>>(),
        );
        for (&state, value) in self.exact.touched.iter().zip(part) {
            solution[state as usize] = value;
        }
        solution
    }
}
