//! The sheet of each step.

mod conclusion;
mod machine;
mod matrix;
mod weighted;
mod words;

use super::sheet::Sheet;
use super::subject::Subject;
use crate::explain::outline::{Kind, Step};
use crate::support::control::Control;
use crate::support::error::Result;

/// For a step that the subject's [`Course`](super::course::Course) has.
pub(crate) fn sheet(subject: &Subject, step: Step, control: &Control) -> Result<Sheet> {
    let subject = subject.clone();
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
        _ => conclusion::sheet(subject, control),
    }
}
