//! The matrices and vectors of the algorithm, and what each one means.

use crate::machine::{Alphabet, Symbol};

/// A matrix or a vector on the way to the verdict. A vector is a matrix of one row.
///
/// The first five are over a component's states; the others, over those of its normalization.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// The adjacency matrix `M`.
    M,
    /// α, the measure of each state's future.
    Alpha,
    /// π, the left eigenvector of `M`, scaled so that `Σ π α = 1`.
    Pi,
    /// The stationary vector `π α`.
    Stationary,
    /// The Markov chain `P`.
    P,
    /// The weights of the silent transitions, `E`.
    E,
    /// `E* = (I − E)⁻¹`.
    EStar,
    /// The weights of the transitions that write a symbol, `D_b`.
    D(Symbol),
    /// `μ(b) = E* D_b`.
    Mu(Symbol),
    /// `P̂ = Σ μ(b)`.
    PHat,
    /// π̂, the stationary vector of `P̂`.
    PiHat,
}

impl Stage {
    pub(crate) fn is_vector(self) -> bool {
        matches!(
            self,
            Self::Alpha | Self::Pi | Self::Stationary | Self::PiHat
        )
    }

    pub(crate) fn is_normalized(self) -> bool {
        !matches!(
            self,
            Self::M | Self::Alpha | Self::Pi | Self::Stationary | Self::P
        )
    }

    /// `E*`, `D_0`, `μ(0)`.
    pub(crate) fn name(self, output: &Alphabet) -> String {
        match self {
            Self::M => "M".into(),
            Self::Alpha => "α".into(),
            Self::Pi => "π".into(),
            Self::Stationary => "πα".into(),
            Self::P => "P".into(),
            Self::E => "E".into(),
            Self::EStar => "E*".into(),
            Self::D(symbol) => format!("D_{}", output.name(symbol)),
            Self::Mu(symbol) => format!("μ({})", output.name(symbol)),
            Self::PHat => "P̂".into(),
            Self::PiHat => "π̂".into(),
        }
    }

    /// Its definition, beginning with its name.
    pub(crate) fn formula(self, output: &Alphabet) -> String {
        let rest = match self {
            Self::M => "[p,q] = Σ Pr(a) over p -a→ q".into(),
            Self::Alpha => " = M α".into(),
            Self::Pi => " = π M, with Σ π α = 1".into(),
            Self::Stationary => "[q] = π[q]·α[q]".into(),
            Self::P => "[p,q] = M[p,q]·α[q]/α[p]".into(),
            Self::E => "[p,q] = Σ Pr(a)·α[q]/α[p] over p -a|λ→ q".into(),
            Self::EStar => " = (I − E)⁻¹".into(),
            Self::D(symbol) => format!(
                "[p,q] = Σ Pr(a)·α[q]/α[p] over p -a|{}→ q",
                output.name(symbol)
            ),
            Self::Mu(symbol) => format!(" = E*·{}", Self::D(symbol).name(output)),
            Self::PHat => " = Σ μ(b)".into(),
            Self::PiHat => " = π̂ P̂, with Σ π̂ = 1".into(),
        };
        self.name(output) + &rest
    }

    /// What it is, in one plain sentence.
    pub(crate) fn sentence(self, output: &Alphabet) -> String {
        match self {
            Self::M => "The chance that the next letter labels a transition from p to q.".into(),
            Self::Alpha => "The chance that a random input is accepted from each state.".into(),
            Self::Pi => "The weight of the pasts that lead to each state.".into(),
            Self::Stationary => {
                "The share of its time that the accepting run spends in each state.".into()
            }
            Self::P => "The chance that the accepting run goes from p to q next.".into(),
            Self::E => "The chance of going from p to q in one step that writes nothing.".into(),
            Self::EStar => "The weight of all the runs from p to q that write nothing.".into(),
            Self::D(symbol) => format!(
                "The chance of going from p to q in one step that writes {}.",
                output.name(symbol)
            ),
            Self::Mu(symbol) => format!(
                "The chance that, from p, the next symbol written is {} and leads to q.",
                output.name(symbol)
            ),
            Self::PHat => "The chance that, from p, the next symbol written leads to q.".into(),
            Self::PiHat => {
                "The share of the output symbols that leave the run in each state.".into()
            }
        }
    }
}
