//! The verdict and its reasons, as text.

use std::io::{self, Write};

use super::ambiguity::aligned_runs;
use crate::analysis::{Bias, ComponentVerdict, Verdict};
use crate::explain::digits::{ROUNDED, SUMMARISED};
use crate::explain::evidence::Evidence;
use crate::explain::number::{brief_bounds, is_brief};
use crate::explain::{Answer, Part, slips, wording};
use crate::support::sort::Arrange;
use crate::support::text::{count, thousands, visible};

/// Text lists stop here. JSON has everything.
const LISTED: usize = 12;

pub(in crate::cli) fn text(
    out: &mut dyn Write,
    answer: &Answer,
    evidence: &Evidence,
) -> io::Result<()> {
    let (analysis, machine) = (&*answer.analysis, answer.analysis.transducer());
    writeln!(out, "{}", visible(&answer.summary().concat()))?;
    let mut detail = |line: String| writeln!(out, "  {}", visible(&line));
    if analysis.is_about_every_run() {
        detail("the machine is ambiguous, and this verdict is about every accepting run".into())?;
    }
    answer.remarks().into_iter().try_for_each(&mut detail)?;
    let size = format!(
        "{}, {}",
        count(machine.states().len(), "state"),
        count(machine.transitions().len(), "transition")
    );
    detail(
        [Some(size), wording::class_sentence(analysis)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("; "),
    )?;
    if let Some(heading) = machine.names.heading() {
        detail(format!("a state is named by the values of {heading}"))?;
    }
    for (name, law) in [("source", analysis.source()), ("target", analysis.target())] {
        if !law.is_uniform() {
            detail(format!("{name}: {}", law.brief()))?;
        }
    }
    let useless = analysis.useless_states().count();
    if useless > 0 {
        let names: Vec<&str> = analysis
            .useless_states()
            .take(LISTED)
            .map(|state| machine.name(state))
            .collect();
        let more = if useless > LISTED {
            format!(", … {} more", thousands(useless - LISTED))
        } else {
            String::new()
        };
        detail(format!("useless states: {}{more}", names.join(", ")))?;
    }
    if let (Some(ambiguity), Verdict::Ambiguous) = (analysis.ambiguity(), analysis.verdict()) {
        aligned_runs(machine, ambiguity)
            .into_iter()
            .chain(slips::ambiguity(analysis))
            .try_for_each(&mut detail)?;
        return detail(match wording::diamond(analysis) {
            Some(diamond) => format!("there is no verdict on every run either: {diamond}"),
            None => "--every-run asks whether every accepting run writes a normal output".into(),
        });
    }
    if analysis.is_vacuous() && analysis.accepts_something() {
        detail("no component has radius 1 and an accepting state".into())?;
    }
    // When the list is cut, the components that decide the verdict come first.
    let mut components: Vec<Part> = answer.listed_parts().collect();
    if components.len() > LISTED {
        components.arrange_by_key(|component| {
            (
                !component.verdict().is_failure(),
                component.verdict() == ComponentVerdict::Irrelevant,
            )
        });
    }
    for &component in components.iter().take(LISTED) {
        detail(component_line(component))?;
        for line in witness_lines(component, evidence) {
            detail(format!("  {line}"))?;
        }
    }
    if components.len() > LISTED {
        detail(format!(
            "… and {}; --json lists them all",
            count(components.len() - LISTED, "more component")
        ))?;
    }
    Ok(())
}

/// What the component's own line leaves out.
fn witness_lines(part @ Part { component, .. }: Part, evidence: &Evidence) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some((block, frequency, _)) = part.witness().filter(|_| part.has_parameters()) {
        let (block, whole) = (
            component.output().spell(block),
            evidence.digits.quantity(frequency.clone()),
        );
        lines.extend(
            (whole != frequency.brief()).then(|| format!("block {block} has frequency {whole}")),
        );
        lines.extend(
            evidence
                .digits
                .summarises(&frequency)
                .then(|| SUMMARISED.into()),
        );
    }
    match evidence.of(component) {
        None => {}
        Some(Err(reason)) if component.bias().is_none() => lines.push(reason.clone()),
        Some(Err(reason)) => {
            let stands = wording::caveat(component)
                .unwrap_or("the verdict is proved, but its exact fraction is out of reach");
            lines.push(format!("{stands}: {reason}"));
        }
        Some(Ok(Bias {
            block,
            frequency,
            expected,
            ..
        })) => {
            let (block, number) = (
                component.output().spell(block),
                evidence.digits.text(frequency),
            );
            let is_told = number == brief_bounds(frequency) && is_brief(expected);
            lines.extend((!is_told).then(|| format!("block {block} has frequency {number}")));
            match wording::caveat(component) {
                Some(caveat) => lines.push(format!("{caveat}; --exact looks for the first")),
                None if evidence.digits.fraction(frequency).is_none() => lines.push(ROUNDED.into()),
                None => {}
            }
        }
    }
    lines
}

pub(in crate::cli) fn component_line(part: Part) -> String {
    let verdict = match part.verdict() {
        ComponentVerdict::Preserves => "preserves",
        ComponentVerdict::Irrelevant => "does not count",
        ComponentVerdict::Undecided => "is not decided",
        ComponentVerdict::DoesNotPreserve | ComponentVerdict::FiniteOutput => "does not preserve",
    };
    format!(
        "component {}, radius {}, {verdict}: {}",
        wording::component_name(part.component, 6),
        part.radius(),
        part.reason()
    )
}
