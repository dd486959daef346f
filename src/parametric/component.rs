//! One component under a source with parameters, as the rest of the program and the library see it.

use std::sync::Arc;

use num_rational::BigRational;

use super::automaton::{Automaton, probe};
use super::basis::{Forward, minimal_dimension};
use super::decision::first_wrong_block;
use super::formula::Formula;
use super::markov::{Markov, MarkovCache};
use super::matrices::{FormulaRow, Matrices, OutputMatrices};
use super::moments;
use super::weights::Weights;
use crate::analysis::{Component, ComponentVerdict, check_symbols};
use crate::exact::symbolic::{Budget, Function};
use crate::machine::Symbol;
use crate::machine::source::Family;
use crate::support::control::Control;
use crate::support::error::{FIX_A_PARAMETER, Result, within_limits};
use crate::support::lazy::Lazy;
use crate::support::portfolio::Solved;
use crate::support::text::listed;

/// The shortest block whose frequency is not the uniform constant, or the target's, and the least such
/// in the alphabet's order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParametricWitness {
    /// The block.
    pub block: Vec<Symbol>,
    /// Its frequency in the output.
    pub frequency: Formula,
    /// Its frequency in a normal sequence, or under the target. Where the target has parameters,
    /// this is one value of `expected_formula`.
    pub expected: BigRational,
    /// The same, for every value of the parameters.
    pub expected_formula: Formula,
}

impl ParametricWitness {
    /// Its frequency, less the expected one.
    pub(super) fn bias(&self, control: &Control) -> Result<Function> {
        (self.frequency.function()).minus(self.expected_formula.function(), &Budget::new(control))
    }
}

/// A word of the equivalence with the target.
pub(crate) struct MetWord {
    pub word: Vec<Symbol>,
    pub weight: Formula,
    pub expected: Formula,
    pub is_kept: bool,
}

/// What has been computed for one component.
#[derive(Debug, Default)]
pub(super) struct Cache {
    markov: MarkovCache,
    automaton: Lazy<Automaton>,
    /// `None` when it preserves normality.
    decision: Lazy<Solved<Option<ParametricWitness>>>,
    /// `None` when it is out of reach.
    dimension: Lazy<Option<usize>>,
}

/// A strongly connected component of the trim machine. It is one for every value in the region.
#[derive(Clone, Copy, Debug)]
pub struct ParametricComponent<'a> {
    /// At one point of the region.
    pub(crate) shape: Component<'a>,
    pub(super) cache: &'a Cache,
    pub(super) weights: &'a Weights,
    pub(super) family: &'a Arc<Family>,
}

impl<'a> ParametricComponent<'a> {
    /// The names of its states, as [`Component::states`] gives them.
    pub fn states(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.shape.states()
    }

    /// As [`Component::index`].
    pub fn index(self) -> usize {
        self.shape.index()
    }

