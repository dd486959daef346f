//! Whether a machine's output depends on its input at all.
//!
//! Suppose that it does not. Each state then has one sequence that is written from there on, and a
//! transition from `p` to `q` that writes `u` says that the sequence of `p` is `u` followed by that
//! of `q`. These equations are solved by unification, which fails exactly where two symbols would
//! have to be equal. Nearly every machine fails within a few transitions of its start.

use foldhash::{HashMap, HashSet};

use super::{State, Symbol, Transition};

/// Unknown sequences, some of which are known to be equal or to start with a symbol.
#[derive(Default)]
struct Sequences {
    of_state: HashMap<State, usize>,
    /// A union-find forest.
    parents: Vec<usize>,
    /// For a root: its first symbol and the sequence after it.
    starts: Vec<Option<(Symbol, usize)>>,
}

impl Sequences {
    fn add(&mut self, start: Option<(Symbol, usize)>) -> usize {
        self.parents.push(self.starts.len());
        self.starts.push(start);
        self.starts.len() - 1
    }

    fn of(&mut self, state: State) -> usize {
        self.of_state.get(&state).copied().unwrap_or_else(|| {
            let sequence = self.add(None);
            self.of_state.insert(state, sequence);
            sequence
        })
    }

    fn root(&mut self, mut sequence: usize) -> usize {
        while self.parents[sequence] != sequence {
            self.parents[sequence] = self.parents[self.parents[sequence]];
            sequence = self.parents[sequence];
        }
        sequence
    }

    /// Makes two sequences equal, and says whether they can be.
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

/// Whether all the runs from `starts` write one and the same sequence, as far as they write.
pub(crate) fn ignores_input<'a, Leaving: IntoIterator<Item = &'a Transition>>(
    starts: impl Iterator<Item = State>,
    leaving: impl Fn(State) -> Leaving,
) -> bool {
    let (mut sequences, mut reached) = (Sequences::default(), Vec::from_iter(starts));
    let whole = sequences.add(None);
    (sequences.of_state).extend(reached.iter().map(|&start| (start, whole)));
    let (mut seen, mut done) = (HashSet::from_iter(reached.iter().copied()), 0);
    while let Some(&state) = reached.get(done) {
        done += 1;
        for transition in leaving(state) {
            let (own, rest) = (sequences.of(state), sequences.of(transition.to));
            let symbols = transition.write.iter().rev();
            let written = symbols.fold(rest, |rest, &symbol| sequences.add(Some((symbol, rest))));
            if !sequences.unify(own, written) {
                return false;
            }
            reached.extend(seen.insert(transition.to).then_some(transition.to));
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ignores(steps: &[(u32, &[u32], u32)]) -> bool {
        let transitions = Vec::from_iter(steps.iter().map(|&(from, write, to)| Transition {
            from: State(from),
            read: Symbol(0),
            write: write.iter().map(|&symbol| Symbol(symbol)).collect(),
            to: State(to),
        }));
        let leaving = |state| transitions.iter().filter(move |it| it.from == state);
        ignores_input([State(0)].into_iter(), leaving)
    }

    #[test]
    fn the_input_may_set_the_pace_but_no_symbol() {
        // 0101…, one symbol or three at a time.
        let paced: [(u32, &[u32], u32); 3] = [(0, &[0], 1), (0, &[0, 1, 0], 1), (1, &[1], 0)];
        assert!(ignores(&paced));
        assert!(ignores(&[&paced[..], &[(1, &[], 1)]].concat()));
        assert!(!ignores(&[&paced[..], &[(1, &[], 0)]].concat()));
        assert!(!ignores(&[(0, &[0], 0), (0, &[1], 0)]));
    }
}
