//! `borel run`.

mod expected;
mod files;
mod report;

use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use expected::Expected;
use report::Run;

use super::analysing::{Options, decompose_unambiguous};
use super::encoding::{EncodingFlags, OTHER_ENCODINGS};
use super::failure::{Failure, Outcome, failure_in, tell};
use super::files::open_stream;
use super::files::preface;
use super::files::report_stream;
use super::progress::with_progress;
use crate::analysis::sample::Sampler;
use crate::analysis::{Analysis, blocks};
use crate::circuit::linear::LinearCircuit;
use crate::explain::digits::Digits;
use crate::formats::decode::is_standard;
use crate::machine::Source;
use crate::machine::run::Letter;
use crate::machine::stream::{Encoding, Pump, StreamError};
use crate::machine::tally::Tally;
use crate::session::load::file_label;
use crate::support::control::Control;

/// For an input that has no end.
const DEFAULT_LENGTH: u64 = 1_000_000;

const EXAMPLES: &str = "\
Examples:
  borel examples paper-figure-2 | borel run - --input random --block 2 --seed 7
  borel run mine.ron --input pi.txt
  borel run extractor.ron --bytes --input noise.bin --source-file noise.csv --block 2
  borel run extractor.ron --binary --input noise.bin --output - | ent -b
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
    /// Write the output symbols to this file; with -, the report goes to standard error
    #[arg(long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    encoding: EncodingFlags,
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

    fn encoding(&self) -> Encoding {
        self.encoding.get()
    }

    /// The file of symbols, unless they are made or typed.
    fn input_file(&self) -> Option<&Path> {
        let is_made = self.is_input("champernowne") || self.is_input("random");
        self.input.as_deref().filter(|_| !is_made)
    }

    fn writes_to_standard_output(&self) -> bool {
        self.output.as_deref().is_some_and(is_standard)
    }

    fn open_input(&self, analysis: &Analysis, control: &Control) -> Result<Input<'_>, Failure> {
        if let Some(text) = &self.text {
            return Ok(Input::File(Box::new(text.as_bytes()), Encoding::Text));
        } else if let Some(path) = self.input_file() {
            return Ok(Input::File(
                open_stream(path, "; --input takes champernowne, random or a file")?,
                self.encoding(),
            ));
        } else if self.is_input("champernowne") {
            return Ok(Input::Champernowne);
        }
        let sampler = with_progress(control, || analysis.sampler(self.seed, control))
            .map_err(failure_in(&self.file))?;
        if sampler.is_guided {
            tell(
                "note: a plain sample might be rejected or leave runs undecided, so an accepted input is drawn together with its run",
            );
        }
        Ok(Input::Random(sampler.into()))
    }

    /// With a `circuit`, the analysis is that of its feeder.
    fn feed(
        &self,
        analysis: &Analysis,
        circuit: Option<&LinearCircuit>,
        tally: Tally,
        control: &Control,
    ) -> Result<Run, Failure> {
        let (mut runner, input) = (analysis.runner()?, self.open_input(analysis, control)?);
        let length = match input {
            Input::File(..) => self.length,
            _ => self.length.or(Some(DEFAULT_LENGTH)),
        };
        let letters = circuit.map_or(1, LinearCircuit::letters_per_word) as u64;
        let length = length.map(|words| words.saturating_mul(letters));
        let mut pump = Pump::new(&mut runner, tally, length, control)
            .through(circuit.map(LinearCircuit::stage));
        // Everything that can be refused is, before the output file is emptied.
        if let Input::File(_, encoding) = input {
            pump.check_input(encoding)?;
        }
        if let Some(path) = &self.output {
            let alphabet = analysis.transducer().output();
            let read = [Some(&*self.file), self.input_file()].into_iter().flatten();
            let open = || files::create(path, read, alphabet, self.encoding());
            pump.write_to(self.encoding(), open)?;
        } else if self.encoding() != Encoding::Text && self.input_file().is_none() {
            let flag = if self.encoding() == Encoding::Bytes {
                "--bytes"
            } else {
                "--binary"
            };
            tell(format_args!(
                "note: {flag} has no effect here: it is for the files of --input and --output"
            ));
        }
        control.begin("running", length.unwrap_or(0));
        let work = || {
            match input {
                Input::File(file, encoding) => pump.feed_file(file, encoding),
                Input::Random(sampler) => pump.feed_letters(*sampler),
                Input::Champernowne => {
                    let symbols = analysis.transducer().input().champernowne();
                    pump.feed_letters(symbols.map(Letter::from))
                }
            }?;
            Ok(pump.finish()?)
        };
        // A spinner would write over the output.
        let outcome = match self.writes_to_standard_output() && io::stdout().is_terminal() {
            true => work(),
            false => with_progress(control, work),
        };
        let (done, tally, head) = outcome.map_err(|error| self.failure(error))?;
        let done = circuit.map_or(done, |it| it.in_words(done));
        for notice in done.notices() {
            tell(format_args!("note: {notice}"));
        }
        Ok(Run {
            runner,
            done,
            tally,
            head,
        })
    }

    fn failure(&self, error: StreamError) -> Failure {
        match (error, self.output.as_deref()) {
            (StreamError::Output(error), Some(path)) => files::write_failure(path, error),
            (StreamError::Input(cause), _) => {
                let input = file_label(self.input.as_deref().unwrap_or(Path::new("--text")));
                // What is not text shows as U+FFFD, or as a control character.
                let is_binary = self.encoding() == Encoding::Text
                    && (cause.contains('\u{fffd}') || cause.contains("`\\u{"));
                let hint = if is_binary { OTHER_ENCODINGS } else { "" };
                Failure::Refused(format!("{input}: {cause}{hint}"))
            }
            (error, _) => Failure::refused(error),
        }
    }
}

