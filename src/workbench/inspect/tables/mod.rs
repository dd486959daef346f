//! The sheet of each step.

mod conclusion;
mod machine;
mod matrix;
mod weighted;
mod words;

pub(super) use self::words::Walk;
use super::Subject;
use super::sheet::Sheet;
use super::step::{Kind, Step};
use crate::analysis::Component;
use crate::machine::Transducer;
use crate::support::control::Control;
use crate::support::error::Result;

impl Subject {
    /// For a step that its [`Course`](super::step::Course) has.
    pub fn sheet(&self, step: Step, control: &Control) -> Result<Sheet> {
        let subject = self.clone();
        if let Some(stage) = step.stage() {
            return Ok(matrix::sheet(subject, stage));
        }
        match step.kind {
            Kind::Trim => Ok(machine::trim(subject)),
            Kind::Ambiguity => Ok(machine::ambiguity(subject)),
            Kind::Normalized => machine::normalized(subject, control),
            Kind::Weighted => weighted::trimmed(subject, control),
            Kind::Minimal => weighted::minimal(subject, control),
            Kind::Words => words::sheet(subject, step.index, control),
            _ => Ok(conclusion::sheet(subject)),
        }
    }

    fn machine(&self) -> &Transducer {
        self.findings.analysis.transducer()
    }

    /// The component of a step that exists only for a component.
    fn part(&self) -> Component<'_> {
        let component = self.component();
        component.expect("a machine with no component has no such step")
    }
}
