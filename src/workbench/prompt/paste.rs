//! Text that arrives all at once.

use super::{MOST_BYTES, Prompt, Purpose};
use crate::formats::line::Line;
use crate::support::text::thousands;
use crate::workbench::commands::Command;
use crate::workbench::document::lines::{self, Destination};
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::{Mode, Workbench};

fn split(text: &str) -> Vec<String> {
    text.split('\n').map(String::from).collect()
}

impl Workbench {
    pub(in crate::workbench) fn paste(&mut self, text: &str) -> Outcome {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\n');
        let mut prompt = match std::mem::take(&mut self.mode) {
            Mode::Normal => return self.paste_lines(split(text)),
            Mode::Prompt(prompt) => prompt,
            other => {
                self.mode = other;
                return Ok(());
            }
        };
        let cursor = prompt.typed().len();
        if prompt.is_for(Command::Add) && text.contains('\n') {
            prompt.splice(cursor..cursor, text);
            return self.paste_lines(split(prompt.input.value()));
        }
        prompt.mistake = None;
        if prompt.input.value().len() + text.len() > MOST_BYTES {
            let most = thousands(MOST_BYTES);
            prompt.mistake = Some(Mistake::new(format!("a prompt takes {most} bytes at most")));
        } else if prompt.is_for(Command::SetNotes) {
            prompt.splice(cursor..cursor, text);
        } else {
            prompt.splice(cursor..cursor, &text.replace(['\n', '\t'], " "));
        }
        self.show_prompt(prompt);
        Ok(())
    }

    /// Takes all the lines, or none: the first wrong one opens in a prompt, and the rest wait.
    pub(super) fn paste_lines(&mut self, texts: Vec<String>) -> Outcome {
        let parse = |(at, text): (usize, &String)| lines::parse(text).map_err(|no| (at, no));
        let parsed: Result<Vec<Line>, _> = texts.iter().enumerate().map(parse).collect();
        let (at, mistake) = match parsed {
            Ok(parsed) => return self.enter_lines(&parsed, Destination::End),
            Err(fault) => fault,
        };
        let title = format!("Pasted line {} of {}: ", at + 1, texts.len());
        if texts[at].len() > MOST_BYTES {
            return Err(Mistake::new(title + &mistake.message));
        }
        let advice = "mend it, or clear it with ^U to leave it out";
        let text = texts[at].clone();
        let purpose = Purpose::Paste { lines: texts, at };
        self.show_mistake(Prompt::new(purpose, title, advice, text), mistake);
        Ok(())
    }
}
