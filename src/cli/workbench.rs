//! `borel workbench`.

use std::path::PathBuf;

use super::failure::{Failure, Outcome};
use crate::formats::ImportOptions;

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
    Err(Failure::refused(format!("not built yet: {args:?}")))
}
