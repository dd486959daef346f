//! Writing a file, and never over content that the user has not agreed to lose.

use std::fs;
use std::path::PathBuf;

use super::question::{Next, Question};
use super::{Done, SAVING};
use crate::formats::companion_path;
use crate::formats::decode::read_bytes;
use crate::formats::export::Export;
use crate::session::export::save_export;
use crate::session::store::places::{is_same_file, stem_for, unused_session_path};
use crate::session::store::watch::{Fingerprint, Stamp};
use crate::support::error::{Error, Result};
use crate::workbench::Workbench;
use crate::workbench::document::Home;
use crate::workbench::notice::{Mistake, Outcome};

pub(super) enum Purpose {
    /// The file becomes the document's home, and then something else may happen.
    Save(Option<Next>),
    /// With words for what is exported.
    Export(String),
}

pub(crate) struct Write {
    pub(super) path: PathBuf,
    export: Export,
    /// The only content that may be lost.
    may_replace: Option<Fingerprint>,
    purpose: Purpose,
}

impl Write {
    pub(super) fn new(
        path: PathBuf,
        export: Export,
        may_replace: Option<Fingerprint>,
        purpose: Purpose,
    ) -> Self {
        Self {
            path,
            export,
            may_replace,
            purpose,
        }
    }

    /// The files that exist where it would write.
    pub(super) fn occupants(&self) -> Vec<PathBuf> {
        let companions = self.export.companions.iter();
        let companions = companions.map(|(extension, _)| companion_path(&self.path, extension));
        let paths = [self.path.clone()].into_iter().chain(companions);
        paths.filter(|path| path.is_file()).collect()
    }

    pub(super) fn attempt(mut self) -> Result<Done> {
        let occupants = self.occupants();
        if !occupants.is_empty() {
            let contents = occupants
                .iter()
                .map(|path| read_bytes(path).unwrap_or_default());
            let content = Fingerprint::of(&contents.collect::<Vec<_>>().concat());
            if self.may_replace.replace(content) != Some(content) {
                return Ok(Done::Occupied(self));
            }
        } else if self.path.exists() {
            // Writing to a pipe may never end, and the keys would wait for it.
            let path = self.path.display();
            let cause = format!("cannot write {path}: it is not a regular file");
            return Err(Error::Invalid(cause));
        }
        let written = save_export(&self.path, &self.export);
        written.map_err(|error| Error::Invalid(error.to_string()))?;
        let stamp = Stamp::of(&self.path);
        Ok(Done::Written(self, stamp))
    }
}

impl Workbench {
    /// The path that a user means for a session.
    pub(super) fn session_path(&self, text: &str) -> PathBuf {
        let path = self.files.places.resolve(text.trim());
        match path.extension() {
            None if path.is_dir() => unused_session_path(&path, &self.stem()),
            None if !path.exists() => path.with_extension("ron"),
            _ => path,
        }
    }

    pub(in crate::workbench) fn stem(&self) -> String {
        let home = self.document.home.as_ref();
        match home.and_then(|home| home.path.file_stem()) {
            Some(stem) => stem.to_string_lossy().into(),
            None => stem_for(&self.document.session().name),
        }
    }

    /// Where the session goes unless the user says otherwise.
    pub(in crate::workbench) fn default_path(&self) -> PathBuf {
        match &self.document.home {
            Some(home) if !home.is_import() => home.path.clone(),
            Some(home) => unused_session_path(&home.path.with_file_name(""), &self.stem()),
            None => unused_session_path(&self.files.places.sessions(), &self.stem()),
        }
    }

    /// Saves to the typed path, or the default one. An extension of another format exports.
    pub(in crate::workbench) fn save(&mut self, text: &str, next: Option<Next>) -> Outcome {
        let path = match text.trim() {
            "" => self.default_path(),
            text => self.session_path(text),
        };
        let home = self.document.home.as_ref();
        let home = home.filter(|home| is_same_file(&home.path, &path));
        if let Some(home) = home.filter(|home| home.is_import()) {
            return Err(Mistake::new(format!(
                "{} is the {} file that this session was read from; choose another name",
                self.document.title(),
                home.format.title()
            )));
        }
        let (is_home, has_comments) = (home.is_some(), home.is_some_and(|home| home.has_comments));
        if !is_home && next.is_none() && self.export_machine(&path)? {
            return Ok(());
        }
        match has_comments {
            true => self.ask(Question::Comments(path, next)),
            false => self.write_session(path, next),
        }
        Ok(())
    }

    pub(super) fn write_session(&mut self, path: PathBuf, next: Option<Next>) {
        let home = self.document.home.as_ref();
        let home = home.filter(|home| is_same_file(&home.path, &path));
        let may_replace = home.and_then(|home| home.content);
        let (session, folder) = (self.session_with_view(), self.files.places.sessions());
        self.start_task(SAVING, move |_| {
            if path.parent() == Some(&folder) {
                // If this fails, so does the write, and that says why.
                let _ = fs::create_dir_all(folder);
            }
            Write::new(
                path,
                session.to_ron().into(),
                may_replace,
                Purpose::Save(next),
            )
            .attempt()
        });
    }

    pub(super) fn written(&mut self, write: Write, stamp: Option<Stamp>) {
        let name = self.files.places.abbreviate(&write.path);
        let next = match write.purpose {
            Purpose::Save(next) => next,
            Purpose::Export(about) => {
                let done = format!("exported {name}: {about}");
                return self.inform([vec![done], write.export.notices].concat().join("; "));
            }
        };
        self.files.places.remember(&write.path);
        let content = Fingerprint::of(write.export.text.as_bytes());
        self.document.home = Some(Home::session(write.path, Some(content)));
        self.document.mark_saved();
        self.watch_home(stamp);
        self.update_recovery();
        self.inform(format!("saved {name}"));
        if let Some(next) = next {
            self.proceed(next);
        }
    }
}
