//! borel's own drawings: `in/out` with spaces between symbols, and the alphabets on the graph.
//!
//! A `/` or `,` in a symbol is an entity, so brackets need not hide any. What is not marked is not
//! initial, or not accepting.

use super::plain::{listed, pairs};
use crate::formats::diagnostic::Read;
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::label::shown;
use crate::formats::import::dot::reading::{Reading, Start, StateLabels, fan_out, lacks_output};
use crate::formats::import::draft::Draft;

pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    let declares = |key| drawing.graph.attribute(key).is_some();
    declares("input_alphabet") && declares("output_alphabet")
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let reading = Reading::of_labels(drawing, draft, |draft, label| {
        let mut arcs = Vec::new();
        // Lists are not written, but someone may have added one.
        for text in label.lines().flat_map(|line| pairs(line, '/')) {
            let (inputs, output) = text.split_once('/').ok_or_else(|| lacks_output(text))?;
            arcs.extend(fan_out(listed(draft, inputs), shown, &shown(output))?);
        }
        Ok(arcs)
    })?;
    let reading = reading.with_states(StateLabels::Verbatim);
    Ok(reading.with_start(Start::None).with_drawn_finals_only())
}
