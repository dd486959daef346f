//! The line that a user types on: the palette, and every command that asks for something.

mod choices;
mod paste;
mod paths;

use std::ops::Range;

use crossterm::event::Event;
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use super::commands::Command;
use super::document::edit::Side;
use super::editor::{Item, List};
use super::key::Key;
use super::notice::{Mistake, Outcome, sentence};
use super::{Mode, Workbench};
use crate::formats::line::{print_state, print_transition};
use crate::machine::{State, Transducer};
use crate::support::text::{quoted, thousands};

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

/// Something that the text could become.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    /// What takes the place of the word being typed.
    pub text: String,
    pub detail: String,
    /// Its key or its kind.
    pub tag: String,
}

#[derive(Default)]
pub(crate) struct Choices {
    pub list: Vec<Choice>,
    /// The bytes of the text that a choice replaces.
    replaces: Range<usize>,
    /// `Enter` takes this one.
    pub selected: Option<usize>,
    /// Whether they are a menu to pick from, rather than ways to finish a word.
    pub is_menu: bool,
}

pub(crate) struct Prompt {
    pub purpose: Purpose,
    pub title: String,
    /// What to type.
    pub advice: &'static str,
    pub input: Input,
    pub mistake: Option<Mistake>,
    pub choices: Choices,
}

impl Prompt {
    fn new(purpose: Purpose, title: String, advice: &'static str, text: String) -> Self {
        Self {
            purpose,
            title,
            advice,
            input: Input::new(text),
            mistake: None,
            choices: Choices::default(),
        }
    }

    pub fn is_for(&self, command: Command) -> bool {
        matches!(self.purpose, Purpose::Argument(own) if own == command)
    }

    /// The text before the cursor.
    pub fn typed(&self) -> &str {
        let text = self.input.value();
        let end = text.char_indices().nth(self.input.cursor());
        &text[..end.map_or(text.len(), |(end, _)| end)]
    }

    fn splice(&mut self, range: Range<usize>, insert: &str) {
        let mut text = self.input.value().to_owned();
        text.replace_range(range.clone(), insert);
        let cursor = text[..range.start + insert.len()].chars().count();
        self.input = Input::new(text).with_cursor(cursor);
    }

    fn take_choice(&mut self) {
        if let Some(choice) = self.choices.selected {
            let text = self.choices.list[choice].text.clone();
            let start = self.choices.replaces.start;
            self.splice(self.choices.replaces.clone(), &text);
            self.choices.replaces = start..start + text.len();
        }
    }

    fn select_next(&mut self, is_forwards: bool) {
        let length = self.choices.list.len();
        self.choices.selected = match (self.choices.selected, is_forwards) {
            _ if length == 0 => None,
            (None, true) => Some(0),
            (Some(choice), true) => Some((choice + 1) % length),
            (choice, false) => Some((choice.unwrap_or(0) + length - 1) % length),
        };
    }

    /// Puts a choice into the text, the next one when the text already holds one.
    fn complete(&mut self, is_forwards: bool) {
        let typed = &self.input.value()[self.choices.replaces.clone()];
        let is_new = |choice: usize| self.choices.list[choice].text != typed;
        if !(is_forwards && self.choices.selected.is_some_and(is_new)) {
            self.select_next(is_forwards);
        }
        self.take_choice();
    }
}

fn state_list(machine: &Transducer, is_member: fn(&Transducer, State) -> bool) -> String {
    let members = machine.states().filter(|&state| is_member(machine, state));
    let names: Vec<_> = members.map(|s| print_state(machine.name(s))).collect();
    names.join(" ")
}

impl Workbench {
    pub(super) fn open_palette(&mut self) {
        let advice = "a command, or some words about it";
        self.show_prompt(Prompt::new(
            Purpose::Palette,
            ":".into(),
            advice,
            String::new(),
        ));
    }

    /// Asks for a command's argument, offering its present value.
    pub(super) fn ask_for(&mut self, command: Command) -> Outcome {
        let command = match command {
            Command::Edit if self.editor.list != List::Transitions => Command::Rename,
            command => command,
        };
        let (entry, text) = (command.entry(), self.present_value(command)?);
        if text.len() > MOST_BYTES {
            return Err(Mistake::new(format!(
                "this is longer than the {} bytes that a prompt takes; edit the file instead",
                thousands(MOST_BYTES)
            )));
        }
        let title = match command {
            Command::Edit => "Edit".into(),
            Command::Rename => format!("Rename {} to", quoted(&text)),
            Command::SetAlphabet(side) => format!("{} alphabet", sentence(side.name())),
            _ => sentence(&entry.name().replace('-', " ")),
        };
        let advice = entry.argument.map_or("", |argument| argument.example);
        let purpose = Purpose::Argument(command);
        self.show_prompt(Prompt::new(purpose, title + ": ", advice, text));
        Ok(())
    }

