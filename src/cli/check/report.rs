//! The verdict and its reasons, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use num_traits::ToPrimitive;

use super::ambiguity::{aligned_runs, ambiguity_json, diamond_json};
use super::evidence::Evidence;
use super::formulas;
use crate::analysis::{Bias, Component, ComponentVerdict, Verdict};
use crate::cli::failure::Failure;
use crate::cli::json::{Exact, Json};
use crate::cli::numbers::{Digits, ROUNDED, SUMMARISED};
use crate::explain::number::{brief_bounds, is_brief};
use crate::explain::vacuity::{UnusedSymbols, Vacuity};
use crate::explain::{Answer, Part, wording};
use crate::machine::{Theorem, Transducer};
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
    if !analysis.source().is_uniform() {
        detail(format!("source: {}", analysis.source()))?;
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
    let mut components: Vec<Part> = listed_parts(answer).collect();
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

/// The components that `check` lists. Under a Markov source with parameters it leaves out those with
/// no cycle, of which the source's memory always makes some.
pub(in crate::cli) fn listed_parts(answer: &Answer) -> impl Iterator<Item = Part<'_>> {
    let lists_all = answer.formulas.is_none() || !answer.analysis.source().is_markov();
    (answer.parts()).filter(move |it| lists_all || it.component.has_cycle())
}

/// What the component's own line leaves out.
fn witness_lines(part @ Part { component, .. }: Part, evidence: &Evidence) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some((block, frequency, _)) = part.formulas.and_then(|_| part.witness()) {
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

/// The keys of `check`. `more` adds to each of the `parts`.
pub(in crate::cli) fn json<'a>(
    json: &mut Json,
    path: &Path,
    answer: &Answer,
    parts: impl Iterator<Item = Part<'a>>,
    evidence: &Evidence,
    more: impl Fn(&mut Json, Part) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (analysis, machine) = (&*answer.analysis, answer.analysis.transducer());
    json.field("file", path.to_string_lossy())?;
    let verdict = match answer.verdict() {
        Verdict::Preserves => "preserves",
        Verdict::DoesNotPreserve => "does-not-preserve",
        Verdict::Ambiguous => "ambiguous",
        Verdict::Undecided => "undecided",
    };
    json.field("verdict", verdict)?;
    json.field("source", analysis.source().to_string())?;
    formulas::parameters_json(json, analysis.source())?;
    let class = analysis.class();
    let classes = [
        ("deterministic", class.deterministic),
        ("complete", class.complete),
        ("selector", class.selector),
        ("oblivious", class.oblivious),
        ("group", class.group),
    ];
    json.key("class")?.object(|json| {
        classes
            .into_iter()
            .try_for_each(|(key, value)| json.field(key, value))
    })?;
    let theorem = |theorem| match theorem {
        Theorem::Agafonov => "agafonov",
        Theorem::CartonVandehey => "carton-vandehey",
    };
    json.field("theorem", class.theorem.map(theorem))?;
    json.list(
        "useless_states",
        analysis.useless_states().map(|state| machine.name(state)),
    )?;
    let unused = UnusedSymbols::of(machine);
    json.word("never_read", machine.input(), &unused.never_read)?;
    json.word("never_written", machine.output(), &unused.never_written)?;
    if let Some(diamond) = analysis.diamond() {
        (json.key("diamond")?).object(|json| diamond_json(json, machine, diamond))?;
    }
    if analysis.is_about_every_run() {
        json.field("every_run", true)?;
    } else if let Some(ambiguity) = analysis.ambiguity() {
        return Ok(json
            .key("ambiguity")?
            .object(|json| ambiguity_json(json, machine, ambiguity))?);
    }
    json.field("vacuous", analysis.is_vacuous())?;
    match analysis.vacuity() {
        Some(vacuity) => json
            .key("vacuity")?
            .object(|json| vacuity_json(json, machine, &vacuity))?,
        None => json.field("vacuity", ())?,
    }
    if let Some(analysis) = &answer.formulas {
        formulas::failure_json(json, analysis)?;
    }
    json.key("components")?.array(parts, |json, part| {
        json.object(|json| {
            component_json(json, part)?;
            match part.formulas {
                Some(component) => formulas::witness_json(json, component, &unused)?,
                None => witness_json(json, part.component, evidence, &unused)?,
            }
            more(json, part)
        })
    })
}

