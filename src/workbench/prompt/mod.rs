//! The line that a user types on: the palette, and every command that asks for something.

pub(crate) mod choices;
mod line;
mod memory;

use self::choices::Choices;
use self::line::Line;
pub(crate) use self::memory::Memory;
use super::commands::Command;
use super::key::Key;
use super::notice::Mistake;
use crate::support::text::thousands;

/// Each key measures the whole line, so a longer text is edited in its file.
const MOST_BYTES: usize = 100_000;

pub(crate) enum Purpose {
    Palette,
    Argument(Command),
    /// Mending the line at `at` of a paste, which goes in as one edit once every line is right.
    Paste {
        lines: Vec<String>,
        at: usize,
    },
}

/// What a key comes to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reaction {
    Unchanged,
    /// The text or its cursor has changed, and so may the choices.
    Changed,
    Taken,
    Dropped,
}

/// A visit to the history.
struct Recall {
    /// The line that is shown.
    at: usize,
    /// The text from before the visit, which comes back at its end and is what `Ctrl-R` looks for.
    draft: String,
}

pub(crate) struct Prompt {
    pub purpose: Purpose,
    pub title: String,
    /// What to type.
    pub advice: &'static str,
    pub line: Line,
    pub mistake: Option<Mistake>,
    pub choices: Choices,
    /// The text is the one that it opened with. Typing replaces it, and any other key edits it.
    pub is_offer: bool,
    recall: Option<Recall>,
}

impl Prompt {
    pub fn new(purpose: Purpose, title: String, advice: &'static str) -> Self {
        Self {
            purpose,
            title,
            advice,
            line: Line::default(),
            mistake: None,
            choices: Choices::default(),
            is_offer: false,
            recall: None,
        }
    }

    /// Opens with a present value, or a default.
    pub fn offering(mut self, text: String) -> Result<Self, Mistake> {
        self.is_offer = !text.is_empty();
        self.with_text(text)
    }

    fn with_text(mut self, text: String) -> Result<Self, Mistake> {
        if text.len() > MOST_BYTES {
            return Err(Mistake::new(format!(
                "this is longer than the {} bytes that a prompt takes; edit the file instead",
                thousands(MOST_BYTES)
            )));
        }
        self.line = Line::new(text);
        Ok(self)
    }

    /// For the first wrong line of a paste.
    pub fn mending(lines: Vec<String>, at: usize, mistake: Mistake) -> Result<Self, Mistake> {
        let (title, text) = (
            format!("Pasted line {} of {}: ", at + 1, lines.len()),
            lines[at].clone(),
        );
        let too_long = Mistake::new(format!("{title}{}", mistake.message));
        let prompt = Self::new(
            Purpose::Paste { lines, at },
            title,
            "mend it, or clear it with ^E ^U to leave it out",
        );
        let mut prompt = prompt.with_text(text).map_err(|_| too_long)?;
        prompt.blame(mistake);
        Ok(prompt)
    }

    pub fn text(&self) -> &str {
        self.line.text()
    }

    pub fn is_for(&self, command: Command) -> bool {
        matches!(self.purpose, Purpose::Argument(own) if own == command)
    }

