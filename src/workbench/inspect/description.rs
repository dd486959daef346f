//! What else is known of the machine.

use super::decision::Decision;
use super::subject::Subject;
use crate::analysis::{Analysis, ComponentVerdict, Verdict};
use crate::explain::{Part, Stage, formulas, table, wording};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::sentence;
use crate::support::text::thousands;

/// Past this size the output's law is worked out only when its step is visited.
const MOST_STATES_FOR_LAW: usize = 150;
const MOST_STATES_FOR_FORMULAS: usize = 16;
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
    let class = wording::class_sentence(&subject.findings.answer.analysis);
    let mut sentences = Vec::from_iter(failures(decision));
    let answer = &subject.findings.answer;
    let caveat = answer
        .numeric_culprit()
        .and_then(wording::caveat)
        .map(String::from);
    let remarks = caveat.into_iter().chain(answer.remarks());
    sentences.extend(remarks.map(|clause| sentence(&clause) + "."));
    sentences.extend(class.map(|class| format!("Class: {class}.")));
    let is_quick = |part: &Part| {
        let most = if part.has_parameters() {
            MOST_STATES_FOR_FORMULAS
        } else {
            MOST_STATES_FOR_LAW
        };
        part.verdict() == ComponentVerdict::DoesNotPreserve
            && table::shape(part.component, Stage::PHat).1 <= most
    };
    if let Some(part) = subject.part().filter(is_quick) {
        sentences.extend(output_law(subject, part, control)?);
    }
    Ok(sentences)
}

/// Says that the output is Bernoulli, and how, if it is.
pub(super) fn output_law(
    subject: &Subject,
    part: Part,
    control: &Control,
) -> Result<Option<String>> {
    let (component, analysis) = (part.component, &subject.findings.answer.analysis);
    Ok(part.bernoulli(control)?.map(|chances| {
        let each = analysis.transducer().output().names().zip(&chances);
        let each = each.filter(|(_, chance)| chances.len() <= MOST_LISTED || !chance.is_zero());
        let each = each.map(|(symbol, chance)| format!("Pr({symbol}) = {}", chance.brief()));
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

/// The verdict at the slider, for a source with parameters.
pub(super) fn at_point(analysis: &Analysis, control: &Control) -> Result<String> {
    let outcome = match analysis.decide(control)? {
        Verdict::Preserves => "it preserves".into(),
        _ => analysis
            .culprit()
            .map(wording::component_reason)
            .unwrap_or_default(),
    };
    Ok(format!(
        "At {}, {outcome}.",
        formulas::point(analysis.source())
    ))
}
