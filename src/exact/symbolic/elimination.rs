//! Solving `x = M x + b` over the rational functions, by taking out one state after another.
//!
//! At some point of the variables `M` is not negative, and either its radius is below 1, or it is
//! irreducible with radius 1. So in any order no pivot is 0, but for the last in the second case,
//! whose unknown is then free. The order is Markowitz's: least fill first.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::budget::Budget;
use super::function::Function;
use super::vector::FunctionVector;
use crate::support::error::Result;

/// A state, with its arcs to and from the states that were left when it was taken out.
#[derive(Debug)]
struct Pivot {
    state: u32,
    /// `1 / (1 − its loop)`, or 0 for a free unknown.
    star: Function,
    leaving: FunctionVector,
    entering: FunctionVector,
}

#[derive(Debug)]
pub(crate) struct Elimination(Vec<Pivot>);

impl Elimination {
    pub fn new(mut rows: Vec<FunctionVector>, budget: &Budget) -> Result<Self> {
        let mut sources = vec![BTreeSet::new(); rows.len()];
        for (row, index) in rows.iter().zip(0u32..) {
            for (column, _) in row.iter() {
                sources[column as usize].insert(index);
            }
        }
        let fill = |rows: &[FunctionVector], sources: &[BTreeSet<u32>], state: u32| {
            let own = usize::from(sources[state as usize].contains(&state));
            let leaving = rows[state as usize].len().saturating_sub(own);
            Reverse((leaving * (sources[state as usize].len() - own), state))
        };
        let states = 0..rows.len() as u32;
        let mut waiting: BinaryHeap<_> = states.map(|it| fill(&rows, &sources, it)).collect();
        let (mut is_out, mut pivots) = (vec![false; rows.len()], Vec::new());
        while let Some(entry @ Reverse((_, state))) = waiting.pop() {
            if is_out[state as usize] || entry != fill(&rows, &sources, state) {
                continue;
            }
            is_out[state as usize] = true;
            let pivot = take_out(state, &mut rows, &mut sources, budget)?;
            let neighbours = pivot.leaving.iter().chain(pivot.entering.iter());
            waiting.extend(neighbours.map(|(it, _)| fill(&rows, &sources, it)));
            pivots.push(pivot);
        }
        Ok(Self(pivots))
    }

    /// The column `x = M x + b`. A free unknown is 0.
    pub fn solve(&self, b: FunctionVector, budget: &Budget) -> Result<FunctionVector> {
        self.substitute(b, |it| [&it.entering, &it.leaving], budget)
    }

    /// The row `x = x M + b`.
    pub fn solve_row(&self, b: FunctionVector, budget: &Budget) -> Result<FunctionVector> {
        self.substitute(b, |it| [&it.leaving, &it.entering], budget)
    }

    /// A column `x = M x` that is not 0, for a radius of 1.
    pub(super) fn fixed_vector(&self, budget: &Budget) -> Result<FunctionVector> {
        let mut pivots = self.0.iter().rev();
        let mut x =
            (pivots.next()).map_or_else(Default::default, |it| FunctionVector::unit(it.state));
        for pivot in pivots {
            let value = pivot.leaving.dot(&x, budget)?;
            x.add(pivot.state, value.times(&pivot.star, budget)?, budget)?;
        }
        Ok(x)
    }

    /// `arcs` gives those that pass `b` on to later states, and those that gather `x` from them.
    fn substitute(
        &self,
        mut b: FunctionVector,
        arcs: impl Fn(&Pivot) -> [&FunctionVector; 2],
        budget: &Budget,
    ) -> Result<FunctionVector> {
        for pivot in &self.0 {
            if let Some(value) = b.get(pivot.state) {
                b.add_multiple(&value.times(&pivot.star, budget)?, arcs(pivot)[0], budget)?;
            }
        }
        let mut x = FunctionVector::default();
        for pivot in self.0.iter().rev() {
            budget.control.check()?;
            let gathered = arcs(pivot)[1].dot(&x, budget)?;
            let value = gathered.plus(&b.take(pivot.state).unwrap_or_default(), budget)?;
            x.add(pivot.state, value.times(&pivot.star, budget)?, budget)?;
        }
        Ok(x)
    }
}

/// Replaces the paths through a state by arcs. `sources` lists the rows that reach each column.
fn take_out(
    state: u32,
    rows: &mut [FunctionVector],
    sources: &mut [BTreeSet<u32>],
    budget: &Budget,
) -> Result<Pivot> {
    let mut leaving = std::mem::take(&mut rows[state as usize]);
    let escape = Function::one().minus(&leaving.take(state).unwrap_or_default(), budget)?;
    let star = escape.inverse().unwrap_or_default();
    let entering: FunctionVector = std::mem::take(&mut sources[state as usize])
        .into_iter()
        .filter_map(|source| Some((source, rows[source as usize].take(state)?)))
        .collect();
    for (source, weight) in entering.iter() {
        rows[source as usize].add_multiple(&weight.times(&star, budget)?, &leaving, budget)?;
    }
    for (target, _) in leaving.iter() {
        sources[target as usize].remove(&state);
        sources[target as usize].extend(entering.iter().map(|(source, _)| source));
    }
    Ok(Pivot {
        state,
        star,
        leaving,
        entering,
    })
}
