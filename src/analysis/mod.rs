//! The steps of Carton's paper, from a transducer to its verdict.
//!
//! Each step is a function from the values that it needs to the value that it makes, and its file
//! begins with the part of the paper that it implements. `steps` keeps those values for each
//! component, and `component` and `verdict` offer them. Nothing is computed before it is asked for.
//! A method that takes a `Control` may be slow; the others are not.
//!
//! | In the paper | File |
//! |---|---|
//! | The whole algorithm: Theorem 2, Proposition 10 | `verdict`, `split`, `findings` |
//! | That the machine is trim and unambiguous, which it assumes | `machine::trim`, `machine::ambiguity` |
//! | Step I: the components, and `M` | `chain`, `graph`, `chances` |
//! | The radius, α and π: Lemma 3, Proposition 4 | `eigenvectors`, `cut`, `domain` |
//! | The Markov chain `P`: Propositions 5 and 6 | `markov` |
//! | Step II.1: normalization, Lemma 11 | `normalization` |
//! | Step II.2: `E`, `E*`, `D_b`, `μ`, `P̂` and `π̂`, Lemma 15 | `weights` |
//! | The same, in the engine's form: Lemma 13, Proposition 12 | `automaton`, `silent`, `measure` |
//! | Frequencies: Theorem 1, Proposition 8 | `frequency`, `reward`, `block` |
//! | Step II.3: Schützenberger's algorithm, as it is shown to people | `equivalence::schutzenberger` |
//! | The same answer, as the verdict is reached | `equivalence::portfolio` |
//! | The measure that it compares with, which need not be uniform | `target` |
//! | Selectors: Lemmas 16 and 19 | `equivalence::dimension_one` |
//! | Not in the paper | `merge`, `quotient`, `denominators`, `minimal`, `weighted`, `sample`, `process`, `marks` |
//!
//! Lemmas 7 and 14 and Corollary 9 are steps of proofs, and compute nothing. `π̂` is never solved
//! for, since Lemma 15 gives it from π. Some terms are not the paper's: the *known* and the
//! *unsolved* Perron vector (see `eigenvectors`), a *settled* and a *fresh* vector (see
//! `automaton`), and a *reward* (see `reward`).

mod automaton;
mod block;
mod chain;
mod chances;
mod component;
mod cut;
mod denominators;
mod direction;
mod domain;
mod eigenvectors;
pub(crate) mod equivalence;
mod findings;
mod frequency;
pub(crate) mod graph;
pub(crate) mod markov;
mod marks;
mod measure;
mod merge;
mod minimal;
pub(crate) mod normalization;
pub(crate) mod process;
mod quotient;
mod reward;
pub(crate) mod sample;
mod silent;
mod split;
mod steps;
pub(crate) mod target;
#[cfg(test)]
pub(crate) mod tests;
mod verdict;
pub(crate) mod weighted;
mod weights;

pub(crate) use block::{block_of_rank, blocks, check_symbols, uniform_frequency};
pub(crate) use chain::Chain;
pub use component::{Component, ComponentVerdict};
pub(crate) use cut::find_cut;
pub use equivalence::Bias;
pub use findings::Witness;
pub use frequency::Precision;
pub(crate) use frequency::mean_by_weight;
pub(crate) use marks::rate_of_marks;
pub use verdict::{Analysis, Verdict, analyse, decompose};
pub(crate) use verdict::{decompose_against, decompose_at_point};
