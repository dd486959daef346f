//! Amounts of information as exact bounds.

use num_rational::BigRational;

use crate::exact::{Bounds, Int, log2_bounds, ratio};

/// So that a shortfall of 10⁻⁵⁰ bits can still be read.
pub(super) const PLACES: usize = 192;

/// `log₂(whole / part)`.
pub(super) fn surprise(part: &Int, whole: &Int) -> Bounds {
    let [lower, upper] =
        log2_bounds(whole, part, PLACES).map(|it| ratio(&it, &(Int::ONE << PLACES)));
    Bounds { lower, upper }
}

/// A float is a fraction.
pub(super) fn from_floats(bounds: [f64; 2]) -> Bounds {
    let [lower, upper] = bounds.map(|it| BigRational::from_float(it).unwrap_or_default());
    Bounds { lower, upper }
}
