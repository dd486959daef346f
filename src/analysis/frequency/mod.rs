//! The frequency of blocks in the output (Theorem 1), and the output rate: exactly, or between
//! proved bounds. The verdict is not needed for either. `portfolio` chooses the method.

mod bounded;
mod estimate;
mod exact;
mod portfolio;
mod precision;

pub(crate) use bounded::mean_by_weight;
pub(super) use bounded::{Comparison, compare_with_target, output_rate};
pub(super) use exact::find_symbols_if_quick;
pub(super) use portfolio::{exact_frequency, frequencies, witness_frequency};
pub use precision::Precision;
