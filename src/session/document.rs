//! A machine, with what its author keeps beside it.

use std::sync::Arc;

use super::view::View;
use crate::machine::{Source, Transducer};
use crate::statistics::Levels;

/// A transducer with its name, notes and source: what a session file holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Session {
    /// A title, which may be empty.
    pub name: String,
    /// Free text, which may be empty.
    pub notes: String,
    /// The machine, possibly half built.
    pub transducer: Arc<Transducer>,
    /// The law of the input.
    pub source: Source,
    pub(crate) view: Option<View>,
}

impl Session {
    /// A session with no name or notes, whose input letters are equally likely.
    pub fn new(transducer: impl Into<Arc<Transducer>>) -> Self {
        Self {
            transducer: transducer.into(),
            ..Self::default()
        }
    }

    /// The levels that were set in the workbench, while they fit the output alphabet.
    pub(crate) fn levels(&self) -> Option<Levels> {
        let levels = self.view.as_ref()?.levels.parse::<Levels>().ok();
        levels.filter(|it| it.check_fits(self.transducer.output()).is_ok())
    }
}
