//! `borel examples`.

use super::failure::{Failure, Outcome};

/// List the gallery, or print one of its sessions
#[derive(Debug, clap::Args)]
pub(super) struct Args {
    name: Option<String>,
}

pub(super) fn run(args: Args) -> Outcome {
    Err(Failure::refused(format!("not built yet: {args:?}")))
}
