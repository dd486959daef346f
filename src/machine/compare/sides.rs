//! The two machines, trimmed, and the moves that they make together.

use std::sync::Arc;

use crate::machine::alphabet::Symbol;
use crate::machine::run::Runner;
use crate::machine::transducer::{State, Transducer, Transition};
use crate::machine::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::{Components, CompressedRows};

/// A state of each side.
pub(super) type Pair = [State; 2];
/// The place of a transition of each side, on one letter.
pub(super) type Move = [u32; 2];

/// How much a side can still write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Future {
    Silent,
    Bounded,
    Unbounded,
}

impl Future {
    /// For each node of a graph, given its `backward` arcs and the arcs that write.
    pub fn of_each(
        backward: &CompressedRows,
        components: &Components,
        writing: impl Iterator<Item = (u32, u32)> + Clone,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let component = |node: u32| components.of[node as usize];
        let recurring = (writing.clone()).filter(|&(from, to)| component(from) == component(to));
        let is_unbounded = backward.reachable(recurring.map(|arc| arc.0), control)?;
        let can_write = backward.reachable(writing.map(|arc| arc.0), control)?;
        let future = |both| match both {
            (true, _) => Self::Unbounded,
            (_, true) => Self::Bounded,
            _ => Self::Silent,
        };
        Ok(is_unbounded
            .into_iter()
            .zip(can_write)
            .map(future)
            .collect())
    }
}

pub(super) struct Side {
    pub machine: Arc<Transducer>,
    pub trim: Arc<Trim>,
}

impl Side {
    pub fn new(machine: Arc<Transducer>, control: &Control) -> Result<Self> {
        let trim = Trim::new(&machine, control)?.into();
        Ok(Self { machine, trim })
    }

    pub fn starts(&self) -> impl Iterator<Item = State> {
        self.trim.starts(&self.machine)
    }

    pub fn leaving(&self, state: State) -> impl Iterator<Item = &Transition> + Clone {
        (self.trim.leaving(state).iter()).map(|&place| self.transition(place))
    }

    pub fn transitions(&self) -> impl Iterator<Item = &Transition> + Clone {
        self.machine.states().flat_map(|state| self.leaving(state))
    }

    pub fn transition(&self, place: u32) -> &Transition {
        &self.machine.transitions[place as usize]
    }

    pub fn futures(&self, control: &Control) -> Result<Vec<Future>> {
        let size = self.machine.states().len();
        let arcs = self.transitions().map(|it| (it.to.0, it.from.0));
        let writing = self.transitions().filter(|it| !it.write.is_empty());
        Future::of_each(
            &CompressedRows::new(size, arcs, control)?,
            &self.trim.components,
            writing.map(|it| (it.from.0, it.to.0)),
            control,
        )
    }

    pub fn output(&self, input: &[Symbol]) -> Result<Vec<Symbol>> {
        let (mut runner, mut output) =
            (Runner::new(self.machine.clone(), self.trim.clone()), vec![]);
        for &letter in input {
            match runner.read(letter)? {
                Some(word) => output.extend(word),
                None => break,
            }
        }
        Ok(output)
    }
}

/// What all the runs of an unambiguous machine agree on, for as much of the input as it can read.
pub(crate) fn output_on(
    machine: &Arc<Transducer>,
    input: &[Symbol],
    control: &Control,
) -> Result<Vec<Symbol>> {
    Side::new(machine.clone(), control)?.output(input)
}

pub(super) struct Sides(pub [Side; 2]);

impl Sides {
    pub fn starts(&self) -> impl Iterator<Item = Pair> {
        let [first, second] = &self.0;
        (first.starts()).flat_map(|left| second.starts().map(move |right| [left, right]))
    }

    /// In the order of their letters.
    pub fn moves(&self, [left, right]: Pair) -> impl Iterator<Item = Move> {
        let [first, second] = &self.0;
        first.trim.leaving(left).iter().flat_map(move |&own| {
            let others = (second.trim).reading(&second.machine, right, first.transition(own).read);
            others.iter().map(move |&other| [own, other])
        })
    }

    pub fn transitions(&self, step: Move) -> [&Transition; 2] {
        [0, 1].map(|side| self.0[side].transition(step[side]))
    }

    pub fn target(&self, step: Move) -> Pair {
        self.transitions(step).map(|transition| transition.to)
    }

    pub fn words(&self, step: Move) -> [&[Symbol]; 2] {
        self.transitions(step).map(Transition::write)
    }

    pub fn letter(&self, step: Move) -> Symbol {
        self.0[0].transition(step[0]).read
    }
}
