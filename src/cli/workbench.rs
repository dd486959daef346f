//! `borel [FILE]`: the workbench.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use super::failure::{Failure, Outcome};
use crate::formats::ImportOptions;
use crate::formats::diagnostic::io_cause;
use crate::session::store::places::Places;
use crate::tui::{self, Opening, Stopped, Theme};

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
    if !io::stdout().is_terminal() {
        return Err(Failure::refused(
            "the workbench needs a terminal; in a script, use `borel check FILE`",
        ));
    }
    let opening = args.file.map(|path| Opening {
        path,
        options: args.import,
    });
    match tui::run(
        Theme::from_environment(args.ascii),
        opening,
        Places::from_environment(),
    ) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(Stopped::File(error)) => Err(error.into()),
        Err(Stopped::Terminal(error)) => Err(Failure::refused(format!(
            "cannot use the terminal: {}; `borel check FILE` needs none",
            io_cause(&error)
        ))),
    }
}
