//! The session being edited: its history, and how it stands to its file.

pub(crate) mod edit;
pub(crate) mod guests;
mod history;
mod home;
pub(crate) mod labels;
pub(crate) mod lines;
pub(crate) mod states;

use self::guests::Guests;
use self::history::History;
use self::history::Revision;
pub(crate) use self::history::{Direction, Travelled};
pub(crate) use self::home::{Assignment, Home};
use super::notice::{Mistake, Notice};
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
    pub home: Option<Home>,
    /// What was read and assumed when the file was opened.
    pub assumptions: Vec<String>,
}

impl Document {
    pub fn new(session: Session, home: Option<Home>) -> Self {
        Self {
            session,
            saved: Some(Revision::default()),
            has_changed: true,
            home,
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
        session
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
        let imported = self.home.as_ref().and_then(|home| home.imported.as_ref());
        self.is_modified() && imported.is_none_or(|it| it.transducer != self.session.transducer)
    }

    /// Another tool's file holds no source or notes, so those that were set here outlast a reload.
    /// A source that no longer fits is kept too: the verdict then says so.
    pub fn carry_over(&self, mut fresh: Session) -> Session {
        if let Some(imported) = self.home.as_ref().and_then(|home| home.imported.as_ref()) {
            (fresh.source, fresh.notes) = (self.session.source.clone(), self.session.notes.clone());
            if self.session.name != imported.name {
                fresh.name = self.session.name.clone();
            }
        }
        fresh
    }

    /// Whether leaving it would lose anything.
    pub fn needs_saving(&self) -> bool {
        self.is_modified() || self.is_stranded
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.history.revision());
        (self.is_stranded, self.has_changed) = (false, true);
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
        Ok(match self.advance(brief, session, guests) {
            false => Notice::info("nothing changed"),
            true if is_weighty => Notice::warning(remarks.join("; ")),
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
        differs
    }

    pub fn can(&self, direction: Direction) -> bool {
        self.history.can(direction)
    }

    pub fn travel(&mut self, direction: Direction) -> Option<Travelled> {
        let travelled = (self.history).travel(direction, &mut self.session, &mut self.guests);
        self.has_changed |= travelled.is_some();
        travelled
    }
}
