//! The general test: a basis modulo a prime grows from each side, until the cheaper one has an answer.
//!
//! A difference is then proved to be the first by more primes, and an equality by an invariant
//! subspace over ℚ.

use super::basis::ModularBasis;
use super::first::{Difference, Finding, Lead, prove_first};
use super::invariant::is_invariant;
use crate::analysis::direction::Direction;
use crate::analysis::measure::Measure;
use crate::exact::{Prime, SpanLift, out_of_primes, primes};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::portfolio::Attempt;

/// A growing basis that compares the weight of each word with the right one.
struct Comparer<'a> {
    basis: ModularBasis<'a>,
    finish: Vec<u32>,
    right: u32,
}

enum Step {
    Agrees,
    Differs(Vec<Symbol>),
    Complete,
}

impl<'a> Comparer<'a> {
    fn new(
        measure: Measure<'a>,
        direction: Direction,
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Self>> {
        let Some(basis) = ModularBasis::new(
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
            finish: basis.residues.end(far, measure.eigenvector(far), control)?,
            right: prime.residue(&measure.right_weight()),
            basis,
        }))
    }

    fn step(&mut self, control: &Control) -> Result<Step> {
        Ok(match self.basis.next(control)? {
            None => Step::Complete,
            Some(met) if self.basis.residues.prime.dot(&met.fresh, &self.finish) == self.right => {
                Step::Agrees
            }
            Some(met) => Step::Differs(self.basis.word(met.word)),
        })
    }
}

/// For a measure whose single symbols are known to be right. The answer is `None` if every block is.
pub(super) fn first_difference(
    measure: Measure,
    most_work: u64,
    control: &Control,
) -> Result<Attempt<Option<Difference>>> {
    control.begin("comparing the weighted automata", 0);
    let (mut primes, mut directions) = (primes(control), Direction::BOTH.to_vec());
    let mut lift = SpanLift::new(measure.automaton.size);
    while let Some(prime) = primes.next() {
        let comparers = directions
            .iter()
            .map(|&direction| Comparer::new(measure, direction, prime, control));
        let Some(comparers) = comparers.collect::<Result<Option<Vec<_>>>>()? else {
            continue;
        };
        let (basis, end) = grow_both(comparers, most_work, control)?;
        let direction = basis.residues.direction;
        directions = vec![direction];
        match end {
            Step::Agrees => return Ok(Attempt::GaveUp("the work ran out")),
            Step::Differs(block) => {
                let lead = Lead {
                    block,
                    prime,
                    work: basis.echelon.work,
                };
                drop(basis);
                let search = |prime, longest| search(measure, direction, prime, longest, control);
                let difference =
                    prove_first(measure, direction, lead, primes, most_work, control, search)?;
                return Ok(difference.map(Some));
            }
            Step::Complete => {
                if let Some(span) = lift.add(basis.echelon, control)?
                    && is_invariant(measure, direction, &span, true, control)?
                {
                    return Ok(Attempt::Found(None));
                }
            }
        }
    }
    Err(out_of_primes())
}

/// Always grows the basis that has worked least, until one has an answer or the work runs out.
fn grow_both<'a>(
    mut comparers: Vec<Comparer<'a>>,
    most_work: u64,
    control: &Control,
) -> Result<(ModularBasis<'a>, Step)> {
    loop {
        let next = (0..comparers.len())
            .min_by_key(|&index| comparers[index].basis.echelon.work)
            .unwrap_or(0);
        let step = comparers[next].step(control)?;
        if !matches!(step, Step::Agrees) || comparers[next].basis.echelon.work > most_work {
            return Ok((comparers.swap_remove(next).basis, step));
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
    while comparer.basis.length <= longest {
        match comparer.step(control)? {
            Step::Agrees => {}
            Step::Differs(block) => return Ok(Finding::Differs(block)),
            Step::Complete => break,
        }
    }
    Ok(Finding::Agrees)
}
