//! Merging states that cannot be told apart.

use foldhash::{HashMap, HashSet};

use super::transducer::{State, Transducer};
use crate::exact::{Int, Link, Lumping};
use crate::support::control::Control;
use crate::support::error::Result;

impl Transducer {
    /// The machine with one state, under the first name, for each class of equivalent states.
    ///
    /// States are equivalent when both accept or neither does, and each has as many transitions
    /// with each label into each class. Every input keeps its outputs, so an unambiguous machine
    /// keeps its verdict.
    ///
    /// # Errors
    /// [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn merge_equivalent_states(&self, control: &Control) -> Result<Self> {
        // A loop with a label of its own keeps the accepting states apart from the others.
        const ACCEPTS: u32 = 0;
        let (one, mut labels, mut seen) = (Int::ONE, HashMap::default(), HashSet::default());
        let link = |from: State, label, to: State| Link {
            from: from.0,
            label,
            weight: &one,
            to: to.0,
        };
        let accepting = self.states().filter(|&state| self.is_accepting(state));
        let mut links: Vec<Link> = accepting.map(|it| link(it, ACCEPTS, it)).collect();
        for transition in self.transitions.iter().filter(|&it| seen.insert(it)) {
            control.check()?;
            let fresh = labels.len() as u32 + 1;
            let label = *labels
                .entry((transition.read, transition.write()))
                .or_insert(fresh);
            links.push(link(transition.from, label, transition.to));
        }
        let classes = Lumping::new(self.states().len(), links.iter().copied(), control)?;

        let first =
            |state: State| State(classes.first_nodes[classes.class_of[state.index()] as usize]);
        let (mut merged, mut seen) = (self.clone(), HashSet::default());
        for state in self.initial_states() {
            merged.initial[first(state).index()] = true;
        }
        merged.transitions.retain_mut(|transition| {
            transition.to = first(transition.to);
            transition.from == first(transition.from) && seen.insert(transition.clone())
        });
        merged.keep_states(
            &classes
                .first_nodes
                .iter()
                .copied()
                .map(State)
                .collect::<Vec<_>>(),
        );
        Ok(merged)
    }
}
