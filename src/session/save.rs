//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::load::file_label;
use crate::formats::diagnostic::io_cause;

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Why a file was not written. It displays as one line that names the file.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {file}: {}", io_cause(.cause))]
pub(crate) struct SaveError {
    file: String,
    pub cause: io::Error,
}

/// Replaces the file that `path` leads to, at once and with its permissions kept.
///
/// A file that has other hard links, or whose folder is read-only, is rewritten where it is.
/// A device or a pipe, such as `/dev/stdout`, is written to and stays what it is.
pub(crate) fn save_bytes(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    write(path, bytes).map_err(|cause| SaveError {
        file: file_label(path),
        cause,
    })
}

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    match follow_links(path) {
        Some(target) if old.as_ref().is_none_or(Metadata::is_file) => {
            replace(&target, old.as_ref(), bytes)
        }
        _ => OpenOptions::new().append(true).open(path)?.write_all(bytes),
    }
}

/// The name that the links end at, which need not exist. `None` when they end at an open
/// descriptor, whose file belongs to whoever opened it.
fn follow_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = parent_folder(&path);
        let real = fs::canonicalize(folder).unwrap_or_default();
        if real.starts_with("/proc") || real == Path::new("/dev/fd") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => break,
        }
    }
    Some(path)
}

fn parent_folder(path: &Path) -> &Path {
    let parent = path.parent().filter(|name| !name.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

fn replace(target: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    let folder = parent_folder(target);
    if !folder.is_dir() {
        let cause = format!("there is no folder {}", file_label(folder));
        return Err(io::Error::new(ErrorKind::NotFound, cause));
    }
    // Renaming asks only the folder's permission, so the file's is asked here.
    if let Some(old) = old {
        if old.permissions().readonly() {
            let cause = "the file is read-only";
            return Err(io::Error::new(ErrorKind::PermissionDenied, cause));
        }
        OpenOptions::new().append(true).open(target)?;
        if has_other_names(old) {
            return rewrite(target, bytes);
        }
    }
    let create = |path: &Path| File::create_new(path);
    let mut draft = match tempfile::Builder::new()
        .prefix(".borel-")
        .make_in(folder, create)
    {
        Err(error) if error.kind() == ErrorKind::PermissionDenied && old.is_some() => {
            return rewrite(target, bytes);
        }
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            let cause = format!("the folder {} is read-only", file_label(folder));
            return Err(io::Error::new(ErrorKind::PermissionDenied, cause));
        }
        draft => draft?,
    };
    let file = draft.as_file_mut();
    if let Some(old) = old {
        keep_owner(file, old);
        file.set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.sync_all()?;
    draft.persist(target)?;
    // The new file is in place; some systems cannot sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Writes over a file where it is. The room that it needs is taken first, so a full disk finds the
/// old content untouched; after any later failure that content is put back.
fn rewrite(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let (old, mut file) = (
        fs::read(target)?,
        OpenOptions::new().write(true).open(target)?,
    );
    let mut put = |start: usize, bytes: &[u8], length: usize| {
        file.seek(SeekFrom::Start(start as u64))?;
        file.write_all(bytes)?;
        file.set_len(length as u64)?;
        file.sync_all()
    };
    let shared = old.len().min(bytes.len());
    let written = put(shared, &bytes[shared..], old.len().max(bytes.len()))
        .and_then(|()| put(0, &bytes[..shared], bytes.len()));
    written.inspect_err(|_| drop(put(0, &old, old.len())))
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// Only root may give a file away, so a refusal is no failure.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn links_are_followed_and_permissions_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        symlink("file", &link).unwrap();
        save_bytes(&link, b"old").unwrap();
        fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        save_bytes(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }

    #[test]
    fn hard_links_stay_one_file() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        save_bytes(&file, b"old").unwrap();
        fs::hard_link(&file, &link).unwrap();
        for text in ["longer", "few", ""] {
            save_bytes(&file, text.as_bytes()).unwrap();
            assert_eq!(fs::read_to_string(&link).unwrap(), text);
        }
    }

    #[test]
    fn a_failure_says_why_and_leaves_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        save_bytes(&file, b"old").unwrap();
        fs::set_permissions(&file, PermissionsExt::from_mode(0o444)).unwrap();
        let cause = |path: &Path| save_bytes(path, b"new").unwrap_err().to_string();
        assert!(cause(&file).ends_with("the file is read-only"));
        assert!(cause(&folder.path().join("no/file")).contains("there is no folder"));
        assert!(cause(folder.path()).ends_with("is a directory"));
        assert_eq!(fs::read(&file).unwrap(), b"old");
    }
}
