//! Labels written by hand: `in/out`, or `in:out` with perhaps a weight.
//!
//! Spaces separate the symbols of a word, commas list inputs or whole pairs, and so do lines:
//! `0,1/x y, 2/ε`. Inside brackets they all belong to the symbol.

use crate::formats::diagnostic::Read;
use crate::formats::import::att::CUSTOMARY_EMPTY;
use crate::formats::import::dot::brackets;
use crate::formats::import::dot::cutter::split_weight;
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::label::{Label, shown, symbol};
use crate::formats::import::dot::reading::{
    Pair, Reading, StateLabels, copy, fan_out, lacks_output, pair, stacked,
};
use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    if drawing.is_moore() && !has_weighted_finals(drawing) {
        let moore = |draft: &mut Draft<'_>, label: &Label<'_>| {
            let inputs = lines(label).flat_map(|line| listed(draft, line));
            Ok(inputs.map(|input| pair(symbol(input), "")).collect())
        };
        return Ok(Reading::of_labels(drawing, draft, moore)?.with_states(StateLabels::Moore));
    }
    let separator = separator(drawing).filter(|_| !draft.is_said_to_be_acceptor());
    let reading = Reading::of_labels(drawing, draft, |draft, label| match separator {
        Some(separator) => stacked(draft, label).unwrap_or_else(|| mealy(draft, label, separator)),
        None => {
            let inputs: Vec<_> = lines(label).flat_map(|line| listed(draft, line)).collect();
            Ok(inputs
                .into_iter()
                .map(|input| copy(draft, &word(input)))
                .collect())
        }
    })?;
    Ok(match separator {
        Some(':') => reading.with_states(StateLabels::Weighted),
        _ => reading,
    })
}

/// What parts inputs from outputs in the whole drawing, if anything does.
pub(in crate::formats::import::dot) fn separator(drawing: &Drawing<'_>) -> Option<char> {
    let mut lines = drawing.labels.iter().flat_map(Label::lines);
    let has_colons = lines.all(|line| {
        let mut pairs = pairs(line, ':').into_iter();
        pairs.all(|text| {
            let text = split_weight(text).map_or(text, |(rest, _)| rest);
            !text.contains('/') && !brackets::outside(text, |c| c == ':').is_empty()
        })
    });
    // In `key:a/1`, the number is more likely an output than a weight on every edge.
    let mut labels = drawing.labels.iter();
    let are_weights = drawing.graph.is_named("FST") || !labels.clone().all(Label::has_output);
    match has_colons && are_weights {
        true => Some(':'),
        false => labels.any(Label::has_output).then_some('/'),
    }
}

/// Whether what follows the names of states is, as with fstdraw, a weight on the final ones.
fn has_weighted_finals(drawing: &Drawing<'_>) -> bool {
    let mut states = drawing.states.iter();
    separator(drawing) == Some(':')
        && states.all(|state| state.look.is_final() || state.name_and_output().is_none())
}

fn mealy(draft: &mut Draft<'_>, label: &Label<'_>, separator: char) -> Result<Vec<Pair>, String> {
    let mut arcs = Vec::new();
    for mut text in lines(label).flat_map(|line| pairs(line, separator)) {
        if let Some((rest, _)) = split_weight(text).filter(|_| separator == ':') {
            draft.note("weights dropped");
            text = rest;
        }
        let (inputs, output) = sides(text, separator).ok_or_else(|| lacks_output(text))?;
        let word = |side: &str| match separator == ':' && CUSTOMARY_EMPTY.contains(&side.trim()) {
            true => String::new(),
            false => word(side),
        };
        arcs.extend(fan_out(listed(draft, inputs), word, &word(output))?);
    }
    Ok(arcs)
}

/// The lines of a label. One that ends with the comma of a list goes on in the next.
fn lines<'l>(label: &'l Label<'_>) -> impl Iterator<Item = &'l str> {
    let is_member = |head: &str| !head.trim_start().is_empty() && !head.ends_with(['/', ':']);
    let mut rest = &*label.text;
    let lines = std::iter::from_fn(move || {
        let mut length = 0;
        for piece in rest.split_inclusive('\n') {
            length += piece.len();
            if !piece.trim_end().strip_suffix(',').is_some_and(is_member) {
                break;
            }
        }
        let line;
        (line, rest) = rest.split_at(length);
        Some(line.trim_end_matches('\n')).filter(|_| length > 0)
    });
    lines.filter(|line| !line.trim().is_empty())
}

/// The pairs of a line. A comma or semicolon ends one when a separator comes before it and another
/// after.
pub(in crate::formats::import::dot) fn pairs(line: &str, separator: char) -> Vec<&str> {
    let marks = brackets::outside(line, |c| [',', ';', separator].contains(&c));
    let is_separator = |at: &&usize| line[**at..].starts_with(separator);
    let last = marks.iter().rfind(is_separator).copied();
    let (mut pairs, mut start, mut has_separator) = (Vec::new(), 0, false);
    for at in &marks {
        if is_separator(&at) {
            has_separator = true;
        } else if has_separator && Some(*at) < last {
            pairs.push(&line[start..*at]);
            (start, has_separator) = (at + 1, false);
        }
    }
    pairs.push(&line[start..]);
    pairs
}

/// The input and the output of one pair.
pub(in crate::formats::import::dot) fn sides(text: &str, separator: char) -> Option<(&str, &str)> {
    let outside = brackets::outside(text, |c| c == separator);
    let at = outside.first().copied().or(text.find(separator))?;
    Some((&text[..at], &text[at + 1..]))
}

/// The members of a list with commas. A comma with nothing on one side is a symbol, or part of one.
pub(in crate::formats::import::dot) fn members(text: &str) -> Vec<&str> {
    let members = brackets::split(text, |c| c == ',');
    match members.iter().any(|member| member.trim().is_empty()) {
        true => vec![text],
        false => members,
    }
}

/// The inputs that `text` lists, unless it is one declared symbol.
pub(super) fn listed<'t>(draft: &Draft<'_>, text: &'t str) -> Vec<&'t str> {
    match draft.input.declares(shown(text).trim()) {
        true => vec![text],
        false => members(text),
    }
}

/// The symbols of a word, with spaces between.
pub(super) fn word(text: &str) -> String {
    // An entity may stand for a space.
    let text = shown(text).replace('\\', "\\\\");
    let symbols = brackets::tokens(&text).into_iter().map(without_space);
    symbols.collect::<Vec<_>>().join(" ").replace("\\\\", "\\")
}
