//! Every stage of the algorithm.

use super::verdict::verdict;
use super::writer::{Exact, Interrupted, Json};
use crate::explain::answer::{Answer, Part};
use crate::explain::evidence::Evidence;
use crate::explain::outline::{self, Kind};
use crate::explain::stage::Stage;
use crate::explain::table;
use crate::support::control::Control;

type Written = Result<(), Interrupted>;

pub(crate) fn show(
    json: &mut Json,
    answer: &Answer,
    evidence: &Evidence,
    control: &Control,
) -> Written {
    let steps = |json: &mut Json, part: Part| {
        outline::kinds(part.component).try_for_each(|kind| step(json, part, kind, control))
    };
    verdict(json, answer, answer.parts(), evidence, steps)?;
    if let Some(measure) = answer.domain_measure(control)? {
        json.field("domain_measure", Exact(&measure))?;
    }
    Ok(())
}

fn step(json: &mut Json, part: Part, kind: Kind, control: &Control) -> Written {
    let (component, output) = (part.component, part.component.output());
    let (label, mut stages) = (|index| table::label(component, index), kind.stages(output));
    if kind.is_by_symbol() {
        return json.key(kind.key())?.object(|json| {
            (output.names().zip(stages))
                .try_for_each(|(name, stage)| matrix(json.key(name)?, part, stage, control))
        });
    }
    stages.try_for_each(|stage| matrix(json.key(kind.key())?, part, stage, control))?;
    match kind {
        Kind::P => json.field("output_rate", Exact(&part.output_rate(control)?))?,
        Kind::Normalized => {
            let states = 0..table::shape(component, Stage::E).0;
            json.list("normalized_states", states.map(label))?;
        }
        Kind::Weighted => {
            let states = table::live_states(component, control)?.into_iter();
            json.list("trimmed_states", states.map(label))?;
        }
        Kind::Minimal => {
            json.field("minimal_dimension", part.minimal_dimension(control)?)?;
            if let Some(chances) = part.bernoulli(control)? {
                let mut chances = output.names().zip(&chances);
                (json.key("bernoulli")?).object(|json| {
                    chances.try_for_each(|(name, it)| json.field(name, Exact(it)))
                })?;
            }
        }
        _ => {}
    }
    Ok(())
}

fn matrix(json: &mut Json, part: Part, stage: Stage, control: &Control) -> Written {
    let (rows, columns) = table::shape(part.component, stage);
    let row = |json: &mut Json, index| {
        let row = table::quantities(part, stage, index, control)?;
        let mut support = row.support().peekable();
        let cell = |json: &mut Json, column| match support.next_if_eq(&column) {
            Some(_) => json.value(Exact(&row.get(column))),
            None => json.value("0"),
        };
        Ok(json.array(0..columns, cell)?)
    };
    match stage.is_vector() {
        true => row(json, 0),
        false => json.array(0..rows, row),
    }
}
