//! The real roots of a square-free polynomial in an interval, by Descartes's rule and bisection.
//!
//! The roots of `q` between 0 and 1 are at most as many as the changes of sign in the coefficients
//! of `(x + 1)ⁿ q(1/(x + 1))`, and as many modulo 2. Halving ends with 0 or 1 change in each part.

use std::cmp::Ordering;

use num_rational::BigRational;

use super::polynomial::Polynomial;
use crate::exact::bounds::Bounds;
use crate::exact::int::{Int, bits, common_denominator, ratio};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::sort::Arrange;

/// Exactly one root: the bounds themselves if they are equal, and else strictly between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Root {
    pub bounds: Bounds,
    /// The polynomial's sign just below the root.
    before: Ordering,
}

/// Those strictly between two numbers, in increasing order. The polynomial is in variable 0.
pub(crate) fn real_roots(
    polynomial: &Polynomial,
    within: &Bounds,
    control: &Control,
) -> Result<Vec<Root>> {
    let (ends, scale) = common_denominator(&[within.lower.clone(), within.width()]);
    let mut whole = polynomial.coefficients();
    multiply_by_powers(whole.iter_mut().rev(), &scale);
    shift(&mut whole, &ends[0], control)?;
    multiply_by_powers(whole.iter_mut(), &ends[1]);

    let (mut roots, mut waiting) = (Vec::new(), vec![(whole, within.clone())]);
    while let Some((mut part, bounds)) = waiting.pop() {
        let mut reflected: Vec<Int> = part.iter().rev().cloned().collect();
        shift(&mut reflected, &Int::ONE, control)?;
        let mut changes: Vec<_> = signs(&reflected).collect();
        changes.dedup();
        if changes.len() <= 2 {
            let before = signs(&part).next().filter(|_| changes.len() == 2);
            roots.extend(before.map(|before| Root { bounds, before }));
            continue;
        }
        multiply_by_powers(part.iter_mut().rev(), &Int::from(2));
        let (mut upper_part, middle) = (part.clone(), midpoint(&bounds));
        shift(&mut upper_part, &Int::ONE, control)?;
        if upper_part[0].is_zero() {
            roots.push(Root {
                bounds: Bounds::exactly(middle.clone()),
                before: Ordering::Equal,
            });
        }
        let [mut lower, mut upper] = [bounds.clone(), bounds];
        (lower.upper, upper.lower) = (middle.clone(), middle);
        waiting.extend([(part, lower), (upper_part, upper)]);
    }
    roots.arrange_by_key(|root| midpoint(&root.bounds));
    Ok(roots)
}

impl Root {
    /// Narrows it to `2^-precision`, and makes it exact if it is rational.
    pub fn refine(
        &mut self,
        polynomial: &Polynomial,
        precision: usize,
        control: &Control,
    ) -> Result<()> {
        // A rational root is a multiple of 1/lead, and bounds this narrow hold one such at most.
        let lead = polynomial.leading();
        self.narrow(polynomial, precision.max(bits(lead)), control)?;
        let step = ratio(&lead.signum(), lead);
        let multiple = (&self.bounds.lower / &step).floor() * &step + &step;
        if multiple < self.bounds.upper {
            self.cut(polynomial, multiple);
        }
        Ok(())
    }

    /// Narrows it to `2^-precision`, by bisection.
    pub fn narrow(
        &mut self,
        polynomial: &Polynomial,
        precision: usize,
        control: &Control,
    ) -> Result<()> {
        let width = ratio(&Int::ONE, &(Int::ONE << precision));
        while self.bounds.width() > width {
            control.check()?;
            self.cut(polynomial, midpoint(&self.bounds));
        }
        Ok(())
    }

    /// At a point strictly between its bounds.
    fn cut(&mut self, polynomial: &Polynomial, point: BigRational) {
        let (value, _) = polynomial.unreduced_at(std::slice::from_ref(&point));
        match value.cmp(&Int::ZERO) {
            Ordering::Equal => self.bounds = Bounds::exactly(point),
            sign if sign == self.before => self.bounds.lower = point,
            _ => self.bounds.upper = point,
        }
    }
}

fn midpoint(bounds: &Bounds) -> BigRational {
    (&bounds.lower + &bounds.upper) / BigRational::from_integer(2.into())
}

fn signs(coefficients: &[Int]) -> impl Iterator<Item = Ordering> {
    let signs = coefficients.iter().map(|it| it.cmp(&Int::ZERO));
    signs.filter(|sign| sign.is_ne())
}

/// By 1, `base`, `base²`, and so on.
fn multiply_by_powers<'a>(coefficients: impl Iterator<Item = &'a mut Int>, base: &Int) {
    let mut power = Int::ONE;
    for coefficient in coefficients {
        *coefficient *= &power;
        power *= base;
    }
}

/// To `q(x + offset)`.
fn shift(coefficients: &mut [Int], offset: &Int, control: &Control) -> Result<()> {
    for done in (1..coefficients.len()).filter(|_| !offset.is_zero()) {
        control.check()?;
        for higher in (done..coefficients.len()).rev() {
            let (below, above) = coefficients.split_at_mut(higher);
            match offset.is_one() {
                true => below[higher - 1] += &above[0],
                false => below[higher - 1] += &above[0] * offset,
            }
        }
    }
    Ok(())
}
