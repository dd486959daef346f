//! Every word of each length at once, modulo a prime, while their vectors are sparse.
//!
//! Where the output tells the state, as a scrambler's does, the vectors of one length hardly
//! overlap. A whole length then costs one pass over the transitions and needs no basis, though the
//! vectors may span a million dimensions.

use super::first::{Difference, Finding, Lead, TOO_DENSE, prove_first};
use super::residues::Residues;
use crate::analysis::block::block_of_rank;
use crate::analysis::direction::Direction;
use crate::analysis::measure::Measure;
use crate::exact::{Prime, out_of_primes, primes};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::portfolio::Attempt;
use crate::support::tuning::equivalence::{
    ENTRIES_PER_EDGE, LENGTH_WORK_PER_EDGE, SETUP_WORK_PER_EDGE,
};

/// `(source, symbol, weight)` for the entries of every `μ(b)` that lead to each state.
type Entering = CompressedRows<(u32, u32, u32)>;
/// `(word, value)` for the vectors that are not 0 at each state. A word is its rank in its length.
type Level = CompressedRows<(u32, u32)>;

/// For a measure whose single symbols are known to be uniform. Gives up when the vectors overlap too
/// much, which they do in the end if every block is uniform.
pub(super) fn first_difference(
    measure: Measure,
    direction: Direction,
    most_work: u64,
    control: &Control,
) -> Result<Attempt<Difference>> {
    control.begin("comparing the blocks of each length", 0);
    let search = |prime, longest| search(measure, direction, prime, longest, control);
    let mut primes = primes(control);
    while let Some(prime) = primes.next() {
        let block = match search(prime, usize::MAX)? {
            Finding::Differs(block) => block,
            Finding::TooDense => return Ok(TOO_DENSE),
            Finding::Agrees | Finding::Unlucky => continue,
        };
        let per_edge = SETUP_WORK_PER_EDGE + LENGTH_WORK_PER_EDGE * block.len() as u64;
        let work = per_edge * measure.automaton.edge_count() as u64;
        let lead = Lead { block, prime, work };
        return prove_first(measure, direction, lead, primes, most_work, control, search);
    }
    Err(out_of_primes())
}

/// `opposite` reads the automaton the other way, so its solver has the rows of `S⁻¹` that are needed.
/// `None` if there are more than `room` entries.
fn entering(opposite: &Residues, room: usize, control: &Control) -> Result<Option<Entering>> {
    let (automaton, direction) = (opposite.automaton, opposite.direction.opposite());
    let edges = automaton
        .writing()
        .iter()
        .zip(0..)
        .flat_map(|(edges, symbol)| {
            edges
                .iter()
                .map(move |edge| (direction.orient(edge.from, edge.to), symbol, edge.weight))
        });
    let by_source = edges
        .clone()
        .map(|((from, to), symbol, weight)| (from, (to, symbol, weight)));
    let leaving = CompressedRows::new(automaton.size, by_source, control)?;
    // A fresh vector is 0 where no symbol leads.
    let mut is_entered = vec![false; automaton.size];
    edges.for_each(|((_, to), ..)| is_entered[to as usize] = true);

    let (mut entries, mut silent_runs) = (Vec::new(), Vec::new());
    for state in (0..automaton.size as u32).filter(|&state| is_entered[state as usize]) {
        control.check()?;
        if opposite
            .solver
            .inverse_row(state, &mut silent_runs)
            .is_none()
            || entries.len() > room
        {
            return Ok(None);
        }
        for &(end, factor) in &silent_runs {
            entries.extend(leaving.of(end).iter().map(|&(to, symbol, weight)| {
                (
                    to,
                    (
                        state,
                        symbol,
                        opposite
                            .prime
                            .multiply(factor, opposite.scaled_weight(weight)),
                    ),
                )
            }));
        }
    }
    CompressedRows::new(automaton.size, entries.iter().copied(), control).map(Some)
}

fn search(
    measure: Measure,
    direction: Direction,
    prime: Prime,
    longest: usize,
    control: &Control,
) -> Result<Finding> {
    let (automaton, far) = (measure.automaton, direction.opposite());
    let residues = |direction| Residues::new(automaton, direction, prime, control);
    let (Some(own), Some(opposite)) = (residues(direction)?, residues(far)?) else {
        return Ok(Finding::Unlucky);
    };
    let total = prime.residue(measure.total);
    // A word whose vector vanishes must differ, or the number of words would not bound the search.
    if total == 0 {
        return Ok(Finding::Unlucky);
    }
    let room = ENTRIES_PER_EDGE * automaton.edge_count();
    let Some(entering) = entering(&opposite, room, control)? else {
        return Ok(Finding::TooDense);
    };
    let finish = own.end(far, measure.eigenvector(far), control)?;
    let mut level = Level::default();
    for value in own.unsettle(&own.end(direction, measure.eigenvector(direction), control)?) {
        level.push((value != 0).then_some((0, value)));
    }

    let (symbols, mut words) = (automaton.symbols() as u64, 1);
    let (mut next, mut found) = (Level::default(), Vec::new());
    for length in 1..=longest {
        // If there are more words than entries, one of the first `room + 1` has none.
        let mut weights = vec![0; (words * symbols).min(room as u64 + 1) as usize];
        let mut visited = 0;
        for (arcs, &last) in entering.iter().zip(&finish) {
            for &(from, symbol, weight) in arcs {
                visited += level.of(from).len();
                for &(word, value) in level.of(from) {
                    let word = match direction {
                        Direction::Forward => u64::from(word) * symbols + u64::from(symbol),
                        Direction::Backward => u64::from(symbol) * words + u64::from(word),
                    };
                    if word < weights.len() as u64 {
                        found.push((word as u32, prime.multiply(value, weight)));
                    }
                }
            }
            control.check()?;
            if visited > room {
                return Ok(Finding::TooDense);
            }
            add_up(&mut found, prime);
            for &(word, value) in &found {
                weights[word as usize] = prime.multiply_add(value, last, weights[word as usize]);
            }
            next.push(found.drain(..));
        }
        if let Some(rank) = weights.iter().position(|&weight| weight != total) {
            return Ok(Finding::Differs(block_of_rank(
                rank,
                automaton.symbols(),
                length,
            )));
        }
        std::mem::swap(&mut level, &mut next);
        next.clear();
        words *= symbols;
    }
    Ok(Finding::Agrees)
}

fn add_up(entries: &mut Vec<(u32, u32)>, prime: Prime) {
    entries.sort_unstable_by_key(|entry| entry.0);
    entries.dedup_by(|(word, value), (kept_word, sum)| {
        let is_same = word == kept_word;
        if is_same {
            *sum = prime.multiply_add(*value, 1, *sum);
        }
        is_same
    });
}
