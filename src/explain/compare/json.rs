//! The keys of `borel compare --json`.

use std::io;

use crate::circuit::trace::Trace;
use crate::explain::json::Json;
use crate::explain::ports;
use crate::machine::compare::{Agreement, Comparison, Difference, DifferenceKind};

pub(super) fn comparison(
    json: &mut Json,
    comparison: &Comparison,
    traces: &[Option<Trace>; 2],
) -> io::Result<()> {
    json.field("equal", comparison.is_equal())?;
    json.field("vacuous", comparison.is_equal() && comparison.is_vacuous)?;
    match &comparison.difference {
        Some(found) => {
            (json.key("difference")?).object(|it| difference(it, comparison, found, traces))
        }
        None => json.field("difference", ()),
    }?;
    let agreement = comparison.agreement.as_ref();
    json.field("equal_after", agreement.and_then(Agreement::skip_alone))?;
    match agreement.filter(|it| it.skip_alone().is_none()) {
        Some(agreement) => json.key("equal_with")?.object(|it| adjusted(it, agreement)),
        None => json.field("equal_with", ()),
    }
}

fn difference(
    json: &mut Json,
    comparison: &Comparison,
    difference: &Difference,
    traces: &[Option<Trace>; 2],
) -> io::Result<()> {
    let (kind, places, side) = match difference.kind {
        DifferenceKind::Output(places) => ("output", Some(places), None),
        DifferenceKind::Domain(side) => ("domain", None, side),
        DifferenceKind::Stall(side) => ("stall", None, Some(side)),
    };
    json.field("kind", kind)?;
    json.word("input", &comparison.input, &difference.input)?;
    if !difference.cycle.is_empty() {
        json.word("loop", &comparison.input, &difference.cycle)?;
    }
    let name = |&symbol| comparison.output.name(symbol);
    let outputs = difference.outputs.iter();
    json.list(
        "outputs",
        outputs.map(|word| Vec::from_iter(word.iter().map(name))),
    )?;
    json.field("places", places)?;
    json.field("side", side)?;
    json.field("shortest", difference.is_shortest)?;
    if traces.iter().all(Option::is_none) {
        return Ok(());
    }
    json.key("traces")?
        .array(traces, |json, trace| match trace {
            Some(trace) => ports::json(json, trace),
            None => json.value(()),
        })
}

fn adjusted(json: &mut Json, agreement: &Agreement) -> io::Result<()> {
    let both = agreement.adjustments;
    json.field("reversed_input", both.map(|it| it.reverses_input))?;
    json.field("reversed_output", both.map(|it| it.reverses_output))?;
    json.field("inverted_output", both.map(|it| it.inverts_output))?;
    json.field("skip", agreement.skip)
}
