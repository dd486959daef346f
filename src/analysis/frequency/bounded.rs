//! Frequencies between proved bounds, in a few linear passes.
//!
//! Where the unsolved Perron vector is at hand or not needed, the bounds are one exact quotient.

use num_rational::BigRational;
use num_traits::Zero;

use super::estimate::Estimator;
use super::exact::{self, for_each_reward};
use super::precision::Precision;
use crate::analysis::block::uniform_frequency;
use crate::analysis::reward::Reward;
use crate::analysis::steps::Steps;
use crate::exact::{Bounds, Int, Terms, Transient, merge_by_place};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::frequency::{
    QUICK_SUMS_STATES_FACTOR, SHORT_FRACTION_BITS, SHORT_FRACTION_STATES,
};

/// The fewest bits that a round of refinement is counted on to gain, on a machine that suits floats.
const ROUND_BITS: usize = 12;
/// Bits beyond those asked for, since a frequency may be far smaller than a uniform one.
const SPARE_BITS: usize = 64;
/// A difference from the expected frequency is shown to three digits.
const DIFFERENCE_BITS: usize = 14;
/// A fraction that is this many bits shorter than its bounds are narrow is hardly there by chance.
const SUSPICIOUS_BITS: usize = 10;

/// How a block's frequency compares with the expected one.
pub(in crate::analysis) enum Comparison {
    /// Equal, as could be seen without enclosing anything.
    PlainlyEqual,
    Equal,
    /// With readable bounds, which leave out the expected frequency.
    Differs(Bounds),
    Unknown,
}

/// Quotients of rewards by one base.
struct Quotients<'a> {
    steps: Steps<'a>,
    base: &'a Terms,
    estimator: Option<Estimator<'a>>,
}

impl<'a> Quotients<'a> {
    fn new(steps: Steps<'a>, base: &'a Terms) -> Self {
        Self {
            steps,
            base,
            estimator: None,
        }
    }

    /// The quotient, if that takes no enclosing.
    fn plainly(&self, reward: &Reward, control: &Control) -> Result<Option<Bounds>> {
        if !self.steps.is_unsolved_side_free(control) && reward.multiple_of(self.base).is_none() {
            return Ok(None);
        }
        let value = exact::quotient(self.steps, reward, self.base, control)?;
        Ok(Some(match reward.error.is_zero() {
            true => Bounds::exactly(value),
            false => Bounds {
                lower: (&value - &reward.error).max(BigRational::zero()),
                upper: value + &reward.error,
            },
        }))
    }

    /// As [`Estimator::quotient`] does, but bounds that hold a short fraction are made exact if it
    /// can be proved quickly.
    fn enclose(
        &mut self,
        reward: &Reward,
        guess: &BigRational,
        rounds: usize,
        is_enough: impl Fn(&Bounds) -> bool,
        control: &Control,
    ) -> Result<Option<Bounds>> {
        let (steps, size) = (self.steps, self.steps.graph.size());
        let estimator = match &mut self.estimator {
            Some(estimator) => estimator,
            none => none.insert(Estimator::new(
                steps.poisson(control)?,
                self.base,
                size,
                control,
            )?),
        };
        let shows_short_fraction = |bounds: &Bounds| {
            size > SHORT_FRACTION_STATES
                || bounds.is_narrow_beside(&BigRational::zero(), SHORT_FRACTION_BITS)
        };
        let is_done = |bounds: &Bounds| is_enough(bounds) && shows_short_fraction(bounds);
        let bounds = estimator.quotient(reward, guess, rounds, is_done, control)?;
        let is_open = |bounds: &&Bounds| {
            bounds.exact().is_none() && is_enough(bounds) && reward.error.is_zero()
        };
        let Some(short) = bounds.as_ref().filter(is_open).and_then(short_fraction) else {
            return Ok(bounds);
        };
        let confirmed = estimator.quotient(reward, &short, 2, |_| false, control)?;
        if confirmed
            .as_ref()
            .is_some_and(|bounds| bounds.exact().is_some())
        {
            return Ok(confirmed);
        }
        steps.solve_if_quick(0, control)?;
        Ok(self.plainly(reward, control)?.or(bounds))
    }

    /// `None` when the precision is out of reach. For the exact value, that is unless it is short.
    fn within(
        &mut self,
        reward: &Reward,
        guess: &BigRational,
        precision: Precision,
        control: &Control,
    ) -> Result<Option<Bounds>> {
        let aim = if precision.needs_exact() {
            Precision::Readable
        } else {
            precision
        };
        let rounds = (aim.bits() + SPARE_BITS) / ROUND_BITS;
        let bounds = match self.plainly(reward, control)? {
            None => self.enclose(
                reward,
                guess,
                rounds,
                |bounds| aim.is_met_by(bounds),
                control,
            )?,
            plain => plain,
        };
        Ok(bounds.filter(|bounds| precision.is_met_by(bounds)))
    }
}

/// A fraction within the bounds that is far shorter than they are narrow.
fn short_fraction(bounds: &Bounds) -> Option<BigRational> {
    let simplest = bounds.simplest();
    let chance = bounds.width() * ((simplest.denom() * simplest.denom()) << SUSPICIOUS_BITS);
    (chance < num_traits::one()).then_some(simplest)
}

