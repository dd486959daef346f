//! Sparse exact linear algebra. It knows nothing of automata.
//!
//! Answers are found modulo word-sized primes, or in floating point, and then proved over the
//! integers. Each file holds one technique, and its first lines give the invariant.

pub(crate) mod binary;
mod bounds;
mod circle;
mod dense;
mod echelon;
mod enclose;
mod expansion;
mod factor;
mod float;
mod int;
mod kernel;
mod lattice;
mod lift;
mod logarithm;
mod lump;
mod matrix;
mod order;
mod pattern;
mod perron;
mod prime;
mod radius;
mod reconstruct;
mod recurrence;
mod relations;
mod solve;
mod span;
mod sums;
pub(crate) mod symbolic;
mod vector;
mod weak;

pub use bounds::Bounds;
pub(crate) use circle::Circle;
pub(crate) use echelon::Echelon;
pub(crate) use enclose::{Mean, Poisson, Transient};
pub(crate) use factor::Factors;
pub(crate) use float::to_float;
pub(crate) use int::{
    Int, bits, common_denominator, gcd, int, lcm, log2_above, longest, memory, ratio, times,
};
pub(crate) use logarithm::log2_bounds;
pub(crate) use lump::{Link, Lumping};
pub(crate) use matrix::Matrix;
pub(crate) use perron::Perron;
pub(crate) use prime::{Prime, out_of_primes, primes};
pub(crate) use radius::spectral_radius;
pub(crate) use recurrence::recurrence;
pub(crate) use relations::{Relation, Relations};
pub(crate) use solve::Solver;
pub(crate) use span::{Span, SpanLift, rank};
pub(crate) use sums::{Solved, eigenvector_sums};
pub(crate) use vector::{SparseVector, Terms, Vector, dot, merge_by_place, sparse_dot};
pub(crate) use weak::{Equations, MAX_WEIGHT, SILENT, Term, WeakQuotient};
