//! Opening a file, an example, or the edits of an interrupted session.

use std::path::{Path, PathBuf};

use clap::{Args, FromArgMatches};

use super::Done;
use super::question::{Next, Question};
use crate::formats::ImportOptions;
use crate::formats::decode::read_bytes;
use crate::machine::{Alphabet, Transducer};
use crate::session::Session;
use crate::session::gallery::Example;
use crate::session::load::{self, LoadError};
use crate::session::store::places::{Places, is_same_file};
use crate::session::store::recovery::{Basis, Orphan};
use crate::session::store::watch::{Fingerprint, Stamp};
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted};
use crate::workbench::Workbench;
use crate::workbench::document::{Document, Home};
use crate::workbench::notice::{Mistake, Outcome};

/// About three rows. What is longer is read among the notes.
const LONGEST_NOTICE: usize = 220;

/// A session that is ready to be edited.
pub(crate) struct Opened {
    pub session: Session,
    pub(super) home: Option<Home>,
    /// Taken before the file was read, so that no later change is missed.
    pub(super) stamp: Option<Stamp>,
    pub(super) notices: Vec<String>,
}

impl Opened {
    pub fn unnamed(session: Session) -> Self {
        Self {
            session,
            home: None,
            stamp: None,
            notices: Vec::new(),
        }
    }

    /// A machine over bits with no state yet, meant for `path`.
    pub fn empty(path: Option<&Path>) -> Self {
        let bits = Alphabet::new(["0", "1"]).unwrap_or_default();
        Self {
            home: path.map(|path| Home::session(absolute(path), None)),
            ..Self::unnamed(Session::new(Transducer::new(bits.clone(), bits)))
        }
    }

    /// Reads a file of any format. Standard input and pipes give a session with no file.
    pub fn file(path: &Path, options: &ImportOptions) -> Result<Self, LoadError> {
        let stamp = Stamp::of(path);
        let is_file = path != Path::new("-") && path.is_file();
        let (loaded, content) = match is_file.then(|| read_bytes(path)) {
            Some(Ok(bytes)) => {
                let content = Fingerprint::of(&bytes);
                (load::load_bytes(bytes, path, options)?, Some(content))
            }
            _ => (load::load(path, options)?, None),
        };
        let home = is_file.then(|| Home {
            path: absolute(path),
            format: loaded.format,
            options: options.clone(),
            has_comments: loaded.has_comments,
            content,
        });
        Ok(Self {
            session: loaded.session,
            home,
            stamp,
            notices: loaded.notices,
        })
    }

    /// Like [`file`](Self::file), for a file that may be anything but must not make the keys wait.
    pub(super) fn regular_file(path: &Path, options: &ImportOptions) -> Result<Self> {
        if path.exists() && !path.is_file() {
            let name = load::file_label(path);
            return Err(Error::Invalid(format!("{name} is not a regular file")));
        }
        // The place and the cause matter more than the folders before them.
        let name = Path::new(path.file_name().unwrap_or_default());
        let shorten = |error: LoadError| {
            let (long, short) = (load::file_label(path), load::file_label(name));
            Error::Invalid(error.to_string().replacen(&long, &short, 1))
        };
        Self::file(path, options).map_err(shorten)
    }
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// Reads the flags that the command line takes for a file of another tool.
fn import_options(flags: &str) -> Result<ImportOptions, Mistake> {
    let parser = clap::Command::new("open")
        .no_binary_name(true)
        .disable_help_flag(true);
    let matches =
        ImportOptions::augment_args(parser).try_get_matches_from(flags.split_whitespace());
    let options = matches.and_then(|matches| ImportOptions::from_arg_matches(&matches));
    options.map_err(|error| {
        let message = error.to_string();
        let cause = message.split("\n\n").next().unwrap_or_default();
        let words: Vec<&str> = cause
            .trim_start_matches("error:")
            .split_whitespace()
            .collect();
        Mistake::new(words.join(" "))
    })
}

/// What a typed name stands for.
pub(crate) enum Target {
    File(PathBuf, ImportOptions),
    Example(Box<Session>),
}

impl Target {
    /// A file of that name comes first, then an example, then a saved session. Flags may follow it.
    pub fn find(places: &Places, text: &str) -> Result<Self, Mistake> {
        let flags = text.find(" --").filter(|_| !places.resolve(text).exists());
        let (text, flags) = text.split_at(flags.unwrap_or(text.len()));
        let options = import_options(flags)?;
        let (typed, saved) = (places.resolve(text), places.sessions().join(text));
        if typed.is_file() {
            return Ok(Self::File(typed, options));
        }
        if let Ok(example) = Example::find(text) {
            return Ok(Self::Example(example.session().into()));
        }
        let paths = [typed.with_extension("ron"), saved.with_extension("ron")];
        let paths = paths.into_iter().filter(|_| typed.extension().is_none());
        match paths.chain([saved]).find(|path| path.is_file()) {
            Some(path) => Ok(Self::File(path, options)),
            None if typed.is_dir() => Err(Mistake::new(format!("{} is a folder", quoted(text)))),
            None => Err(Mistake::new(format!(
                "there is no file or example {}; :new starts a session",
                quoted(text)
            ))),
        }
    }

