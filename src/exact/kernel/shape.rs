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

/// The groups of lanes in one Walsh–Hadamard transform. They take 8 KiB, and so stay in the cache.
pub(in crate::exact) const GROUPS: usize = 256;

/// What one column of a code adds to a Walsh–Hadamard transform, before it is taken.
#[derive(Clone, Copy, Debug)]
pub(in crate::exact) struct Summand {
    /// The second counts in the rounds that share an odd number of bits with `mask`.
    pub values: [Lanes; 2],
    pub mask: u64,
    pub group: u8,
}
