//! The steps of a comparison in order, and the difference written out.

use std::sync::Arc;

use super::alphabets::{Machines, on_common_alphabets};
use super::budget::Budget;
use super::domain::lone_prefix;
use super::outcome::{CompareOptions, Comparison, Difference, DifferenceKind, Timing};
use super::periodic;
use super::product::Product;
use super::search::{Fault, Finding, Keep, Search};
use super::sides::{Future, Move, output_on};
use crate::machine::alphabet::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::tuning::compare::{FIRST_MOVES, MOVES_PER_TRANSITION};

pub(super) enum Outcome {
    Equal(Timing),
    /// With a difference that the search met, and whether none comes earlier.
    Unequal(Option<(Finding, bool)>),
    /// Only this side cannot read the prefix: see [`DifferenceKind::Domain`].
    Domain(Vec<Symbol>, Option<usize>),
}

impl Outcome {
    /// Whether the domains differ, or one side can write without end while the other is silent.
    pub fn outlasts_every_skip(&self, product: &Product) -> bool {
        match self {
            Self::Domain(..) => true,
            Self::Unequal(Some((finding, _))) => match finding.fault {
                Fault::Output => false,
                Fault::Domain(..) => true,
                Fault::Stall(_) => product.futures(finding.pair).contains(&Future::Unbounded),
            },
            Self::Equal(_) | Self::Unequal(None) => false,
        }
    }
}

/// Decides, without looking further for the shortest difference.
pub(super) fn outcome(product: &Product, skip: [usize; 2], budget: &Budget) -> Result<Outcome> {
    let mut search = Search::new(product, Keep::First, budget);
    let finding = search.run(skip)?;
    let is_steady = search.unsteady.is_empty();
    if finding.is_some() || !is_steady && !periodic::are_equal(&mut search)? {
        return Ok(Outcome::Unequal(finding.map(|it| (it, is_steady))));
    }
    if let Some(joint) = product.joint()
        && let Some((prefix, side)) = lone_prefix(&product.sides, joint, budget)?
    {
        return Ok(Outcome::Domain(prefix, side));
    }
    let most = |sign: i32| {
        let lengths = search.visits.iter().map(|visit| sign * visit.lead.length);
        lengths.max().unwrap_or(0) as usize
    };
    Ok(Outcome::Equal(match is_steady {
        true => Timing::Leads([most(1), most(-1)]),
        false => Timing::Drifting,
    }))
}

pub(super) fn decide(
    given: &Machines,
    options: &CompareOptions,
    control: &Control,
) -> Result<(Comparison, Product)> {
    let machines = on_common_alphabets(given, options.round_trip, control)?;
    let attempt = |machines: Machines, budget: Budget| {
        control.begin("comparing the machines", 0);
        let product = Product::new(machines, &budget)?;
        Ok((outcome(&product, options.skip, &budget)?, product))
    };
    let transitions = machines[0].transitions.len() + machines[1].transitions.len();
    let linear = Budget::of_moves(FIRST_MOVES + MOVES_PER_TRANSITION * transitions, control);
    let (outcome, product) = match within_limits(attempt(machines.clone(), linear))? {
        Some(found) => found,
        // Two counters that make no difference, of 1,000 and 1,001 states, give a million pairs.
        None => {
            log::debug!("comparison: the pairs are many, so equivalent states are merged");
            let merged = |side: usize| {
                machines[side]
                    .merge_equivalent_states(control)
                    .map(Arc::new)
            };
            attempt([merged(0)?, merged(1)?], Budget::whole(control))?
        }
    };
    let mut comparison = Comparison {
        options: *options,
        input: machines[0].input.clone(),
        output: machines[0].output.clone(),
        difference: None,
        agreement: None,
        timing: None,
        is_vacuous: product.starts().next().is_none(),
        has_acceptance: given.iter().any(|it| it.accepting.contains(&false)),
    };
    let mut difference = match outcome {
        Outcome::Equal(timing) => {
            comparison.timing = Some(timing);
            return Ok((comparison, product));
        }
        Outcome::Domain(prefix, side) => unreadable(&product, prefix, side, false)?,
        Outcome::Unequal(found) => {
            let (finding, is_first) = earliest(&product, options.skip, found, control)?;
            written_out(&product, options.skip, finding, is_first, control)?
        }
    };
    if options.round_trip {
        let code = output_on(&given[0], &difference.input, control)?;
        difference.code = Some((given[0].output.clone(), code));
    }
    comparison.difference = Some(difference);
    Ok((comparison, product))
}

