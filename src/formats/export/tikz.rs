//! State diagrams in TikZ. States lie on a circle, so no edge passes through one.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use num_rational::BigRational;
use num_traits::Zero;

use super::selection::Figure;
use super::{Export, latex, put};
use crate::analysis::weighted::WeightedAutomaton;
use crate::analysis::{Component, Stage};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::machine::{Alphabet, Symbol, Transducer};
use crate::text::{count, thousands};

/// More would outgrow TeX's memory, and any page.
const MAX_STATES: usize = 100;
const MAX_LABELS: usize = 1_000;
const MAX_BYTES: usize = 300_000;
/// The labels of one edge are stacked this high, and then go side by side.
const STACKED_LABELS: usize = 4;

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
    /// The labels between each pair of states, for math mode.
    edges: BTreeMap<(usize, usize), Vec<String>>,
    /// The most characters in a name, and in a label: they set the spacing.
    widths: [usize; 2],
}

impl Diagram {
    /// A figure for one component of `machine`. Weights are exact, or rounded to `digits`.
    pub fn of(
        figure: Figure,
        machine: &Transducer,
        component: Component<'_>,
        digits: Option<u32>,
        control: &Control,
    ) -> Result<Self> {
        let automaton = match figure {
            Figure::Transducer => return Self::transducer(machine),
            Figure::Normalized => return Self::normalized(machine, component, control),
            Figure::Weighted => {
                Self::sized(component.live_states(control)?.len(), 0)?;
                component.trimmed_automaton(control)?
            }
            Figure::Minimal => component.minimal_automaton(control)?,
        };
        Self::weighted(&automaton, machine.output(), |value| {
            latex::number(value, digits)
        })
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
        let size = component.shape(Stage::E).1;
        let mut diagram = Self::sized(size, pieces.len())?;
        let mut originals = component.original_states();
        for index in 0..size {
            let accepts = originals
                .next()
                .is_some_and(|state| machine.is_accepting(state));
            diagram.node(&component.label(index), None, accepts);
        }
        for piece in pieces {
            let ends = (piece.from as usize, piece.to as usize);
            diagram.transition(machine, ends, piece.read.as_slice(), piece.write.as_slice());
        }
        Ok(diagram)
    }

