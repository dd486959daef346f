//! Polynomials with integer coefficients.
//!
//! Invariant: the terms are in decreasing order of their monomials, and none is 0.

use std::collections::BTreeMap;
use std::ops::Neg;

use dashu_int::ops::{Abs, DivRem};
use foldhash::HashMap;
use num_rational::BigRational;

use super::budget::Budget;
use super::monomial::Monomial;
use crate::exact::int::{Int, bits, gcd, int, ratio};
use crate::support::error::{Error, Result};

/// What any operation costs, in products of short terms, however small its operands.
const OVERHEAD: u64 = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Polynomial(Vec<(Monomial, Int)>);

impl From<Int> for Polynomial {
    fn from(constant: Int) -> Self {
        Self::new([(Monomial::ONE, constant)])
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.into_iter().map(|(x, c)| (x, -c)).collect())
    }
}

impl Polynomial {
    /// From terms in any order. Those of one monomial are added up.
    pub fn new(terms: impl IntoIterator<Item = (Monomial, Int)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|term| std::cmp::Reverse(term.0));
        terms.dedup_by(|term, kept| {
            let is_like = term.0 == kept.0;
            if is_like {
                kept.1 += &term.1;
            }
            is_like
        });
        terms.retain(|term| !term.1.is_zero());
        Self(terms)
    }

    pub fn one() -> Self {
        Int::ONE.into()
    }

    /// In variable 0, from the constant term up.
    pub fn from_coefficients(coefficients: impl IntoIterator<Item = Int>) -> Self {
        let term = |(exponent, coefficient)| (Monomial::power(0, exponent), coefficient);
        Self::new(coefficients.into_iter().enumerate().map(term))
    }

    /// Of a polynomial in variable 0 alone, from the constant term up. 0 has none.
    pub fn coefficients(&self) -> Vec<Int> {
        let length = self.0.first().map_or(0, |term| term.0.exponent(0) + 1);
        let mut coefficients = vec![Int::ZERO; length];
        for (monomial, coefficient) in &self.0 {
            coefficients[monomial.exponent(0)] = coefficient.clone();
        }
        coefficients
    }

    pub fn terms(&self) -> &[(Monomial, Int)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.first().is_none_or(|term| term.0 == Monomial::ONE)
    }

    pub fn is_one(&self) -> bool {
        self.is_constant() && self.leading().is_one()
    }

    /// The coefficient of the first term.
    pub fn leading(&self) -> &Int {
        static ZERO: Int = Int::ZERO;
        self.0.first().map_or(&ZERO, |term| &term.1)
    }

    /// The total degree.
    pub fn degree(&self) -> usize {
        self.0.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    /// The highest power of each variable.
    pub fn degrees(&self) -> Monomial {
        (self.0.iter()).fold(Monomial::ONE, |all, term| all.lcm(term.0))
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> usize {
        self.0.iter().map(|term| bits(&term.1)).max().unwrap_or(0)
    }

    /// The sum of the coefficients' magnitudes, which bounds it on the unit circle.
    pub(super) fn norm(&self) -> Int {
        self.0.iter().map(|term| term.1.clone().abs()).sum()
    }

    /// The greatest term that divides it, with the sign of its first term. It is not 0.
    pub(super) fn content(&self) -> (Monomial, Int) {
        let monomial = self.0.iter().map(|term| term.0).reduce(Monomial::gcd);
        let mut common = Int::ZERO;
        for (_, coefficient) in &self.0 {
            common = gcd(&common, coefficient);
            if common.is_one() {
                break;
            }
        }
        (
            monomial.unwrap_or_default(),
            common * self.leading().signum(),
        )
    }

    /// Divided by a term that divides it.
    pub(super) fn over_term(&self, (monomial, factor): &(Monomial, Int)) -> Self {
        let term = |(x, c): &(Monomial, Int)| (x.over(*monomial).unwrap_or_default(), c / factor);
        Self(self.0.iter().map(term).collect())
    }

    /// With coprime coefficients, the first of them positive.
    pub fn primitive(&self) -> Self {
        self.over_term(&(Monomial::ONE, self.content().1))
    }

    pub(super) fn times_term(&self, (monomial, factor): &(Monomial, Int)) -> Self {
        let term = |(x, c): &(Monomial, Int)| (x.times(*monomial), c * factor);
        Self(self.0.iter().map(term).collect())
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).cloned())
    }

    /// The cost of multiplying one of its terms by one of another's.
    fn term_cost(&self, other: &Self) -> u64 {
        let [left, right] = [self, other].map(|it| it.bits() as u64 / 64);
        1 + (left + right) / 4 + left * right / 32
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let products = (self.0.len() * other.0.len()) as u64;
        budget.spend(OVERHEAD + products * self.term_cost(other))?;
        if !self.degrees().times(other.degrees()).is_in_range() {
            return Err(Budget::refusal());
        }
        match (&self.0[..], &other.0[..]) {
            ([term], _) => return Ok(other.times_term(term)),
            (_, [term]) => return Ok(self.times_term(term)),
            _ => {}
        }
        let mut sums: HashMap<Monomial, Int> = HashMap::default();
        for (x, c) in &self.0 {
            budget.control.check()?;
            for (y, d) in &other.0 {
                *sums.entry(x.times(*y)).or_default() += c * d;
            }
        }
        Ok(Self::new(sums))
    }

    /// `None` unless the divisor, which is not 0, divides it over the integers.
    pub fn over(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        if divisor.is_one() || self.is_zero() {
            return Ok(Some(self.clone()));
        }
        let (Some(room), Some((lead, others))) = (
            self.degrees().over(divisor.degrees()),
            divisor.0.split_first(),
        ) else {
            return Ok(None);
        };
        let cost = OVERHEAD + others.len() as u64 * (1 + self.term_cost(divisor));
        let (mut rest, mut quotient) = (BTreeMap::from_iter(self.0.iter().cloned()), Vec::new());
        while let Some((monomial, coefficient)) = rest.pop_last() {
            if coefficient.is_zero() {
                continue;
            }
            budget.spend(cost)?;
            let (factor, remainder) = coefficient.div_rem(&lead.1);
            let fits = |&x: &Monomial| room.over(x).is_some() && remainder.is_zero();
            let Some(x) = monomial.over(lead.0).filter(fits) else {
                return Ok(None);
            };
            for (y, c) in others {
                *rest.entry(x.times(*y)).or_default() -= c * &factor;
            }
            quotient.push((x, factor));
        }
        Ok(Some(Self(quotient)))
    }

    /// The quotient by a known divisor.
    pub fn over_divisor(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        (self.over(divisor, budget)?).ok_or(Error::Unconfirmed("a divisor of a polynomial"))
    }

    pub(super) fn derivative(&self, variable: usize) -> Self {
        let lowered = |(x, c): &(Monomial, Int)| {
            let lower = x.over(Monomial::power(variable, 1))?;
            Some((lower, c * x.exponent(variable)))
        };
        Self(self.0.iter().filter_map(lowered).collect())
    }

    /// Its non-zero coefficients as a polynomial in one variable, which are free of that variable.
    pub(super) fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut by_power: BTreeMap<usize, Self> = BTreeMap::new();
        for (x, c) in &self.0 {
            let coefficient = by_power.entry(x.exponent(variable)).or_default();
            coefficient.0.push((x.without(variable), c.clone()));
        }
        by_power.into_values().collect()
    }

    /// Its value, given one for each of its variables.
    pub fn at(&self, point: &[BigRational]) -> BigRational {
        let (above, below) = self.unreduced_at(point);
        ratio(&above, &below)
    }

    /// The same, as a numerator and a positive denominator.
    pub(super) fn unreduced_at(&self, point: &[BigRational]) -> (Int, Int) {
        // For a value a/b and a degree n: the products aᵏ bⁿ⁻ᵏ.
        let powers = |(variable, degree): (usize, usize)| {
            let [above, below] = [point[variable].numer(), point[variable].denom()].map(int);
            let next = |power: &Int| Some(power / &below * &above);
            let powers = std::iter::successors(Some(below.pow(degree)), next);
            (variable, Vec::from_iter(powers.take(degree + 1)))
        };
        let tables: Vec<_> = self.degrees().powers().map(powers).collect();
        let value = |x: Monomial| -> Int {
            let factors = tables.iter();
            factors
                .map(|(variable, powers)| &powers[x.exponent(*variable)])
                .product()
        };
        let sum = self.0.iter().map(|(x, c)| c * value(*x)).sum();
        (sum, value(Monomial::ONE))
    }
}
