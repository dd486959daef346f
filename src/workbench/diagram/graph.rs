//! Which states and edges a diagram shows: all of a small automaton, else those near the selection.

use std::collections::BTreeMap;

use crate::machine::{State, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::document::lines::label;

/// The most transitions between two states that keep their labels, besides the selected one.
const MOST_LABELS: usize = 16;

/// An automaton whose transitions have places in some list.
pub(crate) trait Drawable {
    fn state_count(&self) -> usize;
    fn node(&self, state: usize) -> Node;
    fn place_count(&self) -> usize;
    /// The two states of the transition at a place, if there is one.
    fn ends(&self, place: usize) -> Option<(usize, usize)>;
    fn label(&self, place: usize) -> String;
}

impl Drawable for Transducer {
    fn state_count(&self) -> usize {
        self.states().len()
    }

    fn node(&self, state: usize) -> Node {
        let state = State(state as u32);
        Node {
            name: self.name(state).into(),
            is_initial: self.is_initial(state),
            is_accepting: self.is_accepting(state),
        }
    }

    fn place_count(&self) -> usize {
        self.transitions().len()
    }

    fn ends(&self, place: usize) -> Option<(usize, usize)> {
        let transition = self.transitions().get(place)?;
        Some((transition.from.index(), transition.to.index()))
    }

    fn label(&self, place: usize) -> String {
        let (read, write) = label(self, &self.transitions()[place]);
        format!("{read}|{write}")
    }
}

/// What a diagram grows from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Centre {
    State(usize),
    /// Its label is always kept.
    Transition(usize),
}

pub(crate) struct Node {
    pub name: String,
    pub is_initial: bool,
    pub is_accepting: bool,
}

/// All the transitions from one node to another.
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    /// The place of a transition, and its label.
    pub labels: Vec<(usize, String)>,
    pub count: usize,
}

pub(crate) struct Neighbourhood {
    /// In the order of their states, so that a whole automaton is the same from any centre.
    pub nodes: Vec<Node>,
    pub states: Vec<usize>,
    /// Whether a transition joins each node to a state that is no node.
    pub has_more: Vec<bool>,
    pub edges: Vec<Edge>,
    pub total_states: usize,
}

fn transitions(graph: &dyn Drawable) -> impl Iterator<Item = (usize, (usize, usize))> {
    (0..graph.place_count()).filter_map(|place| Some((place, graph.ends(place)?)))
}

impl Neighbourhood {
    /// The `most` states nearest to `centre`.
    pub(super) fn new(
        graph: &dyn Drawable,
        centre: Centre,
        most: usize,
        control: &Control,
    ) -> Result<Self> {
        let mut states = match graph.state_count() {
            all if all <= most => (0..all).collect(),
            _ => nearest(graph, centre, most, control)?,
        };
        states.sort_unstable();
        let mut node_of = vec![None; graph.state_count()];
        for (&state, node) in states.iter().zip(0u8..) {
            node_of[state] = Some(node);
        }
        let (mut edges, mut has_more) = (BTreeMap::new(), vec![false; states.len()]);
        for (place, (from, to)) in transitions(graph) {
            match [from, to].map(|state| node_of[state].map(usize::from)) {
                [Some(from), Some(to)] => {
                    let edge = edges.entry((from, to)).or_insert(Edge {
                        from,
                        to,
                        labels: Vec::new(),
                        count: 0,
                    });
                    edge.count += 1;
                    if edge.count <= MOST_LABELS || centre == Centre::Transition(place) {
                        edge.labels.push((place, graph.label(place)));
                    }
                }
                [Some(inside), None] | [None, Some(inside)] => has_more[inside] = true,
                [None, None] => {}
            }
        }
        Ok(Self {
            nodes: states.iter().map(|&state| graph.node(state)).collect(),
            states,
            has_more,
            edges: edges.into_values().collect(),
            total_states: graph.state_count(),
        })
    }
}

/// The states nearest to `centre` along transitions of either direction. Each ring is one pass
/// over the transitions, which needs no index of the machine.
fn nearest(
    graph: &dyn Drawable,
    centre: Centre,
    most: usize,
    control: &Control,
) -> Result<Vec<usize>> {
    let (mut states, mut rank) = (Vec::new(), vec![None; graph.state_count()]);
    let mut ring = match centre {
        Centre::State(state) => vec![state],
        Centre::Transition(place) => graph
            .ends(place)
            .map_or(vec![0], |(from, to)| vec![from, to]),
    };
    ring.retain(|&state| state < rank.len());
    while !ring.is_empty() {
        control.check()?;
        for state in ring.drain(..) {
            if states.len() < most && rank[state].is_none() {
                rank[state] = Some(states.len() as u8);
                states.push(state);
            }
        }
        if states.len() == most {
            break;
        }
        let mut outside: Vec<_> = transitions(graph)
            .filter_map(|(_, (from, to))| match (rank[from], rank[to]) {
                (Some(near), None) => Some((near, false, to)),
                (None, Some(near)) => Some((near, true, from)),
                _ => None,
            })
            .collect();
        outside.sort_unstable();
        ring.extend(outside.into_iter().map(|(.., state)| state));
    }
    Ok(states)
}
