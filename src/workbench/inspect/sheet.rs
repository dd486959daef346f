//! What a step shows: a heading, and a table whose cells are made only when they are looked at.

use num_rational::BigRational;
use num_traits::Zero;

use crate::exact::Bounds;
use crate::explain::Quantity;
use crate::explain::cell::Cell;
use crate::explain::number::{decimal, rounded};
use crate::explain::outline::Step;
use crate::formats::export::matrix::{csv_cell, field};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::diagram::Drawable;

/// The significant digits of a decimal.
pub(crate) const DIGITS: u32 = 6;
/// Those of one that must fit a narrow cell.
const FEW_DIGITS: u32 = 3;
/// Those of one that stands for a fraction that is not known.
const MANY_DIGITS: u32 = 12;

/// A cell, already spelled: putting a long fraction into digits is too slow for a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Zero,
    /// A decimal begins with `≈` unless it is exact.
    Number {
        fraction: String,
        decimal: String,
        short: String,
    },
    Formula {
        whole: String,
        /// Summarised if it is long.
        brief: String,
        /// For other programs.
        plain: String,
        /// At the slider.
        number: Box<Self>,
    },
    Text(String),
}

impl Value {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    /// A formula also gets its value at `point`.
    pub fn of(quantity: &Quantity, point: &[BigRational]) -> Self {
        match quantity {
            Quantity::Number(number) => number.into(),
            formula => Self::Formula {
                whole: formula.readable(),
                brief: formula.brief(),
                plain: csv_cell(formula, None),
                number: Box::new(Self::from(&formula.at(point))),
            },
        }
    }

    /// Itself, or a formula's value at the slider.
    pub fn number(&self) -> &Self {
        match self {
            Self::Formula { number, .. } => number,
            _ => self,
        }
    }

    /// Whether its fraction is not known.
    pub fn is_rounded(&self) -> bool {
        matches!(self, Self::Number { fraction, .. } if fraction.starts_with('≈'))
    }

    pub fn as_csv(&self, in_decimals: bool) -> String {
        match self {
            Self::Text(text) => field(text),
            Self::Formula { plain, .. } if !in_decimals => plain.clone(),
            number => number.spelled(in_decimals).trim_start_matches('≈').into(),
        }
    }

    pub fn spelled(&self, in_decimals: bool) -> &str {
        match self {
            Self::Zero => "0",
            Self::Number { decimal, .. } if in_decimals => decimal,
            Self::Formula { number, .. } if in_decimals => number.spelled(true),
            Self::Number { fraction: text, .. }
            | Self::Formula { whole: text, .. }
            | Self::Text(text) => text,
        }
    }
}

impl From<&BigRational> for Value {
    fn from(number: &BigRational) -> Self {
        if number.is_zero() {
            return Self::Zero;
        }
        // A decimal that ends has at most as many digits as its fraction has bits.
        let bits = number.numer().bits() + number.denom().bits();
        let whole = (bits <= 128).then(|| decimal(number, 2 * bits as u32 + DIGITS));
        let marked = |digits| match decimal(number, digits) {
            rounded if Some(&rounded) == whole.as_ref() => rounded,
            rounded => format!("≈{rounded}"),
        };
        Self::Number {
            fraction: number.to_string(),
            decimal: marked(DIGITS),
            short: marked(FEW_DIGITS),
        }
    }
}

impl From<&Bounds> for Value {
    fn from(bounds: &Bounds) -> Self {
        let marked = |digits| format!("≈{}", rounded(bounds, digits));
        bounds.exact().map_or_else(
            || Self::Number {
                fraction: marked(MANY_DIGITS),
                decimal: marked(DIGITS),
                short: marked(FEW_DIGITS),
            },
            Self::from,
        )
    }
}

/// A row and a column.
pub(crate) type At = (usize, usize);

/// A cell of some step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub step: Step,
    pub row: usize,
    pub column: usize,
}

impl From<Cell> for Place {
    fn from(Cell { stage, row, column }: Cell) -> Self {
        let step = stage.into();
        Self { step, row, column }
    }
}

/// Why a cell is what it is.
#[derive(Default)]
pub(crate) struct Account {
    pub meaning: String,
    pub formula: String,
    /// The cells in the formula, with their names.
    pub operands: Vec<(String, Place)>,
    /// The places of the transitions behind it, in order.
    pub transitions: Vec<usize>,
}

/// Only the methods that take a [`Control`] may be slow.
pub(crate) trait Table: Send + Sync {
    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize);
    fn row_label(&self, row: usize) -> String;
    fn column_label(&self, column: usize) -> String;
    fn value(&self, row: usize, column: usize, control: &Control) -> Result<Value>;
    fn account(&self, row: usize, column: usize, control: &Control) -> Result<Account>;

    /// Never [rounded](Value::is_rounded), whatever that costs.
    fn exact_value(&self, row: usize, column: usize, control: &Control) -> Result<Value> {
        self.value(row, column, control)
    }

    /// The columns in which a row is not zero, in order.
    fn entries(&self, row: usize, control: &Control) -> Result<Vec<usize>> {
        let mut columns = Vec::new();
        for column in 0..self.shape().1 {
            control.check()?;
            columns.extend((self.value(row, column, control)? != Value::Zero).then_some(column));
        }
        Ok(columns)
    }

    fn sum(&self, _row: usize, _control: &Control) -> Result<Option<Value>> {
        Ok(None)
    }

    /// The automaton whose transitions are its rows.
    fn automaton(&self) -> Option<&dyn Drawable> {
        None
    }
}

pub(crate) struct Sheet {
    pub formula: String,
    /// One plain sentence.
    pub sentence: String,
    pub table: Box<dyn Table>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_rounded_decimal_is_marked() {
        let spelled = |text: &str| {
            Value::from(&text.parse::<BigRational>().unwrap())
                .spelled(true)
                .to_owned()
        };
        assert_eq!(spelled("3/5"), "0.6");
        assert_eq!(spelled("4/3"), "≈1.33333");
        assert_eq!(spelled("1/1024"), "≈0.000976563");
        assert_eq!(spelled("50000000000000001/100000000000000000"), "≈0.5");
    }
}
