//! Which states and edges a diagram shows: all of a small machine, else those near the selection.

use std::collections::BTreeMap;

use crate::control::Control;
use crate::error::Result;
use crate::machine::{State, Transducer};

/// No terminal is wide enough for more.
const MOST_STATES: usize = 24;
/// The most transitions between two states that keep their labels, besides the selected one.
const MOST_LABELS: usize = 16;

pub(crate) struct Node {
    pub state: State,
    pub name: String,
    pub is_initial: bool,
    pub is_accepting: bool,
    /// Some transition joins it to a state that is not among the nodes.
    pub has_more: bool,
}

/// All the transitions from one node to another.
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    /// The place of a transition, and `read|write`.
    pub labels: Vec<(usize, String)>,
    pub count: usize,
}

/// Nodes come nearest first, so the first few are a smaller neighbourhood.
pub(crate) struct Neighbourhood {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub total_states: usize,
}

impl Neighbourhood {
    /// Grows from the `centre` states. The label of the `selected` transition is always kept.
    pub fn new(
        machine: &Transducer,
        centre: &[State],
        selected: Option<usize>,
        control: &Control,
    ) -> Result<Self> {
        let (states, rank) = nearest(machine, centre, control)?;
        let node = |&state: &State| Node {
            state,
            name: machine.name(state).into(),
            is_initial: machine.is_initial(state),
            is_accepting: machine.is_accepting(state),
            has_more: false,
        };
        let mut nodes: Vec<Node> = states.iter().map(node).collect();
        let mut edges = BTreeMap::new();
        for (place, t) in machine.transitions().iter().enumerate() {
            match (rank[t.from.index()], rank[t.to.index()]) {
                (Some(from), Some(to)) => {
                    let (from, to) = (usize::from(from), usize::from(to));
                    let edge = edges.entry((from, to)).or_insert(Edge {
                        from,
                        to,
                        labels: Vec::new(),
                        count: 0,
                    });
                    edge.count += 1;
                    if edge.count <= MOST_LABELS || selected == Some(place) {
                        let (read, write) = super::editor::label(machine, t);
                        edge.labels.push((place, format!("{read}|{write}")));
                    }
                }
                (Some(inside), None) | (None, Some(inside)) => {
                    nodes[usize::from(inside)].has_more = true;
                }
                (None, None) => {}
            }
        }
        Ok(Self {
            nodes,
            edges: edges.into_values().collect(),
            total_states: machine.states().len(),
        })
    }
}

/// The states nearest to `centre` along transitions of either direction, and each state's rank
/// among them. Each ring is one pass over the transitions, which needs no index of the machine.
fn nearest(
    machine: &Transducer,
    centre: &[State],
    control: &Control,
) -> Result<(Vec<State>, Vec<Option<u8>>)> {
    let (mut states, mut rank) = (Vec::new(), vec![None; machine.states().len()]);
    let mut ring = centre.to_vec();
    while !ring.is_empty() {
        control.check()?;
        for state in ring.drain(..) {
            if states.len() < MOST_STATES && rank[state.index()].is_none() {
                rank[state.index()] = Some(states.len() as u8);
                states.push(state);
            }
        }
        if states.len() == MOST_STATES {
            break;
        }
        let mut outside: Vec<_> = (machine.transitions().iter())
            .filter_map(|t| match (rank[t.from.index()], rank[t.to.index()]) {
                (Some(near), None) => Some((near, false, t.to)),
                (None, Some(near)) => Some((near, true, t.from)),
                _ => None,
            })
            .collect();
        outside.sort_unstable();
        ring.extend(outside.into_iter().map(|(.., state)| state));
        if ring.is_empty() && rank.len() <= MOST_STATES {
            ring.extend(machine.states().find(|state| rank[state.index()].is_none()));
        }
    }
    Ok((states, rank))
}
