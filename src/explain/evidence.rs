//! The witness of each component that fails, to the precision that was asked for.

use foldhash::HashMap;

use super::answer::Answer;
use super::digits::Digits;
use crate::analysis::{Bias, Component, ComponentVerdict, Precision};
use crate::exact::Bounds;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// A witness, or the limit that it is past. The verdict stands without it.
pub(crate) type Finding = Result<Bias, String>;

pub(crate) struct Evidence {
    pub digits: Digits,
    /// By component.
    findings: HashMap<usize, Finding>,
}

impl Evidence {
    /// Decides the verdict, and then looks for the witnesses.
    pub fn gather(
        answer: &Answer,
        digits: Digits,
        is_json: bool,
        control: &Control,
    ) -> Result<Self> {
        digits.check_fits(answer.analysis.source())?;
        let (precision, mut findings) = (digits.precision(is_json), HashMap::default());
        if precision == Precision::Exact && answer.formulas.is_none() {
            answer.analysis.decide_for_witnesses(control)?;
        }
        answer.decide(control)?;
        // A formula's witness comes with its verdict.
        for component in answer
            .analysis
            .components()
            .filter(|_| answer.formulas.is_none())
        {
            let finding = match witness(component, precision, control) {
                Err(Error::Limit(reason)) => Some(Err(reason)),
                found => found?.map(Ok),
            };
            findings.extend(finding.map(|finding| (component.index(), finding)));
        }
        Ok(Self { digits, findings })
    }

    pub fn of(&self, component: Component) -> Option<&Finding> {
        self.findings.get(&component.index())
    }
}

fn witness(component: Component, precision: Precision, control: &Control) -> Result<Option<Bias>> {
    // A reader gets the verdict at once, with whatever block proved it.
    if precision == Precision::Readable && component.verdict() != ComponentVerdict::Undecided {
        return Ok(component.bias().cloned());
    }
    let Some(mut bias) = component.first_bias(control)?.cloned() else {
        return Ok(None);
    };
    if precision == Precision::Exact {
        let exact = component
            .find_witness(control)?
            .map(|witness| witness.frequency.clone());
        bias.frequency = exact.map_or(bias.frequency, Bounds::exactly);
    } else if !precision.is_met_by(&bias.frequency) {
        let finer = component
            .frequencies_to(std::slice::from_ref(&bias.block), precision, control)?
            .remove(0);
        bias.frequency.lower = bias.frequency.lower.max(finer.lower);
        bias.frequency.upper = bias.frequency.upper.min(finer.upper);
    }
    Ok(Some(bias))
}
