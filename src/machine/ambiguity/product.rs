//! Whether a pair of runs can meet, or both accept, by a depth-first search of the self-product
//! that keeps one bit for each pair of states.
//!
//! It finds the components of the graph of pairs as it goes, by Couvreur's algorithm. A pair is *open*
//! until its component is complete, and *cleared* after that. A cleared pair leads to no ambiguity, nor
//! does its mirror image, and the two share one bit.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::futures::CommonFutures;
use super::pairs::{Arcs, PairLimits, letter_masks};
use crate::machine::alphabet::Symbol;
use crate::machine::transducer::{State, Transducer};
use crate::support::control::Control;
use crate::support::error::Error;

type Pair = [State; 2];

/// Why a search ended early.
pub(super) enum Stop {
    /// The open pairs lead to one that is forbidden, or hold a cycle on which both sides accept.
    Ambiguous,
    Full,
    Failed(Error),
}

/// A set of unordered pairs, in squares of eight by eight.
struct Cleared {
    /// One table for each row of squares, so that no table takes long to grow.
    rows: Vec<HashMap<u32, u64>>,
    squares: usize,
}

impl Cleared {
    fn place([left, right]: Pair) -> (usize, u32, u64) {
        let (low, high) = (left.0.min(right.0), left.0.max(right.0));
        (low as usize / 8, high / 8, 1 << (low % 8 * 8 + high % 8))
    }

    fn contains(&self, pair: Pair) -> bool {
        let (row, column, bit) = Self::place(pair);
        (self.rows[row].get(&column)).is_some_and(|square| square & bit != 0)
    }

    fn insert(&mut self, pair: Pair) {
        let (row, column, bit) = Self::place(pair);
        let square = self.rows[row].entry(column).or_default();
        self.squares += usize::from(*square == 0);
        *square |= bit;
    }
}

pub(super) struct SelfProduct<'a> {
    machine: &'a Transducer,
    arcs: &'a Arcs,
    control: &'a Control,
    letters: Vec<u64>,
    futures: Option<&'a CommonFutures>,
    limits: PairLimits,
    /// What may be met in all. The limits also bound what is kept at one time.
    pairs_left: usize,
    moves_left: usize,
    looks: usize,
    cleared: Cleared,
    /// In the order in which they were met.
    open: Vec<Pair>,
    places: HashMap<Pair, u32>,
    /// The first pair of each component that is open, with a bit for each side that accepts in it.
    roots: Vec<(u32, u8)>,
    /// The pairs that lead to the latest, each with where its successors begin among the waiting.
    path: Vec<(u32, u32)>,
    waiting: Vec<Pair>,
}

impl<'a> SelfProduct<'a> {
    pub fn new(
        machine: &'a Transducer,
        arcs: &'a Arcs,
        limits: PairLimits,
        control: &'a Control,
    ) -> Self {
        let letters = |arcs: &'a [(u32, u32)]| arcs.iter().map(|arc| Symbol(arc.0));
        Self {
            machine,
            arcs,
            control,
            letters: letter_masks(arcs.iter().map(letters)),
            futures: None,
            limits,
            pairs_left: limits.pairs,
            moves_left: limits.moves,
            looks: 0,
            cleared: Cleared {
                rows: vec![HashMap::default(); arcs.len().div_ceil(8)],
                squares: 0,
            },
            open: Vec::new(),
            places: HashMap::default(),
            roots: Vec::new(),
            path: Vec::new(),
            waiting: Vec::new(),
        }
    }

    /// Leaves only the limits on memory.
    pub fn without_time_limit(mut self) -> Self {
        [self.pairs_left, self.moves_left, self.limits.looks] = [usize::MAX; 3];
        self
    }

    /// For a search along the transitions: passes over the pairs that have no future in common.
    pub fn within(self, futures: Option<&'a CommonFutures>) -> Self {
        Self { futures, ..self }
    }

    pub fn is_open(&self, pair: Pair) -> bool {
        self.places.contains_key(&pair)
    }

