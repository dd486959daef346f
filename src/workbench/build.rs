//! Making a new machine from this one: a selector, or a composite.

use super::Workbench;
use super::files::Target;
use super::notice::Outcome;
use crate::machine::{Selection, Transducer};
use crate::session::Session;

impl Workbench {
    /// A session for a machine that reads what this one does.
    fn successor(&self, name: String) -> impl FnOnce(Transducer) -> Session + use<> {
        let source = self.document.session().source.clone();
        move |machine| Session {
            name,
            source,
            ..Session::new(machine)
        }
    }

    pub(super) fn select_by_regex(&mut self, regex: &str, selection: Selection) {
        let (regex, alphabet) = (regex.trim().to_owned(), self.machine().input().clone());
        let session = self.successor(selection.title(&regex));
        self.build(move |control| {
            Transducer::regex_selector(&regex, &alphabet, selection, control).map(session)
        });
    }

    pub(super) fn select_by_machine(&mut self, selection: Selection) {
        let automaton = self.document.session().transducer.clone();
        let session = self.successor(selection.title(&self.stem()));
        self.build(move |_| automaton.selector(selection).map(session));
    }

    pub(super) fn compose(&mut self, text: &str) -> Outcome {
        let second = Target::find(&self.files.places, text.trim())?;
        let first = self.document.session().transducer.clone();
        let stem = std::path::Path::new(text.trim())
            .file_stem()
            .unwrap_or_default();
        let session = self.successor(format!("{}, then {}", self.stem(), stem.display()));
        self.build(move |control| {
            let second = second.open()?.session.transducer;
            first.compose(&second, control).map(session)
        });
        Ok(())
    }
}
