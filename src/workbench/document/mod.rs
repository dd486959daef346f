//! The session being edited: its history, and how it stands to its file.

pub(crate) mod edit;
mod history;
pub(crate) mod lines;

use std::path::PathBuf;

use self::history::History;
pub(crate) use self::history::{Direction, Revision, Travelled};
use crate::formats::{Format, ImportOptions};
use crate::session::Session;
use crate::session::store::watch::Fingerprint;

/// The file that a document came from, or is meant for.
#[derive(Clone, Debug)]
pub(crate) struct Home {
    pub path: PathBuf,
    /// Unless this is RON the file is another tool's, and is never saved to.
    pub format: Format,
    pub options: ImportOptions,
    pub has_comments: bool,
    /// What the file held when it was last read or written. `None` when there was no file.
    pub content: Option<Fingerprint>,
}

impl Home {
    pub fn session(path: PathBuf, content: Option<Fingerprint>) -> Self {
        Self {
            path,
            format: Format::Ron,
            options: ImportOptions::default(),
            has_comments: false,
            content,
        }
    }

    pub fn is_import(&self) -> bool {
        self.format != Format::Ron
    }
}

#[derive(Default)]
pub(crate) struct Document {
    session: Session,
    history: History,
    /// The revision that need not be saved. `None` when nothing else holds any of them.
    saved: Option<Revision>,
    pub home: Option<Home>,
    /// What was read and assumed when the file was opened.
    pub assumptions: Vec<String>,
}

impl Document {
    pub fn new(session: Session, home: Option<Home>) -> Self {
        Self {
            session,
            history: History::default(),
            saved: Some(Revision::default()),
            home,
            assumptions: Vec::new(),
        }
    }

    pub fn session(&self) -> &Session {
        &self.session
    }

    pub fn revision(&self) -> Revision {
        self.history.revision()
    }

    pub fn is_modified(&self) -> bool {
        self.saved != Some(self.revision())
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.revision());
    }

    pub fn mark_unsaved(&mut self) {
        self.saved = None;
    }

    /// The file's name, or else the session's.
    pub fn title(&self) -> String {
        match self.home.as_ref().and_then(|home| home.path.file_name()) {
            Some(name) => name.to_string_lossy().into(),
            None if self.session.name.is_empty() => "untitled".into(),
            None => self.session.name.clone(),
        }
    }

    /// Makes `session` the next version, as one step to undo. Says whether it differs.
    pub fn commit(&mut self, summary: String, mut session: Session) -> bool {
        // The view is where the document opened, and no part of its history.
        session.view = self.session.view.clone();
        let differs = self.history.record(summary, &self.session, &session);
        if differs {
            self.session = session;
        }
        differs
    }

    pub fn can(&self, direction: Direction) -> bool {
        self.history.can(direction)
    }

    pub fn travel(&mut self, direction: Direction) -> Option<Travelled> {
        self.history.travel(direction, &mut self.session)
    }
}
