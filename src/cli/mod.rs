//! The command line: a file for each command.

mod analysing;
mod check;
mod compare;
mod completions;
mod compose;
mod convert;
mod encoding;
mod examples;
mod failure;
mod files;
mod fit;
mod freq;
mod grid;
mod linear;
mod man;
mod pair;
mod progress;
mod run;
mod select;
mod show;
mod source;
mod stats;
mod verbose;
mod why;
mod workbench;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::support::text::{nearest, quoted};
use failure::{Failure, Outcome};

const EXAMPLES: &str = "\
A circuit, or a file of another tool, takes the flags that `borel check --help` lists.

Examples:
  borel                                       Open the workbench on the paper's Figure 2
  borel mine.ron                              Open a session, or start one under that name
  borel examples von-neumann | borel check -  Decide a machine of the gallery
  borel freq mine.ron --length 2              Exact frequencies of the blocks of length 2
  borel convert learned.dot report.tex        From another tool's file to a LaTeX report";

/// Decides, exactly, whether a finite-state transducer preserves Borel normality
///
/// With no command, opens the workbench: an editor, every matrix of the algorithm, and the
/// verdict, on one screen.
#[derive(Debug, Parser)]
#[command(
    name = "borel",
    version,
    args_conflicts_with_subcommands = true,
    after_help = EXAMPLES,
    mut_args = hide_if_for_imports,
    max_term_width = 100
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    workbench: workbench::Args,
    /// Say on standard error which methods were tried, and which one answered
    #[arg(short, long, global = true)]
    verbose: bool,
}

/// They would bury the commands.
fn hide_if_for_imports(flag: clap::Arg) -> clap::Arg {
    let is_hidden = flag.get_help_heading().is_some();
    flag.hide_short_help(is_hidden).hide_long_help(is_hidden)
}

// Each command's help is the comment on its own `Args`.
#[derive(Debug, Subcommand)]
enum Command {
    Check(check::Args),
    Why(why::Args),
    Show(show::Args),
    Freq(freq::Args),
    Stats(stats::Args),
    Run(run::Args),
    Fit(fit::Args),
    Compare(compare::Args),
    Select(select::Args),
    Compose(compose::Args),
    Convert(convert::Args),
    Examples(examples::Args),
    Completions(completions::Args),
    Man(man::Args),
}

/// Runs the `borel` program on the arguments of this process.
pub fn run() -> ExitCode {
    let cli = Cli::try_parse_from(arguments())
        .map_err(|error| misspelt_command(&error).unwrap_or_else(|| error.exit()));
    cli.and_then(dispatch)
        .unwrap_or_else(|failure| failure.report())
}

/// After any flag, clap takes a command for the workbench's file. So `-v check` becomes `check -v`.
fn arguments() -> Vec<OsString> {
    let mut words = Vec::from_iter(std::env::args_os());
    if let [_, flag, command, ..] = &mut words[..]
        && (flag == "-v" || flag == "--verbose")
        && Cli::command().find_subcommand(&command).is_some()
    {
        std::mem::swap(flag, command);
    }
    words
}

/// A misspelt command passes for the workbench's file, and clap then blames what follows it.
fn misspelt_command(error: &clap::Error) -> Option<Failure> {
    let (word, program) = (
        std::env::args_os().nth(1)?.into_string().ok()?,
        Cli::command(),
    );
    let is_command = program.find_subcommand(&word).is_some() || word == "help";
    if !error.use_stderr()
        || is_command
        || !word.chars().all(char::is_alphabetic)
        || Path::new(&word).exists()
    {
        return None;
    }
    let nearest = nearest(
        &word,
        program.get_subcommands().map(clap::Command::get_name),
    )?;
    Some(Failure::refused(format!(
        "unknown command {}; the nearest is `{nearest}`",
        quoted(&word)
    )))
}

fn dispatch(cli: Cli) -> Outcome {
    if cli.verbose && cli.command.is_none() && io::stderr().is_terminal() {
        return Err(Failure::refused(
            "the log would cover the workbench; send it to a file, as in `borel -v 2> log`",
        ));
    } else if cli.verbose {
        verbose::start();
    }
    match cli.command {
        None => workbench::run(cli.workbench),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Why(args)) => why::run(args),
        Some(Command::Show(args)) => show::run(args),
        Some(Command::Freq(args)) => freq::run(args),
        Some(Command::Stats(args)) => stats::run(args),
        Some(Command::Run(args)) => run::run(args),
        Some(Command::Compare(args)) => compare::run(args),
        Some(Command::Fit(args)) => fit::run(args),
        Some(Command::Select(args)) => select::run(args),
        Some(Command::Compose(args)) => compose::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Examples(args)) => examples::run(args),
        Some(Command::Completions(args)) => completions::run(args, Cli::command()),
        Some(Command::Man(args)) => man::run(args, Cli::command()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_consistent_and_described() {
        Cli::command().debug_assert();
        for command in Cli::command().get_subcommands() {
            assert!(command.get_about().is_some(), "{command}");
        }
    }
}
