//! Hands each input to the part that it is for, and carries out what that part returns.
//!
//! This file holds the state, and takes in finished work. A key goes from `keys`, perhaps through
//! `prompts`, to a command in `dispatch`.

mod dispatch;
mod focus;
mod keys;
mod mending;
mod pinning;
mod prompts;
mod readouts;
mod unlisted;

use std::cell::Cell;
use std::collections::VecDeque;
use std::time::Duration;

use super::clipboard;
use super::commands::Command;
use super::document::Document;
use super::editor::{Editing, Editor, List};
use super::export::Scene;
use super::files::{Effect, Files, Opened};
use super::inspect::{Feed, Inspector, Passage, Readout, passages};
use super::job::Waker;
use super::key::Input;
use super::mode::{Mode, Topic};
use super::notice::{Mistake, Notice, Outcome};
use super::prompt::{Memory, Prompt};
use super::reference::Compared;
use super::suggest::Suggester;
use super::unlisted::Unlisted;
use super::view::{Pane, Tab, named};
use super::why::Why;
use crate::formats::Format;
use crate::machine::Transducer;
use crate::session::gallery::GALLERY;
use crate::session::store::places::Places;
use crate::session::view::View;

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Quit,
    Suspend,
    Repaint,
    Copy(String),
}

pub(crate) struct Workbench {
    pub document: Document,
    pub editor: Editor,
    pub inspector: Inspector,
    pub files: Files,
    pub mode: Mode,
    /// While the verdict pane gives the reason for a failure.
    pub why: Option<Why>,
    pub compared: Compared,
    /// While it is being read.
    pub readout: Option<Readout>,
    /// In place of the editor and the inspector, for a circuit that is too wide to list.
    pub unlisted: Unlisted,
    pub notice: Option<Notice>,
    pub focus: Pane,
    pub is_zoomed: bool,
    /// Whether the last frame had room for one pane only.
    pub is_cramped: Cell<bool>,
    memory: Memory,
    /// The prompt whose text is being acted on. It comes back if that fails.
    shelved: Option<Prompt>,
    /// What was typed while a file was being read or written.
    waiting: VecDeque<Input>,
    requests: Vec<Request>,
    has_news: bool,
    waker: Waker,
}

impl Workbench {
    /// With nothing to open, it shows the paper's running example.
    pub fn new(opened: Option<Opened>, places: Places, waker: Waker) -> Self {
        let (mut files, mut document) = (Files::new(places, &waker), Document::default());
        match opened {
            Some(opened) => files.adopt(opened, &mut document),
            None => {
                files.adopt(Opened::unnamed(GALLERY[0].session()), &mut document);
                files.offer_recovery(|_| true, &document);
            }
        }
        let mut workbench = Self {
            document,
            editor: Editor::default(),
            inspector: Inspector::default(),
            files,
            mode: Mode::Normal,
            why: None,
            compared: Compared::default(),
            readout: None,
            unlisted: Unlisted::default(),
            notice: None,
            focus: Pane::default(),
            is_zoomed: false,
            is_cramped: Cell::new(false),
            memory: Memory::default(),
            shelved: None,
            waiting: VecDeque::new(),
            requests: Vec::new(),
            has_news: false,
            waker,
        };
        workbench.update();
        workbench
    }

    pub fn machine(&self) -> &Transducer {
        self.document.machine()
    }

    pub fn handle(&mut self, input: Input) {
        if input.is_stop() && self.files.can_cancel() && self.waiting.is_empty() {
            self.files.call_off();
            (self.shelved, self.notice) = (None, Some(Notice::info("cancelled")));
            return;
        }
        self.waiting.push_back(input);
        self.take_waiting();
    }

    fn take_waiting(&mut self) {
        while self.files.task().is_none() && !self.requests.contains(&Request::Quit) {
            let Some(input) = self.waiting.pop_front() else {
                return;
            };
            (self.notice, self.has_news) = (None, true);
            let outcome = match input {
                Input::Key(key) => self.press(key),
                Input::Paste(text) => self.paste(&text),
            };
            outcome.unwrap_or_else(|mistake| self.refuse(mistake));
            self.settle();
        }
    }

    /// Takes in the work that has finished, and starts what the view now needs.
    pub fn update(&mut self) {
        let is_asking = matches!(
            self.mode,
            Mode::Prompt(_) | Mode::Question(_) | Mode::Roles(_)
        );
        self.has_news = self.files.poll(&mut self.document, is_asking);
        self.settle();
        self.take_waiting();
        self.has_news |= self.why.as_mut().is_some_and(Why::poll);
        let (session, gates) = (self.document.session(), || self.document.gates());
        let reference = session.reference.as_ref();
        self.has_news |= (self.compared).update(&session.transducer, gates, reference, &self.waker);
        let digits = self.inspector.figures.options.digits;
        self.has_news |= self.unlisted.update(session, digits, &self.waker);
        if self.is_unlisted() && self.focus == Pane::Components {
            self.focus = Pane::Editor;
        }
        let linear = self.document.gates().linear().cloned();
        self.inspector.figures.linear = linear.filter(|_| !self.is_previewing());
        self.inspector.explained = self.why.as_ref().map(Why::lit);
        let selection = self.editor.item(self.machine()).ok();
        self.has_news |= self.inspector.update(self.focus, selection, &self.waker);
        let read =
            (matches!(self.mode, Mode::Reading(_)) && self.readout.is_none()).then_some(self.focus);
        self.has_news |= self.inspector.update_reading(read, &self.waker);
    }

