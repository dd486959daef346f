//! The paper's own argument for selectors (section 7), as a test that any machine may pass.
//!
//! If each symbol just divides α, or π̂, by the number of symbols, the words' vectors span one
//! dimension and every block is uniform. For α that is Lemma 16, on oblivious selection, and for π̂
//! Lemma 19, on groups.
//!
//! A state inside an output word has only one symbol on either side, and so spoils this. Without
//! such states, a symbol's image of the vector is its reward. The images add up to the vector, so it
//! is enough that they are equal. A target of independent symbols asks for its own proportions.

use crate::analysis::direction::Direction;
use crate::analysis::reward::{Reward, SymbolRewards, symbol_rewards};
use crate::analysis::steps::Steps;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// It takes no solve, if the Perron vector of that side is at hand.
pub(super) fn has_dimension_one(steps: Steps, side: Direction, control: &Control) -> Result<bool> {
    if steps.symbols() == 1 || steps.new_states() > 0 || steps.target().with_memory().is_some() {
        return Ok(steps.symbols() == 1);
    }
    control.begin("testing each symbol's matrix", 0);
    let are_equal = |rewards: &SymbolRewards| match steps.target().is_uniform() {
        true => rewards.symbols.windows(2).all(|pair| pair[0] == pair[1]),
        false => (rewards.symbols.iter().zip(0..)).all(|(terms, symbol)| {
            let share = Reward::whole(terms).multiple_of(&rewards.written);
            share == Some(steps.target().frequency(&[Symbol(symbol)]))
        }),
    };
    Ok(match side == steps.known() {
        true => are_equal(steps.rewards(control)?),
        false => {
            let eigenvector = steps.eigenvector(side, control)?;
            are_equal(&symbol_rewards(steps.graph, side, eigenvector, control)?)
        }
    })
}
