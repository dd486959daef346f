//! Opening the table of a source.

use std::path::Path;

use super::load::file_label;
use crate::formats::decode::{decode, read_bytes};
use crate::formats::diagnostic::io_cause;
use crate::machine::Source;
use crate::support::error::{Error, Result};

/// Reads a CSV file in any of the usual encodings. An error names the file.
pub(crate) fn open_source(path: &Path, reword: fn(Error) -> Error) -> Result<Source> {
    let in_file = |cause: String| Error::Invalid(format!("{}: {cause}", file_label(path)));
    let bytes = read_bytes(path).map_err(|error| in_file(io_cause(&error)))?;
    let text = decode(bytes)
        .map_err(|error| in_file(error.cause().into()))?
        .text;
    Source::from_csv(&text).map_err(|error| in_file(reword(error).to_string()))
}
