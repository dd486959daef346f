//! State diagrams in TikZ, with none of its libraries.

use std::collections::BTreeMap;

use super::layout::{Circle, Pair};
use super::options::Figure;
use super::{Export, latex, put};
use crate::analysis::Component;
use crate::analysis::weighted::WeightedAutomaton;
use crate::explain::{Part, Stage, table};
use crate::machine::{Alphabet, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::{Error, ROUND_THE_NUMBERS, Result};
use crate::support::sort::Arrange;
use crate::support::text::{count, thousands};

/// More would outgrow TeX's memory, and any page.
const MAX_STATES: usize = 100;
const MAX_LABELS: usize = 1_000;
const MAX_BYTES: usize = 300_000;
/// The labels of one edge are stacked this high, and then go side by side.
const STACKED_LABELS: usize = 4;

/// In centimetres, roughly.
const CHARACTER_WIDTH: f64 = 0.17;
const LINE_HEIGHT: f64 = 0.45;

const STYLES: &str = "[auto, >=stealth, semithick,
    state/.style={draw, rounded corners=4.5mm, minimum size=9mm, inner xsep=4pt},
    accepting/.style={double, double distance=1.2pt, outer sep=1pt},
    arc/.style={->, shorten >=1pt},
    tag/.style={font=\\small, align=center, inner sep=2pt}]";

struct Node {
    name: String,
    /// The label of the arrow into it, if it has one.
    initial: Option<String>,
    is_accepting: bool,
}

#[derive(Default)]
pub(crate) struct Diagram {
    nodes: Vec<Node>,
    edges: BTreeMap<Pair, Edge>,
    /// The most characters in a name.
    name_width: usize,
}

