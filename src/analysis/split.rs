//! A trim machine as its components (step I), and the first of them that fails (Proposition 10).

use std::sync::OnceLock;

use rayon::prelude::*;

use super::chain::Chain;
use super::component::{Component, ComponentVerdict};
use super::domain;
use super::findings::Findings;
use super::graph::ComponentGraph;
use crate::exact::Vector;
use crate::machine::Runner;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lazy::Lazy;
use crate::support::tuning::equivalence::FEW_COMPONENTS;

#[derive(Debug)]
pub(super) struct Split {
    pub chain: Chain,
    /// One for each component of the chain.
    findings: Vec<Findings>,
    /// Once it is decided: the first component that is known not to preserve normality.
    pub culprit: OnceLock<Option<usize>>,
    /// How many components a normal input can end in.
    pub relevant: usize,
    futures: Lazy<Vec<Vector>>,
}

impl Split {
    pub fn new(chain: Chain, is_ambiguous: bool, control: &Control) -> Result<Self> {
        let findings = for_each_component(chain.component_count(), |index| {
            Findings::new(ComponentGraph::new(&chain, index), is_ambiguous, control)
        })?;
        Ok(Self {
            culprit: OnceLock::new(),
            relevant: findings.iter().filter(|it| it.relevant.is_some()).count(),
            futures: Lazy::default(),
            chain,
            findings,
        })
    }

    pub fn component(&self, index: usize) -> Component<'_> {
        Component {
            findings: &self.findings[index],
            graph: ComponentGraph::new(&self.chain, index),
        }
    }

    fn components(&self) -> impl Iterator<Item = Component<'_>> {
        (0..self.findings.len()).map(|index| self.component(index))
    }

    /// Finds the culprit. A component that is past a limit is no obstacle if another one fails.
    pub fn decide(&self, control: &Control) -> Result<()> {
        if self.culprit.get().is_some() {
            return Ok(());
        }
        let refusals = for_each_component(self.findings.len(), |index| {
            match self.component(index).decide(control) {
                Err(refusal @ Error::Limit(_)) => Ok(Some(refusal)),
                other => other.map(|()| None),
            }
        })?;
        let culprit = self.components().position(|it| it.verdict().is_failure());
        if let (None, Some(refusal)) = (culprit, refusals.into_iter().flatten().next()) {
            return Err(refusal);
        }
        self.culprit.get_or_init(|| culprit);
        Ok(())
    }

    /// The relevant component that a run's live states are in, or else the only relevant one.
    pub fn destination(&self, runner: &Runner) -> Option<Component<'_>> {
        let is_relevant = |it: &Component| it.verdict() != ComponentVerdict::Irrelevant;
        if self.relevant == 1 {
            return self.components().find(is_relevant);
        }
        let states = runner
            .states()
            .flat_map(|state| self.chain.find_states(state, runner.previous()));
        let mut reached = states
            .map(|state| self.component(self.chain.home(state).0))
            .filter(is_relevant);
        let first = reached.next()?;
        reached
            .all(|other| other.index() == first.index())
            .then_some(first)
    }

    /// α at its true scale, for each component.
    pub fn futures(&self, control: &Control) -> Result<&[Vector]> {
        let own = |index| {
            let Ok(steps) = self.component(index).steps() else {
                return Ok(None);
            };
            Ok(Some(Vector {
                numerators: steps.alpha(control)?.to_vec(),
                denominator: steps.cut_weight(control)?.clone(),
            }))
        };
        (self.futures)
            .get(|| domain::futures(&self.chain, own, control))
            .map(Vec::as_slice)
    }
}

fn for_each_component<T: Send>(
    count: usize,
    work: impl Fn(usize) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    match count {
        ..=FEW_COMPONENTS => (0..count).map(work).collect(),
        _ => (0..count).into_par_iter().map(work).collect(),
    }
}
