//! The workbench without its terminal: keys go in, and a state that can be drawn comes out.

mod build;
pub(crate) mod commands;
pub(crate) mod cursor;
pub(crate) mod diagram;
pub(crate) mod document;
#[cfg(test)]
pub(crate) mod driver;
mod editing;
pub(crate) mod editor;
pub(crate) mod files;
pub(crate) mod inspect;
pub(crate) mod job;
pub(crate) mod key;
pub(crate) mod notice;
pub(crate) mod prompt;
#[cfg(test)]
mod tests;
pub(crate) mod view;

use std::collections::VecDeque;
use std::time::Duration;

use self::cursor::Scroll;
use self::document::Document;
use self::editor::Editor;
use self::files::question::Question;
use self::files::{Files, Opened};
use self::inspect::{Blocks, Results, Run, Stepper};
use self::job::Waker;
use self::key::Key;
use self::notice::{Mistake, Notice, Severity, sentence};
use self::prompt::Prompt;
use self::view::{Pane, Tab};
use crate::machine::Transducer;
use crate::session::gallery::GALLERY;
use crate::session::store::places::Places;

/// What a user sends.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    Key(Key),
    Paste(String),
}

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Quit,
    Suspend,
    Repaint,
    Copy(String),
}

/// What takes the keys.
#[derive(Default)]
pub(crate) enum Mode {
    #[default]
    Normal,
    Prompt(Prompt),
    Question(Question),
    Help(Scroll),
    /// A result in full, however long it is.
    Reading(Scroll),
}

pub(crate) struct Workbench {
    pub document: Document,
    pub files: Files,
    pub mode: Mode,
    pub notice: Option<Notice>,
    pub focus: Pane,
    pub tab: Tab,
    pub is_zoomed: bool,
    pub in_decimals: bool,
    pub editor: Editor,
    pub results: Results,
    pub stepper: Stepper,
    pub blocks: Blocks,
    pub run: Run,
    pub notes: Scroll,
    /// What was typed while a file was being read or written.
    waiting: VecDeque<Input>,
    requests: Vec<Request>,
    has_news: bool,
    waker: Waker,
}

impl Workbench {
    /// With nothing to open, it shows the paper's running example.
    pub fn new(opened: Option<Opened>, places: Places, waker: Waker) -> Self {
        let mut workbench = Self {
            document: Document::default(),
            files: Files::new(places, &waker),
            mode: Mode::Normal,
            notice: None,
            focus: Pane::default(),
            tab: Tab::default(),
            is_zoomed: false,
            in_decimals: false,
            editor: Editor::default(),
            results: Results::default(),
            stepper: Stepper::default(),
            blocks: Blocks::default(),
            run: Run::default(),
            notes: Scroll::default(),
            waiting: VecDeque::new(),
            requests: Vec::new(),
            has_news: false,
            waker,
        };
        match opened {
            Some(opened) => workbench.adopt(opened),
            None => {
                workbench.adopt(Opened::unnamed(GALLERY[0].session()));
                workbench.offer_recovery(|_| true);
            }
        }
        workbench.update();
        workbench
    }

    pub fn machine(&self) -> &Transducer {
        &self.document.session().transducer
    }

    pub fn handle(&mut self, input: Input) {
        let is_stop = matches!(input, Input::Key(Key::ESC | Key::Ctrl('c')));
        if is_stop && self.files.can_cancel() && self.waiting.is_empty() {
            self.files.cancel();
            return self.inform("cancelled");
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
        }
    }

    /// Takes in the work that has finished, and starts what the view now needs.
    pub fn update(&mut self) {
        self.has_news = self.poll_files();
        self.take_waiting();
        self.has_news |= self.update_results();
    }

    /// Whether the last [`update`](Self::update) changed what should be on the screen.
    pub fn has_news(&self) -> bool {
        self.has_news
    }

    /// How long ago the newest unfinished work began.
    pub fn youngest_work(&self) -> Option<Duration> {
        let task = self.files.task().map(|(_, activity)| activity);
        let activities = self.activities().chain(task);
        activities.map(|activity| activity.elapsed).min()
    }

    pub fn is_busy(&self) -> bool {
        self.youngest_work().is_some()
    }

    fn request(&mut self, request: Request) {
        self.requests.push(request);
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    fn say(&mut self, severity: Severity, text: &str) {
        let text = sentence(text);
        self.notice = (!text.is_empty()).then_some(Notice { severity, text });
    }

    fn inform(&mut self, text: impl AsRef<str>) {
        self.say(Severity::Info, text.as_ref());
    }

    fn warn(&mut self, text: impl AsRef<str>) {
        self.say(Severity::Warning, text.as_ref());
    }

    fn refuse(&mut self, mistake: Mistake) {
        self.say(Severity::Error, &mistake.message);
    }

    /// To be called after every change of the document's content.
    fn document_changed(&mut self) {
        let session = self.document.session();
        self.editor.refilter(&session.transducer);
        if self.results.follow(session) {
            self.stepper.rest();
            self.run.rest();
        }
        self.update_recovery();
    }

    fn replace_document(&mut self, document: Document) {
        job::discard(std::mem::replace(&mut self.document, document));
        (self.editor, self.notes) = Default::default();
        (self.stepper, self.blocks, self.run) = Default::default();
        self.results.forget();
        let view = self.document.session().view.clone();
        self.restore_view(view.as_ref());
        self.document_changed();
    }
}
