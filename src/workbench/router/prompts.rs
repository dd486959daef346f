//! Prompts, and the transitions that are typed or pasted.

use crate::support::text::quoted;
use crate::workbench::commands::Command;
use crate::workbench::document::labels::Typed;
use crate::workbench::document::lines::{self, Destination};
use crate::workbench::editor::Taken;
use crate::workbench::key::Key;
use crate::workbench::mode::{Mode, Topic};
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::prompt::{Prompt, Purpose, Reaction};

use super::Workbench;

impl Workbench {
    pub(super) fn ask_for(&mut self, command: Command) -> Outcome {
        let mut prompt = self.suggester().prompt(command)?;
        if command == Command::Search {
            prompt = prompt.offering(self.pattern().into())?;
            prompt.advice = self.searched().advice();
        }
        self.show_prompt(prompt);
        Ok(())
    }

    /// Makes a prompt the mode, after a change of its text.
    pub(super) fn show_prompt(&mut self, mut prompt: Prompt) {
        if prompt.is_for(Command::Search) {
            self.filter(prompt.text());
        }
        prompt.offer(self.suggester().choices(&prompt));
        self.mode = Mode::Prompt(prompt);
    }

    pub(super) fn prompt_key(&mut self, mut prompt: Prompt, key: Key) -> Outcome {
        match prompt.press(key, &mut self.memory) {
            Reaction::Unchanged => self.mode = Mode::Prompt(prompt),
            Reaction::Changed => self.show_prompt(prompt),
            Reaction::Dropped if prompt.is_for(Command::Search) => self.filter(""),
            Reaction::Dropped => {}
            Reaction::Taken => return self.submit(prompt),
        }
        Ok(())
    }

    fn submit(&mut self, prompt: Prompt) -> Outcome {
        let text = prompt.text().to_owned();
        match prompt.purpose {
            Purpose::Palette => self.run_typed(text.trim()),
            Purpose::Paste { mut lines, at } => {
                lines[at] = text;
                self.paste_lines(lines)
            }
            // A folder leads on to its files.
            Purpose::Argument(
                Command::Open
                | Command::Compose
                | Command::Fit
                | Command::RoundTrip
                | Command::Export
                | Command::RunOn,
            ) if text.ends_with('/') && !prompt.choices.list.is_empty() => {
                self.show_prompt(prompt);
                Ok(())
            }
            Purpose::Argument(command) => {
                self.shelved = Some(prompt);
                self.run(command, Some(&text))
            }
        }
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

    pub(super) fn paste(&mut self, text: &str) -> Outcome {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\n');
        let split = |text: &str| text.split('\n').map(String::from).collect();
        match std::mem::take(&mut self.mode) {
            Mode::Normal => return self.paste_lines(split(text)),
            Mode::Prompt(mut prompt)
                if text.contains('\n')
                    && [Command::Add, Command::AddLines]
                        .iter()
                        .any(|&it| prompt.is_for(it)) =>
            {
                prompt.line.insert(text);
                return self.paste_lines(split(prompt.text()));
            }
            Mode::Prompt(mut prompt) => {
                prompt.paste(text);
                self.show_prompt(prompt);
            }
            other => self.mode = other,
        }
        Ok(())
    }

    /// Takes all the lines, or none: the first wrong one opens in a prompt, and the rest wait.
    fn paste_lines(&mut self, texts: Vec<String>) -> Outcome {
        let parse = |(at, text): (usize, &String)| lines::parse(text).map_err(|no| (at, no));
        match texts
            .iter()
            .enumerate()
            .map(parse)
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(parsed) => self.take_lines(Typed::new(parsed.concat()), Destination::End),
            Err((at, mistake)) => {
                Prompt::mending(texts, at, mistake).map(|it| self.show_prompt(it))
            }
        }
    }

    pub(super) fn type_line(&mut self, text: &str, destination: Destination) -> Outcome {
        self.take_lines(Typed::new(lines::parse(text)?), destination)
    }

    fn take_lines(&mut self, typed: Typed, destination: Destination) -> Outcome {
        self.editing()
            .take(typed, destination)
            .map(|it| self.taken(it))
    }

    pub(super) fn taken(&mut self, taken: Taken) {
        match taken {
            Taken::Done(notice) => self.say(notice),
            Taken::Ask(question) => self.mode = Mode::Question(question.map(Topic::Editor).into()),
        }
    }
}
