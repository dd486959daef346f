//! The probability of each transition as a polynomial in the parameters, and the matrix `M`.

use super::chances::chances;
use super::target::Target;
use crate::analysis::graph::ComponentGraph;
use crate::analysis::{Analysis, Chain};
use crate::exact::symbolic::{Budget, Function, FunctionVector};
use crate::machine::source::{ChanceId, Family};
use crate::support::control::Control;
use crate::support::error::Result;

/// Few of them are distinct.
#[derive(Debug)]
pub(super) struct Weights {
    distinct: Vec<Function>,
    /// For each transition of the chain's machine, its place among them.
    places: Vec<ChanceId>,
    pub target: Target,
}

impl Weights {
    pub fn new(
        chain: &Chain,
        shape: &Analysis,
        family: &Family,
        control: &Control,
    ) -> Result<Self> {
        let generator = shape.source().generator(chain.machine.input())?;
        let places = (0..).zip(chain.machine.transitions()).map(|(place, it)| {
            (chain.chance(place)).unwrap_or_else(|| generator.leaving(0)[it.read.index()].chance)
        });
        Ok(Self {
            places: control.collect(places)?,
            distinct: chances(&generator, shape.source(), family, control)?,
            target: Target::new(chain, shape.target(), family, control)?,
        })
    }

    /// Of the chain's transition at this place.
    pub fn of(&self, place: u32) -> &Function {
        &self.distinct[self.places[place as usize] as usize]
    }

    /// One row of a component's `M`.
    pub fn row(
        &self,
        graph: ComponentGraph,
        state: usize,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        let mut row = FunctionVector::default();
        for local in graph.leaving(state) {
            row.add(local.to, self.of(local.place).clone(), budget)?;
        }
        Ok(row)
    }

    pub fn adjacency(&self, graph: ComponentGraph, budget: &Budget) -> Result<Vec<FunctionVector>> {
        (0..graph.size())
            .map(|state| self.row(graph, state, budget))
            .collect()
    }
}
