//! The weighted automaton that gives the frequencies, written out for showing.

use num_rational::BigRational;

use super::component::Component;
use super::stage::Stage;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::machine::Symbol;
use crate::text::thousands;

/// It may have a transition for each pair of states and each symbol.
const MAX_STATES: usize = 1_000;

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

impl Component<'_> {
    /// The states that trimming keeps, as numbers for [`label`](Self::label): those that a written
    /// symbol leads to. The others have initial weight 0 and no transition enters them.
    pub(crate) fn live_states(self, control: &Control) -> Result<Vec<usize>> {
        let mut is_live = vec![false; self.shape(Stage::PHat).1];
        for piece in &self.normalized(control)?.pieces {
            is_live[piece.to as usize] |= piece.write.is_some();
        }
        Ok((0..is_live.len()).filter(|&state| is_live[state]).collect())
    }

    /// `(π̂, μ, 1)` without its useless states, as on the right of the paper's Figure 4.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component is irrelevant or writes nothing, and [`Error::Limit`]
    /// past 1,000 states.
    pub fn trimmed_automaton(self, control: &Control) -> Result<WeightedAutomaton> {
        let live = self.live_states(control)?;
        if live.len() > MAX_STATES {
            return Err(Error::Limit(format!(
                "the weighted automaton has {} states, and the limit for writing it out is {}; browse μ in the workbench",
                thousands(live.len()),
                thousands(MAX_STATES)
            )));
        }
        let mut transitions = Vec::new();
        for (from, &state) in live.iter().enumerate() {
            for symbol in self.output().symbols() {
                let row = self.row(Stage::Mu(symbol), state, control)?;
                let transition = |target| WeightedTransition {
                    from,
                    symbol,
                    weight: row.get(target),
                    to: live.partition_point(|&state| state < target),
                };
                transitions.extend(row.support().map(transition));
            }
        }
        let initial = self.row(Stage::PiHat, 0, control)?;
        Ok(WeightedAutomaton {
            states: live.iter().map(|&state| self.label(state).into()).collect(),
            initial: live.iter().map(|&state| initial.get(state)).collect(),
            transitions,
        })
    }
}
