//! `borel show`.

mod json;
mod text;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::check::evidence::Evidence;
use super::check::{Options, Question, failure_in};
use super::failure::Outcome;
use super::numbers::Digits;
use super::progress::with_progress;
use crate::analysis::{Analysis, Verdict};
use crate::explain::{Answer, table};
use crate::machine::Transducer;
use crate::machine::trim::Trim;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// In all the matrices together.
const MAX_CELLS: usize = 25_000_000;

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
    options: Options,
}

pub(super) fn run(args: Args) -> Outcome {
    let (session, control) = (args.options.open(&args.file)?, Control::new());
    let prepared = with_progress(&control, || {
        check_size(adjacency_cells(&session.transducer, &control)?)?;
        let answer = args.question.decompose(&session, &control)?;
        check_size(cells(&answer.analysis))?;
        let digits = Digits::exact_if(args.exact);
        let evidence = Evidence::gather(&answer, digits, args.options.json, &control)?;
        prepare(&answer, &control).map(|()| (answer, evidence))
    });
    let (answer, evidence) = prepared.map_err(failure_in(&args.file))?;
    let write = |out: &mut dyn Write| match args.options.json {
        true => json::write(out, &args.file, &session, &answer, &evidence, &control),
        false => {
            super::files::mark_text(out, &session)?;
            text::write(out, &answer, &evidence, &control)
        }
    };
    let mut out = BufWriter::new(io::stdout().lock());
    if answer.formulas.is_some() {
        // Any row of formulas may be refused, and the output must not stop half way.
        let mut whole = Vec::new();
        with_progress(&control, || write(&mut whole))?;
        out.write_all(&whole)?;
    } else {
        write(&mut out)?;
    }
    out.flush()?;
    Ok(ExitCode::from(if answer.verdict() == Verdict::Ambiguous {
        3
    } else {
        0
    }))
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

/// Of all the matrices.
fn cells(analysis: &Analysis) -> usize {
    let shapes = analysis.components().flat_map(|component| {
        let stages = table::stages(component).into_iter();
        stages.map(move |stage| table::shape(component, stage))
    });
    shapes.fold(0, |cells, (rows, columns)| {
        rows.saturating_mul(columns).saturating_add(cells)
    })
}

fn check_size(cells: usize) -> Result<()> {
    if cells > MAX_CELLS {
        return Err(Error::Limit(format!(
            "the matrices have at least {} cells, and the limit of `show` is {}; use `borel check` or `borel freq`, or browse them in the workbench",
            thousands(cells),
            thousands(MAX_CELLS)
        )));
    }
    Ok(())
}

/// Does what is slow or may be refused, so that the output never stops half way.
fn prepare(answer: &Answer, control: &Control) -> Result<()> {
    answer.domain_measure(control)?;
    let mut writing = answer
        .parts()
        .filter(|it| it.verdict().has_infinite_output());
    writing.try_for_each(|part| part.minimal_dimension(control).map(drop))
}
