//! Cancellation and progress, shared between long work and whoever waits for it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::support::error::Error;

/// A handle on long work. Clones share one state, so another thread can cancel through its own.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    stage: Mutex<&'static str>,
    done: AtomicU64,
    total: AtomicU64,
    /// When not 0, primes ascend from here. Tests set it to make unlucky primes common.
    first_prime: u32,
}

/// What the work is doing now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress {
    /// A lower-case phrase, empty before the work starts.
    pub stage: &'static str,
    pub done: u64,
    /// 0 when the amount of work is not known.
    pub total: u64,
}

impl Control {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the work return [`Error::Cancelled`] soon.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Cheap enough to call in every turn of a long loop.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.0.cancelled.load(Relaxed) {
            return Err(Error::Cancelled);
        }
        Ok(())
    }

    /// Collects the items, checking for cancellation at each.
    pub(crate) fn collect<T>(&self, items: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
        let mut collected = Vec::with_capacity(items.size_hint().0);
        for item in items {
            self.check()?;
            collected.push(item);
        }
        Ok(collected)
    }

    pub(crate) fn begin(&self, stage: &'static str, total: u64) {
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Records how much of the stage is done, and checks for cancellation.
    pub(crate) fn reach(&self, done: u64) -> Result<(), Error> {
        self.0.done.store(done, Relaxed);
        self.check()
    }

    pub(crate) fn progress(&self) -> Progress {
        Progress {
            stage: *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner),
            done: self.0.done.load(Relaxed),
            total: self.0.total.load(Relaxed),
        }
    }

    pub(crate) fn first_prime(&self) -> Option<u32> {
        Some(self.0.first_prime).filter(|&prime| prime != 0)
    }

    #[cfg(test)]
    pub(crate) fn with_primes_from(first_prime: u32) -> Self {
        Self(Arc::new(Shared {
            first_prime,
            ..Shared::default()
        }))
    }
}
