//! Probabilities that are affine in named parameters.

use std::collections::BTreeSet;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::affine::Affine;
use super::expression::parse_affine;
use super::layout::Layout;
use super::numbers::{check_length, entries, parse_number, parse_rows};
use super::region::{Interval, Region, inequality, typical};
use crate::support::error::{Error, Result};
use crate::support::text::{listed, quoted};

const MAX_PARAMETERS: usize = 64;

/// Invariant: each row sums to 1 identically, and the region is not empty.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Family {
    /// In alphabetical order. A point has a value for each, in that order.
    pub names: Vec<String>,
    /// As the source lays them out.
    pub entries: Vec<Affine>,
    /// Where every entry but a plain 0 is positive.
    region: Region,
    /// A point of the region with simple coordinates.
    pub typical: Vec<BigRational>,
}

impl Family {
    /// Reads rows of entries.
    pub(super) fn parse(text: &str) -> Result<(Layout, Self)> {
        let mistake = |from: &str, cause: String| {
            let offset = from.as_ptr().addr() - text.as_ptr().addr();
            let column = text[..offset].chars().count() + 1;
            Error::Invalid(format!("column {column} of the source: {cause}"))
        };
        let entry = |text: &str, place: &str| {
            check_length(text, place)?;
            let entry = parse_affine(text).map_err(|(from, cause)| mistake(from, cause))?;
            let is_plain_zero = || parse_number(text).is_some_and(|it| it.is_zero());
            match entry.as_constant() {
                Some(value) if !value.is_positive() && !is_plain_zero() => {
                    let cause = format!("{} is never positive", quoted(text.trim()));
                    Err(mistake(text.trim_start(), cause))
                }
                _ => Ok(entry),
            }
        };
        let row = |text: &str, place: &str| {
            let row = entries(text).into_iter().map(|text| entry(text, place));
            let (row, one) = (row.collect::<Result<Vec<_>>>()?, BigRational::one());
            let sum = (row.iter()).fold(Affine::default(), |sum, entry| sum.plus(&one, entry));
            if sum != one.into() {
                let cause = format!("this row sums to {sum}, not to 1 for every value");
                return Err(mistake(text.trim_start(), cause));
            }
            Ok(row)
        };
        let (layout, entries) = Layout::of_rows(parse_rows(text, row)?)?;
        Ok((layout, Self::new(entries)?))
    }

    pub(super) fn new(entries: Vec<Affine>) -> Result<Self> {
        let varying = entries.iter().filter(|it| !it.slopes.is_empty());
        let names = BTreeSet::from_iter(varying.clone().flat_map(|it| it.slopes.keys()));
        if names.len() > MAX_PARAMETERS {
            return Err(Error::Limit(format!(
                "the source has more than {MAX_PARAMETERS} parameters; write some as numbers"
            )));
        }
        let region: Region = varying.cloned().collect();
        let (mut rest, mut point) = (region.clone(), Vec::new());
        for name in &names {
            let interval = rest.shadow(name)?.ok_or_else(|| {
                Error::Invalid(format!(
                    "the region is empty: no values make every entry of the source positive, which needs {}",
                    listed(&region.conditions())
                ))
            })?;
            let value = typical(interval, point.len());
            rest = rest.with(name, &value);
            point.push(value);
        }
        Ok(Self {
            names: names.into_iter().cloned().collect(),
            typical: point,
            region,
            entries,
        })
    }

    /// With a number for one parameter, at which the region is not empty.
    pub(super) fn with(&self, name: &str, value: &BigRational) -> Result<Self> {
        if !self.names.iter().any(|own| own == name) {
            return Err(Error::Invalid(match &self.names[..] {
                [] => format!("the source has no parameter {} left to fix", quoted(name)),
                names => format!(
                    "the source has no parameter {}, only {}",
                    quoted(name),
                    listed(names)
                ),
            }));
        }
        if self.region.with(name, value).shadow(name)?.is_none() {
            let interval = self.region.shadow(name)?.unwrap_or_default();
            return Err(Error::Invalid(format!(
                "{name} = {value} is outside the region {}, where every entry of the source is positive",
                inequality(name, &interval)
            )));
        }
        Self::new(
            self.entries
                .iter()
                .map(|it| it.clone().with(name, value))
                .collect(),
        )
    }

    /// The probabilities at a point.
    pub(super) fn at(&self, point: &[BigRational]) -> Vec<BigRational> {
        let value = |entry: &Affine| {
            let term = |(name, slope): (&String, &BigRational)| slope * &point[self.place(name)];
            entry.slopes.iter().map(term).sum::<BigRational>() + &entry.constant
        };
        self.entries.iter().map(value).collect()
    }

    pub fn contains(&self, point: &[BigRational]) -> bool {
        let values = self.names.iter().zip(point);
        values
            .fold(self.region.clone(), |rest, (name, value)| {
                rest.with(name, value)
            })
            .is_everything()
    }

    /// Of one of its parameters.
    pub fn place(&self, name: &str) -> usize {
        self.names.partition_point(|own| own.as_str() < name)
    }

    /// The ends of the open interval in which one coordinate of a point of the region can move.
    /// They are finite, since a row that rises in one entry falls in another.
    pub fn range(&self, parameter: usize, point: &[BigRational]) -> [BigRational; 2] {
        let others = self.names.iter().zip(point).enumerate();
        let line = (others.filter(|&(index, _)| index != parameter))
            .fold(self.region.clone(), |line, (_, (name, value))| {
                line.with(name, value)
            });
        let ends: Option<Interval> = line.shadow(&self.names[parameter]).ok().flatten();
        ends.unwrap_or_default().map(Option::unwrap_or_default)
    }

    /// `0 < a < 1 and 0 < b < 1`.
    pub fn region(&self) -> String {
        listed(&self.region.conditions())
    }

    /// The value of its only parameter at which every entry is `share`, if there is one.
    pub(super) fn value_for(&self, share: &BigRational) -> Option<BigRational> {
        let entry = self.entries.iter().find(|it| !it.slopes.is_empty());
        let entry = entry.filter(|_| self.names.len() == 1)?;
        let value = (share - &entry.constant) / entry.slopes.values().next()?;
        let entries = self.at(std::slice::from_ref(&value));
        (entries.iter().all(|it| it == share)).then_some(value)
    }

    /// An entry of another family, in some of its parameters, that is not positive on the whole region.
    pub(super) fn entry_outside<'a>(&self, other: &'a Self) -> Result<Option<&'a Affine>> {
        let varying = other.entries.iter().filter(|it| !it.slopes.is_empty());
        for entry in BTreeSet::from_iter(varying) {
            let opposite = self.region.and(entry.times(&-BigRational::one()));
            if opposite.shadow(&self.names[0])?.is_some() {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }
}
