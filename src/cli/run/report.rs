//! What a run did, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::state::Run;
use crate::analysis::{Analysis, Component};
use crate::cli::failure::tell;
use crate::cli::grid::write_grid;
use crate::cli::json::{Exact, Json};
use crate::explain::number::brief;
use crate::explain::wording;
use crate::machine::Symbol;
use crate::support::text::{count, quoted, thousands, visible};

/// Live runs, and symbols of each, that the text lists.
const LISTED: usize = 8;
const LISTED_SYMBOLS: usize = 40;

pub(super) struct Report<'a> {
    pub run: Run,
    pub analysis: &'a Analysis,
    /// Where the exact frequencies come from.
    pub component: Option<Component<'a>>,
    pub blocks: Vec<Vec<Symbol>>,
    pub exact: Option<Vec<BigRational>>,
}

impl Report<'_> {
    fn rows(&self) -> impl Iterator<Item = (&[Symbol], f64, Option<&BigRational>)> {
        let rows = self
            .blocks
            .iter()
            .zip(self.run.tally.observed())
            .enumerate();
        rows.map(|(rank, (block, observed))| {
            (
                &block[..],
                observed,
                self.exact.as_ref().map(|exact| &exact[rank]),
            )
        })
    }

    fn departure(&self) -> Option<String> {
        let symbol = quoted(self.analysis.transducer().input().name(self.run.refused?));
        Some(format!(
            "input leaves the domain at symbol {}: no accepted sequence goes on with {symbol}",
            thousands(self.run.read + 1)
        ))
    }

    pub fn json(&self, out: &mut dyn Write, path: &Path) -> io::Result<()> {
        let (run, output) = (&self.run, self.analysis.transducer().output());
        if let Some(departure) = self.departure() {
            tell(format_args!("note: the {departure}"));
        }
        Json::line(out, |json| {
            json.field("file", path.to_string_lossy())?;
            json.field("read", run.read)?;
            json.field("written", run.tally.total)?;
            json.word("head", output, &run.head)?;
            json.field("left_domain_at", run.refused.map(|_| run.read + 1))?;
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
                .array(self.rows(), |json, (block, observed, exact)| {
                    json.object(|json| {
                        json.word("block", output, block)?;
                        json.field("observed", observed)?;
                        json.field("frequency", exact.map(Exact))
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
            count(run.read as usize, "symbol"),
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
        match self.component {
            Some(component) => writeln!(
                out,
                "Observed against the exact frequencies of component {}:",
                visible(&wording::component_name(component, 6))
            )?,
            None => writeln!(
                out,
                "There are no exact frequencies: the run has not settled in a component that counts and writes."
            )?,
        }
        let header = ["block", "observed", "limit", "exact"];
        let mut grid = vec![
            header[..if self.exact.is_some() { 4 } else { 2 }]
                .iter()
                .map(|&title| title.into())
                .collect(),
        ];
        grid.extend(self.rows().map(|(block, observed, exact)| {
            let exact = exact.map(|exact| {
                [
                    format!("{:.6}", exact.to_f64().unwrap_or_default()),
                    brief(exact),
                ]
            });
            [machine.output().show(block), format!("{observed:.6}")]
                .into_iter()
                .chain(exact.into_iter().flatten())
                .collect()
        }));
        write_grid(out, &grid, 4)
    }
}
