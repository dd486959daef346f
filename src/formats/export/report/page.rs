//! What every section of a report is set with.

use num_rational::BigRational;

use crate::analysis::Analysis;
use crate::explain::number::is_brief;
use crate::formats::export::latex::{self, name, text, word};
use crate::formats::export::put;
use crate::formats::export::tikz::Diagram;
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

/// A fraction that fits a page, or else its first digits.
pub(super) fn number(value: &BigRational) -> String {
    match is_brief(value) {
        true => latex::number(value, None),
        false => format!("{{\\approx}}{}", latex::number(value, Some(6))),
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
    pub analysis: &'a Analysis,
    pub machine: &'a Transducer,
    pub levels: Option<Levels>,
    pub control: &'a Control,
    pub text: String,
    /// The cells and entries that have been set.
    pub entries: usize,
    pub is_abridged: bool,
}

impl Page<'_> {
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
                put!(self.text, "\\fit{{{}}}", diagram.picture());
            }
            Ok(_) | Err(Error::Limit(_)) => put!(self.text, "It is too large to draw here.\n"),
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
