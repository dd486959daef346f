//! Every stage, as JSON.

use std::io::Write;
use std::path::Path;

use crate::analysis::ComponentVerdict;
use crate::cli::check::evidence::Evidence;
use crate::cli::check::report;
use crate::cli::failure::Failure;
use crate::cli::json::{Exact, Json};
use crate::explain::{Answer, Part, Stage, table};
use crate::machine::Symbol;
use crate::support::control::Control;

pub(super) fn write(
    out: &mut dyn Write,
    path: &Path,
    session: &crate::session::Session,
    answer: &Answer,
    evidence: &Evidence,
    control: &Control,
) -> Result<(), Failure> {
    Json::line(out, |json| {
        crate::cli::files::mark_json(json, session)?;
        report::json(
            json,
            path,
            answer,
            answer.parts(),
            evidence,
            |json, part| stages(json, part, control),
        )?;
        if let Some(measure) = answer.domain_measure(control)? {
            json.field("domain_measure", Exact(&measure))?;
        }
        Ok(())
    })
}

fn stages(json: &mut Json, part: Part, control: &Control) -> Result<(), Failure> {
    let (component, output) = (part.component, part.component.output());
    let table = |json: &mut Json, key: &str, stage: Stage| -> Result<(), Failure> {
        let (rows, columns) = table::shape(component, stage);
        let row = |json: &mut Json, index| {
            let row = table::quantities(part, stage, index, control)?;
            let mut support = row.support().peekable();
            let cell = |json: &mut Json, column| match support.next_if_eq(&column) {
                Some(_) => json.value(Exact(&row.get(column))),
                None => json.value("0"),
            };
            Ok(json.array(0..columns, cell)?)
        };
        if stage.is_vector() {
            row(json.key(key)?, 0)
        } else {
            json.key(key)?.array(0..rows, row)
        }
    };
    table(json, "M", Stage::M)?;
    if component.verdict() == ComponentVerdict::Irrelevant {
        return Ok(());
    }
    for (key, stage) in [
        ("alpha", Stage::Alpha),
        ("pi", Stage::Pi),
        ("stationary", Stage::Stationary),
        ("P", Stage::P),
    ] {
        table(json, key, stage)?;
    }
    json.field("output_rate", Exact(&part.output_rate(control)?))?;
    if !component.verdict().has_infinite_output() {
        return Ok(());
    }
    json.list(
        "normalized_states",
        (0..table::shape(component, Stage::E).0).map(|index| table::label(component, index)),
    )?;
    table(json, "E", Stage::E)?;
    table(json, "E_star", Stage::EStar)?;
    for (key, stage) in [("D", Stage::D as fn(Symbol) -> Stage), ("mu", Stage::Mu)] {
        json.key(key)?.object(|json| {
            output
                .symbols()
                .try_for_each(|symbol| table(json, output.name(symbol), stage(symbol)))
        })?;
    }
    table(json, "P_hat", Stage::PHat)?;
    table(json, "pi_hat", Stage::PiHat)?;
    json.list(
        "trimmed_states",
        table::live_states(component, control)?
            .into_iter()
            .map(|index| table::label(component, index)),
    )?;
    json.field("minimal_dimension", part.minimal_dimension(control)?)?;
    if let Some(chances) = part.bernoulli(control)? {
        json.key("bernoulli")?.object(|json| {
            output
                .names()
                .zip(&chances)
                .try_for_each(|(name, chance)| json.field(name, Exact(chance)))
        })?;
    }
    Ok(())
}