#[derive(Default)]
struct Edge {
    /// For math mode.
    labels: Vec<String>,
    /// The most characters in one.
    width: usize,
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
        control: &Control,
    ) -> Result<Self> {
        let output = machine.output();
        match figure {
            Figure::Transducer => Self::transducer(machine),
            Figure::Normalized => Self::normalized(machine, component, control),
            Figure::Weighted => {
                Self::sized(table::live_states(component, control)?.len(), 0)?;
                let automaton = table::trimmed_automaton(part, |weight| weight, control)?;
                Self::weighted(&automaton, output, |it| latex::quantity(it, digits))
            }
            Figure::Minimal => {
                let automaton = component.minimal_automaton(control)?;
                Self::weighted(&automaton, output, |it| latex::number(it, digits))
            }
        }
    }

    pub fn transducer(machine: &Transducer) -> Result<Self> {
        let mut diagram = Self::sized(machine.states().len(), machine.transitions().len())?;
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
    pub(super) fn normalized(
        machine: &Transducer,
        component: Component<'_>,
        control: &Control,
    ) -> Result<Self> {
        let pieces = &component.normalized(control)?.pieces;
        let size = table::shape(component, Stage::E).1;
        let mut diagram = Self::sized(size, pieces.len())?;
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
    pub(super) fn weighted<Weight>(
        automaton: &WeightedAutomaton<Weight>,
        output: &Alphabet,
        number: impl Fn(&Weight) -> String,
    ) -> Result<Self> {
        let mut diagram = Self::sized(automaton.states.len(), automaton.transitions.len())?;
        for (name, weight) in automaton.states.iter().zip(&automaton.initial) {
            diagram.node(name, Some(number(weight)).filter(|it| it != "0"), false);
        }
        for transition in &automaton.transitions {
            let (symbol, weight) = (output.name(transition.symbol), number(&transition.weight));
            let width = symbol.chars().count() + set_width(&weight) + 2;
            let label = format!("{}\\colon {weight}", latex::name(symbol));
            diagram.edge((transition.from, transition.to), label, width);
        }
        Ok(diagram)
    }

    fn sized(states: usize, labels: usize) -> Result<Self> {
        if states > MAX_STATES || labels > MAX_LABELS {
            return Err(Error::Limit(format!(
                "the figure has {}, and TikZ is limited to {MAX_STATES} states and {} transitions; write DOT, or the matrices as CSV",
                if states > MAX_STATES {
                    count(states, "state")
                } else {
                    count(labels, "transition")
                },
                thousands(MAX_LABELS)
            )));
        }
        Ok(Self::default())
    }

    fn node(&mut self, name: &str, initial: Option<String>, is_accepting: bool) {
        self.name_width = self.name_width.max(name.chars().count());
        self.nodes.push(Node {
            name: latex::name(name),
            initial,
            is_accepting,
        });
    }

    fn transition(&mut self, machine: &Transducer, ends: Pair, read: &[Symbol], write: &[Symbol]) {
        let (input, output) = (machine.input(), machine.output());
        let width = input.show(read).chars().count() + output.show(write).chars().count() + 1;
        let label = format!(
            "{}|{}",
            latex::word(input, read),
            latex::word(output, write)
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

    pub(super) fn fits(&self, states: usize, labels: usize) -> bool {
        self.nodes.len() <= states
            && self
                .edges
                .values()
                .map(|edge| edge.labels.len())
                .sum::<usize>()
                <= labels
    }

    /// A picture for a document that loads TikZ.
    pub fn export(&self) -> Result<Export> {
        let picture = self.picture();
        if picture.len() > MAX_BYTES {
            let cause = format!(
                "the labels of this figure are too long for TeX; {ROUND_THE_NUMBERS}, or write DOT"
            );
            return Err(Error::Limit(cause));
        }
        Ok(latex::export(format!(
            "% Needs \\usepackage{{tikz}}.\n{picture}"
        )))
    }

    pub(super) fn picture(&self) -> String {
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.arrange_by_key(|&node| self.nodes[node].initial.is_none());
        let label_width = self
            .edges
            .values()
            .map(|edge| edge.width)
            .max()
            .unwrap_or(0);
        let gap = 2.4 + CHARACTER_WIDTH * (self.name_width.min(30) + label_width.min(30)) as f64;
        let mut circle = Circle::new(order, self.edges.keys().copied().collect(), gap);
        let opposite = |angle: f64| (angle + 180.0) % 360.0;

        let mut text = format!("\\begin{{tikzpicture}}{STYLES}\n");
        for (index, (node, &angle)) in self.nodes.iter().zip(&circle.angles).enumerate() {
            let (style, radius) = (
                if node.is_accepting { ", accepting" } else { "" },
                circle.radius,
            );
            put!(
                text,
                "  \\node[state{style}] (s{index}) at ({angle:.1}:{radius:.2}) {{${}$}};",
                node.name
            );
            let Some(weight) = &node.initial else {
                continue;
            };
            let beside_loop = if self.edges.contains_key(&(index, index)) {
                70.0
            } else {
                0.0
            };
            let out = (angle + beside_loop) % 360.0;
            let tag = match weight.is_empty() {
                true => String::new(),
                false => format!(" node[tag, anchor={:.0}] {{${weight}$}}", opposite(out)),
            };
            put!(
                text,
                "  \\draw[<-] (s{index}.{out:.0}) -- ++({out:.0}:0.7){tag};"
            );
        }
        for (&(from, to), edge) in &self.edges {
            let (labels, size) = edge.stack();
            let (path, tag) = if from == to {
                let out = circle.angles[from];
                let ends = format!(", out={:.0}, in={:.0}", out + 25.0, out - 25.0);
                (
                    ends + ", loop, min distance=11mm, looseness=1",
                    format!("auto=false, anchor={:.0}", opposite(out)),
                )
            } else {
                let spot = circle.place_label((from, to), size);

                (
                    circle.bend((from, to)),
                    format!(
                        "pos={}{}",
                        spot.along,
                        if spot.is_left { "" } else { ", swap" }
                    ),
                )
            };
            put!(
                text,
                "  \\path (s{from}) edge[arc{path}] node[tag, {tag}] {{{labels}}} (s{to});"
            );
        }
        text + "\\end{tikzpicture}\n"
    }
}

impl Edge {
    /// The labels in lines, and roughly their width and height.
    fn stack(&self) -> (String, [f64; 2]) {
        let per_line = self.labels.len().div_ceil(STACKED_LABELS).min(8);
        let line = |labels: &[String]| format!("${}$", labels.join(",\\ "));
        let lines: Vec<String> = self.labels.chunks(per_line).map(line).collect();
        let width = CHARACTER_WIDTH * (per_line * (self.width + 1)) as f64;
        (
            lines.join(" \\\\[1pt]\n    "),
            [width, LINE_HEIGHT * lines.len() as f64],
        )
    }
}
