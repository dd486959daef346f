//! The part of a machine that lies on accepting runs.

use super::alphabet::Symbol;
use super::transducer::{State, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::{Components, CompressedRows};

/// The useful states of a transducer, and its distinct transitions between them.
///
/// Transitions are named by their places in the transducer; a repeated one by its first place.
#[derive(Clone, Debug)]
pub(crate) struct Trim {
    /// Whether an initial state reaches each state.
    pub is_reachable: Vec<bool>,
    /// Whether each state lies on an accepting run.
    pub is_useful: Vec<bool>,
    /// The components of the whole graph. Each is wholly useful or wholly useless.
    pub components: Components,
    /// By state, then by letter.
    leaving: CompressedRows,
}

impl Trim {
    pub fn new(machine: &Transducer, control: &Control) -> Result<Self> {
        let (size, transitions) = (machine.states().len(), machine.transitions());
        let graph = CompressedRows::new(
            size,
            transitions.iter().map(|t| (t.from.0, t.to.0)),
            control,
        )?;
        let components = graph.components(control)?;

        // Reachability, both ways, is that of the components.
        let component = |state: State| components.of[state.index()];
        let crossings = transitions
            .iter()
            .map(|t| (component(t.from), component(t.to)));
        let crossings = control.collect(crossings.filter(|(from, to)| from != to))?;
        let onward =
            CompressedRows::new(components.is_cyclic.len(), crossings.into_iter(), control)?;
        let is_reached = onward.reachable(machine.initial_states().map(component), control)?;
        let accepting = machine
            .states()
            .filter(|&state| machine.is_accepting(state))
            .map(component);
        let recurring = accepting.filter(|&index| components.is_cyclic[index as usize]);
        let is_live = onward.reversed(control)?.reachable(recurring, control)?;
        let is_reachable: Vec<bool> = components
            .of
            .iter()
            .map(|&index| is_reached[index as usize])
            .collect();
        let is_useful: Vec<bool> = machine
            .states()
            .map(|state| is_reachable[state.index()] && is_live[component(state) as usize])
            .collect();

        let kept = transitions
            .iter()
            .zip(0..)
            .filter(|(t, _)| is_useful[t.from.index()] && is_useful[t.to.index()]);
        let mut repeated =
            CompressedRows::new(size, kept.map(|(t, place)| (t.from.0, place)), control)?;
        let mut leaving = CompressedRows::default();
        for state in machine.states() {
            control.check()?;
            let places = repeated.of_mut(state.0);
            places.sort_unstable_by_key(|&place| (&transitions[place as usize], place));
            let distinct =
                places.chunk_by(|&a, &b| transitions[a as usize] == transitions[b as usize]);
            leaving.push(distinct.map(|copies| copies[0]));
        }
        Ok(Self {
            is_reachable,
            is_useful,
            components,
            leaving,
        })
    }

    /// The useful transitions that leave a state, in the order of their letters.
    pub fn leaving(&self, state: State) -> &[u32] {
        self.leaving.of(state.0)
    }

    /// The useful transitions that leave a state on one letter.
    pub fn reading(&self, machine: &Transducer, state: State, letter: Symbol) -> &[u32] {
        let places = self.leaving(state);
        let read = |&place: &u32| machine.transitions[place as usize].read;
        let start = places.partition_point(|place| read(place) < letter);
        &places[start..places.partition_point(|place| read(place) <= letter)]
    }

    /// Whether there is one useful initial state at most, and no choice between useful transitions.
    pub fn is_deterministic(&self, machine: &Transducer) -> bool {
        let read = |place: u32| machine.transitions[place as usize].read;
        let mut neighbours = self.leaving.iter().flat_map(|places| places.windows(2));
        self.starts(machine).count() <= 1 && neighbours.all(|it| read(it[0]) != read(it[1]))
    }

    /// The useful initial states.
    pub fn starts<'a>(&'a self, machine: &'a Transducer) -> impl Iterator<Item = State> + 'a {
        machine
            .initial_states()
            .filter(|state| self.is_useful[state.index()])
    }
}

/// The machine with only its useful states, and each transition once, by state and then by letter.
pub(super) fn trimmed(mut machine: Transducer, control: &Control) -> Result<Transducer> {
    let trim = Trim::new(&machine, control)?;
    let places = trim.leaving.iter().flatten();
    machine.transitions =
        control.collect(places.map(|&place| machine.transitions[place as usize].clone()))?;
    let useful: Vec<State> = machine
        .states()
        .filter(|state| trim.is_useful[state.index()])
        .collect();
    machine.keep_states(&useful);
    Ok(machine)
}
