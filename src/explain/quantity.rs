//! What a cell holds: a number, or a formula when the source has parameters.

use std::fmt;

use num_rational::BigRational;
use num_traits::Zero;

use super::number;
use crate::exact::{Bounds, SparseVector};
use crate::parametric::{Formula, FormulaRow};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::thousands;

/// The most characters of a formula that a sentence shows whole.
const SENTENCE_LENGTH: usize = 72;

/// `Display` writes it for other programs to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Number(BigRational),
    /// Never a constant.
    Formula(Formula),
}

impl From<BigRational> for Quantity {
    fn from(number: BigRational) -> Self {
        Self::Number(number)
    }
}

impl From<Formula> for Quantity {
    fn from(formula: Formula) -> Self {
        formula
            .constant()
            .map_or(Self::Formula(formula), Self::Number)
    }
}

impl Quantity {
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Number(number) if number.is_zero())
    }

    /// Whole, for people.
    pub fn readable(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Formula(formula) => formula.readable(),
        }
    }

    /// Whole if it is short, and else rounded or summarised.
    pub fn brief(&self) -> String {
        match self {
            Self::Number(number) => number::brief(number),
            Self::Formula(formula) => brief(formula),
        }
    }

    /// Its value at a point of the region.
    pub fn at(&self, point: &[BigRational]) -> BigRational {
        self.value_at(point).expect("the region has no pole")
    }

    /// `None` at a pole, and for the wrong number of values.
    pub fn value_at(&self, point: &[BigRational]) -> Option<BigRational> {
        match self {
            Self::Number(number) => Some(number.clone()),
            Self::Formula(formula) => formula.at(point),
        }
    }

    /// The divisor is not 0.
    pub fn over(&self, divisor: &Self, control: &Control) -> Result<Self> {
        Ok(match (self, divisor) {
            (Self::Number(above), Self::Number(below)) => (above / below).into(),
            (Self::Number(above), Self::Formula(below)) => {
                below.sibling(above).over(below, control)?.into()
            }
            (Self::Formula(above), Self::Number(below)) => {
                above.over(&above.sibling(below), control)?.into()
            }
            (Self::Formula(above), Self::Formula(below)) => above.over(below, control)?.into(),
        })
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Formula(formula) => formula.fmt(f),
        }
    }
}

/// The formula as people write it, if it fits a sentence.
pub(crate) fn if_brief(formula: &Formula) -> Option<String> {
    if formula.constant().is_some_and(|it| number::is_brief(&it)) {
        return Some(formula.readable());
    }
    // Factoring can make a formula of many terms short, but not one of very many.
    let text = (formula.function().size() <= 4 * SENTENCE_LENGTH).then(|| formula.readable())?;
    (text.chars().count() <= SENTENCE_LENGTH).then_some(text)
}

/// The formula if it is short, and else its size: `⟨degree 74 over 73, 149 terms⟩`.
pub(crate) fn brief(formula: &Formula) -> String {
    if_brief(formula).unwrap_or_else(|| match (formula.constant(), formula.degrees()) {
        (Some(number), _) => number::brief(&number),
        (_, [above, 0]) => format!(
            "⟨degree {above}, {} terms⟩",
            thousands(formula.function().size() - 1)
        ),
        (_, [above, below]) => {
            let terms = thousands(formula.function().size());
            format!("⟨degree {above} over {below}, {terms} terms⟩")
        }
    })
}

/// A value to the precision that was asked for.
pub(crate) enum Estimate {
    Number(Bounds),
    /// Under a source with parameters, whether or not it depends on them.
    Formula(Quantity),
}

/// For an estimate that was asked to be exact.
impl From<Estimate> for Quantity {
    fn from(estimate: Estimate) -> Self {
        match estimate {
            Estimate::Number(bounds) => bounds.lower.into(),
            Estimate::Formula(quantity) => quantity,
        }
    }
}

/// A row of a stage. Reading a long number takes a gcd.
#[derive(Clone, Debug)]
pub(crate) enum Quantities {
    Numbers(SparseVector),
    Formulas(FormulaRow),
}

impl Quantities {
    pub fn get(&self, column: usize) -> Quantity {
        match self {
            Self::Numbers(row) => row.get(column).into(),
            Self::Formulas(row) => row.get(column).into(),
        }
    }

    /// The places of the entries that are not 0, in order.
    pub fn support(&self) -> Box<dyn ExactSizeIterator<Item = usize> + '_> {
        match self {
            Self::Numbers(row) => Box::new(row.support()),
            Self::Formulas(row) => Box::new(row.support()),
        }
    }

    pub fn sum(&self, control: &Control) -> Result<Quantity> {
        Ok(match self {
            Self::Numbers(row) => row.sum().into(),
            Self::Formulas(row) => row.sum(control)?.into(),
        })
    }
}
