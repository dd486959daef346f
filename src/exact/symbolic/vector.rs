//! Sparse vectors of rational functions. A matrix is a list of them, by rows.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashMap;

use super::budget::Budget;
use super::function::{Function, cancelled};
use super::polynomial::Polynomial;
use crate::support::error::Result;

/// Invariant: no entry is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FunctionVector(BTreeMap<u32, Function>);

/// From entries at distinct places.
impl FromIterator<(u32, Function)> for FunctionVector {
    fn from_iter<T: IntoIterator<Item = (u32, Function)>>(entries: T) -> Self {
        Self(entries.into_iter().filter(|it| !it.1.is_zero()).collect())
    }
}

impl FunctionVector {
    pub fn unit(place: u32) -> Self {
        Self::from_iter([(place, Function::one())])
    }

    pub fn get(&self, place: u32) -> Option<&Function> {
        self.0.get(&place)
    }

    /// The entry, which may be 0.
    pub fn at(&self, place: u32) -> Cow<'_, Function> {
        self.get(place).map_or_else(Cow::default, Cow::Borrowed)
    }

    /// The number of entries that are not 0.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// By place.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, &Function)> + Clone {
        self.0.iter().map(|(&place, value)| (place, value))
    }

    pub fn take(&mut self, place: u32) -> Option<Function> {
        self.0.remove(&place)
    }

    pub fn add(&mut self, place: u32, value: Function, budget: &Budget) -> Result<()> {
        let sum = match self.take(place) {
            Some(known) => known.plus(&value, budget)?,
            None => value,
        };
        self.0.extend((!sum.is_zero()).then_some((place, sum)));
        Ok(())
    }

    pub fn add_multiple(&mut self, factor: &Function, other: &Self, budget: &Budget) -> Result<()> {
        (other.iter())
            .try_for_each(|(place, it)| self.add(place, it.times(factor, budget)?, budget))
    }

    pub fn map(&self, change: impl Fn(u32, &Function) -> Result<Function>) -> Result<Self> {
        self.iter()
            .map(|(place, value)| Ok((place, change(place, value)?)))
            .collect()
    }

    pub fn scaled(&self, factor: &Function, budget: &Budget) -> Result<Self> {
        self.map(|_, value| value.times(factor, budget))
    }

    /// The product entry by entry.
    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (short, long) = match self.len() <= other.len() {
            true => (self, other),
            false => (other, self),
        };
        let product = |(place, value): (u32, &Function)| {
            Some((long.get(place)?.times(value, budget)).map(|product| (place, product)))
        };
        short.iter().filter_map(product).collect()
    }

    pub fn dot(&self, other: &Self, budget: &Budget) -> Result<Function> {
        self.times(other, budget)?.sum(budget)
    }

    /// Entries tend to share their denominators, and those that do are added with no gcd.
    pub fn sum(&self, budget: &Budget) -> Result<Function> {
        if self.len() <= 2 {
            return (self.0.values()).try_fold(Function::default(), |sum, it| sum.plus(it, budget));
        }
        let (numerators, denominator) = self.over_one_denominator(budget)?;
        let terms = numerators.iter().flat_map(|it| it.1.terms()).cloned();
        Function::from(Polynomial::new(terms)).over(&denominator.into(), budget)
    }

    /// The numerators by place, and their least common denominator.
    pub(super) fn over_one_denominator(
        &self,
        budget: &Budget,
    ) -> Result<(Vec<(u32, Polynomial)>, Polynomial)> {
        let (mut common, mut factors) = (Polynomial::one(), HashMap::default());
        for denominator in self.0.values().map(Function::denominator) {
            if factors.insert(denominator, Polynomial::one()).is_none() {
                let (_, [_, missing]) = cancelled(&common, denominator, budget)?;
                common = common.times(&missing, budget)?;
            }
        }
        for (denominator, factor) in &mut factors {
            *factor = common.over_divisor(denominator, budget)?;
        }
        let numerator = |(place, value): (u32, &Function)| {
            let factor = &factors[value.denominator()];
            Ok((place, value.numerator().times(factor, budget)?))
        };
        Ok((self.iter().map(numerator).collect::<Result<_>>()?, common))
    }

    /// The function that `other`, which is not 0, must be multiplied by to give this, if one does.
    pub fn ratio_to(&self, other: &Self, budget: &Budget) -> Result<Option<Function>> {
        let mut pairs = self.0.values().zip(other.0.values());
        let Some((first, others_first)) = pairs.next() else {
            return Ok(Some(Function::default()));
        };
        if !self.0.keys().eq(other.0.keys()) {
            return Ok(None);
        }
        let ratio = first.over(others_first, budget)?;
        for (own, others) in pairs {
            if *own != others.times(&ratio, budget)? {
                return Ok(None);
            }
        }
        Ok(Some(ratio))
    }
}

/// Of a square matrix.
pub(crate) fn transposed(rows: &[FunctionVector]) -> Vec<FunctionVector> {
    let mut columns = vec![FunctionVector::default(); rows.len()];
    for (row, index) in rows.iter().zip(0..) {
        for (column, value) in row.iter() {
            columns[column as usize].0.insert(index, value.clone());
        }
    }
    columns
}
