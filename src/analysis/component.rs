//! One strongly connected component, and whether it preserves normality.

use std::ops::RangeInclusive;

use num_rational::BigRational;

use super::automaton::{Automaton, Direction, Measure};
use super::chain::Part;
use super::equivalence::find_witness;
use super::lazy::Lazy;
use super::markov::{Eigenvectors, Flow};
use super::normalization::Normalized;
use super::radius::Radius;
use crate::exact::{Int, Span};
use crate::machine::{Alphabet, State, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// Up to this size, what led to a verdict is cheaper to compute again than to keep for each of a
/// million components.
const FORGETFUL_SIZE: usize = 32;

/// The answer for one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ComponentVerdict {
    /// Every block has its uniform frequency in the output.
    Preserves,
    /// Some block has not: see [`Component::witness`].
    DoesNotPreserve,
    /// It writes nothing, and a finite output is not normal.
    FiniteOutput,
    /// Its radius is below 1 or it has no accepting state, so no normal input ends in it.
    Irrelevant,
}

impl ComponentVerdict {
    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Self::DoesNotPreserve | Self::FiniteOutput)
    }

    /// Whether the component has block frequencies.
    pub(crate) fn has_infinite_output(self) -> bool {
        matches!(self, Self::Preserves | Self::DoesNotPreserve)
    }
}

/// The shortest block whose frequency is not uniform, and the least such in the alphabet's order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The block.
    pub block: Vec<Symbol>,
    /// Its frequency in the output.
    pub frequency: BigRational,
    /// Its frequency in a normal sequence.
    pub expected: BigRational,
}

#[derive(Debug)]
pub(crate) struct Findings {
    pub verdict: ComponentVerdict,
    has_accepting_state: bool,
    /// `None` when it is 1.
    radius: Option<Box<Radius>>,
    witness: Option<Box<Witness>>,
    /// `Some` for a relevant component.
    views: Option<Box<Views>>,
}

/// What has been computed for a relevant component so far.
#[derive(Debug)]
pub(crate) struct Views {
    eigenvectors: Eigenvectors,
    /// Its own states and those that normalization adds.
    pub normalized_size: usize,
    flow: Lazy<Flow>,
    pub cut_weight: Lazy<Int>,
    pub normalized: Lazy<Normalized>,
    automaton: Lazy<Automaton>,
    measure: Lazy<Measure>,
    /// The spaces that the lumped measure reaches, in each direction.
    pub spans: [Lazy<Span>; 2],
    pub minimal_dimension: Lazy<usize>,
}

impl Views {
    fn new(eigenvectors: Eigenvectors, normalized_size: usize) -> Box<Self> {
        Box::new(Self {
            eigenvectors,
            normalized_size,
            flow: Lazy::default(),
            cut_weight: Lazy::default(),
            normalized: Lazy::default(),
            automaton: Lazy::default(),
            measure: Lazy::default(),
            spans: Default::default(),
            minimal_dimension: Lazy::default(),
        })
    }
}

impl Findings {
    pub fn new(part: Part, control: &Control) -> Result<Self> {
        let has_accepting_state = part
            .states()
            .any(|state| part.chain.machine.is_accepting(state));
        let mut findings = Self {
            verdict: ComponentVerdict::Irrelevant,
            has_accepting_state,
            radius: None,
            witness: None,
            views: None,
        };
        let Some(eigenvectors) = Eigenvectors::new(part, control)? else {
            findings.radius = Some(Box::new(Radius::below_one(part, control)?));
            return Ok(findings);
        };
        if !has_accepting_state {
            return Ok(findings);
        }
        let (mut writes, mut normalized_size) = (false, part.size());
        for inner in part.transitions() {
            control.check()?;
            writes |= !inner.transition.write().is_empty();
            normalized_size += inner.transition.write().len().saturating_sub(1);
        }
        findings.views = Some(Views::new(eigenvectors, normalized_size));
        if !writes {
            findings.verdict = ComponentVerdict::FiniteOutput;
            return Ok(findings);
        }
        // Until the test ends, nothing may take the frequencies for uniform.
        findings.verdict = ComponentVerdict::DoesNotPreserve;
        match find_witness(
            Component {
                part,
                findings: &findings,
            },
            control,
        )? {
            Some(witness) => findings.witness = Some(Box::new(witness)),
            None => findings.verdict = ComponentVerdict::Preserves,
        }
        if normalized_size <= FORGETFUL_SIZE {
            findings.views = findings
                .views
                .map(|views| Views::new(views.eigenvectors.unsolved(), normalized_size));
        }
        Ok(findings)
    }
}

