//! `borel show`.

mod text;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::analysing::{Options, Question};
use super::failure::{AMBIGUOUS, Failure, Outcome, failure_in};
use super::files::json_line;
use super::files::mark_text;
use super::progress::with_progress;
use super::source::TargetFlags;
use crate::analysis::Verdict;
use crate::explain::digits::Digits;
use crate::explain::evidence::Evidence;
use crate::explain::json::{self};
use crate::explain::{Answer, table};
use crate::machine::Transducer;
use crate::machine::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;

const EXAMPLES: &str = "\
Examples:
  borel examples paper-figure-2 | borel show -
  borel show mine.ron --json | jq '.components[0].P_hat'";

/// Print every stage and matrix
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    file: PathBuf,
    /// Print every fraction and formula whole, however long, as JSON does
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    target: TargetFlags,
    #[command(flatten)]
    options: Options,
}

pub(super) fn run(args: Args) -> Outcome {
    let (session, control) = (
        args.options.open_against(&args.file, Some(&args.target))?,
        Control::new(),
    );
    let prepared = with_progress(&control, || {
        table::check_cells(adjacency_cells(&session.transducer, &control)?)?;
        let answer = args.question.decompose(&session, &control)?;
        table::check_all_cells(&answer.analysis)?;
        let digits = Digits::exact_if(args.exact);
        let evidence = Evidence::gather(&answer, digits, args.options.json, &control)?;
        prepare(&answer, &control).map(|()| (answer, evidence))
    });
    let (answer, evidence) = prepared.map_err(failure_in(&args.file))?;
    let write = |out: &mut dyn Write| match args.options.json {
        true => json_line(out, &session, &args.file, |json| {
            json::show(json, &answer, &evidence, &control).map_err(Failure::from)
        }),
        false => {
            mark_text(out, &session)?;
            text::write(out, &answer, &evidence, &control)
        }
    };
    let mut out = BufWriter::new(io::stdout().lock());
    if answer.has_parameters() {
        // Any row of formulas may be refused, and the output must not stop half way.
        let mut whole = Vec::new();
        with_progress(&control, || write(&mut whole))?;
        out.write_all(&whole)?;
    } else {
        write(&mut out)?;
    }
    out.flush()?;
    Ok(match answer.verdict() {
        Verdict::Ambiguous => AMBIGUOUS.into(),
        _ => ExitCode::SUCCESS,
    })
}

/// The cells of `M` alone. They are known before the analysis, which may take minutes.
fn adjacency_cells(machine: &Transducer, control: &Control) -> Result<usize> {
    let trim = Trim::new(machine, control)?;
    let mut sizes = vec![0usize; trim.components.is_cyclic.len()];
    for (&component, &is_useful) in trim.components.of.iter().zip(&trim.is_useful) {
        sizes[component as usize] += usize::from(is_useful);
    }
    Ok(sizes
        .iter()
        .map(|size| size.saturating_mul(*size))
        .fold(0, usize::saturating_add))
}

/// Does what is slow or may be refused, so that the output never stops half way.
fn prepare(answer: &Answer, control: &Control) -> Result<()> {
    answer.domain_measure(control)?;
    answer
        .writing_parts()
        .try_for_each(|part| part.minimal_dimension(control).map(drop))
}
