//! The statistics of a component.

use std::io;

use num_rational::BigRational;

use super::parameters::parameters_json;
use super::writer::{Exact, Json};
use crate::exact::Bounds;
use crate::explain::answer::Answer;
use crate::explain::figures::Figures;
use crate::explain::information::deficit;
use crate::explain::number::outwards;
use crate::explain::statistics::{corrector_fields, line_advice};
use crate::machine::Transducer;
use crate::statistics::{Cycle, Statistic};

pub(crate) fn statistics(json: &mut Json, answer: &Answer, found: &[Figures]) -> io::Result<()> {
    let machine = answer.analysis.transducer();
    parameters_json(json, answer.analysis.source())?;
    (json.key("components")?).array(found, |json, it| {
        json.object(|json| component(json, it, machine))
    })
}

/// A field that is null for a figure that is missing.
fn optional<T>(
    json: &mut Json,
    key: &str,
    value: Option<T>,
    write: impl FnOnce(&mut Json, T) -> io::Result<()>,
) -> io::Result<()> {
    match value {
        Some(value) => write(json.key(key)?, value),
        None => json.field(key, ()),
    }
}

fn exact<T>(values: &[T]) -> Vec<Exact<'_, T>> {
    values.iter().map(Exact).collect()
}

fn cycle(json: &mut Json, cycle: &Cycle, machine: &Transducer) -> io::Result<()> {
    json.field("state", machine.name(cycle.state))?;
    json.word("input", machine.input(), &cycle.input)?;
    json.word("output", machine.output(), &cycle.output)
}

fn component(json: &mut Json, figures: &Figures, machine: &Transducer) -> io::Result<()> {
    let (input, output, found) = (machine.input(), machine.output(), &figures.numbers);
    json.list("states", figures.component.states())?;
    let one =
        |json: &mut Json, figure, number: Option<&BigRational>| match figures.formulas_of(figure) {
            [formula] => json.field(figure.name(), Exact(formula)),
            _ => json.field(figure.name(), number.map(Exact)),
        };
    one(
        json,
        Statistic::OutputRate,
        found.output_rate.as_ref().and_then(Bounds::exact),
    )?;
    let is_lossless = found.collision.as_ref().map(Option::is_none);
    json.field(
        "lossless",
        is_lossless.or(found.lost_bits.map(|[lost, _]| lost == 0)),
    )?;
    if let Some(Some(collision)) = &found.collision {
        json.key("collision")?.object(|json| {
            json.field("state", machine.name(collision.state))?;
            json.list(
                "inputs",
                collision
                    .inputs
                    .iter()
                    .map(|it| Vec::from_iter(it.iter().map(|&it| input.name(it)))),
            )?;
            json.word("output", output, &collision.output)
        })?;
    }
    let entropies = [&found.redundancy, &found.entropy, &found.min_entropy];
    information(json, entropies, |it| deficit(it, output.len()))?;
    if let Some(corrector) = &found.corrector {
        json.field("corrector", corrector_fields(corrector))?;
    }
    if let Some(all) = &found.distance_bounds {
        json.list("distance_bounds", all.iter().map(outwards))?;
    }
    optional(json, "distance", found.distance.as_ref(), |json, all| {
        json.array(all, |json, it| json.value(Exact(&it.total)))
    })?;
    optional(
        json,
        "worst_blocks",
        found.distance.as_ref(),
        |json, all| {
            json.array(all, |json, it| {
                json.object(|json| {
                    json.word("block", output, &it.worst_block)?;
                    json.field("frequency", Exact(&it.worst_frequency))
                })
            })
        },
    )?;
    optional(
        json,
        "longest_run",
        found.longest_run.as_ref(),
        |json, runs| {
            json.object(|json| {
                output
                    .names()
                    .zip(runs)
                    .try_for_each(|(name, run)| json.field(name, run))
            })
        },
    )?;
    optional(
        json,
        "run_cycles",
        found.run_cycles.as_ref(),
        |json, all| {
            json.object(|json| {
                output.names().zip(all).try_for_each(|(name, found)| {
                    optional(json, name, found.as_ref(), |json, found| {
                        json.object(|json| cycle(json, found, machine))
                    })
                })
            })
        },
    )?;
    let missing = found.missing_block.as_ref().and_then(Option::as_ref);
    json.field(
        "missing_block",
        missing.map(|block| Vec::from_iter(block.iter().map(|&it| output.name(it)))),
    )?;

    json.field("levels", found.levels.as_ref().map(|it| exact(it.values())))?;
    json.field(
        "levels_advice",
        found.levels.as_ref().and_then(|it| line_advice(it, output)),
    )?;
    one(json, Statistic::Mean, found.mean.as_ref())?;
    one(json, Statistic::Variance, found.variance.as_ref())?;
    json.field(
        "digital_sum_variation",
        found
            .digital_sum_variation
            .as_ref()
            .and_then(Option::as_ref)
            .map(Exact),
    )?;
    let drift = found.drift.as_ref().and_then(Option::as_ref);
    optional(json, "drift", drift, |json, drift| {
        json.object(|json| {
            cycle(json, &drift.cycle, machine)?;
            json.field("mean", Exact(&drift.mean))
        })
    })?;
    match figures.formulas_of(Statistic::Autocorrelation) {
        [] => json.field(
            "autocorrelation",
            found.autocorrelation.as_deref().map(exact),
        )?,
        formulas => json.field("autocorrelation", exact(formulas))?,
    }
    json.field("spectrum", found.spectrum.as_ref().map(ToString::to_string))?;
    optional(json, "lines", found.spectrum.as_ref(), |json, spectrum| {
        json.array(&spectrum.lines, |json, line| {
            json.object(|json| {
                json.field("frequency", Exact(&line.frequency))?;
                json.field("power", line.power)?;
                json.field("power_bounds", outwards(&line.power_bounds))
            })
        })
    })?;
    (json.key("skipped")?).object(|json| {
        found
            .skipped
            .iter()
            .try_for_each(|(figure, cause)| json.field(figure.name(), cause))
    })
}

/// The redundancy, and each entropy with what it lacks.
pub(super) fn information(
    json: &mut Json,
    [redundancy, entropy, min_entropy]: [&Option<Bounds>; 3],
    deficit: impl Fn(&Bounds) -> Bounds,
) -> io::Result<()> {
    json.field("redundancy", redundancy.as_ref().map(outwards))?;
    for (key, bounds) in [("entropy", entropy), ("min_entropy", min_entropy)] {
        let lack = bounds.as_ref().map(&deficit);
        json.field(key, bounds.as_ref().map(outwards))?;
        json.field(&format!("{key}_deficit"), lack.as_ref().map(outwards))?;
    }
    Ok(())
}
