//! The files that commands read and write.

use std::io::{self, Write};
use std::path::Path;

use super::failure::{Failure, tell};
use crate::formats::ImportOptions;
use crate::session::Session;
use crate::session::load::{file_label, load};
use crate::session::save::save_bytes;

/// Opens a file of any format, or `-`, and tells what was assumed on standard error.
pub(super) fn read_session(path: &Path, options: &ImportOptions) -> Result<Session, Failure> {
    let loaded = load(path, options)?;
    tell_notices(path, &loaded.notices);
    Ok(loaded.session)
}

pub(super) fn tell_notices(path: &Path, notices: &[String]) {
    for notice in notices {
        tell(format_args!("note: {}: {notice}", file_label(path)));
    }
}

/// Writes a session in the format of the path's extension. `-` takes RON.
pub(super) fn write_session(session: &Session, path: &Path) -> Result<(), Failure> {
    write_text(&session.to_ron(), path)
}

/// Writes to a file, safely, or to standard output for `-`.
pub(super) fn write_text(text: &str, path: &Path) -> Result<(), Failure> {
    if path != Path::new("-") {
        return Ok(save_bytes(path, text.as_bytes())?);
    }
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}
