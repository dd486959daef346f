//! OpenFst's symbol tables: a name and a number on each line.

use super::limits::too_many;
use super::spaces::without_space;
use crate::formats::SymbolTable;
use crate::formats::decode::{decode, read_bytes};
use crate::formats::diagnostic::{Read, ReadError, io_cause};
use crate::machine::Alphabet;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::support::sort::Arrange;
use crate::support::text::{nfc, visible};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Table {
    /// The symbols, in the order of their numbers.
    pub alphabet: Alphabet,
    numbers: Vec<u64>,
    /// The name of number 0, the empty word.
    empty: Option<String>,
}

impl Table {
    /// The table, and the notices of where it came from.
    pub fn read(source: &SymbolTable, side: &str) -> Read<(Self, Vec<String>)> {
        let name = match source {
            SymbolTable::File(path) => visible(&path.to_string_lossy()).into_owned(),
            SymbolTable::Text(_) => "the text given".into(),
        };
        let blame = |cause: String| ReadError::new(format!("symbol table {name}: {cause}"));
        let bytes = match source {
            SymbolTable::File(path) => read_bytes(path).map_err(|error| blame(io_cause(&error)))?,
            SymbolTable::Text(text) => text.clone().into(),
        };
        let decoded = decode(bytes).map_err(|error| blame(error.to_string()))?;
        let table = Self::parse(&decoded.text).map_err(|error| blame(error.to_string()))?;
        let mut notices = vec![format!("{side} symbols from {name}")];
        notices.extend(decoded.notice.map(|guess| format!("{name}: {guess}")));
        Ok((table, notices))
    }

    /// Whether this is its name for the empty word.
    pub fn is_empty_word(&self, label: &str) -> bool {
        self.empty.as_deref() == Some(&nfc(label))
    }

    fn parse(text: &str) -> Read<Self> {
        let mut entries = Vec::new();
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            if entries.len() == MAX_TRANSITIONS {
                return Err(ReadError::on(
                    text,
                    line,
                    too_many("symbols", MAX_TRANSITIONS),
                ));
            }
            let malformed = || ReadError::on(text, line, "expected a symbol and its number");
            entries.push(entry(line).ok_or_else(malformed)?);
        }
        entries.arrange_by_key(|&(number, _)| number);
        entries.dedup();
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let cause = format!("two symbols have the number {}", pair[0].0);
            return Err(ReadError::on(text, pair[1].1, cause));
        }
        let (empty, symbols) = entries.split_at(entries.partition_point(|entry| entry.0 == 0));
        let names = symbols.iter().map(|entry| without_space(entry.1));
        Ok(Self {
            alphabet: Alphabet::new(names).map_err(ReadError::new)?,
            numbers: symbols.iter().map(|entry| entry.0).collect(),
            empty: empty.first().map(|entry| nfc(entry.1).into_owned()),
        })
    }
}

/// A line's number and name. Before a tab, a name may hold or be a space.
fn entry(line: &str) -> Option<(u64, &str)> {
    let line = line.trim_end();
    let (name, number) = match line.split_whitespace().count() {
        2 => line.rsplit_once(char::is_whitespace)?,
        _ => line.split_once('\t')?,
    };
    let name = Some(name.trim())
        .filter(|bare| !bare.is_empty())
        .unwrap_or(name);
    Some((number.trim().parse().ok()?, name))
}
