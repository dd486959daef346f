//! The mean, variance and autocorrelation of the levels of the output symbols, as formulas.

use num_rational::BigRational;

use super::automaton::{Automaton, Probe};
use super::markov::Markov;
use crate::analysis::graph::LocalTransition;
use crate::exact::symbolic::{Budget, Elimination, Function, FunctionVector};
use crate::support::control::Control;
use crate::support::error::Result;

fn gain(levels: &[BigRational], local: &LocalTransition) -> Function {
    let written = local.transition.write().iter();
    Function::from(&written.map(|it| &levels[it.index()]).sum::<BigRational>())
}

/// Of the sum of the levels, for each symbol read.
pub(super) fn mean(markov: Markov, levels: &[BigRational], control: &Control) -> Result<Function> {
    let reward = markov.reward(|local| Ok(gain(levels, local)), &Budget::new(control))?;
    markov.mean(reward, control)
}

/// Likewise. With `ḡ` the mean gain from each state and `(I − P) h = ḡ − mean`, it is the mean over
/// the transitions `p → q` of `(g − mean)² + 2 (g − mean) h[q]`, for any choice of `h`.
pub(super) fn variance(
    markov: Markov,
    levels: &[BigRational],
    control: &Control,
) -> Result<Function> {
    let (mean, alpha, budget) = (
        mean(markov, levels, control)?,
        markov.alpha(control)?,
        &Budget::new(control),
    );
    let centred = |local: &LocalTransition| gain(levels, local).minus(&mean, budget);
    control.begin("solving for the variance as a formula", 0);
    let potential = match markov.reward(centred, budget)? {
        drift if drift.is_empty() => FunctionVector::default(),
        drift => Elimination::new(markov.weights.adjacency(markov.graph, budget)?, budget)?
            .solve(drift, budget)?,
    };
    // What was solved for is `h α`.
    let potential = potential.map(|state, value| value.over(&alpha.at(state), budget))?;
    let square = |local: &LocalTransition| {
        let (gain, onward) = (
            centred(local)?,
            potential.at(local.to).times(&Function::whole(2), budget)?,
        );
        gain.plus(&onward, budget)?.times(&gain, budget)
    };
    markov.mean(markov.reward(square, budget)?, control)
}

/// The mean product of two levels, for each distance from 0 to `lags`.
pub(super) fn autocorrelation(
    markov: Markov,
    automaton: &Automaton,
    levels: &[BigRational],
    lags: usize,
    control: &Control,
) -> Result<Vec<Function>> {
    let probe = |power: i32| {
        Probe::from_iter((0..).zip(levels.iter().map(|it| Function::from(&it.pow(power)))))
    };
    let (level, budget) = (probe(1), &Budget::new(control));
    let mut rewards = vec![automaton.reward(&probe(2), &automaton.alpha, budget)?];
    let (mut future, mut next) = (automaton.alpha.clone(), level.clone());
    for _ in 0..lags {
        future = automaton.prepend(
            &std::mem::replace(&mut next, automaton.any()),
            &future,
            budget,
        )?;
        rewards.push(automaton.reward(&level, &future, budget)?);
    }
    markov.means_by_output(rewards, control)
}
