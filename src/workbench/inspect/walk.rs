//! One component's equivalence, as far as anyone has followed it.

use std::sync::{Mutex, MutexGuard, OnceLock};

use crate::explain::trace::Trace;
use crate::support::lock::lock;

/// Shared by the sheets of all its words.
#[derive(Default)]
pub(super) struct Walk {
    /// Held for long, so never taken on the keyboard's thread.
    trace: Mutex<Trace>,
    length: OnceLock<usize>,
}

impl Walk {
    /// The number of words, once the last one has been met.
    pub fn length(&self) -> Option<usize> {
        self.length.get().copied()
    }

    pub fn finish(&self, length: usize) {
        self.length.get_or_init(|| length);
    }

    pub fn trace(&self) -> MutexGuard<'_, Trace> {
        lock(&self.trace)
    }
}
