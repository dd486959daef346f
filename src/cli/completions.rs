//! `borel completions`: generated from the commands themselves.

use std::process::ExitCode;

use clap::Command;
use clap_complete::Shell;

use super::failure::Outcome;
use super::files::print;

const EXAMPLES: &str = "\
Examples:
  borel completions bash > ~/.local/share/bash-completion/completions/borel
  borel completions fish > ~/.config/fish/completions/borel.fish";

/// Print a script that completes borel's commands in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

pub(super) fn run(args: Args, mut program: Command) -> Outcome {
    // The generator panics when it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut program, "borel", &mut script);
    print(&String::from_utf8_lossy(&script))?;
    Ok(ExitCode::SUCCESS)
}
