//! The span of some vectors, over the rational functions or a quotient of them.
//!
//! Invariant: each row is 1 at its own pivot, and 0 at every other row's. The rows then depend on
//! the span and the pivots alone, so a simple span has simple rows, whatever vectors it came from.

use super::budget::Budget;
use super::function::Function;
use super::vector::FunctionVector;
use crate::support::error::Result;

/// Where the entries live.
pub(crate) trait Scalars {
    /// The one function that stands for all those that are equal to this one.
    fn reduce(&self, value: &Function, budget: &Budget) -> Result<Function>;
}

pub(crate) struct RationalFunctions;

impl Scalars for RationalFunctions {
    fn reduce(&self, value: &Function, _: &Budget) -> Result<Function> {
        Ok(value.clone())
    }
}

#[derive(Debug, Default)]
pub(crate) struct FunctionEchelon(Vec<(u32, FunctionVector)>);

impl FunctionEchelon {
    /// From this place on, a column is a pivot only for a vector that has nothing before it.
    pub const LATE: u32 = 1 << 31;

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &FunctionVector> {
        self.0.iter().map(|(_, row)| row)
    }

    /// Adds a vector of reduced entries. Gives its pivot, or `None` if it was in the span.
    pub fn insert(
        &mut self,
        mut vector: FunctionVector,
        scalars: &impl Scalars,
        budget: &Budget,
    ) -> Result<Option<u32>> {
        let reduced = |vector: FunctionVector| vector.map(|_, it| scalars.reduce(it, budget));
        for (pivot, row) in &self.0 {
            if let Some(value) = vector.get(*pivot) {
                vector.add_multiple(&-value.clone(), row, budget)?;
            }
        }
        let vector = reduced(vector)?;
        let simplest =
            (vector.iter()).min_by_key(|&(place, it)| (place.max(Self::LATE - 1), it.size()));
        let Some((pivot, value)) = simplest else {
            return Ok(None);
        };
        let inverse = scalars.reduce(&value.inverse()?, budget)?;
        let new = reduced(vector.scaled(&inverse, budget)?)?;
        for (_, row) in &mut self.0 {
            if let Some(value) = row.get(pivot) {
                row.add_multiple(&-value.clone(), &new, budget)?;
                *row = reduced(std::mem::take(row))?;
            }
        }
        self.0.push((pivot, new));
        Ok(Some(pivot))
    }
}