    /// Prompts of one kind share a history.
    fn kind(&self) -> &'static str {
        match self.purpose {
            Purpose::Palette => ":",
            Purpose::Argument(command) if !command.takes_lines() => command.entry().name(),
            _ => Command::Add.entry().name(),
        }
    }

    /// Keeps the text, with the cursor after the fault.
    pub fn blame(&mut self, mistake: Mistake) {
        if let Some(span) = &mistake.span {
            self.line.set_cursor(span.end);
        }
        self.mistake = Some(mistake);
    }

    pub fn paste(&mut self, text: &str) {
        if std::mem::take(&mut self.is_offer) {
            self.line.set_text("");
        }
        self.mistake = None;
        if self.text().len() + text.len() > MOST_BYTES {
            let most = thousands(MOST_BYTES);
            self.mistake = Some(Mistake::new(format!("a prompt takes {most} bytes at most")));
        } else if self.is_for(Command::SetNotes) {
            self.line.insert(text);
        } else {
            self.line.insert(&text.replace(['\n', '\t'], " "));
        }
    }

    pub fn press(&mut self, key: Key, memory: &mut Memory) -> Reaction {
        let (history, before) = (memory.history(self.kind()), self.text().to_owned());
        let is_in_menu = self.choices.is_menu && self.recall.is_none();
        let was_offer = std::mem::take(&mut self.is_offer);
        match key {
            Key::ENTER => {
                self.take_choice();
                memory.remember(self.kind(), self.text());
                return Reaction::Taken;
            }
            // What is dropped is remembered too, so that no slip loses a text.
            Key::ESC | Key::Ctrl('c' | 'g') => {
                memory.remember(self.kind(), if was_offer { "" } else { &before });
                return Reaction::Dropped;
            }
            Key::BACKSPACE if matches!(self.purpose, Purpose::Palette) && before.is_empty() => {
                return Reaction::Dropped;
            }
            Key::TAB | Key::BACK_TAB if was_offer => {}
            Key::TAB | Key::BACK_TAB => return self.complete(key == Key::TAB),
            Key::DOWN | Key::UP
                if is_in_menu && (key == Key::DOWN || self.choices.selected.is_some()) =>
            {
                self.choices.select_next(key == Key::DOWN);
                return Reaction::Unchanged;
            }
            Key::Ctrl('n') if self.is_for(Command::SetNotes) => self.line.insert("\n"),
            Key::UP | Key::Ctrl('p') => self.recall_older(history, false),
            Key::Ctrl('r') => self.recall_older(history, true),
            Key::DOWN | Key::Ctrl('n') => self.recall_newer(history),
            key => {
                if was_offer && matches!(key, Key::Char(_)) {
                    self.line.set_text("");
                }
                self.line.press(key, &mut memory.killed);
                self.recall.take_if(|_| self.line.text() != before);
            }
        }
        self.mistake.take_if(|_| self.line.text() != before);
        Reaction::Changed
    }

    /// A line from the history means what it says, whatever the menu would put first.
    pub fn offer(&mut self, mut choices: Choices) {
        choices.selected.take_if(|_| self.recall.is_some());
        self.choices = choices;
    }

    fn recall_older(&mut self, history: &[String], is_search: bool) {
        let text = self.text().to_owned();
        let (end, draft) = match &self.recall {
            Some(recall) => (recall.at, recall.draft.clone()),
            None => (history.len(), text.clone()),
        };
        let fits = |line: &String| *line != text && (!is_search || line.contains(&draft));
        if let Some(at) = history[..end.min(history.len())].iter().rposition(fits) {
            self.line.set_text(&history[at]);
            self.recall = Some(Recall { at, draft });
        }
    }

    fn recall_newer(&mut self, history: &[String]) {
        let Some(Recall { at, draft }) = self.recall.take() else {
            return;
        };
        self.line.set_text(history.get(at + 1).unwrap_or(&draft));
        self.recall = (at + 1 < history.len()).then_some(Recall { at: at + 1, draft });
    }

    fn take_choice(&mut self) {
        if let Some(choice) = self.choices.selected {
            let (text, start) = (&self.choices.list[choice].text, self.choices.replaces.start);
            self.line.replace(self.choices.replaces.clone(), text);
            self.choices.replaces = start..start + text.len();
        }
    }

    /// Puts a choice into the text, the next one when the text already holds one.
    fn complete(&mut self, is_forwards: bool) -> Reaction {
        let typed = &self.line.text()[self.choices.replaces.clone()];
        let is_new = |choice: usize| self.choices.list[choice].text != typed;
        if !(is_forwards && self.choices.selected.is_some_and(is_new)) {
            self.choices.select_next(is_forwards);
        }
        self.take_choice();
        (self.mistake, self.recall) = (None, None);
        // The only choice may be a folder, which has choices of its own.
        match self.choices.list.len() {
            1 => Reaction::Changed,
            _ => Reaction::Unchanged,
        }
    }
}
