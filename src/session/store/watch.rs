//! Noticing that another program has changed a file.

use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

/// One `stat` this often costs nothing measurable, and works on every file system.
const PERIOD: Duration = Duration::from_millis(500);

/// Tells one content of a file from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(bytes: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        Self(hasher.finish())
    }
}

/// What changes when a file does, and can be had without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp(u64, Option<SystemTime>, [i64; 3]);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().map(Self::from)
    }
}

impl From<Metadata> for Stamp {
    fn from(file: Metadata) -> Self {
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            [file.ino() as i64, file.ctime(), file.ctime_nsec()]
        };
        #[cfg(not(unix))]
        let identity = [0; 3];
        Self(file.len(), file.modified().ok(), identity)
    }
}

/// Whether `written` is the regular file `read`, under any of its names.
pub(crate) fn would_overwrite(written: &Path, read: &Path) -> bool {
    written.is_file() && Stamp::of(written) == Stamp::of(read)
}

/// Looks at a file now and then, until it is dropped.
pub(crate) struct Watch {
    is_touched: Arc<AtomicBool>,
    _stop: Sender<()>,
}

impl Watch {
    /// Calls `wake` whenever the file's stamp is no longer `stamp`, or the one seen after it.
    pub fn new(path: PathBuf, mut stamp: Option<Stamp>, wake: impl Fn() + Send + 'static) -> Self {
        let (is_touched, (stop, stopped)) = (Arc::new(AtomicBool::new(false)), channel());
        let flag = is_touched.clone();
        // Without the thread there is no reloading, but saving still checks before it writes.
        let _ = thread::Builder::new().spawn(move || {
            while stopped.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
                let now = Stamp::of(&path);
                if now != stamp {
                    stamp = now;
                    flag.store(true, SeqCst);
                    wake();
                }
            }
        });
        Self {
            is_touched,
            _stop: stop,
        }
    }

    /// Whether the file was touched since this was last asked.
    pub fn take_touch(&self) -> bool {
        self.is_touched.swap(false, SeqCst)
    }
}
