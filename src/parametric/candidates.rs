//! A finite set of values of one parameter: the roots of a square-free polynomial in the region.

use num_rational::BigRational;

use crate::exact::symbolic::{
    Budget, Factored, Polynomial, Root, polynomial_gcd, real_roots, square_free,
};
use crate::exact::{Bounds, int};
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone)]
pub(super) struct Candidates {
    pub polynomial: Polynomial,
    pub roots: Vec<Root>,
    region: Bounds,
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

    /// Those that are roots of a factor of its polynomial.
    pub fn of_factor(&self, factor: &Polynomial, control: &Control) -> Result<Self> {
        match *factor == self.polynomial {
            true => Ok(self.clone()),
            false => Self::new(factor, self.region.clone(), control),
        }
    }

    /// Those that are roots of another polynomial too, and the rest.
    pub fn split(&self, other: &Polynomial, control: &Control) -> Result<[Self; 2]> {
        let budget = Budget::new(control);
        let common = polynomial_gcd(&self.polynomial, other, &budget)?;
        let rest = self.polynomial.over_divisor(&common, &budget)?;
        Ok([
            self.of_factor(&common, control)?,
            self.of_factor(&rest, control)?,
        ])
    }

    /// Each rational value by itself, and the irrational ones by the factors that are easily found.
    pub fn factors(&self, control: &Control) -> Result<Vec<Self>> {
        let (mut found, mut irrational) = (Vec::new(), self.polynomial.clone());
        for mut root in self.roots.iter().cloned() {
            root.refine(&self.polynomial, 0, control)?;
            if let Some(value) = root.bounds.exact() {
                let polynomial =
                    Polynomial::from_coefficients([-int(value.numer()), int(value.denom())]);
                irrational = irrational.over_divisor(&polynomial, &Budget::new(control))?;
                found.push(Self {
                    polynomial,
                    roots: vec![root],
                    region: self.region.clone(),
                });
            }
        }
        for (factor, _) in Factored::new(&irrational).factors {
            found.push(self.of_factor(&factor, control)?);
        }
        Ok(found)
    }

    /// Its value, if it is one of the rational [`factors`](Self::factors).
    pub fn rational(&self) -> Option<&BigRational> {
        match &self.roots[..] {
            [only] => only.bounds.exact(),
            _ => None,
        }
    }
}
