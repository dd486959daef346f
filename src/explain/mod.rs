//! The analysis for people: its matrices, why each cell has its value, and the verdict in words.
//!
//! Nothing here decides anything. The commands, the workbench and the exports all show these.

mod answer;
pub(crate) mod cell;
pub(crate) mod formulas;
pub(crate) mod number;
mod public;
pub(crate) mod quantity;
mod stage;
pub(crate) mod statistics;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
pub(crate) mod vacuity;
pub(crate) mod wording;

pub(crate) use answer::{Answer, Part, Runs};
pub(crate) use quantity::{Quantities, Quantity};
pub use stage::Stage;
