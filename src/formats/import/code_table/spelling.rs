//! The ways in which people write one number, one sign, or nothing.

use crate::machine::parse_number;

/// The hyphen, the minus sign, and the dashes that editors put in their place.
pub(super) const DASHES: [char; 7] = ['-', '−', '–', '—', '‐', '‑', '‒'];
/// Arithmetic on a number is quadratic in its length.
const LONGEST_NUMBER: usize = 200;

pub(super) fn is_sign(c: char) -> bool {
    c == '+' || DASHES.contains(&c)
}

/// A text with ASCII in place of the full-width forms that East Asian keyboards type, such as `０`.
pub(super) fn narrowed(text: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    };
    text.chars().map(narrow).collect()
}

/// Whether a token is like `3`, `-1`, `0,5` or `1/3`.
pub(super) fn is_number(token: &str) -> bool {
    let digits = token.strip_prefix(is_sign).unwrap_or(token);
    let (whole, rest) = digits.split_once(['.', ',', '/']).unwrap_or((digits, ""));
    digits.contains(|c: char| c.is_ascii_digit())
        && (whole.chars().chain(rest.chars())).all(|c| c.is_ascii_digit())
}

/// What all the spellings of a token have in common: `1`, `+1` and `1.0` give the same text, and so
/// do `RD-` and `RD−`. A leading zero makes a word of digits, so `01` is not `1`.
pub(super) fn common_form(token: &str) -> String {
    let digits = token.strip_prefix(is_sign).unwrap_or(token);
    let is_word = matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_value = !is_word && token.len() <= LONGEST_NUMBER && is_number(token);
    match is_value.then(|| parse_number(&digits.replace(',', "."))) {
        Some(Some(value)) if token.starts_with(DASHES) => (-value).to_string(),
        Some(Some(value)) => value.to_string(),
        _ => token.replace(DASHES, "-"),
    }
}

/// Whether a cell is what people write where there is nothing.
pub(super) fn seems_empty(cell: &str) -> bool {
    const WORDS: [&str; 14] = [
        "none", "nothing", "empty", "null", "nil", "n/a", "eps", "epsilon", "lambda", "∅", "ø",
        "ϵ", "_", "/",
    ];
    let bare = cell.trim_matches(['(', ')', '<', '>', '$', '\\']);
    WORDS.contains(&&*bare.to_lowercase())
        || !cell.is_empty() && cell.chars().all(|c| DASHES.contains(&c))
}

/// Whether a spreadsheet has taken a word for a large number or a formula: `1.01E+11`, `#NAME?`.
pub(super) fn is_spoilt(cell: &str) -> bool {
    let is_rounded = (cell.split_once("E+").or(cell.split_once("e+")))
        .is_some_and(|(digits, power)| is_number(digits) && is_number(power));
    let is_error = cell.starts_with('#') && (cell.ends_with(['?', '!']) || cell == "#N/A");
    is_rounded || is_error && cell.len() > 3 || cell.starts_with("Err:")
}

/// Whether a cell is a whole number with a point, such as `10.00`.
pub(super) fn is_padded(cell: &str) -> bool {
    let fraction = cell.split_once(['.', ',']).map(|it| it.1);
    is_number(cell) && fraction.is_some_and(|it| it.chars().all(|c| c == '0'))
}
