//! A product of powers of variables, in one word.
//!
//! Invariant: each exponent is at most [`MAX_EXPONENT`], so the top bit of its field is free, and a
//! product of two monomials carries nothing from one field to the next.

pub(crate) const MAX_VARIABLES: usize = 8;
pub(super) const MAX_EXPONENT: usize = (1 << (FIELD - 1)) - 1;

const FIELD: usize = 16;
const TOP_BITS: u128 = 0x8000_8000_8000_8000_8000_8000_8000_8000;

/// The order is lexicographic, with variable 0 the most significant. The default is 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(u128);

fn shift(variable: usize) -> usize {
    FIELD * (MAX_VARIABLES - 1 - variable)
}

impl Monomial {
    pub const ONE: Self = Self(0);

    pub fn power(variable: usize, exponent: usize) -> Self {
        debug_assert!(exponent <= MAX_EXPONENT);
        Self((exponent as u128) << shift(variable))
    }

    pub fn exponent(self, variable: usize) -> usize {
        usize::from((self.0 >> shift(variable)) as u16)
    }

    /// Each variable that occurs, with its exponent.
    pub fn powers(self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let all = (0..MAX_VARIABLES).map(move |variable| (variable, self.exponent(variable)));
        all.filter(|&(_, exponent)| exponent > 0)
    }

    pub fn degree(self) -> usize {
        self.powers().map(|(_, exponent)| exponent).sum()
    }

    pub(super) fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    /// Whether a product has kept the invariant.
    pub(super) fn is_in_range(self) -> bool {
        self.0 & TOP_BITS == 0
    }

    pub(super) fn over(self, divisor: Self) -> Option<Self> {
        let difference = (self.0 | TOP_BITS) - divisor.0;
        (difference & TOP_BITS == TOP_BITS).then_some(Self(difference ^ TOP_BITS))
    }

    pub(super) fn without(self, variable: usize) -> Self {
        Self(self.0 & !(u128::from(u16::MAX) << shift(variable)))
    }

    pub(super) fn lcm(self, other: Self) -> Self {
        // The top bit of a field survives where this exponent is the larger.
        let is_larger = ((self.0 | TOP_BITS) - other.0) & TOP_BITS;
        let mask = is_larger - (is_larger >> (FIELD - 1));
        Self(self.0 & mask | other.0 & !mask)
    }

    pub(super) fn gcd(self, other: Self) -> Self {
        Self(self.0 + other.0 - self.lcm(other).0)
    }
}
