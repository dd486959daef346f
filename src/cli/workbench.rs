//! `borel [FILE]`: the workbench.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use super::failure::{Failure, Outcome};
use crate::formats::ImportOptions;
use crate::formats::diagnostic::io_cause;
use crate::session::store::places::Places;
use crate::tui::{self, Theme};
use crate::workbench::Workbench;
use crate::workbench::files::Opened;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The session to open, or a file of another tool
    file: Option<PathBuf>,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    let opened = match &args.file {
        None => None,
        Some(path) => Some(match Opened::file(path, &args.import) {
            Err(error) if error.is_missing() => Opened::empty(Some(path)),
            opened => opened?,
        }),
    };
    if !io::stdout().is_terminal() {
        return Err(Failure::refused(
            "the workbench needs a terminal; in a script, use `borel check FILE`",
        ));
    }
    let start = |waker| Workbench::new(opened, Places::from_environment(), waker);
    match tui::run(Theme::from_environment(args.ascii), start) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(error) => Err(Failure::refused(format!(
            "cannot use the terminal: {}; `borel check FILE` needs none",
            io_cause(&error)
        ))),
    }
}