    /// Labels are `symbol : weight`. Every final weight is 1, and is not drawn.
    pub(super) fn weighted(
        automaton: &WeightedAutomaton,
        output: &Alphabet,
        number: impl Fn(&BigRational) -> String,
    ) -> Result<Self> {
        let mut diagram = Self::sized(automaton.states.len(), automaton.transitions.len())?;
        for (name, weight) in automaton.states.iter().zip(&automaton.initial) {
            diagram.node(name, (!weight.is_zero()).then(|| number(weight)), false);
        }
        for transition in &automaton.transitions {
            let (symbol, weight) = (output.name(transition.symbol), number(&transition.weight));
            let width = symbol.chars().count() + weight.matches(char::is_numeric).count() / 2 + 2;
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
        self.widths[0] = self.widths[0].max(name.chars().count());
        self.nodes.push(Node {
            name: latex::name(name),
            initial,
            is_accepting,
        });
    }

    fn transition(
        &mut self,
        machine: &Transducer,
        ends: (usize, usize),
        read: &[Symbol],
        write: &[Symbol],
    ) {
        let (input, output) = (machine.input(), machine.output());
        let width = input.show(read).chars().count() + output.show(write).chars().count() + 1;
        let label = format!(
            "{}|{}",
            latex::word(input, read),
            latex::word(output, write)
        );
        self.edge(ends, label, width);
    }

    fn edge(&mut self, ends: (usize, usize), label: String, width: usize) {
        self.widths[1] = self.widths[1].max(width);
        let labels = self.edges.entry(ends).or_default();
        if !labels.contains(&label) {
            labels.push(label);
        }
    }

    pub(super) fn fits(&self, states: usize, labels: usize) -> bool {
        self.nodes.len() <= states && self.edges.values().map(Vec::len).sum::<usize>() <= labels
    }

    /// A picture for a document that loads TikZ.
    pub fn export(&self) -> Result<Export> {
        let picture = self.picture();
        if picture.len() > MAX_BYTES {
            let cause = "the labels of this figure are too long for TeX; round the weights with --digits, or write DOT";
            return Err(Error::Limit(cause.into()));
        }
        Ok(latex::export(format!(
            "% Needs \\usepackage{{tikz}}.\n{picture}"
        )))
    }

    pub(super) fn picture(&self) -> String {
        let (size, places) = (self.nodes.len(), self.places());
        let step = 360.0 / size.max(1) as f64;
        // The first state is on the left, and the others follow clockwise.
        let angle = |node: usize| (540.0 - step * places[node] as f64) % 360.0;
        let [name, label] = self.widths.map(|width| 0.17 * width.min(30) as f64);
        let gap = 2.4 + name + label;
        let radius = if size < 2 {
            0.0
        } else {
            gap / (2.0 * (PI / size as f64).sin())
        };

        let mut text = format!("\\begin{{tikzpicture}}{STYLES}\n");
        for (index, node) in self.nodes.iter().enumerate() {
            let (style, angle) = (
                if node.is_accepting { ", accepting" } else { "" },
                angle(index),
            );
            put!(
                text,
                "  \\node[state{style}] (s{index}) at ({angle:.1}:{radius:.2}) {{${}$}};",
                node.name
            );
        }
        for (index, node) in self.nodes.iter().enumerate() {
            let Some(weight) = &node.initial else {
                continue;
            };
            let beside_loop = if self.edges.contains_key(&(index, index)) {
                70.0
            } else {
                0.0
            };
            let out = (angle(index) + beside_loop) % 360.0;
            let tag = match weight.is_empty() {
                true => String::new(),
                false => format!(
                    " node[tag, anchor={:.0}] {{${weight}$}}",
                    (out + 180.0) % 360.0
                ),
            };
            put!(
                text,
                "  \\draw[<-] (s{index}.{out:.0}) -- ++({out:.0}:0.7){tag};"
            );
        }
        for (&(from, to), labels) in &self.edges {
            let apart = (places[to] + size - places[from]) % size;
            let (path, tag) = match apart {
                0 => {
                    let out = angle(from);
                    let path = format!(
                        ", out={:.0}, in={:.0}, loop, min distance=11mm, looseness=1",
                        out + 25.0,
                        out - 25.0
                    );
                    (
                        path,
                        format!(", auto=false, anchor={:.0}", (out + 180.0) % 360.0),
                    )
                }
                _ => {
                    let is_two_way = self.edges.contains_key(&(to, from));
                    // Chords cross in the middle, and a lone edge's label is best outside the circle.
                    let tag = match apart {
                        1 => "",
                        _ if apart < size - 1 => ", pos=0.3",
                        _ if is_two_way => "",
                        _ => ", swap",
                    };
                    (
                        (if is_two_way { ", bend left=12" } else { "" }).into(),
                        tag.into(),
                    )
                }
            };
            put!(
                text,
                "  \\path (s{from}) edge[arc{path}] node[tag{tag}] {{{}}} (s{to});",
                stack(labels)
            );
        }
        text + "\\end{tikzpicture}\n"
    }

    /// Each node's place round the circle: depth first, so that many edges join neighbours.
    fn places(&self) -> Vec<usize> {
        let size = self.nodes.len();
        let mut pending: Vec<usize> = (0..size).rev().collect();
        pending.sort_by_key(|&node| self.nodes[node].initial.is_some());
        let (mut places, mut next) = (vec![None; size], 0..);
        while let Some(node) = pending.pop() {
            if places[node].is_none() {
                places[node] = next.next();
                let leaving = self.edges.range((node, 0)..(node + 1, 0));
                pending.extend(leaving.rev().map(|(&(_, to), _)| to));
            }
        }
        places.into_iter().flatten().collect()
    }
}

fn stack(labels: &[String]) -> String {
    let per_line = labels.len().div_ceil(STACKED_LABELS).min(8);
    let line = |labels: &[String]| format!("${}$", labels.join(",\\ "));
    let has_fractions = labels.iter().any(|label| label.contains("\\frac"));
    let gap = if has_fractions {
        " \\\\[2pt]\n    "
    } else {
        " \\\\\n    "
    };
    labels
        .chunks(per_line)
        .map(line)
        .collect::<Vec<_>>()
        .join(gap)
}
