//! Which figure or matrix is to be exported, and how.

use crate::analysis::Component;
use crate::explain::outline::{self, Step};
use crate::explain::{Answer, Part, Stage, wording};
use crate::machine::Alphabet;
use crate::support::error::{Error, Result};
use crate::support::text::{count, nfc, quoted, visible};

/// The most significant digits that may be asked for.
pub(crate) const MAX_DIGITS: u32 = 1_000;

/// What is drawn, in TikZ or SVG.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Figure {
    /// The machine itself
    Transducer,
    /// A component, split so that no transition writes more than one symbol
    Normalized,
    /// The trimmed weighted automaton that gives the frequencies of blocks
    Weighted,
    /// The smallest weighted automaton with those frequencies
    Minimal,
    /// A block's frequency and the rate, against the source's parameter. It may be CSV too
    Parameter,
}

/// Which figure or matrix is exported, and how. Each option is a flag of `borel convert`, and errors
/// name it so.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[non_exhaustive]
#[cfg_attr(feature = "cli", command(next_help_heading = "Figures and matrices", about = None, long_about = None))]
pub struct ExportOptions {
    /// For csv and latex: M, alpha, pi, stationary, P, E, E_star, D_b, mu_b, P_hat or pi_hat, where
    /// b is an output symbol
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "NAME", conflicts_with = "figure")
    )]
    pub matrix: Option<String>,
    /// For tikz and svg: what to draw; by default the transducer
    #[cfg_attr(feature = "cli", arg(long, value_name = "WHAT"))]
    pub figure: Option<Figure>,
    /// For the plot against a parameter: its block; by default the witness, else the first symbol
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "WORD", allow_hyphen_values = true)
    )]
    pub block: Option<String>,
    /// Which component, from 1; by default the first that fails, else the first that counts
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub component: Option<usize>,
    /// Round to this many significant digits, in place of exact fractions
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_DIGITS))))]
    pub digits: Option<u32>,
    /// Write a TikZ figure or LaTeX matrix as a whole document, not as a piece to \input
    #[cfg_attr(feature = "cli", arg(long))]
    pub standalone: bool,
}

impl ExportOptions {
    pub(crate) fn part<'a>(&self, answer: &'a Answer) -> Result<Part<'a>> {
        let analysis = &answer.analysis;
        let chosen = match self.component {
            Some(number) => number.checked_sub(1).and_then(|index| answer.part(index)),
            None => answer.deciding(),
        };
        chosen.ok_or_else(|| {
            Error::Invalid(match analysis.components().len() {
                0 => format!(
                    "the machine has no component: {}",
                    visible(&wording::reason(analysis,))
                ),
                all => format!(
                    "the machine has {}, numbered from 1",
                    count(all, "component")
                ),
            })
        })
    }
}

/// The stage that has this key, or this name on the screen.
pub(crate) fn find_stage(name: &str, component: Component<'_>, output: &Alphabet) -> Result<Stage> {
    let (stages, wanted) = (Vec::from_iter(outline::stages(component)), nfc(name));
    let key = |stage| Step::from(stage).typed_name(output);
    let is_named = |stage: &&Stage| key(**stage) == wanted || stage.name(output) == wanted;
    stages.iter().find(is_named).copied().ok_or_else(|| {
        let keys = stages.iter().take(24).map(|&stage| quoted(&key(stage)));
        Error::Invalid(format!(
            "component {} has no matrix {}; it has {}{}",
            component.index() + 1,
            quoted(name),
            keys.collect::<Vec<_>>().join(", "),
            if stages.len() > 24 { ", …" } else { "" }
        ))
    })
}
