//! The steps of Schützenberger's algorithm, kept for reading.

use super::answer::Part;
use super::quantity::Quantity;
use crate::analysis::Component;
use crate::analysis::equivalence::Schutzenberger;
pub(crate) use crate::analysis::equivalence::{Fate, WordStep};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// Schützenberger's algorithm so far, for one component. Start from the default and [`extend`](Self::extend) it.
#[derive(Debug, Default)]
pub(crate) struct Trace {
    /// The empty word is first.
    pub steps: Vec<WordStep>,
    /// Whether the verdict has been reached.
    pub is_finished: bool,
    algorithm: Schutzenberger,
}

impl Trace {
    /// Goes on until there are `count` steps or the verdict is reached. A cancelled call keeps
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

/// A step of the algorithm, as a line of a table.
pub(crate) struct Met {
    pub word: Vec<Symbol>,
    pub weight: Quantity,
    pub expected: Quantity,
    /// `kept`, `dependent` or `differs`.
    pub fate: &'static str,
}

impl Met {
    fn new(word: Vec<Symbol>, weight: Quantity, expected: Quantity, is_kept: bool) -> Self {
        let fate = match is_kept {
            _ if weight != expected => "differs",
            true => "kept",
            false => "dependent",
        };
        Self {
            word,
            weight,
            expected,
            fate,
        }
    }
}

/// The first steps, and whether they reach the verdict.
pub(crate) fn met_words(
    part: Part<'_>,
    most: usize,
    control: &Control,
) -> Result<(Vec<Met>, bool)> {
    if let Some(formulas) = part.formulas {
        let (words, is_finished) = formulas.trace(most, control)?;
        let met = (words.into_iter())
            .map(|it| Met::new(it.word, it.weight.into(), it.expected.into(), it.is_kept));
        return Ok((met.collect(), is_finished));
    }
    let mut trace = Trace::default();
    trace.extend(part.component, most, control)?;
    let met = |it: WordStep| {
        Met::new(
            it.word,
            it.weight.into(),
            it.expected.into(),
            it.fate == Fate::Kept,
        )
    };
    Ok((
        trace.steps.into_iter().map(met).collect(),
        trace.is_finished,
    ))
}
