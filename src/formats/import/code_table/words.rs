//! What the symbols of a cell are. The column as a whole decides.

use std::borrow::Cow;

use foldhash::HashMap;

use super::lists::{Commas, spaced};
use super::sheet::Row;
use super::spelling::{
    DASHES, common_form, is_number, is_padded, is_sign, is_spoilt, narrowed, seems_empty,
};
use crate::formats::columns::Part;
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::too_many;
use crate::formats::import::tape::{Spelling, is_long};
use crate::machine::Alphabet;
use crate::machine::alphabet::EMPTY_WORD;
use crate::support::text::{nfc, quoted};

const LONGEST_CELL: usize = 1_000_000;
pub(super) const AS_TEXT: &str = "format the column as text, and type it again";
const EMPTY: &str = "for the empty word, leave the cell empty or write `λ`";

/// The word of each row in the column of the input or the output, with spaces between its symbols.
pub(super) fn read(draft: &mut Draft<'_>, rows: &[Row], part: Part) -> Read<Vec<String>> {
    let tape = match part {
        Part::Input => &mut draft.input,
        _ => &mut draft.output,
    };
    tape.spelling = Spelling::Exact;
    let declared = tape.declared.clone();
    let mut column = Column {
        cells: (rows.iter().map(|row| nfc(&row.cells[part as usize]))).collect(),
        is_input: part == Part::Input,
        notices: Vec::new(),
    };
    let words = column.words(declared.as_ref());
    (column.notices.iter()).for_each(|notice| draft.note(notice));
    words.map_err(|(row, cause)| draft.fault(rows[row].place, cause))
}

/// A row, and what is wrong with its cell.
type Fault = (usize, String);

struct Column<'a> {
    cells: Vec<Cow<'a, str>>,
    is_input: bool,
    notices: Vec<String>,
}

fn tokens(cell: &str) -> impl Iterator<Item = &str> + Clone {
    (cell.split_whitespace()).filter(|token| !EMPTY_WORD.contains(token))
}

/// Whether one of `marks` stands between two digits.
fn parts_digits(cell: &str, marks: &[u8]) -> bool {
    let mut triples = cell.as_bytes().windows(3);
    triples.any(|it| it[0].is_ascii_digit() && marks.contains(&it[1]) && it[2].is_ascii_digit())
}

fn spoilt(cell: &str) -> String {
    format!(
        "a spreadsheet has made {} of this word; {AS_TEXT}",
        quoted(cell)
    )
}

