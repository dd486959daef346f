//! Linear algebra in floating point. It only ever suggests: its callers prove what they use.

mod elimination;
mod sweeps;
mod wide;

pub(super) use elimination::{Elimination, WideFactors};
pub(super) use sweeps::Sweeps;
pub(super) use wide::Wide;
pub(crate) use wide::to_float;
