//! What a step shows: a heading, and a table whose cells are made only when they are looked at.

use std::ops::Range;

use num_rational::BigRational;
use num_traits::Zero;

use super::step::Step;
use crate::explain::number::decimal;
use crate::formats::export::matrix::field;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::diagram::Drawable;

/// The significant digits of a decimal.
pub(crate) const DIGITS: u32 = 6;

/// A cell, already spelled: putting a long fraction into digits is too slow for a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Zero,
    /// The decimal begins with `≈` unless it is exact.
    Number {
        fraction: String,
        decimal: String,
    },
    Text(String),
}

impl Value {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text(text.into())
    }

    pub fn as_csv(&self, in_decimals: bool) -> String {
        match self {
            Self::Text(text) => field(text),
            number => number.spelled(in_decimals).trim_start_matches('≈').into(),
        }
    }

    pub fn spelled(&self, in_decimals: bool) -> &str {
        match self {
            Self::Zero => "0",
            Self::Number { decimal, .. } if in_decimals => decimal,
            Self::Number { fraction: text, .. } | Self::Text(text) => text,
        }
    }
}

impl From<&BigRational> for Value {
    fn from(number: &BigRational) -> Self {
        if number.is_zero() {
            return Self::Zero;
        }
        let rounded = decimal(number, DIGITS);
        // A decimal that ends has at most as many digits as its fraction has bits.
        let bits = number.numer().bits() + number.denom().bits();
        let is_exact = bits <= 128 && rounded == decimal(number, 2 * bits as u32 + DIGITS);
        Self::Number {
            fraction: number.to_string(),
            decimal: if is_exact {
                rounded
            } else {
                format!("≈{rounded}")
            },
        }
    }
}

/// A cell of some step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub step: Step,
    pub row: usize,
    pub column: usize,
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

/// The cells of a rectangle of a table, and the sums of its whole rows.
pub(crate) struct Window {
    rows: Range<usize>,
    columns: Range<usize>,
    values: Vec<Value>,
    sums: Vec<Option<Value>>,
}

impl Window {
    pub fn new(
        table: &dyn Table,
        rows: Range<usize>,
        columns: Range<usize>,
        control: &Control,
    ) -> Result<Self> {
        let (mut values, mut sums) = (Vec::new(), Vec::new());
        for row in rows.clone() {
            control.begin("filling in the rows", rows.len() as u64);
            for column in columns.clone() {
                control.reach(sums.len() as u64)?;
                values.push(table.value(row, column, control)?);
            }
            sums.push(table.sum(row, control)?);
        }
        Ok(Self {
            rows,
            columns,
            values,
            sums,
        })
    }

    pub fn value(&self, row: usize, column: usize) -> Option<&Value> {
        (self.rows.contains(&row) && self.columns.contains(&column)).then(|| {
            &self.values[(row - self.rows.start) * self.columns.len() + column - self.columns.start]
        })
    }

    pub fn sum(&self, row: usize) -> Option<&Value> {
        self.sums.get(row.checked_sub(self.rows.start)?)?.as_ref()
    }

    /// The cells here that differ from those with the same labels in an older table.
    pub fn changes(
        &self,
        table: &dyn Table,
        old: &dyn Table,
        control: &Control,
    ) -> Result<Vec<(usize, usize)>> {
        let (old_rows, old_columns) = old.shape();
        let old_column = |column| {
            let label = table.column_label(column);
            find_label(
                old_columns,
                column,
                |at| old.column_label(at) == label,
                control,
            )
        };
        let columns: Vec<_> = self
            .columns
            .clone()
            .map(old_column)
            .collect::<Result<_>>()?;
        let mut changes = Vec::new();
        for row in self.rows.clone() {
            let label = table.row_label(row);
            let old_row = find_label(old_rows, row, |at| old.row_label(at) == label, control)?;
            for (column, &old_column) in self.columns.clone().zip(&columns) {
                control.check()?;
                let was = match old_row.zip(old_column) {
                    Some((row, column)) => old.value(row, column, control)?,
                    None => Value::Zero,
                };
                if self.value(row, column) != Some(&was) {
                    changes.push((row, column));
                }
            }
        }
        Ok(changes)
    }
}

/// Looks outwards from `near`, since an edit moves a label by a few places at most.
fn find_label(
    count: usize,
    near: usize,
    is_match: impl Fn(usize) -> bool,
    control: &Control,
) -> Result<Option<usize>> {
    for distance in 0..count.max(near + 1) {
        control.check()?;
        let sides = [Some(near + distance), near.checked_sub(distance)].into_iter();
        if let Some(found) = sides.flatten().find(|&at| at < count && is_match(at)) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_rounded_decimal_is_marked() {
        let spelled = |text: &str| Value::from(&text.parse().unwrap()).spelled(true).to_owned();
        assert_eq!(spelled("3/5"), "0.6");
        assert_eq!(spelled("4/3"), "≈1.33333");
        assert_eq!(spelled("1/1024"), "≈0.000976563");
        assert_eq!(spelled("50000000000000001/100000000000000000"), "≈0.5");
    }
}
