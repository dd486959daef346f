//! A rational function, with the names of its variables.

use std::fmt;
use std::sync::{Arc, OnceLock};

use num_rational::BigRational;

use super::format::{format, readably_factored};
use crate::exact::symbolic::Budget;
use crate::exact::symbolic::{Factored, Function, Notation};
use crate::machine::source::Family;
use crate::support::control::Control;
use crate::support::error::Result;

/// An exact function of a source's parameters: a ratio of polynomials, in lowest terms.
///
/// It is displayed as SymPy and Sage read it, such as `1/(2*(a + b + 1))`. A small one is factored,
/// with each factor positive at a point of the region. Two are equal when they are the same function
/// of the same names.
#[derive(Clone)]
pub struct Formula {
    function: Function,
    family: Arc<Family>,
    /// Its numerator and denominator, once it has been printed.
    factored: OnceLock<Box<[Factored; 2]>>,
}

impl Formula {
    pub(super) fn new(function: Function, family: &Arc<Family>) -> Self {
        Self {
            function,
            family: family.clone(),
            factored: OnceLock::new(),
        }
    }

    pub(crate) fn function(&self) -> &Function {
        &self.function
    }

    /// Of two formulas in the same parameters.
    pub(crate) fn over(&self, divisor: &Self, control: &Control) -> Result<Self> {
        let quotient = self
            .function
            .over(&divisor.function, &Budget::new(control))?;
        Ok(Self::new(quotient, &self.family))
    }

    /// The constant, in its parameters.
    pub(crate) fn sibling(&self, number: &BigRational) -> Self {
        Self::new(number.into(), &self.family)
    }

    /// The source's parameters, in alphabetical order. It need not depend on them all.
    pub fn parameters(&self) -> &[String] {
        &self.family.names
    }

    /// Its value, given one for each of the [`parameters`](Self::parameters). `None` for too few or
    /// too many values, and at a pole, of which the region has none.
    pub fn at(&self, values: &[BigRational]) -> Option<BigRational> {
        (values.len() == self.parameters().len()).then(|| self.function.at(values))?
    }

    /// Its value, if it depends on no parameter.
    pub fn constant(&self) -> Option<BigRational> {
        self.function.constant()
    }

    /// As a person would write it: `p²(1 − p)`.
    pub fn readable(&self) -> String {
        self.formatted(Notation::Readable)
    }

    /// For LaTeX's math mode: `\frac{1}{2(a + b + 1)}`.
    pub fn latex(&self) -> String {
        self.formatted(Notation::Latex)
    }

    fn formatted(&self, notation: Notation) -> String {
        if self.function.is_zero() {
            return "0".into();
        }
        let parts = [self.function.numerator(), self.function.denominator()];
        let factored = self
            .factored
            .get_or_init(|| parts.map(readably_factored).into());
        format(factored, &self.family, notation)
    }

    /// The total degrees of its numerator and of its denominator.
    pub(crate) fn degrees(&self) -> [usize; 2] {
        [self.function.numerator(), self.function.denominator()].map(|it| it.degree())
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.function == other.function && self.parameters() == other.parameters()
    }
}

impl Eq for Formula {}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.formatted(Notation::Plain))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}
