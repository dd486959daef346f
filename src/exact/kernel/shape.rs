//! The pieces that the inner loops work on.

/// Residues that one vector instruction holds.
pub(in crate::exact) const LANES: usize = 8;
/// Rows that one call works on.
pub(in crate::exact) const ROWS: usize = 4;
/// The most terms in a sum of a kernel's `update`.
pub(in crate::exact) const DEPTH: usize = 128;

pub(in crate::exact) type Lanes = [u32; LANES];

/// An entry of each of four vectors of floats.
pub(in crate::exact) type Quad = [f64; 4];
/// And of four vectors of integers.
pub(in crate::exact) type Words = [i64; 4];