/// What settles the vectors of blocks up to `length` approximately, and to how many bits. `None` when
/// the exact vectors are short enough.
fn rounding<'a>(
    steps: Steps<'a>,
    length: usize,
    bits: usize,
    control: &Control,
) -> Result<Option<(&'a Transient, usize)>> {
    if length <= 1 || steps.graph.size() <= control.tuning().small_component {
        return Ok(None);
    }
    let symbol_bits = steps
        .automaton(control)?
        .symbol_bits(steps.known(), control)?;
    if symbol_bits <= control.tuning().exact_symbol_bits as f64 {
        return Ok(None);
    }
    let uniform_bits = uniform_frequency(steps.symbols(), length).denom().bits() as usize;
    Ok(steps
        .transient(control)?
        .map(|transient| (transient, bits + uniform_bits)))
}

/// `None` for a block where floats do not reach the precision.
pub(super) fn enclose(
    steps: Steps,
    blocks: &[Vec<Symbol>],
    precision: Precision,
    control: &Control,
) -> Result<Vec<Option<Bounds>>> {
    let mut found = vec![None; blocks.len()];
    let length = blocks.iter().map(Vec::len).max().unwrap_or(0);
    let rounding = rounding(steps, length, precision.bits() + SPARE_BITS, control)?;
    let mut quotients = Quotients::new(steps, &steps.rewards(control)?.written);
    for_each_reward(steps, blocks, rounding, control, |place, reward| {
        let guess = steps.target().frequency(&blocks[place]);
        found[place] = quotients.within(&reward, &guess, precision, control)?;
        Ok(())
    })?;
    Ok(found)
}

/// The mean number of symbols written for each symbol read.
pub(in crate::analysis) fn output_rate(
    steps: Steps,
    precision: Precision,
    control: &Control,
) -> Result<Bounds> {
    // Bounds find an exact rate too when it is short, as a block code's is.
    let is_slow_to_lift = steps.cache.lifted.peek().is_none()
        && steps.graph.size() > QUICK_SUMS_STATES_FACTOR * control.tuning().cheap_eigenvector;
    if !precision.needs_exact() || is_slow_to_lift {
        let rewards = steps.rewards(control)?;
        let (mut quotients, written) = (
            Quotients::new(steps, &rewards.read),
            Reward::whole(&rewards.written),
        );
        if let Some(bounds) =
            quotients.within(&written, &BigRational::zero(), precision, control)?
        {
            return Ok(bounds);
        }
    }
    exact::output_rate(steps, control).map(Bounds::exactly)
}

/// The mean, for each symbol read, of a value that depends on a transition's weight and is not
/// negative. `None` where floats do not reach the precision.
pub(crate) fn mean_by_weight(
    steps: Steps,
    value: impl Fn(&Int) -> Int,
    denominator: Int,
    precision: Precision,
    control: &Control,
) -> Result<Option<Bounds>> {
    let (known, mut terms) = (steps.known(), Terms::new());
    let eigenvector = steps.eigenvector(known, control)?;
    for local in steps.graph.transitions() {
        control.check()?;
        let (known_end, other_end) = known.orient(local.from, local.to);
        terms.push((
            other_end,
            local.weight * &eigenvector[known_end as usize] * value(local.weight),
        ));
    }
    merge_by_place(&mut terms);
    terms.retain(|term| !term.1.is_zero());
    let reward = Reward {
        terms,
        denominator,
        error: BigRational::zero(),
    };
    Quotients::new(steps, &steps.rewards(control)?.read).within(
        &reward,
        &BigRational::zero(),
        precision,
        control,
    )
}

/// Looks for a difference down to about `2^-bits` of the expected frequency, with no long number.
pub(in crate::analysis) fn compare_with_target(
    steps: Steps,
    block: &[Symbol],
    bits: usize,
    control: &Control,
) -> Result<Comparison> {
    let expected = steps.target().frequency(block);
    let mut quotients = Quotients::new(steps, &steps.rewards(control)?.written);
    let is_shown = |bounds: &Bounds| {
        Precision::Readable.is_met_by(bounds) && bounds.is_narrow_beside(&expected, DIFFERENCE_BITS)
    };
    // A target may rule the block out, and then gives no scale.
    let scale = Some(expected.clone()).filter(|it| !it.is_zero());
    let scale = scale.unwrap_or_else(|| uniform_frequency(steps.symbols(), block.len()));
    let finest = scale / (num_bigint::BigInt::from(1) << bits);
    let is_enough =
        |bounds: &Bounds| is_shown(bounds) || bounds.contains(&expected) && bounds.width() < finest;

    let mut comparison = Comparison::Unknown;
    let rounding = rounding(steps, block.len(), bits + DIFFERENCE_BITS, control)?;
    for_each_reward(steps, &[block.to_vec()], rounding, control, |_, reward| {
        let (bounds, equal) = match quotients.plainly(&reward, control)? {
            None if let ([symbol], Some((_, symbols))) = (block, steps.cache.lifted.peek()) => {
                let known = Bounds::exactly(symbols[symbol.index()].clone());
                (Some(known), Comparison::Equal)
            }
            None => {
                let rounds = (bits + SPARE_BITS) / ROUND_BITS;
                (
                    quotients.enclose(&reward, &expected, rounds, is_enough, control)?,
                    Comparison::Equal,
                )
            }
            plain => (plain, Comparison::PlainlyEqual),
        };
        comparison = match bounds {
            Some(bounds) if bounds.exact() == Some(&expected) => equal,
            Some(bounds) if !bounds.contains(&expected) => Comparison::Differs(bounds),
            _ => Comparison::Unknown,
        };
        Ok(())
    })?;
    Ok(comparison)
}
