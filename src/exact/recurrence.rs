//! The shortest linear recurrence of a sequence of integers.
//!
//! Berlekamp and Massey's algorithm finds it modulo primes, and it is returned only after it has
//! been checked over the integers.

use super::int::{Int, lcm};
use super::prime::{Prime, primes};
use super::reconstruct::{Congruence, Joiner};
use crate::support::control::Control;
use crate::support::error::Result;

/// A prime that divides the first coefficient finds no recurrence, though there is one.
const MOST_MISSES: usize = 8;

/// `c` with `Σ c[i] terms[k − i] = 0` for every `k` from `c.len() − 1` on, and `c[0] > 0`.
///
/// `None` when the terms do not fix one: it must be shorter than half of them. Also when its
/// coefficients need more than `most_primes`.
pub(crate) fn recurrence(
    terms: &[Int],
    most_primes: usize,
    control: &Control,
) -> Result<Option<Vec<Int>>> {
    let (mut residues, mut modulus) = (Vec::<Int>::new(), Int::ONE);
    for (prime, tried) in primes(control).zip(1usize..=most_primes) {
        let found = modular(terms, prime, control)?;
        if 2 * found.len() > terms.len() + 1 {
            match residues.is_empty() && tried >= MOST_MISSES {
                true => return Ok(None),
                false => continue,
            }
        }
        // An unlucky prime finds a shorter one.
        if found.len() < residues.len() {
            continue;
        } else if found.len() > residues.len() {
            (residues, modulus) = (vec![Int::ZERO; found.len()], Int::ONE);
        }
        let joiner = Joiner::new(modulus, prime.get().into());
        for (residue, found) in residues.iter_mut().zip(found) {
            *residue = joiner.join(residue, &found.into());
        }
        modulus = joiner.modulus();
        if (tried.is_power_of_two() || tried == most_primes)
            && let Some(candidate) = fractions(&residues, &modulus, control)?
            && holds(&candidate, terms, control)?
        {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

/// With 1 as its first coefficient.
fn modular(terms: &[Int], prime: Prime, control: &Control) -> Result<Vec<u32>> {
    let terms: Vec<u32> = terms.iter().map(|term| prime.residue(term)).collect();
    let (mut now, mut before) = (vec![1], vec![1]);
    // The inverse of the error that made `before` obsolete, and how many terms ago that was.
    let (mut scale, mut age) = (1, 1);
    for end in 1..=terms.len() {
        control.check()?;
        let products = now.iter().zip(terms[..end].iter().rev());
        let error = products.fold(0, |sum, (&a, &b)| prime.multiply_add(a, b, sum));
        if let Some(inverse) = prime.invert(error) {
            let (old, factor) = (now.clone(), prime.negate(prime.multiply(error, scale)));
            let grows = 2 * (old.len() - 1) < end;
            now.resize(
                if grows {
                    end + 2 - old.len()
                } else {
                    old.len()
                },
                0,
            );
            for (target, &earlier) in now.iter_mut().skip(age).zip(&before) {
                *target = prime.multiply_add(factor, earlier, *target);
            }
            if grows {
                (before, scale, age) = (old, inverse, 0);
            }
        }
        age += 1;
    }
    Ok(now)
}

/// The likely fractions with these residues, times their common denominator.
fn fractions(residues: &[Int], modulus: &Int, control: &Control) -> Result<Option<Vec<Int>>> {
    let mut found = Vec::new();
    for residue in residues {
        let (residue, modulus) = (residue.clone(), modulus.clone());
        let Some(fraction) = Congruence { residue, modulus }.likely_fraction(control)? else {
            return Ok(None);
        };
        found.push(fraction);
    }
    let common = found
        .iter()
        .fold(Int::ONE, |common, it| lcm(&common, &it.1));
    Ok(Some(
        found.iter().map(|it| &it.0 * (&common / &it.1)).collect(),
    ))
}

fn holds(coefficients: &[Int], terms: &[Int], control: &Control) -> Result<bool> {
    for window in terms.windows(coefficients.len()) {
        control.check()?;
        let sum: Int = coefficients
            .iter()
            .zip(window.iter().rev())
            .map(|(a, b)| a * b)
            .sum();
        if !sum.is_zero() {
            return Ok(false);
        }
    }
    Ok(coefficients[0] > Int::ZERO)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(terms: &[i64], control: &Control) -> Option<Vec<i64>> {
        let terms: Vec<Int> = terms.iter().map(|&it| it.into()).collect();
        let found = recurrence(&terms, 64, control).unwrap()?;
        Some(found.into_iter().map(|it| it.try_into().unwrap()).collect())
    }

    #[test]
    fn the_shortest_recurrence_is_found_whatever_the_primes() {
        for control in [Control::new(), Control::with_primes_from(3)] {
            assert_eq!(found(&[1, 1, 2, 3, 5, 8], &control), Some(vec![1, -1, -1]));
            assert_eq!(found(&[81, 54, 36, 24, 16], &control), Some(vec![3, -2]));
            assert_eq!(found(&[15, 0, 0, 0], &control), Some(vec![1, 0]));
            assert_eq!(found(&[0, 0], &control), Some(vec![1]));
            assert_eq!(found(&[0, 0, 0, 1], &control), None);
        }
    }
}
