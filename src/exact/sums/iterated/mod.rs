//! The sums by iteration, for a large graph that mixes fast and so leaves a large dense core.
//!
//! `refine` finds digits of several solutions at once, `approximate` bounds their error, and
//! `recover` turns them into exact sums. A lattice lets it do so from a fraction of the digits that
//! one solution would need. Where the lattice fails, the digits go on until one solution is enough.

mod approximate;
mod recover;
mod refine;
mod sweeper;

use super::sum::Sum;
use crate::exact::int::Int;
use crate::exact::order::Order;
use crate::exact::perron::Perron;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::tuning::perron::CHEAP_FILL;
use approximate::Approximator;
use recover::{Relations, SPARE_BITS};
use refine::{LANES, System};

/// More of them would save few digits, and slow the lattice.
const PROBES: usize = 7;

/// For a left eigenvector of ones. `None` when factoring is the quicker way, or the only one.
pub(super) fn sums(
    equation: &Perron,
    sums: &[Sum],
    bound: usize,
    control: &Control,
) -> Result<Option<Vec<Int>>> {
    let (quotient, tuning) = (equation.quotient(), control.tuning());
    if quotient.size() < 2 * tuning.smallest_for_iteration
        || bound as u64 * quotient.entry_count() as u64 > tuning.max_iteration_effort
    {
        return Ok(None);
    }
    let order = Order::cheap_start(quotient, CHEAP_FILL, control)?;
    let core = order.core();
    if core < tuning.smallest_for_iteration {
        // Cheap pivots that leave next to nothing are as good an order for factoring as any.
        if core <= tuning.harmless_fill.min(tuning.max_core) {
            equation.reduced_in(Some(order), control)?;
        }
        return Ok(None);
    }
    let Some(system) = System::new(quotient, equation.root(), order, control)? else {
        return Ok(None);
    };
    let teams = if core < tuning.smallest_for_two_teams {
        1
    } else {
        2
    };
    let mut approximator = Approximator::new(equation, &system, sums, teams, PROBES, control)?;

    let margin = approximator.error_bits + 3 * SPARE_BITS;
    let Some(mut known) =
        approximator.refine(bound / (teams * LANES) + bound / PROBES + margin, control)?
    else {
        return Ok(None);
    };
    let mut relations = Relations::find(&known, control)?.filter(|_| tuning.guesses);
    loop {
        let needed = relations
            .as_ref()
            .and_then(|found| found.places_needed(&known, bound));
        relations = relations.filter(|_| needed.is_some());
        if let Some(found) = relations.as_ref().filter(|_| needed <= Some(known.places)) {
            control.begin("solving the relations", 0);
            if let values @ Some(_) = found.sums(&known, bound, control)? {
                return Ok(values);
            }
        }
        if let values @ Some(_) = Relations::trivial().sums(&known, bound, control)? {
            return Ok(values);
        }
        let enough = 2 * bound + known.error_bits + 2 * SPARE_BITS;
        if known.places >= enough {
            return Err(Error::Unconfirmed("a refined fraction"));
        }
        let places = needed
            .filter(|&needed| needed > known.places)
            .unwrap_or(known.places * 5 / 4);
        let Some(finer) = approximator.refine(places.min(enough), control)? else {
            return Ok(None);
        };
        known = finer;
    }
}
