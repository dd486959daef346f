//! The weighted automaton that gives the frequencies, written out for showing.

use num_rational::BigRational;

use crate::machine::Symbol;

/// A weighted automaton over ℚ, in which the weight of a block is its frequency. Every final
/// weight is 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightedAutomaton<Weight = BigRational> {
    /// The name of each state.
    pub states: Vec<String>,
    /// The initial weight of each state.
    pub initial: Vec<Weight>,
    /// Those of non-zero weight, by state and then by symbol.
    pub transitions: Vec<WeightedTransition<Weight>>,
}

/// A transition of a [`WeightedAutomaton`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightedTransition<Weight = BigRational> {
    /// The place of the state that it leaves.
    pub from: usize,
    /// An output symbol of the transducer.
    pub symbol: Symbol,
    /// Its weight.
    pub weight: Weight,
    /// The place of the state that it enters.
    pub to: usize,
}

impl<Weight> WeightedAutomaton<Weight> {
    pub(crate) fn map<New>(self, change: impl Fn(Weight) -> New) -> WeightedAutomaton<New> {
        let transition = |old: WeightedTransition<Weight>| WeightedTransition {
            from: old.from,
            symbol: old.symbol,
            weight: change(old.weight),
            to: old.to,
        };
        WeightedAutomaton {
            states: self.states,
            transitions: self.transitions.into_iter().map(transition).collect(),
            initial: self.initial.into_iter().map(change).collect(),
        }
    }
}
