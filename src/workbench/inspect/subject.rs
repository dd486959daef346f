//! What the inspector is about: one component of one analysis.

use std::sync::Arc;

use super::findings::{Findings, Generation};
use crate::analysis::Component;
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
        self.findings.analysis.component(self.index)
    }

    /// For a step that exists only where there is a component.
    pub(super) fn present_component(&self) -> Component<'_> {
        let component = self.component();
        component.expect("a machine with no component has no such step")
    }

    pub fn machine(&self) -> &Transducer {
        self.findings.analysis.transducer()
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
