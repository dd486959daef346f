//! What the inspector is about: one component of one analysis.

use std::sync::Arc;

use num_rational::BigRational;

use super::findings::{Findings, Generation};
use crate::analysis::Component;
use crate::explain::{Part, formulas};
use crate::machine::Transducer;

/// Names a [`Subject`].
pub(super) type SubjectKey = (Generation, usize);

#[derive(Clone)]
pub(crate) struct Subject {
    pub findings: Arc<Findings>,
    pub index: usize,
}

impl Subject {
    /// `None` when the machine has no component.
    pub fn component(&self) -> Option<Component<'_>> {
        self.findings.answer.analysis.component(self.index)
    }

    /// For a step that exists only where there is a component.
    pub(super) fn present_component(&self) -> Component<'_> {
        self.present_part().component
    }

    /// The same with its formulas, if the source has parameters.
    pub fn part(&self) -> Option<Part<'_>> {
        self.findings.answer.part(self.index)
    }

    pub(super) fn present_part(&self) -> Part<'_> {
        self.part()
            .expect("a machine with no component has no such step")
    }

    /// The values of the source's parameters, at which numbers are shown.
    pub(super) fn point(&self) -> &[BigRational] {
        self.findings.answer.analysis.source().point()
    }

    /// A sentence about numbers that hold at that point alone.
    pub(super) fn at_point(&self, sentence: String) -> String {
        let source = self.findings.answer.analysis.source();
        match source.parameters() {
            [] => sentence,
            _ => format!("At {}: {sentence}", formulas::point(source)),
        }
    }

    pub fn machine(&self) -> &Transducer {
        self.findings.answer.analysis.transducer()
    }

    pub(super) fn key(&self) -> SubjectKey {
        (self.findings.generation, self.index)
    }

    /// The component with the same states in another version of the machine.
    pub(super) fn within(&self, findings: &Arc<Findings>) -> Self {
        let moved = (self.component()).and_then(|it| findings.counterpart(it, self.machine()));
        Self {
            findings: findings.clone(),
            index: moved.unwrap_or(self.index),
        }
    }
}
