//! The whole answer from one end alone, when its words' vectors span few dimensions.
//!
//! Scale each word's vector by `#B` for each symbol. The far end is a linear function on their
//! span, gives 1 to the empty word, and gives a word the mean of what it gives the word's
//! extensions. No other function does that, since the Markov chain has one stationary vector. So it
//! follows from the relations between the vectors, by a system no larger than their span.
//!
//! The relations are found modulo primes. One of them, with whole coefficients that add up to at
//! most `C` in magnitude, joins words of length at most `k`. With `D` the common denominator of one
//! step, `Dᵏ` times each of their vectors is whole. No word's vector exceeds the empty word's `F`
//! before it is scaled. So the relation holds over ℚ once it holds modulo more than `C (#B · D)ᵏ F`.

use dashu_int::ops::Abs;
use num_rational::BigRational;
use num_traits::One;

use super::bias::Bias;
use super::walk::{Extension, Walk};
use crate::analysis::automaton::Automaton;
use crate::analysis::block::uniform_frequency;
use crate::analysis::direction::Direction;
use crate::exact::{
    Bounds, Echelon, Int, Relation, Relations, Span, SpanLift, Terms, Vector, bits, lcm,
    log2_above, longest, primes, ratio,
};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// The primes that may be spent. More would be needed only where vectors are long.
const MAX_PRIMES: usize = 64;
const UNCONFIRMED: Error = Error::Unconfirmed("a small weighted automaton");

/// Every word that a walk met, and how its vector is made of the kept ones, over ℚ.
pub(super) struct Closed {
    symbols: usize,
    /// In the order in which they were met, after the empty word.
    words: Vec<(Extension, Vec<Symbol>)>,
    /// A row for each kept word, and a column for the empty word and each of the others.
    relations: Span,
}

/// A walk that closed.
struct Walked {
    words: Vec<(Extension, Vec<Symbol>)>,
    /// Its row space is that of [`Closed::relations`].
    relations: Echelon,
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
    Ok(Some(Walked { words, relations }))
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
    for prime in primes(control).take(MAX_PRIMES) {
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
        if vector_bits > MAX_PRIMES * u32::BITS as usize {
            break;
        }
        if let Some(relations) = lift.add(walked.relations, control)?
            && bits(lift.modulus()) > vector_bits + coefficient_bits(&relations)
        {
            return Ok(Some(Closed {
                symbols: automaton.symbols(),
                words,
                relations,
            }));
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

impl Closed {
    /// `None` when every block is uniform.
    pub fn first_bias(&self, control: &Control) -> Result<Option<Bias>> {
        // If weights of 1 fit every relation, they are the one function that does.
        let ones = vec![BigRational::one(); self.relations.rows.len()];
        if self.weigh_words(&ones, control)?.iter().all(One::is_one) {
            return Ok(None);
        }
        let weights = self.weigh_words(&self.kept_weights(control)?, control)?;
        let mut words = self.words.iter().zip(&weights[1..]);
        let ((_, block), weight) = words
            .find(|(_, weight)| !weight.is_one())
            .ok_or(UNCONFIRMED)?;
        let frequency = Bounds::exactly(weight * uniform_frequency(self.symbols, block.len()));
        Ok(Some(Bias::new(
            block.clone(),
            frequency,
            self.symbols,
            true,
        )))
    }

    /// The weight of the empty word and of each of the others, from those of the kept words.
    fn weigh_words(&self, kept: &[BigRational], control: &Control) -> Result<Vec<BigRational>> {
        let mut weights = vec![BigRational::default(); self.words.len() + 1];
        for (row, weight) in self.relations.rows.iter().zip(kept) {
            for (column, value) in row {
                control.check()?;
                weights[*column as usize] += weight * ratio(value, &row[0].1);
            }
        }
        Ok(weights)
    }

    /// Each kept word weighs the mean of its extensions, and the empty word weighs 1.
    fn kept_weights(&self, control: &Control) -> Result<Vec<BigRational>> {
        let rows = &self.relations.rows;
        // What the weight of one kept word adds to the equation of each.
        let shares = |index: usize| {
            let mut numerators = vec![Int::ZERO; rows.len()];
            for (column, value) in rows[index].iter().filter(|entry| entry.0 > 0) {
                numerators[self.words[*column as usize - 1].0.kept] += value;
            }
            let denominator = rows[index][0].1.clone();
            numerators[index] -= &denominator * self.symbols;
            Vector {
                numerators,
                denominator,
            }
        };
        let mut others = Relations::default();
        for index in 1..rows.len() {
            if others.insert(&shares(index), control)? != Relation::Kept {
                return Err(UNCONFIRMED);
            }
        }
        let Relation::Combination(terms) = others.insert(&shares(0), control)? else {
            return Err(UNCONFIRMED);
        };
        let mut weights = vec![BigRational::default(); rows.len()];
        weights[0] = BigRational::one();
        for (place, coefficient) in terms {
            weights[place + 1] = -coefficient;
        }
        Ok(weights)
    }
}
