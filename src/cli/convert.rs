//! `borel convert`: from any format that is read to any that is written.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::{Failure, Outcome};
use super::files::would_lose;
use super::files::{read_quietly, tell_notices, write_export};
use super::progress::with_progress;
use super::source::{Laws, SourceFlags, TargetFlags};
use crate::formats::decode::is_standard;
use crate::formats::export::options::ExportOptions;
use crate::formats::{Format, ImportOptions, Target};
use crate::session::export::{ExportError, export};
use crate::session::load::file_label;
use crate::support::control::Control;

const EXAMPLES: &str = "\
Examples:
  borel convert learned.dot learned.ron                 Import a Mealy machine
  borel convert coder.v coder.ron --data-in d …         A session that follows the circuit
  borel convert plain.txt - --from att --zero digit     Print AT&T text as a session
  borel convert mine.ron mine.fst.txt                   For fstcompile, with symbol tables
  borel convert mine.ron report.tex                     A report from machine to verdict
  borel convert mine.ron star.tex --matrix E_star       One matrix, to \\input
  borel convert mine.ron figure.tikz --figure weighted  The weighted automaton
  borel convert mine.ron mine.svg                       The state diagram
  borel convert mine.ron bias.svg --figure parameter --source p,1-p";

/// Convert a machine to another format, or export a figure, a matrix or a report
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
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
    source: SourceFlags,
    #[command(flatten)]
    output_law: TargetFlags,
    /// Merge equivalent states first
    #[arg(long)]
    merge: bool,
    #[command(flatten)]
    options: ExportOptions,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    let target = target(&args)?;
    let mut loaded = read_quietly(&args.input, &args.import)?;
    // Only a session can hold a circuit that is too wide to list.
    if target != Target::Ron || args.merge {
        loaded = loaded.listed(&args.input)?;
    }
    tell_notices(&args.input, &loaded.notices);
    // Only a session without comments is the same file after being written again.
    let is_lossless = (loaded.format, target) == (Format::Ron, Target::Ron)
        && !loaded.has_comments
        && !args.merge;
    if !is_lossless && would_lose(&args.output, &args.input) {
        return Err(Failure::Refused(format!(
            "{} is the file being read, and converting it in place would lose some of it; name another file",
            file_label(&args.output)
        )));
    }
    let session = &mut loaded.session;
    let circuit = session.circuit.as_ref().map(|it| it.locate(&args.import).0);
    if circuit.is_some_and(|file| would_lose(&args.output, &file)) {
        return Err(Failure::Refused(format!(
            "{} is the circuit that the session follows; name another file",
            file_label(&args.output)
        )));
    } else if loaded.format.is_circuit()
        && args.input.is_file()
        && !is_stream(&args.input)
        && !is_stream(&args.output)
    {
        session.link_to(&args.input, &args.import, &session.clone());
    }
    Laws::read(&args.source, Some(&args.output_law))?.apply(session)?;
    let control = Control::new();
    let export = with_progress(&control, || {
        if args.merge {
            session.transducer = session.transducer.merge_equivalent_states(&control)?.into();
        }
        let lost = match (target, is_stream(&args.output)) {
            (Target::Ron, false) => session.move_to(&args.output),
            (Target::Ron, true) => session.circuit.take().map(|link| {
                format!(
                    "the session does not follow {}, since it is written to no folder",
                    link.label()
                )
            }),
            _ => None,
        };
        let mut export = export(session, target, &args.options, &control)?;
        export.notices.extend(lost);
        Ok::<_, ExportError>(export)
    })?;
    write_export(&export, &args.output)?;
    Ok(ExitCode::SUCCESS)
}

fn target(args: &Args) -> Result<Target, Failure> {
    let named = Target::by_extension(&args.output);
    let is_stream = is_stream(&args.output);
    let implied = match (&args.options.matrix, args.options.figure) {
        (_, Some(_)) if named.is_none_or(|target| target == Target::Latex) => Some(Target::Tikz),
        (Some(_), _) => named.or(is_stream.then_some(Target::Csv)),
        _ => named.or(is_stream.then_some(Target::Ron)),
    };
    args.to.or(implied).ok_or_else(|| {
        let name = file_label(&args.output);
        Failure::Refused(match Format::by_extension(&args.output) {
            Some(format @ (Format::Jflap | Format::Walnut | Format::Aiger | Format::Verilog | Format::Kiss2)) => format!(
                "{} files such as {name} are read, but not written; see --to in `borel convert --help`",
                format.title()
            ),
            _ => format!("the name {name} does not say which format to write; give --to"),
        })
    })
}

fn is_stream(path: &Path) -> bool {
    is_standard(path) || path.starts_with("/dev") && !path.starts_with("/dev/shm")
}
