//! Subspaces over ℚ that hold the fresh vector of every word.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::basis::ModularBasis;
use crate::analysis::direction::Direction;
use crate::analysis::measure::Measure;
use crate::exact::{Span, SpanLift, Vector, out_of_primes, primes};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::equivalence::ENTRIES_FOR_THREADS;

/// A proved basis of the space that the vectors of all words span.
pub(in crate::analysis) fn span_of_words(
    measure: Measure,
    direction: Direction,
    control: &Control,
) -> Result<Span> {
    control.begin("minimising the weighted automaton", 0);
    let (eigenvector, mut lift) = (
        measure.eigenvector(direction),
        SpanLift::new(measure.automaton.size),
    );
    for prime in primes(control) {
        let Some(mut basis) =
            ModularBasis::new(measure.automaton, direction, eigenvector, prime, control)?
        else {
            continue;
        };
        while basis.next(control)?.is_some() {}
        // The rank modulo a prime is a lower bound, so an invariant space of it is exact.
        if let Some(span) = lift.add(basis.echelon, control)?
            && is_invariant(measure, direction, &span, false, control)?
        {
            return Ok(span);
        }
    }
    Err(out_of_primes())
}

/// Whether the space holds the empty word's vector and is closed under every symbol, exactly. With
/// `uniformly`, each symbol must also divide each vector's weight by the number of symbols, which
/// makes every block uniform by induction on its length. In a difference, each must weigh 0.
pub(super) fn is_invariant(
    measure: Measure,
    direction: Direction,
    span: &Span,
    uniformly: bool,
    control: &Control,
) -> Result<bool> {
    let automaton = measure.automaton;
    if !span.contains(&measure.fresh_start(direction, control)?, control)? {
        return Ok(false);
    }
    control.begin("checking an invariant subspace", span.rows.len() as u64);
    let done = AtomicU64::new(0);
    let holds = |index: usize| {
        control.reach(done.fetch_add(1, Relaxed))?;
        let fresh = span.vector(index);
        let weight = measure.weigh(direction, &fresh, control)?;
        if uniformly && measure.is_difference && !weight.is_zero() {
            return Ok(false);
        }
        let settled = automaton.settle(direction, Vector::whole(fresh), control)?;
        for symbol in 0..automaton.symbols() {
            let image = automaton.write(direction, &settled, symbol, control)?;
            let is_biased = uniformly
                && measure.weigh(direction, &image.numerators, control)? * automaton.symbols()
                    != &weight * &image.denominator;
            if is_biased || !span.contains(&image.numerators, control)? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    // The first row makes the factors that all of them use.
    if !span.rows.is_empty() && !holds(0)? {
        return Ok(false);
    }
    let shortest_share = 1 + ENTRIES_FOR_THREADS / automaton.size;
    let others = (1..span.rows.len())
        .into_par_iter()
        .with_min_len(shortest_share);
    others
        .map(holds)
        .find_any(|found| *found != Ok(true))
        .unwrap_or(Ok(true))
}
