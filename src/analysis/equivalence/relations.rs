//! The verdict from the known Perron vector alone, given the linear relations between the vectors
//! of all words. Those span the *reachable subspace*, which must be small.
//!
//! Scale each word's vector by `#B` for each symbol. The other Perron vector acts on their span as a
//! linear function, which gives 1 to the empty word, and gives a word the mean of what it gives the
//! word's extensions. No other function does that, since the Markov chain has one stationary vector.
//! So it follows from the relations, by a system no larger than the span.

use num_rational::BigRational;
use num_traits::One;

use super::basis::Extension;
use super::bias::{Bias, Decision};
use crate::analysis::block::uniform_frequency;
use crate::analysis::target::Target;
use crate::exact::{Bounds, Int, Relation, Relations, Terms, Vector, ratio};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

const UNCONFIRMED: Error = Error::Unconfirmed("a small weighted automaton");

/// Every word that was met in growing a basis, and how its vector is made of the kept ones, over ℚ.
pub(super) struct WordRelations {
    pub symbols: usize,
    /// In the order in which they were met, after the empty word.
    pub words: Vec<(Extension, Vec<Symbol>)>,
    /// A row for each kept word: its share in the empty word and in each of the others. The first
    /// entry is its share in itself, and so the denominator of the rest.
    pub relations: Vec<Terms>,
}

impl WordRelations {
    /// For a target of independent symbols. If the words that were met have its frequencies, then
    /// so have all words.
    pub fn decide(&self, target: &Target, control: &Control) -> Result<Decision> {
        // If weights of 1 fit every relation, they are the one function that does.
        let ones = vec![BigRational::one(); self.relations.len()];
        if target.is_uniform() && self.weigh_words(&ones, control)?.iter().all(One::is_one) {
            return Ok(Decision::Equal);
        }
        let weights = self.weigh_words(&self.kept_weights(control)?, control)?;
        for ((_, block), weight) in self.words.iter().zip(&weights[1..]) {
            control.check()?;
            let frequency = weight * uniform_frequency(self.symbols, block.len());
            if frequency != target.frequency(block) {
                return Ok(
                    Bias::new(block.clone(), Bounds::exactly(frequency), target, true).into(),
                );
            }
        }
        Ok(Decision::Equal)
    }

    /// The weight of the empty word and of each of the others, from those of the kept words.
    fn weigh_words(&self, kept: &[BigRational], control: &Control) -> Result<Vec<BigRational>> {
        let mut weights = vec![BigRational::default(); self.words.len() + 1];
        for (row, weight) in self.relations.iter().zip(kept) {
            for (column, value) in row {
                control.check()?;
                weights[*column as usize] += weight * ratio(value, &row[0].1);
            }
        }
        Ok(weights)
    }

    /// Each kept word weighs the mean of its extensions, and the empty word weighs 1.
    fn kept_weights(&self, control: &Control) -> Result<Vec<BigRational>> {
        let rows = &self.relations;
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
