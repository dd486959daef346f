//! `borel convert`: from any format that is read to any that is written.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::{Failure, Outcome};
use super::files::{read_session, write_export};
use crate::formats::{ImportOptions, Target};
use crate::session::export::export;
use crate::session::load::file_label;

/// Convert a machine to another format, or export a figure
#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The format to write [default: by extension, and ron for -]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Target>,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    let target = target(&args)?;
    let session = read_session(&args.input, &args.import)?;
    write_export(&export(&session, target)?, &args.output)?;
    Ok(ExitCode::SUCCESS)
}

fn target(args: &Args) -> Result<Target, Failure> {
    let default = (args.output == Path::new("-")).then_some(Target::Ron);
    let target = args.to.or(Target::by_extension(&args.output)).or(default);
    target.ok_or_else(|| {
        Failure::Refused(format!(
            "the name {} does not say which format to write; give --to",
            file_label(&args.output)
        ))
    })
}
