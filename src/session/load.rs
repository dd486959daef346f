//! Opening a file of any format as a session.

use std::path::Path;
use std::{fmt, io};

use super::syntax::has_comments;
use super::{ReadError, Session};
use crate::formats::decode::{Decoded, decode, read_bytes};
use crate::formats::diagnostic::io_cause;
use crate::formats::import::{by_content, import};
use crate::formats::{Format, ImportOptions};
use crate::support::text::visible;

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

fn interpret(bytes: Vec<u8>, path: &Path, options: &ImportOptions) -> Result<Loaded, ReadError> {
    let Decoded { text, notice } = decode(bytes)?;
    let read = |format| read_as(format, &text, path, options);
    let mut loaded = match (options.from, Format::by_extension(path), by_content(&text)) {
        (_, _, Err(error)) if text.trim().is_empty() => Err(error),
        (Some(format), ..) => read(format),
        // A misnamed file is still read, if it opens with a mark that only its format has.
        (None, Some(named), Ok(seen))
            if seen != named && !matches!(seen, Format::Daut | Format::Att) =>
        {
            read(named).or_else(|error| read(seen).map_err(|_| error))
        }
        (None, Some(named), _) => read(named),
        (None, None, seen) => read(seen?),
    }?;
    loaded.notices.extend(notice);
    Ok(loaded)
}

fn read_as(
    format: Format,
    text: &str,
    path: &Path,
    options: &ImportOptions,
) -> Result<Loaded, ReadError> {
    let mut notices = Vec::new();
    let session = if format == Format::Ron {
        if options.input_alphabet.is_some() || options.output_alphabet.is_some() {
            notices.push("a session declares its alphabets, so those given are not used".into());
        }
        Session::from_ron(text)?
    } else {
        let import = import(text, format, path, options)?;
        notices = import.notices;
        Session {
            name: import.name,
            ..Session::new(import.transducer)
        }
    };
    let has_comments = format == Format::Ron && has_comments(text);
    Ok(Loaded {
        session,
        format,
        notices,
        has_comments,
    })
}
