//! Whether every block has its uniform frequency, and if not, the first that has not (step II.3).
//!
//! `schutzenberger` is the paper's algorithm, as it is shown to people. `portfolio` reaches the same
//! answer sooner, and lists its methods in the order in which they are tried. They share `basis`
//! and `residues`, which work modulo a prime, and the proofs in `first`, `invariant` and `relations`.
//! A target other than the uniform measure comes in through `subtraction`.

mod basis;
mod bias;
mod dimension_one;
mod first;
mod identity_test;
mod invariant;
mod portfolio;
mod relations;
mod residues;
mod rounded_basis;
mod schutzenberger;
mod short_blocks;
mod small_basis;
mod sparse_words;
mod subtraction;
mod two_sided;

pub use bias::Bias;
pub(super) use bias::Decision;
pub(super) use invariant::span_of_words;
pub(super) use portfolio::{Effort, Precheck, decide, precheck};
pub(crate) use schutzenberger::{Fate, Schutzenberger, WordStep};
