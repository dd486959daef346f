//! One strongly connected component, as the rest of the program and the library see it.

use std::ops::RangeInclusive;

use num_rational::BigRational;

use super::block::{blocks, check_symbols};
use super::equivalence::Bias;
use super::findings::{Findings, Relevant, Witness};
use super::frequency::{self, Precision};
use super::graph::ComponentGraph;
use super::minimal::{Minimal, bernoulli_automaton, minimise};
use super::normalization::{Normalized, Piece};
use super::steps::Steps;
use super::target::Target;
use super::weighted::WeightedAutomaton;
use crate::exact::Bounds;
use crate::machine::{Alphabet, State, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// The answer for one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ComponentVerdict {
    /// Every block has its uniform frequency in the output, or the one that the target gives it.
    Preserves,
    /// Some block has not: see [`Component::bias`] and [`Component::witness`].
    DoesNotPreserve,
    /// It writes nothing, and a finite output is not normal.
    FiniteOutput,
    /// Its radius is below 1 or it has no accepting state, so no normal input ends in it.
    Irrelevant,
    /// It counts and writes, and its frequencies have not been compared with the uniform ones.
    /// [`analyse`](crate::analyse) leaves no such component.
    Undecided,
}

impl ComponentVerdict {
    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Self::DoesNotPreserve | Self::FiniteOutput)
    }

    /// Whether the component has block frequencies.
    pub(crate) fn has_infinite_output(self) -> bool {
        matches!(
            self,
            Self::Preserves | Self::DoesNotPreserve | Self::Undecided
        )
    }
}

/// A strongly connected component of the trim machine.
///
/// Under a source with memory its states are pairs, named `state·memory` after the previous letters,
/// or after the source's own state.
#[derive(Clone, Copy, Debug)]
pub struct Component<'a> {
    pub(crate) graph: ComponentGraph<'a>,
    pub(super) findings: &'a Findings,
}

impl<'a> Component<'a> {
    /// The names of its states, in the order of the transducer's.
    pub fn states(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.graph
            .states()
            .map(move |state| self.graph.chain.machine.name(state))
    }

    /// Proved bounds on its spectral radius. They are equal when it is known exactly, as 1 always is.
    pub fn radius_bounds(self) -> RangeInclusive<BigRational> {
        let Bounds { lower, upper } = self.radius();
        lower..=upper
    }

    /// The answer for this component.
    pub fn verdict(self) -> ComponentVerdict {
        match self.findings.relevant.as_deref() {
            None => ComponentVerdict::Irrelevant,
            Some(relevant) if !relevant.writes => ComponentVerdict::FiniteOutput,
            Some(relevant) => match relevant.decision() {
                None => ComponentVerdict::Undecided,
                Some(None) => ComponentVerdict::Preserves,
                Some(Some(_)) => ComponentVerdict::DoesNotPreserve,
            },
        }
    }

