//! A LaTeX document that goes from the machine to its verdict, one step of the algorithm at a time.

mod component;
mod page;
mod statistics;

use page::{MAX_NOTE_CHARACTERS, Page, list, number, sentence};

use super::diagram::{Diagram, Medium};
use super::latex::{self, name, text, word};
use super::{Export, put};
use crate::analysis::{ComponentVerdict, Verdict};
use crate::circuit::linear::LinearCircuit;
use crate::explain::linear::LinearStatistics;
use crate::explain::{Answer, Part, wording};
use crate::machine::Ambiguity;
use crate::statistics::Levels;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, thousands};

/// The most states, transitions or symbols in a report.
const MAX_SIZE: usize = 2_000;
/// A longer source or target is described, and not spelled out.
const LONGEST_LAW: usize = 20_000;

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,longtable,tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\setlength{\lineskip}{3pt}\setlength{\lineskiplimit}{3pt}
\raggedright
% Centres its argument, and shrinks it if it is wider than the text.
\newsavebox{\fitted}
\newcommand{\fit}[1]{\par\nopagebreak\medskip\sbox{\fitted}{#1}\centerline{\ifdim\wd\fitted>\linewidth
  \resizebox{\linewidth}{!}{\usebox{\fitted}}\else\usebox{\fitted}\fi}\par\smallskip}
\begin{document}
";

/// The report on an analysed machine, under a title and notes that may be empty.
pub(crate) fn write(
    answer: &Answer,
    title: &str,
    notes: &str,
    levels: Option<Levels>,
    circuit: Option<&LinearCircuit>,
    control: &Control,
) -> Result<Export> {
    let (analysis, machine) = (&answer.analysis, answer.analysis.transducer());
    let sizes = [
        machine.states().len(),
        machine.transitions().len(),
        machine.input().len(),
        machine.output().len(),
    ];
    if sizes.iter().any(|&size| size > MAX_SIZE) {
        return Err(Error::Limit(format!(
            "a report is limited to {} states, transitions or symbols; write single matrices as CSV",
            thousands(MAX_SIZE)
        )));
    }
    let mut page = Page {
        answer,
        machine,
        levels,
        linear: LinearStatistics::beside_listing(
            circuit,
            answer.analysis.source(),
            &Default::default(),
            None,
            control,
        )?,
        control,
        text: PREAMBLE.into(),
        entries: 0,
        is_abridged: false,
    };
    let summary = page.sentence(&answer.summary().concat());
    let head = |raw: &str, length| text(&raw.chars().take(length).collect::<String>());
    let title = if title.is_empty() {
        "Normality of a transducer"
    } else {
        title
    };
    put!(page.text, "{{\\LARGE {}\\par}}\n", head(title, 200));
    put!(page.text, "\\textbf{{{}.}}\n", summary);
    for paragraph in notes
        .chars()
        .take(MAX_NOTE_CHARACTERS)
        .collect::<String>()
        .split("\n\n")
    {
        put!(
            page.text,
            "{}\n",
            text(&paragraph.replace(['\n', '\t'], " "))
        );
    }
    transducer(&mut page)?;
    if let Some(ambiguity) = analysis.ambiguity() {
        two_runs(&mut page, ambiguity);
    }
    if answer.verdict() != Verdict::Ambiguous {
        components(&mut page)?;
    }
    put!(page.text, "\\section{{Verdict}}\n{}.", summary);
    for remark in answer.parameter_remarks() {
        put!(page.text, "Besides, {}.", sentence(&remark));
    }
    let mut export = latex::export(page.text + "\\end{document}\n");
    if page.is_abridged {
        export
            .notices
            .push("the report leaves out what is too large for it, and says where".into());
    }
    Ok(export)
}

