//! The choices that change a result and are no edits, such as the levels. A session keeps them in
//! its view, and undo leaves them alone.

use crate::session::view::View;

#[derive(Default)]
pub(crate) struct Settings {
    now: View,
    /// `None` until the ones that were just opened or saved are noted.
    saved: Option<View>,
}

impl Settings {
    /// Takes the present ones, and says whether they have changed.
    pub fn note(&mut self, now: View) -> bool {
        self.saved.get_or_insert_with(|| now.clone());
        std::mem::replace(&mut self.now, now) != self.now
    }

    pub fn mark_saved(&mut self) {
        self.saved = None;
    }

    /// The names of those that leaving would lose.
    pub fn unsaved(&self) -> Vec<&'static str> {
        let (now, Some(old)) = (&self.now, &self.saved) else {
            return Vec::new();
        };
        let settings = [
            ("levels", now.levels != old.levels),
            ("parameter values", now.at != old.at),
            (
                "blocks",
                now.blocks != old.blocks || now.plotted != old.plotted,
            ),
            (
                "block length",
                now.length != old.length || now.stats_length != old.stats_length,
            ),
            ("lags", now.lags != old.lags),
            ("digits", now.digits != old.digits),
            ("input of the run", now.run != old.run),
        ];
        let changed = settings.into_iter().filter(|setting| setting.1);
        changed.map(|setting| setting.0).collect()
    }
}
