//! `borel completions`.

use super::failure::{Failure, Outcome};

/// Print completions for a shell
#[derive(Debug, clap::Args)]
pub(super) struct Args {
    shell: String,
}

pub(super) fn run(args: Args) -> Outcome {
    Err(Failure::refused(format!("not built yet: {args:?}")))
}
