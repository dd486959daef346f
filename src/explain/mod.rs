//! The analysis as it is shown: its matrices, why each cell has its value, and the verdict in words
//! and in JSON.
//!
//! Every decision is made in the layers below. The commands, the workbench and the exports all read
//! their results through [`Answer`] and [`Part`], which hide whether the source has parameters.

mod answer;
pub(crate) mod cell;
pub(crate) mod compare;
pub(crate) mod digits;
pub(crate) mod evidence;
pub(crate) mod figures;
pub(crate) mod fit;
pub(crate) mod formulas;
pub(crate) mod frequencies;
pub(crate) mod information;
pub(crate) mod json;
pub(crate) mod linear;
pub(crate) mod number;
pub(crate) mod occurrence;
pub(crate) mod outline;
pub(crate) mod ports;
mod public;
pub(crate) mod quantity;
pub(crate) mod slips;
mod stage;
pub(crate) mod statistics;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
pub(crate) mod vacuity;
pub(crate) mod why;
pub(crate) mod wording;

pub(crate) use answer::{Answer, Part, Runs};
pub use public::Report;
pub(crate) use quantity::{Estimate, Quantities, Quantity};
pub use stage::Stage;
