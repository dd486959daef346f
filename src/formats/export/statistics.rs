//! The statistics as a table, with a row for each number or word.

use num_rational::BigRational;

use super::matrix::{csv_cell, field};
use super::put;
use crate::exact::Bounds;
use crate::explain::figures::Figures;
use crate::explain::number::outwards;
use crate::machine::{Alphabet, Symbol, Transducer};
use crate::statistics::{Cycle, ParametricStatistics, Statistic, Statistics};

/// The columns `value`, `lower`, `upper` and `note`.
struct Cells([String; 4]);

impl Cells {
    fn text(text: &str) -> Self {
        Self([field(text), String::new(), String::new(), String::new()])
    }

    fn note(note: &str) -> Self {
        Self([String::new(), String::new(), String::new(), field(note)])
    }

    fn word(alphabet: &Alphabet, word: &[Symbol]) -> Self {
        Self::text(&alphabet.show(word))
    }

    fn bounds(bounds: &Bounds) -> Self {
        let float = |it: f64| {
            if it.is_finite() {
                format!("{it:?}")
            } else {
                String::new()
            }
        };
        let [lower, upper] = outwards(bounds).map(float);
        let exact = bounds.exact().map(ToString::to_string);
        Self([exact.unwrap_or_default(), lower, upper, String::new()])
    }

    fn number(number: &BigRational) -> Self {
        Self::bounds(&Bounds::exactly(number.clone()))
    }

    fn unbounded_or(number: Option<&BigRational>) -> Self {
        number.map_or_else(|| Self::note("unbounded"), Self::number)
    }
}

struct Table<'a> {
    text: String,
    machine: &'a Transducer,
    /// From 1, as in the other exports.
    component: usize,
}

/// The figures have the names of their keys in JSON.
pub(crate) fn csv(found: &[Figures], machine: &Transducer) -> String {
    let text = "component,figure,index,value,lower,upper,note\n".into();
    let mut table = Table {
        text,
        machine,
        component: 0,
    };
    for figures in found {
        table.component = figures.component.index() + 1;
        table.formulas(figures);
        table.symbols(&figures.numbers);
        table.levels(&figures.numbers);
        for (figure, cause) in &figures.numbers.skipped {
            table.row(figure.name(), "", Cells::note(&format!("skipped: {cause}")));
        }
    }
    table.text
}

impl Table<'_> {
    fn row(&mut self, figure: &str, index: impl ToString, Cells(cells): Cells) {
        let index = Some(index.to_string()).filter(|it| !it.is_empty());
        let index = index.as_deref().map(field).unwrap_or_default();
        put!(
            self.text,
            "{},{figure},{index},{}",
            self.component,
            cells.join(",")
        );
    }

    fn cycle(&mut self, figure: &str, index: &str, cycle: &Cycle) {
        let (input, output) = (self.machine.input(), self.machine.output());
        for (part, cells) in [
            ("state", Cells::text(self.machine.name(cycle.state))),
            ("input", Cells::word(input, &cycle.input)),
            ("output", Cells::word(output, &cycle.output)),
        ] {
            self.row(&format!("{figure}.{part}"), index, cells);
        }
    }

    fn formulas(&mut self, figures: &Figures) {
        for figure in ParametricStatistics::FIGURES {
            for (lag, formula) in figures.formulas_of(figure).iter().enumerate() {
                let cells = match formula.constant() {
                    Some(number) => Cells::number(&number),
                    None => Cells::text(&csv_cell(&formula.clone().into(), None)),
                };
                match figure {
                    Statistic::Autocorrelation => self.row(figure.name(), lag, cells),
                    _ => self.row(figure.name(), "", cells),
                }
            }
        }
    }

    /// The figures that need no levels.
    fn symbols(&mut self, found: &Statistics) {
        let (machine, output) = (self.machine, self.machine.output());
        for (figure, bounds) in [
            ("output_rate", &found.output_rate),
            ("entropy", &found.entropy),
            ("min_entropy", &found.min_entropy),
            ("redundancy", &found.redundancy),
        ] {
            bounds
                .iter()
                .for_each(|it| self.row(figure, "", Cells::bounds(it)));
        }
        if let Some(collision) = &found.collision {
            self.row(
                "lossless",
                "",
                Cells::text(&collision.is_none().to_string()),
            );
        }
        if let Some(Some(collision)) = &found.collision {
            self.row(
                "collision.state",
                "",
                Cells::text(machine.name(collision.state)),
            );
            for (index, input) in (1..).zip(&collision.inputs) {
                self.row(
                    "collision.inputs",
                    index,
                    Cells::word(machine.input(), input),
                );
            }
            self.row(
                "collision.output",
                "",
                Cells::word(output, &collision.output),
            );
        }
        if let Some([lost, _]) = found.lost_bits {
            self.row("lossless", "", Cells::text(&(lost == 0).to_string()));
        }
        for (length, bounds) in (1..).zip(found.distance_bounds.iter().flatten()) {
            self.row("distance_bounds", length, Cells::bounds(bounds));
        }
        for (length, distance) in (1..).zip(found.distance.iter().flatten()) {
            self.row("distance", length, Cells::number(&distance.total));
            self.row(
                "worst_blocks.block",
                length,
                Cells::word(output, &distance.worst_block),
            );
            self.row(
                "worst_blocks.frequency",
                length,
                Cells::number(&distance.worst_frequency),
            );
        }
        for (name, run) in output.names().zip(found.longest_run.iter().flatten()) {
            let run = run.map(|it| BigRational::from_integer(it.into()));
            self.row("longest_run", name, Cells::unbounded_or(run.as_ref()));
        }
        for (name, cycle) in output.names().zip(found.run_cycles.iter().flatten()) {
            cycle
                .iter()
                .for_each(|it| self.cycle("run_cycles", name, it));
        }
        if let Some(block) = &found.missing_block {
            let cells = block.as_ref().map(|it| Cells::word(output, it));
            self.row(
                "missing_block",
                "",
                cells.unwrap_or_else(|| Cells::note("every block occurs")),
            );
        }
    }

    fn levels(&mut self, found: &Statistics) {
        let levels = found.levels.iter().flat_map(|it| it.values());
        for (name, level) in self.machine.output().names().zip(levels) {
            self.row("levels", name, Cells::number(level));
        }
        for (figure, number) in [("mean", &found.mean), ("variance", &found.variance)] {
            number
                .iter()
                .for_each(|it| self.row(figure, "", Cells::number(it)));
        }
        if let Some(range) = &found.digital_sum_variation {
            self.row(
                "digital_sum_variation",
                "",
                Cells::unbounded_or(range.as_ref()),
            );
        }
        if let Some(Some(drift)) = &found.drift {
            self.cycle("drift", "", &drift.cycle);
            self.row("drift.mean", "", Cells::number(&drift.mean));
        }
        for (lag, product) in found.autocorrelation.iter().flatten().enumerate() {
            self.row("autocorrelation", lag, Cells::number(product));
        }
        if let Some(spectrum) = &found.spectrum {
            let formula = match spectrum.to_string() {
                text if text.starts_with('-') => format!("({text})"),
                text => text,
            };
            self.row("spectrum", "", Cells::text(&formula));
            for line in &spectrum.lines {
                self.row("lines", &line.frequency, Cells::bounds(&line.power_bounds));
            }
        }
    }
}
