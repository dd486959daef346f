//! Whether machines are equal although some pair of states has two leads.
//!
//! Let a pair have the leads `d` and `e`, and call the pairs that it reaches its *region*. If a
//! side is silent somewhere in the region, there is a difference: a stall, or else a path on which
//! both write a finite word, and only one of the leads can make those equal. Otherwise every path
//! goes on to one along which both write for ever. If the sequences are equal under both leads,
//! then `d·u = e·u` in the free group's action on the sequence `u` of one side, and one sequence at
//! most solves that. So throughout the region, what each side writes does not depend on the input:
//! `01` for each letter beside `0` and `1` in turn is the example.
//!
//! Give each pair in the region an unknown sequence for each side. A move says that the sequence
//! before it is its word followed by the sequence after it, and each way into the region says that
//! one side's is the lead followed by the other's. Equal machines solve these equations. And from
//! a solution, every lead in the region satisfies the last kind by induction, so that no two
//! symbols differ. Outside the regions each pair has one lead, which the search has checked.

use super::search::{Search, Visit};
use super::sides::Future;
use crate::machine::sequences::Sequences;
use crate::support::error::Result;
use crate::support::tuning::compare::MOVES_PER_EQUATION;

/// For a whole search that kept the first lead of each pair, and found no difference.
pub(super) fn are_equal(search: &mut Search) -> Result<bool> {
    let (product, budget) = (search.product, search.budget);
    let mut sequences = Sequences::default();
    let mut unknowns: Vec<Option<[usize; 2]>> = vec![None; search.visits.len()];
    let mut waiting = Vec::new();
    let mut enter = |number: u32, sequences: &mut Sequences, waiting: &mut Vec<u32>| {
        *unknowns[number as usize].get_or_insert_with(|| {
            waiting.push(number);
            [sequences.unknown(), sequences.unknown()]
        })
    };
    for &number in &search.unsteady {
        enter(number, &mut sequences, &mut waiting);
    }
    while let Some(number) = waiting.pop() {
        let node = search.visits[number as usize].node;
        if product.futures(node.pair).contains(&Future::Silent) {
            return Ok(false);
        }
        let before = enter(number, &mut sequences, &mut waiting);
        for step in product.moves(node.pair) {
            let (next, words) = search.follow(node, step);
            budget.spend(MOVES_PER_EQUATION * (words[0].len() + words[1].len()))?;
            let after = enter(search.number(next), &mut sequences, &mut waiting);
            if !(0..2).all(|side| sequences.equate(before[side], words[side], after[side])) {
                return Ok(false);
            }
        }
    }

    for (number, own) in (0..).zip(&unknowns) {
        let Visit { node, lead, .. } = search.visits[number as usize];
        if let Some(own) = own {
            if search.is_start(number) && !sequences.equate(own[0], &[], own[1]) {
                return Ok(false);
            }
            continue;
        }
        for step in product.moves(node.pair) {
            let ((next, words), before) = (search.follow(node, step), search.leads.len());
            let Some(inside) = unknowns[search.number(next) as usize] else {
                continue;
            };
            let Some(lead) = search.leads.after(lead, words) else {
                return Ok(false);
            };
            let (ahead, word) = (lead.side(), search.leads.word(lead));
            budget.spend(MOVES_PER_EQUATION * word.len())?;
            if !sequences.equate(inside[1 - ahead], word, inside[ahead]) {
                return Ok(false);
            }
            search.leads.truncate(before);
        }
    }
    Ok(true)
}
