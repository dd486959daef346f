//! HFST: the arcs of an edge are `a, b:c/0.50`, and a space ends the label.
//!
//! `00` is the empty word, `??` copies any other symbol, and `?1` and `?2` are any other.

use crate::formats::diagnostic::Read;
use crate::formats::import::dot::brackets;
use crate::formats::import::dot::cutter::{Cutter, take_weight};
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::label::Label;
use crate::formats::import::dot::reading::{Reading, Start, StateLabels};
use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;
use crate::formats::import::tape::Tape;
use crate::formats::import::wildcard::{Side, flag_refusal, is_flag};

/// HFST drops, without a sign, whatever comes after so many bytes of a label.
const LABEL_BYTES: usize = 63;

pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    let is_filled = drawing
        .states
        .iter()
        .all(|state| state.look.style().is_filled);
    drawing.is_numbered("q")
        && drawing.entries.is_empty()
        && (drawing.graph.attribute("charset").is_some()
            || is_filled && !drawing.labels.iter().any(Label::has_output))
        && drawing
            .labels
            .iter()
            .all(|label| label.value.ends_with(' '))
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let all = drawing.labels.iter().flat_map(items);
    let mut cutter = Cutter::new(':', all.map(|item| unweighted(draft, item)));
    // A character that the cut would break is dropped whole.
    let slack = if draft.text.is_ascii() { 0 } else { 3 };
    let reading = Reading::of_labels(drawing, draft, |draft, label| {
        let written = label.place.len().saturating_sub("\" \"".len());
        let escapes = label.value.matches('"').count();
        if (LABEL_BYTES - slack..=LABEL_BYTES + escapes).contains(&written) {
            return Err(format!(
                "HFST cuts a label at {LABEL_BYTES} bytes, so arcs may be missing from this one; write the machine with hfst-fst2txt's default format"
            ));
        }
        let mut arcs = Vec::new();
        for item in items(label) {
            let text = unweighted(draft, item);
            if text.len() < item.len() {
                draft.note("weights dropped");
            }
            let is_one_symbol = draft.input.declares(text) && draft.output.declares(text);
            let sides = (!is_one_symbol).then(|| cutter.cut(draft, text)).flatten();
            let (read, write) = sides.unwrap_or((text, text));
            arcs.push([side(&draft.input, read)?, side(&draft.output, write)?]);
        }
        Ok(arcs)
    })?;
    let reading = reading.with_states(StateLabels::Weighted);
    Ok(reading.with_start(Start::Id("q0")).with_drawn_finals_only())
}

fn items<'l>(label: &'l Label<'_>) -> impl Iterator<Item = &'l str> {
    let text = label.value.strip_suffix(' ').unwrap_or(&label.value);
    let commas = brackets::outside(text, |c| c == ',').into_iter();
    let mut start = 0;
    let ends = commas
        .filter(|&at| text[at..].starts_with(", "))
        .chain([text.len()]);
    let items = ends.map(move |end| &text[std::mem::replace(&mut start, end + 2)..end]);
    items.filter(|item| !item.is_empty())
}

/// A weight has two decimals, which tells it from the end of a symbol such as `1/2`.
fn unweighted<'t>(draft: &Draft<'_>, item: &'t str) -> &'t str {
    match take_weight(draft, item) {
        (text, Some(weight)) if weight.contains('.') => text,
        _ => item,
    }
}

fn side(tape: &Tape, text: &str) -> Result<Side<'static>, String> {
    // A quote is escaped once more for each arc after it.
    let pieces = text
        .split_inclusive('"')
        .map(|piece| match piece.strip_suffix('"') {
            Some(before) => format!("{}\"", before.trim_end_matches('\\')),
            None => piece.into(),
        });
    let symbol: String = without_space(&pieces.collect::<String>()).into();
    Ok(match text {
        _ if tape.declares(text) => Side::Word(symbol.into()),
        "00" => Side::EMPTY,
        "??" => Side::Identity,
        "?1" | "?2" => Side::Unknown,
        _ if is_flag(text) => return Err(flag_refusal(text)),
        _ => Side::Word(symbol.into()),
    })
}
