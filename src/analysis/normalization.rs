//! The normalized transducer, in which each transition writes at most one symbol (step II.1). It
//! realizes the same function (Lemma 11).
//!
//! A transition that writes `k ≥ 2` symbols gets `k − 1` new states. They come after the
//! component's own, in the order of the transitions that they split.

use super::chain::{CERTAIN, WeightId};
use super::graph::{ComponentGraph, LocalTransition};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;

/// Each costs about 200 bytes on the way to the verdict.
const MAX_STATES: usize = 5_000_000;

/// A transition of the normalized transducer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub from: u32,
    /// `None` from a new state.
    pub read: Option<Symbol>,
    pub write: Option<Symbol>,
    pub to: u32,
    /// Of the chain's transition that it is a piece of.
    pub place: u32,
    /// The first piece has the transition's weight, and the others are certain.
    pub(super) weight: WeightId,
}

impl Piece {
    /// The transition that it comes from.
    pub fn whole<'a>(&self, graph: ComponentGraph<'a>) -> LocalTransition<'a> {
        let whole = graph.local(self.place);
        whole.expect("pieces come from the component's own transitions")
    }
}

#[derive(Debug)]
pub(crate) struct Normalized {
    /// In the order of the transitions that they come from.
    pub pieces: Vec<Piece>,
    leaving: CompressedRows,
}

impl Normalized {
    pub(crate) fn leaving(&self, state: usize) -> impl Iterator<Item = &Piece> + Clone {
        let indices = self.leaving.of(state as u32).iter();
        indices.map(|&index| &self.pieces[index as usize])
    }
}

pub(super) fn normalize(graph: ComponentGraph, control: &Control) -> Result<Normalized> {
    let mut pieces = Vec::new();
    let size = split(graph, control, |piece, _| pieces.push(piece))?;
    let by_state = pieces
        .iter()
        .zip(0..)
        .map(|(piece, index)| (piece.from, index));
    let leaving = CompressedRows::new(size, by_state, control)?;
    Ok(Normalized { pieces, leaving })
}

/// The number of states: the component's own, and the new ones.
pub(super) fn normalized_size(graph: ComponentGraph) -> usize {
    let new_states = |local: LocalTransition| local.transition.write().len().saturating_sub(1);
    graph.size() + graph.transitions().map(new_states).sum::<usize>()
}

/// Gives each piece in order, with the transition that it comes from, and then the number of states.
pub(super) fn split(
    graph: ComponentGraph,
    control: &Control,
    mut each: impl FnMut(Piece, &LocalTransition),
) -> Result<usize> {
    let size = normalized_size(graph);
    if size > MAX_STATES {
        return Err(Error::Limit(format!(
            "normalization makes {} states, and the limit is {}; shorten the output words",
            thousands(size),
            thousands(MAX_STATES)
        )));
    }
    let mut places = control.collect(graph.transitions().map(|local| local.place))?;
    places.sort_unstable();
    let mut next_new = graph.size() as u32;
    for whole in places.into_iter().filter_map(|place| graph.local(place)) {
        let (transition, word) = (whole.transition, whole.transition.write());
        let mut piece = Piece {
            from: whole.from,
            read: Some(transition.read),
            write: word.last().copied(),
            to: whole.to,
            place: whole.place,
            weight: graph.chain.weight_id(whole.place),
        };
        for &symbol in &word[..word.len().saturating_sub(1)] {
            control.check()?;
            each(
                Piece {
                    write: Some(symbol),
                    to: next_new,
                    ..piece
                },
                &whole,
            );
            (piece.from, piece.read, piece.weight) = (next_new, None, CERTAIN);
            next_new += 1;
        }
        control.check()?;
        each(piece, &whole);
    }
    Ok(size)
}
