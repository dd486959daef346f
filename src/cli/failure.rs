//! How a command ends when it has no result.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::explain::json::Interrupted;
use crate::formats::diagnostic::{ReadError, io_cause};
use crate::session::export::ExportError;
use crate::session::load::{LoadError, file_label};
use crate::session::save::SaveError;
use crate::support::error::{self, Error};

/// The exit code of a bad file, bad usage or a limit, and that of an ambiguous machine.
pub(super) const FAILED: u8 = 2;
pub(super) const AMBIGUOUS: u8 = 3;

/// What every command returns.
pub(super) type Outcome = Result<ExitCode, Failure>;

/// Why a command stopped. Messages are lower-case, and already safe to print.
#[derive(Debug)]
pub(super) enum Failure {
    /// A bad file, bad usage or a limit: exit code 2.
    Refused(String),
    /// The command needs an unambiguous machine: exit code 3.
    Ambiguous(String),
    /// Whoever read the output has seen enough: no message, and exit code 0.
    ClosedPipe,
}

impl Failure {
    pub fn refused(message: impl ToString) -> Self {
        Self::Refused(message.to_string())
    }

    /// Prints the message on standard error, and gives the exit code.
    pub fn report(&self) -> ExitCode {
        let (message, code) = match self {
            Self::Refused(message) => (message, FAILED),
            Self::Ambiguous(message) => (message, AMBIGUOUS),
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        tell(format_args!("error: {message}"));
        ExitCode::from(code)
    }
}

/// An error of the core, with the file that it is about.
pub(super) fn failure_in(path: &Path) -> impl Fn(Error) -> Failure {
    move |error| Failure::refused(format!("{}: {error}", file_label(path)))
}

/// Prints a line on standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub(super) fn tell(line: impl Display) {
    let _ = io::stderr().write_all((with_flags(line) + "\n").as_bytes());
}

/// The library's remedies name no flag. This adds the one that carries each out.
pub(super) fn with_flags(message: impl Display) -> String {
    let flags = [
        (error::FIX_A_PARAMETER, "with --at"),
        (
            error::ASK_FOR_LESS,
            "with `borel check` or `borel freq`, or browse it in the workbench",
        ),
        (
            error::ASK_FOR_THE_VERDICT,
            "with `borel check` or `borel stats`",
        ),
        (error::ROUND_THE_NUMBERS, "with --digits"),
        (error::NAME_A_MATRIX, "with --matrix"),
        (error::CHOOSE_A_TABLE, "with --to csv or --to latex"),
        (error::CHOOSE_A_DRAWING, "with --to tikz or --to svg"),
        (error::GIVE_A_PARAMETER, "with --source"),
        (error::PICK_A_COMPONENT, "with --component"),
        (error::GIVE_THE_SOURCE, "with --source"),
        (error::USE_TEXT, "by leaving out --binary"),
    ];
    let add = |text: String, (remedy, flag)| {
        text.replace(&format!("; {remedy}"), &format!("; {remedy} {flag}"))
    };
    flags.into_iter().fold(message.to_string(), add)
}

/// A failure to write the results.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Refused(format!("cannot write the output: {}", io_cause(&error))),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::refused(error)
    }
}

impl From<Interrupted> for Failure {
    fn from(error: Interrupted) -> Self {
        match error {
            Interrupted::Output(error) => error.into(),
            Interrupted::Analysis(error) => error.into(),
        }
    }
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::Ambiguous(_) => Self::Ambiguous(error.to_string()),
            ExportError::Refused(error) => error.into(),
        }
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        let fault = error.read_error();
        let lines = [
            Some(error.to_string()),
            fault.and_then(ReadError::excerpt),
            fault.and_then(|it| it.columns()?.suggestion()),
        ];
        Self::Refused(Vec::from_iter(lines.into_iter().flatten()).join("\n"))
    }
}

impl From<SaveError> for Failure {
    fn from(error: SaveError) -> Self {
        match error.cause.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::refused(error),
        }
    }
}
