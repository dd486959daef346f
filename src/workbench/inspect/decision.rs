//! The verdict, which may come long after the matrices.

use crate::analysis::{ComponentVerdict, Verdict};
use crate::explain::{Answer, Part};
use crate::support::control::Control;
use crate::support::error::Result;

pub(crate) struct Decision {
    pub verdict: Verdict,
    pub is_vacuous: bool,
    pub headline: String,
    /// With the mark that comes before it. It is slow to word when its fraction is long.
    pub reason: String,
    /// The same with every digit, where the witness came at no cost.
    pub whole_reason: Option<String>,
    /// The components that fail, in order, and the number of those that count.
    pub failing: Vec<usize>,
    pub relevant: usize,
}

impl Decision {
    pub(super) fn of(answer: &Answer, control: &Control) -> Result<Self> {
        answer.decide(control)?;
        let failing = answer.parts().filter(|it| it.verdict().is_failure());
        let relevant = answer
            .parts()
            .filter(|it| it.verdict() != ComponentVerdict::Irrelevant);
        let [headline, reason] = answer.summary();
        Ok(Self {
            verdict: answer.verdict(),
            is_vacuous: answer.analysis.is_vacuous(),
            headline,
            reason,
            whole_reason: failing.clone().next().and_then(in_full),
            failing: failing.map(|it| it.component.index()).collect(),
            relevant: relevant.count(),
        })
    }
}

/// Its witness, if that is known.
pub(super) fn in_full(part: Part) -> Option<String> {
    let (block, frequency, expected) = part.witness()?;
    let (block, frequency) = (part.component.output().show(block), frequency.readable());
    Some(format!(
        "Block {block} has frequency {frequency}, not {}",
        expected.readable()
    ))
}
