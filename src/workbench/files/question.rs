//! The questions that stand between a user and a loss.

use std::path::PathBuf;

use super::open::Target;
use super::roles::RoleList;
use super::write::Write;
use crate::session::Session;
use crate::session::store::places::{Places, is_same_file};
use crate::session::store::recovery::Orphan;
use crate::support::text::count;
use crate::workbench::document::{Document, Home};
use crate::workbench::question::{Answers, Question};

/// Something that leaves the document behind.
pub(crate) enum Next {
    Quit,
    Open(Target),
    Reload(Box<Home>),
    /// Asks for the roles, and then reloads.
    Roles(Box<RoleList>),
    New(Option<PathBuf>),
    Built(Box<Session>),
    Recover(Orphan),
}

pub(crate) enum Topic {
    Unsaved(Next),
    /// With how the file stands, as in `gone from the disk`.
    LastCopy(&'static str, Next),
    Overwrite(Write),
    NoFolder(Write),
    Comments(PathBuf),
    Recover(Orphan),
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

impl Topic {
    pub(super) fn into_question(self, document: &Document, places: &Places) -> Question<Self> {
        const SAVE_FIRST: Answers = &[("y", "save"), ("n", "discard"), ("Esc", "cancel")];
        let (title, settings) = (document.title(), document.settings.unsaved().join(", "));
        let (wording, answers): (String, Answers) = match &self {
            Self::Unsaved(Next::Reload(_) | Next::Roles(_)) => (
                format!("{title} has unsaved edits. Reload it all the same?"),
                &[("y", "reload"), ("n", "keep the edits")],
            ),
            Self::Unsaved(_) if !document.is_modified() && !settings.is_empty() => (
                format!("{title} has unsaved settings: {settings}. Save them first?"),
                SAVE_FIRST,
            ),
            Self::Unsaved(_) => (
                format!("{title} has unsaved edits. Save them first?"),
                SAVE_FIRST,
            ),
            Self::LastCopy(fate, _) => (
                format!("{title} is {fate}, so this is the last copy. Save it first?"),
                SAVE_FIRST,
            ),
            Self::Overwrite(write) => {
                let home = document.home.as_ref();
                let names: Vec<String> = write
                    .occupants()
                    .iter()
                    .map(|it| places.abbreviate(it))
                    .collect();
                let wording = match home.is_some_and(|home| is_same_file(&home.path, &write.path)) {
                    true => format!("Another program changed {title} on disk. Overwrite it?"),
                    false => format!("Overwrite the existing {}?", names.join(" and ")),
                };
                (wording, &[("y", "overwrite"), ("n", "cancel")])
            }
            Self::NoFolder(write) => (
                format!(
                    "There is no folder {}. Create it?",
                    places.abbreviate(write.folder())
                ),
                &[("y", "create it"), ("n", "cancel")],
            ),
            Self::Comments(_) => (
                format!("{title} has comments, which saving drops. Save all the same?"),
                &[("y", "drop them"), ("a", "save as"), ("n", "cancel")],
            ),
            Self::Recover(orphan) => {
                let name = match &orphan.basis.file {
                    Some(file) => places.abbreviate(file.as_ref()),
                    None => orphan.basis.title.clone(),
                };
                (
                    format!(
                        "Recover the unsaved edits to {name} from {} ago?",
                        age(orphan)
                    ),
                    &[("y", "recover"), ("n", "discard"), ("Esc", "decide later")],
                )
            }
        };
        Question {
            wording,
            answers,
            topic: self,
        }
    }
}
