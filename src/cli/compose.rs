//! `borel compose`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::{Outcome, tell};
use super::files::write_session;
use super::pair::PairFlags;
use super::progress::with_progress;
use crate::session::Session;
use crate::session::load::file_label;
use crate::support::control::Control;

const EXAMPLES: &str = "\
Examples:
  borel compose encoder.ron extractor.ron -o - | borel check -
  borel compose encoder.v decoder.v -o both.ron \\
    --first '--data-in d --data-out code' --second '--data-in code --data-out q'";

/// Build the machine in which SECOND reads what FIRST writes
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The machine that reads the input; the result keeps its source
    first: PathBuf,
    /// The machine that writes the output
    second: PathBuf,
    /// Where to write the result, in the format of its extension; - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    flags: PairFlags,
}

pub(super) fn run(args: Args) -> Outcome {
    let [first, second] = args.flags.read([&args.first, &args.second])?;
    let (first, second) = (
        first.listed(&args.first)?.session,
        second.listed(&args.second)?.session,
    );
    let control = Control::new();
    let composite = with_progress(&control, || {
        first.transducer.compose(&second.transducer, &control)
    })?;
    let (written, read) = (first.transducer.output(), second.transducer.input());
    if written.has_other_width_than(read) {
        tell("note: the widths differ, so the bits pass one by one, the most significant first");
    } else if written.len() < read.len() {
        tell(
            "note: the second machine reads symbols that the first never writes, so its input is not normal",
        );
    }
    if composite.states().len() == 0 {
        tell("note: the composite accepts nothing");
    }
    let title = |session: &Session, path: &Path| {
        if session.name.is_empty() {
            file_label(path.file_stem().map_or(path, Path::new))
        } else {
            session.name.clone()
        }
    };
    let mut session = Session::new(composite);
    session.name = format!(
        "{}, then {}",
        title(&first, &args.first),
        title(&second, &args.second)
    );
    (session.source, session.target) = (first.source, second.target);
    write_session(&session, &args.output)?;
    Ok(ExitCode::SUCCESS)
}
