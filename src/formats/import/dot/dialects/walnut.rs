//! Walnut: an edge lists its inputs, `0, 1`, or over several tracks `[0,0], [1,1]`.
//!
//! Older versions have round brackets. The states of a word automaton are `name/output`.

use crate::formats::diagnostic::Read;
use crate::formats::import::dot::brackets;
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::reading::{Reading, StateLabels, copy, pair};
use crate::formats::import::draft::Draft;
use crate::formats::import::walnut::{JOINED_TRACKS, is_read_as_acceptor};
use crate::support::text::quoted;

pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    let fits = |text: &str| text == "*" || inputs(text).is_some();
    drawing.graph.is_named("G")
        && drawing.entry_from("qi").is_some()
        && drawing.is_numbered("")
        && drawing.states.iter().all(|state| state.label.is_some())
        && drawing.labels.iter().all(|label| fits(&label.text))
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let states = match drawing.is_moore() {
        true if is_read_as_acceptor(draft) => StateLabels::Finality,
        true => StateLabels::Moore,
        false => StateLabels::Names,
    };
    let reading = Reading::of_labels(drawing, draft, |draft, label| {
        let inputs = inputs(&label.text).ok_or_else(|| match &*label.text {
            "*" => "this is Walnut's drawing of a true statement, which has no input; give an automaton with a free variable".into(),
            text => format!("expected inputs such as `0, 1` or `[0,1]`, not {}", quoted(text)),
        })?;
        if label.text.contains(['[', '(']) {
            draft.note(JOINED_TRACKS);
        }
        let arc = |input: String| match states {
            StateLabels::Moore => pair(input, ""),
            _ => copy(draft, &input),
        };
        Ok(inputs.into_iter().map(arc).collect())
    })?;
    Ok(match states {
        StateLabels::Moore => reading.with_states(states),
        _ => reading.with_states(states).with_drawn_finals_only(),
    })
}

/// The symbols of a label, named as in Walnut's text.
fn inputs(text: &str) -> Option<Vec<String>> {
    let symbol = |input: &str| {
        let input = input.trim();
        let tuple = input
            .strip_prefix(['[', '('])
            .and_then(|rest| rest.strip_suffix([']', ')']));
        let digit = |digit: &str| Some(digit.trim().parse::<i64>().ok()?.to_string());
        let digits: Option<Vec<_>> = tuple.unwrap_or(input).split(',').map(digit).collect();
        Some(digits?.join("_"))
    };
    brackets::split(text, |c| c == ',')
        .into_iter()
        .map(symbol)
        .collect()
}
