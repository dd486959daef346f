//! The questions that stand between a user and a loss.

use std::path::PathBuf;

use super::open::Target;
use super::save::Write;
use super::{Done, Opened, SAVING};
use crate::session::Session;
use crate::session::store::places::is_same_file;
use crate::session::store::recovery::Orphan;
use crate::support::text::count;
use crate::workbench::commands::Command;
use crate::workbench::document::Home;
use crate::workbench::key::Key;
use crate::workbench::notice::Outcome;
use crate::workbench::{Mode, Request, Workbench};

/// Something that leaves the document behind.
pub(crate) enum Next {
    Quit,
    Open(Target),
    Reload(Home),
    New(Option<PathBuf>),
    Built(Box<Session>),
    Recover(Orphan),
}

pub(crate) enum Question {
    Unsaved(Next),
    Overwrite(Write),
    Comments(PathBuf, Option<Next>),
    Recover(Orphan),
}

impl Question {
    /// Each key that answers, and what it means.
    pub fn answers(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Unsaved(Next::Reload(_)) => &[("y", "reload"), ("n", "keep the edits")],
            Self::Unsaved(_) => &[("y", "save"), ("n", "discard"), ("Esc", "cancel")],
            Self::Overwrite(_) => &[("y", "overwrite"), ("n", "cancel")],
            Self::Comments(..) => &[("y", "drop them"), ("a", "save as"), ("n", "cancel")],
            Self::Recover(_) => &[("y", "recover"), ("n", "discard"), ("Esc", "decide later")],
        }
    }
}

fn age(orphan: &Orphan) -> String {
    let minutes = orphan.written.elapsed().map_or(0, |age| age.as_secs() / 60) as usize;
    match minutes {
        0 => "a moment".into(),
        1..120 => count(minutes, "minute"),
        120..2880 => count(minutes / 60, "hour"),
        _ => count(minutes / 1440, "day"),
    }
}

impl Workbench {
    pub(super) fn ask(&mut self, question: Question) {
        self.mode = Mode::Question(question);
    }

    pub fn wording(&self, question: &Question) -> String {
        let (title, places) = (self.document.title(), &self.files.places);
        match question {
            Question::Unsaved(Next::Reload(_)) => {
                format!("{title} has unsaved edits. Reload it all the same?")
            }
            Question::Unsaved(_) => format!("{title} has unsaved edits. Save them first?"),
            Question::Overwrite(write) => {
                let home = self.document.home.as_ref();
                let names: Vec<String> = write
                    .occupants()
                    .iter()
                    .map(|path| places.abbreviate(path))
                    .collect();
                match home.is_some_and(|home| is_same_file(&home.path, &write.path)) {
                    true => format!("Another program changed {title} on disk. Overwrite it?"),
                    false => format!("Overwrite the existing {}?", names.join(" and ")),
                }
            }
            Question::Comments(..) => {
                format!("{title} has comments, which saving drops. Save all the same?")
            }
            Question::Recover(orphan) => format!(
                "Recover the unsaved edits to {} from {} ago?",
                match &orphan.basis.file {
                    Some(file) => places.abbreviate(file.as_ref()),
                    None => orphan.basis.title.clone(),
                },
                age(orphan)
            ),
        }
    }

    pub(in crate::workbench) fn answer(&mut self, question: Question, key: Key) -> Outcome {
        let letter = match key {
            Key::Char(letter) => letter.to_ascii_lowercase(),
            Key::ESC | Key::Ctrl('c') => return Ok(()),
            _ => ' ',
        };
        match (question, letter) {
            (Question::Unsaved(next @ Next::Reload(_)), 'y') => self.proceed(next),
            (Question::Unsaved(Next::Reload(_)), 'n') => {}
            (Question::Unsaved(next), 'y') => return self.save("", Some(next)),
            (Question::Unsaved(next), 'n') => self.proceed(next),
            (Question::Overwrite(write), 'y') => self.start_task(SAVING, |_| write.attempt()),
            (Question::Comments(path, next), 'y') => self.write_session(path, next),
            (Question::Comments(..), 'a') => return self.run(Command::SaveAs, None),
            (Question::Overwrite(_) | Question::Comments(..), 'n') => self.inform("not written"),
            (Question::Recover(orphan), 'y') => self.leave_for(Next::Recover(orphan)),
            (Question::Recover(orphan), 'n') => orphan.discard(),
            (question, _) => self.ask(question),
        }
        Ok(())
    }

    /// Goes on, after a question if there are unsaved edits.
    pub(in crate::workbench) fn leave_for(&mut self, next: Next) {
        match self.document.is_modified() {
            true => self.ask(Question::Unsaved(next)),
            false => self.proceed(next),
        }
    }

    pub(in crate::workbench) fn proceed(&mut self, next: Next) {
        match next {
            Next::Quit => {
                self.files.recovery.forget();
                self.requests.push(Request::Quit);
            }
            Next::Open(target) => {
                self.start_task("Opening", |_| Ok(Done::Opened(target.open()?.into())));
            }
            Next::Reload(home) => self.start_task("Opening", move |_| {
                let opened = Opened::regular_file(&home.path, &home.options)?;
                Ok(Done::Reloaded(opened.into()))
            }),
            Next::New(path) => self.adopt(Opened::empty(path.as_deref())),
            Next::Built(session) => self.adopt_built(*session),
            Next::Recover(orphan) => self.recover(orphan),
        }
    }
}
