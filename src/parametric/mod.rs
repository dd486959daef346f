//! The paper's algorithm over the rational functions of a source's parameters.
//!
//! Inside the region, no letter's probability becomes 0. So the components, which of them count, and
//! the entries that are not 0 are the same at every point, and `analysis` finds them at one. Only
//! the values are computed here, and no denominator of theirs vanishes in the region.
//!
//! | What | File |
//! |---|---|
//! | The weight of each transition, and `M` | `chances`, `weights` |
//! | α, π, `P` and the rate; the measure of the domain | `markov`, `domain` |
//! | `E*`, `μ`, `π̂` and the frequencies of blocks | `automaton`, `matrices` |
//! | The verdict for every value | `target`, `basis`, `decision`, `verdict` |
//! | The values at which a failing machine preserves | `special`, `candidates` |
//! | Sums of levels | `moments` |
//! | Formulas for people | `formula`, `format` |

mod automaton;
mod basis;
mod candidates;
mod chances;
mod component;
mod decision;
mod domain;
mod format;
mod formula;
mod markov;
mod matrices;
mod moments;
mod special;
mod target;
#[cfg(test)]
mod tests;
mod verdict;
mod weights;

pub use component::{ParametricComponent, ParametricWitness};
pub use formula::Formula;
pub(crate) use matrices::FormulaRow;
pub(crate) use special::Crossing;
pub use special::SpecialValue;
pub use verdict::{LeadingBias, ParametricAnalysis, analyse_parametric};
