//! Every stage, as text.

use std::io::Write;

use crate::analysis::ComponentVerdict;
use crate::cli::check::report;
use crate::cli::failure::Failure;
use crate::cli::failure::with_flags;
use crate::cli::grid::write_grid;
use crate::explain::digits::Digits;
use crate::explain::evidence::Evidence;
use crate::explain::outline::{self, Kind};
use crate::explain::trace::met_words;
use crate::explain::{Answer, Part, Quantity, Stage, table};
use crate::machine::Transducer;
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::{count, visible};

/// A matrix with more columns is listed by its non-zero entries, this many to a line.
const GRID_COLUMNS: usize = 24;
/// Words of the equivalence that are listed.
const TRACE_WORDS: usize = 64;

struct Printer<'a> {
    out: &'a mut dyn Write,
    machine: &'a Transducer,
    part: Part<'a>,
    digits: Digits,
    control: &'a Control,
}

type Printed = Result<(), Failure>;

pub(super) fn write(
    out: &mut dyn Write,
    answer: &Answer,
    evidence: &Evidence,
    control: &Control,
) -> Printed {
    report::text(out, answer, evidence)?;
    if let Some(measure) = answer.domain_measure(control)? {
        writeln!(
            out,
            "  measure of the domain: {}",
            evidence.digits.quantity(measure)
        )?;
    }
    for part in answer.parts() {
        writeln!(out, "\n== {}", visible(&report::component_line(part)))?;
        Printer {
            out,
            machine: answer.analysis.transducer(),
            part,
            digits: evidence.digits,
            control,
        }
        .component()?;
    }
    Ok(())
}

impl Printer<'_> {
    fn number(&self, value: impl Into<Quantity>) -> String {
        self.digits.quantity(value.into())
    }

    fn heading(&mut self, title: &str, sentence: &str) -> Printed {
        Ok(writeln!(
            self.out,
            "\n{}\n{}",
            visible(title),
            visible(sentence)
        )?)
    }

    fn component(&mut self) -> Printed {
        for kind in outline::kinds(self.part.component) {
            (kind.stages(self.machine.output())).try_for_each(|stage| self.table(stage))?;
            match kind {
                Kind::P => self.rate()?,
                Kind::Normalized => self.normalized()?,
                Kind::Weighted => self.trimmed()?,
                Kind::Minimal => self.minimal()?,
                Kind::Words => self.equivalence()?,
                _ => {}
            }
        }
        Ok(())
    }

    fn rate(&mut self) -> Printed {
        let rate = self.number(self.part.output_rate(self.control)?);
        let sentence = "The mean number of symbols written for each symbol read.";
        self.heading(&format!("Output rate = {rate}"), sentence)
    }

    fn table(&mut self, stage: Stage) -> Printed {
        let (component, output) = (self.part.component, self.machine.output());
        self.heading(&stage.formula(output), &stage.sentence(output))?;
        let (rows, columns) = table::shape(component, stage);
        let name = |index| {
            if stage.is_vector() {
                stage.name(output)
            } else {
                table::label(component, index).into()
            }
        };
        let mut grid = vec![
            [String::new()]
                .into_iter()
                .chain((0..columns).map(|column| table::label(component, column).into()))
                .collect(),
        ];
        for index in 0..rows {
            let row = table::quantities(self.part, stage, index, self.control)?;
            if columns <= GRID_COLUMNS {
                grid.push(
                    [name(index)]
                        .into_iter()
                        .chain((0..columns).map(|column| self.number(row.get(column))))
                        .collect(),
                );
            } else if row.support().len() > 0 {
                let entries: Vec<String> = row
                    .support()
                    .map(|column| {
                        format!(
                            "[{}] {}",
                            table::label(component, column),
                            self.number(row.get(column))
                        )
                    })
                    .collect();
                for line in entries.chunks(GRID_COLUMNS) {
                    writeln!(
                        self.out,
                        "  {}",
                        visible(&format!("{}: {}", name(index), line.join(", ")))
                    )?;
                }
            }
        }
        if columns <= GRID_COLUMNS {
            write_grid(self.out, &grid, 1)?;
        }
        Ok(())
    }

    fn normalized(&mut self) -> Printed {
        self.heading(&Kind::Normalized.title(), Kind::Normalized.sentence())?;
        let (component, machine) = (self.part.component, self.machine);
        let pieces = component
            .normalized(self.control)?
            .pieces
            .iter()
            .map(|piece| {
                let label = format!(
                    "{}|{}",
                    machine.input().show(piece.read.as_slice()),
                    machine.output().show(piece.write.as_slice())
                );
                vec![
                    table::label(component, piece.from as usize).into(),
                    "->".into(),
                    table::label(component, piece.to as usize).into(),
                    label,
                ]
            });
        Ok(write_grid(self.out, &pieces.collect::<Vec<_>>(), 4)?)
    }

    fn equivalence(&mut self) -> Printed {
        self.heading(&Kind::Words.title(), Kind::Words.sentence())?;
        let (words, is_finished) = met_words(self.part, TRACE_WORDS, self.control)?;
        let mut grid = vec![
            ["word", "weight", "expected", ""]
                .map(String::from)
                .to_vec(),
        ];
        grid.extend(words.into_iter().map(|met| {
            vec![
                self.machine.output().show(&met.word),
                self.number(met.weight),
                self.number(met.expected),
                met.fate.into(),
            ]
        }));
        write_grid(self.out, &grid, 4)?;
        if !is_finished {
            let ending = if self.part.verdict() == ComponentVerdict::Preserves {
                "no word differs"
            } else {
                "a later word differs"
            };
            writeln!(self.out, "  … {ending}; the workbench lists more")?;
        }
        Ok(())
    }

    fn trimmed(&mut self) -> Printed {
        let component = self.part.component;
        let live = table::live_states(component, self.control)?.into_iter();
        let names = Vec::from_iter(live.map(|state| table::label(component, state)));
        let (title, size) = (Kind::Weighted.title(), count(names.len(), "state"));
        self.heading(&format!("{title}: {size}"), Kind::Weighted.sentence())?;
        Ok(writeln!(self.out, "  {}", visible(&names.join(", ")))?)
    }

    fn minimal(&mut self) -> Printed {
        let (title, output) = (Kind::Minimal.title(), self.machine.output());
        let Some(dimension) = self.part.minimal_dimension(self.control)? else {
            let cause = "Its formulas grow too large; fix a parameter with --at.";
            return self.heading(&title, cause);
        };
        let sentence = match self.part.bernoulli(self.control)? {
            Some(chances) => {
                let each = |(name, chance)| format!("Pr({name}) = {}", self.number(chance));
                let chances = Vec::from_iter(output.names().zip(chances).map(each));
                format!("The output is Bernoulli, with {}.", chances.join(", "))
            }
            None => {
                "The output is not Bernoulli. Each state stands for the output just after its word."
                    .into()
            }
        };
        let size = count(dimension, "state");
        self.heading(&format!("{title}: {size}"), &sentence)?;
        let automaton = match self.part.minimal_automaton(self.control) {
            Err(Error::Limit(reason)) => {
                return Ok(writeln!(self.out, "  Not listed: {}.", with_flags(reason))?);
            }
            other => other?,
        };
        let rows = automaton.transitions.into_iter().map(|step| {
            let label = format!("{}: {}", output.name(step.symbol), self.number(step.weight));
            let [from, to] = [step.from, step.to].map(|state| automaton.states[state].clone());
            vec![from, "->".into(), to, label]
        });
        let rows = Vec::from_iter(rows);
        Ok(write_grid(self.out, &rows, 4)?)
    }
}
