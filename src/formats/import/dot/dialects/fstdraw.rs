//! OpenFst's fstdraw, and pynini: one arc on each edge, `in:out/weight`, or `label/weight` in an
//! acceptor. Weight `Infinity` is no arc.
//!
//! The empty word is 0 when no symbol table was given, and else has the table's name for it.

use crate::formats::diagnostic::Read;
use crate::formats::import::att::{CUSTOMARY_EMPTY, EMPTY};
use crate::formats::import::dot::cutter::{Cutter, is_pair, take_weight};
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::reading::{NO_LABEL, Reading, StateLabels, copy, pair};
use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;
use crate::formats::import::tables;
use crate::formats::import::tape::Tape;
use crate::formats::import::wildcard::Side;
use crate::formats::{Flag, Zero};

pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    drawing.graph.is_named("FST")
        && drawing.is_numbered("")
        && drawing.entries.is_empty()
        && drawing
            .states
            .iter()
            .any(|state| state.look.style().is_bold)
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let texts = drawing
        .labels
        .iter()
        .map(|label| label.value.replace("\\\\", "\\"));
    let texts: Vec<String> = texts.collect();
    let weighted: Vec<_> = texts.iter().map(|text| take_weight(draft, text)).collect();
    let is_acceptor =
        !weighted.iter().all(|(text, _)| is_pair(text)) || draft.is_said_to_be_acceptor();

    let mut cutter = Cutter::new(':', weighted.iter().map(|(text, _)| *text));
    if is_acceptor {
        tables::copy_to_output(draft);
    }
    let mut arcs = Vec::new();
    for (label, &(text, weight)) in drawing.labels.iter().zip(&weighted) {
        if text.is_empty() {
            return Err(draft.fault(label.place, NO_LABEL));
        } else if weight == Some("Infinity") {
            draft.note("arcs of weight Infinity dropped: no run may take one");
            arcs.push(Vec::new());
            continue;
        } else if weight.is_some() {
            draft.note("weights dropped");
        }
        arcs.push(vec![
            match (!is_acceptor).then(|| cutter.cut(draft, text)).flatten() {
                Some((read, write)) => pair(without_space(read), without_space(write)),
                None => copy(draft, &without_space(text)),
            },
        ]);
    }
    let mut reading = Reading::new(arcs);
    erase_empty_words(draft, &mut reading);
    Ok(reading
        .with_states(StateLabels::Weighted)
        .with_drawn_finals_only())
}

fn names_empty_word(tape: &Tape, label: &str) -> bool {
    match &tape.table {
        Some(table) => table.is_empty_word(label),
        None => {
            !tape.declares(label)
                && (CUSTOMARY_EMPTY.contains(&label)
                    || [EMPTY, "@_EPSILON_SYMBOL_@"].contains(&label))
        }
    }
}

fn erase_empty_words(draft: &mut Draft<'_>, reading: &mut Reading) {
    let is_word = |side: &Side<'_>, test: &dyn Fn(&str) -> bool| matches!(side, Side::Word(word) if test(word));
    let mut sides = reading.arcs.iter().flatten().flatten();
    let has_named_empty = sides.any(|side| is_word(side, &|word| CUSTOMARY_EMPTY.contains(&word)));
    for index in 0..2 {
        let sides = || reading.arcs.iter().flatten().map(|pair| &pair[index]);
        let are_numbers = sides().all(|side| is_word(side, &|word| word.parse::<u64>().is_ok()));
        let has_zero = sides().any(|side| is_word(side, &|word| word == "0"));
        let is_open = has_zero && [&draft.input, &draft.output][index].table.is_none();
        let erases_zero = is_open && is_zero_empty(draft, are_numbers && !has_named_empty);
        let tape = [&draft.input, &draft.output][index];
        for pair in reading.arcs.iter_mut().flatten() {
            if is_word(&pair[index], &|word| {
                names_empty_word(tape, word) || erases_zero && word == "0"
            }) {
                pair[index] = Side::EMPTY;
            }
        }
    }
}

/// A side of nothing but numbers was drawn without a table, or with one whose symbols are digits.
fn is_zero_empty(draft: &mut Draft<'_>, is_in_doubt: bool) -> bool {
    draft.heed(Flag::Zero);
    if draft.options.zero.is_none() && is_in_doubt {
        draft.note("label 0 taken as a digit, which is right if fstdraw was given symbol tables; if not, it is the empty word: say --zero epsilon");
    }
    draft.options.zero == Some(Zero::Epsilon)
}
