//! A deterministic machine as a table, with an entry for each state and letter.

use crate::machine::trim::Trim;
use crate::machine::{State, Symbol, Transducer};

const MAX_ENTRIES: usize = 1 << 24;
/// A word up to this long is copied whole, whatever its length, which spares a branch.
const SHORT: usize = 4;
const REJECTED: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Step {
    /// Where the row of the next state starts.
    row: u32,
    /// The word's place in the pool.
    start: u32,
    length: u32,
}

pub(super) struct Steps {
    letters: usize,
    steps: Vec<Step>,
    pool: Vec<Symbol>,
    pub longest_word: usize,
}

impl Steps {
    /// `None` if any useful state has a choice, or the table would be too large.
    pub fn new(machine: &Transducer, trim: &Trim) -> Option<Self> {
        let letters = machine.input().len();
        let size = machine.states().len().checked_mul(letters);
        let rejected = Step {
            row: REJECTED,
            start: 0,
            length: 0,
        };
        let mut steps = vec![rejected; size.filter(|size| (1..=MAX_ENTRIES).contains(size))?];
        let (mut pool, mut longest_word) = (Vec::new(), 0);
        for &place in machine.states().flat_map(|state| trim.leaving(state)) {
            let transition = &machine.transitions()[place as usize];
            let (word, row) = (transition.write(), transition.from.index() * letters);
            let step = Step {
                row: (transition.to.index() * letters) as u32,
                start: u32::try_from(pool.len()).ok()?,
                length: u32::try_from(word.len()).ok()?,
            };
            if std::mem::replace(&mut steps[row + transition.read.index()], step).row != REJECTED {
                return None;
            }
            pool.extend_from_slice(word);
            longest_word = longest_word.max(word.len());
        }
        pool.extend([Symbol(0); SHORT]);
        Some(Self {
            letters,
            steps,
            pool,
            longest_word,
        })
    }

    pub fn states(&self) -> usize {
        self.steps.len() / self.letters
    }

    /// Puts in `written` what is written on `letters`, and says how many were read before one was
    /// rejected. That takes room for the longest word on each letter.
    pub fn run(&self, state: &mut State, letters: &[Symbol], written: &mut Vec<Symbol>) -> usize {
        written.resize(letters.len() * self.longest_word + SHORT, Symbol(0));
        let (mut row, mut used, mut read) = (state.index() * self.letters, 0, 0);
        for letter in letters {
            let step = self.steps[row + letter.index()];
            if step.row == REJECTED {
                break;
            }
            let (word, length) = (&self.pool[step.start as usize..], step.length as usize);
            match length <= SHORT {
                true => written[used..][..SHORT].copy_from_slice(&word[..SHORT]),
                false => written[used..][..length].copy_from_slice(&word[..length]),
            }
            (row, used, read) = (step.row as usize, used + length, read + 1);
        }
        written.truncate(used);
        *state = State((row / self.letters) as u32);
        read
    }
}
