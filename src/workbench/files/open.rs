//! Opening a file, an example, or the edits of an interrupted session.

use std::path::{Path, PathBuf};

use clap::{Args, FromArgMatches};

use super::roles::RoleList;
use crate::formats::decode::read_bytes;
use crate::formats::{Format, ImportOptions};
use crate::machine::Transducer;
use crate::session::Session;
use crate::session::gallery::Example;
use crate::session::load::{self, LoadError};
use crate::session::store::places::Places;
use crate::session::store::recovery::Orphan;
use crate::session::store::watch::{Fingerprint, Stamp};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::quoted;
use crate::workbench::document::guests::bits;
use crate::workbench::document::{Assignment, Home};
use crate::workbench::notice::{Mistake, Notice};

/// About three rows. What is longer is read among the notes.
const LONGEST_NOTICE: usize = 220;

/// A session that is ready to be edited.
pub(crate) struct Opened {
    pub session: Session,
    pub(super) home: Option<Home>,
    /// Taken before the file was read, so that no later change is missed.
    pub(super) stamp: Option<Stamp>,
    pub(super) notices: Vec<String>,
    /// For ports or columns that lack roles: the list, and the complaint in full.
    pub(super) question: Option<(Box<RoleList>, String)>,
}

impl Opened {
    pub fn unnamed(session: Session) -> Self {
        Self {
            session,
            home: None,
            stamp: None,
            notices: Vec::new(),
            question: None,
        }
    }

    /// A machine over bits with no state yet, meant for `path`.
    pub fn empty(path: Option<&Path>) -> Self {
        Self {
            home: path.map(|path| Home::session(absolute(path), None)),
            ..Self::unnamed(Session::new(Transducer::new(bits(), bits())))
        }
    }

    /// Reads a file of any format. Standard input and pipes give a session with no file. A circuit
    /// or table that lacks roles gives no machine yet, but the list in which to choose them.
    pub fn file(
        path: &Path,
        options: &ImportOptions,
        control: &Control,
    ) -> Result<Self, LoadError> {
        let stamp = Stamp::of(path);
        let is_file = path != Path::new("-") && path.is_file();
        let (loaded, content) = match is_file.then(|| read_bytes(path)) {
            Some(Ok(bytes)) => {
                let content = Fingerprint::of(&bytes);
                (
                    load::load_bytes(bytes, path, options, control),
                    Some(content),
                )
            }
            _ => (load::import_file_with_control(path, options, control), None),
        };
        let fault = loaded.as_ref().err().and_then(LoadError::read_error);
        let assignment = fault.and_then(|it| Assignment::of(it.ports(), it.columns()));
        if let Some((fault, assignment)) = fault.zip(assignment).filter(|_| is_file) {
            let mut list = RoleList::new(absolute(path), options.clone(), assignment);
            let given = [&options.data_in, &options.data_out, &options.columns];
            let is_mistake = given.iter().any(|it| it.is_some()) || fault.columns().is_some();
            list.mistake = is_mistake.then(|| fault.bare_cause().into());
            return Ok(Self {
                question: Some((list.into(), fault.to_string())),
                ..Self::empty(None)
            });
        }
        let loaded = loaded?;
        let home = is_file.then(|| Home {
            path: absolute(path),
            format: loaded.format,
            options: options.clone(),
            has_comments: loaded.has_comments,
            content,
            imported: (loaded.format != Format::Ron).then(|| loaded.session.clone()),
            assignment: Assignment::of(loaded.ports.as_ref(), loaded.columns.as_ref()),
        });
        Ok(Self {
            session: loaded.session,
            home,
            stamp,
            notices: loaded.notices,
            question: None,
        })
    }

    /// For where there is no asking for roles.
    pub fn whole(self) -> Result<Self> {
        match self.question {
            Some((_, cause)) => Err(Error::Invalid(cause)),
            None => Ok(self),
        }
    }

    /// What to say when it comes up.
    pub(super) fn greeting(&self, places: &Places) -> Notice {
        let all = self.notices.join("; ");
        match (&self.home, self.notices.first()) {
            (_, Some(_)) if all.len() <= LONGEST_NOTICE => Notice::info(all),
            (_, Some(first)) => {
                Notice::warning(format!("{first}; press 5 to see what was assumed"))
            }
            (Some(home), _) if home.content.is_some() => {
                Notice::info(format!("opened {}", places.abbreviate(&home.path)))
            }
            _ if self.session.transducer.states().len() == 0 => {
                Notice::info("a new session; press a to add a transition, or e for several")
            }
            _ if self.session.notes.is_empty() => Notice::info(""),
            _ => Notice::info("press ] to step, 5 for this example's notes, ? for all the keys"),
        }
    }

    /// Like [`file`](Self::file), for a file that may be anything but must not make the keys wait.
    pub(super) fn regular_file(
        path: &Path,
        options: &ImportOptions,
        control: &Control,
    ) -> Result<Self> {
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
        Self::file(path, options, control).map_err(shorten)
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
    // Only a quote that opens a value is a shell's: that of 8'h1f is Verilog's.
    let words = shlex::split(flags).filter(|_| {
        [" '", " \"", "='", "=\""]
            .iter()
            .any(|it| flags.contains(it))
    });
    let words = words.unwrap_or_else(|| flags.split_whitespace().map(String::from).collect());
    let matches = ImportOptions::augment_args(parser).try_get_matches_from(words);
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
    File(PathBuf, Box<ImportOptions>),
    Example(Box<Session>),
}

impl Target {
    /// A file of that name comes first, then an example, then a saved session. Flags may follow it.
    pub fn find(places: &Places, text: &str) -> Result<Self, Mistake> {
        let flags = text.find(" --").filter(|_| !places.resolve(text).exists());
        let (text, flags) = text.split_at(flags.unwrap_or(text.len()));
        let options = Box::new(import_options(flags)?);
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
        let draft = Opened::regular_file(&orphan.path, &ImportOptions::default(), control)?.session;
        let file = orphan.basis.file.as_deref().map(Path::new);
        let base = match file.map(|path| {
            (
                path,
                Opened::regular_file(path, options, control).and_then(Opened::whole),
            )
        }) {
            Some((_, Ok(opened))) => opened,
            Some((path, Err(_))) if !path.exists() => Opened::empty(Some(path)),
            _ => Opened::unnamed(draft.clone()),
        };
        Ok(Self {
            orphan,
            base,
            draft,
        })
    }
}
