//! `borel man`.

use super::failure::{Failure, Outcome};

/// Print the manual page
#[derive(Debug, clap::Args)]
pub(super) struct Args {
    name: Option<String>,
}

pub(super) fn run(args: Args) -> Outcome {
    Err(Failure::refused(format!("not built yet: {args:?}")))
}
