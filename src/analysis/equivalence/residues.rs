//! The weighted automaton modulo a prime, read in one direction.
//!
//! Writing a symbol also multiplies by the number of symbols, so that under a uniform measure every
//! word weighs the same as the empty one.

use crate::analysis::automaton::{Automaton, Edge};
use crate::analysis::chain::{CERTAIN, WeightId};
use crate::analysis::direction::Direction;
use crate::analysis::silent::ModularSolver;
use crate::exact::{Int, Prime};
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) struct Residues<'a> {
    pub automaton: &'a Automaton,
    pub direction: Direction,
    pub prime: Prime,
    pub solver: ModularSolver<'a>,
    weights: Vec<u32>,
    /// Times the number of symbols.
    scaled_weights: Vec<u32>,
}

impl<'a> Residues<'a> {
    /// `None` for a prime that divides a pivot.
    pub fn new(
        automaton: &'a Automaton,
        direction: Direction,
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Self>> {
        let weights: Vec<u32> = automaton
            .weights
            .iter()
            .map(|weight| prime.residue(weight))
            .collect();
        let scale = prime.residue(&automaton.symbols().into());
        let solver = automaton
            .silent(direction, control)?
            .modulo(prime, control)?;
        Ok(solver.map(|solver| Self {
            automaton,
            direction,
            prime,
            solver,
            scaled_weights: weights
                .iter()
                .map(|&weight| prime.multiply(weight, scale))
                .collect(),
            weights,
        }))
    }

    pub fn scaled_weight(&self, id: WeightId) -> u32 {
        self.scaled_weights[id as usize]
    }

    fn add_across(
        &self,
        sums: &mut [u32],
        edges: &[Edge],
        direction: Direction,
        weights: &[u32],
        vector: &[u32],
    ) {
        for edge in edges {
            let (from, to) = direction.orient(edge.from as usize, edge.to as usize);
            sums[to] =
                self.prime
                    .multiply_add(vector[from], weights[edge.weight as usize], sums[to]);
        }
    }

    /// The settled vector with which either direction starts, from its eigenvector.
    pub fn end(&self, end: Direction, eigenvector: &[Int], control: &Control) -> Result<Vec<u32>> {
        let own = control.collect(eigenvector.iter().map(|value| self.prime.residue(value)))?;
        let (mut vector, edges) = (
            vec![0; self.automaton.size],
            &self.automaton.ends[end as usize],
        );
        self.add_across(&mut vector, edges, Direction::Forward, &self.weights, &own);
        Ok(vector)
    }

    /// Multiplies by `S`.
    pub fn unsettle(&self, settled: &[u32]) -> Vec<u32> {
        let (prime, denominator) = (self.prime, self.weights[CERTAIN as usize]);
        let mut fresh: Vec<u32> = settled
            .iter()
            .map(|&value| prime.multiply(value, denominator))
            .collect();
        let negated: Vec<u32> = self
            .weights
            .iter()
            .map(|&weight| prime.negate(weight))
            .collect();
        self.add_across(
            &mut fresh,
            self.automaton.silent_edges(),
            self.direction,
            &negated,
            settled,
        );
        fresh
    }

    /// The fresh vector after one more symbol.
    pub fn write(&self, settled: &[u32], symbol: usize) -> Vec<u32> {
        let (mut fresh, edges) = (vec![0; settled.len()], &self.automaton.writing()[symbol]);
        self.add_across(
            &mut fresh,
            edges,
            self.direction,
            &self.scaled_weights,
            settled,
        );
        fresh
    }

    /// The sum of the fresh vectors after each symbol, each times its factor.
    pub fn write_combination(&self, settled: &[u32], factors: &[u32]) -> Vec<u32> {
        let mut fresh = vec![0; settled.len()];
        for (edges, &factor) in self.automaton.writing().iter().zip(factors) {
            let weights = Vec::from_iter(
                self.scaled_weights
                    .iter()
                    .map(|&it| self.prime.multiply(it, factor)),
            );
            self.add_across(&mut fresh, edges, self.direction, &weights, settled);
        }
        fresh
    }
}
