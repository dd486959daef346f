//! A session in any format that is written: the one door for the commands and the workbench.

use std::path::{Path, PathBuf};

use super::Session;
use super::save::{SaveError, save_bytes};
use crate::error::Result;
use crate::formats::export::{Export, att, daut, dot, hoa};
use crate::formats::{Target, companion_path};

pub(crate) fn export(session: &Session, target: Target) -> Result<Export> {
    let (machine, name) = (&*session.transducer, &session.name);
    let mut export = match target {
        Target::Ron => return Ok(session.to_ron().into()),
        Target::Daut => daut::write(machine).into(),
        Target::Att => att::write(machine)?,
        Target::Openfst => att::write_openfst(machine)?,
        Target::Dot => dot::write(machine, name).into(),
        Target::Hoa => hoa::write(machine, name),
    };
    if !session.source.is_uniform() {
        export
            .notices
            .push("this format has no place for the source; give it again with --source".into());
    }
    Ok(export)
}

/// Saves an export at `path`, and returns the files that were saved beside it.
pub(crate) fn save_export(path: &Path, export: &Export) -> Result<Vec<PathBuf>, SaveError> {
    save_bytes(path, export.text.as_bytes())?;
    let save_beside = |(extension, text): &(&str, String)| {
        let companion = companion_path(path, extension);
        save_bytes(&companion, text.as_bytes()).map(|()| companion)
    };
    export.companions.iter().map(save_beside).collect()
}
