//! Changes that another program makes to the session's file, or to its circuit.

use super::open::Opened;
use crate::session::store::watch::{Survey, Watch};
use crate::support::control::Control;
use crate::support::text::visible;
use crate::workbench::document::{Assignment, Document, Fault, Home};
use crate::workbench::job::{Job, Waker};
use crate::workbench::notice::Notice;

pub(super) struct Outside {
    home: Home,
    watch: Watch,
    /// The files as they were when they were last read or written.
    seen: Survey,
    reading: Option<Job<Reading>>,
    /// What the file holds now, when that is not what the document came from.
    found: Option<Result<Opened, Fault>>,
    is_announced: bool,
}

/// The file at one moment.
pub(super) type Reading = (Survey, Result<Opened, Fault>);

pub(super) fn read(home: &Home, control: &Control) -> Reading {
    Opened::again(&home.path, &home.options, control)
}

/// What the document should do about its file.
pub(super) enum Response {
    Reload(Box<Opened>),
    Warn(Notice),
}

/// Why the machine on the screen is not known to be the one in its file.
pub(crate) struct Doubt {
    pub cause: String,
    /// Whether the file is known to have changed.
    pub is_certain: bool,
}

impl Doubt {
    pub fn title(&self) -> &'static str {
        match self.is_certain {
            true => "out of date",
            false => "possibly out of date",
        }
    }
}

impl Outside {
    pub fn new(home: &Home, waker: &Waker) -> Self {
        let (waker, listed) = (
            waker.clone(),
            (home.path.clone(), home.format, home.options.clone()),
        );
        let list = move || Home::files(&listed.0, Some(listed.1), &listed.2);
        Self {
            watch: Watch::new(
                home.seen.clone(),
                home.options.with.clone(),
                list,
                move || waker.wake(),
            ),
            seen: home.seen.clone(),
            reading: None,
            found: home.fault.clone().map(Err),
            is_announced: home.fault.is_some(),
            home: home.clone(),
        }
    }

    /// Words for the title, when the file differs from what the document came from.
    pub fn difference(&self) -> Option<&'static str> {
        Some(match self.found.as_ref()? {
            Ok(_) => "changed on disk",
            Err(_) if !self.seen.has_first() => "gone from the disk",
            Err(_) => "no longer readable on disk",
        })
    }

    /// A machine that was edited here makes no claim to be the file's, and nor does the last copy
    /// of a session.
    pub fn doubt(&self, document: &Document) -> Option<Doubt> {
        let changed = |rest| format!("{} has changed{rest}", visible(&self.home.name()));
        let (cause, is_certain) = match (&self.reading, &self.found) {
            _ if self.would_lose(document) => return None,
            (Some(_), _) => (changed(", and is being read"), true),
            (_, Some(Ok(_))) => (changed(""), true),
            (_, Some(Err(fault))) if self.home.is_import() || !fault.is_absence => {
                (fault.cause.clone(), !fault.is_absence)
            }
            _ => return None,
        };
        Some(Doubt { cause, is_certain })
    }

    /// The ports or columns that the file has now, if their roles keep it from opening.
    pub fn assignment(&self) -> Option<&Assignment> {
        self.found.as_ref()?.as_ref().err()?.assignment.as_ref()
    }

    fn would_lose(&self, document: &Document) -> bool {
        match self.home.is_import() {
            true => document.is_detached(),
            false => document.is_modified(),
        }
    }

    /// The file, if it was touched since it was last read. The watch may not have noticed yet.
    pub fn unread(&self) -> Option<Home> {
        self.seen.has_changed().then(|| self.home.clone())
    }

    pub fn take(&mut self, (seen, read): Reading, document: &mut Document) {
        let is_same = match read.as_ref().map(|opened| opened.home.as_ref()) {
            // An import is always taken in, if it can be: its ports or notices may be new.
            Ok(Some(now)) => {
                (now.content, &now.imported) == (self.home.content, &self.home.imported)
                    && (!now.is_import() || document.is_detached())
            }
            _ => !seen.has_first() && self.home.content.is_none() && !self.home.is_import(),
        };
        (self.seen, self.reading, self.is_announced) = (seen, None, false);
        if document
            .home
            .as_ref()
            .is_some_and(|it| it.path == self.home.path)
        {
            document.set_stranded(read.is_err() && self.home.content.is_some());
        }
        self.found = (!is_same).then_some(read);
    }

    /// Takes a reading that the user has asked for, and so is told of already.
    pub fn take_known(&mut self, reading: Reading, document: &mut Document) {
        self.take(reading, document);
        self.is_announced = true;
    }

    /// Reads the file when it is touched, and says whether a reading has begun or ended.
    pub fn poll(&mut self, document: &mut Document, waker: &Waker) -> bool {
        let is_touched = self.watch.take_touch();
        if is_touched {
            let home = self.home.clone();
            self.reading = Some(Job::spawn(waker, move |control| Ok(read(&home, control))));
        }
        let Some(reading) = self.reading.as_ref().and_then(Job::finished) else {
            return is_touched;
        };
        let reading = reading.unwrap_or_else(|error| {
            let fault = Fault {
                cause: error.to_string(),
                is_absence: false,
                assignment: None,
            };
            (self.seen.clone(), Err(fault))
        });
        self.take(reading, document);
        true
    }

    /// Each difference is acted on once.
    pub fn response(&mut self, document: &Document) -> Option<Response> {
        let may_reload = !self.would_lose(document) && self.reading.is_none();
        if let Some(Ok(opened)) = self.found.take_if(|found| found.is_ok() && may_reload) {
            return Some(Response::Reload(opened.into()));
        }
        let name = self.home.name();
        let warning = match self.found.as_ref().filter(|_| self.reading.is_none())? {
            Ok(_) if self.home.is_import() => {
                format!("another program changed {name}: :reload takes that version")
            }
            Ok(_) => format!(
                "another program changed {name}: :reload takes that version; saving will ask first"
            ),
            Err(_) if !self.seen.has_first() => {
                format!("another program removed {name}; the session here is kept, and ^S saves it")
            }
            // The verdict's pane has the cause.
            Err(_) if self.doubt(document).is_some() => {
                format!(
                    "another program changed {name}, which no longer opens; the session here is kept"
                )
            }
            Err(Fault { cause, .. }) => {
                format!("another program changed {name}: {cause}; the session here is kept")
            }
        };
        (!std::mem::replace(&mut self.is_announced, true))
            .then(|| Response::Warn(Notice::warning(warning)))
    }
}
