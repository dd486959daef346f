//! The verdict, which may come long after the matrices.

use crate::analysis::{Analysis, Component, ComponentVerdict, Verdict, Witness};
use crate::explain::wording;
use crate::support::control::Control;
use crate::support::error::Result;

pub(crate) struct Decision {
    pub verdict: Verdict,
    pub is_vacuous: bool,
    pub headline: &'static str,
    /// Slow to word when its fraction is long.
    pub reason: String,
    /// The same with every digit, where the witness came at no cost.
    pub whole_reason: Option<String>,
    /// The components that fail, in order, and the number of those that count.
    pub failing: Vec<usize>,
    pub relevant: usize,
}

impl Decision {
    pub(super) fn of(analysis: &Analysis, control: &Control) -> Result<Self> {
        let verdict = analysis.decide(control)?;
        let failing = analysis.components().filter(|it| it.verdict().is_failure());
        let relevant = analysis
            .components()
            .filter(|it| it.verdict() != ComponentVerdict::Irrelevant);
        Ok(Self {
            verdict,
            is_vacuous: analysis.is_vacuous(),
            headline: wording::headline(analysis),
            reason: wording::reason(analysis),
            whole_reason: analysis
                .culprit()
                .and_then(Component::witness)
                .map(|it| in_full(it, analysis)),
            failing: failing.map(|it| it.index()).collect(),
            relevant: relevant.count(),
        })
    }
}

pub(super) fn in_full(witness: &Witness, analysis: &Analysis) -> String {
    let block = analysis.transducer().output().show(&witness.block);
    format!(
        "Block {block} has frequency {}, not {}",
        witness.frequency, witness.expected
    )
}
