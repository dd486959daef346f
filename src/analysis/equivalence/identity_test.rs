//! A randomised identity test, after Schwartz and Zippel. It finds some block that differs, in one
//! pass for each symbol of that block, however many dimensions the words span.
//!
//! Give each symbol a random factor at each position. The sum over all words of one length, each
//! times its factors, is then one vector, and its weight is wrong only if some word's is. That word
//! is found by fixing one symbol at a time. It is proved to differ, and is very likely the first,
//! but a difference can cancel by chance: finding none proves nothing.

use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::residues::Residues;
use crate::analysis::direction::Direction;
use crate::analysis::measure::Measure;
use crate::exact::{out_of_primes, primes};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

pub(super) fn some_difference(measure: Measure, control: &Control) -> Result<Option<Vec<Symbol>>> {
    control.begin("looking for any block that differs", 0);
    for prime in primes(control) {
        let residues = |direction| Residues::new(measure.automaton, direction, prime, control);
        if let (Some(forward), Some(backward)) = (
            residues(Direction::Forward)?,
            residues(Direction::Backward)?,
        ) {
            return search(measure, &forward, &backward, control);
        }
    }
    Err(out_of_primes())
}

fn search(
    measure: Measure,
    forward: &Residues,
    backward: &Residues,
    control: &Control,
) -> Result<Option<Vec<Symbol>>> {
    let (automaton, prime) = (measure.automaton, forward.prime);
    let end = |end| forward.end(end, measure.eigenvector(end), control);
    let mut head = end(Direction::Forward)?;
    // The settled sum for each length, and what it should weigh.
    let mut tails = vec![(
        end(Direction::Backward)?,
        prime.residue(&measure.right_weight()),
    )];
    // No witness is longer than there are states.
    let longest =
        (automaton.size as u64 + 1).min(control.tuning().max_bytes / (4 * automaton.size as u64));
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    loop {
        control.check()?;
        if tails.len() as u64 > longest {
            return Ok(None);
        }
        let factors =
            Vec::from_iter((0..automaton.symbols()).map(|_| rng.next_u32() % prime.get()));
        let (settled, weight) = &tails[tails.len() - 1];
        let fresh = backward.write_combination(settled, &factors);
        let expected = factors
            .iter()
            .fold(0, |sum, &factor| prime.multiply_add(factor, *weight, sum));
        if prime.dot(&head, &fresh) != expected {
            break;
        }
        tails.push((backward.solver.solve(&fresh), expected));
    }
    let mut block = Vec::new();
    for (tail, expected) in tails.iter().rev() {
        control.check()?;
        let mut images =
            (0..automaton.symbols()).map(|symbol| (symbol, forward.write(&head, symbol)));
        let differing = images.find(|(_, fresh)| prime.dot(fresh, tail) != *expected);
        let (symbol, fresh) = differing.ok_or(Error::Unconfirmed("a random sum of blocks"))?;
        block.push(Symbol(symbol as u32));
        head = forward.solver.solve(&fresh);
    }
    Ok(Some(block))
}