    pub fn open(self) -> Result<Opened> {
        match self {
            Self::File(path, options) => Opened::regular_file(&path, &options),
            Self::Example(session) => Ok(Opened::unnamed(*session)),
        }
    }
}

impl Workbench {
    pub(in crate::workbench) fn open(&mut self, text: &str) -> Outcome {
        self.leave_for(Next::Open(Target::find(&self.files.places, text.trim())?));
        Ok(())
    }

    pub(in crate::workbench) fn start_new(&mut self, text: &str) -> Outcome {
        let path = (!text.is_empty()).then(|| self.session_path(text));
        if path.as_ref().is_some_and(|path| path.exists()) {
            let name = quoted(text);
            return Err(Mistake::new(format!("{name} exists; :open opens it")));
        }
        self.leave_for(Next::New(path));
        Ok(())
    }

    pub(in crate::workbench) fn reload(&mut self, is_forced: bool) -> Outcome {
        let home = self.document.home.clone();
        let next = Next::Reload(home.ok_or_else(|| Mistake::new("this session has no file yet"))?);
        match is_forced {
            true => self.proceed(next),
            false => self.leave_for(next),
        }
        Ok(())
    }

    /// Puts another document in place of this one, with no question.
    pub(in crate::workbench) fn adopt(&mut self, opened: Opened) {
        let file = opened.home.as_ref().map(|home| home.path.clone());
        let summary = match &opened.home {
            Some(home) if home.content.is_some() => {
                self.files.places.remember(&home.path);
                format!("opened {}", self.files.places.abbreviate(&home.path))
            }
            _ if opened.session.transducer.states().len() == 0 => {
                "a new session; press a to add a transition".into()
            }
            _ if opened.session.notes.is_empty() => String::new(),
            _ => "press ] to step, 5 for this example's notes, ? for all the keys".into(),
        };
        self.replace_document(Document::new(opened.session, opened.home));
        self.watch_home(opened.stamp);
        match (opened.notices.first(), opened.notices.join("; ")) {
            (None, _) => self.inform(summary),
            (Some(_), all) if all.len() <= LONGEST_NOTICE => self.inform(all),
            (Some(first), _) => self.warn(format!("{first}; press 5 to see what was assumed")),
        }
        self.document.assumptions = opened.notices;
        if let Some(file) = file {
            let is_same = |other: &String| is_same_file(&file, Path::new(other));
            self.offer_recovery(|basis| basis.file.as_ref().is_some_and(is_same));
        }
    }

    pub(super) fn adopt_built(&mut self, session: Session) {
        let states = count(session.transducer.states().len(), "state");
        self.adopt(Opened::unnamed(session));
        self.document.mark_unsaved();
        self.update_recovery();
        self.inform(format!("built a machine of {states}, not saved yet"));
    }

    /// Takes the file's content as one more edit, so that undo brings the old version back.
    pub(super) fn take_in(&mut self, opened: Opened) {
        self.document
            .commit("reloaded the file".into(), opened.session);
        (self.document.home, self.document.assumptions) = (opened.home, opened.notices);
        self.document.mark_saved();
        self.watch_home(opened.stamp);
        self.document_changed();
    }

    pub(super) fn take_reloaded(&mut self, opened: Opened) {
        let view = opened.session.view.clone();
        self.take_in(opened);
        if view.is_some() {
            self.restore_view(view.as_ref());
        }
        self.inform(format!("reloaded {}", self.document.title()));
    }

    /// Asks about the newest orphan that is wanted, and says whether there is one.
    pub fn offer_recovery(&mut self, is_wanted: impl Fn(&Basis) -> bool) -> bool {
        let orphan = Orphan::find(&self.files.places.recovery(), is_wanted);
        let question = orphan.map(|orphan| self.ask(Question::Recover(orphan)));
        question.is_some()
    }

    pub(super) fn recover(&mut self, orphan: Orphan) {
        let home = self.document.home.as_ref();
        let options = home.map(|home| home.options.clone()).unwrap_or_default();
        self.start_task("Opening", move |_| {
            let draft = Opened::regular_file(&orphan.path, &ImportOptions::default())?.session;
            let file = orphan.basis.file.as_deref().map(Path::new);
            let base = match file.map(|path| (path, Opened::regular_file(path, &options))) {
                Some((_, Ok(opened))) => opened,
                Some((path, Err(_))) if !path.exists() => Opened::empty(Some(path)),
                _ => Opened::unnamed(draft.clone()),
            };
            Ok(Done::Recovered((orphan, base, draft).into()))
        });
    }

    pub(super) fn take_recovered(&mut self, orphan: Orphan, mut base: Opened, draft: Session) {
        let mut summary = format!("restored the edits to {}", orphan.basis.title);
        if let Some(home) = base
            .home
            .as_mut()
            .filter(|home| home.content != orphan.basis.content)
        {
            home.content = orphan.basis.content;
            summary += "; the file has changed since, so saving will ask first";
        }
        let view = draft.view.clone();
        let mut document = Document::new(base.session, base.home);
        if !document.commit("recovered the edits".into(), draft) {
            document.mark_unsaved();
        }
        self.replace_document(document);
        self.restore_view(view.as_ref());
        self.watch_home(base.stamp);
        self.files.recovery.adopt(orphan);
        self.update_recovery();
        self.inform(summary);
    }
}