    /// As [`Component::method`].
    pub fn method(self) -> Option<&'static str> {
        match self.shape.verdict().has_infinite_output() {
            true => self.cache.decision.peek().map(|it| it.method),
            false => self.shape.method(),
        }
    }

    /// It is [`Preserves`](ComponentVerdict::Preserves) when that holds on the whole region.
    pub fn verdict(self) -> ComponentVerdict {
        match self.cache.decision.peek().map(|it| &it.answer) {
            _ if !self.shape.verdict().has_infinite_output() => self.shape.verdict(),
            None => ComponentVerdict::Undecided,
            Some(None) => ComponentVerdict::Preserves,
            Some(Some(_)) => ComponentVerdict::DoesNotPreserve,
        }
    }

    /// The first block whose formula is wrong, if there is one.
    pub fn witness(self) -> Option<&'a ParametricWitness> {
        self.cache.decision.peek()?.answer.as_ref()
    }

    /// The mean number of symbols written for each symbol read.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) for an irrelevant component, and
    /// [`Error::Limit`](crate::Error::Limit) when the formula is too large.
    pub fn output_rate(self, control: &Control) -> Result<Formula> {
        Ok(self.formula(self.markov()?.rate(control)?.clone()))
    }

    /// The rate, if it has been found.
    pub(crate) fn known_rate(self) -> Option<Formula> {
        Some(self.formula(self.cache.markov.rate.peek()?.clone()))
    }

    /// The frequency of a block in the output.
    ///
    /// # Errors
    /// As for [`Component::frequency`], and [`Error::Limit`](crate::Error::Limit) when the formula
    /// is too large.
    pub fn frequency(self, block: &[Symbol], control: &Control) -> Result<Formula> {
        Ok(self.frequencies(&[block.to_vec()], control)?.remove(0))
    }

    /// The [`frequency`](Self::frequency) of each block. They share their work.
    ///
    /// # Errors
    /// As for `frequency`.
    pub fn frequencies(self, blocks: &[Vec<Symbol>], control: &Control) -> Result<Vec<Formula>> {
        let places = |block: &Vec<Symbol>| block.iter().copied().map(Some).collect();
        self.frequencies_with_gaps(&Vec::from_iter(blocks.iter().map(places)), control)
    }

    /// For blocks in which `None` is any symbol.
    pub(crate) fn frequencies_with_gaps(
        self,
        blocks: &[Vec<Option<Symbol>>],
        control: &Control,
    ) -> Result<Vec<Formula>> {
        self.shape.output_steps()?;
        check_symbols(self.shape.output(), blocks.iter().flatten().flatten())?;
        if self.verdict() == ComponentVerdict::Preserves {
            return blocks
                .iter()
                .map(|block| self.expected(block, control))
                .collect();
        }
        let automaton = self.automaton(control)?;
        let probes = |block: &Vec<Option<Symbol>>| {
            Vec::from_iter(
                block
                    .iter()
                    .map(|place| place.map_or_else(|| automaton.any(), probe)),
            )
        };
        let blocks = control.collect(blocks.iter().map(probes))?;
        let found = automaton.frequencies(self.markov()?, &blocks, control)?;
        Ok(found.into_iter().map(|it| self.formula(it)).collect())
    }

    /// The frequency of such a block under the target.
    pub(crate) fn expected(self, block: &[Option<Symbol>], control: &Control) -> Result<Formula> {
        let (target, budget) = (&self.weights.target, Budget::new(control));
        control.check()?;
        Ok(self.formula(target.frequency_with_gaps(block.iter().copied(), &budget)?))
    }

    /// As [`Component::minimal_dimension`], over the rational functions. At special values of the
    /// parameters it may be smaller.
    ///
    /// # Errors
    /// As for [`frequency`](Self::frequency).
    pub fn minimal_dimension(self, control: &Control) -> Result<usize> {
        self.shape.output_steps()?;
        let dimension = || match self.verdict() {
            ComponentVerdict::Preserves if self.shape.target().with_memory().is_none() => Ok(1),
            _ => minimal_dimension(
                self.markov()?,
                self.automaton(control)?,
                &Budget::new(control),
            ),
        };
        let known = self.cache.dimension.get(|| within_limits(dimension()))?;
        known.ok_or_else(Budget::refusal)
    }

    /// The probability of each output symbol, if the output is Bernoulli on the whole region.
    ///
    /// # Errors
    /// As for [`frequency`](Self::frequency).
    pub fn bernoulli(self, control: &Control) -> Result<Option<Vec<Formula>>> {
        let symbols = Vec::from_iter(self.shape.output().symbols().map(|it| vec![it]));
        (self.minimal_dimension(control)? == 1)
            .then(|| self.frequencies(&symbols, control))
            .transpose()
    }

    /// The first words of Schützenberger's algorithm, and whether they reach its end.
    pub(crate) fn trace(self, most: usize, control: &Control) -> Result<(Vec<MetWord>, bool)> {
        let (markov, automaton) = (self.markov()?, self.automaton(control)?);
        let (mut basis, mut words, budget) = (Forward::default(), Vec::new(), Budget::new(control));
        while words.len() < most
            && let Some((met, expected)) = within_limits(basis.compare(markov, automaton, &budget))?
        {
            let is_last = met.weight != expected || basis.is_closed(automaton);
            words.push(MetWord {
                weight: self.formula(met.weight),
                word: met.word,
                is_kept: met.is_kept,
                expected: self.formula(expected),
            });
            if is_last {
                return Ok((words, true));
            }
        }
        Ok((words, false))
    }

    /// Why something that has no formula cannot be given.
    pub(crate) fn needs_numbers(self) -> String {
        let names = listed(&self.family.names);
        format!("a number is needed for {names}; {FIX_A_PARAMETER}")
    }

    /// Of the sum of the levels, one for each output symbol, for each symbol read.
    pub(crate) fn mean(self, levels: &[BigRational], control: &Control) -> Result<Formula> {
        Ok(self.formula(moments::mean(self.markov()?, levels, control)?))
    }

    /// Likewise.
    pub(crate) fn variance(self, levels: &[BigRational], control: &Control) -> Result<Formula> {
        Ok(self.formula(moments::variance(self.markov()?, levels, control)?))
    }

    pub(crate) fn autocorrelation(
        self,
        levels: &[BigRational],
        lags: usize,
        control: &Control,
    ) -> Result<Vec<Formula>> {
        let found = moments::autocorrelation(
            self.markov()?,
            self.automaton(control)?,
            levels,
            lags,
            control,
        )?;
        Ok(found.into_iter().map(|it| self.formula(it)).collect())
    }

    pub(crate) fn adjacency_row(self, state: usize, control: &Control) -> Result<FormulaRow> {
        let row = self
            .weights
            .row(self.shape.graph, state, &Budget::new(control))?;
        Ok(FormulaRow::new(row, self.family))
    }

    /// The probability of the letter that the chain's transition at this place reads.
    pub(crate) fn chance(self, place: u32) -> Formula {
        self.formula(self.weights.of(place).clone())
    }

    pub(crate) fn matrices(self) -> Result<Matrices<'a>> {
        Ok(Matrices {
            markov: self.markov()?,
            family: self.family,
        })
    }

    pub(crate) fn output_matrices(self, control: &Control) -> Result<OutputMatrices<'a>> {
        Ok(OutputMatrices {
            own: self.matrices()?,
            automaton: self.automaton(control)?,
        })
    }

    /// Decides its verdict, if that is still open.
    pub(super) fn decide(self, control: &Control) -> Result<()> {
        let decide = || {
            let bias = within_limits(self.shape.decide(control))?.and(self.shape.bias());
            let (automaton, hint) = (self.automaton(control)?, bias.map(|it| &it.block[..]));
            let wrong = first_wrong_block(self.markov()?, automaton, hint, control)?;
            let witness = |(block, frequency): (Vec<Symbol>, _)| {
                let expected = self
                    .weights
                    .target
                    .frequency(&block, &Budget::new(control))?;
                Ok(ParametricWitness {
                    expected: self.shape.target().frequency(&block),
                    expected_formula: self.formula(expected),
                    frequency: self.formula(frequency),
                    block,
                })
            };
            log::debug!("formulas: {} answered", wrong.method);
            Ok(Solved {
                method: wrong.method,
                answer: wrong.answer.map(witness).transpose()?,
            })
        };
        match self.verdict() {
            ComponentVerdict::Undecided => self.cache.decision.get(decide).map(drop),
            _ => Ok(()),
        }
    }

    pub(crate) fn constant(self, number: &BigRational) -> Formula {
        self.formula(number.into())
    }

    pub(super) fn formula(self, function: Function) -> Formula {
        Formula::new(function, self.family)
    }

    pub(super) fn markov(self) -> Result<Markov<'a>> {
        Ok(Markov {
            graph: self.shape.steps()?.graph,
            weights: self.weights,
            point: &self.family.typical,
            cache: &self.cache.markov,
        })
    }

    pub(super) fn automaton(self, control: &Control) -> Result<&'a Automaton> {
        let make = || Automaton::new(self.markov()?, self.shape.normalized(control)?, control);
        self.cache.automaton.get(make)
    }
}
