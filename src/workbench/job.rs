//! Work off the keyboard's thread. Dropping a job cancels it, so the newest request wins.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use crate::support::control::{Control, Progress};
use crate::support::error::{Error, Result};
use crate::support::lock::lock;
use crate::support::text::thousands;

/// Tells whoever waits for keys that something else has happened.
#[derive(Clone)]
pub(crate) struct Waker(Arc<dyn Fn() + Send + Sync>);

impl Waker {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(wake))
    }

    pub fn wake(&self) {
        (self.0)();
    }
}

type Work<T> = Box<dyn FnOnce(&Control) -> Result<T> + Send>;

/// One computation on a thread of its own.
pub(crate) struct Job<T> {
    control: Control,
    started: Instant,
    result: Arc<Mutex<Option<Result<T>>>>,
}

/// The work is boxed, since a thread for each type of closure would slow the build.
fn spawn(work: Box<dyn FnOnce() + Send>) -> io::Result<()> {
    thread::Builder::new().spawn(work).map(drop)
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(waker: &Waker, work: impl FnOnce(&Control) -> Result<T> + Send + 'static) -> Self {
        Self::spawn_boxed(waker, Box::new(work))
    }

    fn spawn_boxed(waker: &Waker, work: Work<T>) -> Self {
        let job = Self {
            control: Control::new(),
            started: Instant::now(),
            result: Arc::default(),
        };
        let (slot, waker) = (Arc::downgrade(&job.result), waker.clone());
        let report = move |outcome| {
            if let Some(slot) = slot.upgrade() {
                *lock(&slot) = Some(outcome);
                waker.wake();
            }
        };
        let (control, finish) = (job.control.clone(), report.clone());
        let spawned = spawn(Box::new(move || {
            finish(
                catch_unwind(AssertUnwindSafe(|| work(&control))).unwrap_or_else(internal_error),
            );
        }));
        if let Err(error) = spawned {
            report(Err(Error::Limit(format!("cannot start a thread: {error}"))));
        }
        job
    }

    /// The result, once.
    pub fn finished(&self) -> Option<Result<T>> {
        lock(&self.result).take()
    }

    pub fn activity(&self) -> Activity {
        Activity {
            progress: self.control.progress(),
            elapsed: self.started.elapsed(),
        }
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

/// What a job that has not finished is doing.
#[derive(Clone, Copy)]
pub(crate) struct Activity {
    pub progress: Progress,
    pub elapsed: Duration,
}

fn internal_error<T>(panic: Box<dyn std::any::Any + Send>) -> Result<T> {
    let cause = (panic.downcast_ref::<String>().map(String::as_str))
        .or(panic.downcast_ref::<&str>().copied())
        .unwrap_or("no message");
    Err(Error::Invalid(format!(
        "internal error, please report it: {cause}"
    )))
}

impl Activity {
    /// `Computing: solving for π, 40%, 3 s`.
    pub fn spelled(self, doing: &str) -> String {
        let (progress, seconds) = (self.progress, self.elapsed.as_secs());
        let mut facts = Vec::new();
        if !progress.stage.is_empty() {
            facts.push(progress.stage.to_owned());
        }
        match (progress.done, progress.total) {
            (0, 0) => {}
            (done, 0) => facts.push(thousands(done)),
            (done, total) => {
                facts.push(format!("{}%", (done.saturating_mul(100) / total).min(100)))
            }
        }
        if seconds > 0 {
            facts.push(format!("{seconds} s"));
        }
        match facts.is_empty() {
            true => format!("{doing}…"),
            false => format!("{doing}: {}", facts.join(", ")),
        }
    }
}

/// Frees a large value without holding up the next frame.
pub(crate) fn discard(value: impl Send + 'static) {
    let _ = spawn(Box::new(move || drop(value)));
}

/// The answer to the latest question of one kind. The answer before it is kept until then, and
/// its key tells the two apart.
pub(crate) struct Memo<K, V> {
    wanted: Option<K>,
    pending: Option<Job<V>>,
    known: Option<(K, Result<V>)>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            wanted: None,
            pending: None,
            known: None,
        }
    }
}

impl<K: Clone + PartialEq, V: Send + 'static> Memo<K, V> {
    /// Starts the work that `prepare` makes, unless `key` is known or under way.
    pub fn want<W>(&mut self, key: K, waker: &Waker, prepare: impl FnOnce() -> W)
    where
        W: FnOnce(&Control) -> Result<V> + Send + 'static,
    {
        if self.wanted.as_ref() != Some(&key) {
            let is_known = self.known.as_ref().is_some_and(|(known, _)| *known == key);
            self.pending = (!is_known).then(|| Job::spawn(waker, prepare()));
            self.wanted = Some(key);
        }
    }

    /// Cancels the work, and leaves no answer current.
    pub fn rest(&mut self) {
        (self.wanted, self.pending) = (None, None);
    }

    /// Takes in a finished job, and says whether there was one.
    pub fn poll(&mut self) -> bool {
        let Some(result) = self.pending.as_ref().and_then(Job::finished) else {
            return false;
        };
        self.pending = None;
        let answer = self.wanted.clone().map(|key| (key, result));
        if let Some((_, Ok(old))) = std::mem::replace(&mut self.known, answer) {
            discard(old);
        }
        true
    }

    /// The answer to the latest question.
    pub fn current(&self) -> Option<&Result<V>> {
        let (key, answer) = self.known.as_ref()?;
        (self.wanted.as_ref() == Some(key)).then_some(answer)
    }

    pub fn value(&self) -> Option<&V> {
        self.current()?.as_ref().ok()
    }

    pub fn failure(&self) -> Option<&Error> {
        self.current()?.as_ref().err()
    }

    /// The last answer that arrived, whatever its question.
    pub fn latest(&self) -> Option<(&K, &V)> {
        let (key, answer) = self.known.as_ref()?;
        Some((key, answer.as_ref().ok()?))
    }

    pub fn activity(&self) -> Option<Activity> {
        self.pending.as_ref().map(Job::activity)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{Receiver, channel};

    use super::*;

    fn waker() -> (Waker, Receiver<()>) {
        let (sender, woken) = channel();
        (
            Waker::new(move || sender.send(()).unwrap_or_default()),
            woken,
        )
    }

    #[test]
    fn a_new_question_cancels_the_old_one_and_outdates_its_answer() {
        let ((waker, woken), mut memo) = (waker(), Memo::default());
        memo.want(1, &waker, || |_: &Control| Ok("first"));
        woken.recv().unwrap();
        assert!(memo.poll());

        let (stopped, has_stopped) = channel();
        memo.want(2, &waker, || {
            move |control: &Control| {
                while control.check().is_ok() {
                    thread::yield_now();
                }
                stopped.send(()).unwrap();
                Ok("second")
            }
        });
        assert_eq!((memo.value(), memo.latest()), (None, Some((&1, &"first"))));

        memo.want(3, &waker, || |_: &Control| Ok("third"));
        has_stopped.recv().unwrap();
        while !memo.poll() {
            woken.recv().unwrap();
        }
        assert_eq!(memo.value(), Some(&"third"));
    }

    #[test]
    fn a_panic_becomes_an_error() {
        let (waker, woken) = waker();
        let job = Job::<()>::spawn(&waker, |_| panic!("oh no"));
        woken.recv().unwrap();
        let message = job.finished().unwrap().unwrap_err().to_string();
        assert_eq!(message, "internal error, please report it: oh no");
    }
}
