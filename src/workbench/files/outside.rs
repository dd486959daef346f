//! Changes that another program makes to the session's file.

use super::open::Opened;
use crate::session::store::watch::{Stamp, Watch};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::document::{Document, Home};
use crate::workbench::job::{Job, Waker};
use crate::workbench::notice::Notice;

pub(super) struct Outside {
    home: Home,
    watch: Watch,
    /// The stamp of the file when it was last read or written.
    seen: Option<Stamp>,
    reading: Option<Job<Reading>>,
    /// What the file holds now, when that is not what the document came from.
    found: Option<Result<Opened>>,
    is_announced: bool,
}

/// The file at one moment.
pub(super) struct Reading(Option<Stamp>, Result<Opened>);

impl Reading {
    pub fn of(home: &Home, control: &Control) -> Self {
        Self(
            Stamp::of(&home.path),
            Opened::regular_file(&home.path, &home.options, control).and_then(Opened::whole),
        )
    }
}

/// What the document should do about its file.
pub(super) enum Verdict {
    Reload(Box<Opened>),
    Warn(Notice),
}

impl Outside {
    pub fn new(home: Home, stamp: Option<Stamp>, waker: &Waker) -> Self {
        let waker = waker.clone();
        Self {
            watch: Watch::new(home.path.clone(), stamp, move || waker.wake()),
            home,
            seen: stamp,
            reading: None,
            found: None,
            is_announced: false,
        }
    }

    /// Words for the title, when the file differs from what the document came from.
    pub fn difference(&self) -> Option<&'static str> {
        Some(match self.found.as_ref()? {
            Ok(_) => "changed on disk",
            Err(_) if self.seen.is_none() => "gone from the disk",
            Err(_) => "no longer readable on disk",
        })
    }

    /// The file, if it was touched since it was last read. The watch may not have noticed yet.
    pub fn unread(&self) -> Option<Home> {
        (Stamp::of(&self.home.path) != self.seen).then(|| self.home.clone())
    }

    pub fn take(&mut self, Reading(stamp, read): Reading, document: &mut Document) {
        let content = match &read {
            Ok(opened) => Some(opened.home.as_ref().and_then(|home| home.content)),
            Err(_) => stamp.is_none().then_some(None),
        };
        (self.seen, self.reading, self.is_announced) = (stamp, None, false);
        document.set_stranded(read.is_err() && self.home.content.is_some());
        self.found = (content != Some(self.home.content)).then_some(read);
    }

    /// Reads the file when it is touched, and says whether a reading has come in.
    pub fn poll(&mut self, document: &mut Document, waker: &Waker) -> bool {
        if self.watch.take_touch() {
            let home = self.home.clone();
            self.reading = Some(Job::spawn(waker, move |control| {
                Ok(Reading::of(&home, control))
            }));
        }
        let reading = self.reading.as_ref().and_then(Job::finished);
        reading
            .and_then(Result::ok)
            .map(|it| self.take(it, document))
            .is_some()
    }

    /// Each difference is acted on once.
    pub fn verdict(&mut self, document: &Document) -> Option<Verdict> {
        let may_reload =
            |found: &mut Result<Opened>| found.is_ok() && !document.would_lose_by_reloading();
        if let Some(Ok(opened)) = self.found.take_if(may_reload) {
            return Some(Verdict::Reload(opened.into()));
        }
        let (found, title) = (self.found.as_ref()?, document.title());
        let warning = match found {
            Ok(_) => format!(
                "another program changed {title}: :reload takes that version; saving will ask first"
            ),
            Err(_) if self.seen.is_none() => format!(
                "another program removed {title}; the session here is kept, and ^S saves it"
            ),
            Err(error) => {
                format!("another program changed {title}: {error}; the session here is kept")
            }
        };
        (!std::mem::replace(&mut self.is_announced, true))
            .then(|| Verdict::Warn(Notice::warning(warning)))
    }
}
