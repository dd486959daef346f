//! Changes that another program makes to the session's file.

use super::{Files, Opened};
use crate::session::store::watch::{Stamp, Watch};
use crate::support::error::Result;
use crate::workbench::job::Job;
use crate::workbench::{Mode, Workbench};

pub(super) struct Outside {
    watch: Watch,
    reading: Option<Job<Opened>>,
    /// What the file holds now, when that is not what was last read or written.
    found: Option<Result<Opened>>,
    is_announced: bool,
}

impl Files {
    /// Whether the file differs from what the session was made from.
    pub fn has_changed_outside(&self) -> bool {
        (self.outside.as_ref()).is_some_and(|outside| outside.found.is_some())
    }
}

impl Workbench {
    pub(super) fn watch_home(&mut self, stamp: Option<Stamp>) {
        let waker = self.waker.clone();
        self.files.outside = self.document.home.as_ref().map(|home| Outside {
            watch: Watch::new(home.path.clone(), stamp, move || waker.wake()),
            reading: None,
            found: None,
            is_announced: false,
        });
    }

    /// Says whether there is anything new to show.
    pub(super) fn poll_outside(&mut self) -> bool {
        let (Some(outside), Some(home)) = (&mut self.files.outside, &self.document.home) else {
            return false;
        };
        if outside.watch.take_touch() {
            let (path, options) = (home.path.clone(), home.options.clone());
            let read = move |_: &_| Opened::regular_file(&path, &options);
            outside.reading = Some(Job::spawn(&self.waker, read));
        }
        let read = outside.reading.as_ref().and_then(Job::finished);
        let has_read = read.is_some();
        if let Some(read) = read {
            let content = |opened: &Opened| opened.home.as_ref()?.content;
            let is_same = read
                .as_ref()
                .is_ok_and(|read| content(read) == home.content);
            (outside.reading, outside.is_announced) = (None, false);
            outside.found = (!is_same).then_some(read);
        }
        // A prompt or a question is about the document as it is.
        let is_asking = matches!(self.mode, Mode::Prompt(_) | Mode::Question(_));
        if is_asking || self.files.task.is_some() || outside.found.is_none() {
            return has_read;
        }
        let title = self.document.title();
        let may_reload = |found: &mut Result<Opened>| found.is_ok() && !self.document.is_modified();
        if let Some(Ok(opened)) = outside.found.take_if(may_reload) {
            self.take_in(opened);
            self.inform(format!("reloaded {title}, which another program changed"));
        } else if !std::mem::replace(&mut outside.is_announced, true) {
            let advice = match &outside.found {
                Some(Err(error)) => format!("{error}; the session here is kept"),
                _ => ":reload takes that version; saving will ask first".into(),
            };
            self.warn(format!("another program changed {title}: {advice}"));
        } else {
            return has_read;
        }
        true
    }
}
