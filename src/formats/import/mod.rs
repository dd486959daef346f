//! Reading other tools' files. Each reader fills a [`Draft`], which becomes the transducer.

mod att;
mod daut;
mod detect;
mod dot;
mod draft;
mod fold;
mod jflap;
mod limits;
mod states;
mod tape;
mod walnut;

use std::path::Path;

pub(super) use att::{EMPTY, is_reserved};
pub(crate) use detect::by_content;
use draft::Draft;
pub(super) use tape::natural_order;

use super::diagnostic::ReadError;
use super::{Format, ImportOptions};
use crate::machine::Transducer;

/// A machine from another tool's file.
#[derive(Debug)]
pub(crate) struct Import {
    pub transducer: Transducer,
    /// Empty when the file gives none.
    pub name: String,
    /// What was read and assumed, the counts first.
    pub notices: Vec<String>,
}

/// Reads the decoded text of the file at `path`, beside which its symbol tables may lie.
pub(crate) fn import(
    text: &str,
    format: Format,
    path: &Path,
    options: &ImportOptions,
) -> Result<Import, ReadError> {
    let mut draft = Draft::new(text, options)?;
    match format {
        Format::Daut => daut::read(&mut draft)?,
        Format::Att | Format::Openfst => att::read(&mut draft, format, path, options)?,
        Format::Dot => dot::read(&mut draft)?,
        Format::Walnut => walnut::read(&mut draft)?,
        Format::Jflap => jflap::read(&mut draft)?,
        Format::Ron => return Err(ReadError::new("a session is opened, not imported")),
    }
    draft.finish(format)
}
