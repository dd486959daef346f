//! Equations between unknown infinite sequences, each of the form `x = u·y` for a word `u`.
//!
//! They are solved by unification, which fails exactly where two symbols would have to be equal.

use super::alphabet::Symbol;

/// Unknown sequences, some of which are known to be equal or to start with a symbol.
#[derive(Default)]
pub(super) struct Sequences {
    /// A union-find forest.
    parents: Vec<usize>,
    /// For a root: its first symbol and the sequence after it.
    starts: Vec<Option<(Symbol, usize)>>,
}

impl Sequences {
    pub fn unknown(&mut self) -> usize {
        self.add(None)
    }

    /// Makes `whole` equal to `word` followed by `rest`, and says whether it can be.
    pub fn equate(&mut self, whole: usize, word: &[Symbol], rest: usize) -> bool {
        let symbols = word.iter().rev();
        let written = symbols.fold(rest, |rest, &symbol| self.add(Some((symbol, rest))));
        self.unify(whole, written)
    }

    fn add(&mut self, start: Option<(Symbol, usize)>) -> usize {
        self.parents.push(self.starts.len());
        self.starts.push(start);
        self.starts.len() - 1
    }

    fn root(&mut self, mut sequence: usize) -> usize {
        while self.parents[sequence] != sequence {
            self.parents[sequence] = self.parents[self.parents[sequence]];
            sequence = self.parents[sequence];
        }
        sequence
    }

    fn unify(&mut self, mut one: usize, mut other: usize) -> bool {
        loop {
            let (kept, joined) = (self.root(one), self.root(other));
            if kept == joined {
                return true;
            }
            self.parents[joined] = kept;
            let (Some(first), Some(second)) = (self.starts[kept], self.starts[joined]) else {
                self.starts[kept] = self.starts[kept].or(self.starts[joined]);
                return true;
            };
            if first.0 != second.0 {
                return false;
            }
            (one, other) = (first.1, second.1);
        }
    }
}
