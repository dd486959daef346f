//! The equivalence with the uniform measure or the target, up to some word.

use std::sync::Arc;

use crate::explain::cell::Cell;
use crate::explain::number::brief;
use crate::explain::outline::{Kind, Step};
use crate::explain::trace::{Fate, Trace};
use crate::explain::{Stage, cell, table};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::inspect::sheet::{Account, Place, Sheet, Table, Value};
use crate::workbench::inspect::subject::Subject;
use crate::workbench::inspect::walk::Walk;

/// The columns before those of the vector.
const FACTS: [&str; 3] = ["weight", "expected", "result"];
const MOST_TERMS: usize = 8;

struct Words {
    subject: Subject,
    walk: Arc<Walk>,
    words: Vec<String>,
}

pub(super) fn sheet(subject: Subject, last: usize, control: &Control) -> Result<Sheet> {
    let walk = subject.findings.walk(subject.index);
    let mut trace = walk.trace();
    trace.extend(subject.present_component(), last.saturating_add(1), control)?;
    if trace.is_finished {
        walk.finish(trace.steps.len());
    }
    let (steps, output) = (trace.steps.iter(), subject.machine().output());
    let words: Vec<String> = (steps.take(last.saturating_add(1)))
        .map(|step| output.show(&step.word))
        .collect();
    let (step, word) = (&trace.steps[words.len() - 1], &words[words.len() - 1]);
    let is_uniform = subject.present_component().target().is_uniform();
    let (one, all, expected) = match is_uniform {
        true => (
            "the uniform one",
            "all blocks are uniform",
            format!("1/{}^|w|", output.len()),
        ),
        false => (
            "the target's",
            "all blocks meet the target",
            "target(w)".into(),
        ),
    };
    let sentence = match step.fate {
        Fate::Differs => format!("The weight of {word} is not {one}: it is the witness."),
        _ if walk.length() == Some(words.len()) => {
            format!("{word} is right too, and no word is left to try: {all}.")
        }
        Fate::Kept => {
            format!("{word} is right and its vector is new, so its extensions are tried.")
        }
        Fate::Dependent(_) => format!("{word} is right, and its vector follows from earlier ones."),
    };
    drop(trace);
    Ok(Sheet {
        formula: format!("π̂·μ(w)·1 = {expected} for every word w?"),
        sentence: subject.at_point(sentence),
        table: Box::new(Words {
            subject,
            walk,
            words,
        }),
    })
}

impl Words {
    fn place(&self, row: usize, column: usize) -> Place {
        let (kind, index) = (Kind::Words, self.words.len() - 1);
        let step = Step { kind, index };
        Place { step, row, column }
    }

    fn fate(&self, row: usize, fate: &Fate) -> Account {
        let (word, mut account) = (&self.words[row], Account::default());
        account.meaning = match fate {
            Fate::Kept => format!("No sum of the vectors kept before gives that of {word}"),
            Fate::Differs => format!("{word} is the first word whose weight is wrong"),
            Fate::Dependent(terms) => {
                let mut sum = Vec::new();
                for (earlier, share) in terms.iter().take(MOST_TERMS) {
                    let name = format!("v({})", self.words[*earlier]);
                    sum.push(format!("{}·{name}", brief(share)));
                    account.operands.push((name, self.place(*earlier, 0)));
                }
                sum.extend((terms.len() > MOST_TERMS).then(|| "…".into()));
                account.formula = format!("v({word}) = {}", sum.join(" + "));
                format!("The vector of {word} is a sum of kept ones, so its extensions are right")
            }
        };
        account
    }

    /// `v(wb)[q]`, from the vector of `w` and a column of `μ(b)`.
    fn entry(&self, trace: &Trace, row: usize, column: usize) -> Account {
        let (component, step) = (self.subject.present_component(), &trace.steps[row]);
        let (word, state) = (&self.words[row], table::label(component, column));
        let value = brief(&step.vector.get(column));
        let cell = |stage, row| Cell { stage, row, column };
        let named = |cell| (cell::name(component, cell), Place::from(cell));
        let (sum, operands) = match step.word.split_last() {
            None => (
                cell::name(component, cell(Stage::PiHat, 0)),
                vec![named(cell(Stage::PiHat, 0))],
            ),
            Some((&symbol, start)) => {
                let parent = trace
                    .steps
                    .iter()
                    .position(|it| it.word == start)
                    .unwrap_or(0);
                let (vector, stage) = (format!("v({})", self.words[parent]), Stage::Mu(symbol));
                let matrix = stage.name(self.subject.machine().output());
                let sum = format!("Σ {vector}[p]·{matrix}[p,{state}]");
                let rows = trace.steps[parent].vector.support().take(MOST_TERMS);
                let cells = rows.map(|row| named(cell(stage, row)));
                let parent = (vector, self.place(parent, FACTS.len() + column));
                (sum, [parent].into_iter().chain(cells).collect())
            }
        };
        Account {
            meaning: format!("Frequency of {word} with the run in {state} just after it"),
            formula: format!("v({word})[{state}] = {sum} = {value}"),
            operands,
            transitions: Vec::new(),
        }
    }
}

impl Table for Words {
    fn shape(&self) -> (usize, usize) {
        let (_, states) = table::shape(self.subject.present_component(), Stage::PiHat);
        (self.words.len(), FACTS.len() + states)
    }

    fn row_label(&self, row: usize) -> String {
        self.words[row].clone()
    }

    fn column_label(&self, column: usize) -> String {
        match column.checked_sub(FACTS.len()) {
            None => FACTS[column].into(),
            Some(state) => format!(
                "v[{}]",
                table::label(self.subject.present_component(), state)
            ),
        }
    }

    fn value(&self, row: usize, column: usize, _: &Control) -> Result<Value> {
        let step = &self.walk.trace().steps[row];
        Ok(match (column, &step.fate) {
            (0, _) => Value::from(&step.weight),
            (1, _) => Value::from(&step.expected),
            (2, Fate::Kept) => Value::text("kept"),
            (2, Fate::Dependent(_)) => Value::text("dependent"),
            (2, Fate::Differs) => Value::text("differs"),
            _ => Value::from(&step.vector.get(column - FACTS.len())),
        })
    }

    fn account(&self, row: usize, column: usize, _: &Control) -> Result<Account> {
        let trace = self.walk.trace();
        let (step, word) = (&trace.steps[row], &self.words[row]);
        let (meaning, formula) = match column {
            0 => {
                let terms = step.vector.support().take(MOST_TERMS);
                let mut terms: Vec<String> = terms.map(|at| brief(&step.vector.get(at))).collect();
                terms.extend((step.vector.support().len() > MOST_TERMS).then(|| "…".into()));
                let mut sides = vec![
                    format!("freq({word})"),
                    terms.join(" + "),
                    brief(&step.weight),
                ];
                sides.retain(|side| !side.is_empty());
                sides.dedup();
                (
                    format!("The sum of the vector v({word}) = π̂·μ({word})"),
                    sides.join(" = "),
                )
            }
            1 if !self.subject.present_component().target().is_uniform() => (
                format!("Frequency of {word} under the target"),
                brief(&step.expected),
            ),
            1 => {
                let (symbols, length) = (self.subject.machine().output().len(), step.word.len());
                let formula = format!("1/{symbols}^{length} = {}", brief(&step.expected));
                (format!("Frequency of {word} in a normal sequence"), formula)
            }
            2 => return Ok(self.fate(row, &step.fate)),
            _ => return Ok(self.entry(&trace, row, column - FACTS.len())),
        };
        Ok(Account {
            meaning,
            formula,
            ..Account::default()
        })
    }
}
