//! What the workbench says back.

use std::ops::Range;

use crate::support::error::Error;
use crate::support::text::sentence;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Info,
    Warning,
    Error,
}

/// A message that stays until the next key.
#[derive(Clone, Debug)]
pub(crate) struct Notice {
    pub severity: Severity,
    pub text: String,
}

impl Notice {
    fn new(severity: Severity, clause: &str) -> Self {
        let text = sentence(clause);
        Self { severity, text }
    }

    pub fn info(clause: impl AsRef<str>) -> Self {
        Self::new(Severity::Info, clause.as_ref())
    }

    pub fn warning(clause: impl AsRef<str>) -> Self {
        Self::new(Severity::Warning, clause.as_ref())
    }
}

impl From<Mistake> for Notice {
    fn from(mistake: Mistake) -> Self {
        Self::new(Severity::Error, &mistake.message)
    }
}

/// Why a command was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mistake {
    pub message: String,
    /// The bytes of the typed text that are at fault.
    pub span: Option<Range<usize>>,
}

impl Mistake {
    pub fn new(message: impl ToString) -> Self {
        Self {
            message: sentence(&message.to_string()),
            span: None,
        }
    }

    pub fn at(span: Range<usize>, message: impl ToString) -> Self {
        Self {
            span: Some(span),
            ..Self::new(message)
        }
    }
}

impl From<Error> for Mistake {
    fn from(error: Error) -> Self {
        Self::new(error)
    }
}

/// What a command comes to.
pub(crate) type Outcome = Result<(), Mistake>;
