//! `borel freq`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::analysing::{Options, Question, decompose_unambiguous};
use super::failure::{Outcome, failure_in, tell};
use super::files::json_line;
use super::files::preface;
use super::grid::write_grid;
use super::progress::with_progress;
use crate::analysis::{Precision, blocks};
use crate::explain::digits::Digits;
use crate::explain::frequencies::{Frequencies, frequencies};
use crate::explain::json::{self};
use crate::explain::{Estimate, occurrence, wording};
use crate::machine::Alphabet;
use crate::statistics::{FirstOccurrence, Pattern};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{quoted, visible};

const EXAMPLES: &str = "\
Examples:
  borel examples mfm | borel freq - --length 3
  borel examples von-neumann | borel freq - 00 --source 'a,1-a;1-b,b'
  borel examples repetition-count | borel freq - 1 --within 1e9
  borel freq large.ron 0 00 --digits 9
  borel examples non-adjacent-form | borel freq - '1 0 -1' -1";

/// Print the frequencies of blocks in the output
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    file: PathBuf,
    /// Blocks of output symbols, with spaces between symbols of several characters; ? is any symbol
    #[arg(
        value_name = "WORD",
        allow_negative_numbers = true,
        required_unless_present = "length"
    )]
    words: Vec<String>,
    /// Every block of this length
    #[arg(long, value_name = "K", conflicts_with = "words")]
    length: Option<usize>,
    /// Add the chance that each block is written while the first N symbols are read, as in 1024, 1e9
    /// or 2^20, and the mean wait for it
    #[arg(long, value_name = "N", value_parser = occurrence::parse_length, conflicts_with = "every_run")]
    within: Option<u64>,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    options: Options,
}

impl Args {
    fn blocks(&self, output: &Alphabet) -> Result<Vec<Pattern>> {
        let parse = |word: &String| {
            Pattern::parse(output, word)
                .map_err(|cause| Error::Invalid(format!("in the block {}: {cause}", quoted(word))))
        };
        match self.length {
            Some(length) => Ok(blocks(output, length)?.map(Pattern::from).collect()),
            None => self.words.iter().map(parse).collect(),
        }
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let (session, control) = (args.options.open(&args.file)?, Control::new());
    let output = session.transducer.output();
    let blocks = args.blocks(output).map_err(failure_in(&args.file))?;
    args.digits
        .check_fits(&session.source)
        .map_err(failure_in(&args.file))?;
    if args.within.is_some() {
        (session.source.check_fixed("--within")).map_err(failure_in(&args.file))?;
    }
    let answer = decompose_unambiguous(&session, Some(args.question), &args.file, &control)?;
    let (analysis, is_numeric) = (&answer.analysis, !answer.has_parameters());
    let (digits, precision) = (args.digits, args.digits.precision(args.options.json));
    let find = |within| FirstOccurrence::of(analysis, &blocks, within, precision, &control);
    let first = with_progress(&control, || args.within.map(find).transpose());
    let first = first.map_err(failure_in(&args.file))?;
    if let Some(caveat) = first.as_deref().and_then(occurrence::caveat) {
        tell(format_args!("note: {caveat}"));
    }
    let tables = with_progress(&control, || {
        frequencies(&answer, &blocks, precision, &control)
    });
    if matches!(tables, Err(Error::Limit(_))) && precision == Precision::Exact && is_numeric {
        tell("note: --digits N gives proved bounds, which need no long fraction");
    }
    let tables = match tables {
        Err(Error::Limit(reason)) if first.is_some() => {
            tell(format_args!("note: the frequencies are left out: {reason}"));
            Vec::new()
        }
        tables => tables.map_err(failure_in(&args.file))?,
    };
    if answer.writing_parts().next().is_none() && first.is_none() {
        // With no component that writes, there is nothing to compare.
        analysis.decide(&control)?;
        tell(format_args!(
            "note: there are no frequencies: {}",
            visible(&wording::reason(analysis))
        ));
    }
    if tables.iter().any(|table| table.rate.is_none()) {
        tell(match is_numeric {
            true => {
                "note: the exact output rate takes too large a linear system; --digits N gives bounds on it"
            }
            false => "note: the formula of the output rate grows too large; fix a parameter",
        });
    }

    let mut out = BufWriter::new(io::stdout().lock());
    if args.options.json {
        json_line(&mut out, &session, &args.file, |json| {
            json::frequencies(json, &answer, &blocks, &tables, digits)?;
            (first.iter()).try_for_each(|it| json::first_occurrences(json, output, &blocks, it))
        })?;
    } else {
        preface(&mut out, &session)?;
        (tables.iter()).try_for_each(|table| text(&mut out, table, &blocks, digits))?;
        if let Some((within, found)) = args.within.zip(first) {
            writeln!(out, "{}", occurrence::heading(within))?;
            let rows = blocks.iter().zip(&found).map(|(block, it)| {
                vec![
                    block.show(output),
                    occurrence::chance(it),
                    occurrence::mean_wait(it),
                ]
            });
            let header = ["block", "chance", "mean wait"].map(String::from).to_vec();
            write_grid(
                &mut out,
                &Vec::from_iter([header].into_iter().chain(rows)),
                3,
            )?;
        }
        let mut values = tables
            .iter()
            .flat_map(|it| it.values.iter().chain(&it.rate));
        if let Some(note) = values.find_map(|value| digits.note(value)) {
            tell(format_args!("note: {note}"));
        }
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn text(
    out: &mut dyn Write,
    table: &Frequencies,
    blocks: &[Pattern],
    digits: Digits,
) -> io::Result<()> {
    let name = wording::component_name(table.component, 6);
    let rate = (table.rate.as_ref()).map(|it| format!(", output rate {}", digits.estimate(it)));
    writeln!(
        out,
        "Component {}{}",
        visible(&name),
        rate.unwrap_or_default()
    )?;
    let header: &[&str] = match table.values.first() {
        Some(Estimate::Formula(_)) => &["block", "formula"],
        _ => &["block", "rounded", "exact"],
    };
    let mut grid = vec![header.iter().map(|&it| it.into()).collect()];
    for (block, value) in blocks.iter().zip(&table.values) {
        let block = block.show(table.component.output());
        grid.push(match value {
            Estimate::Number(it) => vec![
                block,
                digits.decimal(it),
                digits.fraction(it).unwrap_or_default(),
            ],
            formula => vec![block, digits.estimate(formula)],
        });
    }
    write_grid(out, &grid, 3)
}
