//! Decides, exactly, whether a finite-state transducer preserves Borel normality.

#![deny(unsafe_code)]
#![warn(missing_docs)]

// Lets the unit tests share the random machines of `tests`.
#[cfg(test)]
extern crate self as borel;

mod analysis;
mod cli;
mod control;
mod error;
mod exact;
mod formats;
mod machine;
mod session;
mod text;
mod tui;
mod workbench;

// Each module's `pub use` lines are the whole of its public surface.
pub use analysis::*;
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use control::Control;
pub use error::Error;
pub use machine::*;
pub use num_rational::BigRational;
pub use session::*;
