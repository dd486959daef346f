//! A rational constant plus rational multiples of named parameters.

use std::collections::BTreeMap;
use std::fmt;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::exact::symbolic::{Notation, Printer};
use crate::support::sort::Arrange;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Affine {
    /// None is 0.
    pub slopes: BTreeMap<String, BigRational>,
    pub constant: BigRational,
}

impl From<BigRational> for Affine {
    fn from(constant: BigRational) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }
}

impl Affine {
    pub(super) fn parameter(name: &str) -> Self {
        Self {
            slopes: [(name.into(), BigRational::one())].into(),
            ..Self::default()
        }
    }

    pub(super) fn as_constant(&self) -> Option<&BigRational> {
        self.slopes.is_empty().then_some(&self.constant)
    }

    /// `self + factor · other`.
    pub(super) fn plus(mut self, factor: &BigRational, other: &Self) -> Self {
        self.constant += factor * &other.constant;
        for (name, slope) in &other.slopes {
            *self.slopes.entry(name.clone()).or_default() += factor * slope;
        }
        self.slopes.retain(|_, slope| !slope.is_zero());
        self
    }

    pub(super) fn times(&self, factor: &BigRational) -> Self {
        Self::default().plus(factor, self)
    }

    /// With a number for one parameter.
    pub(super) fn with(mut self, name: &str, value: &BigRational) -> Self {
        self.constant += self.slopes.remove(name).unwrap_or_default() * value;
        self
    }
}

/// As it is typed: `1-p-q`, `2*p/3-1/4`.
impl fmt::Display for Affine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let constant = (!self.constant.is_zero()).then(|| (self.constant.clone(), Vec::new()));
        let multiples =
            (self.slopes.iter()).map(|(name, slope)| (slope.clone(), vec![name.clone()]));
        let mut terms = Vec::from_iter(constant.into_iter().chain(multiples));
        terms.arrange_by_key(|term| term.0.is_negative());
        let names = Vec::from_iter(self.slopes.keys());
        f.write_str(&Printer::new(Notation::Compact, &names).sum(terms))
    }
}