impl Column<'_> {
    fn words(&mut self, declared: Option<&Alphabet>) -> Result<Vec<String>, Fault> {
        self.refuse(|cell| {
            (cell.len() > LONGEST_CELL).then(|| too_many("symbols in a word", LONGEST_CELL))
        })?;
        if let Some(alphabet) = declared {
            if !alphabet.names().any(|name| name.contains([',', ';'])) {
                self.open_lists(true)?;
            }
            return self.declared_words(alphabet);
        }
        for cell in self.cells.iter_mut().filter(|it| !it.is_ascii()) {
            let narrow = narrowed(cell);
            if narrow.contains(|c: char| c.is_ascii_digit())
                && !narrow.contains(char::is_alphabetic)
            {
                *cell = narrow.into();
            }
        }
        self.refuse(|cell| is_spoilt(cell).then(|| spoilt(cell)))?;
        self.open_lists(false)?;
        self.refuse(|cell| {
            (is_long(cell) && cell.contains(['"', '`', '“', '”', '„', '‘', '’', '«', '»'])).then(
                || {
                    format!(
                        "{} has a stray quote; put a pair round the whole cell, or none",
                        quoted(cell)
                    )
                },
            )
        })?;
        for cell in self.cells.iter_mut().filter(|it| parts_digits(it, b"_")) {
            if cell.chars().all(|c| "01_ ".contains(c)) {
                *cell = cell.replace('_', " ").into();
            }
        }
        let has_long_symbols = self.has_long_symbols();
        if !has_long_symbols {
            self.refuse(|cell| is_padded(cell).then(|| spoilt(cell)))?;
            self.refuse(|cell| {
                parts_digits(cell, b"/|:").then(|| format!(
                    "{} is no plain word; write its symbols with spaces or nothing between them, or give a row to each choice",
                    quoted(cell)
                ))
            })?;
        }
        self.note_placeholders(has_long_symbols);
        Ok(self.inferred_words(has_long_symbols))
    }

    fn refuse(&self, flaw: impl Fn(&str) -> Option<String>) -> Result<(), Fault> {
        let mut cells = self.cells.iter().enumerate();
        (cells.find_map(|(row, cell)| Some((row, flaw(cell)?)))).map_or(Ok(()), Err)
    }

    fn open_lists(&mut self, is_declared: bool) -> Result<(), Fault> {
        match Commas::of(&self.cells, self.is_input, is_declared) {
            Commas::Absent => {}
            Commas::Unclear(row, cause) => return Err((row, cause)),
            Commas::DecimalPoints(row) => self.notices.push(format!(
                "{} is taken as a number with a decimal comma; spaces separate the symbols of a word",
                quoted(&self.cells[row])
            )),
            Commas::Separators(row) => {
                let cell = &self.cells[row];
                let (list, word) = (quoted(cell), quoted(&spaced(cell)));
                self.notices.push(format!("a list such as {list} is taken as the word {word}"));
                (self.cells.iter_mut()).for_each(|cell| *cell = spaced(cell).into());
            }
        }
        Ok(())
    }

    /// Whether spaces separate the symbols. Otherwise each character is one.
    fn has_long_symbols(&self) -> bool {
        let tokens = self.cells.iter().flat_map(|cell| tokens(cell));
        let tokens = tokens.filter(|token| !seems_empty(token));
        let long = tokens.clone().filter(|it| is_long(it)).flat_map(str::chars);
        // Spaces between bits or signs only group them, as in `100111 0100`.
        let are_words =
            long.clone().all(|c| "01".contains(c)) || long.clone().all(|c| c == '0' || is_sign(c));
        let is_spaced = |cell: &Cow<str>| {
            cell.contains(char::is_whitespace) && cell.split_whitespace().any(is_long)
        };
        let is_level =
            |it: &str| it.starts_with(is_sign) || it.contains(['.', ',']) && !is_padded(it);
        let numbers = tokens.clone().filter(|&token| token != "+");
        let are_levels = numbers.clone().all(is_number) && numbers.clone().any(is_level);
        !are_words && (are_levels || self.cells.iter().any(is_spaced))
    }

    /// Says that a mark for "nothing" or for "either" is read like any other.
    fn note_placeholders(&mut self, has_long_symbols: bool) {
        let mut letters = self.cells.iter().flat_map(|cell| cell.chars());
        if self.is_input {
            let is_open = |c: &char| DASHES.contains(c) || "xX*?".contains(*c);
            if !has_long_symbols
                && letters.clone().any(|c| c == '1')
                && letters.clone().all(|c| "01 ".contains(c) || is_open(&c))
                && let Some(mark) = letters.find(is_open)
            {
                self.notices.push(format!(
                    "`{mark}` in an input is taken as a symbol, not as either bit; give each input a row"
                ));
            }
            return;
        }
        // Beside the symbol `+`, a dash is its opposite.
        let has_plus = !has_long_symbols && letters.any(|c| c == '+');
        let is_mark =
            |cell: &&Cow<str>| seems_empty(cell) && !(has_plus && cell.starts_with(DASHES));
        if let Some(cell) = self.cells.iter().find(is_mark) {
            let cell = quoted(cell);
            self.notices.push(format!(
                "{cell} is taken as an output like any other; {EMPTY}"
            ));
        }
    }

    fn declared_words(&self, alphabet: &Alphabet) -> Result<Vec<String>, Fault> {
        let word = |(row, cell): (usize, &Cow<str>)| match alphabet.word(cell) {
            Ok(word) => Ok(Vec::from_iter(word.iter().map(|&it| alphabet.name(it))).join(" ")),
            Err(error) if seems_empty(cell) && !self.is_input => {
                Err((row, format!("{error}; {EMPTY}")))
            }
            Err(error) => Err((row, error.to_string())),
        };
        self.cells.iter().enumerate().map(word).collect()
    }

    /// Each symbol takes the first of its spellings.
    fn inferred_words(&mut self, has_long_symbols: bool) -> Vec<String> {
        // In a code for text, the hyphen and the dash are two characters.
        let is_text = !has_long_symbols
            && self
                .cells
                .iter()
                .any(|it| tokens(it).any(|it| it.contains(char::is_alphabetic)));
        let mut firsts: HashMap<String, &str> = HashMap::default();
        let mut symbols: HashMap<&str, &str> = HashMap::default();
        let mut other_spelling = None;
        let mut words = Vec::with_capacity(self.cells.len());
        for cell in &self.cells {
            let pieces =
                tokens(cell).flat_map(|token| token.split_inclusive(|_| !has_long_symbols));
            let word = pieces.map(|piece| {
                *symbols.entry(piece).or_insert_with(|| {
                    let form = if is_text {
                        piece.into()
                    } else {
                        common_form(piece)
                    };
                    let first = *firsts.entry(form).or_insert(piece);
                    other_spelling = other_spelling.or((first != piece).then_some((piece, first)));
                    first
                })
            });
            words.push(word.collect::<Vec<_>>().join(" "));
        }
        if let Some((other, first)) = other_spelling {
            let (other, first) = (quoted(other), quoted(first));
            self.notices.push(format!(
                "spellings of one value, such as {other} and {first}, are taken as one symbol"
            ));
        }
        words
    }
}
