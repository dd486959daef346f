//! Undo and redo, as the differences between one session and the next.

use std::mem::swap;
use std::ops::Range;
use std::sync::Arc;

use super::guests::Guests;
use crate::circuit::trace::KeptCircuit;
use crate::machine::names::Names;
use crate::machine::{Alphabet, Source, Transition};
use crate::session::Session;
use crate::session::reference::Reference;

/// Names one content of the document. Undo returns to an old name; nothing else does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Revision(u64);

/// The stretch of a list that differs, and what the other version has there.
struct Splice<T> {
    range: Range<usize>,
    other: Vec<T>,
}

impl<T: Clone + PartialEq> Splice<T> {
    fn between(here: &[T], other: &[T]) -> Self {
        let same = |(a, b): &(&T, &T)| a == b;
        let start = here.iter().zip(other).take_while(same).count();
        let ends = here[start..].iter().rev().zip(other[start..].iter().rev());
        let tail = ends.take_while(same).count();
        Self {
            range: start..here.len() - tail,
            other: other[start..other.len() - tail].to_vec(),
        }
    }

    fn is_empty(&self) -> bool {
        self.range.is_empty() && self.other.is_empty()
    }

    fn swap(&mut self, list: &mut Vec<T>) {
        let end = self.range.start + self.other.len();
        let incoming = std::mem::take(&mut self.other);
        self.other = list.splice(self.range.clone(), incoming).collect();
        self.range.end = end;
    }
}

/// The way to the neighbouring version. Applying it turns it into its own inverse.
struct Change {
    summary: String,
    revision: Revision,
    guests: Guests,
    name: String,
    notes: String,
    source: Source,
    reference: Option<Arc<Reference>>,
    target: Source,
    gates: KeptCircuit,
    input: Alphabet,
    output: Alphabet,
    names: Arc<Names>,
    initial: Splice<bool>,
    accepting: Splice<bool>,
    transitions: Splice<Transition>,
}

impl Change {
    fn leaves_unchanged(&self, session: &Session) -> bool {
        let machine = &session.transducer;
        (self.transitions.is_empty() && self.initial.is_empty() && self.accepting.is_empty())
            && (&self.name, &self.notes) == (&session.name, &session.notes)
            && self.reference == session.reference
            && (&self.input, &self.output) == (&machine.input, &machine.output)
            && (&self.source, &self.target) == (&session.source, &session.target)
            && self.names == machine.names
            && (session.unlisted()).is_none_or(|it| self.gates.linear() == Some(it))
    }

    fn swap(&mut self, session: &mut Session, revision: &mut Revision) {
        swap(&mut self.revision, revision);
        swap(&mut self.name, &mut session.name);
        swap(&mut self.notes, &mut session.notes);
        swap(&mut self.source, &mut session.source);
        swap(&mut self.reference, &mut session.reference);
        swap(&mut self.target, &mut session.target);
        swap(&mut self.gates, &mut session.gates);
        let machine = Arc::make_mut(&mut session.transducer);
        swap(&mut self.input, &mut machine.input);
        swap(&mut self.output, &mut machine.output);
        swap(&mut self.names, &mut machine.names);
        self.initial.swap(&mut machine.initial);
        self.accepting.swap(&mut machine.accepting);
        self.transitions.swap(&mut machine.transitions);
    }
}

/// A change that was undone or redone.
pub(crate) struct Travelled {
    pub summary: String,
    /// The first transition that it touched.
    pub place: Option<usize>,
}

/// Which way to go in the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

#[derive(Default)]
pub(super) struct History {
    revision: Revision,
    last_issued: u64,
    past: Vec<Change>,
    future: Vec<Change>,
}

impl History {
    pub fn revision(&self) -> Revision {
        self.revision
    }

    /// Records the step from `old` to `new`, unless they are the same. Says whether it did.
    pub fn record(
        &mut self,
        summary: String,
        old: &Session,
        guests: &Guests,
        new: &Session,
    ) -> bool {
        let (before, after) = (&old.transducer, &new.transducer);
        let change = Change {
            summary,
            revision: self.revision,
            guests: guests.clone(),
            name: old.name.clone(),
            notes: old.notes.clone(),
            source: old.source.clone(),
            reference: old.reference.clone(),
            target: old.target.clone(),
            gates: old.gates.clone(),
            input: before.input.clone(),
            output: before.output.clone(),
            names: before.names.clone(),
            initial: Splice::between(&after.initial, &before.initial),
            accepting: Splice::between(&after.accepting, &before.accepting),
            transitions: Splice::between(&after.transitions, &before.transitions),
        };
        if change.leaves_unchanged(new) {
            return false;
        }
        self.last_issued += 1;
        self.revision = Revision(self.last_issued);
        self.past.push(change);
        self.future.clear();
        true
    }

    pub fn can(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.past.is_empty(),
            Direction::Redo => !self.future.is_empty(),
        }
    }

    pub fn travel(
        &mut self,
        direction: Direction,
        session: &mut Session,
        guests: &mut Guests,
    ) -> Option<Travelled> {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let mut change = from.pop()?;
        change.swap(session, &mut self.revision);
        swap(&mut change.guests, guests);
        let touched = &change.transitions;
        let travelled = Travelled {
            summary: change.summary.clone(),
            place: (!touched.is_empty()).then_some(touched.range.start),
        };
        to.push(change);
        Some(travelled)
    }
}
