//! Pairs of states that two runs on one input can be in, and the moves between them.

use crate::machine::alphabet::Symbol;
use crate::machine::transducer::{State, Transducer};
use crate::machine::trim::Trim;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;
use crate::support::tuning::ambiguity::LINEAR_MOVES_PER_TRANSITION;

/// A transition of each run, on one letter.
pub(super) type Move = [u32; 2];

/// The letter and the other end of each state's transitions in one direction, by letter.
pub(super) type Arcs = CompressedRows<(u32, u32)>;

/// How a search first came to a pair.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    InitialStates,
    Fork(Move),
    Pair(u32),
}

/// What a search may spend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PairLimits {
    pub pairs: usize,
    /// Moves to pairs that can move on.
    pub moves: usize,
    /// Looks at any pair, which cost far less than a move.
    pub looks: usize,
}

impl PairLimits {
    /// By default they keep a search under 2 GiB.
    pub fn new(control: &Control) -> Self {
        Self::of_moves(control.tuning().max_pair_moves)
    }

    pub(super) fn linear(transitions: usize, control: &Control) -> Self {
        let tuning = control.tuning();
        let moves = tuning.short_witness_moves + LINEAR_MOVES_PER_TRANSITION * transitions;
        Self::of_moves(moves.min(tuning.max_pair_moves))
    }

    pub fn of_moves(moves: usize) -> Self {
        Self {
            pairs: (moves / 10 * 3).max(1),
            moves,
            looks: moves.saturating_mul(25),
        }
    }

    /// For a search that keeps its pairs and none of its moves.
    pub fn allow_pairs(self, count: usize, search: &str) -> Result<()> {
        if count <= self.pairs {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "{search} outgrows its limit of {} pairs of states; use a machine that guesses less",
            thousands(self.pairs)
        )))
    }

    pub(super) fn refusal(self) -> Error {
        Error::Limit(format!(
            "the ambiguity test outgrows its limit of {} pairs of states and {} moves between them; use a machine that guesses less",
            thousands(self.pairs),
            thousands(self.moves)
        ))
    }
}

pub(super) fn leaving(machine: &Transducer, trim: &Trim, control: &Control) -> Result<Arcs> {
    let mut arcs = Arcs::default();
    for state in machine.states() {
        control.check()?;
        let transitions = trim
            .leaving(state)
            .iter()
            .map(|&place| &machine.transitions[place as usize]);
        arcs.push(transitions.map(|it| (it.read.0, it.to.0)));
    }
    Ok(arcs)
}

pub(super) fn entering(leaving: &Arcs, control: &Control) -> Result<Arcs> {
    let turn = |from, (letter, to)| (to, (letter, from));
    let mut entering = leaving.transposed(leaving.len(), turn, control)?;
    for state in 0..leaving.len() as u32 {
        control.check()?;
        entering.of_mut(state).sort_unstable();
    }
    Ok(entering)
}

/// The moves of two runs from a pair of states.
pub(crate) fn moves<'a>(
    machine: &'a Transducer,
    trim: &'a Trim,
    [left, right]: [State; 2],
) -> impl Iterator<Item = Move> + 'a {
    trim.leaving(left).iter().flat_map(move |&first| {
        let letter = machine.transitions[first as usize].read;
        trim.reading(machine, right, letter)
            .iter()
            .map(move |&second| [first, second])
    })
}

pub(crate) fn targets(machine: &Transducer, step: Move) -> [State; 2] {
    step.map(|place| machine.transitions[place as usize].to)
}

/// Where two runs first differ: two initial states of one group, or the targets of two transitions.
pub(super) fn partings<'a>(
    machine: &'a Transducer,
    trim: &'a Trim,
    starts: &'a CompressedRows<State>,
) -> impl Iterator<Item = ([State; 2], Origin)> + 'a {
    let read = |place: &u32| machine.transitions[*place as usize].read;
    let choices = machine.states().flat_map(move |state| {
        trim.leaving(state)
            .chunk_by(move |left, right| read(left) == read(right))
    });
    let forks = choices
        .flat_map(unordered_pairs)
        .map(|fork| (targets(machine, fork), Origin::Fork(fork)));
    (starts.iter().flat_map(unordered_pairs))
        .map(|pair| (pair, Origin::InitialStates))
        .chain(forks)
}

pub(super) fn unordered_pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    (1..items.len()).flat_map(move |second| {
        items[..second]
            .iter()
            .map(move |&first| [first, items[second]])
    })
}

/// For each state, bit `a mod 64` for each of its letters `a`. A pair that shares no bit has no move.
pub(super) fn letter_masks(
    letters: impl Iterator<Item = impl Iterator<Item = Symbol>>,
) -> Vec<u64> {
    letters
        .map(|letters| letters.fold(0, |mask, letter| mask | 1 << (letter.0 % 64)))
        .collect()
}
