//! Every stage, as text.

use std::io::Write;

use crate::analysis::ComponentVerdict;
use crate::analysis::weighted::WeightedAutomaton;
use crate::cli::check::evidence::Evidence;
use crate::cli::check::report;
use crate::cli::failure::Failure;
use crate::cli::grid::write_grid;
use crate::cli::numbers::Digits;
use crate::explain::trace::met_words;
use crate::explain::{Answer, Part, Quantity, Stage, table};
use crate::machine::Transducer;
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::{count, visible};

/// A larger matrix is listed by its non-zero entries, so many to a line.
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
        let component = self.part.component;
        for stage in table::stages(component) {
            if stage == Stage::E {
                self.normalized()?;
            }
            self.table(stage)?;
            if stage == Stage::P {
                self.heading(
                    &format!(
                        "Output rate = {}",
                        self.number(self.part.output_rate(self.control)?)
                    ),
                    "The mean number of symbols written for each symbol read.",
                )?;
            }
        }
        if component.verdict().has_infinite_output() {
            self.equivalence()?;
            self.minimal()?;
        }
        Ok(())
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
        self.heading(
            "The normalized transducer",
            "New states split each transition that writes more than one symbol.",
        )?;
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
        self.heading(
            "Equivalence with the uniform automaton",
            "A word w is extended only when π̂ μ(w) is independent of the vectors kept before it.",
        )?;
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
            writeln!(self.out, "  … {ending}; the workbench walks on")?;
        }
        Ok(())
    }

    fn minimal(&mut self) -> Printed {
        let (component, output) = (self.part.component, self.machine.output());
        let live: Vec<_> = table::live_states(component, self.control)?
            .into_iter()
            .map(|state| table::label(component, state))
            .collect();
        self.heading(
            &format!(
                "The trimmed weighted automaton: {}",
                count(live.len(), "state")
            ),
            "It keeps the states where π̂ is positive; nothing enters the others.",
        )?;
        writeln!(self.out, "  {}", visible(&live.join(", ")))?;

        let Some(dimension) = self.part.minimal_dimension(self.control)? else {
            let cause = "Its formulas grow too large; fix a parameter with --at.";
            return self.heading("The minimal weighted automaton", cause);
        };
        let sentence = match self.part.bernoulli(self.control)? {
            Some(chances) => {
                let chances: Vec<String> = output
                    .names()
                    .zip(chances)
                    .map(|(name, chance)| format!("Pr({name}) = {}", self.number(chance)))
                    .collect();
                format!("The output is Bernoulli, with {}.", chances.join(", "))
            }
            None => {
                "The output is not Bernoulli. Each state stands for the output just after its word."
                    .into()
            }
        };
        self.heading(
            &format!(
                "The minimal weighted automaton: {}",
                count(dimension, "state")
            ),
            &sentence,
        )?;
        if self.part.formulas.is_some() {
            return Ok(writeln!(
                self.out,
                "  Its weights are listed once --at fixes every parameter."
            )?);
        }
        match component.minimal_automaton(self.control) {
            Ok(WeightedAutomaton {
                states,
                transitions,
                ..
            }) => {
                let rows = transitions.iter().map(|step| {
                    vec![
                        states[step.from].clone(),
                        "->".into(),
                        states[step.to].clone(),
                        format!(
                            "{}: {}",
                            output.name(step.symbol),
                            self.number(step.weight.clone())
                        ),
                    ]
                });
                let rows: Vec<_> = rows.collect();
                Ok(write_grid(self.out, &rows, 4)?)
            }
            Err(Error::Limit(reason)) => Ok(writeln!(self.out, "  Not listed: {reason}.")?),
            Err(error) => Err(error.into()),
        }
    }
}
