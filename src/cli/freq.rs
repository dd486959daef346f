//! `borel freq`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::check::{Options, decompose_unambiguous, failure_in};
use super::failure::{Failure, Outcome, tell};
use super::grid::write_grid;
use super::json::Json;
use super::numbers::{Digits, ROUNDED};
use super::progress::with_progress;
use crate::analysis::{Component, Precision, blocks};
use crate::exact::Bounds;
use crate::explain::wording;
use crate::machine::{Alphabet, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::text::{quoted, visible};

const EXAMPLES: &str = "\
Examples:
  borel examples mfm | borel freq - --length 3
  borel freq large.ron 0 00 --digits 9
  borel examples non-adjacent-form | borel freq - '1 0 -1' -1";

/// Print the frequencies of blocks in the output
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    file: PathBuf,
    /// Blocks of output symbols, with spaces between symbols of several characters
    #[arg(
        value_name = "WORD",
        allow_negative_numbers = true,
        required_unless_present = "length"
    )]
    words: Vec<String>,
    /// Every block of this length
    #[arg(long, value_name = "K", conflicts_with = "words")]
    length: Option<usize>,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    options: Options,
}

struct Table<'a> {
    component: Component<'a>,
    /// `None` where it is out of reach, though the frequencies are known to be uniform.
    rate: Option<Bounds>,
    frequencies: Vec<Bounds>,
    digits: Digits,
}

impl Args {
    fn precision(&self) -> Precision {
        self.digits.precision(self.options.json)
    }

    fn blocks(&self, output: &Alphabet) -> Result<Vec<Vec<Symbol>>> {
        let parse = |word: &String| {
            output
                .parse_word(word)
                .map_err(|cause| Error::Invalid(format!("in the block {}: {cause}", quoted(word))))
        };
        match self.length {
            Some(length) => Ok(blocks(output, length)?.collect()),
            None => self.words.iter().map(parse).collect(),
        }
    }

    fn table<'a>(
        &self,
        component: Component<'a>,
        blocks: &[Vec<Symbol>],
        control: &Control,
    ) -> Result<Table<'a>> {
        Ok(Table {
            component,
            frequencies: component.frequencies_to(blocks, self.precision(), control)?,
            rate: within_limits(component.output_rate_to(self.precision(), control))?,
            digits: self.digits,
        })
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let (session, control) = (args.options.open(&args.file)?, Control::new());
    let output = session.transducer.output();
    let blocks = args.blocks(output).map_err(failure_in(&args.file))?;
    let analysis = decompose_unambiguous(&session, &args.file, &control)?;
    let components = analysis
        .components()
        .filter(|component| component.verdict().has_infinite_output());
    let tables: Result<Vec<Table>> = with_progress(&control, || {
        components
            .map(|component| args.table(component, &blocks, &control))
            .collect()
    });
    if matches!(tables, Err(Error::Limit(_))) && args.precision() == Precision::Exact {
        tell("note: --digits N gives proved bounds, which need no long fraction");
    }
    let tables = tables.map_err(failure_in(&args.file))?;
    if tables.is_empty() {
        // With no component that writes, there is nothing to compare.
        analysis.decide(&control)?;
        tell(format_args!(
            "note: there are no frequencies: {}",
            visible(&wording::reason(&analysis))
        ));
    }
    if tables.iter().any(|table| table.rate.is_none()) {
        tell(
            "note: the exact output rate takes too large a linear system; --digits N gives bounds on it",
        );
    }

    let mut out = BufWriter::new(io::stdout().lock());
    if args.options.json {
        Json::line(&mut out, |json| {
            json.field("file", args.file.to_string_lossy())?;
            json.key("components")?.array(&tables, |json, table| {
                json.object(|json| table.json(json, output, &blocks))
            })
        })?;
    } else {
        tables
            .iter()
            .try_for_each(|table| table.text(&mut out, output, &blocks))?;
        let mut numbers = tables
            .iter()
            .flat_map(|table| table.frequencies.iter().chain(&table.rate));
        if numbers.any(|number| args.digits.fraction(number).is_none()) {
            tell(format_args!("note: {ROUNDED}"));
        }
    }
    out.flush()
        .map_err(Failure::from)
        .map(|()| ExitCode::SUCCESS)
}

impl Table<'_> {
    fn json(&self, json: &mut Json, output: &Alphabet, blocks: &[Vec<Symbol>]) -> io::Result<()> {
        json.list("states", self.component.states())?;
        self.digits
            .json(json, "output_rate", self.rate.as_ref(), None)?;
        json.key("frequencies")?.array(
            blocks.iter().zip(&self.frequencies),
            |json, (block, frequency)| {
                json.object(|json| {
                    json.word("block", output, block)?;
                    self.digits.json(json, "frequency", Some(frequency), None)
                })
            },
        )
    }

    fn text(
        &self,
        out: &mut dyn Write,
        output: &Alphabet,
        blocks: &[Vec<Symbol>],
    ) -> io::Result<()> {
        let rate = self
            .rate
            .as_ref()
            .map(|rate| format!(", output rate {}", self.digits.text(rate)))
            .unwrap_or_default();
        writeln!(
            out,
            "Component {}{rate}",
            visible(&wording::component_name(self.component, 6))
        )?;
        let mut grid = vec![["block", "rounded", "exact"].map(String::from).to_vec()];
        grid.extend(
            blocks
                .iter()
                .zip(&self.frequencies)
                .map(|(block, frequency)| {
                    vec![
                        output.show(block),
                        self.digits.decimal(frequency),
                        self.digits.fraction(frequency).unwrap_or_default(),
                    ]
                }),
        );
        write_grid(out, &grid, 3)
    }
}
