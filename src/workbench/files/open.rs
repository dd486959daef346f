//! Opening a file, an example, or the edits of an interrupted session.

use std::path::{Path, PathBuf};

use super::roles::RoleList;
use crate::formats::decode::is_regular_file;
use crate::formats::decode::read_bytes;
use crate::formats::{Format, ImportOptions};
use crate::machine::{Alphabet, Transducer};
use crate::session::Session;
use crate::session::gallery::Example;
use crate::session::load::{self, LoadError};
use crate::session::store::places::Places;
use crate::session::store::recovery::Orphan;
use crate::session::store::watch::{Fingerprint, Survey};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::quoted;
use crate::workbench::document::{Assignment, Fault, Home};
use crate::workbench::notice::{Mistake, Notice};

/// About three rows. What is longer is read among the notes.
const LONGEST_NOTICE: usize = 220;

/// A session that is ready to be edited.
pub(crate) struct Opened {
    pub session: Session,
    pub(super) home: Option<Home>,
    /// The circuit that a session follows.
    pub(super) circuit: Option<Home>,
    pub(super) notices: Vec<String>,
    /// For ports or columns that lack roles: the list, and the complaint in full.
    pub(super) question: Option<(Box<RoleList>, String)>,
}

impl Opened {
    pub fn unnamed(session: Session) -> Self {
        Self {
            session,
            home: None,
            circuit: None,
            notices: Vec::new(),
            question: None,
        }
    }

    /// A machine over bits with no state yet, meant for `path`.
    pub fn empty(path: Option<&Path>) -> Self {
        Self {
            home: path.map(|path| Home::session(absolute(path), None)),
            ..Self::unnamed(Session::new(Transducer::new(
                Alphabet::bits(),
                Alphabet::bits(),
            )))
        }
    }

    /// Reads a file of any format. Standard input and pipes give a session with no file. A circuit
    /// or table that lacks roles gives no machine yet, but the list in which to choose them.
    pub fn file(
        path: &Path,
        options: &ImportOptions,
        control: &Control,
    ) -> Result<Self, LoadError> {
        let is_file = is_regular_file(path);
        let error = match Self::read(path, options, survey(path, options), control) {
            Err(error) if is_file => error,
            other => return other,
        };
        let fault = error.read_error();
        let assignment = fault.and_then(|it| Assignment::of(it.ports(), it.columns()));
        let Some((fault, assignment)) = fault.zip(assignment) else {
            return Err(error);
        };
        let mut list = RoleList::new(absolute(path), options.clone(), assignment);
        // Roles that nobody has given yet are no mistake.
        let is_mistake = match fault.columns() {
            Some(columns) => options.columns.is_some() || columns.suggestion().is_none(),
            None => options.data_in.is_some() || options.data_out.is_some(),
        };
        list.mistake = is_mistake.then(|| fault.bare_cause().into());
        Ok(Self {
            question: Some((list.into(), fault.to_string())),
            ..Self::empty(None)
        })
    }

    fn read(
        path: &Path,
        options: &ImportOptions,
        seen: Survey,
        control: &Control,
    ) -> Result<Self, LoadError> {
        let is_file = is_regular_file(path);
        let (loaded, content) = match is_file.then(|| read_bytes(path)) {
            Some(Ok(bytes)) => {
                let content = Fingerprint::of(&bytes);
                (
                    load::load_bytes(bytes, path, options, control)?,
                    Some(content),
                )
            }
            _ => (load::load_file(path, options, control)?, None),
        };
        let home = is_file.then(|| Home {
            path: absolute(path),
            format: loaded.format,
            options: options.clone(),
            has_comments: loaded.has_comments,
            content,
            imported: (loaded.format != Format::Ron).then(|| loaded.session.clone()),
            assignment: Assignment::of(loaded.ports.as_ref(), loaded.columns.as_ref()),
            seen,
            fault: None,
        });
        let mut opened = Self {
            home,
            notices: loaded.notices,
            ..Self::unnamed(loaded.session)
        };
        opened.follow(options, control);
        Ok(opened)
    }

    /// Reads the circuit that its session follows. If that fails, the stored machine stays.
    fn follow(&mut self, given: &ImportOptions, control: &Control) {
        let Some(link) = self.session.circuit.clone() else {
            return;
        };
        let (path, options) = link.locate(given);
        match Self::again(&path, &options, control) {
            (_, Ok(fresh)) => {
                self.notices
                    .extend(self.session.refresh(&fresh.session, given));
                self.notices.extend(fresh.notices);
                self.circuit = fresh.home;
            }
            (seen, Err(fault)) => {
                self.notices.push(load::out_of_date(&fault.cause));
                self.circuit = Some(Home {
                    format: options.from.unwrap_or(Format::Verilog),
                    options,
                    imported: Some(Session {
                        source: link.source,
                        gates: self.session.gates.clone(),
                        ..Session::new(link.machine)
                    }),
                    seen,
                    fault: Some(fault),
                    ..Home::session(path, None)
                });
            }
        }
        // From here on the document keeps the link.
        self.session.circuit = None;
    }

