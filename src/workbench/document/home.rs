//! The file that a document came from.

use std::path::{Path, PathBuf};

use crate::circuit::ports::Ports;
use crate::formats::columns::Columns;
use crate::formats::import::files_used;
use crate::formats::{Format, ImportOptions};
use crate::session::Session;
use crate::session::store::watch::{Fingerprint, Survey};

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

/// Why a file that was read before does not open now.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// With the file's name.
    pub cause: String,
    /// Whether the file or yosys is missing, so that the last reading may still be right.
    pub is_absence: bool,
    /// Where other roles would mend it.
    pub assignment: Option<Assignment>,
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
    /// Of [`files`](Self::files), taken before they were read, so that no later change is missed.
    pub seen: Survey,
    /// For a circuit that did not open with its session. `imported` is then the stored copy.
    pub fault: Option<Fault>,
}

impl Home {
    pub fn session(path: PathBuf, content: Option<Fingerprint>) -> Self {
        Self {
            seen: Survey::of([path.clone()]),
            fault: None,
            path,
            format: Format::Ron,
            options: ImportOptions::default(),
            has_comments: false,
            content,
            imported: None,
            assignment: None,
        }
    }

    /// The file at `path`, and then those that it uses.
    pub fn files(path: &Path, format: Option<Format>, options: &ImportOptions) -> Vec<PathBuf> {
        let mut files = vec![path.to_owned()];
        if format == Some(Format::Verilog) && path.is_file() {
            files.extend(
                files_used(path, options)
                    .into_iter()
                    .filter(|it| it != path),
            );
        }
        files
    }

    pub fn name(&self) -> String {
        let name = self.path.file_name().unwrap_or_default();
        name.to_string_lossy().into()
    }

    pub fn is_import(&self) -> bool {
        self.format != Format::Ron
    }
}
