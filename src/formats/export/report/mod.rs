//! A LaTeX document that goes from the machine to its verdict, one step of the algorithm at a time.

mod component;

use num_rational::BigRational;

use super::latex::{self, name, text, word};
use super::tikz::Diagram;
use super::{Export, put};
use crate::analysis::{Analysis, ComponentVerdict};
use crate::explain::number::is_brief;
use crate::explain::wording;
use crate::machine::{Ambiguity, State, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, thousands};

/// The most states, transitions or symbols in a report.
const MAX_SIZE: usize = 2_000;
/// Past these a figure cannot be read on a page.
const MAX_DRAWN_STATES: usize = 16;
const MAX_DRAWN_TRANSITIONS: usize = 48;
const MAX_NOTE_CHARACTERS: usize = 20_000;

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
    analysis: &Analysis,
    title: &str,
    notes: &str,
    control: &Control,
) -> Result<Export> {
    let machine = analysis.transducer();
    let sizes = [
        machine.states().len(),
        machine.transitions().len(),
        machine.input().len(),
        machine.output().len(),
    ];
    if sizes.iter().any(|&size| size > MAX_SIZE) {
        return Err(Error::Limit(format!(
            "a report is limited to {} states, transitions or symbols; use `borel check`, or write single matrices as CSV",
            thousands(MAX_SIZE)
        )));
    }
    let mut report = Report {
        analysis,
        machine,
        control,
        text: PREAMBLE.into(),
        entries: 0,
        is_abridged: false,
    };
    let head = |raw: &str, length| text(&raw.chars().take(length).collect::<String>());
    let title = if title.is_empty() {
        "Normality of a transducer"
    } else {
        title
    };
    put!(report.text, "{{\\LARGE {}\\par}}\n", head(title, 200));
    put!(
        report.text,
        "\\textbf{{{}.}}\n",
        sentence(&analysis.summary())
    );
    for paragraph in notes
        .chars()
        .take(MAX_NOTE_CHARACTERS)
        .collect::<String>()
        .split("\n\n")
    {
        put!(
            report.text,
            "{}\n",
            text(&paragraph.replace(['\n', '\t'], " "))
        );
    }
    report.transducer()?;
    match analysis.ambiguity() {
        Some(ambiguity) => report.ambiguity(ambiguity),
        None => report.components()?,
    }
    put!(
        report.text,
        "\\section{{Verdict}}\n{}.",
        sentence(&analysis.summary())
    );
    let mut export = latex::export(report.text + "\\end{document}\n");
    if report.is_abridged {
        export
            .notices
            .push("the report leaves out what is too large for it, and says where".into());
    }
    Ok(export)
}

/// A sentence of the analysis, with the two powers that those have set as powers.
fn sentence(raw: &str) -> String {
    text(&raw.chars().take(MAX_NOTE_CHARACTERS).collect::<String>())
        .replace("\\textasciicircum{}k", "$^k$")
        .replace(")\\textasciicircum{}\\ensuremath{\\omega}", ")$^\\omega$")
}

/// A fraction that fits a page, or else its first digits.
fn number(value: &BigRational) -> String {
    match is_brief(value) {
        true => latex::number(value, None),
        false => format!("{{\\approx}}{}", latex::number(value, Some(6))),
    }
}

/// Formulas as running text, which may break between any two.
fn list(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.map(|item| format!("\\mbox{{${item}$}}")).collect();
    // TeX holds a paragraph in memory until it ends.
    let paragraphs: Vec<String> = items.chunks(500).map(|items| items.join(",\n")).collect();
    if items.is_empty() {
        "none".into()
    } else {
        paragraphs.join(",\n\n")
    }
}

struct Report<'a> {
    analysis: &'a Analysis,
    machine: &'a Transducer,
    control: &'a Control,
    text: String,
    /// The cells and entries that have been set.
    entries: usize,
    is_abridged: bool,
}

