//! Whether a machine's output depends on its input at all.
//!
//! Suppose that it does not. Each state then has one sequence that is written from there on, and a
//! transition from `p` to `q` that writes `u` says that the sequence of `p` is `u` followed by that
//! of `q`. For nearly every machine, these equations fail within a few transitions of its start.

use foldhash::HashMap;

use super::sequences::Sequences;
use super::{State, Transition};

/// Whether all the runs from `starts` write one and the same sequence, as far as they write.
pub(crate) fn ignores_input<'a, Leaving: IntoIterator<Item = &'a Transition>>(
    starts: impl Iterator<Item = State>,
    leaving: impl Fn(State) -> Leaving,
) -> bool {
    let (mut sequences, mut reached) = (Sequences::default(), Vec::from_iter(starts));
    let (whole, mut done) = (sequences.unknown(), 0);
    let mut of_state = HashMap::from_iter(reached.iter().map(|&start| (start, whole)));
    while let Some(&state) = reached.get(done) {
        done += 1;
        for transition in leaving(state) {
            let rest = *of_state.entry(transition.to).or_insert_with(|| {
                reached.push(transition.to);
                sequences.unknown()
            });
            if !sequences.equate(of_state[&state], &transition.write, rest) {
                return false;
            }
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Symbol;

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
