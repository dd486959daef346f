//! The steps of the paper, from a transducer to its verdict.
//!
//! [`analyse`] does only what the verdict needs. Everything else is a view that is computed when
//! it is asked for, and kept. A method that takes a [`Control`] may be slow; the others are not.
//!
//! | Step | Files |
//! |---|---|
//! | Sources and components | `chain`, `component`, `radius` |
//! | α, π and their scale | `markov`, `cut`, `domain` |
//! | The weighted automaton | `normalization`, `automaton`, `silent`, `frequency`, `weighted`, `minimal` |
//! | The equivalence | `equivalence`, `walk` |
//! | Running | `sample` |

pub(crate) mod automaton;
mod chain;
mod component;
mod cut;
mod domain;
mod equivalence;
mod frequency;
mod lazy;
mod markov;
mod minimal;
pub(crate) mod normalization;
pub(crate) mod radius;
pub(crate) mod sample;
mod silent;
#[cfg(test)]
mod tests;
mod walk;
pub(crate) mod weighted;

use std::sync::Arc;

use rayon::prelude::*;

use crate::exact::Vector;
use crate::machine::ambiguity::find_ambiguity;
use crate::machine::trim::Trim;
use crate::machine::{Ambiguity, Class, Source, State, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;
use chain::Chain;
use component::Findings;
pub use component::{Component, ComponentVerdict, Witness};
pub(crate) use frequency::{blocks, uniform_frequency};
use lazy::Lazy;

/// The answer for a whole transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every accepted normal input has a normal output. For a source other than the uniform one:
    /// almost every accepted input has.
    Preserves,
    /// Some component writes a finite output, or a block with the wrong frequency.
    DoesNotPreserve,
    /// Some input has two accepting runs, so the question has no answer here.
    Ambiguous,
}

/// What is known about a transducer and a source.
#[derive(Debug)]
pub struct Analysis {
    machine: Arc<Transducer>,
    source: Source,
    trim: Arc<Trim>,
    class: Class,
    outcome: Result<Unambiguous, Ambiguity>,
}

#[derive(Debug)]
struct Unambiguous {
    chain: Chain,
    /// One for each component of the chain.
    findings: Vec<Findings>,
    /// The first component that does not preserve normality.
    culprit: Option<usize>,
    relevant: usize,
    futures: Lazy<Vec<Vector>>,
}

/// Decides whether a transducer preserves normality when its input comes from `source`.
///
/// # Errors
/// [`Error::Invalid`](crate::Error::Invalid) when the source does not fit the input alphabet,
/// [`Error::Limit`](crate::Error::Limit) when the work would outgrow memory, and
/// [`Error::Cancelled`](crate::Error::Cancelled) when `control` says so.
pub fn analyse(
    machine: impl Into<Arc<Transducer>>,
    source: &Source,
    control: &Control,
) -> Result<Analysis> {
    let machine = machine.into();
    source.check_fits(machine.input())?;
    control.begin("trimming", 0);
    let trim = Arc::new(Trim::new(&machine, control)?);
    let mut class = Class::new(&machine, &trim, control)?;
    // The theorems speak of normal inputs only.
    class.theorem = class.theorem.filter(|_| source.is_uniform());
    control.begin("testing for ambiguity", 0);
    let outcome = match find_ambiguity(&machine, &trim, control)? {
        Some(ambiguity) => Err(ambiguity),
        None => {
            control.begin("analysing the components", 0);
            let chain = Chain::new(&machine, &trim, source, control)?;
            let decide = |index| Findings::new(chain.part(index), control);
            let findings: Vec<Findings> = match chain.part_count() {
                count @ 0..=8 => (0..count).map(decide).collect::<Result<_>>()?,
                count => (0..count)
                    .into_par_iter()
                    .map(decide)
                    .collect::<Result<_>>()?,
            };
            Ok(Unambiguous {
                culprit: findings.iter().position(|found| found.verdict.is_failure()),
                relevant: findings
                    .iter()
                    .filter(|found| found.verdict != ComponentVerdict::Irrelevant)
                    .count(),
                futures: Lazy::default(),
                chain,
                findings,
            })
        }
    };
    Ok(Analysis {
        machine,
        source: source.clone(),
        trim,
        class,
        outcome,
    })
}

impl Analysis {
    /// The transducer that was analysed.
    pub fn transducer(&self) -> &Transducer {
        &self.machine
    }

    pub(crate) fn trim(&self) -> &Trim {
        &self.trim
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// The answer.
    pub fn verdict(&self) -> Verdict {
        match &self.outcome {
            Err(_) => Verdict::Ambiguous,
            Ok(Unambiguous {
                culprit: Some(_), ..
            }) => Verdict::DoesNotPreserve,
            Ok(_) => Verdict::Preserves,
        }
    }

    /// The classes that the transducer belongs to, and the theorem that applies.
    pub fn class(&self) -> Class {
        self.class
    }

    /// Whether it preserves normality only because it accepts no normal input.
    pub fn is_vacuous(&self) -> bool {
        self.outcome.as_ref().is_ok_and(|found| found.relevant == 0)
    }

    /// Two accepting runs on one input, if there are such.
    pub fn ambiguity(&self) -> Option<&Ambiguity> {
        self.outcome.as_ref().err()
    }

    /// The states that lie on no accepting run, in order.
    pub fn useless_states(&self) -> impl Iterator<Item = State> {
        self.machine
            .states()
            .filter(|&state| !self.is_useful(state))
    }

    /// How many components a normal input can end in.
    pub(crate) fn relevant_count(&self) -> usize {
        self.outcome.as_ref().map_or(0, |found| found.relevant)
    }

    /// Whether it accepts any input at all.
    pub(crate) fn accepts_something(&self) -> bool {
        self.trim.is_useful.contains(&true)
    }

    pub(crate) fn is_useful(&self, state: State) -> bool {
        self.trim.is_useful[state.index()]
    }

    /// A useless state that is reachable is one that reaches no accepting cycle.
    pub(crate) fn is_reachable(&self, state: State) -> bool {
        self.trim.is_reachable[state.index()]
    }

    /// The components of the trim machine, in the order of their first states. An ambiguous
    /// machine has none.
    pub fn components(&self) -> impl ExactSizeIterator<Item = Component<'_>> + Clone {
        let found = self.outcome.as_ref().ok();
        let findings = found.map_or(&[][..], |found| &found.findings);
        findings
            .iter()
            .enumerate()
            .map(move |(index, _)| self.component(index).expect("the index is in range"))
    }

    pub(crate) fn component(&self, index: usize) -> Option<Component<'_>> {
        let found = self.outcome.as_ref().ok()?;
        Some(Component {
            findings: found.findings.get(index)?,
            part: found.chain.part(index),
        })
    }

    /// The first component that does not preserve normality.
    pub(crate) fn culprit(&self) -> Option<Component<'_>> {
        self.component(self.outcome.as_ref().ok()?.culprit?)
    }

    fn unambiguous(&self) -> Result<&Unambiguous> {
        self.outcome
            .as_ref()
            .map_err(|_| crate::Error::Invalid("the transducer is ambiguous".into()))
    }
}
