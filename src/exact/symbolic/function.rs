//! Rational functions.
//!
//! Invariant: the numerator and denominator are coprime over the integers, and the denominator's
//! first coefficient is positive. So equal functions are equal values. Sums and products take their
//! gcds before they multiply, when the operands are still small.

use std::ops::Neg;

use num_rational::BigRational;

use super::budget::Budget;
use super::gcd::gcd;
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use crate::exact::int::{Int, common_denominator, int, ratio};
use crate::support::error::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Function {
    numerator: Polynomial,
    denominator: Polynomial,
}

impl Default for Function {
    fn default() -> Self {
        Polynomial::default().into()
    }
}

impl From<Polynomial> for Function {
    fn from(polynomial: Polynomial) -> Self {
        Self::of_coprime(polynomial, Polynomial::one())
    }
}

impl From<&BigRational> for Function {
    fn from(number: &BigRational) -> Self {
        Self::of_coprime(int(number.numer()).into(), int(number.denom()).into())
    }
}

impl Neg for Function {
    type Output = Self;

    fn neg(self) -> Self {
        Self::of_coprime(-self.numerator, self.denominator)
    }
}

impl Function {
    pub fn one() -> Self {
        Polynomial::one().into()
    }

    pub fn whole(number: usize) -> Self {
        Polynomial::from(Int::from(number)).into()
    }

    /// The polynomial with these rational coefficients, of distinct monomials.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, BigRational)>) -> Self {
        let (monomials, coefficients): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let (above, below) = common_denominator(&coefficients);
        Self::of_coprime(
            Polynomial::new(monomials.into_iter().zip(above)),
            below.into(),
        )
    }

    pub(super) fn of_coprime(numerator: Polynomial, denominator: Polynomial) -> Self {
        let (numerator, denominator) = match *denominator.leading() < Int::ZERO {
            true => (-numerator, -denominator),
            false => (numerator, denominator),
        };
        Self {
            numerator,
            denominator,
        }
    }

    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.denominator.is_one()
    }

    pub fn constant(&self) -> Option<BigRational> {
        (self.numerator.is_constant() && self.denominator.is_constant())
            .then(|| ratio(self.numerator.leading(), self.denominator.leading()))
    }

    /// The number of its terms, above and below.
    pub fn size(&self) -> usize {
        self.numerator.terms().len() + self.denominator.terms().len()
    }

    /// Its value, given one for each of its variables. `None` at a pole.
    pub fn at(&self, point: &[BigRational]) -> Option<BigRational> {
        let [(a, b), (c, d)] =
            [&self.numerator, &self.denominator].map(|it| it.unreduced_at(point));
        (!c.is_zero()).then(|| ratio(&(a * d), &(b * c)))
    }

    pub fn plus(&self, other: &Self, budget: &Budget) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.clone());
        }
        let (shared, [own, others]) = cancelled(&self.denominator, &other.denominator, budget)?;
        let sum =
            (self.numerator.times(&others, budget)?).plus(&other.numerator.times(&own, budget)?);
        if sum.is_zero() {
            return Ok(Self::default());
        }
        let (_, [sum, shared]) = cancelled(&sum, &shared, budget)?;
        let denominator = own.times(&others, budget)?.times(&shared, budget)?;
        Ok(Self::of_coprime(sum, denominator))
    }

    pub fn minus(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.plus(&-other.clone(), budget)
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        if self.is_zero() || other.is_one() {
            return Ok(self.clone());
        } else if other.is_zero() || self.is_one() {
            return Ok(other.clone());
        }
        let (_, [a, d]) = cancelled(&self.numerator, &other.denominator, budget)?;
        let (_, [c, b]) = cancelled(&other.numerator, &self.denominator, budget)?;
        Ok(Self::of_coprime(a.times(&c, budget)?, b.times(&d, budget)?))
    }

    /// Whoever divides has a proof that the divisor is not 0.
    pub fn inverse(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::Unconfirmed("a divisor"));
        }
        Ok(Self::of_coprime(
            self.denominator.clone(),
            self.numerator.clone(),
        ))
    }

    pub fn over(&self, other: &Self, budget: &Budget) -> Result<Self> {
        self.times(&other.inverse()?, budget)
    }

    /// The first term `c (x − point)ᵏ` of its series, as `(k, c)`. It is a function of variable 0
    /// that is not 0, and has no pole there.
    pub fn leading_term(
        &self,
        point: &BigRational,
        budget: &Budget,
    ) -> Result<(usize, BigRational)> {
        let (above, below) = (int(point.numer()), int(point.denom()));
        let factor = Polynomial::from_coefficients([-above, below.clone()]);
        let (mut rest, mut order) = (self.numerator.clone(), 0);
        while !rest.is_zero()
            && let Some(quotient) = rest.over(&factor, budget)?
        {
            (rest, order) = (quotient, order + 1);
        }
        let scaled = rest.times_term(&(Monomial::ONE, below.pow(order)));
        let value =
            Self::of_coprime(scaled, self.denominator.clone()).at(std::slice::from_ref(point));
        Ok((order, value.ok_or(Error::Unconfirmed("a denominator"))?))
    }
}

/// The gcd, and each polynomial divided by it.
pub(super) fn cancelled(
    left: &Polynomial,
    right: &Polynomial,
    budget: &Budget,
) -> Result<(Polynomial, [Polynomial; 2])> {
    let common = gcd(left, right, budget)?;
    let quotients = [
        left.over_divisor(&common, budget)?,
        right.over_divisor(&common, budget)?,
    ];
    Ok((common, quotients))
}
