//! Greatest common divisors of polynomials.
//!
//! Most pairs are coprime, and an image modulo a prime proves it. The others go to the method of
//! Char, Geddes and Gonnet: put a large power of 2 for a variable, take the gcd of what is left, and
//! read its digits back as coefficients. If the power is above twice the smaller polynomial's
//! coefficients and the result divides both, it is their gcd. Only finitely many powers fail.

use super::budget::Budget;
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use super::residues::{gcd_degree, image};
use crate::exact::int::{self, Int};
use crate::support::error::Result;

/// Its first coefficient is positive. The two are not both 0.
pub(crate) fn gcd(left: &Polynomial, right: &Polynomial, budget: &Budget) -> Result<Polynomial> {
    if left.is_one() || right.is_one() {
        return Ok(Polynomial::one());
    }
    if left.is_zero() || right.is_zero() || left == right {
        let either = if left.is_zero() { right } else { left };
        return Ok(either.times_term(&(Monomial::ONE, either.leading().signum())));
    }
    let words = left.bits().min(right.bits()) as u64 / 64;
    let terms = (left.terms().len() + right.terms().len()) as u64;
    budget.spend(terms + words * words / 8)?;
    let contents = [left.content(), right.content()];
    let common = (
        contents[0].0.gcd(contents[1].0),
        int::gcd(&contents[0].1, &contents[1].1),
    );
    if left.terms().len() == 1 || right.terms().len() == 1 {
        return Ok(Polynomial::new([common]));
    }
    let mut pair = [left.over_term(&contents[0]), right.over_term(&contents[1])];
    pair.sort_by_key(|it| it.terms().len());
    Ok(primitive_gcd(&pair, budget)?.times_term(&common))
}

/// The gcd of several polynomials, none of them 0.
pub(super) fn gcd_of_all(mut all: Vec<Polynomial>, budget: &Budget) -> Result<Polynomial> {
    all.sort_by_key(|it| it.terms().len());
    (all.iter()).try_fold(Polynomial::default(), |common, it| gcd(&common, it, budget))
}

/// The product of the distinct factors of a polynomial in variable 0, which is not 0.
pub(crate) fn square_free(polynomial: &Polynomial, budget: &Budget) -> Result<Polynomial> {
    let repeated = gcd(polynomial, &polynomial.derivative(0), budget)?;
    Ok(polynomial.over_divisor(&repeated, budget)?.primitive())
}

/// Of two polynomials that no term divides, the shorter first.
fn primitive_gcd(pair: &[Polynomial; 2], budget: &Budget) -> Result<Polynomial> {
    let degrees = pair.each_ref().map(Polynomial::degrees);
    let (mut bound, mut absent) = (Monomial::ONE, None);
    for (variable, _) in degrees[0].lcm(degrees[1]).powers() {
        match degree_bound(pair, variable, budget)? {
            0 => absent = Some(variable),
            degree => bound = bound.times(Monomial::power(variable, degree)),
        }
    }
    let Some((variable, _)) = bound.powers().next() else {
        return Ok(Polynomial::one());
    };
    for (side, other) in [(0, 1), (1, 0)] {
        if bound == degrees[side] && pair[other].over(&pair[side], budget)?.is_some() {
            return Ok(pair[side].clone());
        }
    }
    match absent {
        Some(variable) => {
            let coefficients = pair.iter().flat_map(|it| it.coefficients_in(variable));
            gcd_of_all(coefficients.collect(), budget)
        }
        None => gcd_by_digits(pair, variable, budget),
    }
}

/// The gcd's degree in a variable is at most this. An image that keeps the leading coefficient of
/// either polynomial keeps that of their gcd too.
fn degree_bound(pair: &[Polynomial; 2], variable: usize, budget: &Budget) -> Result<usize> {
    let [left, right] = pair.each_ref().map(|it| it.degrees().exponent(variable));
    if left.min(right) == 0 {
        return Ok(0);
    }
    let terms = pair[0].terms().len() + pair[1].terms().len();
    budget.spend((terms + left * right / 16) as u64)?;
    let images = pair.each_ref().map(|it| image(it, variable, budget.prime));
    if images.iter().all(|image| image.last() == Some(&0)) {
        return Ok(left.min(right));
    }
    Ok(gcd_degree(images, budget.prime, budget.control)?.min(left.min(right)))
}

fn gcd_by_digits(pair: &[Polynomial; 2], variable: usize, budget: &Budget) -> Result<Polynomial> {
    // The spare bits hold the small factor that the cofactors' values tend to share.
    let mut width = pair[0].bits().min(pair[1].bits()) + 8;
    loop {
        let [left, right] = pair
            .each_ref()
            .map(|it| packed(it, variable, width, budget));
        let digits = gcd(&left?, &right?, budget)?;
        let longest = pair[0].degrees().exponent(variable);
        if let Some(guess) = unpacked(&digits, variable, width, longest)
            && pair[0].over(&guess, budget)?.is_some()
            && pair[1].over(&guess, budget)?.is_some()
        {
            return Ok(guess);
        }
        width += width / 2;
    }
}

/// With `2^width` for the variable.
fn packed(
    whole: &Polynomial,
    variable: usize,
    width: usize,
    budget: &Budget,
) -> Result<Polynomial> {
    let words = whole.degrees().exponent(variable) * width / 64;
    budget.spend((whole.terms().len() * (1 + words / 32)) as u64)?;
    let term =
        |(x, c): &(Monomial, Int)| (x.without(variable), c << (x.exponent(variable) * width));
    Ok(Polynomial::new(whole.terms().iter().map(term)))
}

/// The primitive polynomial whose coefficients are the signed digits. `None` past `degree`.
fn unpacked(
    packed: &Polynomial,
    variable: usize,
    width: usize,
    degree: usize,
) -> Option<Polynomial> {
    let (half, mut terms) = (Int::ONE << (width - 1), Vec::new());
    for (monomial, value) in packed.terms() {
        let (mut rest, mut exponents) = (value.clone(), 0..=degree);
        while !rest.is_zero() {
            let higher = (&rest + &half) >> width;
            let power = Monomial::power(variable, exponents.next()?);
            terms.push((monomial.times(power), rest - (&higher << width)));
            rest = higher;
        }
    }
    Some(Polynomial::new(terms).primitive())
}
