//! Running the machine, a symbol or a million at a time.
//!
//! The run lives on a thread of its own, which reads as far as it is told and sends back
//! snapshots. After an edit a new one reads the same input as far again.

mod feed;
mod worker;

use std::sync::mpsc::{Receiver, Sender, channel};

pub(crate) use self::feed::Feed;
use self::worker::Orders;
pub(crate) use self::worker::{Snapshot, Tape};
use super::findings::Generation;
use super::subject::Subject;
use crate::support::error::Error;
use crate::workbench::cursor::Motion;
use crate::workbench::job::{Activity, Job, Waker};
use crate::workbench::listing::Listing;

const MOST_READ: u64 = 1_000_000_000;
/// Playing pauses here, rather than keep a processor busy unwatched.
const PLAY_PAUSE: u64 = 10_000_000;
/// This many symbols are played slowly enough to follow. After them it speeds up.
const SLOW_SYMBOLS: u64 = 16;
const TICKS_WHEN_SLOW: u32 = 4;

/// The thread of one run.
struct Worker {
    /// The machine, and the length of the blocks that are counted.
    key: (Generation, usize),
    job: Job<()>,
    targets: Sender<u64>,
    sent: Option<u64>,
    snapshots: Receiver<Snapshot>,
    snapshot: Option<Snapshot>,
    failure: Option<Error>,
}

#[derive(Default)]
pub(crate) struct Run {
    pub feed: Feed,
    /// Of the blocks that are counted.
    pub listing: Listing,
    /// How many symbols should have been read.
    target: u64,
    /// The ticks since playing began.
    playing: Option<u32>,
    worker: Option<Worker>,
}

impl Run {
    pub fn snapshot(&self) -> Option<&Snapshot> {
        let worker = self.worker.as_ref()?;
        (worker.snapshot.as_ref()).filter(|_| worker.failure.is_none())
    }

    pub fn failure(&self) -> Option<&Error> {
        self.worker.as_ref()?.failure.as_ref()
    }

    pub fn activity(&self) -> Option<Activity> {
        let worker = self.worker.as_ref().filter(|it| it.failure.is_none())?;
        let has_arrived = |it: &Snapshot| it.ending.is_some() || it.read >= self.target;
        (!self.snapshot().is_some_and(has_arrived)).then(|| worker.job.activity())
    }

    pub(super) fn live(&self) -> &[usize] {
        self.snapshot().map_or(&[], |snapshot| &snapshot.taken)
    }

    pub fn advance(&mut self) {
        let read = self.snapshot().map_or(0, |it| it.read);
        (self.target, self.playing) = ((self.target.max(read) + 1).min(MOST_READ), None);
    }

    pub fn leap(&mut self) {
        self.target = (10u64.pow(self.target.max(1).ilog10() + 1)).min(MOST_READ);
    }

    pub fn toggle_play(&mut self) {
        self.playing = self.playing.xor(Some(0));
    }

    pub(super) fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    pub fn selected_block(&self) -> Option<usize> {
        self.listing.selected(self.snapshot()?.blocks.len())
    }

    pub fn go(&mut self, motion: Motion) {
        let count = self.snapshot().map_or(usize::MAX, |it| it.blocks.len());
        self.listing.go(motion, count);
    }

    pub fn search(&mut self, text: &str) {
        self.listing.set_pattern(text);
        self.refilter();
    }

    fn refilter(&mut self) {
        let blocks = self
            .snapshot()
            .map(|it| it.blocks.clone())
            .unwrap_or_default();
        (self.listing).filter(blocks.len(), |at, text| blocks[at].contains(text));
    }

    pub fn is_moving(&self) -> bool {
        self.playing.is_some() || self.activity().is_some()
    }

    /// Stops where the run has got to.
    pub fn halt(&mut self) {
        (self.target, self.playing) = (self.snapshot().map_or(0, |it| it.read), None);
    }

    pub fn restart(&mut self) {
        (self.target, self.playing, self.worker) = (0, None, None);
    }

    pub fn rest(&mut self) {
        self.worker = None;
    }

    pub(super) fn tick(&mut self) {
        let Some(ticks) = self.playing.filter(|_| self.activity().is_none()) else {
            return;
        };
        let before = self.target;
        self.target += match before < SLOW_SYMBOLS {
            true => u64::from(ticks.is_multiple_of(TICKS_WHEN_SLOW)),
            false => before / (SLOW_SYMBOLS / 2),
        };
        let pause = if before < PLAY_PAUSE {
            PLAY_PAUSE
        } else {
            MOST_READ
        };
        self.target = self.target.min(pause);
        self.playing = (self.target < pause).then_some(ticks + 1);
    }

    /// Keeps a run of `subject` going while it is shown. Says whether it has moved.
    pub(super) fn update(
        &mut self,
        subject: Option<&Subject>,
        length: usize,
        waker: &Waker,
    ) -> bool {
        let Some(subject) = subject else {
            if self.activity().is_some() {
                self.worker = None;
            }
            return false;
        };
        let key = (subject.findings.generation, length);
        self.worker.take_if(|worker| worker.key != key);
        let worker = self.worker.get_or_insert_with(|| {
            let ((targets, wanted), (reports, snapshots)) = (channel(), channel());
            let orders = Orders {
                findings: subject.findings.clone(),
                feed: self.feed.clone(),
                length,
                targets: wanted,
                reports,
                waker: waker.clone(),
            };
            Worker {
                key,
                job: Job::spawn(waker, |control| orders.carry_out(control)),
                targets,
                sent: None,
                snapshots,
                snapshot: None,
                failure: None,
            }
        });
        if worker.sent.replace(self.target) != Some(self.target) {
            let _ = worker.targets.send(self.target);
        }
        let (snapshot, failure) = (worker.snapshots.try_iter().last(), worker.job.finished());
        let has_news = snapshot.is_some() || failure.is_some();
        worker.snapshot = snapshot.or(worker.snapshot.take());
        worker.failure = failure.and_then(Result::err).or(worker.failure.take());
        if worker.failure.is_some()
            || worker
                .snapshot
                .as_ref()
                .is_some_and(|it| it.ending.is_some())
        {
            self.playing = None;
        }
        if has_news {
            self.refilter();
        }
        has_news
    }
}
