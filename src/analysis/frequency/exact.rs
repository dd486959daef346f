//! Exact frequencies: the products of their rewards with the unsolved Perron vector, or, where that
//! vector would be long, those few sums without it.

use num_rational::BigRational;

use crate::analysis::reward::{BlockRewards, Reward};
use crate::analysis::steps::Steps;
use crate::exact::{Int, Solved, Terms, Transient, eigenvector_sums, ratio, sparse_dot};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::sort::Arrange;
use crate::support::tuning::frequency::{QUICK_SUMS_ENTRIES_FACTOR, QUICK_SUMS_STATES_FACTOR};

/// Gives each block's place and its reward, in the order that shares the most work. A block is
/// left out if it is empty, or if rounding fails.
pub(super) fn for_each_reward(
    steps: Steps,
    blocks: &[Vec<Symbol>],
    rounding: Option<(&Transient, usize)>,
    control: &Control,
    mut each: impl FnMut(usize, Reward) -> Result<()>,
) -> Result<()> {
    let mut long = Vec::new();
    for (place, block) in blocks.iter().enumerate() {
        match block[..] {
            [] => {}
            [symbol] => each(
                place,
                Reward::whole(&steps.rewards(control)?.symbols[symbol.index()]),
            )?,
            _ => long.push(place),
        }
    }
    if long.is_empty() {
        return Ok(());
    }
    let (automaton, known) = (steps.automaton(control)?, steps.known());
    let eigenvector = steps.eigenvector(known, control)?;
    let mut rewards =
        BlockRewards::new(automaton, known, eigenvector, rounding, long.len(), control)?;
    long.arrange_by_key(|&place| known.reading(&blocks[place]));
    for (&place, done) in long.iter().zip(0..) {
        control.begin("computing frequencies", long.len() as u64);
        control.reach(done)?;
        if let Some(reward) = rewards.reward(&blocks[place], control)? {
            each(place, reward)?;
        }
    }
    Ok(())
}

/// A reward's mean over that of `base`, from the unsolved Perron vector.
pub(super) fn quotient(
    steps: Steps,
    reward: &Reward,
    base: &Terms,
    control: &Control,
) -> Result<BigRational> {
    if let Some(multiple) = reward.multiple_of(base) {
        return Ok(multiple);
    }
    let unsolved = steps.eigenvector(steps.unsolved(), control)?;
    let below = sparse_dot(base, unsolved, control)? * &reward.denominator;
    Ok(ratio(
        &sparse_dot(&reward.terms, unsolved, control)?,
        &below,
    ))
}

/// Each as a quotient of two products with the unsolved Perron vector.
pub(super) fn by_vector(
    steps: Steps,
    blocks: &[Vec<Symbol>],
    control: &Control,
) -> Result<Vec<BigRational>> {
    let (written, mut found) = (
        &steps.rewards(control)?.written,
        vec![num_traits::one(); blocks.len()],
    );
    for_each_reward(steps, blocks, None, control, |place, reward| {
        quotient(steps, &reward, written, control).map(|it| found[place] = it)
    })?;
    Ok(found)
}

/// From the few sums of that vector that they need.
pub(super) fn by_sums(
    steps: Steps,
    blocks: &[Vec<Symbol>],
    control: &Control,
) -> Result<Vec<BigRational>> {
    let (written, mut found) = (
        &steps.rewards(control)?.written,
        vec![num_traits::one(); blocks.len()],
    );
    let (mut symbols, mut long) = (Vec::new(), Vec::new());
    for_each_reward(steps, blocks, None, control, |place, reward| {
        match (reward.multiple_of(written), &blocks[place][..]) {
            (Some(multiple), _) => found[place] = multiple,
            (None, &[symbol]) => symbols.push((place, symbol)),
            (None, _) => long.push((place, reward)),
        }
        Ok(())
    })?;
    if !long.is_empty() {
        let (places, rewards): (Vec<_>, Vec<_>) = long.into_iter().unzip();
        for (place, frequency) in places.into_iter().zip(lift(steps, &rewards, control)?.1) {
            found[place] = frequency;
        }
    }
    for (place, symbol) in symbols {
        found[place] = lifted(steps, control)?.1[symbol.index()].clone();
    }
    Ok(found)
}

