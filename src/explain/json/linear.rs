//! The JSON of `check`, `why` and `stats` for a circuit whose states are not listed.

use std::io;

use super::parameters::{parameters_json, preserves_at};
use super::statistics::information;
use super::verdict::verdict_name;
use super::writer::Json;
use crate::analysis::Verdict;
use crate::circuit::linear::LinearCircuit;
use crate::explain::linear::{LinearStatistics, LinearVerdict};
use crate::explain::statistics::corrector_fields;
use crate::machine::Source;
use crate::statistics::Statistic;

fn heading(json: &mut Json, circuit: &LinearCircuit, source: &Source) -> io::Result<()> {
    parameters_json(json, source)?;
    let [transient, period] = circuit.clocks();
    json.key("linear")?.object(|json| {
        json.field("state_bits", circuit.state_bits())?;
        json.field("input_bits", circuit.input_width())?;
        json.field("output_bits", circuit.output_width())?;
        json.list("control", circuit.control_registers())?;
        json.field("transient", transient)?;
        json.field("period", period)
    })
}

/// Nothing, unless a parity is biased.
pub(crate) fn parity(json: &mut Json, found: &LinearVerdict) -> io::Result<()> {
    let Some(parity) = found.parity() else {
        return Ok(());
    };
    json.key("parity")?.object(|json| {
        json.list("offsets", &parity.offsets)?;
        json.field("weight", parity.weight)?;
        json.field("first", parity.first)?;
        json.field("stride", parity.stride)?;
        json.field("chance", found.plain_chance())
    })
}

pub(crate) fn check(json: &mut Json, found: &LinearVerdict) -> io::Result<()> {
    let verdict = verdict_name(found.verdict());
    json.field("verdict", verdict)?;
    json.field("source", found.source().to_string())?;
    heading(json, &found.circuit, found.source())?;
    json.field("reason", found.reason())?;
    json.field("ignores_input", found.ignores_input)?;
    json.field("vacuous", false)?;
    json.field("vacuity", ())?;
    if found.source().parameters().len() == 1 && found.verdict() == Verdict::DoesNotPreserve {
        match found.special_values() {
            None => json.field("preserves_at", ())?,
            Some(values) => preserves_at(json, values)?,
        }
    }
    parity(json, found)?;
    let is_finite = found.circuit.bits_per_period()[1] == 0;
    json.key("components")?.array([()], |json, ()| {
        json.object(|json| {
            json.field("states", ())?;
            json.field("accepting", true)?;
            json.field("radius_is_one", true)?;
            json.field("verdict", if is_finite { "finite-output" } else { verdict })?;
            json.field("method", "linear")?;
            json.field("witness", ())
        })
    })
}

/// There are no transitions to change, so no mend has been looked for.
pub(crate) fn why(json: &mut Json, found: &LinearVerdict) -> io::Result<()> {
    check(json, found)?;
    (["after", "next", "input"].into_iter()).try_for_each(|key| json.field(key, ()))?;
    json.list("mends", [(); 0])?;
    json.field("mends_complete", false)
}

/// With no component for a finite output.
pub(crate) fn statistics(
    json: &mut Json,
    (circuit, source): (&LinearCircuit, &Source),
    found: Option<&LinearStatistics>,
) -> io::Result<()> {
    heading(json, circuit, source)?;
    (json.key("components")?).array(found, |json, found| {
        json.object(|json| component(json, found))
    })
}

fn component(json: &mut Json, found: &LinearStatistics) -> io::Result<()> {
    json.field("states", ())?;
    json.field("output_rate", found.output_rate.to_string())?;
    json.field("lossless", found.is_lossless)?;
    let entropies = [&found.redundancy, &found.entropy, &found.min_entropy];
    information(json, entropies, |it| found.deficit(it))?;
    if let Some(corrector) = &found.corrector {
        json.field("corrector", corrector_fields(corrector))?;
    }
    json.field("caveat", &found.caveat)?;
    for figure in Statistic::ALL {
        use Statistic::{Entropy, Lossless, MinEntropy, OutputRate};
        if !matches!(figure, OutputRate | Lossless | Entropy | MinEntropy) {
            json.field(figure.name(), ())?;
        }
    }
    json.key("skipped")?.object(|json| {
        (found.skipped.iter()).try_for_each(|(figure, cause)| json.field(figure.name(), cause))
    })
}
