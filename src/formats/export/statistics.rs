//! The statistics as a table, with a row for each number or word.

use num_rational::BigRational;

use super::matrix::{csv_cell, field};
use super::put;
use crate::circuit::linear::Corrector;
use crate::exact::Bounds;
use crate::explain::figures::Figures;
use crate::explain::linear::LinearStatistics;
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

struct Table {
    text: String,
    /// From 1, as in the other exports.
    component: usize,
}

/// The figures have the names of their keys in JSON.
pub(crate) fn csv(found: &[Figures], machine: &Transducer) -> String {
    let mut table = Table::new();
    for figures in found {
        table.component = figures.component.index() + 1;
        table.formulas(figures);
        table.symbols(&figures.numbers, machine);
        table.corrector(figures.numbers.corrector.as_ref());
        table.levels(&figures.numbers, machine);
        table.skipped(&figures.numbers.skipped);
    }
    table.text
}

/// The same table for a circuit that is too wide to list. A finite output has no figures.
pub(crate) fn linear_csv(found: Option<&LinearStatistics>) -> String {
    let mut table = Table::new();
    if let Some(found) = found {
        table.row("lossless", "", Cells::text(&found.is_lossless.to_string()));
        table.row("output_rate", "", Cells::number(&found.output_rate));
        table.bounds("redundancy", found.redundancy.as_ref());
        for (figure, bounds) in [
            ("entropy", &found.entropy),
            ("min_entropy", &found.min_entropy),
        ] {
            let deficit = bounds.as_ref().map(|it| found.deficit(it));
            table.bounds(figure, bounds.as_ref());
            table.bounds(&format!("{figure}_deficit"), deficit.as_ref());
        }
        table.corrector(found.corrector.as_ref());
        table.skipped(&found.skipped);
    }
    table.text
}

impl Table {
    fn new() -> Self {
        Self {
            text: "component,figure,index,value,lower,upper,note\n".into(),
            component: 1,
        }
    }

    fn bounds(&mut self, figure: &str, bounds: Option<&Bounds>) {
        if let Some(bounds) = bounds {
            self.row(figure, "", Cells::bounds(bounds));
        }
    }

    fn skipped(&mut self, skipped: &[(Statistic, String)]) {
        for (figure, cause) in skipped {
            self.row(figure.name(), "", Cells::note(&format!("skipped: {cause}")));
        }
    }

    fn corrector(&mut self, corrector: Option<&Corrector>) {
        let Some(code) = corrector else { return };
        let whole = |number: usize| BigRational::from_integer(number.into());
        let distance = Bounds {
            lower: whole(*code.distance.start()),
            upper: whole(*code.distance.end()),
        };
        self.row("corrector.inputs", "", Cells::number(&whole(code.inputs)));
        self.row("corrector.outputs", "", Cells::number(&whole(code.outputs)));
        self.bounds("corrector.distance", Some(&distance));
        self.bounds(
            "corrector.input_min_entropy",
            code.input_min_entropy.as_ref(),
        );
    }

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

    fn cycle(&mut self, figure: &str, index: &str, cycle: &Cycle, machine: &Transducer) {
        let (input, output) = (machine.input(), machine.output());
        for (part, cells) in [
            ("state", Cells::text(machine.name(cycle.state))),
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
    fn symbols(&mut self, found: &Statistics, machine: &Transducer) {
        let output = machine.output();
        for (figure, bounds) in [
            ("output_rate", &found.output_rate),
            ("entropy", &found.entropy),
            ("min_entropy", &found.min_entropy),
            ("redundancy", &found.redundancy),
        ] {
            self.bounds(figure, bounds.as_ref());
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
                .for_each(|it| self.cycle("run_cycles", name, it, machine));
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

    fn levels(&mut self, found: &Statistics, machine: &Transducer) {
        let levels = found.levels.iter().flat_map(|it| it.values());
        for (name, level) in machine.output().names().zip(levels) {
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
            self.cycle("drift", "", &drift.cycle, machine);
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
