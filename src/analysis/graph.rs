//! The weighted graph of one component, and its adjacency matrix `M` (section 4).

use super::chain::Chain;
use crate::exact::{Int, Matrix, SparseVector};
use crate::machine::{Alphabet, State, Symbol, Transition};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::sort::Arrange;

/// A component's states, numbered from 0, and the transitions between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ComponentGraph<'a> {
    pub chain: &'a Chain,
    pub index: u32,
}

/// A transition that stays in a component, with its ends numbered as the component does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalTransition<'a> {
    pub from: u32,
    pub to: u32,
    /// Its probability, times the chain's denominator.
    pub weight: &'a Int,
    /// In the chain's machine.
    pub place: u32,
    pub transition: &'a Transition,
}

impl<'a> ComponentGraph<'a> {
    pub fn new(chain: &'a Chain, index: usize) -> Self {
        Self {
            chain,
            index: index as u32,
        }
    }

    /// Every component, each after those that it leads to.
    pub fn lowest_first(chain: &'a Chain) -> Vec<Self> {
        let graphs = (0..chain.component_count()).map(|index| Self::new(chain, index));
        let mut graphs: Vec<_> = graphs.collect();
        graphs.arrange_by_key(|graph| chain.trim.components.of[graph.state(0).index()]);
        graphs
    }

    pub fn size(self) -> usize {
        self.chain.members(self.index).len()
    }

    pub fn output(self) -> &'a Alphabet {
        self.chain.machine.output()
    }

    pub fn state(self, index: usize) -> State {
        State(self.chain.members(self.index)[index])
    }

    pub fn states(self) -> impl ExactSizeIterator<Item = State> + Clone + 'a {
        self.chain
            .members(self.index)
            .iter()
            .map(|&state| State(state))
    }

    /// A transition that leaves one of its states, unless it also leaves the component.
    #[inline]
    pub fn local(self, place: u32) -> Option<LocalTransition<'a>> {
        let transition = self.chain.transition(place);
        self.chain.local_target(place).map(|to| LocalTransition {
            from: self.chain.home(transition.from).1 as u32,
            to,
            weight: self.chain.weight(place),
            place,
            transition,
        })
    }

    pub fn leaving(self, index: usize) -> impl Iterator<Item = LocalTransition<'a>> + Clone {
        let places = self.chain.trim.leaving(self.state(index));
        places.iter().filter_map(move |&place| self.local(place))
    }

    pub fn reading(
        self,
        index: usize,
        letter: Symbol,
    ) -> impl Iterator<Item = LocalTransition<'a>> {
        let places = self
            .chain
            .trim
            .reading(&self.chain.machine, self.state(index), letter);
        places.iter().filter_map(move |&place| self.local(place))
    }

    /// State by state.
    pub fn transitions(self) -> impl Iterator<Item = LocalTransition<'a>> + Clone {
        (0..self.size()).flat_map(move |index| self.leaving(index))
    }

    /// The number of transitions from its states, whether or not they stay in it.
    pub fn leaving_count(self) -> usize {
        let counts = self
            .states()
            .map(|state| self.chain.trim.leaving(state).len());
        counts.sum()
    }

    /// The transitions that leave it, each as its state's number and its place in the chain.
    pub fn exits(self) -> impl Iterator<Item = (usize, u32)> + Clone {
        let leaving = self.states().enumerate().flat_map(move |(from, state)| {
            let places = self.chain.trim.leaving(state).iter();
            places.map(move |&place| (from, place))
        });
        leaving.filter(move |&(_, place)| self.local(place).is_none())
    }

    /// `M`, times the chain's denominator.
    pub fn adjacency(self, control: &Control) -> Result<Matrix> {
        Matrix::from_rows(self.size(), control, |index, row| {
            row.extend(self.weights(index))
        })
    }

    /// One row of `M`.
    pub fn adjacency_row(self, index: usize) -> SparseVector {
        SparseVector::new(self.weights(index), self.chain.denominator.clone())
    }

    fn weights(self, index: usize) -> impl Iterator<Item = (u32, Int)> {
        self.leaving(index)
            .map(|local| (local.to, local.weight.clone()))
    }
}
