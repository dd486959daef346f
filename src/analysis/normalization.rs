//! The normalized transducer: each transition writes at most one symbol.
//!
//! A transition that writes `k ≥ 2` symbols gets `k − 1` new states. They come after the
//! component's own, in the order of the transitions that they split.

use super::automaton::Direction;
use super::chain::Inner;
use super::component::Component;
use crate::exact::Int;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::Groups;
use crate::support::text::thousands;

/// Each costs about 300 bytes on the way to the verdict.
pub(crate) const MAX_NORMALIZED_STATES: usize = 5_000_000;

/// A transition of the normalized transducer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub from: u32,
    /// `None` from a new state.
    pub read: Option<Symbol>,
    pub write: Option<Symbol>,
    pub to: u32,
    /// Of the chain's transition that it is a piece of.
    pub(crate) place: u32,
}

#[derive(Debug)]
pub(crate) struct Normalized {
    /// In the order of the transitions that they come from.
    pub pieces: Vec<Piece>,
    leaving: Groups,
}

impl Normalized {
    pub(crate) fn leaving(&self, state: usize) -> impl Iterator<Item = &Piece> + Clone {
        self.leaving
            .of(state as u32)
            .iter()
            .map(|&index| &self.pieces[index as usize])
    }
}

impl<'a> Component<'a> {
    /// The normalized transducer of a component whose output is infinite.
    pub(crate) fn normalized(self, control: &Control) -> Result<&'a Normalized> {
        let views = self.output_views()?;
        views.normalized.get(|| {
            if views.normalized_size > MAX_NORMALIZED_STATES {
                return Err(Error::Limit(format!(
                    "normalization makes {} states, and the limit is {}; shorten the output words",
                    thousands(views.normalized_size),
                    thousands(MAX_NORMALIZED_STATES)
                )));
            }
            let mut places = control.collect(self.part.transitions().map(|inner| inner.place))?;
            places.sort();
            let (mut pieces, mut next_new) = (Vec::new(), self.part.size() as u32);
            for Inner {
                mut from,
                to,
                place,
                transition,
                ..
            } in places
                .into_iter()
                .filter_map(|place| self.part.inner(place))
            {
                let (word, mut read) = (transition.write(), Some(transition.read));
                for &symbol in &word[..word.len().saturating_sub(1)] {
                    control.check()?;
                    pieces.push(Piece {
                        from,
                        read: read.take(),
                        write: Some(symbol),
                        to: next_new,
                        place,
                    });
                    (from, next_new) = (next_new, next_new + 1);
                }
                control.check()?;
                pieces.push(Piece {
                    from,
                    read,
                    write: word.last().copied(),
                    to,
                    place,
                });
            }
            let leaving = Groups::new(
                views.normalized_size,
                pieces
                    .iter()
                    .zip(0..)
                    .map(|(piece, index)| (piece.from, index)),
                control,
            )?;
            Ok(Normalized { pieces, leaving })
        })
    }

    /// The place, in the user's transducer, of the transition that a piece comes from.
    pub(crate) fn original_place(self, piece: &Piece) -> usize {
        self.part.chain.original_place(piece.place)
    }

    /// The transition that a piece comes from.
    pub(crate) fn whole(self, piece: &Piece) -> Inner<'a> {
        self.part
            .inner(piece.place)
            .expect("pieces come from inner transitions")
    }

    /// The weight of a piece before α is applied, times the chain's denominator.
    pub(crate) fn piece_weight(self, piece: &Piece) -> &'a Int {
        let chain = self.part.chain;
        if piece.read.is_some() {
            chain.weight(chain.transition(piece.place))
        } else {
            &chain.denominator
        }
    }

    /// π or α, extended to the new states: an eigenvector of the normalized transducer.
    pub(crate) fn extended_eigenvector(
        self,
        direction: Direction,
        control: &Control,
    ) -> Result<Vec<Int>> {
        let own = self.eigenvector(direction, control)?;
        let scale = if direction == Direction::Forward {
            &self.part.chain.denominator
        } else {
            &Int::ONE
        };
        let new = self
            .normalized(control)?
            .pieces
            .iter()
            .filter(|piece| piece.read.is_none())
            .map(|piece| {
                let whole = self.whole(piece);
                match direction {
                    Direction::Forward => &own[whole.from as usize] * whole.weight,
                    Direction::Backward => own[whole.to as usize].clone(),
                }
            });
        control.collect(own.iter().map(|value| value * scale).chain(new))
    }
}
