//! Cancellation and progress, shared between long work and whoever waits for it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::error::Error;
use super::lock::lock;
use super::text::thousands;
use super::tuning::{Limits, Tuning};

/// A handle on long work. Clones share one state, so another thread can cancel through its own.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: Arc<AtomicBool>,
    stage: Mutex<&'static str>,
    done: AtomicU64,
    total: AtomicU64,
    tuning: Tuning,
    /// Every stage that has begun.
    #[cfg(test)]
    history: Mutex<Vec<&'static str>>,
    /// The work is cancelled as it begins the stage at this place in the history.
    #[cfg(test)]
    cancel_at: Option<usize>,
}

/// How far long work has come: see [`Control::progress`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// A lower-case phrase for people, which is empty before the work starts.
    pub stage: &'static str,
    /// How much of this stage is done.
    pub done: u64,
    /// How much there is to do in this stage, or 0 when that is not known.
    pub total: u64,
}

impl Control {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same, for work that is held to other limits than the default ones.
    pub fn with_limits(limits: Limits) -> Self {
        Self(Arc::new(Shared {
            tuning: limits.into(),
            ..Shared::default()
        }))
    }

    /// For many small pieces of this work: it is cancelled along with it, but shows no progress.
    pub(crate) fn quiet(&self) -> Self {
        Self(Arc::new(Shared {
            cancelled: self.0.cancelled.clone(),
            tuning: self.0.tuning,
            ..Shared::default()
        }))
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
        *lock(&self.0.stage) = stage;
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
        #[cfg(test)]
        self.record(stage);
    }

    /// Records how much of the stage is done, and checks for cancellation.
    pub(crate) fn reach(&self, done: u64) -> Result<(), Error> {
        self.0.done.store(done, Relaxed);
        self.check()
    }

    /// What the work is doing now. Any thread may ask, at any time.
    ///
    /// ```
    /// use borel::{Control, Session, analyse};
    /// # let text = include_str!("../../assets/gallery/parity.ron");
    ///
    /// let (session, control) = (Session::from_ron(text)?, Control::new());
    /// assert_eq!(control.progress().stage, "");
    /// std::thread::scope(|scope| {
    ///     let worker = scope.spawn(|| analyse(session.transducer, &session.source, &control));
    ///     while !worker.is_finished() {
    ///         let progress = control.progress();
    ///         eprintln!("{}: {} of {}", progress.stage, progress.done, progress.total);
    ///         std::thread::sleep(std::time::Duration::from_millis(10));
    ///     }
    /// });
    /// assert_ne!(control.progress().stage, "");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn progress(&self) -> Progress {
        Progress {
            stage: *lock(&self.0.stage),
            done: self.0.done.load(Relaxed),
            total: self.0.total.load(Relaxed),
        }
    }

    pub(crate) fn tuning(&self) -> &Tuning {
        &self.0.tuning
    }

    /// An error if `bytes` passes the limit on memory. Whatever can be far larger than the
    /// transducer asks here first.
    pub(crate) fn allow(&self, bytes: u64, what: impl FnOnce() -> String) -> Result<(), Error> {
        let limit = self.tuning().max_bytes;
        if bytes <= limit {
            return Ok(());
        }
        let limit = match limit >> 20 {
            0 => format!("{} bytes", thousands(limit)),
            mebibytes => format!("{} MiB", thousands(mebibytes)),
        };
        Err(Error::Limit(format!(
            "{} would take more than the limit of {limit}; ask for bounds, or use a smaller machine",
            what()
        )))
    }
}

#[cfg(test)]
impl Control {
    pub(crate) fn tuned(tuning: Tuning, cancel_at: Option<usize>) -> Self {
        Self(Arc::new(Shared {
            tuning,
            cancel_at,
            ..Shared::default()
        }))
    }

    pub(crate) fn with_primes_from(first_prime: u32) -> Self {
        let tuning = Tuning {
            first_prime: Some(first_prime),
            ..Tuning::default()
        };
        Self::tuned(tuning, None)
    }

    pub(crate) fn history(&self) -> Vec<&'static str> {
        self.0.history.lock().unwrap().clone()
    }

    fn record(&self, stage: &'static str) {
        let mut history = self.0.history.lock().unwrap();
        if self.0.cancel_at == Some(history.len()) {
            self.cancel();
        }
        history.push(stage);
    }
}
