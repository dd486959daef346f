//! Symbols and states that came with a typed line, and leave with their last use.
//!
//! The size of an alphabet changes the verdict, so a typo that is corrected must leave no trace.

use std::sync::Arc;

use foldhash::HashSet;

use super::edit::{self, Side, machine_of};
use crate::machine::{Alphabet, Source, State, Transducer};
use crate::session::Session;
use crate::support::error::Result;
use crate::support::text::{count, quoted};

/// By name, since edits renumber. Shared, since each step of the history has a copy.
type Names = Arc<HashSet<String>>;

#[derive(Clone, Default)]
pub(crate) struct Guests {
    symbols: [Names; 2],
    states: Names,
    /// Whether each alphabet was the bits of a new session, which gave way to letters.
    displaced_bits: [bool; 2],
    /// The last source that was dropped because it no longer fitted, with the alphabet that it fits.
    shelved_source: Option<Arc<(Alphabet, Source)>>,
}

/// `` `a` `b` ``, or a count.
pub(super) fn list_symbols<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    match names.len() {
        ..=6 => names.map(quoted).collect::<Vec<_>>().join(" "),
        many => count(many, "symbol"),
    }
}

impl Guests {
    pub(super) fn admit_symbols<'a>(&mut self, side: Side, names: impl Iterator<Item = &'a str>) {
        Arc::make_mut(&mut self.symbols[side as usize]).extend(names.map(String::from));
    }

    pub(super) fn admit_states<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        Arc::make_mut(&mut self.states).extend(names.map(String::from));
    }

    pub(super) fn has_state(&self, name: &str) -> bool {
        self.states.contains(name)
    }

    pub(super) fn displace_bits(&mut self, side: Side, machine: &mut Transducer) {
        *side.of_mut(machine) = Alphabet::default();
        self.displaced_bits[side as usize] = true;
    }

    /// The user has said what the alphabet is, so all of it stays.
    pub fn declare(&mut self, side: Side) {
        self.symbols[side as usize] = Names::default();
        self.displaced_bits[side as usize] = false;
    }

    /// Removes the symbols that nothing uses, and says which.
    pub(super) fn dismiss_symbols(&mut self, session: &mut Session) -> Result<Vec<String>> {
        let mut remarks = Vec::new();
        for side in Side::BOTH {
            let guests = &mut self.symbols[side as usize];
            if guests.is_empty() {
                continue;
            }
            let alphabet = side.of(&session.transducer).clone();
            let mut stays: Vec<bool> = alphabet.names().map(|it| !guests.contains(it)).collect();
            for transition in session.transducer.transitions() {
                (side.symbols(transition).iter()).for_each(|it| stays[it.index()] = true);
            }
            let (kept, gone): (Vec<_>, Vec<_>) =
                alphabet.symbols().partition(|it| stays[it.index()]);
            let mut kept = Alphabet::new(kept.iter().map(|&it| alphabet.name(it)))?;
            if guests.iter().any(|name| kept.find(name).is_none()) {
                Arc::make_mut(guests).retain(|name| kept.find(name).is_some());
            }
            if !gone.is_empty() {
                if kept.is_empty() && std::mem::take(&mut self.displaced_bits[side as usize]) {
                    kept = Alphabet::bits();
                }
                edit::set_alphabet(session, side, kept)?;
                let gone = list_symbols(gone.iter().map(|&it| alphabet.name(it)));
                remarks.push(format!("dropped {gone} from the {} alphabet", side.name()));
            }
        }
        Ok(remarks)
    }

    /// Removes the states that have no transition and are not initial, and says which.
    pub(super) fn dismiss_states(&mut self, session: &mut Session) -> Option<String> {
        if self.states.is_empty() {
            return None;
        }
        let machine = &session.transducer;
        let mut is_used = machine.initial.clone();
        for transition in machine.transitions() {
            (
                is_used[transition.from.index()],
                is_used[transition.to.index()],
            ) = (true, true);
        }
        let stays = |&state: &State| is_used[state.index()] || !self.has_state(machine.name(state));
        let (kept, gone): (Vec<_>, Vec<_>) = machine.states().partition(stays);
        let remark = match gone[..] {
            [] => None,
            [one] => Some(format!("dropped state {}", quoted(machine.name(one)))),
            _ => Some(format!("dropped {}", count(gone.len(), "unused state"))),
        };
        if remark.is_some() {
            machine_of(session).keep_states(&kept);
        }
        let is_there = |name: &String| session.transducer.find_state(name).is_some();
        if !self.states.iter().all(is_there) {
            Arc::make_mut(&mut self.states).retain(is_there);
        }
        remark
    }

    /// Shelves a source that a change of the input alphabet has dropped, or brings one back.
    pub(super) fn mind_source(&mut self, old: &Session, new: &mut Session) -> Option<String> {
        let input = new.transducer.input();
        if old.transducer.input() == input || new.source != Source::default() {
            return None;
        }
        if let Some(shelved) = self.shelved_source.take_if(|it| it.0 == *input) {
            new.source = shelved.1.clone();
            return Some("the source is back".into());
        }
        (!old.source.is_uniform()).then(|| {
            let shelved = (old.transducer.input().clone(), old.source.clone());
            self.shelved_source = Some(Arc::new(shelved));
            "the source is uniform again".into()
        })
    }
}
