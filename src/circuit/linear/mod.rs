//! Circuits that are affine over GF(2) apart from a small control part. Their states are never
//! listed, so they may be of any width.
//!
//! | Step | Files |
//! |---|---|
//! | The gates, and the proof that a signal is affine | `gates`, `affine`, `table`, `diagram` |
//! | The control is listed, which gives an affine map for each clock | `recognise`, `leaves`, `schedule` |
//! | One period of those is a linear system | `system` |
//! | Its parities give the verdict, and its code the entropies | `parity`, `corrector`, `entropy` |
//! | Two circuits, side by side or in series | `compare`, `chain` |
//! | The gates on real bits | `stream` |

mod affine;
mod chain;
mod circuit;
mod compare;
mod corrector;
mod diagram;
mod entropy;
mod equations;
mod gates;
mod leaves;
mod parity;
mod recognise;
mod schedule;
mod stream;
mod system;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod tuning;
mod width;

pub use circuit::LinearCircuit;
pub(crate) use compare::Comparison;
pub use corrector::Corrector;
pub(crate) use entropy::Noise;
pub use parity::Parity;
pub(super) use recognise::{Obstacle, recognise};
pub(crate) use tuning::Care;
pub(super) use width::has_too_many_states;
