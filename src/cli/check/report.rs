//! The verdict and its reasons, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use num_traits::ToPrimitive;
use unicode_width::UnicodeWidthStr;

use super::evidence::Evidence;
use crate::analysis::{Analysis, Bias, Component, ComponentVerdict, Verdict};
use crate::cli::failure::Failure;
use crate::cli::json::{Exact, Json};
use crate::cli::numbers::{Digits, ROUNDED};
use crate::explain::number::{brief_bounds, is_brief};
use crate::explain::vacuity::{self, UnusedSymbols, Vacuity};
use crate::explain::wording;
use crate::machine::{Ambiguity, Theorem, Transducer};
use crate::support::text::{count, thousands, visible};

/// Text lists stop here. JSON has everything.
const LISTED: usize = 12;
/// Transitions of a run that are shown.
const RUN_LENGTH: usize = 40;

pub(in crate::cli) fn text(
    out: &mut dyn Write,
    analysis: &Analysis,
    evidence: &Evidence,
) -> io::Result<()> {
    let machine = analysis.transducer();
    writeln!(out, "{}", visible(&analysis.summary()))?;
    let mut detail = |line: String| writeln!(out, "  {}", visible(&line));
    vacuity::remarks(analysis)
        .into_iter()
        .try_for_each(&mut detail)?;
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
    if let Some(ambiguity) = analysis.ambiguity() {
        return aligned_runs(machine, ambiguity)
            .into_iter()
            .try_for_each(detail);
    }
    if analysis.is_vacuous() && analysis.accepts_something() {
        detail("no component has radius 1 and an accepting state".into())?;
    }
    // When the list is cut, the components that decide the verdict come first.
    let mut components: Vec<Component> = analysis.components().collect();
    if components.len() > LISTED {
        components.sort_by_key(|component| {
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
fn witness_lines(component: Component, evidence: &Evidence) -> Vec<String> {
    let mut lines = Vec::new();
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

pub(in crate::cli) fn component_line(component: Component) -> String {
    let verdict = match component.verdict() {
        ComponentVerdict::Preserves => "preserves",
        ComponentVerdict::Irrelevant => "does not count",
        ComponentVerdict::Undecided => "is not decided",
        ComponentVerdict::DoesNotPreserve | ComponentVerdict::FiniteOutput => "does not preserve",
    };
    format!(
        "component {}, radius {}, {verdict}: {}",
        wording::component_name(component, 6),
        wording::radius(&component.radius()),
        wording::component_reason(component)
    )
}

/// The two runs, one above the other, with the part that repeats in brackets.
fn aligned_runs(machine: &Transducer, ambiguity: &Ambiguity) -> [String; 2] {
    let transition = |side: usize, step: usize| &machine.transitions()[ambiguity.runs[side][step]];
    let mut lines = ["run 1:".to_string(), "run 2:".to_string()];
    let mut append = |cell: &dyn Fn(usize) -> String| {
        let cells = [0, 1].map(|side| visible(&cell(side)).into_owned());
        let width = cells[0].width().max(cells[1].width());
        for (line, cell) in lines.iter_mut().zip(&cells) {
            *line += &format!(" {cell}{}", " ".repeat(width - cell.width()));
        }
    };
    append(&|side| machine.name(transition(side, 0).from).into());
    for step in 0..ambiguity.runs[0].len().min(RUN_LENGTH) {
        if step == ambiguity.prefix.len() {
            append(&|_| "(".into());
        }
        append(&|side| {
            format!(
                "-{}|{}->",
                machine.input().name(transition(side, step).read),
                machine.output().show(transition(side, step).write())
            )
        });
        append(&|side| machine.name(transition(side, step).to).into());
    }
    append(&|_| {
        if ambiguity.runs[0].len() > RUN_LENGTH {
            "… --json has the rest"
        } else {
            ")^ω"
        }
        .into()
    });
    lines
}

/// The keys of `check`. `more` adds to each component.
pub(in crate::cli) fn json(
    json: &mut Json,
    path: &Path,
    analysis: &Analysis,
    evidence: &Evidence,
    more: impl Fn(&mut Json, Component) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let machine = analysis.transducer();
    json.field("file", path.to_string_lossy())?;
    let verdict = match analysis.verdict() {
        Verdict::Preserves => "preserves",
        Verdict::DoesNotPreserve => "does-not-preserve",
        Verdict::Ambiguous => "ambiguous",
        Verdict::Undecided => "undecided",
    };
    json.field("verdict", verdict)?;
    json.field("source", analysis.source().to_string())?;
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
    if let Some(ambiguity) = analysis.ambiguity() {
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
    json.key("components")?
        .array(analysis.components(), |json, component| {
            json.object(|json| {
                component_json(json, component)?;
                witness_json(json, component, evidence, &unused)?;
                more(json, component)
            })
        })
}

fn ambiguity_json(json: &mut Json, machine: &Transducer, ambiguity: &Ambiguity) -> io::Result<()> {
    json.word("prefix", machine.input(), &ambiguity.prefix)?;
    json.word("loop", machine.input(), &ambiguity.cycle)?;
    let transition = |json: &mut Json, &place: &usize| {
        let transition = &machine.transitions()[place];
        json.object(|json| {
            json.field("from", machine.name(transition.from))?;
            json.field("read", machine.input().name(transition.read))?;
            json.word("write", machine.output(), transition.write())?;
            json.field("to", machine.name(transition.to))
        })
    };
    json.key("runs")?.array(&ambiguity.runs, |json, run| {
        let (prefix, cycle) = run.split_at(ambiguity.prefix.len());
        json.object(|json| {
            json.key("prefix")?.array(prefix, transition)?;
            json.key("loop")?.array(cycle, transition)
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

fn component_json(json: &mut Json, component: Component) -> io::Result<()> {
    json.list("states", component.states())?;
    json.field("accepting", component.has_accepting_state())?;
    let radius = component.radius();
    json.field("radius_is_one", radius.is_one())?;
    json.field("radius", radius.middle())?;
    match radius.exact() {
        Some(exact) => json.field("radius_exact", Exact(exact))?,
        None => {
            // One step outwards covers the rounding to a float.
            let [lower, upper] =
                [&radius.lower, &radius.upper].map(|bound| bound.to_f64().unwrap_or_default());
            json.field(
                "radius_bounds",
                [lower.next_down().max(0.0), upper.next_up().min(1.0)],
            )?;
        }
    }
    let verdict = match component.verdict() {
        ComponentVerdict::Preserves => "preserves",
        ComponentVerdict::DoesNotPreserve => "does-not-preserve",
        ComponentVerdict::FiniteOutput => "finite-output",
        ComponentVerdict::Irrelevant => "irrelevant",
        ComponentVerdict::Undecided => "undecided",
    };
    json.field("verdict", verdict)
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
