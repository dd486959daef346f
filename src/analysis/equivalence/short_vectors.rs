//! The relations between the words' vectors from the easy end, by an exact walk.
//!
//! Where silent runs wander, a settled vector could have a digit for each state, so primes would
//! prove nothing. Yet the vectors of a machine that preserves normality are often short. Floats then
//! find each one, and multiplying it by `S` proves it.

use num_rational::BigRational;

use super::closed::Closed;
use super::walk::Extension;
use crate::analysis::steps::Steps;
use crate::exact::{Int, Relation, Relations, Terms, Vector, common_denominator, times};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// It is no refusal: another test takes over.
fn too_long() -> Error {
    Error::Limit("the vectors of the words are not short".into())
}

/// `None` when the vectors span more than so many dimensions, and [`Error::Limit`] if one is long.
pub(super) fn close(steps: Steps, dimension: usize, control: &Control) -> Result<Option<Closed>> {
    let (automaton, easy, symbols) = (steps.automaton(control)?, steps.easy(), steps.symbols());
    let transient = steps.transient(control)?.ok_or_else(too_long)?;
    control.begin("walking the words' short vectors", 0);
    let start = automaton.start(easy, steps.eigenvector(easy, control)?, control)?;
    let mut basis = Relations::default();
    basis.insert(
        &Vector::whole(automaton.unsettle(easy, start, control)?),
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
            let (place, symbol) = easy.extension(rank, shorter.len(), symbols);
            let (kept, met, settled) = &shorter[place];
            let mut fresh = automaton.write(easy, settled, symbol, control)?;
            for value in &mut fresh.numerators {
                *value = times(value, &symbols.into());
            }
            let (kept, symbol) = (*kept, Symbol(symbol as u32));
            let met = [&met[..], &[symbol]].concat();
            words.push((Extension { kept, symbol }, easy.reading(&met)));
            let column = words.len() as u32;
            match basis.insert(&fresh, control)? {
                Relation::Combination(terms) => {
                    for (kept, share) in terms {
                        shares[kept].push((column, share));
                    }
                }
                Relation::Kept if shares.len() == dimension => return Ok(None),
                Relation::Kept => {
                    let settled = transient.short_solution(&fresh, control)?;
                    current.push((shares.len(), met, settled.ok_or_else(too_long)?));
                    shares.push(vec![(column, num_traits::one())]);
                }
            }
        }
        shorter = current;
    }
    Ok(Some(Closed {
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
