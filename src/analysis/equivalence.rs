//! Whether every block has its uniform frequency, and if not, the first that has not.
//!
//! Cheap exact tests come first. The rest is found modulo primes and then proved: a difference by
//! enough primes to rule out an earlier one, an equality by an invariant subspace over ℚ.

use super::automaton::{Direction, Measure};
use super::component::{Component, Witness};
use super::frequency::uniform_frequency;
use super::normalization::MAX_NORMALIZED_STATES;
use super::walk::{Step, Walk};
use crate::exact::{Int, Prime, Span, SpanLift, Vector, bits, dot, out_of_primes, primes};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

pub(crate) fn find_witness(component: Component, control: &Control) -> Result<Option<Witness>> {
    if component.output().len() == 1 {
        return Ok(None);
    }
    let at_hand = |direction| {
        Ok(component.eigenvectors()?.is_at_hand(direction)
            && component.views()?.normalized_size <= MAX_NORMALIZED_STATES)
    };
    for direction in [Direction::Backward, Direction::Forward] {
        if at_hand(direction)? && has_dimension_one(component, direction, control)? {
            return Ok(None);
        }
    }
    let written = &component.flow(control)?.written;
    let total: Int = written.iter().sum();
    let block = match written
        .iter()
        .position(|count| count * written.len() != total)
    {
        Some(symbol) => Some(vec![Symbol(symbol as u32)]),
        None => first_difference(component.measure(control)?, control)?,
    };
    let witness = |block: Vec<Symbol>| {
        let frequency = component.frequency(&block, control)?;
        Ok(Witness {
            frequency,
            expected: uniform_frequency(written.len(), block.len()),
            block,
        })
    };
    block.map(witness).transpose()
}

/// Whether each symbol just divides this end's vector by the number of symbols. It takes no solve,
/// and is the paper's argument for oblivious selectors (backward) and for groups (forward).
fn has_dimension_one(
    component: Component,
    direction: Direction,
    control: &Control,
) -> Result<bool> {
    let (automaton, start) = (
        component.automaton(control)?,
        component.end(direction, control)?,
    );
    let fresh = automaton.unsettle(direction, start, control)?;
    for edges in automaton.writing() {
        let image = automaton.across(edges, direction, start, control)?;
        if image
            .iter()
            .zip(&fresh)
            .any(|(image, fresh)| image * automaton.writing().len() != *fresh)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// For a measure whose single symbols are known to be uniform.
fn first_difference(measure: &Measure, control: &Control) -> Result<Option<Vec<Symbol>>> {
    control.begin("comparing with the uniform automaton", 0);
    let mut directions = Direction::BOTH.to_vec();
    let mut lift = SpanLift::new(measure.automaton.size);
    let mut first: Option<Vec<Symbol>> = None;
    // Every word before `first` is uniform modulo a number of this many bits.
    let mut agreement = 0.0;
    for prime in primes(control) {
        let longest = first.as_ref().map_or(usize::MAX, Vec::len);
        let Some((walk, end)) = race(measure, &directions, prime, longest, control)? else {
            continue;
        };
        directions = vec![walk.direction];
        agreement += prime.bits();
        match end {
            Step::Differs(word)
                if first
                    .as_ref()
                    .is_none_or(|first| (word.len(), &word) < (first.len(), first)) =>
            {
                first = Some(word)
            }
            Step::Closed if first.is_none() => {
                if let Some(span) = lift.add(walk.basis, control)?
                    && is_invariant(measure, walk.direction, &span, true, control)?
                {
                    return Ok(None);
                }
            }
            _ => {}
        }
        if let Some(word) = &first {
            let needed = difference_bits(measure, word);
            if agreement > needed {
                return Ok(first);
            }
            control.begin("proving that the witness is the first", needed as u64);
            control.reach(agreement as u64)?;
        }
    }
    Err(out_of_primes())
}

/// Walks in each direction, always the one that has worked least, until one has an answer or is
/// past the `longest` words of interest.
fn race<'a>(
    measure: &'a Measure,
    directions: &[Direction],
    prime: Prime,
    longest: usize,
    control: &Control,
) -> Result<Option<(Walk<'a>, Step)>> {
    let walks = directions
        .iter()
        .map(|&direction| Walk::new(measure, direction, prime, control));
    let Some(mut walks) = walks.collect::<Result<Option<Vec<_>>>>()? else {
        return Ok(None);
    };
    loop {
        let next = (0..walks.len())
            .min_by_key(|&index| walks[index].basis.work)
            .unwrap_or(0);
        let step = walks[next].step(control)?;
        if step != Step::Agrees || walks[next].length > longest {
            return Ok(Some((walks.swap_remove(next), step)));
        }
    }
}

/// A bound, in bits, on the numerator of `frequency − expected` for the words before `word`.
///
/// The entries of `S⁻¹` have a common denominator of at most `d^(k + 1)`, where `k` states have a
/// silent edge, since the determinant of an M-matrix is at most the product of its diagonal.
fn difference_bits(measure: &Measure, word: &[Symbol]) -> f64 {
    let length = word.len() - usize::from(word.iter().all(|symbol| symbol.index() == 0));
    if length <= 1 {
        return 0.0;
    }
    let automaton = &measure.automaton;
    let mut silent: Vec<u32> = automaton.silent().iter().map(|edge| edge.from).collect();
    silent.sort_unstable();
    silent.dedup();
    let log = |value: &Int| bits(&(value - Int::ONE));
    let per_symbol =
        (silent.len() + 1) * log(&automaton.denominator) + log(&automaton.writing().len().into());
    bits(&measure.total) as f64 + length as f64 * per_symbol as f64
}

/// Whether the space holds the empty word's vector and is closed under every symbol, exactly. With
/// `uniformly`, each symbol must also divide each vector's weight by the number of symbols, which
/// makes every block uniform by induction on its length.
pub(crate) fn is_invariant(
    measure: &Measure,
    direction: Direction,
    span: &Span,
    uniformly: bool,
    control: &Control,
) -> Result<bool> {
    let (automaton, finish) = (&measure.automaton, measure.finish(direction));
    if !span.contains(
        &automaton.unsettle(direction, measure.start(direction), control)?,
        control,
    )? {
        return Ok(false);
    }
    control.begin("checking an invariant subspace", span.rows.len() as u64);
    for (fresh, done) in span.vectors().zip(0..) {
        control.reach(done)?;
        let weight = dot(&fresh, finish, control)?;
        let settled = automaton.settle(direction, Vector::whole(fresh), control)?;
        for symbol in 0..automaton.writing().len() {
            let image = automaton.write(direction, &settled, symbol, control)?;
            let is_biased = uniformly
                && dot(&image.numerators, finish, control)? * automaton.writing().len()
                    != &weight * &image.denominator;
            if is_biased || !span.contains(&image.numerators, control)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
