//! Rational vectors as integers over one denominator: a gcd for each entry would cost more than
//! the solve that made them.

use num_rational::BigRational;

use super::int::{Int, gcd, longest, memory, ratio, times};
use crate::support::control::Control;
use crate::support::error::Result;

/// Entry `i` is `numerators[i] / denominator`, and the denominator is positive.
#[derive(Clone, Debug)]
pub(crate) struct Vector {
    pub numerators: Vec<Int>,
    pub denominator: Int,
}

impl Vector {
    pub fn whole(numerators: Vec<Int>) -> Self {
        Self {
            numerators,
            denominator: Int::ONE,
        }
    }

    /// Cancels the factor that the denominator shares with every numerator.
    pub fn reduced(mut self, control: &Control) -> Result<Self> {
        let mut common = self.denominator.clone();
        for numerator in &self.numerators {
            if common.is_one() {
                return Ok(self);
            }
            control.check()?;
            common = gcd(&common, numerator);
        }
        for value in self.numerators.iter_mut().chain([&mut self.denominator]) {
            control.check()?;
            *value /= &common;
        }
        Ok(self)
    }
}

pub(crate) fn dot(left: &[Int], right: &[Int], control: &Control) -> Result<Int> {
    let mut sum = Int::ZERO;
    for (left, right) in left
        .iter()
        .zip(right)
        .filter(|(left, right)| !left.is_zero() && !right.is_zero())
    {
        control.check()?;
        sum += times(left, right);
    }
    Ok(sum)
}

/// `(place, value)`: the entries of a vector that may not be 0.
pub(crate) type Terms = Vec<(u32, Int)>;

pub(crate) fn sparse_dot(terms: &[(u32, Int)], vector: &[Int], control: &Control) -> Result<Int> {
    let term = |(place, value): &(u32, Int)| {
        control
            .check()
            .map(|()| times(value, &vector[*place as usize]))
    };
    terms.iter().map(term).sum()
}

/// The non-zero entries of a vector. They are put in lowest terms only when they are read.
#[derive(Clone, Debug)]
pub(crate) struct SparseVector {
    /// By place.
    entries: Vec<(u32, Int)>,
    denominator: Int,
}

impl SparseVector {
    /// Entries at one place are added up.
    pub fn new(entries: impl IntoIterator<Item = (u32, Int)>, denominator: Int) -> Self {
        let mut entries: Vec<_> = entries
            .into_iter()
            .filter(|(_, value)| !value.is_zero())
            .collect();
        merge_by_place(&mut entries);
        Self {
            entries,
            denominator,
        }
    }

    /// Two vectors multiplied entry by entry, over a denominator.
    pub fn of_products(
        left: &[Int],
        right: &[Int],
        denominator: Int,
        control: &Control,
    ) -> Result<Self> {
        let bytes = memory(left.len(), longest(left) + longest(right));
        control.allow(bytes, || "an exact vector".into())?;
        let products = left.iter().zip(right).map(|(left, right)| left * right);
        Ok(Self::new(
            (0..).zip(control.collect(products)?),
            denominator,
        ))
    }

    pub fn get(&self, place: usize) -> BigRational {
        match self
            .entries
            .binary_search_by_key(&place, |&(place, _)| place as usize)
        {
            Ok(found) => ratio(&self.entries[found].1, &self.denominator),
            Err(_) => BigRational::default(),
        }
    }

    /// The places of the non-zero entries, in order.
    pub fn support(&self) -> impl ExactSizeIterator<Item = usize> {
        self.entries.iter().map(|&(place, _)| place as usize)
    }

    pub fn sum(&self) -> BigRational {
        ratio(
            &self.entries.iter().map(|(_, value)| value).sum(),
            &self.denominator,
        )
    }
}

/// Sorts entries by place, and adds up those that share one.
pub(crate) fn merge_by_place(entries: &mut Vec<(u32, Int)>) {
    entries.sort_unstable_by_key(|&(place, _)| place);
    entries.dedup_by(|(place, value), (kept_place, sum)| {
        let is_same = place == kept_place;
        if is_same {
            *sum += &*value;
        }
        is_same
    });
}
