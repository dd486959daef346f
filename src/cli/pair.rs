//! The two files of `compare` and `compose`, each with flags of its own.

use std::path::Path;

use super::failure::Failure;
use super::files::{read_quietly, tell_notices};
use crate::formats::ImportOptions;
use crate::formats::decode::is_standard;
use crate::formats::options::is_idle_notice;
use crate::session::load::Import;

#[derive(Debug, clap::Args)]
pub(super) struct PairFlags {
    /// Flags for FIRST alone, in quotes, such as '--data-in din --data-out dout'
    #[arg(long = "first", value_name = "FLAGS", allow_hyphen_values = true, value_parser = ImportOptions::parse)]
    first_flags: Option<Box<ImportOptions>>,
    /// Flags for SECOND alone. Those given outside the two hold for both files
    #[arg(long = "second", value_name = "FLAGS", allow_hyphen_values = true, value_parser = ImportOptions::parse)]
    second_flags: Option<Box<ImportOptions>>,
    #[command(flatten)]
    shared: ImportOptions,
}

impl PairFlags {
    /// Opens both files, and tells what was assumed on standard error.
    pub fn read(&self, paths: [&Path; 2]) -> Result<[Import; 2], Failure> {
        if paths.into_iter().all(is_standard) {
            return Err(Failure::refused(
                "only one of the two files can be standard input",
            ));
        }
        let read = |side: usize| {
            let (own, flag) = [(&self.first_flags, "first"), (&self.second_flags, "second")][side];
            let options = own
                .as_ref()
                .map_or(self.shared.clone(), |it| it.over(&self.shared));
            read_quietly(paths[side], &options).map_err(|error| {
                let lacks_roles = error.read_error().is_some_and(|it| it.ports().is_some());
                match Failure::from(error) {
                    Failure::Refused(cause) if lacks_roles && own.is_none() => Failure::Refused(
                        format!("{cause}\nFlags for this file alone go in --{flag} '…'"),
                    ),
                    other => other,
                }
            })
        };
        let both = [read(0)?, read(1)?];
        for (side, own) in [&self.first_flags, &self.second_flags]
            .into_iter()
            .enumerate()
        {
            // A shared flag that one file heeds was meant for that one.
            let is_told = |notice: &&String| {
                !is_idle_notice(notice) || own.is_some() || both[1 - side].notices.contains(notice)
            };
            let notices = Vec::from_iter(both[side].notices.iter().filter(is_told).cloned());
            tell_notices(paths[side], &notices);
        }
        Ok(both)
    }
}