/// For machines that differ. Past the limit, a difference that was found already will do.
fn earliest(
    product: &Product,
    skip: [usize; 2],
    found: Option<(Finding, bool)>,
    control: &Control,
) -> Result<(Finding, bool)> {
    if let Some((finding, true)) = found {
        return Ok((finding, true));
    }
    control.begin("looking for the shortest difference", 0);
    let budget = Budget::whole(control);
    match (
        Search::new(product, Keep::Distinguishing, &budget).run(skip),
        found,
    ) {
        (Ok(Some(finding)), _) => Ok((finding, true)),
        (Ok(None), _) => Err(Error::Unconfirmed("a difference between two machines")),
        (Err(Error::Limit(_)), Some(found)) => Ok(found),
        (Err(Error::Limit(cause)), None) => Err(Error::Limit(format!(
            "the machines are not equal, but in the search for an input that shows it, {cause}"
        ))),
        (Err(error), _) => Err(error),
    }
}

fn unreadable(
    product: &Product,
    input: Vec<Symbol>,
    side: Option<usize>,
    is_shortest: bool,
) -> Result<Difference> {
    let [first, second] = &product.sides.0;
    Ok(Difference {
        kind: DifferenceKind::Domain(side),
        outputs: [first.output(&input)?, second.output(&input)?],
        input,
        cycle: Vec::new(),
        is_shortest,
        code: None,
    })
}

fn written_out(
    product: &Product,
    skip: [usize; 2],
    finding: Finding,
    is_first: bool,
    control: &Control,
) -> Result<Difference> {
    let Finding {
        fault,
        mut steps,
        mut pair,
    } = finding;
    let sides = &product.sides;
    let read = |steps: &[Move]| Vec::from_iter(steps.iter().map(|&step| sides.letter(step)));
    let written = |steps: &[Move], side: usize| {
        Vec::from_iter(steps.iter().flat_map(|&it| sides.words(it)[side]).copied())
    };
    let kind = match fault {
        Fault::Domain(letter, side) => {
            let input = [read(&steps), vec![letter]].concat();
            return unreadable(product, input, Some(side), is_first);
        }
        Fault::Stall(side) => DifferenceKind::Stall(side),
        Fault::Output => {
            let [first, second] =
                [0, 1].map(|side| written(&steps, side).into_iter().skip(skip[side]));
            let place = first.zip(second).position(|(own, other)| own != other);
            let place = place.ok_or(Error::Unconfirmed("a difference between two outputs"))?;
            DifferenceKind::Output(skip.map(|skipped| skipped + place))
        }
    };
    let mut cycle = Vec::new();
    if let Some(joint) = product.joint() {
        // The accepting cycle may be silent, so the side that can write must get ahead before it.
        if let Fault::Stall(silent) = fault
            && product.futures(pair)[1 - silent] == Future::Unbounded
        {
            let [own, other] = [silent, 1 - silent].map(|side| written(&steps, side).len());
            let wanted = own
                .saturating_sub(skip[silent])
                .saturating_add(skip[1 - silent]);
            let budget = Budget::whole(control);
            for _ in other..=wanted {
                let (onward, end) = joint.writing_path(sides, pair, 1 - silent, control)?;
                budget.spend(onward.len())?;
                steps.extend(onward);
                pair = end;
            }
        }
        let [approach, repeated] = joint.lasso(sides, pair, control)?;
        steps.extend(approach);
        cycle = read(&repeated);
    }
    Ok(Difference {
        kind,
        input: read(&steps),
        outputs: [written(&steps, 0), written(&steps, 1)],
        is_shortest: is_first && cycle.is_empty(),
        cycle,
        code: None,
    })
}
