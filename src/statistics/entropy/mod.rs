//! Entropy and min-entropy, in bits for each output symbol, as proved bounds.
//!
//! They are as tight as a logarithm where the output is Bernoulli or the component lossless and
//! the source without hidden states. Else the output is a hidden Markov chain, and bounds are narrowed until the effort runs out.

mod bits;
mod contexts;
mod cycle;
mod effort;
mod growth;

use foldhash::HashMap;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use self::bits::{PLACES, from_floats, surprise};
use self::effort::Effort;
use super::output::Output;
use crate::analysis::{Component, Precision, decompose_at_point, mean_by_weight};
use crate::exact::{Bounds, Int, dot, int, log2_bounds, ratio};
use crate::machine::{Alphabet, Transducer};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::tuning::statistics::MAX_STATES_FOR_EXACT_ENTROPY;

/// Of the entropy of a large chain, in decimal and in binary places.
const ENCLOSED_DIGITS: u32 = 24;
const ENCLOSED_PLACES: usize = 96;

/// The most that a symbol can hold.
pub(crate) fn capacity(symbols: usize) -> Bounds {
    surprise(&Int::ONE, &symbols.into())
}

fn surprise_at(chance: &BigRational) -> Bounds {
    surprise(&int(chance.numer()), &int(chance.denom()))
}

/// The entropy of the run, for each input symbol. α cancels along the run, so this is the mean
/// surprise of a move of the source.
fn run_entropy(output: &Output, control: &Control) -> Result<Bounds> {
    let graph = output.component.graph;
    let (chain, mut flows) = (graph.chain, HashMap::<&Int, Int>::default());
    let mut total = chain.denominator.clone();
    if let Some(weights) = chain.letter_weights() {
        for weight in weights {
            *flows.entry(weight).or_default() += weight;
        }
    } else if let Some(bounds) = enclosed_run_entropy(output, control)? {
        return Ok(bounds);
    } else {
        let [pi, alpha] = output.eigenvectors(control)?;
        for local in graph.transitions() {
            control.check()?;
            *flows.entry(local.weight).or_default() +=
                &pi[local.from as usize] * local.weight * &alpha[local.to as usize];
        }
        total *= dot(pi, alpha, control)?;
    }
    let mut sums = [Int::ZERO, Int::ZERO];
    for (weight, flow) in flows {
        control.check()?;
        let logarithms = log2_bounds(&chain.denominator, weight, PLACES);
        (sums.iter_mut().zip(logarithms)).for_each(|(sum, bits)| *sum += bits * &flow);
    }
    let [lower, upper] = sums.map(|sum| ratio(&sum, &(&total << PLACES)));
    Ok(Bounds { lower, upper })
}

/// The same without the stationary vector, for a component on which that may be long.
fn enclosed_run_entropy(output: &Output, control: &Control) -> Result<Option<Bounds>> {
    let graph = output.component.graph;
    if graph.size() <= MAX_STATES_FOR_EXACT_ENTROPY {
        return Ok(None);
    }
    let (mut logarithms, mut widest) = (HashMap::default(), Int::ZERO);
    for local in graph.transitions() {
        control.check()?;
        logarithms.entry(local.weight).or_insert_with(|| {
            let [lower, upper] =
                log2_bounds(&graph.chain.denominator, local.weight, ENCLOSED_PLACES);
            let lower = lower.max(Int::ZERO);
            widest = (upper - &lower).max(widest.clone());
            lower
        });
    }
    let (steps, scale) = (output.component.steps()?, Int::ONE << ENCLOSED_PLACES);
    let (gap, value) = (ratio(&widest, &scale), |weight: &Int| {
        logarithms[weight].clone()
    });
    let mean = mean_by_weight(
        steps,
        value,
        scale,
        Precision::Digits(ENCLOSED_DIGITS),
        control,
    )?;
    Ok(mean.map(|it| Bounds {
        lower: it.lower.max(BigRational::zero()),
        upper: it.upper + gap,
    }))
}

/// For each input symbol. It is that of the run, unless the source has hidden states. Then it is
/// that of a copy of the source's letters, in the class of states that this component is in.
fn source_entropy(output: &Output, digits: Option<u32>, control: &Control) -> Result<Bounds> {
    let graph = output.component.graph;
    let Some(source) = graph.chain.hidden_source() else {
        return run_entropy(output, control);
    };
    let find = || {
        let input = graph.chain.machine.input();
        let width = source.letters_per_symbol(input);
        let letters = if width > 1 {
            Alphabet::bits()
        } else {
            input.clone()
        };
        let copy = decompose_at_point(Transducer::copy(letters).into(), source, control)?;
        let state = graph.chain.source_state(graph.state(0));
        let has_state = |it: &Component| {
            it.graph
                .states()
                .any(|own| it.graph.chain.source_state(own) == state)
        };
        let class = copy.components().find(has_state);
        let class = Output::new(class.ok_or(Error::Unconfirmed("the source's class"))?);
        let mut bounds = Bounds {
            lower: BigRational::zero(),
            upper: run_entropy(&class, control)?.upper,
        };
        match class.law(control)? {
            Some(chances) => bounds = entropy_of(chances),
            None => drop(within_limits(enclose(
                &class,
                bounds.upper.clone(),
                digits,
                control,
                &mut |it| bounds = it,
            ))?),
        }
        let width = BigRational::from_integer(width.into());
        Ok(Bounds {
            lower: bounds.lower * &width,
            upper: bounds.upper * width,
        })
    };
    output.source_entropy.get(find).cloned()
}

