//! Unsaved edits, kept where the next start finds them.
//!
//! Each workbench writes one file of its own and holds a lock on it. The system lifts the lock
//! however the process ends, so a file that can be locked is an orphan.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::places::create_private_folder;
use super::watch::{Fingerprint, Stamp};
use crate::formats::diagnostic::io_cause;
use crate::session::document::Session;
use crate::session::load::file_label;
use crate::session::write;
use crate::support::lock::lock;

/// Lets a burst of edits share one write, and the analysis have the processor first.
const DELAY: Duration = Duration::from_millis(60);
/// Begins the first line, which is a comment, so a recovery file also opens as a session.
const MARK: &str = "// unsaved edits: ";

/// What the edits were made to.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Basis {
    pub title: String,
    pub file: Option<String>,
    pub content: Option<Fingerprint>,
}

/// A locked file. Closing alone would leave it locked while a forked child shares it.
struct Locked(File);

impl Drop for Locked {
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

enum Order {
    Keep(Box<(Basis, Session)>),
    Forget,
}

struct Shared {
    folder: PathBuf,
    order: Mutex<Option<Order>>,
    held: Mutex<Option<(PathBuf, Locked)>>,
    failure: Mutex<Option<String>>,
}

impl Shared {
    /// Carries out the latest order, and says whether that went well.
    fn flush(&self) -> bool {
        let mut held = lock(&self.held);
        let order = lock(&self.order).take();
        let outcome = match order {
            Some(Order::Keep(draft)) => self.write(&mut held, &draft.0, &draft.1),
            Some(Order::Forget) => {
                drop(held.take().map(|(path, _lock)| fs::remove_file(path)));
                Ok(())
            }
            None => return lock(&self.failure).is_none(),
        };
        let describe = |error| format!("{}: {}", file_label(&self.folder), io_cause(error));
        *lock(&self.failure) = outcome.as_ref().err().map(describe);
        outcome.is_ok()
    }

    fn write(
        &self,
        held: &mut Option<(PathBuf, Locked)>,
        basis: &Basis,
        session: &Session,
    ) -> io::Result<()> {
        create_private_folder(&self.folder)?;
        let mut draft = tempfile::Builder::new()
            .prefix(".")
            .rand_bytes(12)
            .tempfile_in(&self.folder)?;
        // Where there are no locks, edits are still kept.
        let _ = draft.as_file().try_lock();
        writeln!(draft, "{MARK}{}", serde_json::to_string(basis)?)?;
        write::pieces(session, |text| draft.write_all(text.as_bytes()))?;
        draft.as_file().sync_data()?;
        let path = match held {
            Some((path, _)) => path.clone(),
            None => {
                let random = draft.path().file_name().unwrap_or_default();
                let name = format!("{}{}.ron", std::process::id(), random.display());
                self.folder.join(name)
            }
        };
        let file = draft.persist(&path)?;
        *held = Some((path, Locked(file)));
        Ok(())
    }
}

/// Writes the latest unsaved state in the background, and at once when it is dropped.
pub(crate) struct Recovery {
    shared: Arc<Shared>,
    nudge: SyncSender<()>,
}

impl Recovery {
    /// `wake` is called when a write has failed.
    pub fn new(folder: PathBuf, wake: impl Fn() + Send + 'static) -> Self {
        let shared = Arc::new(Shared {
            folder,
            order: Mutex::default(),
            held: Mutex::default(),
            failure: Mutex::default(),
        });
        let ((nudge, nudges), writer) = (sync_channel(1), shared.clone());
        let _ = thread::Builder::new().spawn(move || {
            for () in nudges {
                thread::sleep(DELAY);
                if !writer.flush() {
                    wake();
                }
            }
        });
        Self { shared, nudge }
    }

    fn order(&self, order: Order) {
        *lock(&self.shared.order) = Some(order);
        let _ = self.nudge.try_send(());
    }

    pub fn keep(&self, basis: Basis, session: Session) {
        self.order(Order::Keep(Box::new((basis, session))));
    }

    /// There are no unsaved edits any more.
    pub fn forget(&self) {
        self.order(Order::Forget);
    }

    /// Writes now what is waiting. The function may be called from any thread.
    pub fn flusher(&self) -> impl Fn() + Send + Sync + use<> {
        let shared = self.shared.clone();
        move || {
            shared.flush();
        }
    }

    /// Takes over an orphan's file, which the next order replaces. So there is no moment at which
    /// its edits are on no disk, or in two files.
    pub fn adopt(&self, orphan: Orphan) {
        let mut held = lock(&self.shared.held);
        *lock(&self.shared.order) = None;
        if let Some((old, _lock)) = held.replace((orphan.path, orphan.file)) {
            let _ = fs::remove_file(old);
        }
    }

    /// Why the last write failed, with the folder's name.
    pub fn failure(&self) -> Option<String> {
        lock(&self.shared.failure).clone()
    }
}

impl Drop for Recovery {
    fn drop(&mut self) {
        self.shared.flush();
        lock(&self.shared.held).take();
    }
}

/// The edits of a workbench that is gone. While this exists, no other workbench is offered them.
pub(crate) struct Orphan {
    pub path: PathBuf,
    file: Locked,
    pub basis: Basis,
    pub written: SystemTime,
}

impl Orphan {
    /// The newest orphan in `folder` whose basis is wanted.
    pub fn find(folder: &Path, is_wanted: impl Fn(&Basis) -> bool) -> Option<Self> {
        let paths = fs::read_dir(folder)
            .ok()?
            .flatten()
            .map(|entry| entry.path());
        (paths.filter(|path| path.extension().is_some_and(|end| end == "ron") && path.is_file()))
            .filter_map(Self::claim)
            .filter(|orphan| is_wanted(&orphan.basis))
            .max_by_key(|orphan| orphan.written)
    }

    fn claim(path: PathBuf) -> Option<Self> {
        let file = File::open(&path).ok()?;
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return None;
        }
        let file = Locked(file);
        let metadata = file.0.metadata().ok()?;
        let written = metadata.modified().ok()?;
        // A live owner may have replaced the file between the opening and the locking.
        if Stamp::of(&path)? != Stamp::from(metadata) {
            return None;
        }
        let mut line = String::new();
        BufReader::new((&file.0).take(1 << 16))
            .read_line(&mut line)
            .ok()?;
        let basis = serde_json::from_str(line.strip_prefix(MARK)?).ok()?;
        Some(Self {
            path,
            file,
            basis,
            written,
        })
    }

    pub fn discard(self) {
        let _ = fs::remove_file(&self.path);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keeping(folder: &Path, title: &str) -> Recovery {
        let recovery = Recovery::new(folder.into(), || ());
        let basis = Basis {
            title: title.into(),
            ..Basis::default()
        };
        recovery.keep(basis, Session::default());
        recovery.flusher()();
        recovery
    }

    fn orphan(folder: &Path) -> Option<String> {
        Orphan::find(folder, |_| true).map(|orphan| orphan.basis.title)
    }

    #[test]
    fn only_the_edits_of_a_workbench_that_is_gone_are_offered() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let (first, second) = (keeping(folder, "first\n"), keeping(folder, "second"));
        assert_eq!(orphan(folder), None);
        drop(first);
        assert_eq!(orphan(folder).as_deref(), Some("first\n"));
        second.forget();
        drop(second);
        assert_eq!(folder.read_dir().unwrap().count(), 1);
    }

    #[test]
    fn a_failure_to_write_is_reported() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let failure = keeping(&file.path().join("inside"), "").failure();
        assert!(failure.unwrap().ends_with("not a directory"));
    }
}
