//! The analysis for people: its matrices, why each cell has its value, and the verdict in words.
//!
//! Nothing here decides anything. The commands, the workbench and the exports all show these.

pub(crate) mod cell;
pub(crate) mod number;
mod public;
mod stage;
pub(crate) mod statistics;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
pub(crate) mod vacuity;
pub(crate) mod wording;

pub use stage::Stage;
pub(crate) use table::Row;
