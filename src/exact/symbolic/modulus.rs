//! Computing at all the roots of a square-free polynomial at once, with no factoring.
//!
//! A value is a polynomial of lower degree, with rational coefficients. The computation goes as
//! over a field until it must divide by a value that is 0 at some roots and not at others. That
//! value shows a factor of the polynomial, and the computation is made again for each part.

use std::cell::OnceCell;

use super::budget::Budget;
use super::echelon::Scalars;
use super::function::Function;
use super::gcd::gcd;
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use crate::support::error::{Error, Result};

/// A primitive square-free polynomial in variable 0, which is not constant.
pub(crate) struct Modulus {
    polynomial: Polynomial,
    factor: OnceCell<Polynomial>,
}

impl Modulus {
    pub fn new(polynomial: Polynomial) -> Self {
        Self {
            polynomial,
            factor: OnceCell::new(),
        }
    }

    /// After an error: the two parts, if it came from a divisor that is 0 at only some roots.
    pub fn parts(&self, budget: &Budget) -> Result<Option<[Polynomial; 2]>> {
        let Some(factor) = self.factor.get() else {
            return Ok(None);
        };
        let other = self.polynomial.over_divisor(factor, budget)?;
        Ok(Some([factor.clone(), other]))
    }

    /// Euclid's algorithm, in which each remainder is its factor times `value`.
    fn inverse(&self, value: &Polynomial, budget: &Budget) -> Result<Function> {
        let common = gcd(&self.polynomial, value, budget)?;
        if !common.is_constant() {
            if common != self.polynomial {
                self.factor.get_or_init(|| common);
            }
            return Err(Error::Unconfirmed("a divisor"));
        }
        let mut remainders = [
            self.polynomial.clone().into(),
            Function::from(value.clone()),
        ];
        let mut factors = [Function::default(), Function::one()];
        while !remainders[1].numerator().is_constant() {
            let (quotient, rest) = divide(&remainders[0], &remainders[1], budget)?;
            factors[0] = factors[0].minus(&quotient.times(&factors[1], budget)?, budget)?;
            remainders[0] = rest;
            remainders.swap(0, 1);
            factors.swap(0, 1);
        }
        factors[1].over(&remainders[1], budget)
    }
}

impl Scalars for Modulus {
    fn reduce(&self, value: &Function, budget: &Budget) -> Result<Function> {
        let polynomial = match value.denominator().is_constant() {
            true => value.clone(),
            false => (self.inverse(value.denominator(), budget)?)
                .times(&value.numerator().clone().into(), budget)?,
        };
        Ok(divide(&polynomial, &self.polynomial.clone().into(), budget)?.1)
    }
}

/// The quotient and remainder of polynomials with rational coefficients. The divisor is not constant.
fn divide(whole: &Function, divisor: &Function, budget: &Budget) -> Result<(Function, Function)> {
    let first_term = |of: &Function| {
        let term = (of.numerator().degrees(), of.numerator().leading().clone());
        Function::from(Polynomial::new([term])).over(&of.denominator().clone().into(), budget)
    };
    let (mut quotient, mut rest) = (Function::default(), whole.clone());
    let degree: Monomial = divisor.numerator().degrees();
    while rest.numerator().degrees() >= degree {
        let term = first_term(&rest)?.over(&first_term(divisor)?, budget)?;
        rest = rest.minus(&term.times(divisor, budget)?, budget)?;
        quotient = quotient.plus(&term, budget)?;
    }
    Ok((quotient, rest))
}
