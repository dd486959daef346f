//! Reading other tools' files. Each reader fills a [`Draft`], which becomes the transducer.

mod arcs;
mod att;
mod daut;
mod detect;
mod dot;
mod draft;
mod finals;
mod fold;
mod jflap;
mod limits;
mod spaces;
mod states;
mod table;
mod tables;
mod tape;
mod walnut;
mod wildcard;

use std::path::Path;

pub(super) use att::{EMPTY, is_reserved};
pub(crate) use detect::by_content;
use draft::Draft;
pub(crate) use draft::Imported;
pub(super) use tape::natural_order;

use super::diagnostic::ReadError;
use super::{Format, ImportOptions};

/// Reads decoded text. Symbol tables may lie beside its `file`, if it has one.
pub(crate) fn import(
    text: &str,
    format: Format,
    file: Option<&Path>,
    options: &ImportOptions,
) -> Result<Imported, ReadError> {
    let mut draft = Draft::new(text, options)?;
    match format {
        Format::Daut => daut::read(&mut draft)?,
        Format::Att | Format::Openfst => att::read(&mut draft, format, file)?,
        Format::Dot => dot::read(&mut draft)?,
        Format::Walnut => walnut::read(&mut draft)?,
        Format::Jflap => jflap::read(&mut draft)?,
        Format::Ron => return Err(ReadError::new("a session is opened, not imported")),
    }
    draft.finish(format)
}