fn transducer(page: &mut Page<'_>) -> Result<()> {
    let machine = page.machine;
    let (states, transitions) = (machine.states(), machine.transitions());
    put!(page.text, "\\section{{The transducer}}");
    put!(
        page.text,
        "It has {} and {}.",
        count(states.len(), "state"),
        count(transitions.len(), "transition")
    );
    page.figure(Diagram::transducer(machine, Medium::Tikz))?;
    let analysis = &page.answer.analysis;
    let [source, target] =
        [analysis.source(), analysis.target()].map(|law| match law.is_uniform() {
            true => "independent letters, equally likely".into(),
            false => {
                let text = Some(law.to_string()).filter(|it| it.len() <= LONGEST_LAW);
                sentence(
                    &text
                        .unwrap_or_else(|| law.brief())
                        .replace(',', ", ")
                        .replace(';', "; "),
                )
            }
        });
    let has_target = !analysis.target().is_uniform();
    for (term, items) in [
        ("Input alphabet", list(machine.input().names().map(name))),
        ("Output alphabet", list(machine.output().names().map(name))),
        ("Source", source),
        ("Target", target),
        ("Initial states", page.states(machine.initial_states())),
        (
            "Accepting states",
            page.states(states.filter(|&q| machine.is_accepting(q))),
        ),
        (
            "Transitions",
            list(transitions.iter().map(|t| page.arrow(t))),
        ),
    ] {
        if term != "Target" || has_target {
            put!(page.text, "\\textit{{{term}:}} {items}.\n");
        }
    }
    let useless = page.states(page.answer.analysis.useless_states());
    put!(page.text, "\\section{{Trimming and ambiguity}}");
    put!(
        page.text,
        "States on no accepting run, which are left out from here on: {useless}.\n"
    );
    Ok(())
}

fn two_runs(page: &mut Page<'_>, ambiguity: &Ambiguity) {
    let [prefix, cycle] =
        [&ambiguity.prefix, &ambiguity.cycle].map(|w| word(page.machine.input(), w));
    put!(
        page.text,
        "The input $uv^\\omega$ with $u = {prefix}$ and $v = {cycle}$ has two accepting runs.\n"
    );
    for (title, run) in ["First", "Second"].into_iter().zip(&ambiguity.runs) {
        let (on_prefix, on_cycle) = run.split_at(ambiguity.prefix.len());
        let [on_prefix, on_cycle] = [on_prefix, on_cycle].map(|places| {
            let steps = places
                .iter()
                .take(MAX_SIZE)
                .map(|&at| page.arrow(&page.machine.transitions()[at]));
            list(steps.chain((places.len() > MAX_SIZE).then(|| "\\dots".into())))
        });
        put!(
            page.text,
            "\\textit{{{title} run,}} on $u$: {on_prefix};\nand for ever on $v$: {on_cycle}.\n"
        );
    }
}

fn components(page: &mut Page<'_>) -> Result<()> {
    match page.answer.domain_measure(page.control)? {
        Some(measure) => put!(
            page.text,
            "No input has two accepting runs. The accepted inputs have measure ${}$.",
            number(&measure)
        ),
        None => put!(
            page.text,
            "No accepting component has two paths with the same ends and input, so what follows holds for every accepting run."
        ),
    }
    put!(page.text, "\\section{{Components}}");
    put!(
        page.text,
        "A strongly connected component counts when it has spectral radius $\\rho = 1$ and an accepting state.\n"
    );
    for (index, part @ Part { component, .. }) in (1..).zip(page.answer.parts()) {
        let (states, radius) = (
            sentence(&wording::component_name(component, 12)),
            text(&part.radius()),
        );
        let counts = if component.verdict() == ComponentVerdict::Irrelevant {
            "does not count"
        } else {
            "counts"
        };
        let reason = page.sentence(&part.reason());
        put!(
            page.text,
            "Component {index}, {states}, has $\\rho$ {radius} and {counts}: {reason}.\n"
        );
    }
    for (index, part @ Part { component, .. }) in (1..).zip(page.answer.parts()) {
        // A lone state's matrix is its radius.
        if component.verdict() != ComponentVerdict::Irrelevant || component.states().len() > 1 {
            put!(page.text, "\\section{{Component {index}}}");
            component::section(page, part)?;
        }
    }
    Ok(())
}
