//! The file that a run writes its symbols to.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use crate::cli::failure::Failure;
use crate::cli::files::would_lose;
use crate::formats::decode::is_standard;
use crate::formats::diagnostic::io_cause;
use crate::machine::Alphabet;
use crate::machine::stream::Encoding;
use crate::session::load::file_label;
use crate::support::text::is_hidden;

/// Opens the output in place, since it may be a pipe or larger than the room for a copy.
pub(super) fn create<'a>(
    path: &Path,
    mut read: impl Iterator<Item = &'a Path>,
    alphabet: &Alphabet,
    encoding: Encoding,
) -> Result<Box<dyn Write>, Failure> {
    if is_standard(path) {
        let is_text =
            encoding == Encoding::Text && !alphabet.names().any(|it| it.contains(is_hidden));
        if !is_text && io::stdout().is_terminal() {
            return Err(Failure::refused(
                "this output is not text for a terminal; send it into a pipe, or name a file in --output",
            ));
        }
        return Ok(Box::new(io::stdout().lock()));
    }
    if read.any(|other| would_lose(path, other)) {
        let name = file_label(path);
        return Err(Failure::Refused(format!(
            "{name} is being read, and writing it would lose it; name another file in --output"
        )));
    }
    let file = File::create(path).map_err(|error| write_failure(path, error))?;
    Ok(Box::new(file))
}

pub(super) fn write_failure(path: &Path, error: io::Error) -> Failure {
    if is_standard(path) || error.kind() == ErrorKind::BrokenPipe {
        return error.into();
    }
    let (name, cause) = (file_label(path), io_cause(&error));
    Failure::Refused(format!("cannot write {name}: {cause}"))
}
