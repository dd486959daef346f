//! The states that an import adds to a machine.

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
    let state = machine.add_new_state(format!("{stem}.{}", machine.states().len()));
    machine.accepting[state.index()] = false;
    state
}
