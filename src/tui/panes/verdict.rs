//! The verdict, its reason, and what else is known of the machine.

use super::common::{progress, scrolled};
use super::why;
use crate::analysis::{Analysis, Verdict};
use crate::explain::{slips, wording};
use crate::machine::Ambiguity;
use crate::machine::Source;
use crate::support::text::sentence;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::document::edit::Side;
use crate::workbench::document::lines::label;
use crate::workbench::inspect::Standing;
use crate::workbench::reference;
use crate::workbench::view::Pane;

/// Enough for most verdicts, so that the panes above do not move with each edit.
const LEAST_LINES: usize = 2;
const MOST_MOVES: usize = 60;
/// A source over more letters is too long to spell in each frame.
const MOST_LETTERS: usize = 10;

pub(in crate::tui) fn height(screen: &mut Canvas, workbench: &Workbench) -> usize {
    if let Some(open) = &workbench.why {
        return why::height(&screen.inside().padded(), open, &finding(workbench)) + 2;
    }
    lines(&screen.inside().padded(), workbench)
        .len()
        .max(LEAST_LINES)
        + 2
}

pub(in crate::tui) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let has_focus = workbench.focus == Pane::Verdict;
    let title = if workbench.why.is_some() {
        "Why"
    } else {
        "Verdict"
    };
    pane.frame(&[span(title, Tone::Strong)], has_focus);
    let session = workbench.document.session();
    let laws = [
        ("source", &session.source, Side::Input),
        ("target", &session.target, Side::Output),
    ];
    let laws = Vec::from_iter(laws.into_iter().filter(|it| !it.1.is_uniform()));
    let caption = |&(name, law, side): &(&str, &Source, Side)| {
        let is_short = side.of(workbench.machine()).len() <= MOST_LETTERS;
        let text = if is_short || law.order().is_none() {
            law.brief()
        } else {
            "…".into()
        };
        let text = pane.elide(&text, pane.width() / 3);
        match law.order() {
            Some(0) if laws.len() == 1 => format!("Bernoulli {name} {text}"),
            Some(1) if laws.len() == 1 => format!("Markov {name} {text}"),
            _ => format!("{name} {text}"),
        }
    };
    if !laws.is_empty() {
        let text = Vec::from_iter(laws.iter().map(caption)).join(" · ");
        pane.caption(0, true, &[span(text, Tone::Label)]);
    }
    if let Some(open) = &workbench.why {
        return why::draw(pane, open, &finding(workbench), has_focus);
    }
    let differs =
        workbench.compared.differs() && workbench.files.doubt(&workbench.document).is_none();
    let enter = if has_focus {
        "Enter"
    } else {
        "Enter in this pane"
    };
    let keys = [
        workbench.can_say_why().then(|| "w says why".to_owned()),
        differs.then(|| format!("{enter} shows the difference")),
    ];
    let keys = Vec::from_iter(keys.into_iter().flatten());
    if !keys.is_empty() {
        pane.footnote(false, &[span(keys.join(" · "), Tone::Faint)]);
    }
    let lines = lines(&pane.inside().padded(), workbench);
    scrolled(pane, &lines, &workbench.inspector.results.scroll);
}

pub(in crate::tui) fn headline(workbench: &Workbench) -> Vec<Span> {
    match workbench.files.doubt(&workbench.document) {
        Some(doubt) => vec![
            span(sentence(doubt.title()), Tone::Warning),
            span(format!(": {}", doubt.cause), Tone::Plain),
        ],
        None if workbench.is_previewing() => [
            vec![span("With the mend: ", Tone::Changed)],
            finding(workbench),
        ]
        .concat(),
        None => finding(workbench),
    }
}

/// An old verdict is reworded, so that nothing that reads the screen takes it for current.
fn in_the_past(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Preserves => "passed",
        Verdict::DoesNotPreserve => "failed",
        Verdict::Ambiguous => "had two runs on one input",
        Verdict::Undecided => "had no verdict yet",
    }
}

