//! What is known of one component so far, and how it comes to be known.

use num_rational::BigRational;

use super::eigenvectors::{Eigenvectors, small_radius};
use super::equivalence::{self, Bias, Decision, Effort, Precheck};
use super::graph::ComponentGraph;
use super::minimal::Minimal;
use super::normalization::normalized_size;
use super::steps::{Cache, Steps};
use crate::exact::{Bounds, spectral_radius};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lazy::Lazy;
use crate::support::portfolio::Solved;
use crate::support::tuning::equivalence::MAX_UNCACHED_STATES;

/// The shortest block whose frequency is wrong, and the least such in the alphabet's order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The block.
    pub block: Vec<Symbol>,
    /// Its frequency in the output.
    pub frequency: BigRational,
    /// Its frequency in a normal sequence, or under the target.
    pub expected: BigRational,
}

#[derive(Debug)]
pub(super) struct Findings {
    pub has_accepting_state: bool,
    pub may_have_diamond: bool,
    /// `None` when it is 1.
    pub radius: Option<Box<Bounds>>,
    /// `Some` when it has radius 1 and an accepting state, and so counts (Proposition 10).
    pub relevant: Option<Box<Relevant>>,
}

#[derive(Debug)]
pub(super) struct Relevant {
    pub writes: bool,
    pub cache: Cache,
    precheck: Lazy<Precheck>,
    decision: Lazy<Solved<Decision>>,
    /// When the decision's block was not proved to be the first.
    first_bias: Lazy<Bias>,
    pub witness: Lazy<Witness>,
    pub minimal: Lazy<Minimal>,
}

impl Findings {
    pub fn new(graph: ComponentGraph, is_ambiguous: bool, control: &Control) -> Result<Self> {
        let has_accepting_state = graph
            .states()
            .any(|state| graph.chain.machine.is_accepting(state));
        if is_ambiguous && !has_accepting_state {
            let matrix = graph.adjacency(control)?;
            let radius = spectral_radius(&matrix, &graph.chain.denominator, control)?;
            return Ok(Self {
                has_accepting_state,
                may_have_diamond: true,
                radius: Some(Box::new(radius)),
                relevant: None,
            });
        }
        let eigenvectors = Eigenvectors::new(graph, control)?;
        let radius = match eigenvectors {
            Some(_) => None,
            None => Some(Box::new(small_radius(graph, control)?)),
        };
        let relevant = eigenvectors
            .filter(|_| has_accepting_state)
            .map(|eigenvectors| Relevant {
                writes: graph
                    .transitions()
                    .any(|local| !local.transition.write().is_empty()),
                cache: Cache::new(eigenvectors, normalized_size(graph)),
                precheck: Lazy::default(),
                decision: Lazy::default(),
                first_bias: Lazy::default(),
                witness: Lazy::default(),
                minimal: Lazy::default(),
            });
        Ok(Self {
            has_accepting_state,
            may_have_diamond: false,
            radius,
            relevant: relevant.map(Box::new),
        })
    }
}

/// These are for a component that writes.
impl Relevant {
    /// `None` until it is decided, and then the best proof there is that it fails, if it does.
    pub fn decision(&self) -> Option<Option<&Bias>> {
        let decision = self.decision.peek()?.answer.bias();
        Some(self.first_bias.peek().or(decision))
    }

    pub fn method(&self) -> Option<&'static str> {
        self.decision.peek().map(|solved| solved.method)
    }

    pub fn decide(&self, graph: ComponentGraph, control: &Control) -> Result<Option<&Bias>> {
        let decision = self
            .decision
            .get(|| self.search(graph, Effort::Verdict, control))?;
        Ok(decision
            .answer
            .bias()
            .inspect(|bias| self.keep_if_witness(bias)))
    }

    pub fn first_bias(&self, graph: ComponentGraph, control: &Control) -> Result<Option<&Bias>> {
        let decision = self.decide(graph, control)?;
        if decision.is_none_or(|bias| bias.is_first) {
            return Ok(decision);
        }
        let search = || {
            let solved = self.search(graph, Effort::FirstWitness, control)?;
            solved
                .answer
                .bias()
                .cloned()
                .ok_or(Error::Unconfirmed("a witness"))
        };
        let first = self.first_bias.get(search)?;
        self.keep_if_witness(first);
        Ok(Some(first))
    }

    /// Whether every block is known to have the target's frequency, or a few linear passes show it.
    /// A large machine's frequencies may be out of reach in any other way.
    pub fn plainly_meets_target(&self, graph: ComponentGraph, control: &Control) -> Result<bool> {
        Ok(match self.decision() {
            Some(bias) => bias.is_none(),
            None if graph.size() <= control.tuning().small_component => false,
            None => {
                matches!(self.precheck(graph, control)?, Precheck::Decided(it) if it.answer.bias().is_none())
            }
        })
    }

    fn precheck(&self, graph: ComponentGraph, control: &Control) -> Result<&Precheck> {
        (self.precheck).get(|| equivalence::precheck(self.steps(graph), control))
    }

    fn steps<'a>(&'a self, graph: ComponentGraph<'a>) -> Steps<'a> {
        Steps {
            graph,
            cache: &self.cache,
        }
    }

    fn search(
        &self,
        graph: ComponentGraph,
        effort: Effort,
        control: &Control,
    ) -> Result<Solved<Decision>> {
        let size = self.cache.normalized_size;
        if size > MAX_UNCACHED_STATES {
            let precheck = self.precheck(graph, control)?;
            return equivalence::decide(self.steps(graph), precheck, effort, control);
        }
        let cache = &Cache::new(self.cache.eigenvectors.without_solutions(), size);
        let steps = Steps { graph, cache };
        equivalence::decide(
            steps,
            &equivalence::precheck(steps, control)?,
            effort,
            control,
        )
    }

    fn keep_if_witness(&self, bias: &Bias) {
        if let Some(frequency) = bias.frequency.exact().filter(|_| bias.is_first) {
            self.keep_witness(bias, frequency.clone());
        }
    }

    /// For the first bias.
    pub fn keep_witness(&self, bias: &Bias, frequency: BigRational) -> &Witness {
        self.witness.set(Witness {
            block: bias.block.clone(),
            frequency,
            expected: bias.expected.clone(),
        })
    }
}
