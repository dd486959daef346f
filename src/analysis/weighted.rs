//! The weighted automaton that gives the frequencies, written out for showing.

use num_rational::BigRational;

use crate::machine::Symbol;

/// A weighted automaton over ℚ, in which the weight of a block is its frequency. Every final
/// weight is 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightedAutomaton {
    /// The name of each state.
    pub states: Vec<String>,
    /// The initial weight of each state.
    pub initial: Vec<BigRational>,
    /// Those of non-zero weight, by state and then by symbol.
    pub transitions: Vec<WeightedTransition>,
}

/// A transition of a [`WeightedAutomaton`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeightedTransition {
    /// The place of the state that it leaves.
    pub from: usize,
    /// An output symbol of the transducer.
    pub symbol: Symbol,
    /// Its weight.
    pub weight: BigRational,
    /// The place of the state that it enters.
    pub to: usize,
}
