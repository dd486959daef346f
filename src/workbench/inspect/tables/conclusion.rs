//! The last step: what the component comes to.

use crate::analysis::{ComponentVerdict, Precision};
use crate::explain::wording;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::inspect::sheet::{Account, Sheet, Table, Value};
use crate::workbench::inspect::subject::Subject;
use crate::workbench::notice::sentence;

#[derive(Clone, Copy)]
enum Fact {
    Block,
    Frequency,
    Expected,
    Radius,
    Rate,
    Domain,
}

impl Fact {
    /// Its label, and its meaning.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Block => (
                "witness block",
                "A block whose frequency is wrong: the first, unless the verdict says otherwise",
            ),
            Self::Frequency => (
                "its frequency",
                "How often the witness occurs in the output",
            ),
            Self::Expected => (
                "uniform frequency",
                "How often it occurs in a normal sequence",
            ),
            Self::Radius => (
                "spectral radius",
                "The largest eigenvalue of M; it is 1 when a random input can stay",
            ),
            Self::Rate => (
                "output rate",
                "The mean number of symbols written for each symbol read",
            ),
            Self::Domain => (
                "domain measure",
                "The chance that the whole machine accepts a random input",
            ),
        }
    }
}

struct Conclusion {
    subject: Subject,
    facts: Vec<Fact>,
}

pub(super) fn sheet(subject: Subject, control: &Control) -> Result<Sheet> {
    subject.findings.analysis.decide(control)?;
    let mut facts = Vec::new();
    let mut conclusion = sentence(&wording::reason(&subject.findings.analysis));
    if let Some(component) = subject.component() {
        if component.bias().is_some() {
            facts.extend([Fact::Block, Fact::Frequency, Fact::Expected]);
        }
        facts.push(Fact::Radius);
        let outcome = match component.verdict() {
            ComponentVerdict::Irrelevant => "is irrelevant",
            verdict => {
                facts.push(Fact::Rate);
                match verdict {
                    ComponentVerdict::Preserves => "passes",
                    ComponentVerdict::Undecided => "is undecided",
                    _ => "fails",
                }
            }
        };
        conclusion = format!(
            "This component {outcome}: {}",
            wording::component_reason(component,)
        );
    }
    facts.push(Fact::Domain);
    Ok(Sheet {
        formula: "preserves = every relevant component passes".into(),
        sentence: conclusion + ".",
        table: Box::new(Conclusion { subject, facts }),
    })
}

impl Table for Conclusion {
    fn shape(&self) -> (usize, usize) {
        (self.facts.len(), 1)
    }

    fn row_label(&self, row: usize) -> String {
        self.facts[row].words().0.into()
    }

    fn column_label(&self, _: usize) -> String {
        "value".into()
    }

    fn value(&self, row: usize, _: usize, control: &Control) -> Result<Value> {
        let (subject, analysis) = (&self.subject, &self.subject.findings.analysis);
        let bias = subject.component().and_then(|it| it.bias());
        Ok(match (self.facts[row], bias) {
            (Fact::Block, Some(it)) => Value::text(subject.machine().output().show(&it.block)),
            (Fact::Frequency, Some(bias)) => Value::from(&bias.frequency),
            (Fact::Expected, Some(bias)) => Value::from(&bias.expected),
            (Fact::Radius, _) => {
                let radius = subject.present_component().radius();
                (radius.exact()).map_or_else(|| Value::text(wording::radius(&radius)), Value::from)
            }
            (Fact::Rate, _) => Value::from(
                &subject
                    .present_component()
                    .output_rate_to(Precision::Readable, control)?,
            ),
            _ => Value::from(&analysis.domain_measure(control)?),
        })
    }

    fn exact_value(&self, row: usize, column: usize, control: &Control) -> Result<Value> {
        let component = self.subject.component();
        match (
            self.facts[row],
            component,
            component.and_then(|it| it.bias()),
        ) {
            (Fact::Frequency, Some(it), Some(bias)) => {
                Ok(Value::from(&it.frequency(&bias.block, control)?))
            }
            (Fact::Rate, Some(it), _) => Ok(Value::from(&it.output_rate(control)?)),
            _ => self.value(row, column, control),
        }
    }

    fn account(&self, row: usize, _: usize, _: &Control) -> Result<Account> {
        Ok(Account {
            meaning: self.facts[row].words().1.into(),
            ..Account::default()
        })
    }
}
