//! The last step: what the component comes to.

use crate::analysis::{ComponentVerdict, Precision};
use crate::explain::{Estimate, Part, wording};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::sentence;
use crate::workbench::inspect::sheet::{Account, Sheet, Table, Value};
use crate::workbench::inspect::subject::Subject;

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
                "expected frequency",
                "How often it occurs in a normal sequence, or under the target",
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
    subject.findings.answer.decide(control)?;
    let mut facts = Vec::new();
    let mut conclusion = sentence(&wording::reason(&subject.findings.answer.analysis));
    if let Some(part) = subject.part() {
        if part.verdict() == ComponentVerdict::DoesNotPreserve {
            facts.extend([Fact::Block, Fact::Frequency, Fact::Expected]);
        }
        facts.push(Fact::Radius);
        let outcome = match part.verdict() {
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
        conclusion = format!("This component {outcome}: {}", part.reason());
    }
    facts.extend(subject.findings.is_unambiguous().then_some(Fact::Domain));
    Ok(Sheet {
        formula: "preserves = every relevant component passes".into(),
        sentence: conclusion + ".",
        table: Box::new(Conclusion { subject, facts }),
    })
}

impl Conclusion {
    /// An exact number or a formula. Of a witness, it is known only once that is.
    fn whole_value(&self, fact: Fact, control: &Control) -> Result<Value> {
        let (subject, witness) = (&self.subject, self.subject.part().and_then(Part::witness));
        let quantity = match (fact, witness) {
            (Fact::Block, Some((block, ..))) => {
                return Ok(Value::text(subject.machine().output().show(block)));
            }
            (Fact::Frequency, Some((_, frequency, _))) => Some(frequency),
            (Fact::Expected, Some((.., expected))) => Some(expected),
            (Fact::Radius, _) => {
                let part = subject.present_part();
                let exact = part
                    .component
                    .radius()
                    .exact()
                    .cloned()
                    .filter(|_| part.has_plain_radius());
                return Ok(exact.map_or_else(|| Value::text(part.radius()), |it| Value::from(&it)));
            }
            (Fact::Rate, _) => Some(subject.present_part().output_rate(control)?),
            (Fact::Domain, _) => subject.findings.answer.domain_measure(control)?,
            _ => None,
        };
        Ok(quantity.map_or(Value::text(""), |it| Value::of(&it, subject.point())))
    }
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
        let (subject, fact) = (&self.subject, self.facts[row]);
        Ok(match (fact, subject.part().and_then(Part::bias)) {
            (Fact::Block, Some(bias)) => Value::text(subject.machine().output().show(&bias.block)),
            (Fact::Frequency, Some(bias)) => Value::from(&bias.frequency),
            (Fact::Expected, Some(bias)) => Value::from(&bias.expected),
            (Fact::Rate, _) => match subject
                .present_part()
                .output_rate_to(Precision::Readable, control)?
            {
                Estimate::Number(bounds) => Value::from(&bounds),
                Estimate::Formula(formula) => Value::of(&formula, subject.point()),
            },
            _ => self.whole_value(fact, control)?,
        })
    }

    fn exact_value(&self, row: usize, column: usize, control: &Control) -> Result<Value> {
        match (self.facts[row], self.subject.part().and_then(Part::bias)) {
            (Fact::Frequency, Some(bias)) => {
                let component = self.subject.present_component();
                Ok(Value::from(&component.frequency(&bias.block, control)?))
            }
            (Fact::Rate, _) => self.whole_value(Fact::Rate, control),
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
