//! Changes to states and symbols, each of which keeps the machine well formed.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::machine::{Alphabet, Source, State, Symbol, Transducer, Transition};
use crate::session::Session;
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted};

/// One of a machine's two alphabets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Input,
    Output,
}

impl Side {
    /// The source, or for the output the target.
    pub fn law(self, session: &mut Session) -> &mut Source {
        match self {
            Self::Input => &mut session.source,
            Self::Output => &mut session.target,
        }
    }

    /// Makes an error about a source speak of this side's law.
    pub fn rewording(self) -> fn(Error) -> Error {
        match self {
            Self::Input => std::convert::identity,
            Self::Output => crate::machine::source::about_target,
        }
    }

    pub const BOTH: [Self; 2] = [Self::Input, Self::Output];

    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
        }
    }

    pub fn of(self, machine: &Transducer) -> &Alphabet {
        match self {
            Self::Input => &machine.input,
            Self::Output => &machine.output,
        }
    }

    pub(super) fn of_mut(self, machine: &mut Transducer) -> &mut Alphabet {
        match self {
            Self::Input => &mut machine.input,
            Self::Output => &mut machine.output,
        }
    }

    pub fn symbols(self, transition: &Transition) -> &[Symbol] {
        match self {
            Self::Input => std::slice::from_ref(&transition.read),
            Self::Output => &transition.write,
        }
    }

    fn symbols_mut(self, transition: &mut Transition) -> &mut [Symbol] {
        match self {
            Self::Input => std::slice::from_mut(&mut transition.read),
            Self::Output => &mut transition.write,
        }
    }
}

/// The machine of a session, copied first if a worker still reads it.
pub(crate) fn machine_of(session: &mut Session) -> &mut Transducer {
    Arc::make_mut(&mut session.transducer)
}

pub(crate) fn rename_state(machine: &mut Transducer, state: State, name: &str) -> Result<()> {
    if machine.find_state(name).is_some_and(|other| other != state) {
        let name = quoted(name);
        return Err(Error::Invalid(format!("there is already a state {name}")));
    }
    let renamed = |other| {
        if other == state {
            name
        } else {
            machine.name(other)
        }
    };
    machine.names = Arc::new(machine.states().map(renamed).collect());
    Ok(())
}

pub(crate) fn rename_symbol(
    machine: &mut Transducer,
    side: Side,
    symbol: Symbol,
    name: &str,
) -> Result<()> {
    let alphabet = side.of(machine);
    if alphabet.find(name).is_some_and(|other| other != symbol) {
        let (side, name) = (side.name(), quoted(name));
        return Err(Error::Invalid(format!(
            "there is already an {side} symbol {name}"
        )));
    }
    let mut names: Vec<&str> = alphabet.names().collect();
    names[symbol.index()] = name;
    *side.of_mut(machine) = Alphabet::new(names)?;
    Ok(())
}

/// Deletes a symbol with the transitions that use it.
pub(crate) fn delete_symbol(session: &mut Session, side: Side, symbol: Symbol) -> Result<()> {
    let machine = machine_of(session);
    (machine.transitions).retain(|t| !side.symbols(t).contains(&symbol));
    let alphabet = side.of(machine);
    let others = alphabet.symbols().filter(|&other| other != symbol);
    let alphabet = Alphabet::new(others.map(|other| alphabet.name(other)))?;
    set_alphabet(session, side, alphabet)
}

/// Replaces an alphabet by one that has every symbol in use.
pub(crate) fn set_alphabet(session: &mut Session, side: Side, alphabet: Alphabet) -> Result<()> {
    let old = side.of(&session.transducer);
    let moved: Vec<Option<Symbol>> = old.names().map(|name| alphabet.find(name)).collect();
    let transitions = session.transducer.transitions();
    let mut used = transitions.iter().flat_map(|t| side.symbols(t));
    if let Some(lost) = used.find(|symbol| moved[symbol.index()].is_none()) {
        let users = transitions
            .iter()
            .filter(|t| side.symbols(t).contains(lost));
        return Err(Error::Invalid(format!(
            "{} is used by {}; rename or delete it in the list of symbols",
            quoted(old.name(*lost)),
            count(users.count(), "transition")
        )));
    }
    let origins: Option<Vec<Symbol>> = alphabet.names().map(|name| old.find(name)).collect();
    let old = old.clone();
    let law = side.law(session);
    // A table names its symbols, and a target that no longer fits must not turn into a verdict.
    match origins.filter(|origins| origins.len() == old.len()) {
        Some(origins) => *law = law.reordered(&old, &origins)?,
        None if side == Side::Input && law.order().is_some() => *law = Source::default(),
        None => {}
    }
    let machine = machine_of(session);
    for transition in &mut machine.transitions {
        for symbol in side.symbols_mut(transition) {
            *symbol = moved[symbol.index()].unwrap_or(*symbol);
        }
    }
    *side.of_mut(machine) = alphabet;
    Ok(())
}

/// Compares names as people do: `q2` before `q10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (&str, usize, &str) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, name.len() - stem.len(), name)
    }
    key(a).cmp(&key(b))
}
