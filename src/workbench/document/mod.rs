//! The session being edited: its history, and how it stands to its file.

pub(crate) mod edit;
pub(crate) mod guests;
mod history;
mod home;
pub(crate) mod labels;
pub(crate) mod lines;
mod settings;
pub(crate) mod states;

use std::sync::Arc;

use self::guests::Guests;
use self::history::History;
use self::history::Revision;
pub(crate) use self::history::{Direction, Travelled};
pub(crate) use self::home::{Assignment, Fault, Home};
use self::settings::Settings;
use super::notice::{Mistake, Notice};
use crate::circuit::trace::KeptCircuit;
use crate::machine::Transducer;
use crate::session::Session;
use crate::session::store::places::stem_for;
use crate::session::view::View;

#[derive(Default)]
pub(crate) struct Document {
    session: Session,
    guests: Guests,
    history: History,
    /// The revision that need not be saved. `None` when nothing else holds any of them.
    saved: Option<Revision>,
    /// Its file is gone or no longer opens, so this is the last copy.
    is_stranded: bool,
    has_changed: bool,
    pub settings: Settings,
    pub home: Option<Home>,
    /// The circuit that it follows, unless that is its home.
    pub circuit: Option<Home>,
    /// What was read and assumed when the file was opened.
    pub assumptions: Vec<String>,
}

impl Document {
    pub fn new(session: Session, home: Option<Home>, circuit: Option<Home>) -> Self {
        Self {
            session,
            saved: Some(Revision::default()),
            has_changed: true,
            home,
            circuit,
            ..Self::default()
        }
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    pub fn machine(&self) -> &Transducer {
        &self.session.transducer
    }

    /// The session as a file holds it.
    pub fn with_view(&self, view: &View) -> Session {
        let mut session = self.session.clone();
        session.view = Some(view.clone());
        if let Some((circuit, read)) = self.followed().zip(self.imported()) {
            session.link_to(&circuit.path, &circuit.options, read);
        }
        session
    }

    /// The file of another tool that the machine was read from.
    pub fn origin(&self) -> Option<&Home> {
        (self.circuit.as_ref()).or(self.home.as_ref().filter(|home| home.is_import()))
    }

    /// The origin, if it is a circuit.
    pub fn followed(&self) -> Option<&Home> {
        self.origin().filter(|it| it.format.is_circuit())
    }

    /// The circuit behind the machine, while it is the one that the circuit gave.
    pub fn gates(&self) -> KeptCircuit {
        let read = match self.session.unlisted() {
            Some(_) => Some(&self.session),
            None => self.imported().filter(|_| !self.is_detached()),
        };
        read.map(|it| it.gates.clone()).unwrap_or_default()
    }

    fn imported(&self) -> Option<&Session> {
        self.origin()?.imported.as_ref()
    }

    /// Whether the machine is no longer the one that its origin gave.
    pub fn is_detached(&self) -> bool {
        (self.imported()).is_some_and(|it| {
            !Arc::ptr_eq(&it.transducer, &self.session.transducer)
                || it.unlisted() != self.session.unlisted()
        })
    }

    /// Shares the origin's machine if the two are equal, so that each frame need not compare them.
    fn reattach(&mut self) {
        let machine = self.imported().map(|it| it.transducer.clone());
        if let Some(machine) = machine.filter(|it| self.is_detached() && **it == *self.machine()) {
            (self.session.transducer, self.has_changed) = (machine, true);
        }
    }

    /// Whether its content, or how it stands to its file, has changed since this was last asked.
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    pub fn is_modified(&self) -> bool {
        self.saved != Some(self.history.revision())
    }

    /// Whether reading its file again would lose an edit. See [`carry_over`](Self::carry_over).
    pub fn would_lose_by_reloading(&self) -> bool {
        match self.home.as_ref().is_some_and(Home::is_import) {
            true => self.is_detached(),
            false => self.is_modified(),
        }
    }

    /// What its origin gives now, with the notes, the reference, and the laws and name that were set here.
    /// A source that no longer fits is kept too: the verdict then says so.
    pub fn carry_over(&self, mut fresh: Session) -> Session {
        if let Some(imported) = self.imported() {
            fresh.notes = self.session.notes.clone();
            fresh.reference = self.session.reference.clone();
            fresh.target = self.session.target.clone();
            if self.session.source != imported.source {
                fresh.source = self.session.source.clone();
            }
            if self.session.name != imported.name || self.circuit.is_some() {
                fresh.name = self.session.name.clone();
            }
        }
        fresh
    }

    /// Whether leaving it would lose anything.
    pub fn needs_saving(&self) -> bool {
        self.is_modified() || self.is_stranded || !self.settings.unsaved().is_empty()
    }

    pub fn is_stranded(&self) -> bool {
        self.is_stranded
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.history.revision());
        (self.is_stranded, self.has_changed) = (false, true);
    }