    /// A short name of the test that settled its verdict, once one has. The names may change between
    /// releases.
    pub fn method(self) -> Option<&'static str> {
        match self.findings.relevant.as_deref() {
            None if self.has_accepting_state() => Some("spectral-radius"),
            None => Some("no-accepting-state"),
            Some(relevant) if !relevant.writes => Some("no-output"),
            Some(relevant) => relevant.method(),
        }
    }

    /// A block whose frequency is wrong, once that has been decided.
    pub fn bias(self) -> Option<&'a Bias> {
        self.findings.relevant.as_deref()?.decision()?
    }

    /// The first block whose frequency is wrong, with bounds on that frequency.
    ///
    /// # Errors
    /// [`Error::Limit`] when it is out of reach. [`bias`](Self::bias) may still have a later block.
    pub fn first_bias(self, control: &Control) -> Result<Option<&'a Bias>> {
        self.writing()
            .map_or(Ok(None), |found| found.first_bias(self.graph, control))
    }

    /// The first block whose frequency is wrong, with the exact frequency. After
    /// [`analyse`](crate::analyse) it is always there; otherwise, only if it came at no extra cost
    /// or [`find_witness`](Self::find_witness) has found it.
    pub fn witness(self) -> Option<&'a Witness> {
        self.findings.relevant.as_deref()?.witness.peek()
    }

    /// Finds the [`witness`](Self::witness), which can take far longer than the verdict.
    ///
    /// # Errors
    /// [`Error::Limit`] when it is out of reach.
    pub fn find_witness(self, control: &Control) -> Result<Option<&'a Witness>> {
        let Some(bias) = self
            .first_bias(control)?
            .filter(|_| self.witness().is_none())
        else {
            return Ok(self.witness());
        };
        let frequency = frequency::witness_frequency(self.steps()?, &bias.block, control)?;
        if !bias.frequency.contains(&frequency) {
            return Err(Error::Unconfirmed("the frequency of a witness"));
        }
        Ok(Some(self.writing()?.keep_witness(bias, frequency)))
    }

    /// The mean number of symbols written for each symbol read.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an irrelevant component.
    pub fn output_rate(self, control: &Control) -> Result<BigRational> {
        Ok(self.output_rate_to(Precision::Exact, control)?.lower)
    }

    /// The [`output_rate`](Self::output_rate), to a given precision.
    ///
    /// # Errors
    /// As for `output_rate`.
    pub fn output_rate_to(self, precision: Precision, control: &Control) -> Result<Bounds> {
        precision.check()?;
        frequency::output_rate(self.steps()?, precision, control)
    }

    /// The frequency of a block in the output, for a normal input whose run ends in this component.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component is irrelevant or writes nothing, or the block is over
    /// another alphabet.
    pub fn frequency(self, block: &[Symbol], control: &Control) -> Result<BigRational> {
        Ok(self.frequencies(&[block.to_vec()], control)?.remove(0))
    }

    /// The [`frequency`](Self::frequency) of each block. They share their work.
    ///
    /// # Errors
    /// As for `frequency`.
    pub fn frequencies(
        self,
        blocks: &[Vec<Symbol>],
        control: &Control,
    ) -> Result<Vec<BigRational>> {
        let found = self.frequencies_to(blocks, Precision::Exact, control)?;
        Ok(found.into_iter().map(|bounds| bounds.lower).collect())
    }

    /// The [`frequencies`](Self::frequencies), to a given precision.
    ///
    /// # Errors
    /// As for `frequency`.
    pub fn frequencies_to(
        self,
        blocks: &[Vec<Symbol>],
        precision: Precision,
        control: &Control,
    ) -> Result<Vec<Bounds>> {
        let found = self.writing()?;
        precision.check()?;
        check_symbols(self.output(), blocks.iter().flatten())?;
        if found.plainly_meets_target(self.graph, control)? {
            let expected = |block: &Vec<Symbol>| Bounds::exactly(self.target().frequency(block));
            return control.collect(blocks.iter().map(expected));
        }
        frequency::frequencies(
            self.steps()?.smallest_quotient(control)?,
            blocks,
            precision,
            control,
        )
    }

    /// The number of states of the smallest weighted automaton that gives the block frequencies.
    /// It is 1 exactly when the output is Bernoulli: its symbols are independent.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component is irrelevant or writes nothing.
    pub fn minimal_dimension(self, control: &Control) -> Result<usize> {
        if self.is_known_uniform(control)? {
            return Ok(1);
        }
        Ok(self.minimal(control)?.dimension)
    }

    /// The probability of each output symbol, if the output is Bernoulli.
    ///
    /// # Errors
    /// As for [`minimal_dimension`](Self::minimal_dimension).
    pub fn bernoulli(self, control: &Control) -> Result<Option<Vec<BigRational>>> {
        (self.minimal_dimension(control)? == 1)
            .then(|| self.frequencies_of_length(1, control))
            .transpose()
    }

    /// The minimal weighted automaton. Each state is named by a word, and stands for the output
    /// just after it. The empty word is first and has initial weight 1. Weights may be negative.
    ///
    /// # Errors
    /// As for [`minimal_dimension`](Self::minimal_dimension), and [`Error::Limit`] past 64 states.
    pub fn minimal_automaton(self, control: &Control) -> Result<WeightedAutomaton> {
        if let Some(weights) = self.bernoulli(control)? {
            return Ok(bernoulli_automaton(weights, self.output()));
        }
        let measure = self.steps()?.merged_measure(control)?;
        self.minimal(control)?
            .automaton(measure, self.output(), control)
    }

    /// The exact frequency of each of the [`blocks`] of one length.
    pub(crate) fn frequencies_of_length(
        self,
        length: usize,
        control: &Control,
    ) -> Result<Vec<BigRational>> {
        self.frequencies(&Vec::from_iter(blocks(self.output(), length)?), control)
    }

    /// Whether its output is seen to be uniform without a long computation.
    pub(crate) fn is_known_uniform(self, control: &Control) -> Result<bool> {
        let found = self.writing()?;
        Ok(self.target().is_uniform() && found.plainly_meets_target(self.graph, control)?)
    }

    pub(crate) fn target(self) -> &'a Target {
        &self.graph.chain.target
    }

    /// Decides its verdict, if that is still open.
    pub(crate) fn decide(self, control: &Control) -> Result<()> {
        self.writing()
            .map_or(Ok(()), |found| found.decide(self.graph, control).map(drop))
    }

    /// Finds each symbol's exact frequency before the verdict, if that is quick. A caller who will
    /// want the exact witness is then spared the bounds.
    pub(super) fn prepare_witness(self, control: &Control) -> Result<()> {
        if self.verdict() == ComponentVerdict::Undecided {
            frequency::find_symbols_if_quick(self.steps()?, control)?;
        }
        Ok(())
    }

    /// Its place among the components, from 0.
    pub fn index(self) -> usize {
        self.graph.index as usize
    }

    /// The user's state behind each of its states. Under a source with memory they repeat.
    pub(crate) fn original_states(self) -> impl ExactSizeIterator<Item = State> + Clone + 'a {
        self.graph
            .states()
            .map(move |state| self.graph.chain.original_state(state))
    }

    pub(crate) fn has_cycle(self) -> bool {
        self.graph.leaving(0).next().is_some()
    }

    pub(crate) fn has_accepting_state(self) -> bool {
        self.findings.has_accepting_state
    }

    /// Whether it is a component of an ambiguous machine that never accepts. Nothing is asked of
    /// such a one, and its radius may pass 1.
    pub(crate) fn may_have_diamond(self) -> bool {
        self.findings.may_have_diamond
    }

    pub(crate) fn radius(self) -> Bounds {
        let radius = self.findings.radius.as_deref().cloned();
        radius.unwrap_or_else(|| Bounds::exactly(num_traits::one()))
    }

    /// The letters of positive probability on which its state number `index` cannot stay in it.
    pub(crate) fn missing_letters(self, index: usize) -> Vec<Symbol> {
        let (chain, state) = (self.graph.chain, self.graph.state(index));
        let is_missing = |&letter: &Symbol| {
            chain.can_give(state, letter) && self.graph.reading(index, letter).next().is_none()
        };
        chain.machine.input().symbols().filter(is_missing).collect()
    }

    pub(crate) fn output(self) -> &'a Alphabet {
        self.graph.output()
    }

    /// The states of the normalized transducer, if the component counts.
    pub(crate) fn normalized_size(self) -> Option<usize> {
        Some(self.findings.relevant.as_ref()?.cache.normalized_size)
    }

    /// The normalized transducer of a component whose output is infinite.
    pub(crate) fn normalized(self, control: &Control) -> Result<&'a Normalized> {
        self.output_steps()?.normalized(control)
    }

    /// The place, in the user's transducer, of the transition that a piece comes from.
    pub(crate) fn original_place(self, piece: &Piece) -> usize {
        self.graph.chain.original_place(piece.place)
    }

    /// The values of the steps, for a component that counts.
    pub(crate) fn steps(self) -> Result<Steps<'a>> {
        Ok(Steps {
            graph: self.graph,
            cache: &self.relevant()?.cache,
        })
    }

    /// The same, for one whose output is infinite.
    pub(crate) fn output_steps(self) -> Result<Steps<'a>> {
        self.writing().and_then(|_| self.steps())
    }

    fn relevant(self) -> Result<&'a Relevant> {
        let cause = "no normal input ends in this component, so it has no Markov chain";
        self.findings
            .relevant
            .as_deref()
            .ok_or_else(|| Error::Invalid(cause.into()))
    }

    fn writing(self) -> Result<&'a Relevant> {
        let cause = "this component writes nothing, so its output has no frequencies";
        Some(self.relevant()?)
            .filter(|found| found.writes)
            .ok_or_else(|| Error::Invalid(cause.into()))
    }

    fn minimal(self, control: &Control) -> Result<&'a Minimal> {
        self.writing()?
            .minimal
            .get(|| minimise(self.steps()?.merged_measure(control)?, control))
    }
}