    /// Carries out what the files ask for, and tells every part of a change to the document.
    fn settle(&mut self) {
        for effect in self.files.take_effects() {
            self.apply(effect)
                .unwrap_or_else(|mistake| self.refuse(mistake));
        }
        let is_edited = self.document.take_change();
        self.mind_readout(is_edited);
        if !self.requests.contains(&Request::Quit) {
            if is_edited {
                self.editor.refilter(self.document.machine());
                self.close_why();
                self.compared.outdate();
                self.unlisted.outdate();
            }
            if self.document.settings.note(self.inspector.settings()) || is_edited {
                self.files.keep_for_recovery(&self.document, &self.view());
            }
        }
        if matches!(self.mode, Mode::Normal) && self.files.task().is_none() {
            self.files.call_off();
            if self
                .shelved
                .take()
                .is_some_and(|it| it.is_for(Command::AddLines) && !it.text().trim().is_empty())
            {
                let _ = self.ask_for(Command::AddLines);
            }
        }
    }

    fn apply(&mut self, effect: Effect) -> Outcome {
        match effect {
            Effect::Say(notice) => self.say(notice),
            Effect::Ask(question) => {
                (self.mode, self.shelved) =
                    (Mode::Question(question.map(Topic::Files).into()), None);
            }
            Effect::AskRoles(list) => (self.mode, self.shelved) = (Mode::Roles(list), None),
            Effect::AskName => self.ask_for(Command::SaveAs)?,
            Effect::Failed(mistake) => return Err(mistake),
            Effect::Replaced => {
                (self.editor, self.focus, self.is_zoomed) = Default::default();
                self.inspector.start_afresh();
                self.unlisted = Unlisted::default();
                if let Some(view) = self.document.session().view.clone() {
                    self.look(&view);
                } else if (self.document.origin()).is_some_and(|it| it.format == Format::Table) {
                    // A line code is judged by its runs and spectrum, and is rarely meant to be normal.
                    self.bring_up(Command::Show(Tab::Stats));
                }
            }
            Effect::Look(view) => self.look(&view),
            Effect::Copy(text) => {
                self.say(clipboard::receipt(&text)?);
                self.requests.push(Request::Copy(text));
            }
            Effect::Merged(machine) => self.edit(|it| it.take_merged(*machine))?,
            Effect::Pin(reference) => self.take_reference(*reference)?,
            Effect::Fitted(fit) => self.take_fit(*fit)?,
            Effect::Show(page) => self.open_readout(page),
            Effect::Quit => {
                self.files.recovery.forget();
                self.requests.push(Request::Quit);
            }
        }
        Ok(())
    }

    /// Whether the last [`update`](Self::update) changed what should be on the screen.
    pub fn has_news(&self) -> bool {
        self.has_news
    }

    /// How long ago the newest unfinished work began.
    pub fn youngest_work(&self) -> Option<Duration> {
        let task = self.files.task().map(|(_, activity)| activity);
        let why = self.why.iter().flat_map(Why::activities).flatten();
        let activities = self.inspector.activities().chain(task).chain(why);
        let activities = activities
            .chain(self.compared.activity())
            .chain(self.unlisted.activities());
        activities.map(|activity| activity.elapsed).min()
    }

    pub fn is_busy(&self) -> bool {
        self.youngest_work().is_some()
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn say(&mut self, notice: Notice) {
        self.notice = Some(notice).filter(|notice| !notice.text.is_empty());
    }

    fn refuse(&mut self, mistake: Mistake) {
        match self.shelved.take() {
            Some(mut prompt) => {
                prompt.blame(mistake);
                self.show_prompt(prompt);
            }
            None => self.say(mistake.into()),
        }
    }

    pub fn view(&self) -> View {
        View {
            pane: self.focus.name().into(),
            list: self.editor.list.name().into(),
            line: self.editor.selected(self.machine()).unwrap_or(0),
            zoom: self.is_zoomed,
            ..self.inspector.view()
        }
    }

    fn look(&mut self, view: &View) {
        (self.focus, self.is_zoomed) = (named(&Pane::ALL, Pane::name, &view.pane), view.zoom);
        let list = named(&List::ALL, List::name, &view.list);
        self.editor.reveal(list, view.line, self.document.machine());
        self.inspector.restore(view);
        let feed =
            |text| Feed::parse(text, self.document.machine().input(), &self.files.places).ok();
        let feed = view.run.as_deref().and_then(feed).unwrap_or_default();
        if feed != self.inspector.run.feed {
            self.inspector.run.feed = feed;
            self.inspector.run.restart();
        }
    }

    pub fn passages(&self) -> Vec<Passage> {
        if let Some(page) = &self.readout {
            return page.passages.clone();
        }
        let is_compared = self.focus == Pane::Verdict
            && self.why.is_none()
            && self.files.doubt(&self.document).is_none();
        let mut all = match self.is_unlisted() {
            true => self.unlisted.passages(self.focus),
            false => passages(&self.inspector, self.focus, self.document.session()),
        };
        if is_compared {
            let place = if self.compared.differs() {
                0
            } else {
                all.len()
            };
            all.splice(place..place, self.compared.passages());
        }
        all
    }

    fn scene(&self) -> Scene<'_> {
        Scene {
            session: self.document.with_view(&self.view()),
            inspector: &self.inspector,
            focus: self.focus,
        }
    }

    fn suggester(&self) -> Suggester<'_> {
        Suggester {
            document: &self.document,
            editor: &self.editor,
            places: &self.files.places,
            scene: self.scene(),
        }
    }

    fn editing(&mut self) -> Editing<'_> {
        Editing {
            editor: &mut self.editor,
            document: &mut self.document,
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut Editing) -> Result<Notice, Mistake>) -> Outcome {
        change(&mut self.editing()).map(|notice| self.say(notice))
    }
}
