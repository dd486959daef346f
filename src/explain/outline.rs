//! The outline of the algorithm: its steps, their order and their names. Text, JSON, LaTeX and the
//! workbench all follow it.

use super::stage::Stage;
use crate::analysis::{Component, ComponentVerdict};
use crate::machine::{Alphabet, Symbol};

/// In the order of the algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Trim,
    Ambiguity,
    M,
    Alpha,
    Pi,
    Stationary,
    P,
    Normalized,
    E,
    EStar,
    D,
    Mu,
    PHat,
    PiHat,
    Weighted,
    Minimal,
    Words,
    Verdict,
}

/// Each kind, its name in JSON and in a session file, and what it is.
const KINDS: [(Kind, &str, &str); 18] = {
    use Kind::*;
    [
        (Trim, "trim", "useful and useless states"),
        (Ambiguity, "ambiguity", "two accepting runs on one input"),
        (M, "M", "the adjacency matrix"),
        (Alpha, "alpha", "the measure of each state's future"),
        (Pi, "pi", "the left eigenvector"),
        (Stationary, "stationary", "the time spent in each state"),
        (P, "P", "the Markov chain"),
        (Normalized, "normalized", "the normalized transducer"),
        (E, "E", "the silent transitions"),
        (EStar, "E_star", "the silent runs"),
        (D, "D", "the transitions that write a symbol"),
        (Mu, "mu", "the weighted automaton's matrix for a symbol"),
        (PHat, "P_hat", "the chain of written symbols"),
        (PiHat, "pi_hat", "the initial weights"),
        (Weighted, "weighted", "the trimmed weighted automaton"),
        (Minimal, "minimal", "the minimal weighted automaton"),
        (
            Words,
            "equivalence",
            "the comparison with the expected frequencies",
        ),
        (Verdict, "verdict", "the conclusion"),
    ]
};

/// The kinds of step that one component has, in order. An irrelevant component has only `M`, and
/// one that writes nothing stops at `P`.
pub(crate) fn kinds(component: Component) -> impl Iterator<Item = Kind> + use<> {
    let last = match component.verdict() {
        ComponentVerdict::Irrelevant => Kind::M,
        ComponentVerdict::FiniteOutput => Kind::P,
        _ => Kind::Words,
    };
    Kind::all().filter(move |kind| (Kind::M..=last).contains(kind))
}

/// The matrices and vectors among those steps.
pub(crate) fn stages(component: Component) -> impl Iterator<Item = Stage> {
    kinds(component).flat_map(move |kind| kind.stages(component.output()))
}

impl Kind {
    pub fn all() -> impl Iterator<Item = Self> {
        KINDS.iter().map(|&(kind, ..)| kind)
    }

    pub fn key(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub fn about(self) -> &'static str {
        KINDS[self as usize].2
    }

    pub fn title(self) -> String {
        self.about()[..1].to_uppercase() + &self.about()[1..]
    }

    /// One sentence on a step that is not a matrix. A [`Stage`] has its own.
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Normalized => {
                "New states split each transition that writes more than one symbol."
            }
            Self::Weighted => "It keeps the states where π̂ is positive; nothing enters the others.",
            Self::Words => {
                "A word w is extended only when π̂ μ(w) is independent of the vectors kept before it."
            }
            _ => "",
        }
    }

    /// Its matrices: none, one, or one for each output symbol.
    pub fn stages(self, output: &Alphabet) -> impl Iterator<Item = Stage> + use<> {
        let count = if self.is_by_symbol() { output.len() } else { 1 };
        (0..count).filter_map(move |index| Step { kind: self, index }.stage())
    }

    /// Whether it has a step for each output symbol.
    pub fn is_by_symbol(self) -> bool {
        matches!(self, Self::D | Self::Mu)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    pub kind: Kind,
    /// The symbol of `D` or `μ`, or the word of the equivalence.
    pub index: usize,
}

impl Default for Step {
    fn default() -> Self {
        Kind::M.into()
    }
}

impl From<Kind> for Step {
    fn from(kind: Kind) -> Self {
        Self { kind, index: 0 }
    }
}

impl From<Stage> for Step {
    fn from(stage: Stage) -> Self {
        let index = match stage {
            Stage::D(symbol) | Stage::Mu(symbol) => symbol.index(),
            _ => 0,
        };
        let mut steps = KINDS.iter().map(|&(kind, ..)| Self { kind, index });
        steps
            .find(|step| step.stage() == Some(stage))
            .unwrap_or_default()
    }
}

impl Step {
    pub fn stage(self) -> Option<Stage> {
        let symbol = Symbol(self.index as u32);
        Some(match self.kind {
            Kind::M => Stage::M,
            Kind::Alpha => Stage::Alpha,
            Kind::Pi => Stage::Pi,
            Kind::Stationary => Stage::Stationary,
            Kind::P => Stage::P,
            Kind::E => Stage::E,
            Kind::EStar => Stage::EStar,
            Kind::D => Stage::D(symbol),
            Kind::Mu => Stage::Mu(symbol),
            Kind::PHat => Stage::PHat,
            Kind::PiHat => Stage::PiHat,
            _ => return None,
        })
    }

    /// As the paper writes it.
    pub fn name(self, output: &Alphabet) -> String {
        (self.stage()).map_or_else(|| self.kind.key().into(), |stage| stage.name(output))
    }

    /// As it is typed: `E_star`, `mu_0`.
    pub fn typed_name(self, output: &Alphabet) -> String {
        match self.kind.is_by_symbol() {
            true => format!(
                "{}_{}",
                self.kind.key(),
                output.name(Symbol(self.index as u32))
            ),
            false => self.kind.key().into(),
        }
    }

    /// As a session file has it: `E_star`, `mu:1`.
    pub fn saved_name(self) -> String {
        match self.index {
            0 => self.kind.key().into(),
            index => format!("{}:{index}", self.kind.key()),
        }
    }

    pub fn from_saved_name(name: &str) -> Option<Self> {
        let (word, index) = name.split_once(':').unwrap_or((name, "0"));
        let &(kind, ..) = KINDS.iter().find(|&&(_, own, _)| own == word)?;
        let index = index.parse().ok()?;
        Some(Self { kind, index })
    }
}
