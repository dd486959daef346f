//! A cycle of a component, as evidence that a figure has no bound.

use crate::analysis::graph::{ComponentGraph, LocalTransition};
use crate::machine::{State, Symbol};

/// An input that leads from a state back to it. A typical input goes round it any number of times.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// Where it starts and ends.
    pub state: State,
    /// What one round reads. It is not empty.
    pub input: Vec<Symbol>,
    /// What one round writes.
    pub output: Vec<Symbol>,
}

impl Cycle {
    /// Of transitions that follow each other round, started at the first of their states.
    pub(super) fn of(graph: ComponentGraph, mut steps: Vec<LocalTransition>) -> Self {
        let first = (0..steps.len()).min_by_key(|&it| steps[it].from);
        steps.rotate_left(first.unwrap_or(0));
        let transitions = steps.iter().map(|it| it.transition);
        Self {
            state: (graph.chain).original_state(graph.state(steps[0].from as usize)),
            input: transitions.clone().map(|it| it.read).collect(),
            output: transitions.flat_map(|it| it.write()).copied().collect(),
        }
    }
}
