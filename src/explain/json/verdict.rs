//! The verdict and its reasons.

use std::io;

use num_traits::ToPrimitive;

use super::ambiguity::{ambiguity_json, diamond_json};
use super::parameters;
use super::writer::{Exact, Interrupted, Json};
use crate::analysis::{Bias, Component, ComponentVerdict, Verdict};
use crate::explain::answer::{Answer, Part};
use crate::explain::digits::Digits;
use crate::explain::evidence::Evidence;
use crate::explain::vacuity::{UnusedSymbols, Vacuity};
use crate::machine::{Theorem, Transducer};

pub(crate) fn check(
    json: &mut Json,
    answer: &Answer,
    evidence: &Evidence,
) -> Result<(), Interrupted> {
    verdict(json, answer, answer.listed_parts(), evidence, |_, _| Ok(()))
}

/// The keys of `check`. `more` adds to each of the `parts`.
pub(super) fn verdict<'a>(
    json: &mut Json,
    answer: &Answer,
    parts: impl Iterator<Item = Part<'a>>,
    evidence: &Evidence,
    more: impl Fn(&mut Json, Part) -> Result<(), Interrupted>,
) -> Result<(), Interrupted> {
    let (analysis, machine) = (&*answer.analysis, answer.analysis.transducer());
    json.field("verdict", verdict_name(answer.verdict()))?;
    json.field("source", analysis.source().to_string())?;
    if !analysis.target().is_uniform() {
        json.field("target", analysis.target().to_string())?;
    }
    parameters::parameters_json(json, analysis.source())?;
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
    json.field("ignores_input", analysis.ignores_input())?;
    json.field("vacuous", analysis.is_vacuous())?;
    match analysis.vacuity() {
        Some(vacuity) => json
            .key("vacuity")?
            .object(|json| vacuity_json(json, machine, &vacuity))?,
        None => json.field("vacuity", ())?,
    }
    if let Some(analysis) = &answer.formulas {
        parameters::failure_json(json, analysis)?;
    }
    json.key("components")?.array(parts, |json, part| {
        json.object(|json| {
            component_json(json, part)?;
            match part.formulas {
                Some(component) => parameters::witness_json(json, component, &unused)?,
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
    json.field("verdict", verdict)?;
    (part.method()).map_or(Ok(()), |method| json.field("method", method))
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
        json.number(
            "frequency",
            Some(&bias.frequency),
            digits,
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

pub(super) fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Preserves => "preserves",
        Verdict::DoesNotPreserve => "does-not-preserve",
        Verdict::Ambiguous => "ambiguous",
        Verdict::Undecided => "undecided",
    }
}
