//! The composition of two transducers.
//!
//! A run of the composite must accept on both sides, and the second side has an infinite run only
//! if the first writes for ever. So each state also holds whose turn it is to accept.

use foldhash::HashMap;

use super::alphabet::{Symbol, Word};
use super::bits::in_series;
use super::transducer::{MAX_TRANSITIONS, MAX_WRITTEN, State, Transducer, Transition};
use super::trim::{Trim, trimmed};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::{quoted, thousands};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Turn {
    /// Both sides have just accepted: the composite does too.
    Done,
    First,
    Second,
}

/// A run of the second machine on one word of the first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Passage {
    state: State,
    has_accepted: bool,
    written: Word,
}

struct Composer<'a> {
    second: &'a Transducer,
    trim: Trim,
    /// The second machine's letter for each output symbol of the first.
    letters: Vec<Symbol>,
    size: usize,
    control: &'a Control,
}

fn too_large() -> Error {
    Error::Limit(format!(
        "the composite outgrows its limit of {} transitions and {} output symbols; compose smaller machines",
        thousands(MAX_TRANSITIONS),
        thousands(MAX_WRITTEN)
    ))
}

/// What becomes of an input on which the first machine writes only a finite word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Silence {
    Rejected,
    /// If the second machine is deterministic, so that what it has written by then is final.
    Kept,
}

impl Transducer {
    /// The trim transducer in which `second` reads what this one writes. Strings of bits of
    /// different widths pass bit by bit, most significant first.
    ///
    /// # Errors
    /// [`Error::Invalid`] when an output symbol of this one is no input symbol of `second`.
    /// [`Error::Limit`] past 5,000,000 transitions.
    pub fn compose(&self, second: &Self, control: &Control) -> Result<Self> {
        if !self.output.has_other_width_than(&second.input) {
            return self.composite(second, Silence::Rejected, control);
        }
        let [first, second] = in_series([self, second].map(|it| it.clone().into()), control)?;
        first.composite(&second, Silence::Rejected, control)
    }

    pub(super) fn composite(
        &self,
        second: &Self,
        silence: Silence,
        control: &Control,
    ) -> Result<Self> {
        let letter = |name| {
            second.input.lookup(name).map_err(|cause| {
                Error::Invalid(format!("the alphabets do not fit: the first machine writes {}, which the second cannot read ({cause})", quoted(name)))
            })
        };
        let letters = self.output.names().map(letter).collect::<Result<_>>()?;
        control.begin("composing", 0);
        let mut composer = Composer {
            second,
            trim: Trim::new(second, control)?,
            letters,
            size: 0,
            control,
        };
        let trim = Trim::new(self, control)?;
        // Then the second side accepts whatever happens, and need not be waited for.
        let is_second_sure = !second.accepting.contains(&false)
            && (silence == Silence::Kept && composer.trim.is_deterministic(second)
                || !self.has_silent_cycle(control)?);

        let (mut states, mut transitions) = (Vec::new(), Vec::new());
        for left in trim.starts(self) {
            states.extend(
                composer
                    .trim
                    .starts(second)
                    .map(|right| (left, right, Turn::Done)),
            );
            if states.len() > MAX_TRANSITIONS {
                return Err(too_large());
            }
        }
        let (starts, mut from) = (states.len(), State(0));
        let mut numbers: HashMap<_, State> = states.iter().copied().zip((0..).map(State)).collect();
        while let Some(&(left, right, turn)) = states.get(from.index()) {
            for transition in trim
                .leaving(left)
                .iter()
                .map(|&place| &self.transitions[place as usize])
            {
                for passage in composer.passages(right, transition.write())? {
                    let turn = match turn {
                        Turn::Done | Turn::First if !self.is_accepting(transition.to) => {
                            Turn::First
                        }
                        _ if passage.has_accepted || is_second_sure => Turn::Done,
                        _ => Turn::Second,
                    };
                    let to = *numbers
                        .entry((transition.to, passage.state, turn))
                        .or_insert_with_key(|&key| {
                            states.push(key);
                            State(states.len() as u32 - 1)
                        });
                    transitions.push(Transition {
                        from,
                        read: transition.read,
                        write: passage.written,
                        to,
                    });
                }
                if transitions.len() > MAX_TRANSITIONS {
                    return Err(too_large());
                }
            }
            from.0 += 1;
        }

        let mut whole = Self::new(self.input.clone(), second.output.clone());
        for (index, &(left, right, turn)) in states.iter().enumerate() {
            control.check()?;
            whole.add_new_state(format!(
                "{}_{}{}",
                self.name(left),
                second.name(right),
                ["", ".1", ".2"][turn as usize]
            ));
            (whole.initial[index], whole.accepting[index]) = (index < starts, turn == Turn::Done);
        }
        whole.transitions = transitions;
        trimmed(whole, control)
    }

    fn has_silent_cycle(&self, control: &Control) -> Result<bool> {
        let silent = self
            .transitions
            .iter()
            .filter(|transition| transition.write.is_empty());
        let graph = CompressedRows::new(
            self.states().len(),
            silent.map(|transition| (transition.from.0, transition.to.0)),
            control,
        )?;
        Ok(graph.components(control)?.is_cyclic.contains(&true))
    }
}

impl Composer<'_> {
    fn passages(&mut self, state: State, word: &[Symbol]) -> Result<Vec<Passage>> {
        self.control.check()?;
        let mut passages = vec![Passage {
            state,
            has_accepted: false,
            written: Word::new(),
        }];
        for symbol in word {
            for mut passage in std::mem::take(&mut passages) {
                self.control.check()?;
                let places =
                    self.trim
                        .reading(self.second, passage.state, self.letters[symbol.index()]);
                for (index, &place) in places.iter().enumerate() {
                    let transition = &self.second.transitions[place as usize];
                    // Only a fork copies the word, so a long one takes linear time.
                    let mut written = if index + 1 == places.len() {
                        std::mem::take(&mut passage.written)
                    } else {
                        self.size += passage.written.len() + 16;
                        passage.written.clone()
                    };
                    written.extend_from_slice(transition.write());
                    self.size += transition.write().len();
                    if self.size > MAX_WRITTEN {
                        return Err(too_large());
                    }
                    passages.push(Passage {
                        state: transition.to,
                        has_accepted: passage.has_accepted
                            || self.second.is_accepting(transition.to),
                        written,
                    });
                }
            }
            passages.sort_unstable();
            passages.dedup();
        }
        Ok(passages)
    }
}
