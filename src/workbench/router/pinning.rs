//! Pinning the reference that each edit is compared with.

use std::path::Path;

use super::Workbench;
use crate::machine::compare::{CompareOptions, parse_skip};
use crate::session::reference::Reference;
use crate::workbench::files::{Effect, Target};
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::reference::label;
use crate::workbench::view::Pane;

impl Workbench {
    /// Pins the file that `text` names, or with no text the machine as it is.
    pub(super) fn pin(&mut self, text: &str, round_trip: bool) -> Outcome {
        let options = CompareOptions {
            round_trip,
            ..CompareOptions::default()
        };
        if text.trim().is_empty() {
            return self.take_reference(Reference {
                name: String::new(),
                machine: self.document.session().transducer.clone(),
                gates: self.document.gates(),
                options,
            });
        }
        let target = Target::find(&self.files.places, text.trim())?;
        let name = match &target {
            Target::File(path, _) => path
                .file_name()
                .map_or(&**path, Path::new)
                .display()
                .to_string(),
            Target::Example(_) => text.trim().to_owned(),
        };
        self.files.make("Opening", move |control| {
            let session = target.open(control)?.whole()?.session;
            Ok(Effect::Pin(Box::new(Reference {
                name,
                machine: session.transducer,
                gates: session.gates,
                options,
            })))
        });
        Ok(())
    }

    pub(super) fn take_reference(&mut self, reference: Reference) -> Outcome {
        let summary = match &*reference.name {
            "" => "pinned this machine as the reference".into(),
            _ => {
                self.focus = Pane::Verdict;
                format!("pinned a copy of {} as the reference", label(&reference))
            }
        };
        self.set_reference(Some(reference), summary)
    }

    pub(super) fn unpin(&mut self) -> Outcome {
        self.pinned()?;
        self.set_reference(None, "unpinned the reference".into())
    }

    pub(super) fn set_skip(&mut self, text: &str) -> Outcome {
        let mut reference = self.pinned()?;
        reference.options.skip = parse_skip(text).map_err(Mistake::new)?;
        self.set_reference(Some(reference), "set the symbols to skip".into())
    }

    fn pinned(&self) -> Result<Reference, Mistake> {
        let reference = self.document.session().reference.as_deref().cloned();
        reference.ok_or_else(|| Mistake::new("there is no reference; :compare pins one"))
    }

    fn set_reference(&mut self, reference: Option<Reference>, summary: String) -> Outcome {
        let notice = self.document.edit(|session, _| {
            session.reference = reference.map(Into::into);
            Ok(summary)
        })?;
        self.say(notice);
        Ok(())
    }
}
