//! Whether some sequence has two accepting runs.
//!
//! Two runs that have differed move through pairs of states. They are both accepting when they
//! stay in one cyclic component of pairs where each side meets an accepting state. If they ever
//! meet in one state they can go on together, since every state of a trim machine is useful.
//!
//! Those pairs form the *self-product*. There can be one for every two states, but most machines
//! have few on one side: after the places where runs part, or before those where they meet or
//! accept. `product` decides, and `witness` then writes out the two runs.

mod filter;
mod futures;
mod pairs;
mod product;
mod witness;

use super::transducer::{State, Transducer};
use super::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::portfolio::Attempt::{self, Found, GaveUp};
use crate::support::portfolio::Portfolio;
use crate::support::tuning::ambiguity::SURE_MOVES_FACTOR;
pub(crate) use filter::PairFilter;
use futures::CommonFutures;
use pairs::{Arcs, entering, leaving, partings, unordered_pairs};
pub(crate) use pairs::{PairLimits, moves, targets};
use product::{SelfProduct, Stop};
pub use witness::Ambiguity;
use witness::find_witness;

/// The answer is `None` for an unambiguous machine.
type Outcome = Result<Attempt<Option<Ambiguity>>>;

const METHODS: Portfolio<fn(&mut Search) -> Outcome> = Portfolio {
    question: "ambiguity",
    methods: &[
        ("forward-product", |it| it.forward()),
        ("shortest-witness", |it| it.shortest_witness()),
        ("backward-product", |it| it.backward()),
        ("common-futures", |it| it.among_common_futures()),
    ],
};

pub(crate) fn find_ambiguity(
    machine: &Transducer,
    trim: &Trim,
    control: &Control,
) -> Result<Option<Ambiguity>> {
    if trim.is_deterministic(machine) {
        log::debug!("ambiguity: none, since the trim machine is deterministic");
        return Ok(None);
    }
    let arcs = leaving(machine, trim, control)?;
    let linear = PairLimits::linear(arcs.member_count(), control);
    let mut search = Search {
        machine,
        trim,
        starts: all_starts(machine, trim),
        arcs,
        linear,
        control,
    };
    Ok(METHODS.solve(&mut search)?.answer)
}

struct Search<'a> {
    machine: &'a Transducer,
    trim: &'a Trim,
    starts: CompressedRows<State>,
    arcs: Arcs,
    /// For a search that should take linear time.
    linear: PairLimits,
    control: &'a Control,
}

