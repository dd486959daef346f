//! Guesses at the divisors of a small polynomial. Whoever asks confirms them by dividing.
//!
//! Powers of one variable stand for all the variables, as the digits of an exponent. A divisor of
//! the result is a product over some of its complex roots, which are found in floats; the product is
//! a guess when its coefficients are close to integers.

use std::f64::consts::TAU;

use super::monomial::Monomial;
use super::polynomial::Polynomial;
use crate::exact::int::Int;

const MAX_DEGREE: usize = 26;
/// Real roots and conjugate pairs. Every subset of them is tried.
const MAX_GROUPS: usize = 14;
/// Of a coefficient, so that floats can tell integers apart.
const MAX_BITS: usize = 30;
const SWEEPS: usize = 200;
const TOLERANCE: f64 = 1e-4;

type Complex = (f64, f64);

fn times((a, b): Complex, (c, d): Complex) -> Complex {
    (a * c - b * d, a * d + b * c)
}

/// For a polynomial that no term divides.
pub(super) fn likely_divisors(polynomial: &Polynomial) -> Vec<Polynomial> {
    let bases = Vec::from_iter(polynomial.degrees().powers());
    let packed = |monomial: Monomial| {
        let digit = |sum: usize, &(variable, degree): &(usize, usize)| {
            (sum.saturating_mul(degree + 1)).saturating_add(monomial.exponent(variable))
        };
        bases.iter().fold(0, digit)
    };
    let unpacked = |mut exponent: usize| {
        let mut monomial = Monomial::ONE;
        for &(variable, degree) in bases.iter().rev() {
            monomial = monomial.times(Monomial::power(variable, exponent % (degree + 1)));
            exponent /= degree + 1;
        }
        monomial
    };
    let terms = polynomial.terms();
    let (highest, lowest) = (packed(terms[0].0), packed(terms[terms.len() - 1].0));
    if highest > MAX_DEGREE || polynomial.bits() > MAX_BITS {
        return Vec::new();
    }
    let mut coefficients = vec![0.0; highest - lowest + 1];
    for (monomial, coefficient) in terms {
        coefficients[packed(*monomial) - lowest] = coefficient.to_f64().value();
    }
    let mut guesses = Vec::new();
    for divisor in integer_products(&coefficients) {
        // The roots at 0 were left out, and a divisor may have any number of them.
        guesses.extend((0..=lowest).map(|zeros| {
            let monomials = (zeros..).map(unpacked);
            Polynomial::new(monomials.zip(divisor.iter().cloned())).primitive()
        }));
    }
    guesses
}

/// The leading coefficient times the products over some roots, where that is close to integers.
fn integer_products(coefficients: &[f64]) -> Vec<Vec<Int>> {
    let lead = coefficients[coefficients.len() - 1];
    // The monic real factors, from the constant term up.
    let group = |(real, imaginary): Complex| match imaginary {
        _ if imaginary.abs() < TOLERANCE => Some(vec![-real, 1.0]),
        0.0.. => Some(vec![real * real + imaginary * imaginary, -2.0 * real, 1.0]),
        _ => None,
    };
    let groups: Vec<Vec<f64>> = roots(coefficients).into_iter().filter_map(group).collect();
    if !(2..=MAX_GROUPS).contains(&groups.len()) {
        return Vec::new();
    }
    let is_whole = |value: f64| (value - value.round()).abs() < TOLERANCE;
    let product = |subset: u32| {
        let chosen = (groups.iter().zip(0..)).filter(|&(_, index)| subset >> index & 1 == 1);
        let trace: f64 = chosen.clone().map(|(it, _)| it[it.len() - 2]).sum();
        let product = is_whole(lead * trace)
            .then(|| chosen.fold(vec![lead], |product, (it, _)| convolve(&product, it)))?;
        let whole = |value: f64| is_whole(value).then(|| Int::from(value.round() as i64));
        product.into_iter().map(whole).collect()
    };
    // Of a divisor and its cofactor, one lacks the last group.
    (1..1 << (groups.len() - 1)).filter_map(product).collect()
}

fn convolve(left: &[f64], right: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; left.len() + right.len() - 1];
    for (shift, a) in left.iter().enumerate() {
        for (sum, b) in product[shift..].iter_mut().zip(right) {
            *sum += a * b;
        }
    }
    product
}

/// By Weierstrass's iteration, which moves each guess as if the others were right.
fn roots(coefficients: &[f64]) -> Vec<Complex> {
    let degree = coefficients.len() - 1;
    let start = |index: usize| (TAU * index as f64 / degree as f64 + 0.4).sin_cos();
    let mut roots: Vec<Complex> = (0..degree).map(start).collect();
    for _ in 0..SWEEPS {
        let mut moved = 0.0;
        for index in 0..degree {
            let z = roots[index];
            let value = coefficients.iter().rfold((0.0, 0.0), |sum, coefficient| {
                let (real, imaginary) = times(sum, z);
                (real + coefficient, imaginary)
            });
            let others = (0..degree).filter(|&other| other != index);
            let gaps = others.map(|other| (z.0 - roots[other].0, z.1 - roots[other].1));
            let (a, b) = gaps.fold((coefficients[degree], 0.0), times);
            let step = times(value, (a / (a * a + b * b), -b / (a * a + b * b)));
            roots[index] = (z.0 - step.0, z.1 - step.1);
            moved += step.0.abs() + step.1.abs();
        }
        if moved < 1e-13 {
            break;
        }
    }
    roots
}