    /// Clears the pairs that the seed leads to. Runs that meet are not followed further.
    pub fn clear(&mut self, seed: Pair, is_forbidden: impl Fn(Pair) -> bool) -> Result<(), Stop> {
        if self.look(seed, &is_forbidden)? {
            self.visit(seed, &is_forbidden)?;
        }
        while let Some(&(place, first)) = self.path.last() {
            match self.waiting.len() > first as usize {
                true => {
                    let next = self.waiting.swap_remove(self.waiting.len() - 1);
                    self.visit(next, &is_forbidden)?;
                }
                false => self.leave(place),
            }
        }
        Ok(())
    }

    /// Whether the pair is worth a visit.
    #[inline]
    fn look(&mut self, pair: Pair, is_forbidden: impl Fn(Pair) -> bool) -> Result<bool, Stop> {
        self.control.check().map_err(Stop::Failed)?;
        self.looks += 1;
        if is_forbidden(pair) {
            return Err(Stop::Ambiguous);
        }
        if self.looks > self.limits.looks {
            return Err(Stop::Full);
        }
        let [left, right] = pair.map(State::index);
        Ok(left != right
            && self.letters[left] & self.letters[right] != 0
            && self.futures.is_none_or(|it| it.holds(pair)))
    }

    fn visit(&mut self, pair: Pair, is_forbidden: impl Fn(Pair) -> bool) -> Result<(), Stop> {
        if self.cleared.contains(pair) {
            return Ok(());
        }
        let new = self.open.len() as u32;
        if self.places.capacity() == self.open.len() {
            // Doubling would spend more time on moving a large table than on filling it.
            let room = self.limits.pairs.saturating_sub(self.open.len());
            self.places.reserve(room.min(7 * self.open.len()));
        }
        match self.places.entry(pair) {
            Entry::Occupied(known) => {
                let place = *known.get();
                return self.close_cycle(place);
            }
            Entry::Vacant(place) => place.insert(new),
        };
        if self.open.len().max(self.cleared.squares) >= self.limits.pairs || self.pairs_left == 0 {
            return Err(Stop::Full);
        }
        self.pairs_left -= 1;
        let [left, right] = pair.map(|state| u8::from(self.machine.is_accepting(state)));
        self.open.push(pair);
        self.roots.push((new, left | right << 1));
        let first = self.waiting.len();
        self.path.push((new, first as u32));

        let [lefts, mut rights] = pair.map(|state| self.arcs.of(state.0));
        for &(letter, left) in lefts {
            rights = &rights[rights.iter().take_while(|arc| arc.0 < letter).count()..];
            for &(_, right) in rights.iter().take_while(|arc| arc.0 == letter) {
                let next = [State(left), State(right)];
                if self.look(next, &is_forbidden)? {
                    if self.moves_left == 0 || self.waiting.len() >= self.limits.moves {
                        return Err(Stop::Full);
                    }
                    self.moves_left -= 1;
                    self.waiting.push(next);
                }
            }
        }
        // Always taking the last letter would keep the search to the cycles of that letter. A walk
        // at random comes back to itself after about the square root of the pairs.
        if let choices @ [_, _, ..] = &mut self.waiting[first..] {
            let chance = FixedState::default().hash_one(pair) as usize;
            choices.swap(chance % choices.len(), choices.len() - 1);
        }
        Ok(())
    }

    /// Joins the open components from that of this place on.
    fn close_cycle(&mut self, place: u32) -> Result<(), Stop> {
        let mut sides = 0;
        while let Some((root, own)) = self.roots.pop() {
            sides |= own;
            if root <= place {
                self.roots.push((root, sides));
                break;
            }
        }
        if sides == 0b11 {
            Err(Stop::Ambiguous)
        } else {
            Ok(())
        }
    }

    fn leave(&mut self, place: u32) {
        self.path.pop();
        if self.roots.pop_if(|root| root.0 == place).is_some() {
            for pair in self.open.drain(place as usize..) {
                self.places.remove(&pair);
                self.cleared.insert(pair);
            }
        }
    }
}
