//! Opening, saving and recovering, so that nothing is lost without a question first.
//!
//! A file is read or written by a task on another thread. Keys wait in line until it ends, so
//! they mean what they would if it took no time, while the screen stays alive.

mod csv;
mod export;
mod open;
mod outside;
pub(crate) mod question;
mod save;

pub(crate) use self::open::{Opened, Target};
use self::outside::Outside;
use self::save::Write;
use super::job::{Activity, Job, Waker};
use super::notice::Mistake;
use super::prompt::Prompt;
use super::{Mode, Workbench};
use crate::session::Session;
use crate::session::store::places::Places;
use crate::session::store::recovery::{Basis, Orphan, Recovery};
use crate::session::store::watch::Stamp;
use crate::support::control::Control;
use crate::support::error::Result;

/// How a task ended.
enum Done {
    Opened(Box<Opened>),
    Reloaded(Box<Opened>),
    Recovered(Box<(Orphan, Opened, Session)>),
    Built(Box<Session>),
    Written(Write, Option<Stamp>),
    /// The file has content that the write was not meant to replace.
    Occupied(Write),
    Copied(String),
}

struct Task {
    job: Job<Done>,
    doing: &'static str,
    /// Comes back, with its text, if the task fails.
    prompt: Option<Prompt>,
}

pub(crate) struct Files {
    pub places: Places,
    pub recovery: Recovery,
    task: Option<Task>,
    outside: Option<Outside>,
}

/// A write that has begun cannot be taken back.
const SAVING: &str = "Saving";

impl Files {
    pub fn new(places: Places, waker: &Waker) -> Self {
        let waker = waker.clone();
        Self {
            recovery: Recovery::new(places.recovery(), move || waker.wake()),
            places,
            task: None,
            outside: None,
        }
    }

    /// What the keys are waiting for.
    pub fn task(&self) -> Option<(&'static str, Activity)> {
        let task = self.task.as_ref()?;
        Some((task.doing, task.job.activity()))
    }

    pub fn can_cancel(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.doing != SAVING)
    }

    pub(super) fn cancel(&mut self) {
        self.task = None;
    }

    pub(super) fn return_to(&mut self, prompt: Prompt) {
        if let Some(task) = &mut self.task {
            task.prompt = Some(prompt);
        }
    }
}

impl Workbench {
    fn start_task(
        &mut self,
        doing: &'static str,
        work: impl FnOnce(&Control) -> Result<Done> + Send + 'static,
    ) {
        self.files.task = Some(Task {
            job: Job::spawn(&self.waker, work),
            doing,
            prompt: None,
        });
    }

    /// Builds a machine, which then opens as a session of its own.
    pub(super) fn build(
        &mut self,
        work: impl FnOnce(&Control) -> Result<Session> + Send + 'static,
    ) {
        self.start_task("Building", |control| Ok(Done::Built(work(control)?.into())));
    }

    /// Says whether there is anything new to show.
    pub(super) fn poll_files(&mut self) -> bool {
        let finished = self
            .files
            .task
            .as_ref()
            .and_then(|task| task.job.finished());
        let has_finished = finished.is_some();
        if let Some(result) = finished {
            let prompt = self.files.task.take().and_then(|task| task.prompt);
            match (result, prompt) {
                (Ok(done), _) => self.finish(done),
                (Err(error), None) => self.refuse(Mistake::new(error)),
                (Err(error), Some(mut prompt)) => {
                    prompt.mistake = Some(Mistake::new(error));
                    self.mode = Mode::Prompt(prompt);
                }
            }
        }
        self.poll_outside() || has_finished
    }

    fn finish(&mut self, done: Done) {
        match done {
            Done::Opened(opened) => self.adopt(*opened),
            Done::Reloaded(opened) => self.take_reloaded(*opened),
            Done::Recovered(found) => self.take_recovered(found.0, found.1, found.2),
            Done::Built(session) => self.leave_for(question::Next::Built(session)),
            Done::Written(write, stamp) => self.written(write, stamp),
            Done::Occupied(write) => self.ask(question::Question::Overwrite(write)),
            Done::Copied(text) => self.copy_text(text),
        }
    }

    /// The session as a file holds it.
    fn session_with_view(&self) -> Session {
        let mut session = self.document.session().clone();
        session.view = Some(self.view());
        session
    }

    pub(super) fn update_recovery(&self) {
        if !self.document.is_modified() {
            return self.files.recovery.forget();
        }
        let home = self.document.home.as_ref();
        let basis = Basis {
            title: self.document.title().chars().take(200).collect(),
            file: home.map(|home| home.path.to_string_lossy().into()),
            content: home.and_then(|home| home.content),
        };
        self.files.recovery.keep(basis, self.session_with_view());
    }
}
