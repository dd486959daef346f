//! `borel run`.

mod report;
mod state;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use state::Run;

use super::check::{Options, decompose_unambiguous, failure_in};
use super::failure::{Failure, Outcome, tell};
use super::numbers::Digits;
use super::progress::with_progress;
use crate::analysis::{Analysis, Component, blocks};
use crate::formats::diagnostic::io_cause;
use crate::machine::Source;
use crate::machine::run::Letter;
use crate::machine::symbols::Symbols;
use crate::machine::tally::Tally;
use crate::session::load::file_label;
use crate::support::control::Control;
use crate::support::error::Error;

/// For an input that has no end.
const DEFAULT_LENGTH: u64 = 1_000_000;

const EXAMPLES: &str = "\
Examples:
  borel examples paper-figure-2 | borel run - --input random --block 2 --seed 7
  borel run mine.ron --input pi.txt
  borel examples divide-by-3 | borel run - --text 10000000";

/// Run a machine, and compare observed with exact frequencies
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("symbols").required(true))]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    file: PathBuf,
    /// champernowne, random (a sample of the source), or a file of symbols
    #[arg(long, value_name = "champernowne|random|PATH", group = "symbols")]
    input: Option<PathBuf>,
    /// The input itself
    #[arg(
        long,
        value_name = "WORD",
        group = "symbols",
        allow_hyphen_values = true
    )]
    text: Option<String>,
    /// How many symbols to read [default: a whole file, else 1000000]
    #[arg(long, value_name = "N")]
    length: Option<u64>,
    /// The length of the blocks to count
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    block: u32,
    /// The seed of a random input
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    options: Options,
}

impl Args {
    fn is_input(&self, name: &str) -> bool {
        self.input
            .as_ref()
            .is_some_and(|input| input.as_os_str() == name)
    }

    fn feed(&self, run: &mut Run, analysis: &Analysis, control: &Control) -> Result<(), Failure> {
        let (alphabet, endless) = (
            analysis.transducer().input(),
            self.length.or(Some(DEFAULT_LENGTH)),
        );
        if self.is_input("champernowne") {
            return with_progress(control, || {
                run.feed(
                    alphabet.champernowne().map(|symbol| Ok(symbol.into())),
                    endless,
                    control,
                )
            });
        }
        if self.is_input("random") {
            let sampler = with_progress(control, || analysis.sampler(self.seed, control))
                .map_err(failure_in(&self.file))?;
            if sampler.is_guided {
                tell(
                    "note: a plain sample might be rejected or leave runs undecided, so an accepted input is drawn together with its run",
                );
            }
            return with_progress(control, || run.feed(sampler.map(Ok), endless, control));
        }
        let path = self.input.as_deref().unwrap_or(Path::new("--text"));
        let bytes: Box<dyn Read> = match &self.text {
            Some(text) => Box::new(text.as_bytes()),
            None if self.is_input("-") => Box::new(io::stdin()),
            None => Box::new(File::open(path).map_err(|error| {
                Failure::refused(format!(
                    "cannot read {}: {}; --input takes champernowne, random or a file",
                    file_label(path),
                    io_cause(&error)
                ))
            })?),
        };
        let mut symbols = Symbols::new(bytes, alphabet);
        let letters = symbols
            .by_ref()
            .map(|symbol| symbol.map(Letter::from).map_err(failure_in(path)));
        with_progress(control, || run.feed(letters, self.length, control))?;
        if symbols.reader.has_skipped_point {
            tell(format_args!(
                "note: {}: passed over a decimal point",
                file_label(path)
            ));
        }
        Ok(())
    }
}

pub(super) fn run(args: Args) -> Outcome {
    if args.is_input("-") && args.file == Path::new("-") {
        return Err(Failure::refused(
            "the machine and its input cannot both be standard input",
        ));
    }
    let (mut session, control) = (args.options.open(&args.file)?, Control::new());
    session
        .source
        .check_fits(session.transducer.input())
        .map_err(failure_in(&args.file))?;
    if args.is_input("champernowne") && !session.source.is_uniform() {
        tell(
            "note: Champernowne's sequence is normal, so the exact frequencies are those of the uniform source",
        );
        session.source = Source::default();
    }
    let (output, length) = (session.transducer.output(), args.block as usize);
    let blocks: Vec<_> = blocks(output, length)?.collect();
    let analysis = decompose_unambiguous(&session, &args.file, &control)?;
    let mut run = Run {
        runner: analysis.runner()?,
        read: 0,
        tally: Tally::new(output.len(), length, blocks.len()),
        head: Vec::new(),
        refused: None,
    };
    args.feed(&mut run, &analysis, &control)?;

    let component = analysis
        .destination(&run.runner)
        .filter(|component| component.verdict().has_infinite_output());
    let precision = args.digits.precision(args.options.json);
    let find = |component: Component| component.frequencies_to(&blocks, precision, &control);
    // The run has been made, so it is reported even without them.
    let frequencies = match with_progress(&control, || component.map(find).transpose()) {
        Err(Error::Limit(reason)) => {
            tell(format_args!(
                "note: the limiting frequencies are left out: {reason}"
            ));
            None
        }
        found => found?,
    };
    let report = report::Report {
        run,
        analysis: &analysis,
        component,
        blocks,
        frequencies,
        digits: args.digits,
    };
    let mut out = BufWriter::new(io::stdout().lock());
    if args.options.json {
        report.json(&mut out, &args.file)?
    } else {
        report.text(&mut out)?
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}
