//! The frequencies of blocks, and their first occurrences.

use std::io;

use super::parameters::parameters_json;
use super::writer::{Exact, Json};
use crate::explain::answer::Answer;
use crate::explain::digits::Digits;
use crate::explain::frequencies::Frequencies;
use crate::explain::number::outwards;
use crate::explain::quantity::Estimate;
use crate::machine::Alphabet;
use crate::statistics::{FirstOccurrence, Pattern};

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

pub(crate) fn first_occurrences(
    json: &mut Json,
    output: &Alphabet,
    blocks: &[Pattern],
    found: &[FirstOccurrence],
) -> io::Result<()> {
    json.key("within")?
        .array(blocks.iter().zip(found), |json, (block, found)| {
            json.object(|json| {
                json.list("block", block.names(output))?;
                let ends = [&found.probability.lower, &found.probability.upper];
                json.field("probability_bounds", ends.map(Exact))?;
                let wait = found.mean_wait.as_ref().and_then(Option::as_ref);
                match wait.and_then(|it| it.exact()) {
                    Some(exact) => json.field("mean_wait", Exact(exact))?,
                    None => json.field("mean_wait", wait.map(|it| it.middle()))?,
                }
                json.field("mean_wait_bounds", wait.map(outwards))?;
                json.field("may_never_occur", found.mean_wait == Some(None))
            })
        })
}
