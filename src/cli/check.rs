//! `borel check`.

use std::path::PathBuf;

use super::failure::{Failure, Outcome};
use crate::formats::ImportOptions;

/// Decide whether each machine preserves normality
#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// Sessions, files of other tools, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    /// The law of the input: 1/3,2/3 or, with a row for each previous letter, '9/10,1/10;1/2,1/2'
    #[arg(long, value_name = "PROBABILITIES")]
    source: Option<String>,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    Err(Failure::refused(format!("not built yet: {args:?}")))
}