fn entropy_of(chances: &[BigRational]) -> Bounds {
    let chances = chances.iter().filter(|it| !it.is_zero());
    chances.fold(Bounds::exactly(BigRational::zero()), |sum, chance| {
        let bits = surprise_at(chance);
        Bounds {
            lower: sum.lower + chance * bits.lower,
            upper: sum.upper + chance * bits.upper,
        }
    })
}

fn rate(output: &Output, control: &Control) -> Result<Bounds> {
    let precision = output
        .check_solvable(control)
        .map_or(Precision::Readable, |()| Precision::Exact);
    output.component.output_rate_to(precision, control)
}

/// Passes on the intersection of all the bounds that it is given. Later ones are not always
/// narrower, since rounding errors grow with the work.
fn narrowest(mut show: impl FnMut(Bounds)) -> impl FnMut([f64; 2]) {
    let mut best = [0.0, f64::MAX];
    move |[lower, upper]| {
        best = [lower.max(best[0]), upper.min(best[1])];
        show(from_floats(best));
    }
}

/// Calls `show` with ever narrower bounds, at least once.
pub(super) fn entropy(
    output: &Output,
    digits: Option<u32>,
    control: &Control,
    show: &mut dyn FnMut(Bounds),
) -> Result<()> {
    if let Some(chances) = output.law(control)? {
        show(entropy_of(chances));
        return Ok(());
    }
    // The output cannot hold more than the input did, and a lossless one holds it all.
    let (source, rate, capacity) = (
        source_entropy(output, digits, control)?,
        rate(output, control)?,
        capacity(output.component.output().len()),
    );
    let most = (source.upper / rate.lower).min(capacity.upper.clone());
    if output.is_lossless(control)? {
        show(Bounds {
            lower: source.lower / rate.upper,
            upper: most,
        });
        return Ok(());
    }
    enclose(output, most, digits, control, show)
}

/// Birch's bounds, which stay below `most`.
fn enclose(
    output: &Output,
    most: BigRational,
    digits: Option<u32>,
    control: &Control,
    show: &mut dyn FnMut(Bounds),
) -> Result<()> {
    let (chain, capacity) = (
        output.hidden_chain(control)?,
        capacity(output.component.output().len()),
    );
    let mut show = narrowest(|deficit| {
        show(Bounds {
            lower: (&capacity.lower - deficit.upper).max(BigRational::zero()),
            upper: (&capacity.upper - deficit.lower).min(most.clone()),
        });
    });
    Effort::rounds(digits)
        .try_for_each(|effort| contexts::deficit(chain, effort, control, &mut show))
}

/// For a lossless component, the bits that its output could hold for each input symbol, less those
/// that it does.
pub(super) fn redundancy(
    output: &Output,
    digits: Option<u32>,
    control: &Control,
) -> Result<Option<Bounds>> {
    if !output.is_lossless(control)? {
        return Ok(None);
    } else if output
        .law(control)?
        .is_some_and(|law| law.iter().all(|it| *it == law[0]))
    {
        return Ok(Some(Bounds::exactly(BigRational::zero())));
    }
    let (source, rate, capacity) = (
        source_entropy(output, digits, control)?,
        rate(output, control)?,
        capacity(output.component.output().len()),
    );
    Ok(Some(Bounds {
        lower: (rate.lower * capacity.lower - source.upper).max(BigRational::zero()),
        upper: rate.upper * capacity.upper - source.lower,
    }))
}

/// Calls `show` with ever narrower bounds, at least once.
pub(super) fn min_entropy(
    output: &Output,
    digits: Option<u32>,
    control: &Control,
    show: &mut dyn FnMut(Bounds),
) -> Result<()> {
    if let Some(likeliest) = output.law(control)?.and_then(|it| it.iter().max()) {
        show(surprise_at(likeliest));
        return Ok(());
    }
    // A block is at least as likely as any one run that writes it. Without loss or hidden states, it
    // has no more runs than there are pairs of states.
    let (cycle, capacity) = (
        cycle::likeliest(output.component.graph, control),
        capacity(output.component.output().len()),
    );
    if output.component.graph.chain.hidden_source().is_none() && output.is_lossless(control)? {
        let cycle = cycle?;
        show(Bounds {
            upper: cycle.upper.min(capacity.upper),
            ..cycle
        });
        return Ok(());
    }
    let most = match cycle {
        Err(Error::Limit(_)) => capacity.upper,
        cycle => cycle?.upper.min(capacity.upper),
    };
    let chain = output.hidden_chain(control)?;
    let known = most.to_f64().map_or(0.0, |bits| (-bits).exp2());
    let mut show = narrowest(|growth| {
        let from_below = (!growth.lower.is_zero()).then(|| surprise_at(&growth.lower).upper);
        show(Bounds {
            lower: surprise_at(&growth.upper).lower.max(BigRational::zero()),
            upper: from_below.map_or(most.clone(), |bits| bits.min(most.clone())),
        });
    });
    Effort::rounds(digits)
        .try_for_each(|effort| growth::enclose(chain, known, effort, control, &mut show))
}
