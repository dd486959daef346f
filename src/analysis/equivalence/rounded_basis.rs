//! The relations between the words' vectors from the known side, by a basis over ℚ.
//!
//! Where silent transitions form large cycles, a settled vector could have a digit for each state,
//! so a few primes prove nothing. Yet the vectors of a machine that preserves normality often have
//! short denominators. Floats then find each one, and multiplying it by `S` proves it.

use num_rational::BigRational;

use super::basis::Extension;
use super::relations::WordRelations;
use crate::analysis::steps::Steps;
use crate::exact::{Int, Relation, Relations, Terms, Vector, common_denominator, times};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::portfolio::Attempt::{self, Found, GaveUp};

/// Gives up when the vectors span more than `dimension` dimensions, or one has a long denominator.
pub(super) fn relations(
    steps: Steps,
    dimension: usize,
    control: &Control,
) -> Result<Attempt<WordRelations>> {
    let (automaton, known, symbols) = (steps.automaton(control)?, steps.known(), steps.symbols());
    let Some(transient) = steps.transient(control)? else {
        return Ok(GaveUp("silent runs last too long for floats"));
    };
    control.begin("looking for a basis of short fractions", 0);
    let start = automaton.start(known, steps.eigenvector(known, control)?, control)?;
    let mut basis = Relations::default();
    basis.insert(
        &Vector::whole(automaton.unsettle(known, start, control)?),
        control,
    )?;

    // For each kept word, its share in each word, by that word's place.
    let mut shares = vec![vec![(0, num_traits::one())]];
    let mut words = Vec::new();
    // The kept words of one length: the place among all kept ones, the word and its settled vector.
    let mut shorter = vec![(0, Vec::new(), Vector::whole(start.to_vec()))];
    while !shorter.is_empty() {
        let mut current = Vec::new();
        for rank in 0..shorter.len() * symbols {
            let (place, symbol) = known.extension(rank, shorter.len(), symbols);
            let (kept, met, settled) = &shorter[place];
            let mut fresh = automaton.write(known, settled, symbol, control)?;
            for value in &mut fresh.numerators {
                *value = times(value, &symbols.into());
            }
            let (kept, symbol) = (*kept, Symbol(symbol as u32));
            let met = [&met[..], &[symbol]].concat();
            words.push((Extension { kept, symbol }, known.reading(&met)));
            let column = words.len() as u32;
            match basis.insert(&fresh, control)? {
                Relation::Combination(terms) => {
                    for (kept, share) in terms {
                        shares[kept].push((column, share));
                    }
                }
                Relation::Kept if shares.len() == dimension => {
                    return Ok(GaveUp("the basis is too large"));
                }
                Relation::Kept => {
                    let Some(settled) = transient.short_solution(&fresh, control)? else {
                        return Ok(GaveUp("a vector has a long denominator"));
                    };
                    current.push((shares.len(), met, settled));
                    shares.push(vec![(column, num_traits::one())]);
                }
            }
        }
        shorter = current;
    }
    Ok(Found(WordRelations {
        symbols,
        words,
        relations: shares.into_iter().map(in_integers).collect(),
    }))
}

fn in_integers(shares: Vec<(u32, BigRational)>) -> Terms {
    let (columns, fractions): (Vec<_>, Vec<_>) = shares.into_iter().unzip();
    let numerators: Vec<Int> = common_denominator(&fractions).0;
    columns.into_iter().zip(numerators).collect()
}
