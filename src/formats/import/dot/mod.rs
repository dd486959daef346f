//! Machines drawn in DOT.
//!
//! The text is parsed as Graphviz would (`parser`, `graph`), and the graph is taken for the `drawing`
//! of a machine. `recognition` finds the dialect of the whole, whose file in `dialects` gives a
//! `reading` of the labels. Only then are states and arcs made.

mod brackets;
mod cutter;
mod dialects;
mod drawing;
mod foreign;
mod graph;
mod label;
mod lexer;
mod parser;
mod reading;
mod recognition;
mod states;

use drawing::Drawing;
use label::shown;
use reading::Reading;

use super::draft::Draft;
use super::tables;
use super::wildcard::{Side, Wildcards};
use crate::formats::Flag;
use crate::formats::diagnostic::{Read, ReadError};
use crate::machine::Alphabet;

/// The names that tools give every graph, which say nothing of the machine.
const STOCK_NAMES: [&str; 3] = ["g", "G", "FST"];

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    let drawing = Drawing::new(parser::parse(draft.text)?, draft)?;
    let name = drawing.graph.name.map(|name| shown(&name.value()));
    draft.name = name
        .filter(|name| !STOCK_NAMES.contains(&&**name))
        .unwrap_or_default();
    let sharing = tables::declare(draft, None)?;
    draft.heed(Flag::Osymbols);
    declare_alphabets(draft, &drawing)?;

    draft.heed(Flag::Dialect);
    let dialect = match draft.options.dialect {
        Some(dialect) => dialect,
        None => recognition::recognise(&drawing, draft)?,
    };
    draft.dialect = Some(dialect);
    let blank = draft.scratch()?;
    let reading = dialects::read(dialect, &drawing, draft)?;
    if draft.options.dialect.is_none() {
        recognition::note_rivals(draft, &blank, &drawing, (dialect, &reading))?;
    }
    build(draft, &drawing, &reading)?;
    tables::narrow(draft, sharing)
}

/// Takes the alphabets from the attributes of the graph.
fn declare_alphabets(draft: &mut Draft<'_>, drawing: &Drawing<'_>) -> Read {
    for (tape, key) in [
        (&mut draft.input, "input_alphabet"),
        (&mut draft.output, "output_alphabet"),
    ] {
        let Some(token) = drawing.graph.attribute(key) else {
            continue;
        };
        match Alphabet::new(token.value().split_whitespace().map(shown)) {
            Ok(alphabet) => tape.declare(alphabet),
            Err(error) => return Err(ReadError::on(draft.text, token.0, error)),
        }
    }
    Ok(())
}

fn build(draft: &mut Draft<'_>, drawing: &Drawing<'_>, reading: &Reading) -> Read {
    let states = states::add(draft, drawing, reading)?;
    let outputs = states::outputs(drawing, reading.states);
    let mut wildcards = Wildcards::default();
    for arrow in &drawing.arrows {
        let ends = (states[arrow.from], states[arrow.to]);
        let entered = outputs
            .as_ref()
            .map(|outputs| Side::Word(outputs[arrow.to].as_str().into()));
        for [read, write] in &reading.arcs[arrow.label] {
            wildcards.add(
                draft,
                arrow.place,
                ends,
                [read, entered.as_ref().unwrap_or(write)],
            )?;
        }
    }
    wildcards.expand(draft)?;
    if let Some(labels) = &reading.vcsn_labels {
        labels.settle_spelling(draft);
    }
    draft.settle_acceptance(reading.all_accept_by_default);
    match outputs {
        Some(outputs) => draft.add_moore_starts(|state| outputs[state.index()].clone()),
        None => Ok(()),
    }
}
