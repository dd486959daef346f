//! What the report says of the levels of the output symbols.

use super::row::Row;

use crate::machine::Alphabet;
use crate::statistics::{Levels, Statistic, Statistics};

const LISTED_LEVELS: usize = 8;

/// The levels in use: `-1,0,1`, or `0,1,2,…,1023 (the symbols, read in binary)`.
pub(crate) fn levels_in_use(levels: &Levels, output: &Alphabet) -> String {
    let list = match levels.values() {
        [first, second, third, .., last] if levels.values().len() > LISTED_LEVELS => {
            format!("{first},{second},{third},…,{last}")
        }
        _ => levels.to_string(),
    };
    match levels.are_of_bit_vectors(output) {
        true => format!("{list} (the symbols, read in binary)"),
        false => list,
    }
}

/// Bits have the levels 0 and 1, or the value of their vector, which are seldom a line's voltages.
pub(crate) fn line_advice(levels: &Levels, output: &Alphabet) -> Option<String> {
    let for_vectors =
        || "for a binary line, write the bits one by one, with the levels -1,1".into();
    let for_bits = |bipolar| format!("for a binary line, set the levels to {bipolar}");
    (levels.bipolar().map(for_bits)).or_else(|| levels.are_of_bit_vectors(output).then(for_vectors))
}

/// Both of those as a row, for a report that has no heading to hold them.
pub(crate) fn levels_row(levels: &Levels, output: &Alphabet) -> Row {
    let advice = line_advice(levels, output)
        .map(|it| format!("; {it}"))
        .unwrap_or_default();
    Row {
        figure: Statistic::Mean,
        is_remark: true,
        name: "levels",
        value: levels_in_use(levels, output) + &advice,
        whole: format!("{levels}{advice}"),
        meaning: "the number for each symbol",
    }
}

/// What to say where the figures of levels are missing.
pub(crate) fn lacks_levels(found: &Statistics) -> Option<&'static str> {
    (found.levels.is_none())
        .then_some("the symbols are no numbers, so sums and spectra need levels")
}