fn vacuity_json(json: &mut Json, machine: &Transducer, vacuity: &Vacuity) -> io::Result<()> {
    let kind = match vacuity {
        Vacuity::NoTransition => "no-transition",
        Vacuity::NoInitialState => "no-initial-state",
        Vacuity::NoAcceptingState => "no-accepting-state",
        Vacuity::NoAcceptingCycle => "no-accepting-cycle",
        Vacuity::NeverRead(_) => "never-read",
        Vacuity::MissingLetter { .. } => "missing-letter",
        Vacuity::AvoidedBySource => "avoided-by-source",
    };
    json.field("kind", kind)?;
    match *vacuity {
        Vacuity::NeverRead(ref symbols) => json.word("symbols", machine.input(), symbols)?,
        Vacuity::MissingLetter {
            state,
            letter,
            dead_end,
        } => {
            json.field("state", machine.name(state))?;
            json.field("letter", machine.input().name(letter))?;
            json.field("dead_end", dead_end.map(|end| machine.name(end)))?;
        }
        _ => {}
    }
    json.field("cause", vacuity.cause(machine))?;
    json.field("remedy", vacuity.remedy(machine))
}

fn component_json(json: &mut Json, part @ Part { component, .. }: Part) -> io::Result<()> {
    json.list("states", component.states())?;
    json.field("accepting", component.has_accepting_state())?;
    radius_json(json, part)?;
    let verdict = match part.verdict() {
        ComponentVerdict::Preserves => "preserves",
        ComponentVerdict::DoesNotPreserve => "does-not-preserve",
        ComponentVerdict::FiniteOutput => "finite-output",
        ComponentVerdict::Irrelevant => "irrelevant",
        ComponentVerdict::Undecided => "undecided",
    };
    json.field("verdict", verdict)
}

fn radius_json(json: &mut Json, part: Part) -> io::Result<()> {
    let (radius, may_pass_one) = (part.component.radius(), part.component.may_have_diamond());
    if !part.has_plain_radius() {
        json.field("radius_is_one", (!may_pass_one).then_some(false))?;
        return json.field("radius", ());
    }
    json.field("radius_is_one", radius.is_one())?;
    json.field("radius", radius.middle())?;
    if let Some(exact) = radius.exact() {
        return json.field("radius_exact", Exact(exact));
    }
    // One step outwards covers the rounding to a float.
    let [lower, upper] =
        [&radius.lower, &radius.upper].map(|bound| bound.to_f64().unwrap_or_default());
    let most = if may_pass_one { f64::MAX } else { 1.0 };
    json.field(
        "radius_bounds",
        [lower.next_down().max(0.0), upper.next_up().min(most)],
    )
}

fn witness_json(
    json: &mut Json,
    component: Component,
    evidence: &Evidence,
    unused: &UnusedSymbols,
) -> io::Result<()> {
    let bias_json = |json: &mut Json, digits: Digits, bias: &Bias| {
        json.word("block", component.output(), &bias.block)?;
        digits.json(
            json,
            "frequency",
            Some(&bias.frequency),
            Some(&bias.expected),
        )?;
        json.field("expected", Exact(&bias.expected))
    };
    match evidence.of(component) {
        None => Ok(()),
        Some(Ok(bias)) => {
            json.key("witness")?
                .object(|json| bias_json(json, evidence.digits, bias))?;
            json.field("witness_never_written", unused.has_block(&bias.block))
        }
        Some(Err(reason)) => {
            json.field("witness", ())?;
            json.key("skipped")?
                .object(|json| json.field("witness", reason))?;
            component.bias().map_or(Ok(()), |bias| {
                json.key("bias")?.object(|json| {
                    bias_json(json, Digits::default().or_shown(), bias)?;
                    json.field("is_first", bias.is_first)
                })
            })
        }
    }
}
