//! Where a session goes.

use std::path::PathBuf;

use crate::session::store::places::{Places, unused_session_path};
use crate::workbench::document::Document;

/// The path that a user means for a session.
pub(crate) fn session_path(text: &str, document: &Document, places: &Places) -> PathBuf {
    let (text, path) = (text.trim(), places.resolve(text.trim()));
    match path.extension() {
        _ if path.is_dir() || text.ends_with('/') => unused_session_path(&path, &document.stem()),
        None if !path.exists() => path.with_extension("ron"),
        _ => path,
    }
}

/// Where the session goes unless the user says otherwise.
pub(crate) fn default_path(document: &Document, places: &Places) -> PathBuf {
    match &document.home {
        Some(home) if !home.is_import() => home.path.clone(),
        Some(home) => unused_session_path(&home.path.with_file_name(""), &document.stem()),
        None => unused_session_path(&places.sessions(), &document.stem()),
    }
}
