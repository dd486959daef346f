//! `borel fit`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::encoding::{EncodingFlags, OTHER_ENCODINGS};
use super::failure::{Failure, Outcome, failure_in, tell};
use super::files::{open_stream, write_export};
use super::files::{report_stream, would_lose};
use super::grid::write_grid;
use super::progress::with_progress;
use crate::explain::fit::{LOSS_HEADING, NO_ASSESSMENT, entropies, headline, losses};
use crate::explain::json::{self, Json};
use crate::session::load::file_label;
use crate::statistics::{Fit, NOT_TEXT};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::visible;

const EXAMPLES: &str = "\
Examples:
  borel fit noise.bin --bytes -o noise.csv
  borel stats extractor.v --source-file noise.csv
  borel run extractor.v --source-file noise.csv --input noise.bin --bytes --block 2";

/// Fit a Markov chain to a capture of noise, for --source-file
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A file of samples, or - for standard input
    capture: PathBuf,
    /// How many previous samples a sample depends on [default: chosen by the loss on held-out samples]
    #[arg(long, value_name = "K")]
    order: Option<usize>,
    /// Write the model to this table; with -, the report goes to standard error
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    encoding: EncodingFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: Args) -> Outcome {
    if let Some(path) = args
        .output
        .as_ref()
        .filter(|it| would_lose(it, &args.capture))
    {
        let name = file_label(path);
        return Err(Failure::Refused(format!(
            "{name} is the capture, and writing it would lose it; name another file"
        )));
    }
    let (input, control) = (open_stream(&args.capture, "")?, Control::new());
    let fit = with_progress(&control, || {
        Fit::of(input, args.encoding.get(), args.order, &control)
    });
    let with_hint = |error| match error {
        Error::Invalid(cause) if cause.ends_with(NOT_TEXT) => {
            Error::Invalid(cause + OTHER_ENCODINGS)
        }
        other => other,
    };
    let fit = fit.map_err(with_hint).map_err(failure_in(&args.capture))?;
    if let Some(path) = &args.output {
        write_export(&fit.source.to_csv().unwrap_or_default().into(), path)?;
    }
    let mut out = report_stream(args.output.as_deref());
    if args.json {
        Json::line(&mut out, |json| {
            json.field("file", args.capture.to_string_lossy())?;
            json::fit(json, &fit)
        })?;
    } else {
        text(&mut out, &fit)?;
    }
    out.flush()?;
    drop(out);
    for (_, warning) in &fit.warnings {
        tell(format_args!("warning: {}", visible(warning)));
    }
    Ok(ExitCode::SUCCESS)
}

fn text(out: &mut dyn Write, fit: &Fit) -> io::Result<()> {
    writeln!(out, "{}", visible(&headline(fit)))?;
    write_grid(out, &entropies(fit).map(Vec::from), 2)?;
    writeln!(out, "{LOSS_HEADING}:")?;
    let rows = losses(fit)
        .into_iter()
        .map(|[order, loss, remark]| vec![format!("order {order}"), loss, remark]);
    write_grid(out, &Vec::from_iter(rows), 3)?;
    writeln!(out, "{}", NO_ASSESSMENT.replace(": ", ":\n"))
}
