//! The weighted automaton, trimmed and then minimal, as a list of its weights.

use super::matrix;
use crate::analysis::weighted::{WeightedAutomaton, WeightedTransition};
use crate::explain::cell::Cell;
use crate::explain::{Quantity, Stage, table};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::{count, thousands};
use crate::workbench::diagram::{Drawable, Node};
use crate::workbench::inspect::description;
use crate::workbench::inspect::sheet::{Account, Sheet, Table, Value};
use crate::workbench::inspect::subject::Subject;

struct Weights {
    subject: Subject,
    automaton: WeightedAutomaton<Quantity>,
    /// The states whose initial weight is not 0. Their rows come first.
    starts: Vec<usize>,
    /// For the trimmed automaton, each state's number in the matrices.
    origins: Option<Vec<usize>>,
}

enum Weight<'a> {
    Start(usize),
    Transition(&'a WeightedTransition<Quantity>),
}

pub(super) fn trimmed(subject: Subject, control: &Control) -> Result<Sheet> {
    let component = subject.present_component();
    let (automaton, live) = (
        table::trimmed_automaton(subject.present_part(), |weight| weight, control)?,
        table::live_states(component, control)?,
    );
    Ok(Sheet {
        formula: "freq(b1…bk) = π̂·μ(b1)·…·μ(bk)·1".into(),
        sentence: format!(
            "A block's frequency is the total weight of its paths; trimming keeps {} of {}.",
            thousands(live.len()),
            count(table::shape(component, Stage::PHat).1, "state")
        ),
        table: Weights::boxed(subject, automaton, Some(live)),
    })
}

pub(super) fn minimal(subject: Subject, control: &Control) -> Result<Sheet> {
    let component = subject.present_component();
    let dimension = component.minimal_dimension(control)?;
    let law = description::output_law(&subject, component.into(), control)?;
    Ok(Sheet {
        formula: format!("dimension = rank of (freq(uv)) = {}", thousands(dimension)),
        sentence: subject.at_point(law.unwrap_or_else(|| {
            let states = count(dimension, "state");
            format!(
                "The same frequencies need {states} and no fewer, so the output is not Bernoulli."
            )
        })),
        table: Weights::boxed(
            subject.clone(),
            component.minimal_automaton(control)?.map(Quantity::from),
            None,
        ),
    })
}

impl Weights {
    fn boxed(
        subject: Subject,
        automaton: WeightedAutomaton<Quantity>,
        origins: Option<Vec<usize>>,
    ) -> Box<Self> {
        let states = 0..automaton.states.len();
        Box::new(Self {
            starts: states
                .filter(|&at| !automaton.initial[at].is_zero())
                .collect(),
            subject,
            automaton,
            origins,
        })
    }

    fn minimal_meaning(&self, row: usize) -> String {
        let names = &self.automaton.states;
        match self.weight(row) {
            Weight::Start(_) => {
                "Each state stands for the output just after the word that names it".into()
            }
            Weight::Transition(t) => format!(
                "The coefficient of the output after {} in what follows {} and then {}",
                names[t.to],
                names[t.from],
                self.subject.machine().output().name(t.symbol)
            ),
        }
    }

    fn weight(&self, row: usize) -> Weight<'_> {
        match row.checked_sub(self.starts.len()) {
            None => Weight::Start(self.starts[row]),
            Some(place) => Weight::Transition(&self.automaton.transitions[place]),
        }
    }
}

impl Drawable for Weights {
    fn state_count(&self) -> usize {
        self.automaton.states.len()
    }

    fn node(&self, state: usize) -> Node {
        Node {
            name: self.automaton.states[state].clone(),
            is_initial: !self.automaton.initial[state].is_zero(),
            is_accepting: false,
        }
    }

    fn place_count(&self) -> usize {
        self.shape().0
    }

    fn ends(&self, place: usize) -> Option<(usize, usize)> {
        let transition = self
            .automaton
            .transitions
            .get(place.checked_sub(self.starts.len())?)?;
        Some((transition.from, transition.to))
    }

    fn label(&self, place: usize) -> String {
        let transition = &self.automaton.transitions[place - self.starts.len()];
        let symbol = self.subject.machine().output().name(transition.symbol);
        format!("{symbol}:{}", transition.weight.brief())
    }
}

impl Table for Weights {
    fn automaton(&self) -> Option<&dyn Drawable> {
        Some(self)
    }

    fn shape(&self) -> (usize, usize) {
        (self.starts.len() + self.automaton.transitions.len(), 1)
    }

    fn row_label(&self, row: usize) -> String {
        let names = &self.automaton.states;
        match self.weight(row) {
            Weight::Start(state) => format!("start in {}", names[state]),
            Weight::Transition(t) => {
                let symbol = self.subject.machine().output().name(t.symbol);
                format!("{} → {} on {symbol}", names[t.from], names[t.to])
            }
        }
    }

    fn column_label(&self, _: usize) -> String {
        "weight".into()
    }

    fn value(&self, row: usize, _: usize, _: &Control) -> Result<Value> {
        let weight = match self.weight(row) {
            Weight::Start(state) => &self.automaton.initial[state],
            Weight::Transition(transition) => &transition.weight,
        };
        Ok(Value::of(weight, self.subject.point()))
    }

    fn account(&self, row: usize, _: usize, control: &Control) -> Result<Account> {
        let Some(origins) = &self.origins else {
            return Ok(Account {
                meaning: self.minimal_meaning(row),
                ..Account::default()
            });
        };
        let (stage, row, column) = match self.weight(row) {
            Weight::Start(state) => (Stage::PiHat, 0, origins[state]),
            Weight::Transition(t) => (Stage::Mu(t.symbol), origins[t.from], origins[t.to]),
        };
        matrix::account(&self.subject, Cell { stage, row, column }, control)
    }
}
