//! LearnLib and AutomataLib: one transition on each edge, `in / out`, and `name / out` on Moore states.
//!
//! An input is one symbol. So is an output, unless the outputs are words, which have spaces between
//! their symbols and are `ε` when empty.

use foldhash::HashSet;

use super::plain;
use crate::formats::diagnostic::Read;
use crate::formats::import::dot::brackets;
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::label::{Label, symbol};
use crate::formats::import::dot::reading::{
    Reading, StateLabels, copy, lacks_output, pair, stacked,
};
use crate::formats::import::draft::Draft;
use crate::machine::alphabet::EMPTY_WORD;

const SEPARATOR: &str = " / ";

/// Whether the outputs, on the edges or on the states, are set off as LearnLib does it.
pub(in crate::formats::import::dot) fn is_spaced(drawing: &Drawing<'_>) -> bool {
    edges_are_spaced(drawing) || states_are_spaced(drawing)
}

fn edges_are_spaced(drawing: &Drawing<'_>) -> bool {
    drawing
        .labels
        .iter()
        .all(|label| label.text.contains(SEPARATOR))
}

fn states_are_spaced(drawing: &Drawing<'_>) -> bool {
    let mut labels = drawing.states.iter().map(|state| state.label.as_deref());
    labels.all(|label| label.is_some_and(|label| label.contains(SEPARATOR)))
}

pub(in crate::formats::import::dot) fn is_moore(drawing: &Drawing<'_>) -> bool {
    drawing.is_moore() || states_are_spaced(drawing) && !edges_are_spaced(drawing)
}

/// The input and the output of a label.
pub(in crate::formats::import::dot) fn sides<'l>(
    label: &'l Label<'_>,
) -> Option<(&'l str, &'l str)> {
    (label.text.split_once(SEPARATOR)).or_else(|| plain::sides(&label.text, '/'))
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    if is_moore(drawing) {
        let reading = Reading::of_labels(drawing, draft, |_, label| {
            Ok(vec![pair(symbol(&label.text), "")])
        });
        return Ok(reading?.with_states(StateLabels::Moore));
    }
    let has_outputs = drawing.labels.iter().any(Label::has_output);
    if !has_outputs || draft.is_said_to_be_acceptor() {
        return Reading::of_labels(drawing, draft, |draft, label| {
            Ok(vec![copy(draft, &symbol(&label.text))])
        });
    }
    let outputs = drawing
        .labels
        .iter()
        .filter(|label| label.stacked().is_none());
    let outputs: Vec<&str> = outputs.filter_map(sides).map(|sides| sides.1).collect();
    // Only a transducer of words has a last word on each state.
    let has_words = states_are_spaced(drawing) || are_words(&outputs);
    Reading::of_labels(drawing, draft, |draft, label| {
        if let Some(arcs) = stacked(draft, label) {
            return arcs;
        }
        let (read, write) = sides(label).ok_or_else(|| lacks_output(&label.text))?;
        let is_word = match draft.output.declared {
            Some(_) => !draft.output.declares(&symbol(write)),
            None => has_words,
        };
        Ok(vec![pair(
            symbol(read),
            if is_word {
                plain::word(write)
            } else {
                symbol(write)
            },
        )])
    })
}

/// Whether the spaces in these sides part symbols, as in `0 1`, and are not inside one, as in
/// `go left` or `Alert (bad record) & Closed`.
pub(in crate::formats::import::dot) fn are_words(sides: &[&str]) -> bool {
    let alone: HashSet<&str> = sides.iter().map(|side| side.trim()).collect();
    let words = sides.iter().map(|side| brackets::tokens(side));
    let words: Vec<_> = words.filter(|tokens| tokens.len() > 1).collect();
    let is_short = |token: &&str| token.chars().count() == 1 || token.parse::<i64>().is_ok();
    let is_prose = |token: &&str| {
        token.contains(' ') || !token.contains(char::is_alphanumeric) && !alone.contains(token)
    };
    let recurs = |tokens: &Vec<&str>| {
        let mut seen = HashSet::default();
        tokens
            .iter()
            .any(|token| alone.contains(token) || !seen.insert(token))
    };
    EMPTY_WORD.iter().any(|empty| alone.contains(empty))
        || words.iter().flatten().all(is_short)
        || !words.iter().flatten().any(is_prose) && words.iter().any(recurs)
}
