//! Why a machine does not preserve normality, and which changes to one transition would mend it.

mod fault;
mod mends;
mod shares;
mod watcher;
mod wording;

use std::fmt;

use num_rational::BigRational;

pub(crate) use self::fault::Fault;
pub(crate) use self::mends::Mends;
pub use self::mends::{Change, Mend};
pub(crate) use self::wording::{Explanation, mend_line, mends_heading};
use super::answer::Answer;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// What `borel why` finds. It displays as a sentence, such as `After 0 the next symbol is always 1`.
#[derive(Clone, Debug)]
pub struct Diagnosis {
    pub(crate) answer: Answer,
    /// `None` unless a component fails.
    pub(crate) fault: Option<Fault>,
    pub(crate) mends: Mends,
}

impl Diagnosis {
    pub(crate) fn new(answer: &Answer, control: &Control) -> Result<Self> {
        Ok(Self {
            fault: Fault::find(answer, control)?,
            mends: Mends::find(answer, control)?,
            answer: answer.clone(),
        })
    }

    /// The shortest output block after which the next symbol has the wrong law. `None` when the machine
    /// preserves normality, is ambiguous, or fails by writing no more.
    pub fn after(&self) -> Option<&[Symbol]> {
        Some(&self.fault.as_ref()?.skew.as_ref()?.after)
    }

    /// For each output symbol, the chance that it follows [`after`](Self::after). Under a source with
    /// parameters, `at` gives their values, in the order of [`Source::parameters`](crate::Source::parameters).
    pub fn next(&self, at: &[BigRational]) -> Option<Vec<BigRational>> {
        let chances = self.fault.as_ref()?.skew.as_ref()?.next.iter();
        chances.map(|chance| chance.value_at(at)).collect()
    }

    /// A shortest input on which the failing component shows its fault.
    pub fn input(&self) -> Option<Vec<Symbol>> {
        Some(
            self.fault
                .as_ref()?
                .input(self.answer.analysis.transducer()),
        )
    }

    /// Each change to one transition after which the machine is unambiguous and preserves normality,
    /// not vacuously. They come in the order of the transitions.
    pub fn mends(&self) -> &[Mend] {
        &self.mends.found
    }

    /// False when the search for [`mends`](Self::mends) stopped at its limit, so that there may be more.
    pub fn has_every_mend(&self) -> bool {
        self.mends.is_complete
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.fault {
            Some(fault) => f.write_str(&Explanation::new(&self.answer, fault).sentence),
            None => f.write_str(&self.answer.summary().concat()),
        }
    }
}

#[cfg(test)]
mod tests;
