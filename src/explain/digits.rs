//! How many digits were asked for, and how a number is written to that many.

use num_rational::BigRational;

use super::number::{self, is_brief};
use super::quantity::{Estimate, Quantity, if_brief};
use crate::analysis::Precision;
use crate::exact::Bounds;
use crate::machine::Source;
use crate::support::error::Result;

/// Text gives a fraction of up to this many bits unasked: about 100 digits.
const LINE_BITS: u64 = 330;
const SHOWN_DIGITS: u32 = 6;

/// To say where a decimal stands without its fraction.
pub(crate) const ROUNDED: &str =
    "decimals are proved to within their last digit; --exact prints long fractions too";

/// To say where a formula is summarised.
pub(crate) const SUMMARISED: &str =
    "⟨…⟩ stands for a long formula; --exact and --json print it whole";

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub(crate) struct Digits {
    /// Give proved bounds, at most 10^-N apart, and do without any exact fraction that is long.
    /// That takes linear time on most machines
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(0..=10_000)))]
    digits: Option<u32>,
    /// Print every fraction and formula whole, however long. JSON always does, unless it is given --digits
    #[cfg_attr(feature = "cli", arg(long, conflicts_with = "digits"))]
    exact: bool,
}

impl Digits {
    pub fn exact_if(exact: bool) -> Self {
        Self {
            digits: None,
            exact,
        }
    }

    /// To six places, unless some other number of them was asked for.
    pub fn or_shown(self) -> Self {
        Self {
            digits: self.digits.or(Some(SHOWN_DIGITS)),
            ..self
        }
    }

    pub fn precision(self, is_json: bool) -> Precision {
        match self.digits {
            Some(digits) => Precision::Digits(digits),
            None if self.exact || is_json => Precision::Exact,
            None => Precision::Readable,
        }
    }

    /// The decimal of a number: to the places that were asked for, or else to six digits.
    pub fn decimal(self, value: &Bounds) -> String {
        match self.digits {
            Some(places) => number::fixed(&value.rounded(places + 1).lower, places),
            None => number::rounded(value, SHOWN_DIGITS),
        }
    }

    /// The fraction, if it is known, and is asked for or fits a line.
    pub fn fraction(self, value: &Bounds) -> Option<String> {
        let fits = |exact: &&BigRational| exact.numer().bits() + exact.denom().bits() <= LINE_BITS;
        value
            .exact()
            .filter(|exact| self.exact || fits(exact))
            .map(BigRational::to_string)
    }

    /// `3/5`, a long fraction with its decimal beside it, or the decimal alone.
    pub fn text(self, value: &Bounds) -> String {
        match self.fraction(value) {
            Some(fraction) if value.exact().is_some_and(is_brief) => fraction,
            Some(fraction) => format!("{fraction} ≈ {}", self.decimal(value)),
            None => format!("≈{}", self.decimal(value)),
        }
    }

    /// An error if bounds are asked of formulas.
    pub fn check_fits(self, source: &Source) -> Result<()> {
        (self.digits).map_or(Ok(()), |_| source.check_fixed("rounding"))
    }

    /// A number as [`text`](Self::text) gives it. A long formula is summarised, unless it is asked for.
    pub fn quantity(self, value: Quantity) -> String {
        match value {
            Quantity::Number(number) => self.text(&Bounds::exactly(number)),
            formula if self.exact => formula.readable(),
            formula => formula.brief(),
        }
    }

    pub fn estimate(self, value: &Estimate) -> String {
        match value {
            Estimate::Number(number) => self.text(number),
            Estimate::Formula(formula) => self.quantity(formula.clone()),
        }
    }

    /// What to tell the reader, if [`estimate`](Self::estimate) leaves something out.
    pub fn note(self, value: &Estimate) -> Option<&'static str> {
        match value {
            Estimate::Number(number) => self.fraction(number).is_none().then_some(ROUNDED),
            Estimate::Formula(formula) => self.summarises(formula).then_some(SUMMARISED),
        }
    }

    /// Whether [`quantity`](Self::quantity) leaves a formula out.
    pub fn summarises(self, value: &Quantity) -> bool {
        !self.exact && matches!(value, Quantity::Formula(formula) if if_brief(formula).is_none())
    }

    pub(super) fn is_exact_in_json(self) -> bool {
        self.digits.is_none()
    }

    /// Bounds with short decimals for ends, but never so wide as to take in `apart_from`.
    pub(super) fn rounded_outwards(
        self,
        value: &Bounds,
        apart_from: Option<&BigRational>,
    ) -> Bounds {
        if value.exact().is_some_and(is_brief) {
            return value.clone();
        }
        let more = |places: &u32| places.checked_add(1 + places / 4);
        let places = std::iter::successors(Some(self.digits.unwrap_or(SHOWN_DIGITS) + 1), more);
        let is_apart = |bounds: &Bounds| {
            apart_from.is_none_or(|it| !bounds.contains(it) || value.contains(it))
        };
        let mut rounded = places.map(|places| value.rounded(places));
        rounded.find(is_apart).unwrap_or_else(|| value.clone())
    }
}

impl From<Precision> for Digits {
    fn from(precision: Precision) -> Self {
        let digits = match precision {
            Precision::Exact => None,
            Precision::Digits(digits) => Some(digits),
            Precision::Readable => Some(SHOWN_DIGITS),
        };
        Self {
            digits,
            exact: false,
        }
    }
}
