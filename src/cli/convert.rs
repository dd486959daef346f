//! `borel convert`.

use std::path::PathBuf;

use super::failure::{Failure, Outcome};
use crate::formats::ImportOptions;

/// Convert a machine to another format
#[derive(Debug, clap::Args)]
pub(super) struct Args {
    input: PathBuf,
    output: PathBuf,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    Err(Failure::refused(format!("not built yet: {args:?}")))
}
