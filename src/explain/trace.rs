//! The steps of Schützenberger's algorithm, kept for reading.

use crate::analysis::Component;
use crate::analysis::equivalence::Schutzenberger;
pub(crate) use crate::analysis::equivalence::{Fate, WordStep};
use crate::support::control::Control;
use crate::support::error::Result;

/// The walk so far, for one component. Start from the default and [`extend`](Self::extend) it.
#[derive(Debug, Default)]
pub(crate) struct Trace {
    /// The empty word is first.
    pub steps: Vec<WordStep>,
    /// Whether the verdict has been reached.
    pub is_finished: bool,
    algorithm: Schutzenberger,
}

impl Trace {
    /// Walks on until there are `count` steps or the verdict is reached. A cancelled call keeps
    /// the steps that it made.
    pub fn extend(
        &mut self,
        component: Component<'_>,
        count: usize,
        control: &Control,
    ) -> Result<()> {
        let values = component.output_steps()?;
        while !self.is_finished && self.steps.len() < count {
            self.steps.push(self.algorithm.next(values, control)?);
            self.is_finished = self.algorithm.is_finished(values);
        }
        Ok(())
    }
}
