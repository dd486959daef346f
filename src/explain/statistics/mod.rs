//! A component's statistics in words, with what matters most for its kind of machine first.
//!
//! Names are as they are: whoever shows these rows escapes them for its medium.

mod levels;
mod linear;
mod row;
mod spelling;
mod values;

pub(crate) use levels::{lacks_levels, levels_in_use, levels_row, line_advice};
pub(crate) use linear::{corrector_fields, corrector_rows, lost_bits};
pub(crate) use row::Row;
use row::name_and_meaning;
pub(crate) use spelling::with_decimal;
use spelling::{list, same};
pub(crate) use values::redundancy;
use values::{lines, run_cycles, value, worst_block};

use crate::exact::Bounds;
use crate::explain::quantity;
use crate::machine::Transducer;
use crate::statistics::{ParametricStatistics, Statistic, Statistics, StatisticsOptions};

/// The rows of the figures that are known or skipped.
pub(crate) fn rows(
    found: &Statistics,
    machine: &Transducer,
    options: &StatisticsOptions,
) -> Vec<Row> {
    let mut rows = Vec::new();
    for &figure in order(found, machine) {
        let (name, meaning) = name_and_meaning(figure);
        let own_place = rows.len();
        let mut add = |name, [value, whole]: [String; 2], meaning| {
            rows.push(Row {
                figure,
                is_remark: rows.len() > own_place,
                name,
                value,
                whole,
                meaning,
            })
        };
        let skipped = found.skipped.iter().find(|it| it.0 == figure);
        match (value(figure, found, machine, options), skipped) {
            (Some(value), _) => add(name, value, meaning),
            (None, Some((_, cause))) => add(name, same(format!("skipped: {cause}")), ""),
            (None, None) => continue,
        }
        if let (Statistic::Lossless, Some(bits)) = (figure, &found.redundancy) {
            let source = found.entropy.as_ref().zip(found.output_rate.as_ref());
            rows.push(redundancy(bits, source, options.digits));
        } else if let (Statistic::MinEntropy, Some(corrector)) = (figure, &found.corrector) {
            rows.extend(corrector_rows(corrector));
        } else if let (Statistic::LongestRun, Some(cycles)) = (figure, &found.run_cycles) {
            if let Some(causes) = run_cycles(cycles, machine) {
                add(
                    "endless run",
                    causes,
                    "a cycle that writes only that symbol",
                );
            }
        } else if let (Statistic::Distance, Some(all)) = (figure, &found.distance) {
            let worst = worst_block(all, machine);
            worst
                .into_iter()
                .for_each(|it| add("worst block", it, "of the shortest that are not uniform"));
        } else if let (Statistic::Spectrum, Some(spectrum)) = (figure, &found.spectrum) {
            add("lines", lines(spectrum), "power at single frequencies");
        }
    }
    rows
}

/// The rows of the figures that are formulas.
pub(crate) fn formula_rows(found: &ParametricStatistics) -> Vec<Row> {
    let row = |figure| {
        let ((_, meaning), formulas) = (name_and_meaning(figure), found.formulas_of(figure));
        let skipped = found.skipped.iter().find(|it| it.0 == figure);
        let (value, meaning) = match (formulas, skipped) {
            ([], skipped) => (same(format!("skipped: {}", skipped?.1)), ""),
            _ => (
                list(
                    formulas
                        .iter()
                        .map(|it| [quantity::brief(it), it.readable()]),
                ),
                meaning,
            ),
        };
        Some(Row {
            meaning,
            ..Row::new(figure, value)
        })
    };
    ParametricStatistics::FIGURES
        .into_iter()
        .filter_map(row)
        .collect()
}

/// A code has room for all its input, and is judged by what it keeps and how it looks on a line.
/// Anything else is judged by the randomness of what it writes.
fn order(found: &Statistics, machine: &Transducer) -> &'static [Statistic] {
    use Statistic::*;
    let bits = |symbols: usize| (symbols as f64).log2();
    let rate = found.output_rate.as_ref().map_or(0.0, Bounds::middle);
    let has_room = rate * bits(machine.output().len()) > bits(machine.input().len());
    match has_room || found.collision == Some(None) {
        true => &[
            Lossless,
            OutputRate,
            LongestRun,
            MissingBlock,
            DigitalSumVariation,
            Drift,
            Entropy,
            MinEntropy,
            Distance,
            Mean,
            Variance,
            Autocorrelation,
            Spectrum,
        ],
        false => &[
            Entropy,
            MinEntropy,
            Distance,
            OutputRate,
            Lossless,
            LongestRun,
            MissingBlock,
            Mean,
            Variance,
            DigitalSumVariation,
            Drift,
            Autocorrelation,
            Spectrum,
        ],
    }
}