impl Report<'_> {
    fn states(&self, states: impl Iterator<Item = State>) -> String {
        list(states.map(|state| name(self.machine.name(state))))
    }

    fn arrow(&self, transition: &Transition) -> String {
        let machine = self.machine;
        format!(
            "{} \\xrightarrow{{{}|{}}} {}",
            name(machine.name(transition.from)),
            word(machine.input(), &[transition.read]),
            word(machine.output(), transition.write()),
            name(machine.name(transition.to))
        )
    }

    fn figure(&mut self, diagram: Result<Diagram>) -> Result<()> {
        match diagram {
            Ok(diagram) if diagram.fits(MAX_DRAWN_STATES, MAX_DRAWN_TRANSITIONS) => {
                put!(self.text, "\\fit{{{}}}", diagram.picture());
            }
            Ok(_) | Err(Error::Limit(_)) => put!(self.text, "It is too large to draw here.\n"),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn transducer(&mut self) -> Result<()> {
        let machine = self.machine;
        let (states, transitions) = (machine.states(), machine.transitions());
        put!(self.text, "\\section{{The transducer}}");
        put!(
            self.text,
            "It has {} and {}.",
            count(states.len(), "state"),
            count(transitions.len(), "transition")
        );
        self.figure(Diagram::transducer(machine))?;
        let source = match self.analysis.source() {
            source if source.is_uniform() => "independent letters, equally likely".into(),
            source => sentence(&source.to_string().replace(',', ", ").replace(';', "; ")),
        };
        for (term, items) in [
            ("Input alphabet", list(machine.input().names().map(name))),
            ("Output alphabet", list(machine.output().names().map(name))),
            ("Source", source),
            ("Initial states", self.states(machine.initial_states())),
            (
                "Accepting states",
                self.states(states.filter(|&q| machine.is_accepting(q))),
            ),
            (
                "Transitions",
                list(transitions.iter().map(|t| self.arrow(t))),
            ),
        ] {
            put!(self.text, "\\textit{{{term}:}} {items}.\n");
        }
        let useless = self.states(self.analysis.useless_states());
        put!(self.text, "\\section{{Trimming and ambiguity}}");
        put!(
            self.text,
            "States on no accepting run, which are left out from here on: {useless}.\n"
        );
        Ok(())
    }

    fn ambiguity(&mut self, ambiguity: &Ambiguity) {
        let [prefix, cycle] =
            [&ambiguity.prefix, &ambiguity.cycle].map(|w| word(self.machine.input(), w));
        put!(
            self.text,
            "The input $uv^\\omega$ with $u = {prefix}$ and $v = {cycle}$ has two accepting runs.\n"
        );
        for (title, run) in ["First", "Second"].into_iter().zip(&ambiguity.runs) {
            let (on_prefix, on_cycle) = run.split_at(ambiguity.prefix.len());
            let [on_prefix, on_cycle] = [on_prefix, on_cycle].map(|places| {
                let steps = places
                    .iter()
                    .take(MAX_SIZE)
                    .map(|&at| self.arrow(&self.machine.transitions()[at]));
                list(steps.chain((places.len() > MAX_SIZE).then(|| "\\dots".into())))
            });
            put!(
                self.text,
                "\\textit{{{title} run,}} on $u$: {on_prefix};\nand for ever on $v$: {on_cycle}.\n"
            );
        }
    }

    fn components(&mut self) -> Result<()> {
        let measure = number(&self.analysis.domain_measure(self.control)?);
        put!(
            self.text,
            "No input has two accepting runs. The accepted inputs have measure ${measure}$."
        );
        put!(self.text, "\\section{{Components}}");
        put!(
            self.text,
            "A strongly connected component counts when it has spectral radius $\\rho = 1$ and an accepting state.\n"
        );
        for (index, component) in (1..).zip(self.analysis.components()) {
            let (states, radius) = (
                sentence(&wording::component_name(component, 12)),
                text(&wording::radius(&component.radius())),
            );
            let counts = if component.verdict() == ComponentVerdict::Irrelevant {
                "does not count"
            } else {
                "counts"
            };
            let reason = sentence(&wording::component_reason(component));
            put!(
                self.text,
                "Component {index}, {states}, has $\\rho$ {radius} and {counts}: {reason}.\n"
            );
        }
        for (index, component) in (1..).zip(self.analysis.components()) {
            // A lone state's matrix is its radius.
            if component.verdict() != ComponentVerdict::Irrelevant || component.states().len() > 1 {
                put!(self.text, "\\section{{Component {index}}}");
                self.component(component)?;
            }
        }
        Ok(())
    }
}
