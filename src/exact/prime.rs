//! Arithmetic modulo an odd prime below 2²⁸.
//!
//! Invariant: a product of two residues is below 2⁵⁶, so [`PRODUCTS_PER_WORD`] of them and one
//! more fit in 64 bits, and a sum needs one reduction rather than one for each term.

use super::int::Int;
use crate::support::control::Control;
use crate::support::error::Error;

const PRIME_BOUND: u32 = 1 << 28;
/// How far below it the first primes are. Each of a million components may ask for them.
const KNOWN_GAPS: [u32; 4] = [57, 89, 95, LAST_KNOWN_GAP];
const LAST_KNOWN_GAP: u32 = 119;

pub(super) const PRODUCTS_PER_WORD: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prime {
    value: u32,
    /// ⌊2⁶⁴ / p⌋, for Barrett's reduction.
    reciprocal: u64,
}

impl Prime {
    fn new(value: u32) -> Self {
        Self {
            value,
            reciprocal: u64::MAX / u64::from(value),
        }
    }

    pub fn get(self) -> u32 {
        self.value
    }

    /// A lower bound on log₂ p.
    pub fn bits(self) -> f64 {
        f64::from(self.value).log2() - 1e-9
    }

    #[inline]
    pub fn reduce(self, value: u64) -> u32 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (value - quotient * u64::from(self.value)) as u32;
        rest.min(rest.wrapping_sub(self.value))
    }

    #[inline]
    pub(super) fn reduce_signed(self, value: i64) -> u32 {
        // A multiple of p just below 2⁶³ makes every value that lifting meets positive.
        let offset = (self.reciprocal >> 1) * u64::from(self.value);
        self.reduce(offset.wrapping_add_signed(value))
    }

    pub fn residue(self, value: &Int) -> u32 {
        let rest = i64::try_from(value).unwrap_or_else(|_| value % i64::from(self.value));
        let magnitude = self.reduce(rest.unsigned_abs());
        if rest < 0 {
            self.negate(magnitude)
        } else {
            magnitude
        }
    }

    #[inline]
    pub fn multiply(self, left: u32, right: u32) -> u32 {
        self.multiply_add(left, right, 0)
    }

    #[inline]
    pub fn multiply_add(self, left: u32, right: u32, sum: u32) -> u32 {
        self.reduce(u64::from(left) * u64::from(right) + u64::from(sum))
    }

    #[inline]
    pub fn negate(self, value: u32) -> u32 {
        if value == 0 { 0 } else { self.value - value }
    }

    /// `start + Σ value · vector[place]`, for a `start` no larger than one product.
    #[inline]
    pub fn sparse_dot(self, start: u64, entries: &[(u32, u32)], vector: &[u32]) -> u32 {
        let add = |sum: u64, &(place, value): &(u32, u32)| {
            sum + u64::from(value) * u64::from(vector[place as usize])
        };
        if entries.len() <= PRODUCTS_PER_WORD {
            return self.reduce(entries.iter().fold(start, add));
        }
        let chunks = entries.chunks(PRODUCTS_PER_WORD);
        chunks.fold(self.reduce(start), |sum, chunk| {
            self.reduce(chunk.iter().fold(sum.into(), add))
        })
    }

    pub fn dot(self, left: &[u32], right: &[u32]) -> u32 {
        let chunks = left
            .chunks(PRODUCTS_PER_WORD)
            .zip(right.chunks(PRODUCTS_PER_WORD));
        chunks.fold(0, |sum, (left, right)| {
            let products = left
                .iter()
                .zip(right)
                .map(|(&left, &right)| u64::from(left) * u64::from(right));
            self.reduce(u64::from(sum) + products.sum::<u64>())
        })
    }

    pub(super) fn power(self, mut base: u32, mut exponent: u32) -> u32 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.multiply(result, base);
            }
            base = self.multiply(base, base);
            exponent >>= 1;
        }
        result
    }

    /// `None` for 0.
    pub fn invert(self, value: u32) -> Option<u32> {
        let (mut rests, mut factors) = ((self.value, value), (0i32, 1i32));
        while rests.1 > 1 {
            let quotient = rests.0 / rests.1;
            rests = (rests.1, rests.0 % rests.1);
            factors = (factors.1, factors.0 - quotient as i32 * factors.1);
        }
        (value != 0).then(|| factors.1.rem_euclid(self.value as i32) as u32)
    }

    /// p⁻¹ modulo 2⁶⁴: multiplying by it divides a multiple of p exactly.
    pub(super) fn word_inverse(self) -> u64 {
        let value = u64::from(self.value);
        (0..5).fold(value, |inverse, _| {
            inverse.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(inverse)))
        })
    }

    /// Miller and Rabin's test. Bases 2, 7 and 61 make it exact below 2³².
    fn is_prime(self) -> bool {
        if let Some(divisor) = [3, 5, 7, 11, 13, 61]
            .into_iter()
            .find(|&divisor| self.value.is_multiple_of(divisor))
        {
            return self.value == divisor;
        }
        let minus_one = self.value - 1;
        let twos = minus_one.trailing_zeros();
        [2, 7, 61].into_iter().all(|base| {
            let first = self.power(base % self.value, minus_one >> twos);
            let squares =
                std::iter::successors(Some(first), |&root| Some(self.multiply(root, root)));
            first == 1 || squares.take(twos as usize).any(|root| root == minus_one)
        })
    }
}

