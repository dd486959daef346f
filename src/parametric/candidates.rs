//! The values of a single parameter at which a failing machine preserves normality all the same.
//!
//! They are among the roots of a witness's bias. A few more blocks rule out most of these, but only
//! the whole algorithm can confirm one: words that span for every other value need not span there. A
//! rational value goes to the numeric engine, and the others are walked modulo their polynomial.

use num_rational::BigRational;

use super::automaton::Automaton;
use super::formula::Formula;
use super::walk::Backward;
use crate::exact::symbolic::{
    Budget, Factored, Modulus, Polynomial, Root, polynomial_gcd, real_roots, square_free,
};
use crate::exact::{Bounds, int};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::sort::Arrange;

/// The bounds of an irrational value are at most 2 to minus this apart.
const PRECISION: usize = 80;

/// A value of the parameter at which a machine preserves normality, though it fails at most others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpecialValue {
    /// They hold no other root of the polynomial, and meet when the value is rational.
    pub bounds: Bounds,
    /// A square-free polynomial of which it is a root.
    pub polynomial: Formula,
}

/// The values that may still be special: the roots of a square-free polynomial in the region.
pub(super) struct Candidates {
    polynomial: Polynomial,
    region: Bounds,
    roots: Vec<Root>,
}

impl Candidates {
    /// The roots of a polynomial that is not 0.
    pub fn new(polynomial: &Polynomial, region: Bounds, control: &Control) -> Result<Self> {
        control.begin("isolating real roots", 0);
        let polynomial = square_free(polynomial, &Budget::new(control))?;
        Ok(Self {
            roots: real_roots(&polynomial, &region, control)?,
            polynomial,
            region,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.roots.is_empty()
    }

    /// Those that are roots of another polynomial too.
    pub fn narrowed(self, other: &Polynomial, control: &Control) -> Result<Self> {
        let common = polynomial_gcd(&self.polynomial, other, &Budget::new(control))?;
        match common == self.polynomial {
            true => Ok(self),
            false => Self::new(&common, self.region, control),
        }
    }

    /// The special ones, in increasing order, each with a polynomial. `preserves` decides a rational
    /// value, and `failing` are the automata of the components that do not always preserve.
    pub fn confirm(
        self,
        preserves: impl Fn(&BigRational) -> Result<bool>,
        failing: &[&Automaton],
        control: &Control,
    ) -> Result<Vec<(Bounds, Polynomial)>> {
        let (mut found, mut irrational) = (Vec::new(), self.polynomial.clone());
        for mut root in self.roots {
            root.refine(&self.polynomial, 0, control)?;
            let Some(value) = root.bounds.exact() else {
                continue;
            };
            let factor = Polynomial::from_coefficients([-int(value.numer()), int(value.denom())]);
            irrational = irrational.over_divisor(&factor, &Budget::new(control))?;
            found.extend(preserves(value)?.then_some((root, factor)));
        }
        let factors = Factored::new(&irrational).factors.into_iter();
        let mut waiting = Vec::from_iter(factors.map(|(factor, _)| factor));
        while let Some(factor) = waiting.pop() {
            let roots = real_roots(&factor, &self.region, control)?;
            let (modulus, budget) = (Modulus::new(factor.clone()), Budget::new(control));
            if roots.is_empty() {
                continue;
            }
            match are_uniform(failing, &modulus, &budget) {
                Ok(false) => {}
                Ok(true) => {
                    for mut root in roots {
                        root.refine(&factor, PRECISION, control)?;
                        found.push((root, factor.clone()));
                    }
                }
                Err(error @ Error::Unconfirmed(_)) => {
                    waiting.extend(modulus.parts(&budget)?.ok_or(error)?)
                }
                Err(error) => return Err(error),
            }
        }
        // Roots of different factors may be closer than their bounds are wide.
        let mut precision = PRECISION;
        loop {
            found.arrange_by(|left, right| left.0.bounds.lower.cmp(&right.0.bounds.lower));
            if found.is_sorted_by(|left, right| left.0.bounds.upper < right.0.bounds.lower) {
                return Ok(found
                    .into_iter()
                    .map(|(root, it)| (root.bounds, it))
                    .collect());
            }
            precision *= 2;
            for (root, polynomial) in &mut found {
                root.refine(polynomial, precision, control)?;
            }
        }
    }
}

/// At every root of the modulus at once.
fn are_uniform(automata: &[&Automaton], modulus: &Modulus, budget: &Budget) -> Result<bool> {
    budget.control.begin("deciding at irrational values", 0);
    for automaton in automata {
        let mut walk = Backward::default();
        let mut steps = std::iter::repeat_with(|| walk.step(automaton, modulus, budget));
        if steps.find_map(Result::transpose).transpose()? == Some(false) {
            return Ok(false);
        }
    }
    Ok(true)
}
