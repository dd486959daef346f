//! `borel select`.

use std::path::PathBuf;

use super::failure::{Failure, Outcome};
use crate::formats::ImportOptions;

/// Build a selector
#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// Where to write the result, in the format of its extension; - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    Err(Failure::refused(format!("not built yet: {args:?}")))
}