enum Input<'a> {
    File(Box<dyn Read + 'a>, Encoding),
    Random(Box<Sampler>),
    Champernowne,
}

pub(super) fn run(mut args: Args) -> Outcome {
    args.options.import.keeps_timing = true;
    if args.is_input("-") && is_standard(&args.file) {
        return Err(Failure::refused(
            "the machine and its input cannot both be standard input",
        ));
    }
    let (mut session, control) = (args.options.open_any(&args.file, None)?, Control::new());
    let circuit = session.unlisted().cloned();
    if let Some(circuit) = &circuit {
        session.transducer = circuit.feeder()?;
        session
            .circuit
            .iter_mut()
            .for_each(|link| link.machine = session.transducer.clone());
        if circuit.symbol_width() > 1 {
            tell("note: the output's words are too many to count, so its symbols are their bits");
        }
    }
    session
        .source
        .check_fits(session.transducer.input())
        .map_err(failure_in(&args.file))?;
    session
        .source
        .check_fixed("a run")
        .map_err(failure_in(&args.file))?;
    if args.is_input("champernowne") && !session.source.is_uniform() {
        tell(
            "note: Champernowne's sequence is normal, so the exact frequencies are those of the uniform source",
        );
        session.source = Source::default();
    }
    let (output, length) = (session.transducer.output(), args.block as usize);
    let blocks: Vec<_> = blocks(output, length)?.collect();
    let analysis = decompose_unambiguous(&session, None, &args.file, &control)?.analysis;
    let tally = Tally::new(output.len(), length, blocks.len());
    let run = args.feed(&analysis, circuit.as_ref(), tally, &control)?;
    let expected = with_progress(&control, || match &circuit {
        Some(circuit) => Expected::of_circuit(circuit, &session.source, blocks.len(), &control),
        None => {
            let precision = args.digits.precision(args.options.json);
            Expected::of_machine(&analysis, &run.runner, &blocks, precision, &control)
        }
    })?;
    expected.omission.iter().for_each(|reason| {
        tell(format_args!(
            "note: the limiting frequencies are left out: {reason}"
        ))
    });
    let report = report::Report {
        run,
        analysis: &analysis,
        blocks,
        expected,
        digits: args.digits,
    };
    let mut out = report_stream(args.output.as_deref());
    if args.options.json {
        report.json(&mut out, &args.file, &session)?
    } else {
        preface(&mut out, &session)?;
        report.text(&mut out)?
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}
