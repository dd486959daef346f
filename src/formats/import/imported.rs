//! What every reader gives.

use crate::circuit::ports::Ports;
use crate::circuit::trace::Tracer;
use crate::formats::columns::Columns;
use crate::formats::{Dialect, Format};
use crate::machine::{Source, Transducer};
use crate::support::text::{count, visible};

/// A machine from another tool's file.
#[derive(Debug)]
pub(crate) struct Imported {
    pub transducer: Transducer,
    /// Empty when the file gives none.
    pub name: String,
    pub dialect: Option<Dialect>,
    /// A code table's, with their parts.
    pub columns: Option<Columns>,
    /// What was read and assumed, the counts first.
    pub notices: Vec<String>,
    /// A circuit's, with their roles.
    pub ports: Option<Ports>,
    pub tracer: Option<Tracer>,
    /// The source that a circuit's comment gives.
    pub source: Option<Source>,
}

impl Imported {
    /// Puts the counts before the other notices.
    pub(super) fn new(
        transducer: Transducer,
        name: String,
        format: Format,
        notices: Vec<String>,
    ) -> Self {
        let states = count(transducer.states().len(), "state");
        let transitions = count(transducer.transitions().len(), "transition");
        let article = if format == Format::Table { "a " } else { "" };
        let counts = format!(
            "read as {article}{}: {states}, {transitions}",
            format.title()
        );
        let others = notices.iter().map(|notice| visible(notice).into_owned());
        Self {
            transducer,
            name,
            columns: None,
            dialect: None,
            ports: None,
            tracer: None,
            source: None,
            notices: [counts].into_iter().chain(others).collect(),
        }
    }

    /// For a linear circuit that is too wide to list, whose machine has alphabets and no state.
    pub(super) fn unlisted(
        alphabets: Transducer,
        name: String,
        format: Format,
        notices: Vec<String>,
    ) -> Self {
        let mut imported = Self::new(alphabets, name, format, notices);
        imported.notices[0] = format!(
            "read as {}: a linear circuit, too wide to list",
            format.title()
        );
        imported
    }

    pub(super) fn by_rules_of(mut self, dialect: Option<Dialect>) -> Self {
        if let Some((flag, name)) = dialect.map(Dialect::names) {
            self.notices[0] += &format!(", by the rules of {name} (--dialect {flag})");
        }
        Self { dialect, ..self }
    }
}