/// For an ambiguous machine it says so, whatever is known of its every run.
fn finding(workbench: &Workbench) -> Vec<Span> {
    let results = &workbench.inspector.results;
    match results.two_runs() {
        _ if workbench.is_unlisted() => linear_verdict(workbench),
        Some(reason) => vec![
            span("Ambiguous", Tone::Changed),
            span(format!(": {reason}"), Tone::Plain),
        ],
        None => verdict(workbench),
    }
}

fn tone_of(verdict: Verdict, is_vacuous: bool) -> Tone {
    match verdict {
        Verdict::DoesNotPreserve => Tone::Bad,
        Verdict::Preserves if !is_vacuous => Tone::Good,
        _ => Tone::Changed,
    }
}

fn verdict(workbench: &Workbench) -> Vec<Span> {
    let (head, tone, reason) = match workbench.inspector.results.verdict() {
        Standing::Computing(activity, _) => {
            return vec![span(progress("Computing", activity), Tone::Changed)];
        }
        Standing::Failed(cause) => ("No verdict", Tone::Changed, format!(": {cause}")),
        Standing::Current(decision) => {
            let tone = tone_of(decision.verdict, decision.is_vacuous);
            (&decision.headline[..], tone, decision.reason.clone())
        }
    };
    vec![span(head, tone), span(reason, Tone::Plain)]
}

fn linear_verdict(workbench: &Workbench) -> Vec<Span> {
    let told = &workbench.unlisted.told;
    match told.current() {
        None => vec![span(progress("Computing", told.activity()), Tone::Changed)],
        Some(Err(error)) => vec![
            span("No verdict", Tone::Changed),
            span(format!(": {error}"), Tone::Plain),
        ],
        Some(Ok(told)) => {
            let tone = tone_of(told.verdict, false);
            vec![span(&told.headline, tone), span(&told.reason, Tone::Plain)]
        }
    }
}

/// What goes beneath `Ambiguous`.
fn every_run(workbench: &Workbench, analysis: &Analysis) -> Vec<Span> {
    let rest = match wording::diamond(analysis) {
        _ if analysis.is_about_every_run() => verdict(workbench),
        Some(diamond) => vec![span(format!("no verdict, since {diamond}"), Tone::Plain)],
        None => vec![span(
            "no verdict, since the search for a diamond is out of reach",
            Tone::Plain,
        )],
    };
    [span("On every run: ", Tone::Label)]
        .into_iter()
        .chain(rest)
        .collect()
}

/// How the machine stands to the pinned reference, if there is one.
fn agreement(workbench: &Workbench) -> Vec<Span> {
    let Some(pinned) = &workbench.document.session().reference else {
        return Vec::new();
    };
    let name = reference::label(pinned);
    let account = match workbench.compared.current() {
        Some(Ok(account)) => account,
        Some(Err(error)) => {
            let head = span(format!("Not compared with {name}"), Tone::Changed);
            return vec![head, span(format!(": {error}"), Tone::Plain)];
        }
        None => {
            let doing = format!("Comparing with {name}");
            return vec![span(
                progress(&doing, workbench.compared.activity()),
                Tone::Changed,
            )];
        }
    };
    let head = match pinned.options.round_trip {
        true => account.headline().into(),
        false => format!("{} to {name}", account.headline()),
    };
    let mut rest = format!(": {}.", account.reason());
    if account.comparison.is_equal() {
        return vec![span(head, Tone::Good), span(rest, Tone::Plain)];
    }
    rest.extend(account.remarks.iter().map(|remark| format!(" {remark}")));
    vec![span(head, Tone::Bad), span(rest, Tone::Plain)]
}

