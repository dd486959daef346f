//! Reading other tools' files. A reader of labels fills a [`Draft`], and a reader of circuits a
//! netlist; either becomes the transducer.

mod aiger;
mod arcs;
mod att;
mod circuit;
mod code_table;
mod daut;
mod detect;
mod dot;
mod draft;
mod finals;
mod fold;
mod imported;
mod jflap;
mod kiss2;
mod limits;
mod spaces;
mod states;
mod table;
mod tables;
mod tape;
mod verilog;
mod walnut;
mod wildcard;

use std::path::{Path, PathBuf};

pub(crate) use aiger::is_binary_aiger;
pub(super) use att::{EMPTY, is_reserved};
pub(crate) use code_table::refuse_workbook;
pub(crate) use detect::by_content;
use draft::Draft;
pub(crate) use imported::Imported;
pub(super) use tape::numbers_first;

use super::decode::{decode_code, read_bytes};
use super::diagnostic::ReadError;
use super::{Format, ImportOptions};
use crate::support::control::Control;

/// Reads decoded text. Symbol tables may lie beside its `file`, if it has one.
pub(crate) fn import(
    text: &str,
    format: Format,
    file: Option<&Path>,
    options: &ImportOptions,
    control: &Control,
) -> Result<Imported, ReadError> {
    let mut draft = Draft::new(text, options)?;
    match format {
        Format::Daut => daut::read(&mut draft)?,
        Format::Att | Format::Openfst => att::read(&mut draft, format, file)?,
        Format::Dot => dot::read(&mut draft)?,
        Format::Walnut => walnut::read(&mut draft)?,
        Format::Jflap => jflap::read(&mut draft)?,
        Format::Table => code_table::read(&mut draft)?,
        Format::Kiss2 => return kiss2::read(text, options),
        Format::Aiger => return import_aiger(text.as_bytes(), options, control),
        Format::Verilog => return verilog::read(text, file, options, control),
        Format::Ron => return Err(ReadError::new("a session is opened, not imported")),
    }
    draft.finish(format)
}

/// Reads the one format that need not be text.
pub(crate) fn import_aiger(
    bytes: &[u8],
    options: &ImportOptions,
    control: &Control,
) -> Result<Imported, ReadError> {
    circuit::machine(aiger::read(bytes)?, Format::Aiger, options, control)
}

/// The other files that the Verilog at `path` reads, so that they can be watched. It does not run
/// yosys, and gives what it can for a design that is broken.
pub(crate) fn files_used(path: &Path, options: &ImportOptions) -> Vec<PathBuf> {
    let decoded = read_bytes(path)
        .ok()
        .and_then(|bytes| decode_code(bytes).ok());
    decoded.map_or(Vec::new(), |it| {
        verilog::files_used(&it.text, path, options)
    })
}
