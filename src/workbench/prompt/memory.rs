//! What outlives a prompt: the lines typed before, and the text last killed.

use foldhash::HashMap;

const MOST_LINES: usize = 500;

#[derive(Default)]
pub(crate) struct Memory {
    /// For each kind of prompt, oldest first.
    histories: HashMap<&'static str, Vec<String>>,
    pub(super) killed: String,
}

impl Memory {
    pub(super) fn history(&self, kind: &str) -> &[String] {
        self.histories.get(kind).map_or(&[], Vec::as_slice)
    }

    pub(super) fn remember(&mut self, kind: &'static str, text: &str) {
        if text.trim().is_empty() {
            return;
        }
        let history = self.histories.entry(kind).or_default();
        history.retain(|other| other != text);
        history.push(text.into());
        history.drain(..history.len().saturating_sub(MOST_LINES));
    }
}
