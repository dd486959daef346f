//! Polynomials and power series in one variable, modulo a prime: coefficients from the constant
//! term up. A polynomial's last coefficient is not 0.

use super::polynomial::Polynomial;
use crate::exact::prime::Prime;
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) fn trimmed(mut coefficients: Vec<u32>) -> Vec<u32> {
    while coefficients.pop_if(|last| *last == 0).is_some() {}
    coefficients
}

/// A polynomial in `variable`, with each other variable at a fixed value. It has as many
/// coefficients as its degree over the integers asks for.
pub(super) fn image(polynomial: &Polynomial, variable: usize, prime: Prime) -> Vec<u32> {
    let mut image = vec![0; polynomial.degrees().exponent(variable) + 1];
    for (monomial, coefficient) in polynomial.terms() {
        let mut value = prime.residue(coefficient);
        for (other, exponent) in monomial.without(variable).powers() {
            // Any values are sound. These have no simple relation, so they are seldom unlucky.
            let point = prime.reduce(0x9e37_79b9_7f4a_7c15u64.wrapping_pow(other as u32 + 1));
            value = prime.multiply(value, prime.power(point, exponent as u32));
        }
        let sum = &mut image[monomial.exponent(variable)];
        *sum = prime.multiply_add(1, value, *sum);
    }
    image
}

/// `sum += factor · x^shift · other`.
fn add_multiple(sum: &mut Vec<u32>, factor: u32, shift: usize, other: &[u32], prime: Prime) {
    sum.resize(sum.len().max(shift + other.len()), 0);
    for (sum, &value) in sum[shift..].iter_mut().zip(other) {
        *sum = prime.multiply_add(factor, value, *sum);
    }
}

/// Euclid's algorithm. Invariant: each remainder is its factor times the second polynomial, modulo
/// the first.
struct Euclid {
    remainders: [Vec<u32>; 2],
    factors: [Vec<u32>; 2],
}

impl Euclid {
    /// Goes on until the last remainder has at most `length` coefficients.
    fn shorten(&mut self, length: usize, prime: Prime, control: &Control) -> Result<()> {
        while self.remainders[1].len() > length {
            control.check()?;
            let ([rest, divisor], [factor, other]) = (&mut self.remainders, &mut self.factors);
            let lead = prime.invert(divisor[divisor.len() - 1]).unwrap_or_default();
            while let Some(shift) = rest.len().checked_sub(divisor.len()) {
                let quotient = prime.negate(prime.multiply(rest[rest.len() - 1], lead));
                add_multiple(rest, quotient, shift, divisor, prime);
                if !other.is_empty() {
                    add_multiple(factor, quotient, shift, other, prime);
                }
                *rest = trimmed(std::mem::take(rest));
            }
            self.remainders.swap(0, 1);
            self.factors.swap(0, 1);
        }
        Ok(())
    }
}

/// Of two polynomials, one of which is not 0.
pub(super) fn gcd_degree(pair: [Vec<u32>; 2], prime: Prime, control: &Control) -> Result<usize> {
    let mut euclid = Euclid {
        remainders: pair.map(trimmed),
        factors: Default::default(),
    };
    euclid.shorten(0, prime, control)?;
    Ok(euclid.remainders[0].len() - 1)
}

/// The numerator and denominator, in lowest terms, of the fraction that a series begins. Both have
/// fewer coefficients than the series, or as many, when they are counted together; the numerator
/// has at most `length`.
pub(super) fn pade(
    series: Vec<u32>,
    length: usize,
    prime: Prime,
    control: &Control,
) -> Result<[Vec<u32>; 2]> {
    let mut power = vec![0; series.len()];
    power.push(1);
    let mut euclid = Euclid {
        remainders: [power, trimmed(series)],
        factors: [Vec::new(), vec![1]],
    };
    euclid.shorten(length, prime, control)?;
    let ([_, numerator], [_, denominator]) = (euclid.remainders, euclid.factors);
    Ok([numerator, trimmed(denominator)])
}

/// The quotient of two series of one length. `None` when the divisor begins with 0.
pub(super) fn series_quotient(above: &[u32], below: &[u32], prime: Prime) -> Option<Vec<u32>> {
    let inverse = prime.invert(below[0])?;
    let reversed: Vec<u32> = below[1..].iter().rev().copied().collect();
    let mut quotient = Vec::with_capacity(above.len());
    for (order, &value) in above.iter().enumerate() {
        let known = prime.dot(&quotient, &reversed[reversed.len() - order..]);
        quotient.push(prime.multiply(value + prime.negate(known), inverse));
    }
    Some(quotient)
}

/// `f(x + offset)`.
pub(super) fn shifted(polynomial: &[u32], offset: u32, prime: Prime) -> Vec<u32> {
    let mut shifted = Vec::with_capacity(polynomial.len());
    for &coefficient in polynomial.iter().rev() {
        let mut lower = coefficient;
        for value in &mut shifted {
            lower = std::mem::replace(value, prime.multiply_add(*value, offset, lower));
        }
        shifted.push(lower);
    }
    shifted
}
