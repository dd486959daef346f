//! The general test: a walk modulo a prime from each end, until the cheaper one has an answer.
//!
//! A difference is then proved to be the first by more primes, and an equality by an invariant
//! subspace over ℚ.

use super::first::{Difference, Finding, Lead, prove_first};
use super::invariant::is_invariant;
use super::walk::Walk;
use crate::analysis::direction::Direction;
use crate::analysis::measure::Measure;
use crate::exact::{Prime, SpanLift, out_of_primes, primes};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) enum Outcome {
    Uniform,
    Differs(Difference),
    /// The work ran out.
    Unfinished,
}

/// A walk that weighs each word.
struct Comparer<'a> {
    walk: Walk<'a>,
    finish: Vec<u32>,
    total: u32,
}

enum Step {
    Agrees,
    Differs(Vec<Symbol>),
    Closed,
}

impl<'a> Comparer<'a> {
    fn new(
        measure: Measure<'a>,
        direction: Direction,
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Self>> {
        let Some(walk) = Walk::new(
            measure.automaton,
            direction,
            measure.eigenvector(direction),
            prime,
            control,
        )?
        else {
            return Ok(None);
        };
        let far = direction.opposite();
        Ok(Some(Self {
            finish: walk.residues.end(far, measure.eigenvector(far), control)?,
            total: prime.residue(measure.total),
            walk,
        }))
    }

    fn step(&mut self, control: &Control) -> Result<Step> {
        Ok(match self.walk.next(control)? {
            None => Step::Closed,
            Some(met) if self.walk.residues.prime.dot(&met.fresh, &self.finish) == self.total => {
                Step::Agrees
            }
            Some(met) => Step::Differs(self.walk.spell(met.word)),
        })
    }
}

/// For a measure whose single symbols are known to be uniform.
pub(super) fn first_difference(
    measure: Measure,
    most_work: u64,
    control: &Control,
) -> Result<Outcome> {
    control.begin("comparing with the uniform automaton", 0);
    let (mut primes, mut directions) = (primes(control), Direction::BOTH.to_vec());
    let mut lift = SpanLift::new(measure.automaton.size);
    while let Some(prime) = primes.next() {
        let comparers = directions
            .iter()
            .map(|&direction| Comparer::new(measure, direction, prime, control));
        let Some(comparers) = comparers.collect::<Result<Option<Vec<_>>>>()? else {
            continue;
        };
        let (walk, end) = race(comparers, most_work, control)?;
        let direction = walk.residues.direction;
        directions = vec![direction];
        match end {
            Step::Agrees => return Ok(Outcome::Unfinished),
            Step::Differs(block) => {
                let lead = Lead {
                    block,
                    prime,
                    work: walk.basis.work,
                };
                drop(walk);
                let search = |prime, longest| search(measure, direction, prime, longest, control);
                let difference =
                    prove_first(measure, direction, lead, primes, most_work, control, search)?;
                return Ok(Outcome::Differs(difference));
            }
            Step::Closed => {
                if let Some(span) = lift.add(walk.basis, control)?
                    && is_invariant(measure, direction, &span, true, control)?
                {
                    return Ok(Outcome::Uniform);
                }
            }
        }
    }
    Err(out_of_primes())
}

/// Always steps the walk that has worked least, until one has an answer or the work runs out.
fn race<'a>(
    mut comparers: Vec<Comparer<'a>>,
    most_work: u64,
    control: &Control,
) -> Result<(Walk<'a>, Step)> {
    loop {
        let next = (0..comparers.len())
            .min_by_key(|&index| comparers[index].walk.basis.work)
            .unwrap_or(0);
        let step = comparers[next].step(control)?;
        if !matches!(step, Step::Agrees) || comparers[next].walk.basis.work > most_work {
            return Ok((comparers.swap_remove(next).walk, step));
        }
    }
}

fn search(
    measure: Measure,
    direction: Direction,
    prime: Prime,
    longest: usize,
    control: &Control,
) -> Result<Finding> {
    let Some(mut comparer) = Comparer::new(measure, direction, prime, control)? else {
        return Ok(Finding::Unlucky);
    };
    while comparer.walk.length <= longest {
        match comparer.step(control)? {
            Step::Agrees => {}
            Step::Differs(block) => return Ok(Finding::Differs(block)),
            Step::Closed => break,
        }
    }
    Ok(Finding::Agrees)
}
