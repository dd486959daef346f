//! What else is known of the machine.

use num_traits::Zero;

use super::decision::Decision;
use super::subject::Subject;
use crate::analysis::ComponentVerdict;
use crate::explain::number::brief;
use crate::explain::{Stage, table, vacuity, wording};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::thousands;
use crate::workbench::notice::sentence;

/// Past this size the output's law is worked out only when its step is visited.
const MOST_STATES_FOR_LAW: usize = 150;
const MOST_LISTED: usize = 8;

/// How many of the components that count fail, where that is not plain from the verdict.
fn failures(decision: &Decision) -> Option<String> {
    let (failing, relevant) = (decision.failing.len(), thousands(decision.relevant));
    match failing {
        _ if failing == 0 || decision.relevant == 1 => None,
        1 => Some(format!(
            "1 of {relevant} relevant components fails; ! selects it."
        )),
        _ => Some(format!(
            "{} of {relevant} relevant components fail; ! goes to the next.",
            thousands(failing)
        )),
    }
}

/// Sentences to go beside the verdict.
pub(super) fn describe(
    subject: &Subject,
    decision: &Decision,
    control: &Control,
) -> Result<Vec<String>> {
    let class = wording::class_sentence(&subject.findings.analysis);
    let mut sentences = Vec::from_iter(failures(decision));
    let caveat = subject
        .findings
        .analysis
        .culprit()
        .and_then(wording::caveat);
    let remarks = caveat
        .map(String::from)
        .into_iter()
        .chain(vacuity::remarks(&subject.findings.analysis));
    sentences.extend(remarks.map(|clause| sentence(&clause) + "."));
    sentences.extend(class.map(|class| format!("Class: {class}.")));
    let is_quick = subject.component().is_some_and(|component| {
        component.verdict() == ComponentVerdict::DoesNotPreserve
            && table::shape(component, Stage::PHat).1 <= MOST_STATES_FOR_LAW
    });
    if is_quick {
        sentences.extend(output_law(subject, control)?);
    }
    Ok(sentences)
}

/// Says that the output is Bernoulli, and how, if it is.
pub(super) fn output_law(subject: &Subject, control: &Control) -> Result<Option<String>> {
    let Some(component) = subject.component() else {
        return Ok(None);
    };
    let analysis = &subject.findings.analysis;
    Ok(component.bernoulli(control)?.map(|chances| {
        let each = analysis.transducer().output().names().zip(&chances);
        let each = each.filter(|(_, chance)| chances.len() <= MOST_LISTED || !chance.is_zero());
        let each = each.map(|(symbol, chance)| format!("Pr({symbol}) = {}", brief(chance)));
        let mut listed: Vec<String> = each.take(MOST_LISTED + 1).collect();
        if let Some(extra) = listed.get_mut(MOST_LISTED) {
            *extra = "…".into();
        }
        let place = match analysis.components().len() {
            1 => String::new(),
            _ => format!(" of component {}", wording::component_name(component, 3)),
        };
        format!("The output{place} is Bernoulli: {}.", listed.join(", "))
    }))
}