fn lines(canvas: &Canvas, workbench: &Workbench) -> Vec<Vec<Span>> {
    let mut lines = canvas.wrap(&headline(workbench), 20);
    let results = &workbench.inspector.results;
    if let Some(doubt) = workbench.files.doubt(&workbench.document) {
        let last = match (
            doubt.is_certain,
            results.decision().filter(|_| !workbench.is_unlisted()),
        ) {
            (true, Some(old)) => format!(
                "Before the change, the machine {}.",
                in_the_past(old.verdict)
            ),
            (true, None) => String::new(),
            (false, _) => (finding(workbench).into_iter())
                .fold("As last read: ".into(), |text: String, it| {
                    text + it.0.as_str()
                }),
        };
        lines.extend(canvas.wrap(&[span(last, Tone::Faint)], 20));
        return lines;
    }
    if workbench.is_unlisted() {
        let remarks = workbench
            .unlisted
            .told
            .value()
            .map(|it| span(&it.remarks, Tone::Plain));
        lines.extend(canvas.wrap(&agreement(workbench), 20));
        lines.extend(canvas.wrap(remarks.as_slice(), 20));
        return lines;
    }
    let analysis = results.edition_findings().map(|it| &it.answer.analysis);
    if let Some((analysis, witness)) = analysis.and_then(|it| Some((it, it.ambiguity()?))) {
        lines.extend(runs(canvas, analysis, witness));
        let cause = slips::ambiguity(analysis).map(|it| span(sentence(&it) + ".", Tone::Plain));
        lines.extend(canvas.wrap(cause.as_slice(), 20));
        lines.extend(canvas.wrap(&every_run(workbench, analysis), 20));
        lines.extend(canvas.wrap(&agreement(workbench), 20));
        return lines;
    }
    lines.extend(canvas.wrap(&agreement(workbench), 20));
    let at_point = results.at_point().into_iter();
    let description = at_point.chain(results.description().iter().map(String::as_str));
    let description = [span(Vec::from_iter(description).join(" "), Tone::Plain)];
    match results.verdict() {
        Standing::Computing(_, Some(old)) => {
            let was = in_the_past(old.verdict);
            let note = format!("Outdated: before the edit, the machine {was}.");
            lines.push(vec![span(note, Tone::Faint)]);
        }
        _ if analysis.is_some() => lines.extend(canvas.wrap(&description, 20)),
        _ => {}
    }
    lines
}

/// The two runs, move above move.
fn runs(canvas: &Canvas, analysis: &Analysis, witness: &Ambiguity) -> [Vec<Span>; 2] {
    let machine = analysis.transducer();
    let mut lines = ["run 1  ", "run 2  "].map(|name| vec![span(name, Tone::Faint)]);
    let mut column = |texts: [String; 2], tone| {
        let width = texts
            .iter()
            .map(|text| canvas.measure(text))
            .max()
            .unwrap_or(0);
        for (line, text) in lines.iter_mut().zip(texts) {
            let gap = " ".repeat(width - canvas.measure(&text));
            line.push(span(text + &gap, tone));
        }
    };
    let name = |state| canvas.elide(machine.name(state), 16);
    let length = witness.runs[0].len();
    for step in 0..length.min(MOST_MOVES) {
        let places = witness.runs.each_ref().map(|run| run[step]);
        let moves = places.map(|place| &machine.transitions()[place]);
        if step == 0 {
            column(moves.map(|t| name(t.from)), Tone::Plain);
        }
        if step == witness.prefix.len() {
            column([" (", " ("].map(String::from), Tone::Label);
        }
        let text = moves.map(|t| {
            let (read, write) = label(machine, t);
            format!(" -{read}|{}→ {}", canvas.elide(&write, 16), name(t.to))
        });
        column(
            text,
            if places[0] == places[1] {
                Tone::Plain
            } else {
                Tone::Strong
            },
        );
    }
    let end = if length > MOST_MOVES { " …" } else { " )^ω" };
    column([end, end].map(String::from), Tone::Label);
    lines
}
