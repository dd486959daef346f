//! Edits that wait for an answer, since they may not be what was meant.

use crate::machine::{State, Transducer};
use crate::support::text::{nfc, quoted};
use crate::workbench::document::edit::Side;
use crate::workbench::document::labels::{Reading, Typed};
use crate::workbench::document::lines::Destination;
use crate::workbench::notice::Notice;
use crate::workbench::question::{Answers, Question};

pub(crate) enum Doubt {
    /// Lines with a word that would grow an alphabet.
    Word {
        side: Side,
        word: String,
        typed: Typed,
        destination: Destination,
    },
    /// A state was given the name of another.
    Merge { state: State, into: State },
}

/// What typed text comes to.
pub(crate) enum Taken {
    Done(Notice),
    Ask(Question<Doubt>),
}

/// Each word takes the last few of these.
const READINGS: Answers = &[
    ("l", "a symbol for each letter"),
    ("e", "the empty word"),
    ("s", "one symbol"),
    ("Esc", "back"),
];

pub(super) fn reading(letter: char) -> Reading {
    match letter {
        'e' => Reading::Empty,
        's' => Reading::OneSymbol,
        _ => Reading::Letters,
    }
}

impl Doubt {
    pub(super) fn ask(self, machine: &Transducer) -> Taken {
        let (wording, answers): (String, Answers) = match &self {
            Self::Word { side, word, .. } => {
                let may_split =
                    machine.output().is_one_character_each() && nfc(word).chars().nth(1).is_some();
                let (question, readings) = match side {
                    Side::Input => ("A transition reads only one symbol. Is this one?", 2),
                    Side::Output => ("What is it?", 3 + usize::from(may_split)),
                };
                let (word, side) = (quoted(word), side.name());
                (
                    format!(
                        "{word} is new to the {side} alphabet, whose size changes the verdict. {question}"
                    ),
                    &READINGS[READINGS.len() - readings..],
                )
            }
            Self::Merge { state, into } => {
                let [state, into] = [state, into].map(|&it| quoted(machine.name(it)));
                (
                    format!(
                        "There is already a state {into}. Merge {state} into it, with its transitions?"
                    ),
                    &[("y", "merge"), ("Esc", "back")],
                )
            }
        };
        Taken::Ask(Question {
            wording,
            answers,
            topic: self,
        })
    }
}
