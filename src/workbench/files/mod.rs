//! Opening, saving and recovering, so that nothing is lost without a question first.
//!
//! A file is read or written by a task on another thread. Keys wait in line until it ends, so
//! they mean what they would if it took no time, while the screen stays alive. This file has the
//! task and the answers to questions; `leaving`, `reloading`, `saving` and `recovering` have the rest.

mod leaving;
pub(crate) mod names;
mod open;
mod outside;
mod question;
mod recovering;
mod reloading;
mod roles;
mod saving;
mod write;

use std::path::Path;

use self::open::Recovered;
pub(crate) use self::open::{Opened, Target};
pub(crate) use self::outside::Doubt;
use self::outside::{Outside, Reading, Response};
pub(crate) use self::question::{Next, Topic};
pub(crate) use self::roles::{Answer, RoleList};
use self::write::{Attempt, Write};
use super::document::{Document, Home};
use super::job::{Activity, Job, Waker, discard};
use super::notice::{Mistake, Notice};
use super::question::Question;
use crate::machine::Transducer;
use crate::session::Session;
use crate::session::reference::Reference;
use crate::session::store::places::{Places, is_same_file};
use crate::session::store::recovery::Recovery;
use crate::session::view::View;
use crate::statistics::Fit;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::inspect::Readout;

/// What should happen next.
pub(crate) enum Effect {
    Say(Notice),
    Ask(Box<Question<Topic>>),
    AskRoles(Box<RoleList>),
    /// The session needs a name to be saved under.
    AskName,
    Failed(Mistake),
    /// The document is another one now.
    Replaced,
    Look(Box<View>),
    Copy(String),
    Merged(Box<Transducer>),
    Fitted(Box<Fit>),
    Show(Readout),
    Pin(Box<Reference>),
    Quit,
}

/// How a task ended.
enum Done {
    Opened(Box<Opened>),
    Reloaded(Box<Reading>),
    /// The open circuit or table, under other roles.
    Reassigned(Box<Opened>),
    Recovered(Box<Recovered>),
    Built(Box<Session>),
    Checked(Box<(Reading, Next)>),
    Tried(Write, Attempt),
    Made(Effect),
}

/// A write that has begun cannot be taken back.
const SAVING: &str = "Saving";

pub(crate) struct Files {
    pub places: Places,
    pub recovery: Recovery,
    task: Option<(&'static str, Job<Done>)>,
    /// For the document's home, and for the circuit that it follows.
    outside: Option<Outside>,
    circuit: Option<Outside>,
    /// What follows the save that is under way.
    after_save: Option<Next>,
    effects: Vec<Effect>,
    waker: Waker,
}

impl Files {
    pub fn new(places: Places, waker: &Waker) -> Self {
        let wake = waker.clone();
        Self {
            recovery: Recovery::new(places.recovery(), move || wake.wake()),
            places,
            task: None,
            outside: None,
            circuit: None,
            after_save: None,
            effects: Vec::new(),
            waker: waker.clone(),
        }
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    fn inform(&mut self, clause: impl AsRef<str>) {
        self.effects.push(Effect::Say(Notice::info(clause)));
    }

    fn ask(&mut self, topic: Topic, document: &Document) {
        let question = topic.into_question(document, &self.places);
        self.effects.push(Effect::Ask(question.into()));
    }

    /// What the keys are waiting for.
    pub fn task(&self) -> Option<(&'static str, Activity)> {
        self.task
            .as_ref()
            .map(|(doing, job)| (*doing, job.activity()))
    }

    pub fn can_cancel(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.0 != SAVING)
    }

    /// Drops the task, and whatever waited for it or for a save.
    pub fn call_off(&mut self) {
        (self.task, self.after_save) = (None, None);
    }

    /// How the file differs from what the session was made from, if it does.
    pub fn difference(&self) -> Option<&'static str> {
        self.outside.as_ref()?.difference()
    }

    /// Why the results on the screen must not pass for those of the file, if there is a reason.
    pub fn doubt(&self, document: &Document) -> Option<Doubt> {
        let mut followed = self.circuit.iter().chain(&self.outside);
        followed.find_map(|it| it.doubt(document))
    }

    fn start(
        &mut self,
        doing: &'static str,
        work: impl FnOnce(&Control) -> Result<Done> + Send + 'static,
    ) {
        self.task = Some((doing, Job::spawn(&self.waker, work)));
    }

    /// Runs other work that the keys must wait for.
    pub fn make(
        &mut self,
        doing: &'static str,
        work: impl FnOnce(&Control) -> Result<Effect> + Send + 'static,
    ) {
        self.start(doing, |control| work(control).map(Done::Made));
    }

    /// Builds a machine, which then opens as a session of its own.
    pub fn build(&mut self, work: impl FnOnce(&Control) -> Result<Session> + Send + 'static) {
        self.start("Building", |control| Ok(Done::Built(work(control)?.into())));
    }

