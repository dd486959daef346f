//! Exact frequencies: the products of their rewards with the hard eigenvector, or, where that
//! vector would be long, those few sums without it.

use num_rational::BigRational;

use crate::analysis::reward::{BlockRewards, Reward};
use crate::analysis::steps::Steps;
use crate::exact::{
    Int, Solved, Terms, Transient, check_sums_are_in_reach, eigenvector_sums, ratio, sparse_dot,
};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::sort::Arrange;

/// Past this many blocks, the whole vector costs less than a sum for each.
const MAX_SUMS: usize = 64;
/// Exact sums take a fraction of a second, with so many states before lumping and so many
/// entries after it, for each unknown of a cheap eigenvector.
const QUICK_STATES: usize = 20;
const QUICK_ENTRIES: usize = 14;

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
    let (automaton, easy) = (steps.automaton(control)?, steps.easy());
    let eigenvector = steps.eigenvector(easy, control)?;
    let mut rewards =
        BlockRewards::new(automaton, easy, eigenvector, rounding, long.len(), control)?;
    long.arrange_by_key(|&place| easy.reading(&blocks[place]));
    for (&place, done) in long.iter().zip(0..) {
        control.begin("computing frequencies", long.len() as u64);
        control.reach(done)?;
        if let Some(reward) = rewards.reward(&blocks[place], control)? {
            each(place, reward)?;
        }
    }
    Ok(())
}

/// A reward's mean over that of `base`, from the hard eigenvector.
pub(super) fn quotient(
    steps: Steps,
    reward: &Reward,
    base: &Terms,
    control: &Control,
) -> Result<BigRational> {
    if let Some(multiple) = reward.multiple_of(base) {
        return Ok(multiple);
    }
    let hard = steps.eigenvector(steps.hard(), control)?;
    let below = sparse_dot(base, hard, control)? * &reward.denominator;
    Ok(ratio(&sparse_dot(&reward.terms, hard, control)?, &below))
}

/// Their length, if the blocks are many and are all those of one length, in order.
pub(super) fn whole_list(blocks: &[Vec<Symbol>], symbols: usize) -> Option<usize> {
    let length = blocks.first()?.len();
    let is_whole = symbols.checked_pow(length.try_into().ok()?) == Some(blocks.len())
        && blocks.is_sorted_by(|left, right| left < right && right.len() == length);
    (length > 1 && blocks.len() > MAX_SUMS && is_whole).then_some(length)
}

pub(in crate::analysis) fn frequencies(
    steps: Steps,
    blocks: &[Vec<Symbol>],
    control: &Control,
) -> Result<Vec<BigRational>> {
    if let Some(length) = whole_list(blocks, steps.symbols()) {
        return steps
            .merged_measure(control)?
            .frequencies(length, blocks.len(), control);
    }
    let written = &steps.rewards(control)?.written;
    let long_blocks = blocks.iter().filter(|block| block.len() > 1).count();
    let uses_vector = long_blocks > MAX_SUMS || steps.is_hard_side_free(control);
    let mut found = vec![num_traits::one(); blocks.len()];
    let (mut symbols, mut long) = (Vec::new(), Vec::new());
    for_each_reward(steps, blocks, None, control, |place, reward| {
        if uses_vector || reward.multiple_of(written).is_some() {
            found[place] = quotient(steps, &reward, written, control)?;
        } else if let [symbol] = blocks[place][..] {
            symbols.push((place, symbol));
        } else {
            long.push((place, reward));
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

/// Of one block. Where that is slow, it is worth looking for a shorter machine first.
pub(in crate::analysis) fn witness_frequency(
    steps: Steps,
    block: &[Symbol],
    control: &Control,
) -> Result<BigRational> {
    let mut shorter = Some(steps);
    while let Some(slow) = shorter.filter(|it| is_slow_to_lift(*it, control)) {
        shorter = within_limits(slow.shortened(control))?.flatten();
    }
    Ok(frequencies(steps.handiest(control)?, &[block.to_vec()], control)?.remove(0))
}

/// A state that leads to only one other is eliminated for nothing.
fn is_slow_to_lift(steps: Steps, control: &Control) -> bool {
    let branches = |&state: &usize| {
        let targets = steps.graph.leaving(state).map(|local| local.to as usize);
        let mut others = targets.filter(|&to| to != state);
        others
            .next()
            .is_some_and(|first| others.any(|to| to != first))
    };
    let quick = QUICK_STATES * control.tuning().cheap_eigenvector;
    !steps.is_hard_side_free(control)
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
    if steps.is_hard_side_free(control) || steps.graph.size() > QUICK_STATES * cheap {
        return Ok(());
    }
    let lift = || {
        let rewards = steps.rewards(control)?;
        let is_plain = Reward::whole(&rewards.symbols[0]).multiple_of(&rewards.written);
        let equation = || eigenvectors.equation(steps.graph, steps.hard(), control);
        if is_plain.is_none() && equation()?.entry_count() <= QUICK_ENTRIES * cheap {
            lifted(steps, control)?;
        }
        Ok(())
    };
    within_limits(lift()).map(drop)
}

pub(super) fn output_rate(steps: Steps, control: &Control) -> Result<BigRational> {
    let rewards = steps.rewards(control)?;
    let written = Reward::whole(&rewards.written);
    if steps.is_hard_side_free(control) || written.multiple_of(&rewards.read).is_some() {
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
    let is_vast =
        (steps.graph.leaving_count() as u64).pow(2) > control.tuning().max_iteration_effort;
    if is_vast && let Some(chain) = steps.plain_chain(control)? {
        check_sums_are_in_reach(&chain, control)?;
    }
    let equation = steps
        .cache
        .eigenvectors
        .equation(steps.graph, steps.hard(), control)?;
    let easy = steps.eigenvector(steps.easy(), control)?;
    let values = match eigenvector_sums(equation, easy, &sums, control)? {
        Solved::Sums(values) => values,
        Solved::Vector(vector) => {
            let hard = steps.cache.eigenvectors.keep(steps.hard(), vector);
            let values = sums.iter().map(|sum| sparse_dot(sum, hard, control));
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
