//! Running an unambiguous transducer, one symbol at a time.

use std::sync::Arc;

use super::alphabet::Symbol;
use super::pending::{Node, Pending};
use super::transducer::{State, Transducer};
use super::trim::Trim;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// About 200 MB.
const MAX_PENDING: usize = 8_000_000;

/// A symbol of the input, and what its maker knows of the accepting run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Letter {
    pub symbol: Symbol,
    /// The place of the transition that the accepting run takes.
    pub along: Option<u32>,
}

impl From<Symbol> for Letter {
    fn from(symbol: Symbol) -> Self {
        Self {
            symbol,
            along: None,
        }
    }
}

/// Follows every run that can still accept, and writes what they all agree on.
///
/// Make one with [`Analysis::runner`](crate::Analysis::runner).
#[derive(Clone, Debug)]
pub struct Runner {
    machine: Arc<Transducer>,
    trim: Arc<Trim>,
    /// Two runs never meet in a state, since the machine is trim and unambiguous.
    runs: Vec<(State, Node)>,
    next_runs: Vec<(State, Node)>,
    pending: Pending,
    taken: Vec<u32>,
    agreed: Vec<Symbol>,
    previous: Option<Symbol>,
}

impl Runner {
    pub(crate) fn new(machine: Arc<Transducer>, trim: Arc<Trim>) -> Self {
        let mut pending = Pending::new();
        let runs = trim
            .starts(&machine)
            .map(|state| (state, pending.hold(pending.root, &[])))
            .collect();
        Self {
            machine,
            trim,
            runs,
            next_runs: Vec::new(),
            pending,
            taken: Vec::new(),
            agreed: Vec::new(),
            previous: None,
        }
    }

    /// Reads a symbol, and gives the output that has just become certain. It gives `None`, and
    /// changes nothing, when no accepted sequence goes on with this symbol.
    ///
    /// # Errors
    /// [`Error::Limit`] when the live runs disagree on millions of symbols.
    pub fn read(&mut self, symbol: Symbol) -> Result<Option<&[Symbol]>> {
        self.step(symbol.into())
    }

    /// Like [`read`](Self::read). A letter that knows the accepting run drops all the others.
    pub(crate) fn step(&mut self, letter: Letter) -> Result<Option<&[Symbol]>> {
        if self.pending.len() > MAX_PENDING {
            return Err(Error::Limit(format!(
                "{} live runs disagree on more than {} output symbols, which is the limit; they may never merge, so use a shorter input or a random one",
                thousands(self.runs.len()),
                thousands(MAX_PENDING)
            )));
        }
        let before = self.taken.len();
        for &(state, node) in &self.runs {
            let places = self
                .trim
                .reading(&self.machine, state, letter.symbol)
                .iter();
            for &place in places.filter(|&&place| letter.along.is_none_or(|along| along == place)) {
                let transition = &self.machine.transitions[place as usize];
                self.next_runs
                    .push((transition.to, self.pending.hold(node, transition.write())));
                self.taken.push(place);
            }
        }
        if self.next_runs.is_empty() {
            return Ok(None);
        }
        self.taken.drain(..before);
        self.runs
            .drain(..)
            .for_each(|(_, node)| self.pending.release(node));
        std::mem::swap(&mut self.runs, &mut self.next_runs);
        self.previous = Some(letter.symbol);
        self.agreed.clear();
        self.agreed
            .extend(std::iter::from_fn(|| self.pending.pop_agreed()));
        Ok(Some(&self.agreed))
    }

    /// The state of each live run, and what it has written beyond the agreed output.
    pub fn runs(&self) -> impl ExactSizeIterator<Item = (State, Vec<Symbol>)> {
        self.runs
            .iter()
            .map(|&(state, node)| (state, self.pending.word(node)))
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = State> {
        self.runs.iter().map(|&(state, _)| state)
    }

    pub(crate) fn machine(&self) -> (&Transducer, &Trim) {
        (&self.machine, &self.trim)
    }

    /// The state of the one live run, which then holds nothing back.
    pub(crate) fn only_state(&self) -> Option<State> {
        match self.runs[..] {
            [(state, _)] => Some(state),
            _ => None,
        }
    }

    /// Moves the one live run to where other code has taken it, on letters that end in `previous`.
    pub(crate) fn jump(&mut self, state: State, previous: Option<Symbol>) {
        (self.runs[0].0, self.previous) = (state, previous);
        self.taken.clear();
    }

    /// The places of the transitions that the live runs took last, in the order of the runs.
    pub(crate) fn taken(&self) -> &[u32] {
        &self.taken
    }

    /// The last symbol read.
    pub(crate) fn previous(&self) -> Option<Symbol> {
        self.previous
    }
}
