//! Opening a file that may hold a linear circuit which is too wide to list.

use std::path::Path;

use super::load::{Import, LoadError, open_for_programs};
use crate::circuit::linear::LinearCircuit;
use crate::formats::{Format, ImportOptions};
use crate::machine::Source;
use crate::support::control::Control;

/// A linear circuit that is too wide to list, and what reading it showed about its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LinearImport {
    /// The circuit.
    pub circuit: LinearCircuit,
    /// Its name, which may be empty.
    pub name: String,
    /// The source that its comment gives, or else the uniform one.
    pub source: Source,
    /// The format that it was read in.
    pub format: Format,
    /// As in an [`Import`].
    pub notices: Vec<String>,
}

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Opened {
    /// A machine, with all its states.
    Listed(Box<Import>),
    /// A linear circuit that has too many.
    Linear(Box<LinearImport>),
}

impl Opened {
    /// The linear circuit, whether or not its states are listed too.
    pub fn linear(&self) -> Option<&LinearCircuit> {
        match self {
            Self::Listed(import) => import.linear(),
            Self::Linear(import) => Some(&import.circuit),
        }
    }
}

/// Like [`import_file_with_control`](crate::import_file_with_control), but it also takes a linear
/// circuit that is too wide to list.
///
/// # Errors
/// The others of that function.
pub fn open(
    path: impl AsRef<Path>,
    options: &ImportOptions,
    control: &Control,
) -> Result<Opened, LoadError> {
    let import = open_for_programs(path.as_ref(), options, control)?;
    Ok(match import.session.unlisted().cloned() {
        Some(circuit) => Opened::Linear(Box::new(LinearImport {
            circuit,
            name: import.session.name,
            source: import.session.source,
            format: import.format,
            notices: import.notices,
        })),
        None => Opened::Listed(import.into()),
    })
}