    /// Reads a file that has opened before, with no question. Also gives how its files were then.
    pub(super) fn again(
        path: &Path,
        options: &ImportOptions,
        control: &Control,
    ) -> (Survey, Result<Self, Fault>) {
        let seen = survey(path, options);
        let read = load::check_regular(path)
            .and_then(|()| Self::read(path, options, seen.clone(), control));
        let fault = |error: LoadError| {
            let absence = error.absence(&short_label(path));
            Fault {
                is_absence: absence.is_some(),
                cause: absence.unwrap_or_else(|| shortened(&error, path)),
                assignment: (error.read_error())
                    .and_then(|it| Assignment::of(it.ports(), it.columns())),
            }
        };
        (seen, read.map_err(fault))
    }

    /// For where there is no asking for roles, and no marking a machine as out of date.
    pub fn whole(self) -> Result<Self> {
        let fault = self.circuit.as_ref().and_then(|it| it.fault.as_ref());
        match (&self.question, fault) {
            (Some((_, cause)), _) | (_, Some(Fault { cause, .. })) => {
                Err(Error::Invalid(cause.clone()))
            }
            _ => Ok(self),
        }
    }

    /// What to say when it comes up.
    pub(super) fn greeting(&self, places: &Places) -> Notice {
        let all = self.notices.join("; ");
        match (&self.home, self.notices.first()) {
            _ if self.circuit.as_ref().is_some_and(|it| it.fault.is_some()) => Notice::info(""),
            (_, Some(_)) if all.len() <= LONGEST_NOTICE => Notice::info(all),
            (_, Some(first)) => {
                Notice::warning(format!("{first}; press 5 to see what was assumed"))
            }
            (Some(home), _) if home.content.is_some() => {
                Notice::info(format!("opened {}", places.abbreviate(&home.path)))
            }
            _ if self.session.unlisted().is_some() => Notice::info(""),
            _ if self.session.transducer.states().len() == 0 => {
                Notice::info("a new session; press a to add a transition, or e for several")
            }
            _ if self.session.notes.is_empty() => Notice::info(""),
            _ => Notice::info("press ] to step, 5 for this example's notes, ? for help"),
        }
    }

    /// Like [`file`](Self::file), for a file that may be anything but must not make the keys wait.
    pub(super) fn regular_file(
        path: &Path,
        options: &ImportOptions,
        control: &Control,
    ) -> Result<Self> {
        let opened = load::check_regular(path).and_then(|()| Self::file(path, options, control));
        opened.map_err(|error| Error::Invalid(shortened(&error, path)))
    }
}

fn survey(path: &Path, options: &ImportOptions) -> Survey {
    let format = options.from.or(Format::by_extension(path));
    Survey::of(Home::files(&absolute(path), format, options))
}

fn short_label(path: &Path) -> String {
    load::file_label(Path::new(path.file_name().unwrap_or_default()))
}

/// The place and the cause matter more than the folders before them.
fn shortened(error: &LoadError, path: &Path) -> String {
    (error.to_string()).replacen(&load::file_label(path), &short_label(path), 1)
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// What a typed name stands for.
pub(crate) enum Target {
    File(PathBuf, Box<ImportOptions>),
    Example(Box<Session>),
}

impl Target {
    /// A file of that name comes first, then an example, then a saved session. Flags may follow it.
    pub fn find(places: &Places, text: &str) -> Result<Self, Mistake> {
        let flags = text.find(" --").filter(|_| !places.resolve(text).exists());
        let (text, flags) = text.split_at(flags.unwrap_or(text.len()));
        let options = ImportOptions::parse(flags).map_err(Mistake::new)?;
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

    pub fn open(self, control: &Control) -> Result<Opened> {
        match self {
            Self::File(path, options) => Opened::regular_file(&path, &options, control),
            Self::Example(session) => Ok(Opened::unnamed(*session)),
        }
    }
}

/// An interrupted session's edits, over what its file holds now.
pub(super) struct Recovered {
    pub orphan: Orphan,
    pub base: Opened,
    pub draft: Session,
}

impl Recovered {
    pub fn read(orphan: Orphan, options: &ImportOptions, control: &Control) -> Result<Self> {
        let Opened {
            session: draft,
            circuit,
            ..
        } = Opened::regular_file(&orphan.path, &ImportOptions::default(), control)?;
        let unnamed = || Opened::unnamed(draft.clone());
        let mut base = match orphan.basis.file.as_deref().map(Path::new) {
            // The draft knows the roles, and has just read the circuit.
            Some(path) if circuit.as_ref().is_some_and(|it| it.path == path) => Opened {
                home: circuit.clone(),
                ..unnamed()
            },
            Some(path) => match Opened::again(path, options, control).1 {
                Ok(opened) => opened,
                Err(_) if !path.exists() => Opened::empty(Some(path)),
                Err(_) => unnamed(),
            },
            None => unnamed(),
        };
        if !base.home.as_ref().is_some_and(Home::is_import) {
            base.circuit = circuit.or(base.circuit);
        }
        Ok(Self {
            orphan,
            base,
            draft,
        })
    }
}
