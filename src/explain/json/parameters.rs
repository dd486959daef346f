//! The keys that are added when the source has parameters.

use std::io;

use super::writer::{Exact, Json};
use crate::exact::symbolic::Notation;
use crate::explain::formulas::bias_term;
use crate::explain::vacuity::UnusedSymbols;
use crate::machine::Source;
use crate::parametric::{ParametricAnalysis, ParametricComponent, SpecialValue};

/// Nothing for a source in numbers.
pub(super) fn parameters_json(json: &mut Json, source: &Source) -> io::Result<()> {
    source.family().map_or(Ok(()), |family| {
        json.list("parameters", &family.names)?;
        json.field("region", family.region())
    })
}

fn value_keys(json: &mut Json, value: &SpecialValue) -> io::Result<()> {
    json.field("value", value.bounds.exact().map(Exact))?;
    json.field("polynomial", Exact(&value.polynomial))?;
    json.field("approx", value.bounds.middle())
}

/// The values of the parameter at which a failing machine preserves normality.
pub(super) fn preserves_at(json: &mut Json, values: &[SpecialValue]) -> io::Result<()> {
    (json.key("preserves_at")?).array(values, |json, it| json.object(|json| value_keys(json, it)))
}

/// Where a machine that fails under one parameter preserves all the same, and how near it comes.
pub(super) fn failure_json(json: &mut Json, analysis: &ParametricAnalysis) -> io::Result<()> {
    if let Some(crossings) = analysis.known_crossings() {
        json.key("crossings")?.array(crossings, |json, crossing| {
            json.object(|json| {
                value_keys(json, &crossing.value)?;
                let component = analysis.component(crossing.component);
                json.list("states", component.into_iter().flat_map(|it| it.states()))?;
                match &crossing.block {
                    Some(block) => json.word("block", analysis.transducer().output(), block),
                    None => json.field("block", ()),
                }
            })
        })?;
    }
    match analysis.known_special_values() {
        Some(values) => preserves_at(json, values)?,
        None if analysis.may_have_special_values() => {
            json.field("preserves_at", ())?;
            let reason = "its formulas grow too large; decide one value at a time";
            (json.key("skipped")?).object(|json| json.field("preserves_at", reason))?;
        }
        None => {}
    }
    let Some(bias) = analysis.leading_bias() else {
        return Ok(());
    };
    json.key("leading_bias")?.object(|json| {
        json.word("block", analysis.transducer().output(), &bias.block)?;
        json.field("at", Exact(&bias.at))?;
        json.field("order", bias.order)?;
        json.field("coefficient", Exact(&bias.coefficient))?;
        json.field(
            "term",
            bias_term(bias, &analysis.family().names[0], Notation::Plain),
        )
    })
}

pub(super) fn witness_json(
    json: &mut Json,
    component: ParametricComponent,
    unused: &UnusedSymbols,
) -> io::Result<()> {
    let Some(witness) = component.witness() else {
        return Ok(());
    };
    json.key("witness")?.object(|json| {
        json.word("block", component.shape.output(), &witness.block)?;
        json.field("frequency", Exact(&witness.frequency))?;
        json.field("expected", Exact(&witness.expected_formula))
    })?;
    json.field("witness_never_written", unused.has_block(&witness.block))
}