/// A strongly connected component of the trim machine.
///
/// Under a Markov source its states are pairs, named `state·letter` after the previous letter.
#[derive(Clone, Copy, Debug)]
pub struct Component<'a> {
    pub(crate) part: Part<'a>,
    pub(crate) findings: &'a Findings,
}

impl<'a> Component<'a> {
    /// The names of its states, in the order of the transducer's.
    pub fn states(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.part
            .states()
            .map(move |state| self.part.chain.machine.name(state))
    }

    /// The answer for this component.
    pub fn verdict(self) -> ComponentVerdict {
        self.findings.verdict
    }

    /// The first block whose frequency is wrong.
    pub fn witness(self) -> Option<&'a Witness> {
        self.findings.witness.as_deref()
    }

    /// Proved bounds on its spectral radius. They are equal when it is known exactly, as 1 always is.
    pub fn radius_bounds(self) -> RangeInclusive<BigRational> {
        let Radius { lower, upper } = self.radius();
        lower..=upper
    }

    /// Its place among the components.
    pub(crate) fn index(self) -> usize {
        self.part.index as usize
    }

    /// The user's state behind each of its states. Under a Markov source they repeat.
    pub(crate) fn original_states(self) -> impl ExactSizeIterator<Item = State> + Clone + 'a {
        self.part
            .states()
            .map(move |state| self.part.chain.original_state(state))
    }

    pub(crate) fn has_accepting_state(self) -> bool {
        self.findings.has_accepting_state
    }

    pub(crate) fn radius(self) -> Radius {
        self.findings
            .radius
            .as_deref()
            .cloned()
            .unwrap_or_else(Radius::one)
    }

    /// The letters of positive probability on which its state number `index` cannot stay in it.
    pub(crate) fn missing_letters(self, index: usize) -> Vec<Symbol> {
        let (chain, state) = (self.part.chain, self.part.state(index));
        let stays = |letter| {
            chain
                .trim
                .reading(&chain.machine, state, letter)
                .iter()
                .any(|&place| self.part.inner(place).is_some())
        };
        chain
            .machine
            .input()
            .symbols()
            .filter(|&letter| !chain.weight_in(state, letter).is_zero() && !stays(letter))
            .collect()
    }

    pub(crate) fn output(self) -> &'a Alphabet {
        self.part.chain.machine.output()
    }

    pub(crate) fn views(self) -> Result<&'a Views> {
        let cause = || {
            Error::Invalid(
                "no normal input ends in this component, so it has no Markov chain".into(),
            )
        };
        self.findings.views.as_deref().ok_or_else(cause)
    }

    /// The views of a component whose output is infinite.
    pub(crate) fn output_views(self) -> Result<&'a Views> {
        if self.verdict() == ComponentVerdict::FiniteOutput {
            return Err(Error::Invalid(
                "this component writes nothing, so its output has no frequencies".into(),
            ));
        }
        self.views()
    }

    pub(crate) fn eigenvectors(self) -> Result<&'a Eigenvectors> {
        Ok(&self.views()?.eigenvectors)
    }

    /// π forwards and α backwards, in positive integers.
    pub(crate) fn eigenvector(self, direction: Direction, control: &Control) -> Result<&'a [Int]> {
        self.eigenvectors()?.vector(self.part, direction, control)
    }

    pub(crate) fn flow(self, control: &Control) -> Result<&'a Flow> {
        self.views()?
            .flow
            .get(|| self.eigenvectors()?.flow(self.part, control))
    }

    /// On the states of the normalized transducer.
    pub(crate) fn automaton(self, control: &Control) -> Result<&'a Automaton> {
        self.output_views()?
            .automaton
            .get(|| Automaton::new(self, control))
    }

    /// The output's measure, on as few states as lumping leaves.
    pub(crate) fn measure(self, control: &Control) -> Result<&'a Measure> {
        self.output_views()?
            .measure
            .get(|| Measure::lumped(self, control))
    }
}
