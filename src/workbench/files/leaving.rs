//! Leaving the document for another, or quitting, with a question first if that would lose anything.

use super::names::session_path;
use super::open::{Opened, Recovered};
use super::outside::{self, Outside};
use super::question::{Next, Topic};
use super::{Done, Effect, Files};
use crate::support::text::{count, quoted};
use crate::workbench::document::Document;
use crate::workbench::notice::{Mistake, Outcome};

impl Files {
    /// Goes on, after a question if that would lose anything. The file is looked at once more,
    /// since it may have gone this very moment.
    pub fn leave_for(&mut self, next: Next, document: &mut Document) {
        let unread = self.outside.as_ref().and_then(Outside::unread);
        match unread.filter(|_| !document.is_modified()) {
            Some(home) => self.start("Checking", move |control| {
                Ok(Done::Checked((outside::read(&home, control), next).into()))
            }),
            None => self.leave_unless_unsaved(next, document),
        }
    }

    pub(super) fn leave_unless_unsaved(&mut self, next: Next, document: &mut Document) {
        match (self.difference(), next) {
            // A reload that fails loses nothing.
            (_, next @ Next::Reload(_)) if !document.would_lose_by_reloading() => {
                self.proceed(next, document)
            }
            (_, next @ Next::Roles(_)) if !document.is_detached() => self.proceed(next, document),
            (_, next) if document.is_modified() => self.ask(Topic::Unsaved(next), document),
            (Some(fate), next) if document.is_stranded() => {
                self.ask(Topic::LastCopy(fate, next), document)
            }
            (_, next) if document.needs_saving() => self.ask(Topic::Unsaved(next), document),
            (_, next) => self.proceed(next, document),
        }
    }

    pub fn proceed(&mut self, next: Next, document: &mut Document) {
        match next {
            Next::Quit => self.effects.push(Effect::Quit),
            Next::Open(target) => self.start("Opening", |control| {
                Ok(Done::Opened(target.open(control)?.into()))
            }),
            Next::Reload(home) => self.start("Opening", move |control| {
                Ok(Done::Reloaded(outside::read(&home, control).into()))
            }),
            Next::Roles(list) => self.effects.push(Effect::AskRoles(list)),
            Next::New(path) => self.adopt(Opened::empty(path.as_deref()), document),
            Next::Built(session) => {
                let states = count(session.transducer.states().len(), "state");
                self.adopt(Opened::unnamed(*session), document);
                document.mark_unsaved();
                self.inform(format!("built a machine of {states}, not saved yet"));
            }
            Next::Recover(orphan) => {
                let options = document.home.as_ref().map(|home| home.options.clone());
                self.start("Opening", move |control| {
                    let recovered = Recovered::read(orphan, &options.unwrap_or_default(), control)?;
                    Ok(Done::Recovered(recovered.into()))
                });
            }
        }
    }

    pub fn start_new(&mut self, text: &str, document: &mut Document) -> Outcome {
        let path = (!text.is_empty()).then(|| session_path(text, document, &self.places));
        if path.as_ref().is_some_and(|path| path.exists()) {
            let name = quoted(text);
            return Err(Mistake::new(format!("{name} exists; :open opens it")));
        }
        self.leave_for(Next::New(path), document);
        Ok(())
    }
}