/// The primes to try, largest first. There are 14 million: no computation gets through them.
pub(crate) fn primes(control: &Control) -> impl Iterator<Item = Prime> + use<> {
    let first = control.tuning().first_prime;
    let odd = move |index: u32| match first {
        Some(first) => (first | 1).max(3) + 2 * index,
        None => PRIME_BOUND - 1 - 2 * index,
    };
    (0..PRIME_BOUND / 2 - 1)
        .map(odd)
        .take_while(|&value| value < PRIME_BOUND)
        .map(Prime::new)
        .filter(|prime| match PRIME_BOUND - prime.value {
            gap @ ..=LAST_KNOWN_GAP => KNOWN_GAPS.contains(&gap),
            _ => prime.is_prime(),
        })
}

pub(crate) fn out_of_primes() -> Error {
    Error::Limit("every prime below 2^28 was tried without an answer; use a smaller machine".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_are_prime() {
        let small: Vec<u32> = primes(&Control::with_primes_from(3))
            .take(500)
            .map(Prime::get)
            .collect();
        let by_division: Vec<u32> = (3u32..)
            .filter(|&n| (2..n).all(|d| n % d != 0))
            .take(500)
            .collect();
        assert_eq!(small, by_division);
        let large = (1..PRIME_BOUND)
            .rev()
            .filter(|&n| (2..1 << 14).all(|d| n % d != 0));
        assert!(
            primes(&Control::new())
                .map(Prime::get)
                .take(6)
                .eq(large.take(6))
        );
    }

    #[test]
    fn reduction_agrees_with_division_at_the_extremes() {
        for prime in primes(&Control::new())
            .take(3)
            .chain(primes(&Control::with_primes_from(3)).take(3))
        {
            let p = u64::from(prime.get());
            for value in [0, 1, p - 1, p, u64::MAX - p, u64::MAX / p * p, u64::MAX] {
                assert_eq!(u64::from(prime.reduce(value)), value % p);
            }
            for value in [-1, -(1 << 62), 1 << 62, 0] {
                assert_eq!(
                    i64::from(prime.reduce_signed(value)),
                    value.rem_euclid(p as i64)
                );
                assert_eq!(
                    prime.residue(&(Int::from(value) * Int::from(p + 1).pow(3))),
                    prime.reduce_signed(value)
                );
            }
            assert_eq!(prime.invert(2).map(|half| prime.multiply(half, 2)), Some(1));
            assert_eq!(prime.invert(0), None);
            assert_eq!(prime.word_inverse().wrapping_mul(p), 1);
        }
    }
}
