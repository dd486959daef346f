//! How the entries of a source are arranged, and how its letters stand for a machine's symbols.

use std::fmt;
use std::sync::Arc;

use super::table::Table;
use crate::machine::alphabet::{Alphabet, Symbol};
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted, shortened};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Layout {
    /// No entry: any letters, equally likely.
    #[default]
    Uniform,
    /// A row of `letters` entries for each word of `order` letters.
    Rows { letters: usize, order: u32 },
    /// An entry for each row.
    Table(Arc<Table>),
}

/// What each letter of a source is.
pub(super) enum Spelling {
    Letters(Vec<Symbol>),
    /// Symbols of [`Alphabet::bits`]. The machine's symbols are strings of them.
    Bits(Vec<Symbol>),
}

impl Layout {
    /// For rows of equal length.
    pub fn of_rows<T>(rows: Vec<Vec<T>>) -> Result<(Self, Vec<T>)> {
        let letters = rows.first().map_or(0, Vec::len);
        if rows.is_empty() {
            return Err(Error::Invalid("the source has no row".into()));
        } else if let Some(odd) = rows.iter().position(|row| row.len() != letters) {
            return Err(Error::Invalid(format!(
                "row {} of the source is for {}, but row 1 is for {letters}",
                odd + 1,
                count(rows[odd].len(), "symbol")
            )));
        }
        let order = rows.len().checked_ilog(letters).unwrap_or(0);
        if letters.pow(order) != rows.len() {
            return Err(Error::Invalid(format!(
                "the source has {} rows for {}; a Markov chain of order k has {letters}^k, one for each word of k previous symbols",
                rows.len(),
                count(letters, "symbol")
            )));
        }
        let entries = rows.into_iter().flatten().collect();
        Ok((Self::Rows { letters, order }, entries))
    }

    /// An error unless it has a letter for each symbol, or for each bit of one. A table may leave
    /// symbols out, and may give a string of bits by its value.
    pub fn spelling(&self, alphabet: &Alphabet) -> Result<Spelling> {
        let table = match *self {
            Self::Table(ref table) => table,
            Self::Rows { letters, .. } if letters != alphabet.len() => {
                return match letters == 2 && alphabet.is_of_bits() {
                    true => Ok(Spelling::Bits(Alphabet::bits().symbols().collect())),
                    false => Err(Error::Invalid(format!(
                        "the source is for {}, but the input alphabet has {}",
                        count(letters, "symbol"),
                        alphabet.len()
                    ))),
                };
            }
            _ => return Ok(Spelling::Letters(alphabet.symbols().collect())),
        };
        let each =
            |find: &dyn Fn(&str) -> Option<Symbol>| table.symbols.names().map(find).collect();
        let by_value = |name: &str| {
            let value = name
                .parse::<u32>()
                .ok()
                .filter(|it| it.to_string() == name)?;
            alphabet.find(&format!(
                "{value:0width$b}",
                width = alphabet.len().ilog2() as usize
            ))
        };
        let bits = Alphabet::bits();
        if let Some(symbols) = each(&|name| alphabet.find(name)) {
            return Ok(Spelling::Letters(symbols));
        } else if alphabet.is_of_bits() {
            let found = each(&|name| bits.find(name)).map(Spelling::Bits);
            if let Some(found) = found.or_else(|| each(&by_value).map(Spelling::Letters)) {
                return Ok(found);
            }
        }
        let unknown = table.symbols.names().find(|it| alphabet.find(it).is_none());
        Err(Error::Invalid(format!(
            "the source gives the symbol {}, but the input alphabet is {}",
            quoted(unknown.unwrap_or_default()),
            quoted(&shortened(&Vec::from_iter(alphabet.names()).join(" "), 40))
        )))
    }

    /// On one line, as it is typed.
    pub fn write(&self, f: &mut fmt::Formatter<'_>, entries: &[impl ToString]) -> fmt::Result {
        let row = |row: &[_]| Vec::from_iter(row.iter().map(ToString::to_string)).join(",");
        match self {
            Self::Uniform => f.write_str("uniform"),
            Self::Rows { letters, .. } => {
                f.write_str(&Vec::from_iter(entries.chunks(*letters).map(row)).join(";"))
            }
            Self::Table(table) => f.write_str(&table.records(entries).join(";")),
        }
    }
}
