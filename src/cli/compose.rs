//! `borel compose`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::{Outcome, tell};
use super::files::{read_session, write_session};
use super::progress::with_progress;
use crate::formats::ImportOptions;
use crate::session::Session;
use crate::session::load::file_label;
use crate::support::control::Control;

const EXAMPLES: &str = "\
Example:
  borel compose encoder.ron extractor.ron -o - | borel check -";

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
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    let (first, second) = (
        read_session(&args.first, &args.import)?,
        read_session(&args.second, &args.import)?,
    );
    let control = Control::new();
    let composite = with_progress(&control, || {
        first.transducer.compose(&second.transducer, &control)
    })?;
    if first.transducer.output().len() < second.transducer.input().len() {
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
    session.source = first.source;
    write_session(&session, &args.output)?;
    Ok(ExitCode::SUCCESS)
}
