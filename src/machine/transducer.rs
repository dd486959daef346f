//! The Büchi transducer.

use std::sync::Arc;

use super::alphabet::{Alphabet, Symbol, Word};
use super::names::Names;
use crate::support::error::Result;

/// The most transitions that a machine may have, whether it is read or built.
pub(crate) const MAX_TRANSITIONS: usize = 5_000_000;
/// The most symbols in all the output words of a machine that is built.
pub(super) const MAX_WRITTEN: usize = 1 << 27;

/// A state, by its place in its [`Transducer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub(crate) u32);

impl State {
    /// The place of the state in its transducer, from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A transition: it reads one symbol and writes a word, which may be empty.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The state that it leaves.
    pub from: State,
    /// The input symbol that it reads.
    pub read: Symbol,
    pub(crate) write: Word,
    /// The state that it enters.
    pub to: State,
}

// Each edit copies every transition, and the derived copy takes a word one symbol at a time.
impl Clone for Transition {
    fn clone(&self) -> Self {
        Self {
            write: Word::from_slice(&self.write),
            ..*self
        }
    }
}

impl Transition {
    /// The output word that it writes.
    pub fn write(&self) -> &[Symbol] {
        &self.write
    }
}

/// A Büchi transducer, possibly half built.
///
/// Transitions keep the order in which they were added. A repeated one counts once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transducer {
    pub(crate) input: Alphabet,
    pub(crate) output: Alphabet,
    /// Shared, since most edits leave the names alone.
    pub(crate) names: Arc<Names>,
    /// One flag for each name.
    pub(crate) initial: Vec<bool>,
    /// One flag for each name.
    pub(crate) accepting: Vec<bool>,
    pub(crate) transitions: Vec<Transition>,
}

impl Transducer {
    /// A transducer over these alphabets, with no state yet.
    pub fn new(input: Alphabet, output: Alphabet) -> Self {
        Self {
            input,
            output,
            ..Self::default()
        }
    }

    /// The machine that writes what it reads.
    pub(crate) fn copy(alphabet: Alphabet) -> Self {
        let mut copy = Self::new(alphabet.clone(), alphabet.clone());
        copy.set_initial("copy", true);
        copy.transitions
            .extend(alphabet.symbols().map(|read| Transition {
                from: State(0),
                read,
                write: Word::from_slice(&[read]),
                to: State(0),
            }));
        copy
    }

    /// The state of this name. A new one is added, accepting and not initial.
    pub fn add_state(&mut self, name: &str) -> State {
        self.find_state(name).unwrap_or_else(|| {
            self.initial.push(false);
            self.accepting.push(true);
            State(Arc::make_mut(&mut self.names).push_new(name))
        })
    }

    /// Adds a state under a made-up name, with primes after it if it is taken.
    pub(crate) fn add_new_state(&mut self, mut name: String) -> State {
        while self.find_state(&name).is_some() {
            name.push('\'');
        }
        self.add_state(&name)
    }

    /// Keeps the states in `kept`, in that order, and the transitions between them.
    pub(crate) fn keep_states(&mut self, kept: &[State]) {
        if kept.iter().copied().eq(self.states()) {
            return;
        }
        let mut renumbered = vec![None; self.states().len()];
        for (old, new) in kept.iter().zip(0..) {
            renumbered[old.index()] = Some(State(new));
        }
        self.names = Arc::new(kept.iter().map(|&state| self.name(state)).collect());
        self.initial = kept.iter().map(|&state| self.is_initial(state)).collect();
        self.accepting = kept.iter().map(|&state| self.is_accepting(state)).collect();
        self.transitions.retain_mut(|t| {
            let ends = renumbered[t.from.index()].zip(renumbered[t.to.index()]);
            ends.map(|ends| (t.from, t.to) = ends).is_some()
        });
    }

    /// Adds a transition, and its states where they are new.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) when a symbol is not in its alphabet.
    pub fn add_transition(&mut self, from: &str, read: &str, write: &str, to: &str) -> Result<()> {
        let (read, write) = (self.input.lookup(read)?, self.output.word(write)?);
        let (from, to) = (self.add_state(from), self.add_state(to));
        self.transitions.push(Transition {
            from,
            read,
            write,
            to,
        });
        Ok(())
    }

    /// Says whether runs may start in the state of this name, which is added when it is new.
    pub fn set_initial(&mut self, name: &str, initial: bool) {
        let state = self.add_state(name);
        self.initial[state.index()] = initial;
    }

    /// Says whether the state of this name accepts. It is added when it is new.
    pub fn set_accepting(&mut self, name: &str, accepting: bool) {
        let state = self.add_state(name);
        self.accepting[state.index()] = accepting;
    }

    /// The alphabet that it reads.
    pub fn input(&self) -> &Alphabet {
        &self.input
    }

    /// The alphabet that it writes.
    pub fn output(&self) -> &Alphabet {
        &self.output
    }

    /// The states, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + Clone + use<> {
        (0..self.names.len() as u32).map(State)
    }

    /// The transitions, in order.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// The state of this name.
    pub fn find_state(&self, name: &str) -> Option<State> {
        self.names.find(name).map(State)
    }

    /// The name of one of this transducer's states.
    pub fn name(&self, state: State) -> &str {
        self.names.get(state.0)
    }

    /// Whether runs may start in one of this transducer's states.
    pub fn is_initial(&self, state: State) -> bool {
        self.initial[state.index()]
    }

    /// Whether one of this transducer's states accepts.
    pub fn is_accepting(&self, state: State) -> bool {
        self.accepting[state.index()]
    }

    pub(crate) fn initial_states(&self) -> impl Iterator<Item = State> {
        self.states().filter(|&state| self.is_initial(state))
    }
}
