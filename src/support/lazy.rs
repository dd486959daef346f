//! A value that is computed on first use, by work that may fail or be cancelled.

use std::sync::OnceLock;

use super::error::Result;

/// Nothing is locked while the work runs, so one caller's long work never blocks another's cancel.
#[derive(Debug)]
pub(crate) struct Lazy<T>(OnceLock<Box<T>>);

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> Lazy<T> {
    pub fn get(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(value) = self.0.get() {
            return Ok(value);
        }
        Ok(self.set(make()?))
    }

    /// Keeps a value that came as a by-product, unless there is one already.
    pub fn set(&self, value: T) -> &T {
        self.0.get_or_init(|| Box::new(value))
    }

    pub fn peek(&self) -> Option<&T> {
        self.0.get().map(Box::as_ref)
    }
}
