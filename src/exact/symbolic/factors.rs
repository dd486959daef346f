//! A polynomial as a product, for reading. The product is always exact, but a factor that is large
//! may be left whole though it has divisors.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::divisors::likely_divisors;
use super::gcd::{gcd, gcd_of_all};
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use crate::exact::int::Int;
use crate::support::control::Control;
use crate::support::error::Result;

/// A polynomial of more terms is not for reading.
const MAX_TERMS: usize = 200;
/// A few milliseconds.
const WORK: u64 = 200_000;

/// `constant · monomial · Π factorᵏ`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Factored {
    pub constant: Int,
    pub monomial: Monomial,
    /// Each is primitive, and has several terms.
    pub factors: Vec<(Polynomial, usize)>,
}

impl Factored {
    /// With only the greatest term taken out of a polynomial, which is not 0.
    pub fn barely(polynomial: &Polynomial) -> Self {
        let content = polynomial.content();
        let rest = Some(polynomial.over_term(&content)).filter(|it| !it.is_one());
        Self {
            monomial: content.0,
            constant: content.1,
            factors: Vec::from_iter(rest.map(|rest| (rest, 1))),
        }
    }

    /// As far as a little work takes it.
    pub fn new(polynomial: &Polynomial) -> Self {
        let (mut product, control) = (Self::barely(polynomial), Control::new());
        if polynomial.terms().len() > MAX_TERMS {
            return product;
        }
        let (budget, mut powers) = (Budget::of(WORK, &control), BTreeMap::new());
        let mut waiting: Vec<Polynomial> = product.factors.drain(..).map(|it| it.0).collect();
        while let Some(whole) = waiting.pop() {
            match split(&whole, &budget) {
                Ok(Some(parts)) => waiting.extend(parts),
                _ => *powers.entry(whole).or_default() += 1,
            }
        }
        product.factors.extend(powers);
        product
    }

    /// The number of terms in its factors.
    pub fn size(&self) -> usize {
        self.factors.iter().map(|it| it.0.terms().len()).sum()
    }
}

/// Two proper factors of a polynomial that no term divides.
fn split(whole: &Polynomial, budget: &Budget) -> Result<Option<[Polynomial; 2]>> {
    let Some((first, _)) = whole
        .degrees()
        .powers()
        .next()
        .filter(|_| whole.degree() > 1)
    else {
        return Ok(None);
    };
    let parts = |divisor: Polynomial| {
        let quotient = whole.over(&divisor, budget)?;
        let is_proper = |quotient: &Polynomial| !quotient.is_constant() && !divisor.is_constant();
        Ok(quotient.filter(is_proper).map(|it| [divisor, it]))
    };
    let free_of_a_variable = (whole.degrees().powers())
        .map(|(variable, _)| gcd_of_all(whole.coefficients_in(variable), budget));
    let repeated = std::iter::once_with(|| gcd(whole, &whole.derivative(first), budget));
    let guessed = std::iter::once_with(|| likely_divisors(whole)).flatten();
    (free_of_a_variable.chain(repeated).chain(guessed.map(Ok)))
        .find_map(|divisor| divisor.and_then(parts).transpose())
        .transpose()
}
