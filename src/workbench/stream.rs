//! `:stream`: a whole file through the machine, into another.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::notice::{Mistake, Notice};
use crate::formats::diagnostic::io_cause;
use crate::machine::stream::{Encoding, StreamError, Streamed};
use crate::session::load::file_label;
use crate::session::store::places::Places;
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted, thousands};

pub(super) struct Order {
    input: PathBuf,
    output: PathBuf,
    encoding: Encoding,
}

/// Takes `--binary` or `--bytes` off the end of typed text.
pub(super) fn split_encoding(text: &str) -> (&str, Encoding) {
    let split = |(flag, encoding)| Some((text.trim().strip_suffix::<&str>(flag)?.trim(), encoding));
    let flags = [("--binary", Encoding::Binary), ("--bytes", Encoding::Bytes)];
    (flags.into_iter().find_map(split)).unwrap_or((text.trim(), Encoding::Text))
}

impl Order {
    /// `IN OUT`, or `IN > OUT` where a name has spaces.
    pub fn parse(text: &str, places: &Places) -> Result<Self, Mistake> {
        let (text, encoding) = split_encoding(text);
        let (input, output) = (text.split_once('>').or(text.split_once(' ')))
            .ok_or_else(|| Mistake::new("name the file to read, and then a new one to write"))?;
        let order = Self {
            input: places.resolve(input.trim()),
            output: places.resolve(output.trim()),
            encoding,
        };
        match order.input.is_file() {
            true => Ok(order),
            false => Err(Mistake::new(format!(
                "there is no file {}",
                quoted(input.trim())
            ))),
        }
    }

    /// It writes only a new file, and leaves none unless it gets to the end.
    pub fn carry_out(
        &self,
        stream: impl FnOnce(File, File, Encoding) -> Result<Streamed, StreamError>,
    ) -> Result<Notice> {
        let name = |path: &Path| file_label(Path::new(path.file_name().unwrap_or_default()));
        let (input, output) = (name(&self.input), name(&self.output));
        let unwritten = |error: std::io::Error| match error.kind() {
            ErrorKind::AlreadyExists => format!("{output} exists; choose another name"),
            _ => format!("cannot write {output}: {}", io_cause(&error)),
        };
        let from = File::open(&self.input).map_err(|error| {
            Error::Invalid(format!("cannot read {input}: {}", io_cause(&error)))
        })?;
        let to = File::create_new(&self.output).map_err(|it| Error::Invalid(unwritten(it)))?;
        let done = stream(from, to, self.encoding).map_err(|error| {
            let _ = fs::remove_file(&self.output);
            match error {
                StreamError::Input(cause) => Error::Invalid(format!("{input}: {cause}")),
                StreamError::Output(error) => Error::Invalid(unwritten(error)),
                StreamError::Run(error) => error,
            }
        })?;
        let (read, written) = (count(done.read as usize, "symbol"), thousands(done.written));
        let mut clauses = vec![format!("read {read}, and wrote {written} to {output}")];
        clauses.extend(done.notices());
        Ok(match done.rejected {
            None => Notice::info(clauses.join("; ")),
            Some(_) => Notice::warning(clauses.join("; ") + "; the input leaves the domain there"),
        })
    }
}
