//! Noticing that another program has changed a file.

use std::collections::BTreeSet;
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

/// Some files at one moment. A missing one has no stamp.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Survey(Vec<(PathBuf, Option<Stamp>)>);

impl Survey {
    pub fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        let stamped = |path: PathBuf| {
            let stamp = Stamp::of(&path);
            (path, stamp)
        };
        Self(paths.into_iter().map(stamped).collect())
    }

    /// Whether the first file was there.
    pub fn has_first(&self) -> bool {
        self.0.first().is_some_and(|file| file.1.is_some())
    }

    pub fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
    }
}

/// Looks at files now and then, until it is dropped.
pub(crate) struct Watch {
    is_touched: Arc<AtomicBool>,
    _stop: Sender<()>,
}

impl Watch {
    /// Calls `wake` whenever the files that `list` gives are no longer as they were `seen`, or as
    /// they were after that. They are listed again only when one of them, a folder that holds
    /// one, or one of the `folders` has changed.
    pub fn new(
        mut seen: Survey,
        folders: Vec<PathBuf>,
        list: impl Fn() -> Vec<PathBuf> + Send + 'static,
        wake: impl Fn() + Send + 'static,
    ) -> Self {
        let (is_touched, (stop, stopped)) = (Arc::new(AtomicBool::new(false)), channel());
        let flag = is_touched.clone();
        // Without the thread there is no reloading, but saving still checks before it writes.
        let _ = thread::Builder::new().spawn(move || {
            let mut around: Option<Survey> = None;
            while stopped.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
                if !seen.has_changed() && around.as_ref().is_some_and(|it| !it.has_changed()) {
                    continue;
                }
                let parents = seen.0.iter().filter_map(|it| Some(it.0.parent()?.into()));
                let all: BTreeSet<PathBuf> = parents.chain(folders.clone()).collect();
                around = Some(Survey::of(all));
                let now = Survey::of(list());
                if now != seen {
                    (seen, around) = (now, None);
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

    /// Whether a file was touched since this was last asked.
    pub fn take_touch(&self) -> bool {
        self.is_touched.swap(false, SeqCst)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_joins_the_list_is_watched_too() {
        let folder = tempfile::tempdir().unwrap();
        let (root, (wake, woken)) = (folder.path().to_owned(), channel());
        let list = move || Vec::from_iter(root.read_dir().unwrap().map(|it| it.unwrap().path()));
        let folders = vec![folder.path().into()];
        let watch = Watch::new(Survey::default(), folders, list, move || {
            wake.send(()).unwrap_or_default()
        });
        for text in ["new", "changed"] {
            fs::write(folder.path().join("part"), text).unwrap();
            // Only a failing test waits this long.
            woken.recv_timeout(Duration::from_secs(120)).unwrap();
            assert!(watch.take_touch());
        }
    }
}
