//! `borel examples`.

use std::io::{self, Write};
use std::process::ExitCode;

use super::failure::Outcome;
use crate::session::gallery::{Example, GALLERY};

const EXAMPLES: &str = "\
Examples:
  borel examples gray-code > gray.ron
  borel examples parity | borel check -";

/// List the gallery, or print one of its sessions
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The example to print
    name: Option<String>,
}

pub(super) fn run(args: Args) -> Outcome {
    let text = match args.name {
        Some(name) => Example::find(&name)?.text.into(),
        None => {
            let width = GALLERY
                .iter()
                .map(|example| example.name.len())
                .max()
                .unwrap_or(0);
            GALLERY
                .iter()
                .map(|example| format!("{:width$}  {}\n", example.name, example.session().name))
                .collect::<String>()
        }
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
