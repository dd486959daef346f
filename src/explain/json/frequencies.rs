//! The frequencies of blocks.

use std::io;

use super::parameters::parameters_json;
use super::writer::{Exact, Json};
use crate::explain::answer::Answer;
use crate::explain::digits::Digits;
use crate::explain::frequencies::Frequencies;
use crate::explain::quantity::Estimate;
use crate::statistics::Pattern;

pub(crate) fn frequencies(
    json: &mut Json,
    answer: &Answer,
    blocks: &[Pattern],
    found: &[Frequencies],
    digits: Digits,
) -> io::Result<()> {
    let estimate = |json: &mut Json, key, value: Option<&Estimate>| match value {
        Some(Estimate::Formula(formula)) => json.field(key, Exact(formula)),
        Some(Estimate::Number(number)) => json.number(key, Some(number), digits, None),
        None => json.number(key, None, digits, None),
    };
    parameters_json(json, answer.analysis.source())?;
    json.key("components")?.array(found, |json, found| {
        json.object(|json| {
            json.list("states", found.component.states())?;
            estimate(json, "output_rate", found.rate.as_ref())?;
            let rows = blocks.iter().zip(&found.values);
            json.key("frequencies")?
                .array(rows, |json, (block, value)| {
                    json.object(|json| {
                        json.list("block", block.names(found.component.output()))?;
                        estimate(json, "frequency", Some(value))
                    })
                })
        })
    })
}