    /// Takes what the circuit that it follows gives now. That is no edit unless the flags are new.
    pub fn take_circuit(&mut self, fresh: Session, circuit: Option<Home>) {
        let flags = |it: &Option<Home>| it.as_ref().map(|it| it.options.flags());
        let is_saved = !self.is_modified() && flags(&self.circuit) == flags(&circuit);
        let session = self.carry_over(fresh);
        self.circuit = circuit;
        self.replace("reloaded the circuit".into(), session);
        (self.saved, self.has_changed) = (is_saved.then(|| self.history.revision()), true);
    }

    pub fn mark_unsaved(&mut self) {
        (self.saved, self.has_changed) = (None, true);
    }

    pub fn set_stranded(&mut self, is_stranded: bool) {
        self.has_changed |= self.is_stranded != is_stranded;
        self.is_stranded = is_stranded;
    }

    /// The file's name, or else the session's.
    pub fn title(&self) -> String {
        match self.home.as_ref().and_then(|home| home.path.file_name()) {
            Some(name) => name.to_string_lossy().into(),
            None if self.session.name.is_empty() => "untitled".into(),
            None => self.session.name.clone(),
        }
    }

    /// What the names of files made from it begin with.
    pub fn stem(&self) -> String {
        match self.home.as_ref().and_then(|home| home.path.file_stem()) {
            Some(stem) => stem.to_string_lossy().into(),
            None => stem_for(&self.session.name),
        }
    }

    /// Runs `change` on a copy, which becomes the next version unless it fails. It returns what it
    /// did, for the notice and for undo.
    pub fn edit(
        &mut self,
        change: impl FnOnce(&mut Session, &mut Guests) -> Result<String, Mistake>,
    ) -> Result<Notice, Mistake> {
        let (mut session, mut guests) = (self.session.clone(), self.guests.clone());
        let mut remarks = vec![change(&mut session, &mut guests)?];
        remarks.extend(guests.dismiss_states(&mut session));
        remarks.extend(guests.dismiss_symbols(&mut session)?);
        remarks.extend(guests.mind_source(&self.session, &mut session));
        let sizes = |machine: &Transducer| (machine.input().len(), machine.output().len());
        let is_weighty = sizes(&session.transducer) != sizes(self.machine());
        let brief = remarks[0].split(';').next().unwrap_or_default().to_owned();
        let (was_detached, differs) = (self.is_detached(), self.advance(brief, session, guests));
        let left = (self.followed()).filter(|_| !was_detached && self.is_detached());
        remarks.extend(left.map(|it| {
            format!(
                "the machine no longer follows {}, until this is undone",
                it.name()
            )
        }));
        Ok(match differs {
            false => Notice::info("nothing changed"),
            true if is_weighty || left.is_some() => Notice::warning(remarks.join("; ")),
            true => Notice::info(remarks.join("; ")),
        })
    }

    /// Makes `session`, which comes from a file, the next version. Says whether it differs.
    pub fn replace(&mut self, summary: String, session: Session) -> bool {
        self.advance(summary, session, Guests::default())
    }

    fn advance(&mut self, summary: String, mut session: Session, guests: Guests) -> bool {
        // The view is where the document opened, and no part of its history.
        session.view = self.session.view.clone();
        let differs = (self.history).record(summary, &self.session, &self.guests, &session);
        if differs {
            (self.session, self.has_changed) = (session, true);
        }
        self.guests = guests;
        self.reattach();
        differs
    }

    pub fn can(&self, direction: Direction) -> bool {
        self.history.can(direction)
    }

    pub fn travel(&mut self, direction: Direction) -> Option<Travelled> {
        let travelled = (self.history).travel(direction, &mut self.session, &mut self.guests);
        self.has_changed |= travelled.is_some();
        self.reattach();
        travelled
    }
}
