//! What a run did, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use super::expected::Expected;
use crate::analysis::Analysis;
use crate::cli::failure::tell;
use crate::cli::files::json_line;
use crate::cli::grid::write_grid;
use crate::exact::Bounds;
use crate::explain::digits::Digits;
use crate::machine::stream::Streamed;
use crate::machine::tally::Tally;
use crate::machine::{Runner, Symbol};
use crate::session::Session;
use crate::support::text::{count, quoted, thousands, visible};

/// Live runs, and symbols of each, that the text lists.
const LISTED: usize = 8;
const LISTED_SYMBOLS: usize = 40;

/// A run that has ended.
pub(super) struct Run {
    pub runner: Runner,
    pub done: Streamed,
    pub tally: Tally,
    /// The first symbols of the output.
    pub head: Vec<Symbol>,
}

pub(super) struct Report<'a> {
    pub run: Run,
    pub analysis: &'a Analysis,
    pub blocks: Vec<Vec<Symbol>>,
    pub expected: Expected,
    pub digits: Digits,
}

impl Report<'_> {
    /// Each block, its share of the output if that has any block, and its limiting frequency.
    fn rows(&self) -> impl Iterator<Item = (&[Symbol], Option<f64>, Option<&Bounds>)> {
        let (tally, frequencies) = (&self.run.tally, self.expected.frequencies.as_ref());
        let rows = self.blocks.iter().zip(tally.observed()).enumerate();
        rows.map(move |(rank, (block, observed))| {
            let observed = (!tally.is_empty()).then_some(observed);
            (
                &block[..],
                observed,
                frequencies.map(|frequencies| &frequencies[rank]),
            )
        })
    }

    fn departure(&self) -> Option<String> {
        let symbol = quoted(
            self.analysis
                .transducer()
                .input()
                .name(self.run.done.rejected?),
        );
        Some(format!(
            "input leaves the domain at symbol {}: no accepted sequence goes on with {symbol}",
            thousands(self.run.done.read + 1)
        ))
    }

    pub fn json(&self, out: &mut dyn Write, path: &Path, session: &Session) -> io::Result<()> {
        let (run, output) = (&self.run, self.analysis.transducer().output());
        if let Some(departure) = self.departure() {
            tell(format_args!("note: the {departure}"));
        }
        json_line(out, session, path, |json| {
            json.field("read", run.done.read)?;
            json.field("written", run.tally.total)?;
            json.word("head", output, &run.head)?;
            json.field(
                "left_domain_at",
                run.done.rejected.map(|_| run.done.read + 1),
            )?;
            json.field("live_runs", run.runner.states().len())?;
            json.field(
                "undecided",
                run.runner
                    .runs()
                    .map(|(_, word)| word.len())
                    .max()
                    .unwrap_or(0),
            )?;
            json.key("blocks")?
                .array(self.rows(), |json, (block, observed, frequency)| {
                    json.object(|json| {
                        json.word("block", output, block)?;
                        json.field("observed", observed)?;
                        json.number("frequency", frequency, self.digits, None)
                    })
                })
        })
    }

    pub fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        let (run, machine) = (&self.run, self.analysis.transducer());
        let cut = |word: &[Symbol], is_cut: bool| {
            format!(
                "{}{}",
                visible(&machine.output().show(word)),
                if is_cut { "…" } else { "" }
            )
        };
        writeln!(
            out,
            "Read {}, wrote {}",
            count(run.done.read as usize, "symbol"),
            thousands(run.tally.total)
        )?;
        writeln!(
            out,
            "Output: {}",
            cut(&run.head, run.tally.total > run.head.len() as u64)
        )?;
        if let Some(departure) = self.departure() {
            writeln!(out, "The {departure}")?;
        }
        if run.runner.runs().any(|(_, word)| !word.is_empty()) {
            writeln!(
                out,
                "Still undecided between {}:",
                count(run.runner.states().len(), "run")
            )?;
            for (state, word) in run.runner.runs().take(LISTED) {
                let shown = cut(
                    &word[..word.len().min(LISTED_SYMBOLS)],
                    word.len() > LISTED_SYMBOLS,
                );
                writeln!(
                    out,
                    "  in state {}, {} more: {shown}",
                    visible(machine.name(state)),
                    thousands(word.len())
                )?;
            }
        }
        if run.tally.is_empty() {
            writeln!(
                out,
                "No block has been observed: the output is shorter than one."
            )?;
        }
        writeln!(out, "{}", visible(&self.expected.heading))?;
        let header = ["block", "observed", "limit", "exact"];
        let mut grid = vec![
            header[..if self.expected.frequencies.is_some() {
                4
            } else {
                2
            }]
                .iter()
                .map(|&title| title.into())
                .collect(),
        ];
        grid.extend(self.rows().map(|(block, observed, frequency)| {
            let observed = observed.map_or("–".into(), |share| format!("{share:.6}"));
            let limit = frequency.map(|it| {
                [
                    self.digits.or_shown().decimal(it),
                    self.digits.fraction(it).unwrap_or_default(),
                ]
            });
            [machine.output().show(block), observed]
                .into_iter()
                .chain(limit.into_iter().flatten())
                .collect()
        }));
        write_grid(out, &grid, 4)
    }
}
