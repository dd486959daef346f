//! The relations between the words' vectors from one side, by bases modulo a few primes.
//!
//! One relation, with whole coefficients that add up to at most `C` in magnitude, joins words of
//! length at most `k`. With `D` the common denominator of one step, `Dᵏ` times each of their vectors
//! is whole. No word's vector exceeds the empty word's `F` before it is scaled. So the relation holds
//! over ℚ once it holds modulo more than `C (#B · D)ᵏ F`.

use dashu_int::ops::Abs;

use super::basis::{Extension, ModularBasis};
use super::relations::WordRelations;
use crate::analysis::automaton::Automaton;
use crate::analysis::direction::Direction;
use crate::exact::{Echelon, Int, Span, SpanLift, Terms, bits, lcm, log2_above, longest, primes};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::portfolio::Attempt;
use crate::support::tuning::equivalence::{MAX_RELATION_PRIMES as MAX_PRIMES, SHARED_BASES};

/// A complete basis modulo one prime.
struct Image {
    words: Vec<(Extension, Vec<Symbol>)>,
    /// Its row space is that of [`WordRelations::relations`].
    relations: Echelon,
    work: u64,
}

fn complete(mut basis: ModularBasis, most_work: u64, control: &Control) -> Result<Option<Image>> {
    let (mut words, mut columns) = (Vec::new(), vec![basis.echelon.coordinates.clone()]);
    while let Some(met) = basis.next(control)? {
        if basis.echelon.work > most_work {
            return Ok(None);
        }
        words.push((met.word, basis.word(met.word)));
        columns.push(basis.echelon.coordinates.clone());
        control.allow(64 * (columns.len() * basis.echelon.rank()) as u64, || {
            "the relations between words".into()
        })?;
    }
    let mut relations = Echelon::new(basis.residues.prime, columns.len());
    for index in 0..basis.echelon.rank() {
        let row = columns
            .iter()
            .map(|column| column.get(index).copied().unwrap_or(0));
        relations.insert(&Vec::from_iter(row), control)?;
    }
    Ok(Some(Image {
        words,
        relations,
        work: basis.echelon.work,
    }))
}

/// Whether a few primes prove a relation between words of a few symbols. They do not where silent
/// transitions form large cycles, which allow long denominators.
pub(super) fn suits_primes(
    automaton: &Automaton,
    direction: Direction,
    control: &Control,
) -> Result<bool> {
    let most = control.tuning().exact_symbol_bits / 2;
    Ok(automaton.symbol_bits(direction, control)? < most as f64)
}

/// Gives up when one basis takes more than `most_work`, or the relations are slow to prove.
pub(super) fn relations(
    automaton: &Automaton,
    direction: Direction,
    eigenvector: &[Int],
    most_work: u64,
    control: &Control,
) -> Result<Attempt<WordRelations>> {
    control.begin("looking for a small basis", 0);
    let (mut words, mut lift) = (Vec::new(), SpanLift::new(0));
    for (prime, used) in primes(control).zip(1..=MAX_PRIMES) {
        let Some(basis) = ModularBasis::new(automaton, direction, eigenvector, prime, control)?
        else {
            continue;
        };
        let Some(image) = complete(basis, most_work, control)? else {
            break;
        };
        // An unlucky prime keeps other words. Images are joined only while they agree.
        if image.words != words {
            (lift, words) = (SpanLift::new(image.words.len() + 1), image.words);
        }
        let length = words.last().map_or(0, |word| word.1.len());
        let step_bits =
            automaton.symbol_bits(direction, control)? + log2_above(&automaton.symbols().into());
        // The fresh vector of the empty word is at most `d²` times the eigenvector's greatest entry.
        let start_bits = longest(eigenvector) + 2 * bits(automaton.denominator());
        let vector_bits = (length as f64 * step_bits) as usize + 2 + start_bits;
        let needed = (vector_bits as f64 / prime.bits()) as usize + 1;
        if needed > MAX_PRIMES || image.work * needed as u64 / SHARED_BASES > most_work {
            break;
        }
        if let Some(relations) = lift.add(image.relations, control)?
            && bits(lift.modulus()) > vector_bits + coefficient_bits(&relations)
        {
            return Ok(Attempt::Found(WordRelations {
                symbols: automaton.symbols(),
                words,
                relations: relations.rows,
            }));
        }
        // Long coefficients take more primes than the vectors do, and nothing tells how many.
        if image.work * used.saturating_sub(needed) as u64 > most_work {
            break;
        }
    }
    Ok(Attempt::GaveUp(
        "the basis or its proof takes too much work",
    ))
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
