//! OpenFst's symbol tables: a name and a number on each line.

use std::path::{Path, PathBuf};

use crate::formats::companion_path;
use crate::formats::decode::{decode, read_bytes};
use crate::formats::diagnostic::{ReadError, io_cause};
use crate::formats::import::draft::Read;
use crate::formats::import::limits::too_many;
use crate::machine::Alphabet;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::support::text::{nfc, visible};

pub(super) struct Table {
    /// The symbols, in the order of their numbers.
    pub alphabet: Alphabet,
    /// The name of number 0, the empty word.
    pub empty: Option<String>,
    pub notices: Vec<String>,
}

/// The table that lies beside a file: one for this side, or `.syms` for both.
pub(super) fn beside(file: &Path, extension: &str) -> Option<PathBuf> {
    let extensions = [extension, &extension.to_uppercase(), "syms", "SYMS"];
    let mut paths = extensions
        .map(|extension| companion_path(file, extension))
        .into_iter();
    paths.find(|path| file != Path::new("-") && path != file && path.is_file())
}

impl Table {
    pub fn read(path: &Path, side: &str) -> Read<Self> {
        let name = visible(&path.to_string_lossy()).into_owned();
        let blame = |cause: String| ReadError::new(format!("symbol table {name}: {cause}"));
        let bytes = read_bytes(path).map_err(|error| blame(io_cause(&error)))?;
        let decoded = decode(bytes).map_err(|error| blame(error.to_string()))?;
        let mut table = Self::parse(&decoded.text).map_err(|error| blame(error.to_string()))?;
        table.notices.push(format!("{side} symbols from {name}"));
        let guess = decoded.notice.map(|guess| format!("{name}: {guess}"));
        table.notices.extend(guess);
        Ok(table)
    }

    fn parse(text: &str) -> Read<Self> {
        let mut entries = Vec::new();
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            let mut fields = line.split_whitespace();
            match (
                fields.next(),
                fields.next().map(str::parse::<u64>),
                fields.next(),
            ) {
                _ if entries.len() == MAX_TRANSITIONS => {
                    return Err(ReadError::on(
                        text,
                        line,
                        too_many("symbols", MAX_TRANSITIONS),
                    ));
                }
                (Some(name), Some(Ok(number)), None) => entries.push((number, name)),
                _ => {
                    return Err(ReadError::on(
                        text,
                        line,
                        "expected a symbol and its number",
                    ));
                }
            }
        }
        entries.sort_by_key(|&(number, _)| number);
        entries.dedup();
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let cause = format!("two symbols have the number {}", pair[0].0);
            return Err(ReadError::on(text, pair[1].1, cause));
        }
        let names = entries
            .iter()
            .filter(|entry| entry.0 > 0)
            .map(|entry| entry.1);
        let empty = entries.first().filter(|entry| entry.0 == 0);
        Ok(Self {
            alphabet: Alphabet::new(names).map_err(ReadError::new)?,
            empty: empty.map(|entry| nfc(entry.1).into_owned()),
            notices: Vec::new(),
        })
    }
}
