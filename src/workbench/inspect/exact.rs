//! The exact fraction of a value that is shown as a decimal. It can take minutes, so it is found
//! only while the user reads that value whole.

use std::sync::Arc;

use super::blocks::writer;
use super::decision::in_full;
use super::sheet::{Place, Sheet, Value};
use super::subject::{Subject, SubjectKey};
use crate::analysis::Precision;
use crate::explain::wording;
use crate::statistics::Pattern;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::job::{Activity, Memo, Waker};

#[derive(Clone, PartialEq)]
pub(super) enum Sought {
    /// Of the first component that fails, in a sentence.
    Witness,
    Block(Pattern),
    Cell(Place),
}

#[derive(Default)]
pub(crate) struct Exact(Memo<(SubjectKey, Sought), Value>);

impl Exact {
    pub(super) fn answer(&self) -> Option<&Result<Value>> {
        self.0.current()
    }

    pub(super) fn activity(&self) -> Option<Activity> {
        self.0.activity()
    }

    pub(super) fn update(
        &mut self,
        wanted: Option<(Subject, Sought)>,
        sheet: Option<&Arc<Sheet>>,
        waker: &Waker,
    ) -> bool {
        let Some((subject, sought)) = wanted else {
            self.0.rest();
            return false;
        };
        self.0.want((subject.key(), sought.clone()), waker, || {
            let sheet = sheet.cloned();
            move |control: &Control| match (sought, sheet) {
                (Sought::Block(block), _) => Ok(Value::from(&block.frequency(
                    writer(&subject)?,
                    Precision::Exact,
                    control,
                )?)),
                (Sought::Cell(at), Some(sheet)) => {
                    sheet.table.exact_value(at.row, at.column, control)
                }
                _ => witness(&subject, control),
            }
        });
        self.0.poll()
    }
}

fn witness(subject: &Subject, control: &Control) -> Result<Value> {
    let analysis = &subject.findings.answer.analysis;
    let culprit = analysis.culprit();
    culprit.map(|it| it.find_witness(control)).transpose()?;
    let whole = culprit.and_then(|it| in_full(it.into()));
    Ok(Value::text(
        whole.unwrap_or_else(|| wording::reason(analysis)),
    ))
}
