//! The states and labelled edges of a diagram.

use std::collections::BTreeMap;

use super::circle::{Circle, Pair};
use super::medium::Medium;
use crate::analysis::Component;
use crate::analysis::weighted::WeightedAutomaton;
use crate::explain::{Part, Stage, table};
use crate::formats::export::options::Figure;
use crate::machine::{Alphabet, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::sort::Arrange;
use crate::support::text::{count, thousands};

/// More would outgrow TeX's memory, and any page.
const MAX_STATES: usize = 100;
const MAX_LABELS: usize = 1_000;
/// The labels of one edge are stacked this high, and then go side by side.
const STACKED_LABELS: usize = 4;

pub(super) struct Node {
    pub name: String,
    /// The label of the arrow into it, if it has one.
    pub initial: Option<String>,
    pub is_accepting: bool,
}

pub(crate) struct Diagram {
    pub(super) medium: Medium,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: BTreeMap<Pair, Edge>,
    /// The most characters in a name.
    pub(super) name_width: usize,
}

#[derive(Default)]
pub(super) struct Edge {
    labels: Vec<String>,
    /// The most characters in one.
    pub width: usize,
}

/// About how many characters wide a weight is. A fraction has half of its own on each line.
fn set_width(weight: &str) -> usize {
    let (marks, fraction) = (['\\', '{', '}', '^', ' '], "\\frac");
    let shown = weight.replace(fraction, "").replace(marks, "").len();
    if weight.contains(fraction) {
        shown / 2
    } else {
        shown
    }
}

impl Diagram {
    /// A figure for one component of `machine`. Weights are exact, or rounded to `digits`.
    pub fn of(
        figure: Figure,
        machine: &Transducer,
        part @ Part { component, .. }: Part<'_>,
        digits: Option<u32>,
        medium: Medium,
        control: &Control,
    ) -> Result<Self> {
        let output = machine.output();
        match figure {
            Figure::Transducer => Self::transducer(machine, medium),
            Figure::Normalized => Self::normalized(machine, component, medium, control),
            Figure::Weighted => {
                Self::sized(medium, table::live_states(component, control)?.len(), 0)?;
                let automaton = table::trimmed_automaton(part, |weight| weight, control)?;
                Self::weighted(&automaton, output, medium, |it| medium.weight(it, digits))
            }
            Figure::Minimal => {
                let automaton = component.minimal_automaton(control)?;
                Self::weighted(&automaton, output, medium, |it| {
                    medium.weight(&it.clone().into(), digits)
                })
            }
            Figure::Parameter => Err(Error::Invalid("a plot is no state diagram".into())),
        }
    }

    pub fn transducer(machine: &Transducer, medium: Medium) -> Result<Self> {
        let mut diagram = Self::sized(medium, machine.states().len(), machine.transitions().len())?;
        for state in machine.states() {
            let initial = machine.is_initial(state).then(String::new);
            diagram.node(machine.name(state), initial, machine.is_accepting(state));
        }
        for t in machine.transitions() {
            diagram.transition(
                machine,
                (t.from.index(), t.to.index()),
                &[t.read],
                t.write(),
            );
        }
        Ok(diagram)
    }

    /// A component of `machine`, split so that no transition writes more than one symbol.
    pub fn normalized(
        machine: &Transducer,
        component: Component<'_>,
        medium: Medium,
        control: &Control,
    ) -> Result<Self> {
        let pieces = &component.normalized(control)?.pieces;
        let size = table::shape(component, Stage::E).1;
        let mut diagram = Self::sized(medium, size, pieces.len())?;
        let mut originals = component.original_states();
        for index in 0..size {
            let accepts = originals
                .next()
                .is_some_and(|state| machine.is_accepting(state));
            diagram.node(&table::label(component, index), None, accepts);
        }
        for piece in pieces {
            let ends = (piece.from as usize, piece.to as usize);
            diagram.transition(machine, ends, piece.read.as_slice(), piece.write.as_slice());
        }
        Ok(diagram)
    }

    /// Labels are `symbol : weight`. Every final weight is 1, and is not drawn.
    pub fn weighted<Weight>(
        automaton: &WeightedAutomaton<Weight>,
        output: &Alphabet,
        medium: Medium,
        number: impl Fn(&Weight) -> String,
    ) -> Result<Self> {
        let mut diagram = Self::sized(medium, automaton.states.len(), automaton.transitions.len())?;
        for (name, weight) in automaton.states.iter().zip(&automaton.initial) {
            diagram.node(name, Some(number(weight)).filter(|it| it != "0"), false);
        }
        for transition in &automaton.transitions {
            let (symbol, weight) = (output.name(transition.symbol), number(&transition.weight));
            let width = symbol.chars().count() + set_width(&weight) + 2;
            let label = format!("{}{}{weight}", medium.name(symbol), medium.colon());
            diagram.edge((transition.from, transition.to), label, width);
        }
        Ok(diagram)
    }

    fn sized(medium: Medium, states: usize, labels: usize) -> Result<Self> {
        if states > MAX_STATES || labels > MAX_LABELS {
            return Err(Error::Limit(format!(
                "the figure has {}, and a drawing is limited to {MAX_STATES} states and {} transitions; write DOT, or the matrices as CSV",
                if states > MAX_STATES {
                    count(states, "state")
                } else {
                    count(labels, "transition")
                },
                thousands(MAX_LABELS)
            )));
        }
        Ok(Self {
            medium,
            nodes: Vec::new(),
            edges: BTreeMap::new(),
            name_width: 0,
        })
    }

    fn node(&mut self, name: &str, initial: Option<String>, is_accepting: bool) {
        self.name_width = self.name_width.max(name.chars().count());
        self.nodes.push(Node {
            name: self.medium.name(name),
            initial,
            is_accepting,
        });
    }

    fn transition(&mut self, machine: &Transducer, ends: Pair, read: &[Symbol], write: &[Symbol]) {
        let (input, output) = (machine.input(), machine.output());
        let width = input.show(read).chars().count() + output.show(write).chars().count() + 1;
        let label = format!(
            "{}|{}",
            self.medium.word(input, read),
            self.medium.word(output, write)
        );
        self.edge(ends, label, width);
    }

    fn edge(&mut self, ends: Pair, label: String, width: usize) {
        let edge = self.edges.entry(ends).or_default();
        edge.width = edge.width.max(width);
        if !edge.labels.contains(&label) {
            edge.labels.push(label);
        }
    }

    pub fn fits(&self, states: usize, labels: usize) -> bool {
        self.nodes.len() <= states
            && self
                .edges
                .values()
                .map(|edge| edge.labels.len())
                .sum::<usize>()
                <= labels
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        let initial = self.nodes.iter().flat_map(|node| &node.initial);
        initial.chain(self.edges.values().flat_map(|edge| &edge.labels))
    }

    /// The layout, with neighbours `gap` apart and the initial states first.
    pub(super) fn circle(&self, gap: f64) -> Circle {
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.arrange_by_key(|&node| self.nodes[node].initial.is_none());
        Circle::new(order, self.edges.keys().copied().collect(), gap)
    }
}

impl Edge {
    /// The labels of each line.
    pub fn lines(&self) -> impl Iterator<Item = &[String]> {
        self.labels
            .chunks(self.labels.len().div_ceil(STACKED_LABELS).min(8))
    }
}