impl Search<'_> {
    /// From the places where runs part, in linear time.
    fn forward(&self) -> Outcome {
        let product = SelfProduct::new(self.machine, &self.arcs, self.linear, self.control);
        self.explore(product, &self.starts)
    }

    /// Breadth first, so that the input with two runs is short.
    fn shortest_witness(&self) -> Outcome {
        let Self {
            machine,
            trim,
            control,
            ..
        } = *self;
        let limits = PairLimits::of_moves(control.tuning().short_witness_moves);
        let seeds = partings(machine, trim, &self.starts);
        let found = find_witness(machine, trim, seeds, &|_| true, limits, control)?;
        Ok(Attempt::found_or(found.map(Some), "there is no short one"))
    }

    /// From the places where runs meet or accept, in linear time.
    fn backward(&self) -> Outcome {
        let entering = entering(&self.arcs, self.control)?;
        let is_clear = is_clear_backward(self.machine, &entering, self.linear, self.control)?;
        Ok(Attempt::found_or(
            is_clear.then_some(None),
            "two runs may meet, or the pairs are too many",
        ))
    }

    /// Forwards to the full limit, without the pairs that have no future in common.
    fn among_common_futures(&self) -> Outcome {
        let Self {
            machine, control, ..
        } = *self;
        let (arcs, limits) = (&self.arcs, PairLimits::new(control));
        let futures = CommonFutures::new(machine, [arcs, &entering(arcs, control)?], control)?;
        let mut product = SelfProduct::new(machine, arcs, limits, control).within(futures.as_ref());
        if possible_moves(machine, arcs, self.starts.member_count())
            <= SURE_MOVES_FACTOR * limits.moves as u64
        {
            product = product.without_time_limit();
        }
        let starts = futures
            .as_ref()
            .map(|it| it.among(|state| machine.is_initial(state)));
        match self.explore(product, starts.as_ref().unwrap_or(&self.starts))? {
            GaveUp(_) => Err(limits.refusal()),
            found => Ok(found),
        }
    }

    /// Decides by the pairs that follow each parting, and writes out two runs if there are such.
    fn explore(&self, mut product: SelfProduct, starts: &CompressedRows<State>) -> Outcome {
        let Self {
            machine,
            trim,
            control,
            ..
        } = *self;
        let end = partings(machine, trim, starts)
            .try_for_each(|seed| product.clear(seed.0, have_met).map_err(|stop| (stop, seed)));
        let seed = match end {
            Ok(()) => return Ok(Found(None)),
            Err((Stop::Failed(error), _)) => return Err(error),
            Err((Stop::Full, _)) => return Ok(GaveUp("the pairs are too many")),
            Err((Stop::Ambiguous, seed)) => seed,
        };
        if let found @ Found(_) = self.shortest_witness()? {
            return Ok(found);
        }
        let (is_allowed, limits) = (
            |pair| have_met(pair) || product.is_open(pair),
            PairLimits::new(control),
        );
        let found = find_witness(
            machine,
            trim,
            [seed].into_iter(),
            &is_allowed,
            limits,
            control,
        )?;
        Ok(Found(Some(found.ok_or_else(|| limits.refusal())?)))
    }
}

fn all_starts(machine: &Transducer, trim: &Trim) -> CompressedRows<State> {
    let mut starts = CompressedRows::default();
    starts.push(trim.starts(machine));
    starts
}

fn have_met([left, right]: [State; 2]) -> bool {
    left == right
}

/// A bound on the moves of the self-product: between unordered pairs, and into pairs of initial states.
fn possible_moves(machine: &Transducer, arcs: &Arcs, starts: usize) -> u64 {
    let mut counts = vec![0u64; machine.input().len()];
    counts.push(starts as u64);
    for &(letter, _) in arcs.iter().flatten() {
        counts[letter as usize] += 1;
    }
    counts.iter().map(|count| count * count / 2).sum()
}

/// Whether a search against the transitions shows, within the limits, that there is no ambiguity.
///
/// Runs that meet have parted somewhere before. Runs that accept apart go round a cycle of pairs,
/// one of which has an accepting state.
fn is_clear_backward(
    machine: &Transducer,
    entering: &Arcs,
    limits: PairLimits,
    control: &Control,
) -> Result<bool> {
    let choices = entering
        .iter()
        .flat_map(|arcs| arcs.chunk_by(|left, right| left.0 == right.0));
    let mut joins = choices
        .flat_map(unordered_pairs)
        .map(|arcs| arcs.map(|arc| State(arc.1)));
    let is_parting =
        |pair: [State; 2]| have_met(pair) || pair.iter().all(|&it| machine.is_initial(it));
    let accepting = machine
        .states()
        .filter(|&it| machine.is_accepting(it) && !entering.of(it.0).is_empty());
    let mut recurring = accepting.flat_map(|left| machine.states().map(move |right| [left, right]));

    let mut product = SelfProduct::new(machine, entering, limits, control);
    let end = joins
        .try_for_each(|pair| product.clear(pair, is_parting))
        .and_then(|()| recurring.try_for_each(|pair| product.clear(pair, |_| false)));
    match end {
        Err(Stop::Failed(error)) => Err(error),
        end => Ok(end.is_ok()),
    }
}

#[cfg(test)]
mod tests;
