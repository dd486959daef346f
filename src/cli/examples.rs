//! `borel examples`.

use std::io::{self, IsTerminal, Write};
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
        None => listing(io::stdout().is_terminal()),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

/// A script gets a line for each example, and a person the headings too.
fn listing(has_headings: bool) -> String {
    let width = GALLERY.iter().map(|it| it.name.len()).max().unwrap_or(0);
    let (mut text, indent) = (String::new(), if has_headings { "  " } else { "" });
    for group in GALLERY.chunk_by(|a, b| a.group == b.group) {
        if has_headings {
            text += &format!("{}\n", group[0].group);
        }
        for example in group {
            text += &format!(
                "{indent}{:width$}  {}\n",
                example.name,
                example.session().name
            );
        }
    }
    text
}
