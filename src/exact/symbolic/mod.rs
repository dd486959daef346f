//! Polynomials and rational functions in a few variables, and linear algebra over them.
//!
//! A formula can grow without bound, so whatever multiplies takes a [`Budget`].

mod budget;
mod divisors;
mod echelon;
mod eigenvector;
mod elimination;
mod factors;
mod function;
mod gcd;
mod joining;
mod modulus;
mod monomial;
mod polynomial;
mod printer;
mod residues;
mod roots;
mod series;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use budget::Budget;
pub(crate) use echelon::{FunctionEchelon, RationalFunctions, Scalars};
pub(crate) use eigenvector::Eigenvector;
pub(crate) use elimination::Elimination;
pub(crate) use factors::Factored;
pub(crate) use function::Function;
pub(crate) use gcd::{gcd as polynomial_gcd, square_free};
pub(crate) use modulus::Modulus;
pub(crate) use monomial::{MAX_VARIABLES, Monomial};
pub(crate) use polynomial::Polynomial;
pub(crate) use printer::{Notation, Printer};
pub(crate) use roots::{Root, real_roots};
pub(crate) use vector::{FunctionVector, transposed};