    fn present_value(&self, command: Command) -> Result<String, Mistake> {
        let (session, machine) = (self.document.session(), self.machine());
        let symbols = |side: Side| side.of(machine).names().collect::<Vec<_>>().join(" ");
        Ok(match command {
            Command::Edit | Command::Duplicate => {
                print_transition(machine, &machine.transitions()[self.selected_transition()?])
            }
            Command::Rename => match self.selection()? {
                Item::Symbol(side, symbol) => side.of(machine).name(symbol).into(),
                _ => machine.name(self.selected_state()?).into(),
            },
            Command::Filter => self.editor.filter().into(),
            Command::SetInitial => state_list(machine, Transducer::is_initial),
            Command::SetAccepting
                if machine.accepting.len() > 8 && !machine.accepting.contains(&false) =>
            {
                "*".into()
            }
            Command::SetAccepting => state_list(machine, Transducer::is_accepting),
            Command::SetAlphabet(side) => symbols(side),
            Command::SetSource if !session.source.is_uniform() => session.source.to_string(),
            Command::SetName => session.name.clone(),
            Command::SetNotes => session.notes.clone(),
            Command::SaveAs => self.files.places.abbreviate(&self.default_path()),
            _ => String::new(),
        })
    }

    /// Makes a prompt the mode, after a change of its text.
    fn show_prompt(&mut self, mut prompt: Prompt) {
        if prompt.is_for(Command::Filter) {
            let machine = &self.document.session().transducer;
            self.editor.set_filter(prompt.input.value(), machine);
        }
        prompt.choices = self.choices(&prompt);
        self.mode = Mode::Prompt(prompt);
    }

    pub(super) fn prompt_key(&mut self, mut prompt: Prompt, key: Key) -> Outcome {
        match key {
            Key::ENTER => return self.submit(prompt),
            Key::ESC | Key::Ctrl('c') if prompt.is_for(Command::Filter) => {
                return self.run(Command::Filter, Some(""));
            }
            Key::ESC | Key::Ctrl('c') => return Ok(()),
            Key::BACKSPACE
                if matches!(prompt.purpose, Purpose::Palette)
                    && prompt.input.value().is_empty() =>
            {
                return Ok(());
            }
            Key::Ctrl('n') if prompt.is_for(Command::SetNotes) => {
                prompt.input.handle(InputRequest::InsertChar('\n'));
            }
            Key::DOWN | Key::Ctrl('n') => prompt.select_next(true),
            Key::UP | Key::Ctrl('p') => prompt.select_next(false),
            Key::TAB | Key::BACK_TAB => {
                prompt.complete(key == Key::TAB);
                // The only choice may be a folder, which has choices of its own.
                if prompt.choices.list.len() == 1 {
                    prompt.choices = self.choices(&prompt);
                }
            }
            key => {
                let request = to_input_request(&Event::Key(key.to_event()));
                let change = request.and_then(|request| prompt.input.handle(request));
                prompt
                    .mistake
                    .take_if(|_| change.is_some_and(|change| change.value));
                self.show_prompt(prompt);
                return Ok(());
            }
        }
        if matches!(key, Key::TAB | Key::BACK_TAB) {
            prompt.mistake = None;
        }
        self.mode = Mode::Prompt(prompt);
        Ok(())
    }

    fn submit(&mut self, mut prompt: Prompt) -> Outcome {
        prompt.take_choice();
        let text = prompt.input.value().to_owned();
        let command = match prompt.purpose {
            Purpose::Palette => return self.run_typed(text.trim()),
            Purpose::Paste { mut lines, at } => {
                lines[at] = text;
                return self.paste_lines(lines);
            }
            Purpose::Argument(command) => command,
        };
        if text.ends_with('/') && !prompt.choices.list.is_empty() && command != Command::SaveAs {
            self.show_prompt(prompt);
            return Ok(());
        }
        match self.run(command, Some(&text)) {
            Ok(()) => self.files.return_to(prompt),
            Err(mistake) => self.show_mistake(prompt, mistake),
        }
        Ok(())
    }

    /// Keeps the text, with the cursor after the fault.
    fn show_mistake(&mut self, mut prompt: Prompt, mistake: Mistake) {
        let text = prompt.input.value();
        if let Some(before) = mistake.span.as_ref().and_then(|span| text.get(..span.end)) {
            let cursor = before.chars().count();
            prompt.input.handle(InputRequest::SetCursor(cursor));
        }
        prompt.mistake = Some(mistake);
        self.show_prompt(prompt);
    }

    fn run_typed(&mut self, text: &str) -> Outcome {
        match Command::split(text) {
            Some((command, "")) => self.run(command, None),
            Some((command, argument)) => match command.entry().argument {
                Some(_) => self.run(command, Some(argument.trim())),
                None => Err(Mistake::new(format!(
                    "{} takes no argument",
                    command.entry().usage()
                ))),
            },
            None if text.is_empty() => Ok(()),
            None => Err(Mistake::new(format!(
                "there is no command {}; ? lists them",
                quoted(text)
            ))),
        }
    }
}
