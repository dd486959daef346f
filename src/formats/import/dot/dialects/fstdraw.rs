//! OpenFst's fstdraw, and pynini: one arc on each edge, `in:out/weight`, or `label/weight` in an
//! acceptor. Weight `Infinity` is no arc.
//!
//! The empty word is 0 when no symbol table was given, and else has the table's name for it.

use crate::formats::diagnostic::Read;
use crate::formats::import::att::{CUSTOMARY_EMPTY, FOMA_EMPTY};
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
    let mut reading = Reading::new();
    for (label, &(text, weight)) in drawing.labels.iter().zip(&weighted) {
        if text.is_empty() {
            return Err(draft.fault(label.place, NO_LABEL));
        }
        let arc = match (!is_acceptor).then(|| cutter.cut(draft, text)).flatten() {
            Some((read, write)) => pair(without_space(read), without_space(write)),
            None => copy(draft, &without_space(text)),
        };
        let is_impossible = weight == Some("Infinity");
        if is_impossible {
            draft.note("arcs of weight Infinity dropped: no run may take one");
        } else if weight.is_some() {
            draft.note("weights dropped");
        }
        let arcs = Vec::from_iter((!is_impossible).then_some(arc));
        reading
            .push(arcs)
            .map_err(|cause| draft.fault(label.place, cause))?;
    }
    erase_empty_words(draft, &mut reading);
    Ok(reading
        .with_states(StateLabels::Weighted)
        .with_drawn_finals_only())
}

fn names_empty_word(tape: &Tape, zero: Zero, label: &str) -> bool {
    match &tape.table {
        Some(table) => table.is_empty_word(label),
        None if label == "0" => zero == Zero::Epsilon,
        None => {
            !tape.declares(label)
                && (CUSTOMARY_EMPTY.contains(&label) || FOMA_EMPTY.contains(&label))
        }
    }
}

fn erase_empty_words(draft: &mut Draft<'_>, reading: &mut Reading) {
    let tapes = [&draft.input, &draft.output];
    let sides = [0, 1].map(|side| {
        let labels = reading
            .arcs
            .iter()
            .flatten()
            .filter_map(|pair| pair[side].word());
        labels.collect::<Vec<_>>()
    });
    // A side of nothing but numbers was drawn without a table, or with one whose symbols are digits.
    let is_open = [0, 1].map(|side| tapes[side].table.is_none() && sides[side].contains(&"0"));
    let are_numbers = |side: usize| sides[side].iter().all(|label| label.parse::<u64>().is_ok());
    let is_in_doubt = (0..2).any(|side| is_open[side] && are_numbers(side))
        && !sides
            .iter()
            .flatten()
            .any(|label| CUSTOMARY_EMPTY.contains(label));
    let zero = match draft.options.zero {
        Some(zero) => zero,
        None if is_in_doubt => guess_zero(draft, &sides.concat()),
        None => Zero::Digit,
    };
    if is_open.contains(&true) {
        draft.heed(Flag::Zero);
    }
    for pair in reading.arcs.iter_mut().flatten() {
        for (side, tape) in pair.iter_mut().zip([&draft.input, &draft.output]) {
            if side
                .word()
                .is_some_and(|label| names_empty_word(tape, zero, label))
            {
                *side = Side::EMPTY;
            }
        }
    }
}

/// pynini's labels are by default the codes of characters, which no table of digits looks like.
fn guess_zero(draft: &mut Draft<'_>, labels: &[&str]) -> Zero {
    let is_code = |label: &&str| label.parse::<u32>().is_ok_and(|code| code >= ' '.into());
    let mut others = labels.iter().filter(|&&label| label != "0").peekable();
    if others.peek().is_some() && others.all(is_code) {
        draft.note("label 0 taken as the empty word, since the others are codes of characters (--zero digit makes it a symbol)");
        return Zero::Epsilon;
    }
    draft.note("label 0 taken as a digit, which is right if fstdraw was given symbol tables; if not, it is the empty word: say --zero epsilon");
    Zero::Digit
}
