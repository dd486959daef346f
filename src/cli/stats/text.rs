//! The statistics of a component, for a screen of 80 columns.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::circuit::linear::LinearCircuit;
use crate::cli::failure::with_flags;
use crate::cli::grid::SCREEN;
use crate::explain::figures::Figures;
use crate::explain::linear::{LinearStatistics, description};
use crate::explain::statistics::{Row, lacks_levels, levels_in_use, line_advice};
use crate::explain::wording;
use crate::machine::Transducer;
use crate::statistics::{Statistic, StatisticsOptions};
use crate::support::text::visible;

/// The widths of a name, and of a value that has its meaning beside it.
const NAME: usize = 14;
const VALUE: usize = 25;

pub(super) fn component(
    out: &mut dyn Write,
    figures: &Figures,
    machine: &Transducer,
    options: &StatisticsOptions,
) -> io::Result<()> {
    let (component, found) = (figures.component, &figures.numbers);
    let (levels, output) = (found.levels.as_ref(), machine.output());
    let in_use = levels.map(|it| format!(", levels {}", levels_in_use(it, output)));
    writeln!(
        out,
        "Component {}{}",
        visible(&wording::component_name(component, 4)),
        in_use.unwrap_or_default()
    )?;
    table(out, figures.rows(machine, options))?;
    if let Some(cause) = figures.why_others_are_skipped() {
        writeln!(
            out,
            "  the other figures are skipped: {}",
            with_flags(cause)
        )?;
    }
    let wants_levels = Statistic::ALL
        .into_iter()
        .any(|it| it.needs_levels() && options.wants(it));
    let advice = match levels {
        None => lacks_levels(found).map(|cause| format!("{cause}: give --levels")),
        Some(levels) => line_advice(levels, output).map(|advice| match levels.bipolar() {
            Some(bipolar) => format!("for a binary line, give --levels={bipolar}"),
            None => format!("{advice}:\n  for a circuit, give --serial msb --levels=-1,1"),
        }),
    };
    (advice.filter(|_| wants_levels)).map_or(Ok(()), |advice| writeln!(out, "  {advice}"))
}

/// For a linear circuit that is too wide to list.
pub(super) fn unlisted(
    out: &mut dyn Write,
    circuit: &LinearCircuit,
    found: &LinearStatistics,
    options: &StatisticsOptions,
) -> io::Result<()> {
    writeln!(out, "The circuit is {}", description(circuit).join(";\n"))?;
    table(out, found.rows(options))?;
    (found.remarks().iter()).try_for_each(|it| writeln!(out, "  {}", with_flags(visible(it))))
}

fn table(out: &mut dyn Write, rows: Vec<Row>) -> io::Result<()> {
    for row in rows {
        let is_described = row.is_density() && row.value != row.whole;
        let hint = if is_described {
            ": see --only spectrum"
        } else {
            ""
        };
        let value = wrapped(&(with_flags(visible(&row.value)) + hint));
        let gap = match VALUE.checked_sub(value.width()) {
            Some(gap) => " ".repeat(gap + 2),
            None if row.meaning.is_empty() || row.explains_itself() => {
                writeln!(out, "  {:NAME$}{value}", row.name)?;
                continue;
            }
            None => format!("\n{}", " ".repeat(NAME + VALUE + 4)),
        };
        writeln!(out, "  {:NAME$}{value}{gap}{}", row.name, row.meaning)?;
    }
    Ok(())
}

/// Broken at spaces, with each line under the first.
fn wrapped(value: &str) -> String {
    let (mut text, mut used) = (String::new(), 0);
    for word in value.split_inclusive(' ') {
        if used > 0 && 2 + NAME + used + word.trim_end().width() > SCREEN {
            text = format!("{}\n  {:NAME$}", text.trim_end(), "");
            used = 0;
        }
        text += word;
        used += word.width();
    }
    text
}
