//! An input, and the two outputs one above the other with the place of the difference marked.

use unicode_width::UnicodeWidthStr;

use crate::machine::compare::{Comparison, Difference, DifferenceKind};
use crate::machine::{Alphabet, Symbol};
use crate::support::text::{is_bit_string, visible};

/// With a longer name than this, the rows are called first and second.
const LONGEST_NAME: usize = 24;
/// The symbols that are shown after the marked one.
const ONWARD: usize = 4;

pub(super) fn lines(comparison: &Comparison, names: &[String; 2], width: usize) -> Vec<String> {
    let Some(difference) = &comparison.difference else {
        return Vec::new();
    };
    let [first, second] = match comparison.options.round_trip {
        true => ["comes back", "expected"].map(String::from),
        false if names.iter().any(|name| name.width() > LONGEST_NAME) => {
            ["first", "second"].map(String::from)
        }
        false => names.clone(),
    };
    let indent = [&*first, &second, "input"]
        .map(str::width)
        .into_iter()
        .max()
        .unwrap_or(0)
        + 4;
    let room = width.saturating_sub(indent).max(8);

    let mut input = ending(&comparison.input, &difference.input, room);
    if !difference.cycle.is_empty() {
        input += &format!(
            " ({})^ω",
            ending(&comparison.input, &difference.cycle, room)
        );
    }
    let code =
        (difference.code.as_ref()).map(|(alphabet, word)| ("code", ending(alphabet, word, room)));
    let [upper, lower, mark] = outputs(comparison, difference, room);
    let rows = [("input", input)].into_iter().chain(code);
    let rows = rows.chain([(&*first, upper), (&*second, lower), ("", mark)]);
    let line = |(label, text): (&str, String)| {
        let gap = " ".repeat(indent - 2 - label.width());
        format!("  {label}{gap}{text}").trim_end().to_owned()
    };
    rows.map(line).filter(|line| !line.is_empty()).collect()
}

fn name(alphabet: &Alphabet, symbol: Symbol) -> String {
    visible(alphabet.name(symbol)).into()
}

/// As many of the last symbols as fit, and the last one in any case.
fn ending(alphabet: &Alphabet, word: &[Symbol], room: usize) -> String {
    let (gap, mut used) = (usize::from(alphabet.is_spaced()), 1);
    let fits = |&&symbol: &&Symbol| {
        used += name(alphabet, symbol).width().max(1) + gap;
        used <= room
    };
    let shown = word.iter().rev().take_while(fits).count().max(1);
    match word.len().saturating_sub(shown) {
        0 => visible(&alphabet.show(word)).into(),
        cut => format!("…{}", visible(&alphabet.spell(&word[cut..]))),
    }
}

/// The two outputs, shifted so that the symbols which are compared share a column, and the mark.
fn outputs(comparison: &Comparison, difference: &Difference, room: usize) -> [String; 3] {
    let (alphabet, skip) = (&comparison.output, comparison.options.skip);
    let words = &difference.outputs;
    // A skip that runs past an output's end would only push it off the screen.
    let skip = [0, 1].map(|side| skip[side].min(words[side].len()));
    let shifts = skip.map(|own| skip[0].max(skip[1]) - own);
    let end = (0..2)
        .map(|side| shifts[side] + words[side].len())
        .max()
        .unwrap_or(0);
    let marked = match difference.kind {
        DifferenceKind::Output(places) => Some(shifts[0] + places[0]),
        DifferenceKind::Stall(side) => Some(shifts[side] + words[side].len()),
        DifferenceKind::Domain(_) => None,
    };
    let column = |column: usize| {
        let symbol = |side: usize| words[side].get(column.checked_sub(shifts[side])?);
        let [upper, lower] = [0, 1].map(|side| symbol(side).map(|&it| name(alphabet, it)));
        let mark = match (&upper, &lower) {
            _ if marked != Some(column) => String::new(),
            (Some(upper), Some(lower)) => marks(upper, lower),
            _ => "^".into(),
        };
        let cells = [upper.unwrap_or_default(), lower.unwrap_or_default(), mark];
        let width = cells.iter().map(|it| it.width()).max().unwrap_or(0);
        let width = width + usize::from(alphabet.is_spaced());
        cells.map(|cell| format!("{cell}{}", " ".repeat(width - cell.width())))
    };
    let width = |place: usize| column(place)[0].width().max(1);

    let anchor = marked.or(end.checked_sub(1)).unwrap_or(0);
    let (mut shown, mut used) = (anchor..anchor + 1, 2 + width(anchor));
    while shown.end < end.min(anchor + 1 + ONWARD) && used + width(shown.end) <= room / 2 {
        used += width(shown.end);
        shown.end += 1;
    }
    while shown.start > 0 && used + width(shown.start - 1) <= room {
        shown.start -= 1;
        used += width(shown.start);
    }
    let lead = if shown.start > 0 {
        ["…", "…", " "]
    } else {
        [""; 3]
    };
    let mut rows = lead.map(String::from);
    for cells in shown.clone().map(column) {
        rows.iter_mut()
            .zip(cells)
            .for_each(|(row, cell)| *row += &cell);
    }
    for side in 0..2 {
        if shifts[side] + words[side].len() > shown.end {
            rows[side] += "…";
        } else if words[side].is_empty() {
            rows[side] = visible(&alphabet.show(&[])).into();
        }
    }
    rows
}

/// Under two strings of bits, only the digits that differ are marked.
fn marks(upper: &str, lower: &str) -> String {
    let is_bits = |text: &str| text.starts_with("0x") || is_bit_string(text);
    if upper.len() != lower.len() || !is_bits(upper) || !is_bits(lower) {
        return "^".into();
    }
    let mark = |(own, other)| if own == other { ' ' } else { '^' };
    upper.bytes().zip(lower.bytes()).map(mark).collect()
}
