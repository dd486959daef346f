//! The spectral radius of a component.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::chain::Part;
use crate::exact::{ratio, spectral_radius};
use crate::support::control::Control;
use crate::support::error::Result;

/// Proved bounds on a spectral radius. They are equal when it is known exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Radius {
    pub lower: BigRational,
    pub upper: BigRational,
}

impl Radius {
    pub(crate) fn one() -> Self {
        Self {
            lower: BigRational::one(),
            upper: BigRational::one(),
        }
    }

    /// For a component whose radius is known to be below 1.
    pub(crate) fn below_one(part: Part, control: &Control) -> Result<Self> {
        let found = spectral_radius(&part.adjacency(control)?, control)?;
        let scale = found.denominator * &part.chain.denominator;
        Ok(Self {
            lower: ratio(&found.lower, &scale),
            upper: ratio((&found.upper).min(&scale), &scale),
        })
    }

    pub fn exact(&self) -> Option<&BigRational> {
        (self.lower == self.upper).then_some(&self.lower)
    }

    pub fn is_one(&self) -> bool {
        self.lower.is_one()
    }

    /// Whether the middle of the bounds is within 10⁻⁶ of the radius.
    pub fn is_tight(&self) -> bool {
        self.exact().is_some()
            || &self.upper - &self.lower < BigRational::new(1.into(), 1_000_000.into())
    }

    pub fn middle(&self) -> f64 {
        let float = |bound: &BigRational| bound.to_f64().unwrap_or_default();
        (float(&self.lower) + float(&self.upper)) / 2.0
    }

    /// The bounds, rounded outwards to so many decimal places.
    pub fn rounded_bounds(&self, places: u32) -> [BigRational; 2] {
        let scale = BigRational::from(num_bigint::BigInt::from(10).pow(places));
        [
            (&self.lower * &scale).floor() / &scale,
            (&self.upper * &scale).ceil() / &scale,
        ]
    }
}
