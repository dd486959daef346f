//! Saving the session, and exporting from it.

use std::path::PathBuf;

use super::question::{Next, Topic};
use super::write::{Purpose, Write};
use super::{Done, Effect, Files, SAVING};
use crate::formats::export::Export;
use crate::session::store::places::{create_private_folder, is_same_file};
use crate::session::store::watch::{Fingerprint, Survey};
use crate::session::view::View;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::document::{Document, Home};
use crate::workbench::notice::{Mistake, Notice, Outcome};

impl Files {
    /// Writes, now that the user has agreed to what stood in the way.
    pub(super) fn write_again(&mut self, write: Write, creates_folder: bool) {
        self.start(SAVING, move |_| {
            if creates_folder {
                write.create_folder()?;
            }
            attempt(write)
        });
    }

    /// The program ends once the save that comes next has gone well.
    pub fn quit_after_save(&mut self) {
        self.after_save = Some(Next::Quit);
    }

    pub fn is_leaving(&self) -> bool {
        self.after_save.is_some()
    }

    /// Saves to the session's own file, or else asks for a name.
    pub fn save(&mut self, document: &Document, view: &View) {
        match document.home.as_ref().filter(|home| !home.is_import()) {
            Some(home) if home.has_comments => {
                self.ask(Topic::Comments(home.path.clone()), document)
            }
            Some(home) => self.write_session(home.path.clone(), document, view),
            None => self.effects.push(Effect::AskName),
        }
    }

    pub fn save_as(&mut self, path: PathBuf, document: &Document, view: &View) -> Outcome {
        let mut files = document.home.iter().chain(&document.circuit);
        match files.find(|it| is_same_file(&it.path, &path)) {
            Some(home) if home.is_import() => {
                return Err(Mistake::new(format!(
                    "{} is the {} file that this session was read from; choose another name",
                    home.name(),
                    home.format.title()
                )));
            }
            Some(_) => self.save(document, view),
            None => self.write_session(path, document, view),
        }
        Ok(())
    }

    pub(super) fn write_session(&mut self, path: PathBuf, document: &Document, view: &View) {
        let home = document
            .home
            .as_ref()
            .filter(|it| is_same_file(&it.path, &path));
        let may_replace = home.and_then(|home| home.content);
        let (mut session, folder) = (document.with_view(view), self.places.sessions());
        self.start(SAVING, move |_| {
            if path.parent() == Some(&folder) {
                // If this fails, the user is asked about the folder, and then told why.
                let _ = create_private_folder(&folder);
            }
            let lost = session.move_to(&path);
            attempt(Write {
                path,
                export: session.to_ron().into(),
                may_replace,
                purpose: Purpose::Save(lost),
            })
        });
    }

    pub fn export(
        &mut self,
        path: PathBuf,
        about: String,
        work: impl FnOnce(&Control) -> Result<Export> + Send + 'static,
        document: &Document,
    ) -> Outcome {
        if (document.home.iter().chain(&document.circuit)).any(|it| is_same_file(&it.path, &path)) {
            return Err(Mistake::new(
                "this is the session's own file; choose another name",
            ));
        }
        let doubt = self.doubt(document);
        self.start("Exporting", move |control| {
            let mut export = work(control)?;
            (export.notices).extend(doubt.map(|it| format!("it is {}", it.title())));
            control.check()?;
            attempt(Write {
                path,
                export,
                may_replace: None,
                purpose: Purpose::Export(about),
            })
        });
        Ok(())
    }

    pub(super) fn written(&mut self, write: Write, seen: Survey, document: &mut Document) {
        let name = self.places.abbreviate(&write.path);
        let lost = match write.purpose {
            Purpose::Save(lost) => lost,
            Purpose::Export(about) => {
                let done = format!("exported {name}: {about}");
                return self.inform([vec![done], write.export.notices].concat().join("; "));
            }
        };
        self.places.remember(&write.path);
        let circuit = document.followed().filter(|_| lost.is_none()).cloned();
        let notice = match (&circuit, lost) {
            (_, Some(lost)) => Notice::warning(format!("saved {name}; {lost}")),
            (Some(it), _) => Notice::info(format!("saved {name}, which follows {}", it.name())),
            _ => Notice::info(format!("saved {name}")),
        };
        // The circuit keeps its watch, and with it what is known to be wrong.
        let watch = self.circuit.take().or(self.outside.take());
        (self.circuit, document.circuit) = (watch.filter(|_| circuit.is_some()), circuit);
        let content = Fingerprint::of(write.export.text.as_bytes());
        document.home = Some(Home {
            seen,
            ..Home::session(write.path, Some(content))
        });
        document.mark_saved();
        document.settings.mark_saved();
        self.outside = self.watch(&document.home);
        self.effects.push(Effect::Say(notice));
        if let Some(next) = self.after_save.take() {
            self.proceed(next, document);
        }
    }
}

fn attempt(mut write: Write) -> Result<Done> {
    let attempt = write.attempt()?;
    Ok(Done::Tried(write, attempt))
}
