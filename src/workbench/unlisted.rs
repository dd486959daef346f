//! A linear circuit that is too wide to list: its equations, its verdict and its statistics.

use std::sync::Arc;

use super::cursor::{Motion, Scroll};
use super::inspect::{Passage, passage};
use super::job::{Activity, Memo, Waker};
use super::listing::Listing;
use super::view::Pane;
use crate::analysis::Verdict;
use crate::circuit::linear::LinearCircuit;
use crate::explain::linear::{LinearStatistics, LinearVerdict, check_no_target};
use crate::explain::statistics::Row;
use crate::machine::Source;
use crate::session::Session;
use crate::statistics::StatisticsOptions;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::sentence;
use crate::support::text::thousands;

const MOST_EQUATIONS: usize = 20_000;

/// The verdict, already spelled.
pub(crate) struct Told {
    pub verdict: Verdict,
    pub headline: String,
    pub reason: String,
    /// Sentences.
    pub remarks: String,
    explanation: String,
}

pub(crate) struct Table {
    pub rows: Vec<Row>,
    /// Sentences.
    pub remarks: String,
}

#[derive(Default)]
pub(crate) struct Unlisted {
    pub told: Memo<(LinearCircuit, Source, Source), Told>,
    pub table: Memo<(LinearCircuit, Source, Option<u32>), Table>,
    equations: Memo<LinearCircuit, Arc<[String]>>,
    pub listing: Listing,
    /// Of the statistics.
    pub scroll: Scroll,
}

impl Unlisted {
    /// Starts the work that is due, and says whether any has ended.
    pub fn update(&mut self, session: &Session, digits: Option<u32>, waker: &Waker) -> bool {
        let Some(circuit) = session.unlisted() else {
            self.outdate();
            return false;
        };
        let question = (
            circuit.clone(),
            session.source.clone(),
            session.target.clone(),
        );
        self.told.want(question.clone(), waker, || {
            move |control: &Control| {
                check_no_target(&question.2).and_then(|()| tell(&question.0, &question.1, control))
            }
        });
        let question = (circuit.clone(), session.source.clone(), digits);
        self.table.want(question.clone(), waker, || {
            move |control: &Control| tabulate(&question.0, &question.1, digits, control)
        });
        let own = circuit.clone();
        (self.equations).want(circuit.clone(), waker, || {
            move |_: &Control| Ok(equations(&own))
        });
        let has_equations = self.equations.poll();
        if has_equations {
            self.refilter();
        }
        self.told.poll() | self.table.poll() | has_equations
    }

    pub fn outdate(&mut self) {
        self.told.rest();
        self.table.rest();
        self.equations.rest();
    }

    pub fn activities(&self) -> impl Iterator<Item = Activity> {
        let all = [
            self.told.activity(),
            self.table.activity(),
            self.equations.activity(),
        ];
        all.into_iter().flatten()
    }

    /// `None` until they are those of the circuit on the screen.
    pub fn equations(&self) -> Option<&[String]> {
        self.equations.value().map(|lines| &**lines)
    }

    pub fn search(&mut self, text: &str) {
        self.listing.set_pattern(text);
        self.refilter();
    }

    fn refilter(&mut self) {
        let lines = self.equations.latest().map_or(&[][..], |it| it.1);
        (self.listing).filter(lines.len(), |place, text| lines[place].contains(text));
    }

    pub fn go(&mut self, pane: Pane, motion: Motion) {
        match pane {
            Pane::Inspector => self.scroll.go(motion),
            _ => (self.listing).go(motion, self.equations().map_or(0, <[_]>::len)),
        }
    }

    /// What a pane has selected, in full.
    pub fn passages(&self, pane: Pane) -> Vec<Passage> {
        let mut passages = Vec::new();
        match (
            pane,
            self.told.value(),
            self.table.value(),
            self.equations(),
        ) {
            (Pane::Verdict, Some(told), ..) => passages.extend([
                passage("Verdict", format!("{}{}", told.headline, told.reason)),
                passage("Why", &told.explanation),
                passage("The circuit", &told.remarks),
            ]),
            (Pane::Inspector, _, Some(table), _) => {
                passages.extend(table.rows.iter().map(Passage::from));
                passages.push(passage("Remarks", &table.remarks));
            }
            (Pane::Editor, .., Some(lines)) => {
                let selected = self.listing.selected(lines.len());
                passages.extend(selected.map(|place| passage("Equation", lines[place].trim())));
            }
            _ => {}
        }
        passages.retain(|passage| !passage.text.is_empty());
        passages
    }
}

fn sentences(clauses: Vec<String>) -> String {
    // A clause may start with the name of a signal, whose case matters.
    let whole = |clause: &String| match clause.split(' ').next().is_some_and(|it| it.contains('['))
    {
        true => format!("{clause}."),
        false => sentence(clause) + ".",
    };
    Vec::from_iter(clauses.iter().map(whole)).join(" ")
}

fn tell(circuit: &LinearCircuit, source: &Source, control: &Control) -> Result<Told> {
    let found = LinearVerdict::of(circuit, source, control)?;
    let [headline, reason] = found.headline_and_reason();
    Ok(Told {
        verdict: found.verdict(),
        headline,
        reason,
        remarks: sentences(found.remarks_on_circuit()),
        explanation: sentences(found.explanation()),
    })
}

fn tabulate(
    circuit: &LinearCircuit,
    source: &Source,
    digits: Option<u32>,
    control: &Control,
) -> Result<Table> {
    let options = StatisticsOptions {
        digits,
        ..StatisticsOptions::default()
    };
    let loss = LinearStatistics::usual_loss();
    let found = LinearStatistics::of(circuit, source, &options, &loss, control)?;
    Ok(Table {
        rows: found.rows(&options),
        remarks: sentences(found.remarks()),
    })
}

fn equations(circuit: &LinearCircuit) -> Arc<[String]> {
    let mut lines = Vec::from_iter(circuit.equations().take(MOST_EQUATIONS + 1));
    if let Some(last) = lines.get_mut(MOST_EQUATIONS) {
        *last = format!("… and more than these {}", thousands(MOST_EQUATIONS));
    }
    lines.into()
}
