//! What every section of a report is set with.

use crate::explain::linear::LinearStatistics;
use crate::explain::number::is_brief;
use crate::explain::quantity::if_brief;
use crate::explain::{Answer, Quantity};
use crate::formats::export::diagram::{Diagram, tikz_picture};
use crate::formats::export::latex::{self, name, text, word};
use crate::formats::export::put;
use crate::machine::{State, Transducer, Transition};
use crate::statistics::Levels;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// Past these a figure cannot be read on a page.
const MAX_DRAWN_STATES: usize = 16;
const MAX_DRAWN_TRANSITIONS: usize = 48;
pub(super) const MAX_NOTE_CHARACTERS: usize = 20_000;

/// A sentence of the analysis, with the two powers that those have set as powers.
pub(super) fn sentence(raw: &str) -> String {
    text(&raw.chars().take(MAX_NOTE_CHARACTERS).collect::<String>())
        .replace("\\textasciicircum{}k", "$^k$")
        .replace(")\\textasciicircum{}\\ensuremath{\\omega}", ")$^\\omega$")
}

/// A fraction that fits a page, or else its first digits. A formula that does not is described.
pub(super) fn number(value: &Quantity) -> String {
    match value {
        Quantity::Number(value) if is_brief(value) => latex::number(value, None),
        Quantity::Number(value) => format!("{{\\approx}}{}", latex::number(value, Some(6))),
        Quantity::Formula(formula) if if_brief(formula).is_some() => formula.latex(),
        Quantity::Formula(_) => format!("\\mbox{{{}}}", text(&value.brief())),
    }
}

/// Formulas as running text, which may break between any two.
pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.map(|item| format!("\\mbox{{${item}$}}")).collect();
    // TeX holds a paragraph in memory until it ends.
    let paragraphs: Vec<String> = items.chunks(500).map(|items| items.join(",\n")).collect();
    if items.is_empty() {
        "none".into()
    } else {
        paragraphs.join(",\n\n")
    }
}

/// The document so far, and what it is about.
pub(super) struct Page<'a> {
    pub answer: &'a Answer,
    pub machine: &'a Transducer,
    pub levels: Option<Levels>,
    /// The figures of the machine's linear form, which hold for every component.
    pub linear: Option<LinearStatistics>,
    pub control: &'a Control,
    pub text: String,
    /// The cells and entries that have been set.
    pub entries: usize,
    pub is_abridged: bool,
}

impl Page<'_> {
    /// A sentence of the analysis, with the formulas that it quotes set as formulas.
    pub fn sentence(&self, raw: &str) -> String {
        let quoted = self.answer.quoted_formulas().into_iter();
        let found = quoted.filter_map(|(lead, formula)| {
            let (before, after) = raw.split_once(&format!("{lead}{}", if_brief(&formula)?))?;
            let is_whole = after.is_empty() || after.starts_with(',');
            is_whole.then(|| {
                format!(
                    "{}${}${}",
                    sentence(&format!("{before}{lead}")),
                    formula.latex(),
                    sentence(after)
                )
            })
        });
        found.last().unwrap_or_else(|| sentence(raw))
    }

    pub fn states(&self, states: impl Iterator<Item = State>) -> String {
        list(states.map(|state| name(self.machine.name(state))))
    }

    pub fn arrow(&self, transition: &Transition) -> String {
        let machine = self.machine;
        format!(
            "{} \\xrightarrow{{{}|{}}} {}",
            name(machine.name(transition.from)),
            word(machine.input(), &[transition.read]),
            word(machine.output(), transition.write()),
            name(machine.name(transition.to))
        )
    }

    pub fn figure(&mut self, diagram: Result<Diagram>) -> Result<()> {
        match diagram {
            Ok(diagram) if diagram.fits(MAX_DRAWN_STATES, MAX_DRAWN_TRANSITIONS) => {
                put!(self.text, "\\fit{{{}}}", tikz_picture(&diagram));
            }
            Ok(_) | Err(Error::Limit(_)) => put!(self.text, "It is too large to draw here.\n"),
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
