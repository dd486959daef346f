//! Writing a file, and never over content that the user has not agreed to lose.

use std::fs;
use std::path::{Path, PathBuf};

use crate::formats::companion_path;
use crate::formats::decode::read_bytes;
use crate::formats::diagnostic::io_cause;
use crate::formats::export::Export;
use crate::session::export::save_export;
use crate::session::load::file_label;
use crate::session::store::watch::{Fingerprint, Survey};
use crate::support::error::{Error, Result};

pub(super) enum Purpose {
    /// The file becomes the document's home. With a notice, if it loses the link to its circuit.
    Save(Option<String>),
    /// With words for what is exported.
    Export(String),
}

pub(crate) struct Write {
    pub(super) path: PathBuf,
    pub(super) export: Export,
    /// The only content that may be lost.
    pub(super) may_replace: Option<Fingerprint>,
    pub(super) purpose: Purpose,
}

/// How far a write got.
pub(super) enum Attempt {
    Written(Survey),
    /// The file has content that the write was not meant to replace. Trying again replaces it.
    Occupied,
    NoFolder,
}

impl Write {
    pub(super) fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// The files that exist where it would write.
    pub(super) fn occupants(&self) -> Vec<PathBuf> {
        let companions = self.export.companions.iter();
        let companions = companions.map(|(extension, _)| companion_path(&self.path, extension));
        let paths = [self.path.clone()].into_iter().chain(companions);
        paths.filter(|path| path.is_file()).collect()
    }

    pub(super) fn create_folder(&self) -> Result<()> {
        fs::create_dir_all(self.folder()).map_err(|error| {
            let (folder, cause) = (file_label(self.folder()), io_cause(&error));
            Error::Invalid(format!("cannot create {folder}: {cause}"))
        })
    }

    pub(super) fn attempt(&mut self) -> Result<Attempt> {
        let occupants = self.occupants();
        if !occupants.is_empty() {
            let contents = occupants
                .iter()
                .map(|path| read_bytes(path).unwrap_or_default());
            let content = Fingerprint::of(&contents.collect::<Vec<_>>().concat());
            if self.may_replace.replace(content) != Some(content) {
                return Ok(Attempt::Occupied);
            }
        } else if self.path.exists() {
            // Writing to a pipe may never end, and the keys would wait for it.
            let path = self.path.display();
            let cause = format!("cannot write {path}: it is not a regular file");
            return Err(Error::Invalid(cause));
        } else if self.folder().try_exists().is_ok_and(|exists| !exists) {
            return Ok(Attempt::NoFolder);
        }
        let written = save_export(&self.path, &self.export);
        written.map_err(|error| Error::Invalid(error.to_string()))?;
        Ok(Attempt::Written(Survey::of([self.path.clone()])))
    }
}
