//! A rational constant plus rational multiples of named parameters.

use std::collections::BTreeMap;
use std::fmt;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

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
        let multiple = |(name, slope): (&String, &BigRational)| {
            let mut text = match slope.numer().abs() {
                above if above.is_one() => name.clone(),
                above => format!("{above}*{name}"),
            };
            text.extend((!slope.is_integer()).then(|| format!("/{}", slope.denom())));
            (slope.is_negative(), text)
        };
        let constant = (!self.constant.is_zero() || self.slopes.is_empty())
            .then(|| (self.constant.is_negative(), self.constant.abs().to_string()));
        let mut terms =
            Vec::from_iter(constant.into_iter().chain(self.slopes.iter().map(multiple)));
        terms.arrange_by_key(|&(is_negative, _)| is_negative);
        for (index, (is_negative, text)) in terms.into_iter().enumerate() {
            match (is_negative, index) {
                (true, _) => write!(f, "-{text}")?,
                (false, 0) => f.write_str(&text)?,
                (false, _) => write!(f, "+{text}")?,
            }
        }
        Ok(())
    }
}
