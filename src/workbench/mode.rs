//! What takes the keys.

use super::commands::Command;
use super::cursor::{Motion, Scroll};
use super::editor::Doubt;
use super::files;
use super::key::Key;
use super::prompt::{Memory, Prompt, Purpose, Reaction};
use super::question::Question;

/// Who has asked.
pub(crate) enum Topic {
    Files(files::Topic),
    Editor(Doubt),
}

#[derive(Default)]
pub(crate) enum Mode {
    #[default]
    Normal,
    Prompt(Prompt),
    Question(Box<Question<Topic>>),
    Roles(Box<files::RoleList>),
    Help(Help),
    /// A result in full, however long it is.
    Reading(Scroll),
}

impl Mode {
    /// The line that is being typed on.
    pub fn prompt(&self) -> Option<&Prompt> {
        match self {
            Self::Prompt(prompt) => Some(prompt),
            Self::Help(help) => help.search.as_ref(),
            _ => None,
        }
    }
}

/// How a key moves a page of text.
pub(super) fn paging(key: Key, command: Option<Command>) -> Option<Motion> {
    match command {
        Some(Command::Go(motion)) if !motion.is_sideways() => Some(motion),
        _ => (key == Key::Char(' ')).then_some(Motion::PageDown),
    }
}

#[derive(Default)]
pub(crate) struct Help {
    pub scroll: Scroll,
    /// Only the lines that have this text are shown.
    pub pattern: String,
    pub search: Option<Prompt>,
    wants_all: bool,
}

impl Help {
    /// Whether it is about every key, and not only the pane that has the focus.
    pub fn is_whole(&self) -> bool {
        self.wants_all || self.search.is_some() || !self.pattern.is_empty()
    }

    /// Says whether the key was for it.
    pub(super) fn press(
        &mut self,
        key: Key,
        command: Option<Command>,
        memory: &mut Memory,
    ) -> bool {
        let pattern = match (&mut self.search, command) {
            (Some(prompt), _) => {
                let reaction = prompt.press(key, memory);
                let text = if reaction == Reaction::Dropped {
                    ""
                } else {
                    prompt.text()
                }
                .to_owned();
                self.search
                    .take_if(|_| matches!(reaction, Reaction::Taken | Reaction::Dropped));
                text
            }
            (None, Some(Command::Search)) => {
                let purpose = Purpose::Argument(Command::Search);
                self.search = Some(Prompt::new(
                    purpose,
                    "Search: ".into(),
                    "a key, or a few words",
                ));
                String::new()
            }
            (None, Some(Command::Dismiss)) if !self.pattern.is_empty() => String::new(),
            (None, Some(Command::Help)) if !self.wants_all => {
                self.wants_all = true;
                String::new()
            }
            _ => return paging(key, command).map(|it| self.scroll.go(it)).is_some(),
        };
        (self.pattern, self.scroll) = (pattern, Scroll::default());
        true
    }
}
