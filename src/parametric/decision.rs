//! The first block whose frequency is not the target's, or the proof that there is none.
//!
//! A block that is wrong at one point is wrong as a formula. So when such a block is short, the
//! formulas of the blocks up to it settle the matter. Otherwise Schützenberger's basis grows from
//! both sides: either proves equality once it is complete, and the forward one finds the witness.

use super::automaton::{Automaton, probe};
use super::basis::{Backward, Forward};
use super::markov::Markov;
use crate::exact::symbolic::{Budget, Function, RationalFunctions};
use crate::machine::{Alphabet, Symbol};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::portfolio::Solved;
use crate::support::tuning::formulas::{HEAD_START, SHORT_BLOCKS};

/// A block, and its frequency.
pub(super) type Wrong = (Vec<Symbol>, Function);

/// The blocks that are not empty, by length and then in the alphabet's order.
pub(super) fn blocks_in_order(output: &Alphabet) -> impl Iterator<Item = Vec<Symbol>> {
    (1..)
        .map_while(|length| crate::analysis::blocks(output, length).ok())
        .flatten()
}

pub(super) fn frequency(
    markov: Markov,
    automaton: &Automaton,
    block: &[Symbol],
    control: &Control,
) -> Result<Function> {
    let block = block.iter().copied().map(probe).collect();
    Ok(automaton.frequencies(markov, &[block], control)?.remove(0))
}

/// `hint` is a block that is wrong at some point of the region.
pub(super) fn first_wrong_block(
    markov: Markov,
    automaton: &Automaton,
    hint: Option<&[Symbol]>,
    control: &Control,
) -> Result<Solved<Option<Wrong>>> {
    let short = || blocks_in_order(markov.graph.output()).take(SHORT_BLOCKS);
    if hint.is_some_and(|hint| short().any(|block| block == hint)) {
        for block in short() {
            let frequency = frequency(markov, automaton, &block, control)?;
            if frequency
                != markov
                    .weights
                    .target
                    .frequency(&block, &Budget::new(control))?
            {
                return Ok(Solved {
                    method: "short-blocks",
                    answer: Some((block, frequency)),
                });
            }
        }
    }
    let answer = grow_both(markov, automaton, hint.is_none(), control)?;
    Ok(Solved {
        method: "two-sided-basis",
        answer,
    })
}

fn grow_both(
    markov: Markov,
    automaton: &Automaton,
    may_be_right: bool,
    control: &Control,
) -> Result<Option<Wrong>> {
    let budgets = [Budget::new(control), Budget::new(control)];
    let mut backward = may_be_right.then(Backward::default);
    let mut forward = Some(Forward::default());
    control.begin("comparing the weighted automata, as formulas", 0);
    loop {
        let is_behind =
            budgets[0].spent() <= budgets[1].spent() + HEAD_START * automaton.size as u64;
        match (&mut backward, &mut forward) {
            (Some(basis), other) if is_behind || other.is_none() => {
                match within_limits(basis.step(
                    automaton,
                    &markov.weights.target,
                    &RationalFunctions,
                    &budgets[0],
                ))? {
                    Some(Some(true)) => return Ok(None),
                    Some(None) => {}
                    _ => backward = None,
                }
            }
            (_, Some(basis)) => {
                match within_limits(basis.compare(markov, automaton, &budgets[1]))? {
                    Some((met, expected)) if met.weight != expected => {
                        return Ok(Some((met.word, met.weight)));
                    }
                    Some(_) if basis.is_closed(automaton) => return Ok(None),
                    Some(_) => {}
                    None => forward = None,
                }
            }
            (_, None) => return Err(Budget::refusal()),
        }
    }
}
