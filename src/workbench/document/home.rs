//! The file that a document came from.

use std::path::PathBuf;

use crate::circuit::ports::Ports;
use crate::formats::columns::Columns;
use crate::formats::{Format, ImportOptions};
use crate::session::Session;
use crate::session::store::watch::Fingerprint;

/// What a file leaves its user to say: which port of a circuit, or column of a table, does what.
#[derive(Clone, Debug)]
pub(crate) enum Assignment {
    Ports(Ports),
    Columns(Columns),
}

impl Assignment {
    pub fn of(ports: Option<&Ports>, columns: Option<&Columns>) -> Option<Self> {
        (ports.cloned().map(Self::Ports)).or(columns.cloned().map(Self::Columns))
    }
}

/// The file that a document came from, or is meant for.
#[derive(Clone, Debug)]
pub(crate) struct Home {
    pub path: PathBuf,
    /// Unless this is RON the file is another tool's, and is never saved to.
    pub format: Format,
    pub options: ImportOptions,
    pub has_comments: bool,
    /// What the file held when it was last read or written. `None` when there was no file.
    pub content: Option<Fingerprint>,
    /// What another tool's file gave.
    pub imported: Option<Session>,
    pub assignment: Option<Assignment>,
}

impl Home {
    pub fn session(path: PathBuf, content: Option<Fingerprint>) -> Self {
        Self {
            path,
            format: Format::Ron,
            options: ImportOptions::default(),
            has_comments: false,
            content,
            imported: None,
            assignment: None,
        }
    }

    pub fn is_import(&self) -> bool {
        self.format != Format::Ron
    }
}
