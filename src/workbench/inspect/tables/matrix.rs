//! The matrices and vectors.

use std::sync::{Arc, Mutex};

use foldhash::HashMap;

use super::machine::origin;
use crate::explain::cell::Cell;
use crate::explain::number::brief;
use crate::explain::{Quantities, Quantity, Stage, cell, formulas, table};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::lock::lock;
use crate::workbench::inspect::sheet::{Account, Place, Sheet, Table, Value};
use crate::workbench::inspect::subject::Subject;

/// A few screens of rows, so that scrolling by one costs one solve.
const MOST_KEPT_ROWS: usize = 256;

struct Matrix {
    subject: Subject,
    stage: Stage,
    rows: Mutex<HashMap<usize, Arc<Quantities>>>,
}

pub(super) fn sheet(subject: Subject, stage: Stage) -> Sheet {
    let output = subject.machine().output();
    Sheet {
        formula: stage.formula(output),
        sentence: stage.sentence(output),
        table: Box::new(Matrix {
            subject,
            stage,
            rows: Mutex::default(),
        }),
    }
}

pub(super) fn account(subject: &Subject, cell: Cell, control: &Control) -> Result<Account> {
    let (part, source) = (
        subject.present_part(),
        subject.findings.answer.analysis.source(),
    );
    let (component, mut explanation) = (part.component, cell::explain(part, cell, control)?);
    if let Quantity::Formula(_) = explanation.value {
        let number = brief(&explanation.value.at(source.point()));
        explanation.formula += &format!(", which is {number} at {}", formulas::point(source));
    }
    let states = [cell.row, cell.column];
    for &state in &states[usize::from(cell.row == cell.column)..] {
        (explanation.meaning)
            .extend(origin(subject, state, control)?.map(|it| format!(" (state {it})")));
    }
    let operand = |cell| (cell::name(component, cell), Place::from(cell));
    Ok(Account {
        meaning: explanation.meaning,
        formula: explanation.formula,
        operands: explanation.operands.into_iter().map(operand).collect(),
        transitions: explanation.transitions,
    })
}

impl Matrix {
    fn row(&self, index: usize, control: &Control) -> Result<Arc<Quantities>> {
        let kept = || lock(&self.rows);
        if let Some(row) = kept().get(&index) {
            return Ok(row.clone());
        }
        let row = Arc::new(table::quantities(
            self.subject.present_part(),
            self.stage,
            index,
            control,
        )?);
        let mut kept = kept();
        kept.retain(|&other, _| other.abs_diff(index) < MOST_KEPT_ROWS / 2);
        kept.insert(index, row.clone());
        Ok(row)
    }
}

impl Table for Matrix {
    fn shape(&self) -> (usize, usize) {
        table::shape(self.subject.present_component(), self.stage)
    }

    fn row_label(&self, row: usize) -> String {
        match self.stage.is_vector() {
            true => self.stage.name(self.subject.machine().output()),
            false => self.column_label(row),
        }
    }

    fn column_label(&self, column: usize) -> String {
        table::label(self.subject.present_component(), column).into()
    }

    fn value(&self, row: usize, column: usize, control: &Control) -> Result<Value> {
        Ok(Value::of(
            &self.row(row, control)?.get(column),
            self.subject.point(),
        ))
    }

    fn entries(&self, row: usize, control: &Control) -> Result<Vec<usize>> {
        Ok(self.row(row, control)?.support().collect())
    }

    fn sum(&self, row: usize, control: &Control) -> Result<Option<Value>> {
        Ok(Some(Value::of(
            &self.row(row, control)?.sum(control)?,
            self.subject.point(),
        )))
    }

    fn account(&self, row: usize, column: usize, control: &Control) -> Result<Account> {
        let stage = self.stage;
        account(&self.subject, Cell { stage, row, column }, control)
    }
}
