//! The states that an import adds to a machine or takes from it.

use std::sync::Arc;

use foldhash::HashMap;

use crate::machine::{State, Symbol, Transducer, Transition};

/// The states inside labels that read several symbols. Labels share the states of a common
/// prefix, so a deterministic machine stays so.
#[derive(Default)]
pub(super) struct Splitter {
    pub next: HashMap<(State, Symbol), State>,
    pub labels: usize,
    pub all_accept: bool,
}

impl Splitter {
    pub fn after(&mut self, machine: &mut Transducer, origin: State, prefix: &[Symbol]) -> State {
        self.labels += usize::from(!prefix.is_empty());
        prefix.iter().fold(origin, |from, &read| {
            *self.next.entry((from, read)).or_insert_with(|| {
                let to = add_helper_state(machine, origin);
                machine.accepting[to.index()] = self.all_accept;
                let write = Default::default();
                machine.transitions.push(Transition {
                    from,
                    read,
                    write,
                    to,
                });
                to
            })
        })
    }
}

/// Adds a state that does not accept, named after `kin` and its own place: `q.7`.
pub(super) fn add_helper_state(machine: &mut Transducer, kin: State) -> State {
    let stem: String = machine.name(kin).chars().take(24).collect();
    let mut name = format!("{stem}.{}", machine.states().len());
    while machine.find_state(&name).is_some() {
        name.push('\'');
    }
    let state = machine.add_state(&name);
    machine.accepting[state.index()] = false;
    state
}

/// Keeps these states, in this order. No transition touches another.
pub(super) fn keep_states(machine: &mut Transducer, kept: &[State]) {
    if kept.iter().copied().eq(machine.states()) {
        return;
    }
    let mut place = vec![State(0); machine.states().len()];
    for (&old, new) in kept.iter().zip(0..) {
        place[old.index()] = State(new);
    }
    let pick = |flags: &[bool]| kept.iter().map(|state| flags[state.index()]).collect();
    (machine.initial, machine.accepting) = (pick(&machine.initial), pick(&machine.accepting));
    machine.names = Arc::new(kept.iter().map(|&state| machine.name(state)).collect());
    for transition in &mut machine.transitions {
        transition.from = place[transition.from.index()];
        transition.to = place[transition.to.index()];
    }
}
