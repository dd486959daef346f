//! Opening a file of any format as a session.

use std::path::Path;
use std::{fmt, io};

use super::syntax::has_comments;
use super::{ReadError, Session};
use crate::formats::decode::{decode, read_bytes};
use crate::formats::diagnostic::io_cause;
use crate::formats::{Format, ImportOptions};
use crate::text::visible;

/// A session, and what opening it showed about its file.
#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub session: Session,
    /// Unless this is RON, the file is another tool's, and saving must not overwrite it.
    pub format: Format,
    /// What was read and assumed: a lower-case clause each, safe to print.
    pub notices: Vec<String>,
    /// Whether the file is a session with comments, which saving would drop.
    pub has_comments: bool,
}

/// Why a file did not open. It displays as one line that names the file.
#[derive(Debug, thiserror::Error)]
pub(crate) struct LoadError {
    file: String,
    pub cause: Cause,
}

#[derive(Debug)]
pub(crate) enum Cause {
    Io(io::Error),
    Content(ReadError),
}

impl LoadError {
    /// Whether there is no such file.
    pub fn is_missing(&self) -> bool {
        matches!(&self.cause, Cause::Io(error) if error.kind() == io::ErrorKind::NotFound)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = &self.file;
        match &self.cause {
            Cause::Io(error) => write!(f, "cannot read {file}: {}", io_cause(error)),
            Cause::Content(error) => match error.position() {
                Some((line, column)) => write!(f, "{file}:{line}:{column}: {}", error.cause()),
                None => write!(f, "{file}: {}", error.cause()),
            },
        }
    }
}

/// A path inside a message, where `-` is standard input.
pub(crate) fn file_label(path: &Path) -> String {
    match &*path.to_string_lossy() {
        "-" => "standard input".into(),
        name => visible(name).into_owned(),
    }
}

/// Opens a file, or standard input for `-`.
pub(crate) fn load(path: &Path, options: &ImportOptions) -> Result<Loaded, LoadError> {
    let bytes = read_bytes(path).map_err(|error| LoadError {
        file: file_label(path),
        cause: Cause::Io(error),
    })?;
    load_bytes(bytes, path, options)
}

/// Opens bytes that were read from `path`, which gives their format and symbol tables.
pub(crate) fn load_bytes(
    bytes: Vec<u8>,
    path: &Path,
    options: &ImportOptions,
) -> Result<Loaded, LoadError> {
    interpret(bytes, path, options).map_err(|error| LoadError {
        file: file_label(path),
        cause: Cause::Content(error),
    })
}

fn interpret(bytes: Vec<u8>, _path: &Path, _options: &ImportOptions) -> Result<Loaded, ReadError> {
    let decoded = decode(bytes)?;
    Ok(Loaded {
        session: Session::from_ron(&decoded.text)?,
        format: Format::Ron,
        notices: decoded.notice.into_iter().collect(),
        has_comments: has_comments(&decoded.text),
    })
}
