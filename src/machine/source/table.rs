//! A source with named states, as a table with the columns `state`, `symbol`, `probability` and
//! `next`: in a CSV file, or on one line with `;` between its rows.

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};
use foldhash::HashMap;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::affine::Affine;
use super::expression::parse_affine;
use super::numbers::{check_length, parse_number, parse_scientific};
use crate::machine::alphabet::{Alphabet, Symbol};
use crate::machine::names::Names;
use crate::support::error::{Error, Result};
use crate::support::text::{count, listed, quoted, shortened};

const COLUMNS: [&str; 4] = ["state", "symbol", "probability", "next"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub state: u32,
    pub symbol: Symbol,
    pub next: u32,
}

/// Invariant: the first row's state is 0, and the entries of each state sum to 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Table {
    pub states: Names,
    pub symbols: Alphabet,
    pub rows: Vec<Row>,
}

/// The number of a row, and its cells in the order of the columns.
pub(super) type Cells = (usize, [String; 4]);

fn in_row(number: usize, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("row {number} of the source: {cause}"))
}

impl Table {
    /// With the probability of each row.
    pub fn new(rows: impl IntoIterator<Item = Cells>) -> Result<(Self, Vec<Affine>)> {
        let (mut table, mut entries, mut numbers) = (Self::default(), Vec::new(), Vec::new());
        let mut seen = HashMap::default();
        for (number, cells) in rows {
            let cells = cells.each_ref().map(|cell| cell.trim());
            if let Some(empty) = cells.iter().position(|cell| cell.is_empty()) {
                return Err(in_row(number, format!("its `{}` is empty", COLUMNS[empty])));
            }
            let [state, symbol, probability, next] = cells;
            check_length(probability, &format!("row {number} of the source"))?;
            let row = Row {
                state: table.states.intern(state),
                symbol: table.symbols.add(symbol).map_err(|it| in_row(number, it))?,
                next: table.states.intern(next),
            };
            if let Some(twin) = seen.insert((row.state, row.symbol, row.next), number) {
                let cause =
                    format!("row {twin} has the same state, symbol and next state; join them");
                return Err(in_row(number, cause));
            }
            entries.push(entry(probability).map_err(|cause| in_row(number, cause))?);
            numbers.push(number);
            table.rows.push(row);
        }
        table.check_sums(&entries, &numbers)?;
        Ok((table, entries))
    }

    fn check_sums(&self, entries: &[Affine], numbers: &[usize]) -> Result<()> {
        if self.rows.is_empty() {
            return Err(Error::Invalid(
                "the source has no row under its header".into(),
            ));
        }
        let one = BigRational::one();
        let mut sums: Vec<Option<Affine>> = vec![None; self.states.len()];
        for (row, entry) in self.rows.iter().zip(entries) {
            let sum = &mut sums[row.state as usize];
            *sum = Some(sum.take().unwrap_or_default().plus(&one, entry));
        }
        let (name, one) = (|state| quoted(self.states.get(state)), Affine::from(one));
        for (row, &number) in self.rows.iter().zip(numbers) {
            if sums[row.next as usize].is_none() {
                let cause = format!("the next state {} has no row of its own", name(row.next));
                return Err(in_row(number, cause));
            }
        }
        for (row, &number) in self.rows.iter().zip(numbers) {
            if let Some(sum) = sums[row.state as usize].as_ref().filter(|&sum| *sum != one) {
                let near = sum.as_constant().and_then(ToPrimitive::to_f64);
                let advice = match near.is_some_and(|sum| (sum - 1.0).abs() < 0.011) {
                    true => "; decimals are exact, so write 1/3 for 0.333",
                    false => "",
                };
                let (state, sum) = (name(row.state), shortened(&sum.to_string(), 60));
                let cause =
                    format!("the probabilities of state {state} sum to {sum}, not 1{advice}");
                return Err(in_row(number, cause));
            }
        }
        Ok(())
    }

    /// The header and each row, as CSV.
    pub fn records(&self, entries: &[impl ToString]) -> Vec<String> {
        let cell = |name: &str| {
            let text = format!("{}{name}", if needs_guard(name) { "'" } else { "" });
            match text.contains([',', ';', '"', '\n', '\r', '\t']) {
                true => format!("\"{}\"", text.replace('"', "\"\"")),
                false => text,
            }
        };
        let rows = self.rows.iter().zip(entries).map(|(row, entry)| {
            let [state, next] = [row.state, row.next].map(|it| cell(self.states.get(it)));
            let symbol = cell(self.symbols.name(row.symbol));
            format!("{state},{symbol},{},{next}", entry.to_string())
        });
        [COLUMNS.join(",")].into_iter().chain(rows).collect()
    }
}

/// Whether a name is written after a `'`, lest a spreadsheet take it for a formula.
fn needs_guard(name: &str) -> bool {
    let name = name.trim_start_matches('\'');
    name.starts_with(['=', '+', '-', '@']) && name.parse::<i64>().is_err()
}

fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|it| needs_guard(it))
        .unwrap_or(cell)
}

