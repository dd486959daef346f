//! The classes of the paper's last section, and the theorems about them.

use super::transducer::{Transducer, Transition};
use super::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Result;

/// The classes that the trim part of a transducer belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// One initial state, and at most one transition for a state and a letter.
    pub deterministic: bool,
    /// At least one transition for every state and letter.
    pub complete: bool,
    /// Deterministic over one alphabet, and each transition writes its own letter or nothing.
    pub selector: bool,
    /// A selector in which the state that a transition leaves says whether it writes.
    pub oblivious: bool,
    /// Deterministic, and each letter permutes the states.
    pub group: bool,
    /// The theorem that says that it preserves normality, wherever it selects infinitely often.
    pub theorem: Option<Theorem>,
}

/// A theorem on selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theorem {
    /// Oblivious prefix selection by a regular language preserves normality.
    Agafonov,
    /// So does non-oblivious prefix selection by a group language.
    CartonVandehey,
}

impl Class {
    pub(crate) fn new(machine: &Transducer, trim: &Trim, control: &Control) -> Result<Self> {
        let (input, output) = (machine.input(), machine.output());
        let starts = trim.starts(machine).count();
        if starts == 0 {
            return Ok(Self::default());
        }
        let copies: Vec<_> = input.names().map(|name| output.find(name)).collect();
        let has_one_alphabet = input.len() == output.len() && copies.iter().all(Option::is_some);
        let mut class = Self {
            deterministic: starts == 1,
            complete: true,
            selector: has_one_alphabet,
            oblivious: true,
            ..Self::default()
        };
        // Whether the transitions into each state write, where they all agree.
        let mut entered_writing = vec![None; machine.states().len()];
        let mut target_decides = true;
        let useful = machine
            .states()
            .filter(|state| trim.is_useful[state.index()]);
        let leaving = |state| {
            trim.leaving(state)
                .iter()
                .map(|&place| &machine.transitions[place as usize])
        };
        for state in useful.clone() {
            control.check()?;
            let mut previous: Option<&Transition> = None;
            let mut letters = 0;
            for transition in leaving(state) {
                let writes = !transition.write.is_empty();
                letters +=
                    usize::from(previous.is_none_or(|previous| previous.read != transition.read));
                class.selector &=
                    !writes || transition.write() == copies[transition.read.index()].as_slice();
                class.oblivious &=
                    previous.is_none_or(|previous| previous.write.is_empty() != writes);
                target_decides &=
                    *entered_writing[transition.to.index()].get_or_insert(writes) == writes;
                previous = Some(transition);
            }
            class.deterministic &= letters == leaving(state).len();
            class.complete &= letters == input.len();
        }
        class.selector &= class.deterministic;
        class.oblivious &= class.selector;
        class.group = class.deterministic && class.complete;
        let mut last_letter = vec![None; machine.states().len()];
        for letter in input.symbols() {
            control.check()?;
            let mut targets = useful
                .clone()
                .map(|state| machine.transitions[trim.leaving(state)[letter.index()] as usize].to);
            class.group = class.group
                && targets
                    .all(|target| last_letter[target.index()].replace(letter) != Some(letter));
        }
        if class.oblivious {
            class.theorem = Some(Theorem::Agafonov);
        } else if class.selector && class.group && target_decides {
            class.theorem = Some(Theorem::CartonVandehey);
        }
        Ok(class)
    }

    /// `deterministic, complete, oblivious selector`.
    pub(crate) fn describe(self) -> String {
        let selector = if self.oblivious {
            "oblivious selector"
        } else {
            "non-oblivious selector"
        };
        let names = [
            (
                true,
                if self.deterministic {
                    "deterministic"
                } else {
                    "nondeterministic"
                },
            ),
            (self.complete, "complete"),
            (self.group, "group"),
            (self.selector, selector),
        ];
        names
            .iter()
            .filter(|name| name.0)
            .map(|name| name.1)
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl Theorem {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Agafonov => "Agafonov's theorem",
            Self::CartonVandehey => "Carton and Vandehey's theorem",
        }
    }

    pub(crate) fn statement(self) -> &'static str {
        match self {
            Self::Agafonov => {
                "oblivious selection preserves normality, if it selects infinitely often"
            }
            Self::CartonVandehey => {
                "selection by a group automaton preserves normality, if it selects infinitely often"
            }
        }
    }
}
