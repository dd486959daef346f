//! What a key does in each mode.

use crate::workbench::commands::{Command, Scope, entries};
use crate::workbench::files::{Answer, Effect};
use crate::workbench::key::{Input, Key};
use crate::workbench::mode::{Mode, Topic, paging};
use crate::workbench::notice::{Notice, Outcome};
use crate::workbench::question::Question;

use super::Workbench;

impl Workbench {
    pub(super) fn press(&mut self, key: Key) -> Outcome {
        // Readline's keys never leave a prompt. Any other Alt is an Esc that a key closely followed.
        if let Key::Alt(c) = key
            && !(self.mode.prompt().is_some() && (c.is_alphabetic() || c == '.'))
        {
            self.waiting.push_front(Input::Key(Key::Char(c)));
            return self.press(Key::ESC);
        }
        let command = Command::for_key(key, self.focus, self.inspector.tab);
        if let Some(command @ (Command::Suspend | Command::Repaint)) = command {
            return self.run(command, None);
        }
        match (std::mem::take(&mut self.mode), command) {
            (Mode::Normal, Some(Command::Read)) if self.is_on_failure() => return self.open_why(),
            (Mode::Normal, Some(command)) => return self.run(command, None),
            (Mode::Normal, None) => self.explain_idle(key),
            (Mode::Prompt(prompt), _) => return self.prompt_key(prompt, key),
            (Mode::Question(question), _) => return self.answer(*question, key),
            (Mode::Roles(mut list), _) => match list.press(key, command) {
                Answer::Pending => self.mode = Mode::Roles(list),
                Answer::Given => self.files.take_roles(list),
                Answer::Dropped => self.say(Notice::info("cancelled")),
            },
            (mut page, _) => {
                let is_taken = match &mut page {
                    Mode::Help(help) => help.press(key, command, &mut self.memory),
                    Mode::Reading(scroll) => paging(key, command).map(|it| scroll.go(it)).is_some(),
                    _ => false,
                };
                let (is_reading, closes) = (matches!(page, Mode::Reading(_)), key == Key::ENTER);
                match command.filter(|_| !is_taken) {
                    Some(Command::Palette) => return self.run(Command::Palette, None),
                    Some(Command::Dismiss | Command::Quit | Command::Help) => {}
                    Some(Command::Copy) if is_reading => {
                        self.mode = page;
                        let first = self.passages().into_iter().next();
                        return self
                            .apply(Effect::Copy(first.map(|it| it.text).unwrap_or_default()));
                    }
                    _ if closes && !is_taken => {}
                    _ => self.mode = page,
                }
            }
        }
        Ok(())
    }

    /// Says where a key does work, when that is somewhere else.
    fn explain_idle(&mut self, key: Key) {
        let Some(entry) = entries().find(|entry| entry.keys.contains(&key)) else {
            return;
        };
        let place = match entry.scope {
            Scope::Showing([tab, ..]) => {
                let show = Command::Show(*tab).entry().keys[0];
                format!("the {} tab, which {show} shows", tab.name())
            }
            _ => "the editor, which Esc leads to".into(),
        };
        self.say(Notice::info(format!("the key {key} works in {place}")));
    }

    fn answer(&mut self, question: Question<Topic>, key: Key) -> Outcome {
        let letter = match key {
            Key::Char(letter) if question.takes(letter.to_ascii_lowercase()) => {
                letter.to_ascii_lowercase()
            }
            Key::ESC | Key::Ctrl('c') => {
                self.mode = self.shelved.take().map_or(Mode::Normal, Mode::Prompt);
                return Ok(());
            }
            _ => {
                self.mode = Mode::Question(question.into());
                return Ok(());
            }
        };
        match question.topic {
            Topic::Files(topic) => {
                let view = self.view();
                self.files.answer(topic, letter, &mut self.document, &view);
                Ok(())
            }
            Topic::Editor(doubt) => self
                .editing()
                .answer(doubt, letter)
                .map(|it| self.taken(it)),
        }
    }
}
