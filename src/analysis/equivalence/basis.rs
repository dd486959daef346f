//! Schützenberger's (or Tzeng's) basis modulo a prime. Words are met by length and then in the
//! alphabet's order, and a word is kept, and extended, only if its vector is independent of the
//! earlier ones.
//!
//! Invariant: if every word met so far has its uniform weight, so has every word that comes before
//! the last one met. That holds in both directions, so both find the same first difference.

use super::residues::Residues;
use crate::analysis::automaton::Automaton;
use crate::analysis::direction::Direction;
use crate::exact::{Echelon, Int, Prime};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::thousands;

/// A word, as a kept word and one more symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Extension {
    /// Its place among the kept words, of which the empty word is first.
    pub kept: usize,
    pub symbol: Symbol,
}

/// A word that has been met.
pub(super) struct Met {
    pub word: Extension,
    pub fresh: Vec<u32>,
}

pub(super) struct ModularBasis<'a> {
    pub residues: Residues<'a>,
    pub echelon: Echelon,
    /// The kept words after the empty one.
    words: Vec<Extension>,
    /// The kept words of the last length and of this one, each with its settled vector.
    shorter: Vec<(usize, Vec<u32>)>,
    current: Vec<(usize, Vec<u32>)>,
    /// The length of the words being met.
    pub length: usize,
    /// How many words of that length have been met.
    met: usize,
}

impl<'a> ModularBasis<'a> {
    /// Starts with the empty word. `None` for an unlucky prime.
    pub fn new(
        automaton: &'a Automaton,
        direction: Direction,
        eigenvector: &[Int],
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Self>> {
        let Some(residues) = Residues::new(automaton, direction, prime, control)? else {
            return Ok(None);
        };
        let (start, mut echelon) = (
            residues.end(direction, eigenvector, control)?,
            Echelon::new(prime, automaton.size),
        );
        Ok(echelon
            .insert(&residues.unsettle(&start), control)?
            .then(|| Self {
                residues,
                echelon,
                words: Vec::new(),
                shorter: vec![(0, start)],
                current: Vec::new(),
                length: 1,
                met: 0,
            }))
    }

    /// Meets the next word. `None` when none is left: the kept vectors span all the others.
    pub fn next(&mut self, control: &Control) -> Result<Option<Met>> {
        control.check()?;
        let (direction, symbols) = (self.residues.direction, self.residues.automaton.symbols());
        if self.met == self.shorter.len() * symbols {
            self.shorter = std::mem::take(&mut self.current);
            (self.length, self.met) = (self.length + 1, 0);
        }
        if self.shorter.is_empty() {
            return Ok(None);
        }
        let (place, symbol) = direction.extension(self.met, self.shorter.len(), symbols);
        self.met += 1;
        let (kept, settled) = &self.shorter[place];
        let (fresh, word) = (
            self.residues.write(settled, symbol),
            Extension {
                kept: *kept,
                symbol: Symbol(symbol as u32),
            },
        );
        if self.echelon.insert(&fresh, control)? {
            self.words.push(word);
            // Two bases may grow side by side.
            let residues =
                self.echelon.stored + (self.shorter.len() + self.current.len()) * fresh.len();
            control.allow(2 * 4 * residues as u64, || {
                let (count, size) = (thousands(self.words.len()), thousands(fresh.len()));
                format!("comparing frequencies with {count} vectors of {size} entries")
            })?;
            self.current
                .push((self.words.len(), self.residues.solver.solve(&fresh)));
        }
        Ok(Some(Met { word, fresh }))
    }

    pub fn word(&self, word: Extension) -> Vec<Symbol> {
        let shorter = |word: &Extension| Some(self.words[word.kept.checked_sub(1)?]);
        let latest_first = std::iter::successors(Some(word), shorter).map(|word| word.symbol);
        self.residues
            .direction
            .opposite()
            .reading(&Vec::from_iter(latest_first))
    }
}
