//! AALpy: one transition on each edge, `in/out`, where each side is one symbol whatever it holds.
//!
//! A Moore state is the record `name|output`, and only an acceptor has double circles.

use foldhash::{HashMap, HashSet};

use crate::formats::diagnostic::Read;
use crate::formats::import::dot::cutter::Cutter;
use crate::formats::import::dot::drawing::{Drawing, Node};
use crate::formats::import::dot::graph::Shape;
use crate::formats::import::dot::label::{Label, shown};
use crate::formats::import::dot::reading::{Reading, StateLabels, copy, lacks_output, pair};
use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;
use crate::formats::import::wildcard::Side;

/// AALpy gives the arrow to the initial state an empty label, which LearnLib and people do not.
pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    let label = drawing.entry_from("__start0").and_then(|entry| entry.label);
    label.is_some_and(|label| label.value().is_empty()) && could_draw(drawing)
}

/// A line break may be in a symbol, but not between whole transitions.
pub(in crate::formats::import::dot) fn could_draw(drawing: &Drawing<'_>) -> bool {
    let is_list = |label: &Label<'_>| {
        let with_output = label.lines().filter(|line| line.contains('/')).count();
        label.lines().nth(1).is_some() && with_output != 1
    };
    !drawing
        .labels
        .iter()
        .any(|label| label.is_html || is_list(label))
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    draft.literal_tool = Some("AALpy");
    let is_record = |state: &Node<'_>| {
        state.look.shape == Some(Shape::Record) && state.name_and_output().is_some()
    };
    let with_output = drawing
        .labels
        .iter()
        .filter(|label| label.has_output())
        .count();
    let moore = |draft: &mut Draft<'_>, states| {
        let reading = Reading::of_labels(drawing, draft, |_, label| {
            Ok(vec![pair(side(&label.text), "")])
        });
        reading.map(|reading| reading.with_states(states))
    };
    let mut reading = if drawing.states.iter().all(is_record) || drawing.is_moore() {
        moore(draft, StateLabels::Moore)?
    } else if draft.is_said_to_be_acceptor()
        || drawing.has_final_state() && with_output < drawing.labels.len()
    {
        acceptor(drawing, draft)?
    } else if with_output > 0 || drawing.labels.is_empty() {
        mealy(drawing, draft)?
    } else if has_repeated_state_label(drawing) {
        draft.note("the labels of states repeat, so they are taken for outputs (--acceptor takes them for names)");
        moore(draft, StateLabels::Outputs)?
    } else {
        acceptor(drawing, draft)?
    };
    for index in 0..2 {
        trim(&mut reading, index);
    }
    Ok(reading)
}

fn side(text: &str) -> String {
    without_space(&shown(text)).into()
}

fn acceptor(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let reading = Reading::of_labels(drawing, draft, |draft, label| {
        Ok(vec![copy(draft, &side(&label.text))])
    });
    reading.map(Reading::with_drawn_finals_only)
}

/// AALpy cuts at the first `/`. The last is taken where only that keeps the machine deterministic.
fn mealy(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let texts = || drawing.labels.iter().map(|label| &*label.text);
    let reads_twice = |cut: fn(&str) -> Option<usize>| {
        let inputs = texts().map(|text| Vec::from_iter(cut(text).map(|at| &text[..at])));
        drawing.reads_twice(&inputs.collect::<Vec<_>>())
    };
    let mut cutter = Cutter::new('/', []);
    cutter.allows_no_output = true;
    cutter.prefers_last = texts().any(|text| text.matches('/').count() > 1)
        && reads_twice(|text| text.find('/'))
        && !reads_twice(|text| text.rfind('/'));
    Reading::of_labels(drawing, draft, |draft, label| {
        let text = &*label.text;
        let sides = cutter.cut(draft, text);
        let (read, write) = sides
            .or(text.split_once('/'))
            .ok_or_else(|| lacks_output(text))?;
        Ok(vec![pair(side(read), side(write))])
    })
}

/// AALpy also loads a Moore machine whose states show only their outputs.
fn has_repeated_state_label(drawing: &Drawing<'_>) -> bool {
    let labels = drawing.states.iter().map(|state| state.label.as_deref());
    let labels: Option<HashSet<&str>> = labels.collect();
    labels.is_some_and(|labels| labels.len() < drawing.states.len() && !labels.contains(""))
}

/// Takes the spaces from round the symbols of one side, unless they tell two of them apart.
fn trim(reading: &mut Reading, side: usize) {
    let mut spellings = HashMap::from_iter([("", "")]);
    let mut symbols = reading
        .arcs
        .iter()
        .flatten()
        .filter_map(|pair| pair[side].word());
    if symbols.any(|symbol| *spellings.entry(symbol.trim_matches('␣')).or_insert(symbol) != symbol)
    {
        return;
    }
    for pair in reading.arcs.iter_mut().flatten() {
        if let Side::Word(symbol) = &mut pair[side] {
            *symbol = symbol.trim_matches('␣').to_string().into();
        }
    }
}
