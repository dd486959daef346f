//! Prefix selectors, from a deterministic automaton or a regular expression.

use super::alphabet::{Alphabet, Word};
use super::regex::minimal_dfa;
use super::transducer::{MAX_TRANSITIONS, State, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{quoted, thousands};

/// Which prefix decides whether a symbol is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The prefix before the symbol.
    Oblivious,
    /// The prefix that ends with the symbol.
    NonOblivious,
}

impl Selection {
    /// The name of a session that selects by this language.
    pub(crate) fn title(self, language: &str) -> String {
        match self {
            Self::Oblivious => format!("Oblivious selection by {language}"),
            Self::NonOblivious => format!("Non-oblivious selection by {language}"),
        }
    }
}

impl Transducer {
    /// The selector that keeps a symbol when its prefix matches the whole of `regex`.
    ///
    /// The expression is made of the alphabet's symbols, `λ`, `.`, `[…]`, `(…)`, `|`, `*`, `+`, `?`
    /// and `{m,n}`. White space is ignored, and `\` makes a symbol of an operator.
    ///
    /// # Errors
    /// [`Error::Invalid`] names the column of a mistake. [`Error::Limit`] when the automaton is huge.
    pub fn regex_selector(
        regex: &str,
        alphabet: &Alphabet,
        selection: Selection,
        control: &Control,
    ) -> Result<Self> {
        minimal_dfa(regex, alphabet, control)?.selector(selection)
    }

    /// The selector that keeps a symbol when its prefix leads this machine to an accepting state.
    /// Outputs are ignored, and a missing transition rejects from then on.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the machine is not deterministic.
    pub fn selector(&self, selection: Selection) -> Result<Self> {
        let (input, starts) = (self.input(), self.initial_states().count());
        if starts != 1 {
            return Err(Error::Invalid(format!(
                "a selector needs an automaton with one initial state, and this one has {starts}"
            )));
        }
        if (self.states().len() + 1).saturating_mul(input.len()) > MAX_TRANSITIONS {
            return Err(Error::Limit(format!(
                "the selector would have more than {} transitions; use a smaller automaton",
                thousands(MAX_TRANSITIONS)
            )));
        }
        let mut targets: Vec<Option<State>> = vec![None; self.states().len() * input.len()];
        for transition in self.transitions() {
            let first = *targets[transition.from.index() * input.len() + transition.read.index()]
                .get_or_insert(transition.to);
            if first != transition.to {
                return Err(Error::Invalid(format!(
                    "a selector needs a deterministic automaton, but state {} reads {} into both {} and {}",
                    quoted(self.name(transition.from)),
                    quoted(input.name(transition.read)),
                    quoted(self.name(first)),
                    quoted(self.name(transition.to))
                )));
            }
        }
        let mut selector = Self {
            input: input.clone(),
            output: input.clone(),
            names: self.names.clone(),
            initial: self.initial.clone(),
            accepting: vec![true; self.states().len()],
            transitions: Vec::new(),
        };
        let sink = targets
            .contains(&None)
            .then(|| selector.add_new_state("sink".into()));
        for from in selector.states() {
            for read in input.symbols() {
                let to = targets
                    .get(from.index() * input.len() + read.index())
                    .copied()
                    .flatten()
                    .or(sink)
                    .unwrap_or(from);
                let judge = if selection == Selection::Oblivious {
                    from
                } else {
                    to
                };
                let write: Word = (Some(judge) != sink && self.is_accepting(judge))
                    .then_some(read)
                    .into_iter()
                    .collect();
                selector.transitions.push(Transition {
                    from,
                    read,
                    write,
                    to,
                });
            }
        }
        Ok(selector)
    }
}
