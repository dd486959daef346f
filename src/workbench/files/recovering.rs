//! Keeping unsaved edits on disk, and taking back those of a workbench that was interrupted.

use super::open::Recovered;
use super::question::Topic;
use super::{Effect, Files};
use crate::session::store::recovery::{Basis, Orphan};
use crate::session::view::View;
use crate::workbench::document::{Document, Home};

impl Files {
    /// Asks about the newest orphan that is wanted, and says whether there is one.
    pub fn offer_recovery(
        &mut self,
        is_wanted: impl Fn(&Basis) -> bool,
        document: &Document,
    ) -> bool {
        let orphan = Orphan::find(&self.places.recovery(), is_wanted);
        orphan
            .map(|it| self.ask(Topic::Recover(it), document))
            .is_some()
    }

    pub(super) fn take_recovered(&mut self, recovered: Recovered, document: &mut Document) {
        let Recovered {
            orphan,
            mut base,
            draft,
        } = recovered;
        let mut summary = format!("restored the edits to {}", orphan.basis.title);
        let has_changed = |home: &&mut Home| {
            !home.is_import() && home.content.is_some() && home.content != orphan.basis.content
        };
        if let Some(home) = base.home.as_mut().filter(has_changed) {
            home.content = orphan.basis.content;
            summary += "; the file has changed since, so saving will ask first";
        }
        let (view, mut restored) = (
            draft.view.clone(),
            Document::new(base.session, base.home, base.circuit),
        );
        if !restored.replace("recovered the edits".into(), draft) {
            restored.mark_unsaved();
        }
        self.replace(document, restored);
        self.effects.extend(view.map(Box::new).map(Effect::Look));
        self.recovery.adopt(orphan);
        self.inform(summary);
    }

    /// To be called after each change of the document.
    pub fn keep_for_recovery(&self, document: &Document, view: &View) {
        if !document.needs_saving() {
            return self.recovery.forget();
        }
        let home = document.home.as_ref();
        let basis = Basis {
            title: document.title().chars().take(200).collect(),
            file: home.map(|home| home.path.to_string_lossy().into()),
            content: home.and_then(|home| home.content),
        };
        self.recovery.keep(basis, document.with_view(view));
    }
}