    /// Says whether there is anything new to show. While a prompt or a question is about the
    /// document, it is not reloaded.
    pub fn poll(&mut self, document: &mut Document, is_asking: bool) -> bool {
        if let Some(result) = self.task.as_ref().and_then(|task| task.1.finished()) {
            self.task = None;
            match result {
                Ok(done) => self.finish(done, document),
                Err(error) => self.effects.push(Effect::Failed(error.into())),
            }
            return true;
        }
        let (mut has_news, may_act) = (false, !is_asking && self.task.is_none());
        for is_circuit in [false, true] {
            let followed = if is_circuit {
                &mut self.circuit
            } else {
                &mut self.outside
            };
            let Some(outside) = followed else { continue };
            has_news |= outside.poll(document, &self.waker);
            match may_act.then(|| outside.response(document)).flatten() {
                None => continue,
                Some(Response::Warn(warning)) => self.effects.push(Effect::Say(warning)),
                Some(Response::Reload(opened)) => {
                    let name = self.take_in(*opened, is_circuit, document);
                    self.inform(format!("reloaded {name}, which another program changed"));
                }
            }
            has_news = true;
        }
        has_news
    }

    fn finish(&mut self, done: Done, document: &mut Document) {
        match done {
            Done::Opened(opened) if opened.question.is_some() => {
                if let Some((mut list, _)) = opened.question {
                    list.is_open = (document.home.as_ref()).is_some_and(|it| it.path == list.path);
                    self.effects.push(Effect::AskRoles(list));
                }
            }
            Done::Opened(opened) => self.adopt(*opened, document),
            Done::Reloaded(reading) => self.reloaded(*reading, document),
            Done::Reassigned(opened) => {
                let name = self.take_in(*opened, document.circuit.is_some(), document);
                self.inform(format!("reloaded {name}"));
            }
            Done::Recovered(recovered) => self.take_recovered(*recovered, document),
            Done::Built(session) => self.leave_for(Next::Built(session), document),
            Done::Checked(checked) => {
                if let Some(outside) = &mut self.outside {
                    outside.take(checked.0, document);
                }
                self.leave_unless_unsaved(checked.1, document);
            }
            Done::Tried(write, Attempt::Written(seen)) => self.written(write, seen, document),
            Done::Tried(write, Attempt::Occupied) => self.ask(Topic::Overwrite(write), document),
            Done::Tried(write, Attempt::NoFolder) => self.ask(Topic::NoFolder(write), document),
            Done::Made(effect) => self.effects.push(effect),
        }
    }

    pub fn answer(&mut self, topic: Topic, letter: char, document: &mut Document, view: &View) {
        match (topic, letter) {
            (Topic::Unsaved(next @ (Next::Reload(_) | Next::Roles(_))), 'y') => {
                self.proceed(next, document)
            }
            (Topic::Unsaved(Next::Reload(_) | Next::Roles(_)), _) => {}
            (Topic::Unsaved(next) | Topic::LastCopy(_, next), 'y') => {
                self.after_save = Some(next);
                self.save(document, view);
            }
            (Topic::Unsaved(next) | Topic::LastCopy(_, next), _) => self.proceed(next, document),
            (Topic::Overwrite(write), 'y') => self.write_again(write, false),
            (Topic::NoFolder(write), 'y') => self.write_again(write, true),
            (Topic::Comments(path), 'y') => self.write_session(path, document, view),
            (Topic::Comments(_), 'a') => self.effects.push(Effect::AskName),
            (Topic::Overwrite(_) | Topic::NoFolder(_) | Topic::Comments(_), _) => {
                self.inform("not written")
            }
            (Topic::Recover(orphan), 'y') => self.leave_for(Next::Recover(orphan), document),
            (Topic::Recover(orphan), _) => orphan.discard(),
        }
    }

    /// Puts another document in place of this one, with no question.
    pub fn adopt(&mut self, opened: Opened, document: &mut Document) {
        let greeting = opened.greeting(&self.places);
        self.replace(
            document,
            Document::new(opened.session, opened.home, opened.circuit),
        );
        document.assumptions = opened.notices;
        self.effects.push(match opened.question {
            Some((list, _)) => Effect::AskRoles(list),
            None => Effect::Say(greeting),
        });
        if let Some(home) = &document.home {
            if home.content.is_some() {
                self.places.remember(&home.path);
            }
            let is_same = |other: &String| is_same_file(&home.path, Path::new(other));
            self.offer_recovery(|basis| basis.file.as_ref().is_some_and(is_same), document);
        }
    }

    fn replace(&mut self, document: &mut Document, other: Document) {
        discard(std::mem::replace(document, other));
        (self.outside, self.circuit) = (self.watch(&document.home), self.watch(&document.circuit));
        self.effects.push(Effect::Replaced);
    }

    fn watch(&self, home: &Option<Home>) -> Option<Outside> {
        home.as_ref().map(|home| Outside::new(home, &self.waker))
    }
}
