//! Drives a workbench in tests, in a folder of its own.

use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::files::Opened;
use super::inspect::Standing;
use super::job::Waker;
use super::key::{Input, Key};
use super::mode::Mode;
use super::router::Workbench;
use crate::formats::ImportOptions;
use crate::formats::line::print_transition;
use crate::session::gallery::Example;
use crate::session::store::places::Places;
use crate::support::control::Control;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Driver {
    pub workbench: Workbench,
    woken: Receiver<()>,
    folder: TempDir,
}

/// Characters stand for themselves, but for `<enter>`, `<esc>`, `<tab>`, `<bksp>`, `<up>`, `<down>`,
/// `<^s>` and `<M-d>`.
pub(crate) fn keys(mut script: &str) -> Vec<Key> {
    let mut keys = Vec::new();
    while let Some(first) = script.chars().next() {
        let name = script
            .strip_prefix('<')
            .and_then(|rest| Some(rest.split_once('>')?.0));
        let named = name.and_then(|name| match name {
            "enter" => Some(Key::ENTER),
            "esc" => Some(Key::ESC),
            "tab" => Some(Key::TAB),
            "bksp" => Some(Key::BACKSPACE),
            "down" => Some(Key::DOWN),
            "up" => Some(Key::UP),
            _ if name.starts_with("M-") => name.chars().nth(2).map(Key::Alt),
            _ => name.strip_prefix('^')?.chars().next().map(Key::Ctrl),
        });
        keys.push(named.unwrap_or(Key::Char(first)));
        script = &script[named
            .and(name)
            .map_or(first.len_utf8(), |name| name.len() + 2)..];
    }
    keys
}

impl Driver {
    fn start(folder: TempDir, opened: Option<Opened>) -> Self {
        let (sender, woken) = channel();
        let waker = Waker::new(move || sender.send(()).unwrap_or_default());
        let workbench = Workbench::new(opened, Places::under(folder.path()), waker);
        let mut driver = Self {
            workbench,
            woken,
            folder,
        };
        driver.settle();
        driver
    }

    pub fn example(name: &str) -> Self {
        let session = Example::find(name).unwrap().session();
        Self::start(TempDir::new().unwrap(), Some(Opened::unnamed(session)))
    }

    pub fn figure_2() -> Self {
        Self::example("paper-figure-2")
    }

    /// A new session with these lines pasted into it.
    pub fn pasted(lines: &str) -> Self {
        let mut driver = Self::start(TempDir::new().unwrap(), Some(Opened::empty(None)));
        driver.paste(lines);
        driver
    }

    pub fn file(name: &str, content: &str) -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join(name), content).unwrap();
        Self::open_in(folder, name)
    }

    fn open_in(folder: TempDir, name: &str) -> Self {
        let opened = Opened::file(
            &folder.path().join(name),
            &ImportOptions::default(),
            &Control::new(),
        );
        Self::start(folder, Some(opened.unwrap()))
    }

    /// Ends this workbench as a panic would, and starts another on a file, or on none.
    pub fn restart(self, name: Option<&str>) -> Self {
        drop(self.workbench);
        match name {
            Some(name) => Self::open_in(self.folder, name),
            None => Self::start(self.folder, None),
        }
    }

    pub fn wait_until(&mut self, is_reached: impl Fn(&Workbench) -> bool) {
        let start = Instant::now();
        loop {
            self.workbench.update();
            if is_reached(&self.workbench) {
                return;
            }
            let left = PATIENCE.saturating_sub(start.elapsed());
            self.woken
                .recv_timeout(left)
                .expect("the workbench got no further");
        }
    }

    pub fn settle(&mut self) {
        self.wait_until(|workbench| !workbench.is_busy());
    }

    /// Types keys without waiting for anything.
    pub fn rush(&mut self, script: &str) -> &mut Self {
        for key in keys(script) {
            self.workbench.handle(Input::Key(key));
        }
        self
    }

    /// Types keys, letting the work of each one end.
    pub fn press(&mut self, script: &str) -> &mut Self {
        for key in keys(script) {
            self.workbench.handle(Input::Key(key));
            self.settle();
        }
        self
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.workbench.handle(Input::Paste(text.into()));
        self.settle();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: &str) {
        std::fs::write(self.folder.path().join(name), content).unwrap();
    }

    pub fn remove(&self, name: &str) {
        std::fs::remove_file(self.folder.path().join(name)).unwrap();
    }

    pub fn lines(&self) -> Vec<String> {
        let machine = self.workbench.machine();
        let transitions = machine.transitions().iter();
        transitions.map(|t| print_transition(machine, t)).collect()
    }

    pub fn verdict(&self) -> String {
        match self.workbench.inspector.results.verdict() {
            Standing::Current(it) => format!("{}{}", it.headline, it.reason),
            Standing::Failed(cause) => cause,
            Standing::Computing(..) => "computing".into(),
        }
    }

    /// The question, the mistake or the notice that the user sees.
    pub fn message(&self) -> String {
        let text = match &self.workbench.mode {
            Mode::Question(question) => Some(question.wording.clone()),
            Mode::Roles(list) => list.mistake.clone(),
            Mode::Prompt(prompt) => prompt.mistake.as_ref().map(|it| it.message.clone()),
            _ => self.workbench.notice.as_ref().map(|it| it.text.clone()),
        };
        text.unwrap_or_default()
    }

    pub fn typed(&self) -> &str {
        match &self.workbench.mode {
            Mode::Prompt(prompt) => prompt.text(),
            _ => panic!("no prompt is open"),
        }
    }
}
