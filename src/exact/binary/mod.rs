//! Linear algebra over GF(2), and the weights of a binary linear code.

mod bits;
mod count;
mod light_words;
mod matrix;
mod span;
#[cfg(test)]
mod tests;
mod weights;

pub(crate) use bits::Bits;
pub(crate) use matrix::{combine, product, transpose, transpose_square};
pub(crate) use span::Span;
pub(crate) use weights::{Effort, Factor, Weights};
