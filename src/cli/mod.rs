//! The command line.

use std::process::ExitCode;

/// Runs the `borel` program on the arguments of this process.
pub fn run() -> ExitCode {
    ExitCode::from(2)
}
