//! A transducer from a step function, by exploring the states that it reaches.

use std::fmt::Debug;
use std::hash::Hash;

use foldhash::HashMap;

use super::alphabet::{Alphabet, Symbol};
use super::transducer::{MAX_TRANSITIONS, MAX_WRITTEN, State, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted, thousands};

impl Transducer {
    /// The transducer whose states are the values that `step` reaches from `start`.
    ///
    /// `step` is given a state and a letter, and gives a `(word, next state)` for each transition
    /// on that letter: `Some` for a deterministic machine, `None` to reject, or several to guess.
    /// Letters and symbols are places in their alphabets. Each state is named as [`Debug`] prints
    /// it, and accepts. The states are in the order in which a breadth-first search meets them.
    ///
    /// ```
    /// use borel::{Alphabet, Control, Source, Transducer, analyse};
    ///
    /// // A self-synchronising scrambler, with the polynomial x⁷ + x⁶ + 1.
    /// let (bits, control) = (Alphabet::new(["0", "1"])?, Control::new());
    /// let step = |&register: &usize, bit: usize| {
    ///     let out = (bit ^ register >> 6 ^ register >> 5) & 1;
    ///     Some(([out], (register << 1 | out) & 0x7f))
    /// };
    /// let scrambler = Transducer::explore(bits.clone(), bits, 0, step, 1_000, &control)?;
    /// assert_eq!(scrambler.states().len(), 128);
    ///
    /// // It hides a bias from every block of up to seven bits.
    /// let analysis = analyse(scrambler, &"0.9,0.1".parse::<Source>()?, &control)?;
    /// assert_eq!(
    ///     analysis.summary(),
    ///     "Does not preserve normality: block 00000000 has frequency 9/1280, not 1/256, for almost every input"
    /// );
    /// # Ok::<(), borel::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`] past `max_states` states, 5,000,000 transitions or 2²⁷ output symbols.
    /// [`Error::Invalid`] when a word has a number that is no place in `output`.
    pub fn explore<S, W, T>(
        input: Alphabet,
        output: Alphabet,
        start: S,
        mut step: impl FnMut(&S, usize) -> T,
        max_states: usize,
        control: &Control,
    ) -> Result<Self>
    where
        S: Clone + Debug + Eq + Hash,
        W: IntoIterator<Item = usize>,
        T: IntoIterator<Item = (W, S)>,
    {
        control.begin("exploring the states", 0);
        let mut explorer = Explorer {
            machine: Self::new(input, output),
            values: Vec::new(),
            numbers: HashMap::default(),
            max_states,
            symbols: 0,
        };
        let mut from = explorer.state(start)?;
        explorer.machine.initial[from.index()] = true;
        while let Some(value) = explorer.values.get(from.index()).cloned() {
            for read in explorer.machine.input.symbols() {
                control.reach(from.0.into())?;
                for (word, next) in step(&value, read.index()) {
                    explorer.add(from, read, word, next)?;
                }
            }
            from.0 += 1;
        }
        Ok(explorer.machine)
    }
}

struct Explorer<S> {
    machine: Transducer,
    /// The value behind each state, and the state of each value.
    values: Vec<S>,
    numbers: HashMap<S, State>,
    max_states: usize,
    symbols: usize,
}

fn too_many(limit: usize, what: &str) -> Error {
    Error::Limit(format!(
        "the step function makes more than the limit of {} {what}",
        thousands(limit)
    ))
}

impl<S: Clone + Debug + Eq + Hash> Explorer<S> {
    fn state(&mut self, value: S) -> Result<State> {
        if let Some(&known) = self.numbers.get(&value) {
            return Ok(known);
        }
        if self.values.len() == self.max_states {
            return Err(too_many(self.max_states, "states"));
        }
        let mut name = format!("{value:?}");
        if self.machine.find_state(&name).is_some() {
            name = format!("{name}#{}", self.values.len());
        }
        let state = self.machine.add_new_state(name);
        self.numbers.insert(value.clone(), state);
        self.values.push(value);
        Ok(state)
    }

    fn add(
        &mut self,
        from: State,
        read: Symbol,
        word: impl IntoIterator<Item = usize>,
        next: S,
    ) -> Result<()> {
        let (to, machine) = (self.state(next)?, &mut self.machine);
        let symbol = |place: usize| {
            self.symbols += 1;
            if self.symbols > MAX_WRITTEN {
                return Err(too_many(MAX_WRITTEN, "output symbols"));
            }
            if place >= machine.output.len() {
                return Err(Error::Invalid(format!(
                    "state {} writes symbol number {place} on reading {}, but the output alphabet has {}, numbered from 0",
                    quoted(machine.name(from)),
                    quoted(machine.input.name(read)),
                    count(machine.output.len(), "symbol")
                )));
            }
            Ok(Symbol(place as u32))
        };
        let write = word.into_iter().map(symbol).collect::<Result<_>>()?;
        if machine.transitions.len() == MAX_TRANSITIONS {
            return Err(too_many(MAX_TRANSITIONS, "transitions"));
        }
        machine.transitions.push(Transition {
            from,
            read,
            write,
            to,
        });
        Ok(())
    }
}