/// Whether the sums take more than a fraction of a second. Only states that branch count, since the
/// others are eliminated for nothing.
pub(super) fn is_slow_to_lift(steps: Steps, control: &Control) -> bool {
    let branches = |&state: &usize| {
        let targets = steps.graph.leaving(state).map(|local| local.to as usize);
        let mut others = targets.filter(|&to| to != state);
        (others.next()).is_some_and(|first| others.any(|to| to != first))
    };
    let quick = QUICK_SUMS_STATES_FACTOR * control.tuning().cheap_eigenvector;
    !steps.is_unsolved_side_free(control)
        && steps.graph.size() > quick
        && (0..steps.graph.size())
            .filter(branches)
            .nth(quick)
            .is_some()
}

/// Finds and keeps the frequency of each symbol, if that takes lifting, and little of it.
pub(in crate::analysis) fn find_symbols_if_quick(steps: Steps, control: &Control) -> Result<()> {
    let (cheap, eigenvectors) = (
        control.tuning().cheap_eigenvector,
        &steps.cache.eigenvectors,
    );
    if steps.is_unsolved_side_free(control) || steps.graph.size() > QUICK_SUMS_STATES_FACTOR * cheap
    {
        return Ok(());
    }
    let lift = || {
        let rewards = steps.rewards(control)?;
        let is_plain = Reward::whole(&rewards.symbols[0]).multiple_of(&rewards.written);
        let equation = || eigenvectors.equation(steps.graph, steps.unsolved(), control);
        if is_plain.is_none() && equation()?.entry_count() <= QUICK_SUMS_ENTRIES_FACTOR * cheap {
            lifted(steps, control)?;
        }
        Ok(())
    };
    within_limits(lift()).map(drop)
}

pub(super) fn output_rate(steps: Steps, control: &Control) -> Result<BigRational> {
    let rewards = steps.rewards(control)?;
    let written = Reward::whole(&rewards.written);
    if steps.is_unsolved_side_free(control) || written.multiple_of(&rewards.read).is_some() {
        return quotient(steps, &written, &rewards.read, control);
    }
    Ok(lifted(steps, control)?.0.clone())
}

/// The output rate, and the frequency of each symbol.
type Lifted = (BigRational, Vec<BigRational>);

fn lifted<'a>(steps: Steps<'a>, control: &Control) -> Result<&'a Lifted> {
    match steps.cache.lifted.peek() {
        Some(lifted) => Ok(lifted),
        None => Ok(lift(steps, &[], control)?.0),
    }
}

/// The frequencies of these rewards. The rate and the symbols cost little more, and are kept.
fn lift<'a>(
    steps: Steps<'a>,
    blocks: &[Reward],
    control: &Control,
) -> Result<(&'a Lifted, Vec<BigRational>)> {
    let rewards = steps.rewards(control)?;
    let sums = [&rewards.read].into_iter().chain(&rewards.symbols);
    let sums: Vec<&Terms> = sums
        .chain(blocks.iter().map(|block| &block.terms))
        .collect();
    let equation = steps
        .cache
        .eigenvectors
        .equation(steps.graph, steps.unsolved(), control)?;
    let known = steps.eigenvector(steps.known(), control)?;
    let values = match eigenvector_sums(equation, known, &sums, control)? {
        Solved::Sums(values) => values,
        Solved::Vector(vector) => {
            let unsolved = steps.cache.eigenvectors.keep(steps.unsolved(), vector);
            let values = sums.iter().map(|sum| sparse_dot(sum, unsolved, control));
            values.collect::<Result<_>>()?
        }
    };

    let (read, (symbols, of_blocks)) = (&values[0], values[1..].split_at(rewards.symbols.len()));
    let written: Int = symbols.iter().sum();
    let of_symbols = control.collect(symbols.iter().map(|value| ratio(value, &written)))?;
    let frequency =
        |(value, block): (&Int, &Reward)| ratio(value, &(&written * &block.denominator));
    Ok((
        steps.cache.lifted.set((ratio(&written, read), of_symbols)),
        control.collect(of_blocks.iter().zip(blocks).map(frequency))?,
    ))
}
