//! `borel freq`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::check::formulas::parameters_json;
use super::check::{Options, Question, decompose_unambiguous, failure_in};
use super::failure::{Failure, Outcome, tell};
use super::grid::write_grid;
use super::json::{Exact, Json};
use super::numbers::{Digits, ROUNDED, SUMMARISED};
use super::progress::with_progress;
use crate::analysis::{Component, Precision, blocks};
use crate::exact::Bounds;
use crate::explain::{Part, Quantity, wording};
use crate::machine::Alphabet;
use crate::statistics::Pattern;
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::text::{quoted, visible};

const EXAMPLES: &str = "\
Examples:
  borel examples mfm | borel freq - --length 3
  borel examples von-neumann | borel freq - 00 --source 'a,1-a;1-b,b'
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
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    options: Options,
}

struct Table<'a> {
    component: Component<'a>,
    /// `None` where it is out of reach, though the frequencies are not.
    rate: Option<Entry>,
    frequencies: Vec<Entry>,
    digits: Digits,
}

enum Entry {
    Number(Bounds),
    /// Under a source with parameters, whether or not it depends on them.
    Formula(Quantity),
}

impl Args {
    fn precision(&self) -> Precision {
        self.digits.precision(self.options.json)
    }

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

    fn table<'a>(
        &self,
        part: Part<'a>,
        blocks: &[Pattern],
        control: &Control,
    ) -> Result<Table<'a>> {
        let (component, precision) = (part.component, self.precision());
        let (frequencies, rate) = match part.formulas {
            Some(formulas) => (
                (Pattern::formulas(blocks, formulas, control)?
                    .into_iter()
                    .map(|it| Entry::Formula(it.into())))
                .collect(),
                part.output_rate(control).map(Entry::Formula),
            ),
            None => (
                (Pattern::frequencies(blocks, component, precision, control)?
                    .into_iter()
                    .map(Entry::Number))
                .collect(),
                component
                    .output_rate_to(precision, control)
                    .map(Entry::Number),
            ),
        };
        Ok(Table {
            component,
            frequencies,
            rate: within_limits(rate)?,
            digits: self.digits,
        })
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let (session, control) = (args.options.open(&args.file)?, Control::new());
    let output = session.transducer.output();
    let blocks = args.blocks(output).map_err(failure_in(&args.file))?;
    args.digits
        .check_fits(&session.source)
        .map_err(failure_in(&args.file))?;
    let answer = decompose_unambiguous(&session, Some(args.question), &args.file, &control)?;
    let (analysis, is_numeric) = (&answer.analysis, answer.formulas.is_none());
    let parts = answer
        .parts()
        .filter(|it| it.verdict().has_infinite_output());
    let tables: Result<Vec<Table>> = with_progress(&control, || {
        parts
            .map(|part| args.table(part, &blocks, &control))
            .collect()
    });
    if matches!(tables, Err(Error::Limit(_))) && args.precision() == Precision::Exact && is_numeric
    {
        tell("note: --digits N gives proved bounds, which need no long fraction");
    }
    let tables = tables.map_err(failure_in(&args.file))?;
    if tables.is_empty() {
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
            false => {
                "note: the formula of the output rate grows too large; fix a parameter with --at"
            }
        });
    }

    let mut out = BufWriter::new(io::stdout().lock());
    if args.options.json {
        Json::line(&mut out, |json| {
            super::files::mark_json(json, &session)?;
            json.field("file", args.file.to_string_lossy())?;
            parameters_json(json, &session.source)?;
            json.key("components")?.array(&tables, |json, table| {
                json.object(|json| table.json(json, output, &blocks))
            })
        })?;
    } else {
        super::files::preface(&mut out, &session)?;
        tables
            .iter()
            .try_for_each(|table| table.text(&mut out, output, &blocks))?;
        let mut entries = tables
            .iter()
            .flat_map(|table| table.frequencies.iter().chain(&table.rate));
        let note = entries.find_map(|entry| match entry {
            Entry::Number(number) => args.digits.fraction(number).is_none().then_some(ROUNDED),
            Entry::Formula(formula) => args.digits.summarises(formula).then_some(SUMMARISED),
        });
        if let Some(note) = note {
            tell(format_args!("note: {note}"));
        }
    }
    out.flush()
        .map_err(Failure::from)
        .map(|()| ExitCode::SUCCESS)
}

impl Table<'_> {
    fn entry_json(&self, json: &mut Json, key: &str, entry: Option<&Entry>) -> io::Result<()> {
        match entry {
            Some(Entry::Formula(formula)) => json.field(key, Exact(formula)),
            Some(Entry::Number(number)) => self.digits.json(json, key, Some(number), None),
            None => self.digits.json(json, key, None, None),
        }
    }

    fn entry_text(&self, entry: &Entry) -> String {
        match entry {
            Entry::Number(number) => self.digits.text(number),
            Entry::Formula(formula) => self.digits.quantity(formula.clone()),
        }
    }

    fn json(&self, json: &mut Json, output: &Alphabet, blocks: &[Pattern]) -> io::Result<()> {
        json.list("states", self.component.states())?;
        self.entry_json(json, "output_rate", self.rate.as_ref())?;
        json.key("frequencies")?.array(
            blocks.iter().zip(&self.frequencies),
            |json, (block, frequency)| {
                json.object(|json| {
                    json.list("block", block.names(output))?;
                    self.entry_json(json, "frequency", Some(frequency))
                })
            },
        )
    }

    fn text(&self, out: &mut dyn Write, output: &Alphabet, blocks: &[Pattern]) -> io::Result<()> {
        let rate = self
            .rate
            .as_ref()
            .map(|rate| format!(", output rate {}", self.entry_text(rate)))
            .unwrap_or_default();
        writeln!(
            out,
            "Component {}{rate}",
            visible(&wording::component_name(self.component, 6))
        )?;
        let header: &[&str] = match self.frequencies.first() {
            Some(Entry::Formula(_)) => &["block", "formula"],
            _ => &["block", "rounded", "exact"],
        };
        let mut grid = vec![header.iter().map(|&it| it.into()).collect()];
        grid.extend(blocks.iter().zip(&self.frequencies).map(
            |(block, frequency)| match frequency {
                Entry::Number(number) => vec![
                    block.show(output),
                    self.digits.decimal(number),
                    self.digits.fraction(number).unwrap_or_default(),
                ],
                formula => vec![block.show(output), self.entry_text(formula)],
            },
        ));
        write_grid(out, &grid, 3)
    }
}
