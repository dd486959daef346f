//! `borel man`: one manual page for every command, generated from their help.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Command;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::failure::Outcome;
use super::files::print;

const EXAMPLES: &str = "\
Examples:
  borel man | man -l -
  borel man > ~/.local/share/man/man1/borel.1";

const EXIT_STATUS: &str = "check and why exit with 0 when the machine preserves normality, and 1 when it does not. \
compare exits with 0 when the two machines are equal, and 1 when they are not. \
Any command exits with 2 for a bad file, bad usage or a limit, and with 3 when an ambiguous machine has no answer.";

/// Print the manual page
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {}

pub(super) fn run(Args {}: Args, program: Command) -> Outcome {
    let mut root = program.disable_help_subcommand(true);
    root.build();
    let mut page = Vec::new();
    let man = Man::new(root.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    page.write_all(body(&root)?.as_bytes())?;
    for command in root.get_subcommands() {
        writeln!(page, ".SH \"BOREL {}\"", command.get_name().to_uppercase())?;
        page.write_all(body(command)?.replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    let mut status = Roff::new();
    status
        .control("SH", ["EXIT STATUS"])
        .text([roman(EXIT_STATUS)]);
    status.to_writer(&mut page)?;
    print(&String::from_utf8_lossy(&page))?;
    Ok(ExitCode::SUCCESS)
}

fn body(command: &Command) -> io::Result<String> {
    let (man, mut text) = (Man::new(command.clone()), Vec::new());
    man.render_synopsis_section(&mut text)?;
    man.render_description_section(&mut text)?;
    man.render_options_section(&mut text)?;
    if let Some(help) = command.get_after_help().map(ToString::to_string) {
        let mut examples = Roff::new();
        examples.control("SH", ["EXAMPLES"]).control("nf", []);
        for line in help.lines().filter(|&line| line != "Examples:") {
            examples.text([roman(line)]);
        }
        examples.control("fi", []).to_writer(&mut text)?;
    }
    Ok(String::from_utf8_lossy(&text).into_owned())
}
