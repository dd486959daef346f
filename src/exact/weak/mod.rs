//! Weak lumping, or weak probabilistic bisimulation: silent steps within a class do not count.
//!
//! Each node has the equation `root · x = Σ weight · label · x[target]`, where a silent label is 1.
//! Put one unknown for each class into them. An equation may become `0 = 0`: its node is *inert*, and
//! only stutters within its class. The partition is a weak lumping when the other equations of each
//! class are multiples of one. A solution for the classes is then a solution for the nodes.
//!
//! `refine` finds the coarsest such partition by hashes, and `quotient` checks it exactly.

mod equation;
mod quotient;
mod refine;

pub(crate) use equation::{Equations, MAX_WEIGHT, SILENT, Term};
pub(crate) use quotient::WeakQuotient;

#[cfg(test)]
mod tests;
