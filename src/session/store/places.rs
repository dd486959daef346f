//! The folders for sessions and recovery, and the list of recent files.

use std::path::{Path, PathBuf};
use std::{fs, io};

use etcetera::BaseStrategy;

use crate::session::save::save_bytes;

const MOST_RECENT: usize = 12;

#[derive(Clone, Debug)]
pub(crate) struct Places {
    /// What relative paths start from.
    pub current: PathBuf,
    home: Option<PathBuf>,
    data: PathBuf,
    state: PathBuf,
}

impl Places {
    pub fn from_environment() -> Self {
        let current = std::env::current_dir().unwrap_or_default();
        let Ok(base) = etcetera::choose_base_strategy() else {
            return Self::under(&current);
        };
        let state = base.state_dir().unwrap_or_else(|| base.data_dir());
        Self {
            current,
            home: Some(base.home_dir().into()),
            data: base.data_dir().join("borel"),
            state: state.join("borel"),
        }
    }

    /// Everything in one folder, for a user who has no home.
    pub fn under(folder: &Path) -> Self {
        Self {
            current: folder.into(),
            home: None,
            data: folder.join(".borel"),
            state: folder.join(".borel"),
        }
    }

    pub fn recovery(&self) -> PathBuf {
        self.state.join("recovery")
    }

    /// Where a session with no file goes. Only the second choice may not exist yet.
    pub fn sessions(&self) -> PathBuf {
        let saved = self.current.join("saved");
        if saved.is_dir() {
            saved
        } else {
            self.data.clone()
        }
    }

    /// The path that a user means by this text.
    pub fn resolve(&self, text: &str) -> PathBuf {
        let path = match (Path::new(text).strip_prefix("~"), &self.home) {
            (Ok(rest), Some(home)) => home.join(rest),
            _ => self.current.join(text),
        };
        path.components().collect()
    }

    /// The shortest text that [`resolve`](Self::resolve) takes to this path.
    pub fn abbreviate(&self, path: &Path) -> String {
        let from_home = || Some(Path::new("~").join(path.strip_prefix(self.home.as_ref()?).ok()?));
        let from_here = path.strip_prefix(&self.current).ok().map(Path::to_owned);
        let short = from_here.filter(|rest| !rest.starts_with("~") && rest != Path::new(""));
        let short = short.or_else(from_home).unwrap_or_else(|| path.into());
        short.to_string_lossy().into()
    }

    fn recent_list(&self) -> PathBuf {
        self.data.join("recent.txt")
    }

    /// The files that were last opened or saved and still exist, newest first.
    pub fn recent(&self) -> Vec<PathBuf> {
        let list = fs::read_to_string(self.recent_list()).unwrap_or_default();
        let paths = list.lines().take(MOST_RECENT).map(PathBuf::from);
        paths.filter(|path| path.is_file()).collect()
    }

    /// The list is a convenience, so a failure to write it is not reported.
    pub fn remember(&self, path: &Path) {
        let mut paths = self.recent();
        if paths.first().is_some_and(|newest| newest == path) {
            return;
        }
        paths.retain(|other| other != path);
        paths.insert(0, path.into());
        let lines = paths.iter().filter_map(|path| path.to_str());
        let list: String = lines.flat_map(|line| [line, "\n"]).collect();
        let _ = create_private_folder(&self.data);
        let _ = save_bytes(&self.recent_list(), list.as_bytes());
    }
}

/// Creates a folder, and those above it, for their owner alone.
pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

/// `folder/stem.ron`, with a number added where that is taken.
pub(crate) fn unused_session_path(folder: &Path, stem: &str) -> PathBuf {
    let mut path = folder.join(format!("{stem}.ron"));
    for number in 2.. {
        if path.symlink_metadata().is_err() {
            break;
        }
        path = folder.join(format!("{stem}-{number}.ron"));
    }
    path
}

/// A file's stem made of the words of a title.
pub(crate) fn stem_for(title: &str) -> String {
    let title: String = title
        .to_lowercase()
        .replace(['\'', '’'], "")
        .chars()
        .take(48)
        .collect();
    let words = title.split(|c: char| !c.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    match words.is_empty() {
        true => "untitled".into(),
        false => words.join("-"),
    }
}

/// Whether two paths lead to one file, or would once it is written.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    a == b || matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sessions_go_to_saved_only_where_it_exists() {
        let folder = tempfile::tempdir().unwrap();
        let places = Places::under(folder.path());
        assert_eq!(places.abbreviate(&places.sessions()), ".borel");
        fs::create_dir(folder.path().join("saved")).unwrap();
        fs::write(folder.path().join("saved/a-b.ron"), "").unwrap();
        let path = unused_session_path(&places.sessions(), &stem_for("../A, b"));
        assert_eq!(path, places.resolve("./saved/a-b-2.ron"));
    }

    #[test]
    fn recent_files_are_newest_first_and_exist() {
        let folder = tempfile::tempdir().unwrap();
        let places = Places::under(folder.path());
        let [a, b, gone] = ["a", "b", "gone"].map(|name| places.resolve(name));
        for path in [&a, &gone, &b, &a] {
            fs::write(path, "").unwrap();
            places.remember(path);
        }
        fs::remove_file(gone).unwrap();
        assert_eq!(places.recent(), [a, b]);
    }
}
