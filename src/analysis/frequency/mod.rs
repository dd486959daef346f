//! The frequency of blocks in the output (Theorem 1), and the output rate: exactly, or between
//! proved bounds. The verdict is not needed for either.

mod bounded;
mod estimate;
mod exact;
mod precision;

pub(super) use bounded::{Comparison, compare_with_uniform, frequencies, output_rate};
pub(super) use exact::{
    find_symbols_if_quick, frequencies as exact_frequencies, witness_frequency,
};
pub use precision::Precision;
