//! How closely a number is wanted.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use crate::exact::Bounds;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;
use crate::support::tuning::frequency::MAX_ENCLOSED_DIGITS;

const MAX_DIGITS: u32 = 10_000;
/// Enough to show six digits.
const READABLE_BITS: usize = 24;

/// How closely a number is wanted. The exact frequency of a large machine can have as many digits
/// as it has states, and takes far longer than bounds do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// The number itself.
    Exact,
    /// Bounds at most `10⁻ⁿ` apart, for `n` up to 10,000.
    Digits(u32),
    /// What a person would read: the number itself if it is short and quickly found, and else
    /// bounds that agree to seven significant digits.
    Readable,
}

impl Precision {
    pub(crate) fn check(self) -> Result<()> {
        match self {
            Self::Digits(digits) if digits > MAX_DIGITS => Err(Error::Limit(format!(
                "the limit for bounds is {} digits; ask for fewer, or for the exact fraction",
                thousands(MAX_DIGITS)
            ))),
            _ => Ok(()),
        }
    }

    /// Whether it is best reached through the exact number.
    pub(super) fn needs_exact(self) -> bool {
        self == Self::Exact || matches!(self, Self::Digits(digits) if digits > MAX_ENCLOSED_DIGITS)
    }

    /// About how many bits it asks of a number near 1.
    pub(super) fn bits(self) -> usize {
        match self {
            Self::Digits(digits) => (digits as usize + 1) * 10 / 3 + 1,
            _ => READABLE_BITS,
        }
    }

    /// For digits, this leaves room to round the bounds outwards to one more place.
    pub(crate) fn is_met_by(self, bounds: &Bounds) -> bool {
        match self {
            Self::Exact => bounds.exact().is_some(),
            Self::Digits(digits) => {
                bounds.width() <= BigRational::new_raw(1.into(), BigInt::from(10).pow(digits + 1))
            }
            Self::Readable => bounds.is_narrow_beside(&BigRational::zero(), READABLE_BITS),
        }
    }
}
