//! The relations between the words' vectors from one end, by walks modulo primes.
//!
//! One relation, with whole coefficients that add up to at most `C` in magnitude, joins words of
//! length at most `k`. With `D` the common denominator of one step, `Dᵏ` times each of their vectors
//! is whole. No word's vector exceeds the empty word's `F` before it is scaled. So the relation holds
//! over ℚ once it holds modulo more than `C (#B · D)ᵏ F`.

use dashu_int::ops::Abs;

use super::closed::Closed;
use super::walk::{Extension, Walk};
use crate::analysis::automaton::Automaton;
use crate::analysis::direction::Direction;
use crate::exact::{Echelon, Int, Span, SpanLift, Terms, bits, lcm, log2_above, longest, primes};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// The primes that may be spent. More would be needed only where vectors are long.
const MAX_PRIMES: usize = 64;
/// All of the walks together may do this many times the work that one may.
const SHARED_WALKS: u64 = 4;

/// A walk that closed.
struct Walked {
    words: Vec<(Extension, Vec<Symbol>)>,
    /// Its row space is that of [`Closed::relations`].
    relations: Echelon,
    work: u64,
}

fn walk_to_the_end(mut walk: Walk, most_work: u64, control: &Control) -> Result<Option<Walked>> {
    let (mut words, mut columns) = (Vec::new(), vec![walk.basis.coordinates.clone()]);
    while let Some(met) = walk.next(control)? {
        if walk.basis.work > most_work {
            return Ok(None);
        }
        words.push((met.word, walk.spell(met.word)));
        columns.push(walk.basis.coordinates.clone());
        control.allow(64 * (columns.len() * walk.basis.rank()) as u64, || {
            "the relations between words".into()
        })?;
    }
    let mut relations = Echelon::new(walk.residues.prime, columns.len());
    for index in 0..walk.basis.rank() {
        let row = columns
            .iter()
            .map(|column| column.get(index).copied().unwrap_or(0));
        relations.insert(&Vec::from_iter(row), control)?;
    }
    Ok(Some(Walked {
        words,
        relations,
        work: walk.basis.work,
    }))
}

/// Whether a few primes prove a relation between words of a few symbols. They do not where silent
/// runs wander, so that nothing bounds the denominators.
pub(super) fn suits_primes(
    automaton: &Automaton,
    direction: Direction,
    control: &Control,
) -> Result<bool> {
    let most = control.tuning().exact_symbol_bits / 2;
    Ok(automaton.symbol_bits(direction, control)? < most as f64)
}

/// `None` when a walk takes more than `most_work`, or the relations are slow to prove.
pub(super) fn close(
    automaton: &Automaton,
    direction: Direction,
    eigenvector: &[Int],
    most_work: u64,
    control: &Control,
) -> Result<Option<Closed>> {
    control.begin("closing the span of the words", 0);
    let (mut words, mut lift) = (Vec::new(), SpanLift::new(0));
    for (prime, used) in primes(control).zip(1..=MAX_PRIMES) {
        let Some(walk) = Walk::new(automaton, direction, eigenvector, prime, control)? else {
            continue;
        };
        let Some(walked) = walk_to_the_end(walk, most_work, control)? else {
            break;
        };
        // An unlucky prime keeps other words. Images are joined only while they agree.
        if walked.words != words {
            (lift, words) = (SpanLift::new(walked.words.len() + 1), walked.words);
        }
        let length = words.last().map_or(0, |word| word.1.len());
        let step_bits =
            automaton.symbol_bits(direction, control)? + log2_above(&automaton.symbols().into());
        // The fresh vector of the empty word is at most `d²` times the eigenvector's greatest entry.
        let start_bits = longest(eigenvector) + 2 * bits(automaton.denominator());
        let vector_bits = (length as f64 * step_bits) as usize + 2 + start_bits;
        let needed = (vector_bits as f64 / prime.bits()) as usize + 1;
        if needed > MAX_PRIMES || walked.work * needed as u64 / SHARED_WALKS > most_work {
            break;
        }
        if let Some(relations) = lift.add(walked.relations, control)?
            && bits(lift.modulus()) > vector_bits + coefficient_bits(&relations)
        {
            return Ok(Some(Closed {
                symbols: automaton.symbols(),
                words,
                relations: relations.rows,
            }));
        }
        // Long coefficients take more primes than the vectors do, and nothing tells how many.
        if walked.work * used.saturating_sub(needed) as u64 > most_work {
            break;
        }
    }
    Ok(None)
}

/// With the denominators cleared, each relation's coefficients add up to less than 2 to this power.
fn coefficient_bits(relations: &Span) -> usize {
    let common = relations
        .rows
        .iter()
        .fold(Int::ONE, |common, row| lcm(&common, &row[0].1));
    let largest = |row: &Terms| {
        let magnitudes = row.iter().map(|entry| entry.1.clone().abs());
        magnitudes.max().unwrap_or_default() * (&common / &row[0].1)
    };
    bits(&(relations.rows.iter().map(largest).sum::<Int>() + &common))
}
