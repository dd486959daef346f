//! A component's output as a stationary process, for questions beyond the frequency of one block.
//!
//! With `S`, `x` and α as in `automaton`, the process goes over a move `p → q` of weight `w` with
//! frequency `x[p] w α[q] / total`, for each symbol written.

use num_rational::BigRational;

use super::automaton::{Automaton, Edge};
use super::chain::{CERTAIN, UNIT};
use super::direction::Direction;
use super::steps::Steps;
use crate::exact::{Int, Vector, common_denominator};
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone, Copy)]
pub(crate) struct Move<'a> {
    pub from: usize,
    pub to: usize,
    pub symbol: Option<usize>,
    /// Over the process's denominator.
    pub weight: &'a Int,
}

enum Held<'a> {
    Borrowed(&'a Automaton),
    Owned(Box<Automaton>),
}

/// Its moves form one strongly connected graph.
pub(crate) struct Process<'a> {
    automaton: Held<'a>,
    /// `x` and α, both positive.
    pub start: Vec<Int>,
    pub end: Vec<Int>,
    pub total: Int,
}

impl<'a> Process<'a> {
    /// On as few states as merging leaves.
    pub fn of(steps: Steps<'a>, control: &Control) -> Result<Self> {
        let measure = steps.merged_measure(control)?;
        Ok(Self {
            automaton: Held::Borrowed(measure.automaton),
            start: measure.start(Direction::Forward, control)?.to_vec(),
            end: measure.start(Direction::Backward, control)?.to_vec(),
            total: measure.total.clone(),
        })
    }

    /// Independent symbols with these probabilities.
    pub fn bernoulli(chances: &[BigRational]) -> Self {
        let (numerators, denominator) = common_denominator(chances);
        let own = |weight| Edge {
            from: 0,
            to: 0,
            weight,
        };
        let writing = (numerators.iter().zip(CERTAIN + 1..))
            .map(|(chance, id)| Vec::from_iter((!chance.is_zero()).then(|| own(id))));
        let edges = [Vec::new()].into_iter().chain(writing).collect();
        let weights = [Int::ONE, denominator.clone()]
            .into_iter()
            .chain(numerators)
            .collect();
        let automaton = Automaton::new(1, weights, edges, [vec![own(UNIT)], vec![own(UNIT)]]);
        Self {
            automaton: Held::Owned(automaton.into()),
            start: vec![Int::ONE],
            end: vec![Int::ONE],
            total: denominator,
        }
    }

    fn automaton(&self) -> &Automaton {
        match &self.automaton {
            Held::Borrowed(automaton) => automaton,
            Held::Owned(automaton) => automaton,
        }
    }

    pub fn size(&self) -> usize {
        self.automaton().size
    }

    pub fn symbols(&self) -> usize {
        self.automaton().symbols()
    }

    pub fn denominator(&self) -> &Int {
        self.automaton().denominator()
    }

    /// The silent ones, and then those of each symbol in turn.
    pub fn moves(&self) -> impl Iterator<Item = Move<'_>> + Clone {
        let automaton = self.automaton();
        automaton
            .edges
            .iter()
            .enumerate()
            .flat_map(move |(label, edges)| {
                edges.iter().map(move |edge| Move {
                    from: edge.from as usize,
                    to: edge.to as usize,
                    symbol: label.checked_sub(1),
                    weight: automaton.weight(edge.weight),
                })
            })
    }

    /// The share of the symbols that leave the process in each state, times `total` and over α.
    pub fn arrivals(&self, control: &Control) -> Result<Vec<Int>> {
        self.automaton()
            .unsettle(Direction::Forward, &self.start, control)
    }

    /// A row of `S⁻¹`: the weights of the silent runs from a state, over the denominator.
    pub fn silent_runs(&self, state: usize, control: &Control) -> Result<Vector> {
        let mut unit = vec![Int::ZERO; self.size()];
        unit[state] = Int::ONE;
        self.automaton()
            .settle(Direction::Forward, Vector::whole(unit), control)
    }

    /// Puts one symbol before a future. Each writing move counts `value` times.
    pub fn prepend(
        &self,
        value: impl Fn(Move) -> Int,
        future: &Vector,
        control: &Control,
    ) -> Result<Vector> {
        let mut numerators = vec![Int::ZERO; self.size()];
        for step in self.moves().filter(|it| it.symbol.is_some()) {
            control.check()?;
            numerators[step.from] += value(step) * step.weight * &future.numerators[step.to];
        }
        let fresh = Vector {
            numerators,
            denominator: future.denominator.clone(),
        };
        self.automaton()
            .settle(Direction::Backward, fresh, control)?
            .reduced(control)
    }

    /// The mean of `value` at one symbol times a future just after it, as a fraction.
    pub fn mean(
        &self,
        value: impl Fn(Move) -> Int,
        future: &Vector,
        control: &Control,
    ) -> Result<(Int, Int)> {
        let mut sum = Int::ZERO;
        for step in self.moves().filter(|it| it.symbol.is_some()) {
            control.check()?;
            sum += value(step) * step.weight * &self.start[step.from] * &future.numerators[step.to];
        }
        Ok((sum, &future.denominator * &self.total))
    }

    /// The future that asks nothing.
    pub fn any_future(&self) -> Vector {
        Vector::whole(self.end.clone())
    }
}
