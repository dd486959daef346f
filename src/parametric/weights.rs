//! The probability of each transition as a polynomial in the parameters, and the matrix `M`.

use foldhash::HashMap;
use num_rational::BigRational;

use crate::analysis::Chain;
use crate::analysis::graph::ComponentGraph;
use crate::exact::symbolic::{Budget, Function, FunctionVector, Monomial};
use crate::machine::Source;
use crate::machine::source::{Draw, Family};
use crate::support::control::Control;
use crate::support::error::Result;

/// Few of them are distinct.
#[derive(Debug)]
pub(super) struct Weights {
    distinct: Vec<Function>,
    /// For each transition of the chain's machine, its place among them.
    places: Vec<u32>,
}

impl Weights {
    pub fn new(chain: &Chain, source: &Source, family: &Family, control: &Control) -> Result<Self> {
        let (mut distinct, mut places, mut known) = (Vec::new(), Vec::new(), HashMap::default());
        for transition in chain.machine.transitions() {
            control.check()?;
            let previous = chain.previous_letter(transition.from);
            let mut draws = source.draws(chain.machine.input(), previous, transition.read);
            draws.sort_unstable();
            if !known.contains_key(&draws) {
                let budget = Budget::new(control);
                let times =
                    |product: Function, &draw| product.times(&chance(draw, family), &budget);
                distinct.push(draws.iter().try_fold(Function::one(), times)?);
            }
            places.push(*known.entry(draws).or_insert(distinct.len() as u32 - 1));
        }
        Ok(Self { distinct, places })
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

fn chance(draw: Draw, family: &Family) -> Function {
    match draw {
        Draw::Even(choices) => Function::from(&BigRational::new(1.into(), choices.into())),
        Draw::Entry(row, column) => {
            let entry = &family.rows[row][column];
            let slopes = (entry.slopes.iter())
                .map(|(name, slope)| (Monomial::power(family.place(name), 1), slope.clone()));
            Function::from_terms(slopes.chain([(Monomial::ONE, entry.constant.clone())]))
        }
    }
}
