//! A smaller weighted automaton with the same frequencies: its quotient by forward and backward
//! bisimulation, which merge the states with one future and those with one past.

use super::automaton::{Automaton, Edge};
use super::direction::Direction;
use crate::exact::{Link, Lumping};
use crate::support::control::Control;
use crate::support::error::Result;

/// Merging from one side makes room to merge from the other: the tree and the words of a block code
/// fold to a single path. It goes on while that removes a tenth of the states.
pub(super) fn merge(automaton: &Automaton, control: &Control) -> Result<Automaton> {
    control.begin("merging equivalent states", 0);
    let mut direction = Direction::Forward;
    let mut merged = merge_once(automaton, direction, control)?;
    loop {
        direction = direction.opposite();
        let before = merged.size;
        merged = merge_once(&merged, direction, control)?;
        if 10 * merged.size >= 9 * before {
            return Ok(merged);
        }
    }
}

/// Merges states that look the same from the far end of `direction`: those with one future for a
/// forward merge, those with one past for a backward one. The far end's vector is an eigenvector,
/// so it is constant on each class; the near end's is added up.
fn merge_once(automaton: &Automaton, direction: Direction, control: &Control) -> Result<Automaton> {
    let links = automaton.edges.iter().zip(0..).flat_map(|(edges, label)| {
        edges.iter().map(move |edge| {
            let (from, to) = direction.orient(edge.from, edge.to);
            let weight = automaton.weight(edge.weight);
            Link {
                from,
                label,
                weight,
                to,
            }
        })
    });
    let lumping = Lumping::new(automaton.size, links, control)?;
    let class = |state: u32| lumping.class_of[state as usize];
    let is_first = |state: u32| lumping.first_nodes[class(state) as usize] == state;

    let edges = automaton.edges.iter().map(|edges| {
        let kept = edges
            .iter()
            .filter(|edge| is_first(direction.orient(edge.from, edge.to).0));
        control.collect(kept.map(|edge| Edge {
            from: class(edge.from),
            to: class(edge.to),
            ..*edge
        }))
    });
    let ends = Direction::BOTH.map(|end| {
        let edges = automaton.ends[end as usize].iter();
        let kept = edges.filter(|edge| end == direction || is_first(edge.to));
        kept.map(|edge| Edge {
            to: class(edge.to),
            ..*edge
        })
        .collect()
    });
    let edges = edges.collect::<Result<_>>()?;
    Ok(Automaton::new(
        lumping.len(),
        automaton.weights.clone(),
        edges,
        ends,
    ))
}
