//! What the symbols of a cell are.

use crate::formats::import::limits::too_many;
use crate::formats::import::tape::{Spelling, Tape, is_long};
use crate::machine::Alphabet;
use crate::machine::alphabet::EMPTY_WORD;
use crate::support::text::{nfc, quoted};

const LONGEST_CELL: usize = 1_000_000;
pub(super) const AS_TEXT: &str = "format the column as text, and type it again";

/// Cuts the cells of one column into symbols.
pub(super) struct Splitter {
    declared: Option<Alphabet>,
    /// Whether spaces separate the symbols. Otherwise each character is one.
    has_long_symbols: bool,
}

impl Splitter {
    pub fn new<'a>(tape: &mut Tape, cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        tape.spelling = Spelling::Exact;
        let tokens = cells.clone().flat_map(str::split_whitespace);
        // Spaces between bits only group them, as in `100111 0100`.
        let are_bits = (tokens.clone().filter(|it| is_long(it)).flat_map(str::chars))
            .all(|c| "01".contains(c));
        let is_spaced =
            |cell: &str| cell.contains(char::is_whitespace) && cell.split_whitespace().any(is_long);
        let is_level = |token: &str| {
            token
                .trim_start_matches(['+', '-', '−'])
                .parse::<u32>()
                .is_ok()
        };
        let are_levels = tokens
            .clone()
            .filter(|it| !EMPTY_WORD.contains(it))
            .all(is_level)
            && tokens.clone().any(|it| it.starts_with(['+', '-', '−']));
        let are_signs = |token: &str| token.chars().all(|c| "+-−0".contains(c));
        let is_ternary = tokens.clone().filter(|it| is_long(it)).all(are_signs);
        Self {
            declared: tape.declared.clone(),
            has_long_symbols: !are_bits
                && !is_ternary
                && (are_levels || cells.clone().any(is_spaced)),
        }
    }

    pub fn split(&self, cell: &str) -> Result<Vec<String>, String> {
        let is_rounded = cell.split_once(['E', 'e']).is_some_and(|(digits, power)| {
            power.starts_with('+')
                && power.parse::<u32>().is_ok()
                && digits.replace(',', ".").parse::<f64>().is_ok()
        });
        if is_rounded
            || cell.starts_with('#') && cell.ends_with(['?', '!']) && cell.len() > 4
            || cell.starts_with("Err:")
        {
            let cell = quoted(cell);
            return Err(format!(
                "a spreadsheet has made {cell} of this word; {AS_TEXT}"
            ));
        } else if cell.len() > LONGEST_CELL {
            return Err(too_many("symbols in a word", LONGEST_CELL));
        }
        if let Some(alphabet) = &self.declared {
            let word = alphabet.word(cell).map_err(|error| error.to_string())?;
            return Ok(word.iter().map(|&it| alphabet.name(it).into()).collect());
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
