//! What the symbols of a cell are.

use crate::formats::import::limits::too_many;
use crate::formats::import::tape::{Spelling, Tape, is_long};
use crate::machine::Alphabet;
use crate::machine::alphabet::EMPTY_WORD;
use crate::support::text::{nfc, quoted};

const SIGNS: [char; 3] = ['+', '-', '−'];
const LONGEST_CELL: usize = 1_000_000;
pub(super) const AS_TEXT: &str = "format the column as text, and type it again";

/// Cuts the cells of one column into symbols.
pub(super) struct Splitter {
    declared: Option<Alphabet>,
    /// Whether spaces separate the symbols. Otherwise each character is one.
    has_long_symbols: bool,
}

/// The value of `3`, `-1` or `0,5`.
fn number(token: &str) -> Option<f64> {
    let digits = token.strip_prefix(SIGNS).unwrap_or(token);
    let is_plain = digits
        .chars()
        .all(|c| c.is_ascii_digit() || ".,".contains(c));
    is_plain.then(|| digits.replace(',', ".").parse().ok())?
}

/// Whether a spreadsheet has taken a word for a number or a formula: `1.01E+11`, `10.00`, `#NAME?`.
fn is_spoilt(cell: &str) -> bool {
    let is_rounded = (cell.to_uppercase().split_once("E+"))
        .is_some_and(|(digits, power)| number(digits).and(number(power)).is_some());
    let is_padded = cell.contains(['.', ',']) && number(cell).is_some_and(|it| it.fract() == 0.0);
    let is_error = cell.starts_with('#') && (cell.ends_with(['?', '!']) || cell == "#N/A");
    is_rounded || is_padded || is_error && cell.len() > 3 || cell.starts_with("Err:")
}

impl Splitter {
    pub fn new<'a>(tape: &mut Tape, cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        tape.spelling = Spelling::Exact;
        let tokens = cells.clone().flat_map(str::split_whitespace);
        let tokens = tokens.filter(|token| !EMPTY_WORD.contains(token));
        let long = tokens.clone().filter(|token| is_long(token));
        // Spaces between bits or signs only group them, as in `100111 0100`.
        let are_words = ["01", "+-−0"].iter().any(|letters| {
            long.clone()
                .flat_map(str::chars)
                .all(|c| letters.contains(c))
        });
        let is_spaced =
            |cell: &str| cell.contains(char::is_whitespace) && cell.split_whitespace().any(is_long);
        let is_level = |token: &str| {
            token.starts_with(SIGNS) || number(token).is_some_and(|it| it.fract() != 0.0)
        };
        let are_levels =
            tokens.clone().all(|it| number(it).is_some()) && tokens.clone().any(is_level);
        Self {
            declared: tape.declared.clone(),
            has_long_symbols: !are_words && (are_levels || cells.clone().any(is_spaced)),
        }
    }

    pub fn split(&self, cell: &str) -> Result<Vec<String>, String> {
        if cell.len() > LONGEST_CELL {
            return Err(too_many("symbols in a word", LONGEST_CELL));
        } else if let Some(alphabet) = &self.declared {
            let word = alphabet.word(cell).map_err(|error| error.to_string())?;
            return Ok(word.iter().map(|&it| alphabet.name(it).into()).collect());
        } else if is_spoilt(cell) && !(self.has_long_symbols && number(cell).is_some()) {
            let cell = quoted(cell);
            return Err(format!(
                "a spreadsheet has made {cell} of this word; {AS_TEXT}"
            ));
        }
        let cell = nfc(cell);
        let tokens = cell
            .split_whitespace()
            .filter(|it| !EMPTY_WORD.contains(it));
        Ok(match self.has_long_symbols {
            true => tokens.map(String::from).collect(),
            false => tokens.flat_map(str::chars).map(String::from).collect(),
        })
    }
}