/// A probability as a spreadsheet may write it, or an affine expression.
fn entry(text: &str) -> Result<Affine, String> {
    // In a cell of its own, a comma can only be a decimal one.
    let plain = text.replacen(',', ".", 1);
    let percent =
        || Some(parse_number(plain.strip_suffix('%')?)? / BigRational::from_integer(100.into()));
    if let Some(number) = parse_scientific(&plain).or_else(percent) {
        return Ok(number.into());
    }
    let entry = parse_affine(text).map_err(|(_, cause)| format!("in {}, {cause}", quoted(text)))?;
    match entry.as_constant() {
        Some(value) if !value.is_positive() => Err(format!("{} is never positive", quoted(text))),
        _ => Ok(entry),
    }
}

/// Whether typed text is a table on one line.
pub(super) fn is_table(text: &str) -> bool {
    text.trim_start().starts_with(&COLUMNS.join(","))
}

/// The rows of a table on one line. Its header is row 1.
pub(super) fn from_line(text: &str) -> Result<Vec<Cells>> {
    under_header(&records(text.trim(), b',', b';'))
}

/// The rows of a CSV file, numbered as a spreadsheet shows them.
pub(super) fn from_csv(text: &str) -> Result<Vec<Cells>> {
    let text = text.trim_start_matches('\u{feff}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let readings = [b',', b';', b'\t', b'|'].map(|separator| records(&text, separator, b'\n'));
    let headings =
        |records: &&Vec<_>| header(records).map(|(_, places)| places.iter().flatten().count());
    under_header(
        readings
            .iter()
            .rev()
            .max_by_key(headings)
            .unwrap_or(&readings[0]),
    )
}

type Record = (usize, Vec<String>);

fn records(text: &str, separator: u8, end: u8) -> Vec<Record> {
    let mut reader = (ReaderBuilder::new().delimiter(separator))
        .terminator(Terminator::Any(end))
        .build();
    let (mut records, mut cells, mut cell) = (Vec::new(), Vec::new(), Vec::new());
    let (mut rest, mut piece, mut number) = (text.as_bytes(), [0; 256], 1);
    loop {
        if cells.is_empty() && cell.is_empty() {
            // The reader skips empty rows, which count all the same.
            let blank = rest.iter().take_while(|&&byte| byte == end).count();
            (rest, number) = (&rest[blank..], number + blank);
        }
        let (result, read, written) = reader.read_field(rest, &mut piece);
        rest = &rest[read..];
        cell.extend_from_slice(&piece[..written]);
        match result {
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
            ReadFieldResult::End => return records,
            ReadFieldResult::Field { record_end } => {
                cells.push(String::from_utf8_lossy(&std::mem::take(&mut cell)).into_owned());
                if record_end {
                    records.push((number, std::mem::take(&mut cells)));
                    number += 1;
                }
            }
        }
    }
}

/// The first record that has the most headings, and the place of each column in it.
fn header(records: &[Record]) -> Option<(usize, [Option<usize>; 4])> {
    let places = |(_, cells): &Record| {
        let is_named = |cell: &String, column: &str| {
            let cell = cell.trim().trim_matches('"').to_lowercase();
            cell == column || column == "next" && cell.replace(['_', '-'], " ") == "next state"
        };
        COLUMNS.map(|column| cells.iter().position(|cell| is_named(cell, column)))
    };
    let found = records.iter().map(places).enumerate().rev();
    found.max_by_key(|(_, places)| places.iter().flatten().count())
}

fn under_header(records: &[Record]) -> Result<Vec<Cells>> {
    let (place, columns) = header(records).unwrap_or_default();
    let lacking = (COLUMNS.iter().zip(columns)).filter(|(_, place)| place.is_none());
    let lacking = Vec::from_iter(lacking.map(|(name, _)| format!("`{name}`")));
    if lacking.len() == COLUMNS.len() {
        let cause = format!(
            "the source has no header; its first row is {}",
            COLUMNS.join(",")
        );
        return Err(Error::Invalid(cause));
    } else if !lacking.is_empty() {
        let cause = format!("this header lacks {}", listed(&lacking));
        return Err(in_row(records[place].0, cause));
    }
    let width = records[place].1.len();
    let filled = |cells: &[String]| cells.iter().rposition(|cell| !cell.trim().is_empty());
    let is_remark = |cells: &[String]| match filled(cells) {
        None => true,
        Some(last) => last == 0 && cells[0].trim_start().starts_with('#'),
    };
    let row = |(number, cells): &Record| {
        if let Some(last) = filled(cells).filter(|&last| last >= width) {
            let cells = count(last + 1, "cell");
            let cause = format!(
                "it has {cells}, and the header {width}; quote a cell that holds the separator"
            );
            return Err(in_row(*number, cause));
        }
        let cell = |place: Option<usize>| Some(unguarded(cells.get(place?)?.trim()).to_owned());
        Ok((*number, columns.map(|it| cell(it).unwrap_or_default())))
    };
    let rows = records[place + 1..].iter().filter(|it| !is_remark(&it.1));
    rows.map(row).collect()
}
