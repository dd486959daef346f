//! Opening, saving and recovering, so that nothing is lost without a question first.
//!
//! A file is read or written by a task on another thread. Keys wait in line until it ends, so
//! they mean what they would if it took no time, while the screen stays alive.

pub(crate) mod names;
mod open;
mod outside;
mod question;
mod roles;
mod write;

use std::path::{Path, PathBuf};

use self::names::session_path;
use self::open::Recovered;
pub(crate) use self::open::{Opened, Target};
pub(crate) use self::outside::Doubt;
use self::outside::{Outside, Reading, Verdict};
pub(crate) use self::question::{Next, Topic};
pub(crate) use self::roles::{Answer, RoleList};
use self::write::{Attempt, Purpose, Write};
use super::document::{Document, Home};
use super::job::{Activity, Job, Waker, discard};
use super::notice::{Mistake, Notice, Outcome};
use super::question::Question;
use crate::formats::export::Export;
use crate::machine::Transducer;
use crate::session::Session;
use crate::session::reference::Reference;
use crate::session::store::places::{Places, create_private_folder, is_same_file};
use crate::session::store::recovery::{Basis, Orphan, Recovery};
use crate::session::store::watch::{Fingerprint, Survey};
use crate::session::view::View;
use crate::statistics::Fit;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::{count, quoted};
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
            match may_act.then(|| outside.verdict(document)).flatten() {
                None => continue,
                Some(Verdict::Warn(warning)) => self.effects.push(Effect::Say(warning)),
                Some(Verdict::Reload(opened)) => {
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

    fn reloaded(&mut self, reading: Reading, document: &mut Document) {
        let fault = match reading {
            (_, Ok(opened)) => {
                // The file's view would replace the settings that were made here.
                if document.settings.unsaved().is_empty() {
                    (self.effects)
                        .extend(opened.session.view.clone().map(Box::new).map(Effect::Look));
                    document.settings.mark_saved();
                }
                let name = self.take_in(opened, false, document);
                return self.inform(format!("reloaded {name}"));
            }
            (_, Err(ref fault)) => fault.clone(),
        };
        if let Some(outside) = &mut self.outside {
            outside.take_known(reading, document);
        }
        let list = self
            .role_list(document)
            .filter(|_| fault.assignment.is_some());
        self.effects.push(match list {
            Some(mut list) => {
                list.mistake = Some(fault.cause);
                Effect::AskRoles(list)
            }
            None => Effect::Failed(Mistake::new(fault.cause)),
        });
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
            (Topic::Overwrite(write), 'y') => self.start(SAVING, |_| attempt(write)),
            (Topic::NoFolder(write), 'y') => {
                self.start(SAVING, |_| {
                    write.create_folder().and_then(|()| attempt(write))
                });
            }
            (Topic::Comments(path), 'y') => self.write_session(path, document, view),
            (Topic::Comments(_), 'a') => self.effects.push(Effect::AskName),
            (Topic::Overwrite(_) | Topic::NoFolder(_) | Topic::Comments(_), _) => {
                self.inform("not written")
            }
            (Topic::Recover(orphan), 'y') => self.leave_for(Next::Recover(orphan), document),
            (Topic::Recover(orphan), _) => orphan.discard(),
        }
    }

    /// Goes on, after a question if that would lose anything. The file is looked at once more,
    /// since it may have gone this very moment.
    pub fn leave_for(&mut self, next: Next, document: &mut Document) {
        let unread = self.outside.as_ref().and_then(Outside::unread);
        match unread.filter(|_| !document.is_modified()) {
            Some(home) => self.start("Checking", move |control| {
                Ok(Done::Checked((outside::read(&home, control), next).into()))
            }),
            None => self.leave_unless_unsaved(next, document),
        }
    }

    fn leave_unless_unsaved(&mut self, next: Next, document: &mut Document) {
        match (self.difference(), next) {
            // A reload that fails loses nothing.
            (_, next @ Next::Reload(_)) if !document.would_lose_by_reloading() => {
                self.proceed(next, document)
            }
            (_, next @ Next::Roles(_)) if !document.is_detached() => self.proceed(next, document),
            (_, next) if document.is_modified() => self.ask(Topic::Unsaved(next), document),
            (Some(fate), next) if document.is_stranded() => {
                self.ask(Topic::LastCopy(fate, next), document)
            }
            (_, next) if document.needs_saving() => self.ask(Topic::Unsaved(next), document),
            (_, next) => self.proceed(next, document),
        }
    }

    pub fn proceed(&mut self, next: Next, document: &mut Document) {
        match next {
            Next::Quit => self.effects.push(Effect::Quit),
            Next::Open(target) => self.start("Opening", |control| {
                Ok(Done::Opened(target.open(control)?.into()))
            }),
            Next::Reload(home) => self.start("Opening", move |control| {
                Ok(Done::Reloaded(outside::read(&home, control).into()))
            }),
            Next::Roles(list) => self.effects.push(Effect::AskRoles(list)),
            Next::New(path) => self.adopt(Opened::empty(path.as_deref()), document),
            Next::Built(session) => {
                let states = count(session.transducer.states().len(), "state");
                self.adopt(Opened::unnamed(*session), document);
                document.mark_unsaved();
                self.inform(format!("built a machine of {states}, not saved yet"));
            }
            Next::Recover(orphan) => {
                let options = document.home.as_ref().map(|home| home.options.clone());
                self.start("Opening", move |control| {
                    let recovered = Recovered::read(orphan, &options.unwrap_or_default(), control)?;
                    Ok(Done::Recovered(recovered.into()))
                });
            }
        }
    }

    fn role_list(&self, document: &Document) -> Option<Box<RoleList>> {
        let (origin, followed) = (
            document.origin()?,
            self.circuit.as_ref().or(self.outside.as_ref()),
        );
        let assignment = followed.and_then(Outside::assignment);
        let assignment = assignment.or(origin.assignment.as_ref())?.clone();
        let mut list = RoleList::new(origin.path.clone(), origin.options.clone(), assignment);
        list.is_open = true;
        Some(list.into())
    }

    /// Asks again for the roles of the open circuit's ports, or of the open table's columns.
    pub fn change_roles(&mut self, document: &mut Document) -> Outcome {
        let list = self.role_list(document).ok_or_else(|| {
            let doubt = self
                .doubt(document)
                .filter(|_| document.followed().is_some());
            Mistake::new(doubt.map_or(
                "this session was not read from a circuit or a table".into(),
                |it| it.cause,
            ))
        })?;
        self.leave_for(Next::Roles(list), document);
        Ok(())
    }

    /// Reads a file with the roles in its list, which comes back if they will not do.
    pub fn take_roles(&mut self, mut list: Box<RoleList>) {
        self.start("Opening", move |control| {
            list.mistake = Some(
                match Opened::regular_file(&list.path, &list.options(), control) {
                    Ok(Opened {
                        question: Some((asked, _)),
                        ..
                    }) => asked.mistake.unwrap_or(
                        "choose a port for the data in, and one for the data out".into(),
                    ),
                    Ok(opened) if list.is_open => return Ok(Done::Reassigned(opened.into())),
                    Ok(opened) => return Ok(Done::Opened(opened.into())),
                    Err(error) => error.to_string(),
                },
            );
            Ok(Done::Made(Effect::AskRoles(list)))
        });
    }

    pub fn start_new(&mut self, text: &str, document: &mut Document) -> Outcome {
        let path = (!text.is_empty()).then(|| session_path(text, document, &self.places));
        if path.as_ref().is_some_and(|path| path.exists()) {
            let name = quoted(text);
            return Err(Mistake::new(format!("{name} exists; :open opens it")));
        }
        self.leave_for(Next::New(path), document);
        Ok(())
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

    /// Takes the content of the document's file, or of its circuit, as one more edit, so that undo
    /// brings the old version back. Returns the name of that file.
    fn take_in(&mut self, opened: Opened, is_circuit: bool, document: &mut Document) -> String {
        let name = opened.home.as_ref().map(Home::name).unwrap_or_default();
        document.assumptions = opened.notices;
        if is_circuit {
            document.take_circuit(opened.session, opened.home);
        } else {
            let session = match document.circuit {
                Some(_) => opened.session.clone(),
                None => document.carry_over(opened.session.clone()),
            };
            let is_as_read = session == opened.session;
            (document.home, document.circuit) = (opened.home, opened.circuit);
            document.replace("reloaded the file".into(), session);
            document.mark_saved();
            if !is_as_read {
                document.mark_unsaved();
            }
            self.outside = self.watch(&document.home);
        }
        self.circuit = self.watch(&document.circuit);
        name
    }

    /// Asks about the newest orphan that is wanted, and says whether there is one.
    pub fn offer_recovery(
        &mut self,
        is_wanted: impl Fn(&Basis) -> bool,
        document: &Document,
    ) -> bool {
        let orphan = Orphan::find(&self.places.recovery(), is_wanted);
        orphan
            .map(|it| self.ask(Topic::Recover(it), document))
            .is_some()
    }

    fn take_recovered(&mut self, recovered: Recovered, document: &mut Document) {
        let Recovered {
            orphan,
            mut base,
            draft,
        } = recovered;
        let mut summary = format!("restored the edits to {}", orphan.basis.title);
        let has_changed = |home: &&mut Home| {
            !home.is_import() && home.content.is_some() && home.content != orphan.basis.content
        };
        if let Some(home) = base.home.as_mut().filter(has_changed) {
            home.content = orphan.basis.content;
            summary += "; the file has changed since, so saving will ask first";
        }
        let (view, mut restored) = (
            draft.view.clone(),
            Document::new(base.session, base.home, base.circuit),
        );
        if !restored.replace("recovered the edits".into(), draft) {
            restored.mark_unsaved();
        }
        self.replace(document, restored);
        self.effects.extend(view.map(Box::new).map(Effect::Look));
        self.recovery.adopt(orphan);
        self.inform(summary);
    }

    /// To be called after each change of the document.
    pub fn keep_for_recovery(&self, document: &Document, view: &View) {
        if !document.needs_saving() {
            return self.recovery.forget();
        }
        let home = document.home.as_ref();
        let basis = Basis {
            title: document.title().chars().take(200).collect(),
            file: home.map(|home| home.path.to_string_lossy().into()),
            content: home.and_then(|home| home.content),
        };
        self.recovery.keep(basis, document.with_view(view));
    }

    /// The program ends once the save that comes next has gone well.
    pub fn quit_after_save(&mut self) {
        self.after_save = Some(Next::Quit);
    }

    pub fn is_leaving(&self) -> bool {
        self.after_save.is_some()
    }

    /// Saves to the session's own file, or else asks for a name.
    pub fn save(&mut self, document: &Document, view: &View) {
        match document.home.as_ref().filter(|home| !home.is_import()) {
            Some(home) if home.has_comments => {
                self.ask(Topic::Comments(home.path.clone()), document)
            }
            Some(home) => self.write_session(home.path.clone(), document, view),
            None => self.effects.push(Effect::AskName),
        }
    }

    pub fn save_as(&mut self, path: PathBuf, document: &Document, view: &View) -> Outcome {
        let mut files = document.home.iter().chain(&document.circuit);
        match files.find(|it| is_same_file(&it.path, &path)) {
            Some(home) if home.is_import() => {
                return Err(Mistake::new(format!(
                    "{} is the {} file that this session was read from; choose another name",
                    home.name(),
                    home.format.title()
                )));
            }
            Some(_) => self.save(document, view),
            None => self.write_session(path, document, view),
        }
        Ok(())
    }

    fn write_session(&mut self, path: PathBuf, document: &Document, view: &View) {
        let home = document
            .home
            .as_ref()
            .filter(|it| is_same_file(&it.path, &path));
        let may_replace = home.and_then(|home| home.content);
        let (mut session, folder) = (document.with_view(view), self.places.sessions());
        self.start(SAVING, move |_| {
            if path.parent() == Some(&folder) {
                // If this fails, the user is asked about the folder, and then told why.
                let _ = create_private_folder(&folder);
            }
            let lost = session.move_to(&path);
            attempt(Write {
                path,
                export: session.to_ron().into(),
                may_replace,
                purpose: Purpose::Save(lost),
            })
        });
    }

    pub fn export(
        &mut self,
        path: PathBuf,
        about: String,
        work: impl FnOnce(&Control) -> Result<Export> + Send + 'static,
        document: &Document,
    ) -> Outcome {
        if (document.home.iter().chain(&document.circuit)).any(|it| is_same_file(&it.path, &path)) {
            return Err(Mistake::new(
                "this is the session's own file; choose another name",
            ));
        }
        let doubt = self.doubt(document);
        self.start("Exporting", move |control| {
            let mut export = work(control)?;
            (export.notices).extend(doubt.map(|it| format!("it is {}", it.title())));
            control.check()?;
            attempt(Write {
                path,
                export,
                may_replace: None,
                purpose: Purpose::Export(about),
            })
        });
        Ok(())
    }

    fn written(&mut self, write: Write, seen: Survey, document: &mut Document) {
        let name = self.places.abbreviate(&write.path);
        let lost = match write.purpose {
            Purpose::Save(lost) => lost,
            Purpose::Export(about) => {
                let done = format!("exported {name}: {about}");
                return self.inform([vec![done], write.export.notices].concat().join("; "));
            }
        };
        self.places.remember(&write.path);
        let circuit = document.followed().filter(|_| lost.is_none()).cloned();
        let notice = match (&circuit, lost) {
            (_, Some(lost)) => Notice::warning(format!("saved {name}; {lost}")),
            (Some(it), _) => Notice::info(format!("saved {name}, which follows {}", it.name())),
            _ => Notice::info(format!("saved {name}")),
        };
        // The circuit keeps its watch, and with it what is known to be wrong.
        let watch = self.circuit.take().or(self.outside.take());
        (self.circuit, document.circuit) = (watch.filter(|_| circuit.is_some()), circuit);
        let content = Fingerprint::of(write.export.text.as_bytes());
        document.home = Some(Home {
            seen,
            ..Home::session(write.path, Some(content))
        });
        document.mark_saved();
        document.settings.mark_saved();
        self.outside = self.watch(&document.home);
        self.effects.push(Effect::Say(notice));
        if let Some(next) = self.after_save.take() {
            self.proceed(next, document);
        }
    }
}

fn attempt(mut write: Write) -> Result<Done> {
    let attempt = write.attempt()?;
    Ok(Done::Tried(write, attempt))
}
