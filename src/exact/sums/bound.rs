//! How long an eigenvector's entries can be.
//!
//! Let `Q` be the lumped matrix, with right eigenvector `x`, and `A = root · I − Q`. Summing a left
//! eigenvector over each class gives a left eigenvector `y` of `Q`, in positive integers.
//!
//! 1. `A` has corank 1, so its adjugate is `γ x yᵀ` for some `γ > 0`. Its last column `γ y[last] x`
//!    is an eigenvector in integers, whose last entry is the determinant of the reduced equation.
//! 2. Entry `j` of that column is the principal minor `γ x[j] y[j]`, times `y[last] / y[j]`, which
//!    is at most `Σ y`.
//! 3. A principal minor of an M-matrix is at most the product of its diagonal (Ostrowski), and so
//!    at most the product of the whole diagonal of `A`, whose entries are positive integers.
//! 4. If `g[i]` divides both `root` and column `i` of `Q`, it divides column `i` of `A`. Entry `j`
//!    is a minor without column `j`, so `Π g` divides `root` times it.
//!
//! So there is an eigenvector in integers of at most `root · Σ y · Π (A[i,i] / g[i])`.
//!
//! Step 4 also holds for a principal submatrix of `A` with a border, if the rows of the border are
//! multiples of `root`. So its determinant over the submatrix's own has a denominator within the
//! same bound.

use crate::exact::int::{Int, bits, gcd, log2_above};
use crate::exact::perron::Perron;
use crate::support::control::Control;
use crate::support::error::Result;

/// Some eigenvector in positive integers has every entry below 2 to this power.
pub(super) fn minor_bits(equation: &Perron, left: &[Int], control: &Control) -> Result<usize> {
    let (quotient, root) = (equation.quotient(), equation.root());
    let mut divisors = vec![root.clone(); quotient.size()];
    for (_, column, value) in quotient.entries() {
        control.check()?;
        let divisor = &mut divisors[column as usize];
        if !divisor.is_one() {
            *divisor = gcd(divisor, value);
        }
    }
    let diagonal = divisors.iter().enumerate();
    let product: f64 = diagonal
        .map(|(index, divisor)| log2_above(&((root - quotient.get(index, index)) / divisor)))
        .sum();
    // The float sum of at most 2²³ terms is short by less than one part in 2²⁹.
    Ok((product * (1.0 + 1e-8)) as usize + 1 + bits(root) + bits(&left.iter().sum()))
}
