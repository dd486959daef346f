//! The steps of the algorithm.

use crate::explain::Stage;
use crate::formats::export::matrix::key;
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

/// Each kind, its name in a session file and for typing, and what it is.
const KINDS: [(Kind, &str, &str); 18] = [
    (Kind::Trim, "trim", "useful and useless states"),
    (
        Kind::Ambiguity,
        "ambiguity",
        "two accepting runs on one input",
    ),
    (Kind::M, "M", "the adjacency matrix"),
    (Kind::Alpha, "alpha", "the measure of each state's future"),
    (Kind::Pi, "pi", "the left eigenvector"),
    (
        Kind::Stationary,
        "stationary",
        "the time spent in each state",
    ),
    (Kind::P, "P", "the Markov chain"),
    (Kind::Normalized, "normalized", "the normalized transducer"),
    (Kind::E, "E", "the silent transitions"),
    (Kind::EStar, "E_star", "the silent runs"),
    (Kind::D, "D", "the transitions that write a symbol"),
    (
        Kind::Mu,
        "mu",
        "the weighted automaton's matrix for a symbol",
    ),
    (Kind::PHat, "P_hat", "the chain of written symbols"),
    (Kind::PiHat, "pi_hat", "the initial weights"),
    (Kind::Weighted, "weighted", "the trimmed weighted automaton"),
    (Kind::Minimal, "minimal", "the minimal weighted automaton"),
    (
        Kind::Words,
        "equivalence",
        "the comparison with the uniform measure",
    ),
    (Kind::Verdict, "verdict", "the conclusion"),
];

impl Kind {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        KINDS.iter().map(|&(kind, ..)| kind)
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

    fn word(self) -> &'static str {
        KINDS[self.kind as usize].1
    }

    pub fn about(self) -> &'static str {
        KINDS[self.kind as usize].2
    }

    /// As the paper writes it.
    pub fn name(self, output: &Alphabet) -> String {
        (self.stage()).map_or_else(|| self.word().into(), |stage| stage.name(output))
    }

    /// As it is typed: `E_star`, `mu_0`.
    pub fn typed_name(self, output: &Alphabet) -> String {
        (self.stage()).map_or_else(|| self.word().into(), |stage| key(stage, output))
    }

    /// As a session file has it: `E_star`, `mu:1`.
    pub fn saved_name(self) -> String {
        match self.index {
            0 => self.word().into(),
            index => format!("{}:{index}", self.word()),
        }
    }

    pub fn from_saved_name(name: &str) -> Option<Self> {
        let (word, index) = name.split_once(':').unwrap_or((name, "0"));
        let &(kind, ..) = KINDS.iter().find(|&&(_, own, _)| own == word)?;
        let index = index.parse().ok()?;
        Some(Self { kind, index })
    }
}
