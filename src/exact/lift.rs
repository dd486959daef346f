//! Dixon's p-adic lifting: one modular solve for each digit of the solution in base p.
//!
//! Invariant: after `k` digits that spell `x`, `b = A x + pᵏ · residual`, exactly. Every division
//! by p is checked to leave nothing, so the digits do not rest on the modular solve being right.

use dashu_int::ops::DivRem;

use super::factor::Factors;
use super::int::{Int, bits};
use super::matrix::Matrix;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;

/// While residuals and the rows' absolute sums have no more bits than this, the next residual
/// fits a word too.
const WORD_BITS: usize = 61;

/// A matrix whose rows' absolute sums are below 2^[`WORD_BITS`].
#[derive(Debug)]
pub(super) struct WordMatrix(CompressedRows<(u32, i64)>);

impl WordMatrix {
    pub fn new(matrix: &Matrix) -> Option<Self> {
        let mut rows = CompressedRows::default();
        for row in matrix.rows() {
            let room = WORD_BITS - row.len().max(1).ilog2() as usize - 1;
            if row.iter().any(|(_, value)| bits(value) > room) {
                return None;
            }
            let word = |value| i64::try_from(value).unwrap_or_default();
            rows.push(row.iter().map(|(column, value)| (*column, word(value))));
        }
        Some(Self(rows))
    }
}

enum Residual<'a> {
    Big(Vec<Int>),
    Words(&'a WordMatrix, Vec<i64>),
}

pub(super) struct Lifter<'a> {
    matrix: &'a Matrix,
    words: Option<&'a WordMatrix>,
    factors: &'a Factors,
    residual: Residual<'a>,
    digit: Vec<u32>,
}

impl<'a> Lifter<'a> {
    pub fn new(
        matrix: &'a Matrix,
        words: Option<&'a WordMatrix>,
        factors: &'a Factors,
        right: Vec<Int>,
    ) -> Self {
        Self {
            matrix,
            words,
            factors,
            residual: Residual::Big(right),
            digit: Vec::new(),
        }
    }

    /// The cost of a digit, in entries of a dense core.
    pub fn work(&self) -> u64 {
        self.factors.work()
    }

    /// The next digit of every entry of the solution.
    pub fn next(&mut self, control: &Control) -> Result<&[u32]> {
        control.check()?;
        if let (Residual::Big(residual), Some(words)) = (&self.residual, self.words) {
            let small = |value: &Int| {
                i64::try_from(value)
                    .ok()
                    .filter(|word| word.unsigned_abs() >> WORD_BITS == 0)
            };
            if let Some(residual) = residual.iter().map(small).collect() {
                self.residual = Residual::Words(words, residual);
            }
        }
        let (prime, digit) = (self.factors.prime, &mut self.digit);
        digit.clear();
        let mut is_exact = true;
        match &mut self.residual {
            Residual::Words(words, residual) => {
                digit.extend(residual.iter().map(|&value| prime.reduce_signed(value)));
                self.factors.solve(digit);
                let inverse = prime.word_inverse() as i64;
                for (entry, row) in residual.iter_mut().zip(words.0.iter()) {
                    let term = |&(column, value): &(u32, i64)| {
                        i128::from(value) * i128::from(digit[column as usize])
                    };
                    let rest = i128::from(*entry) - row.iter().map(term).sum::<i128>();
                    *entry = (rest as i64).wrapping_mul(inverse);
                    is_exact &= i128::from(*entry) * i128::from(prime.get()) == rest;
                }
            }
            Residual::Big(residual) => {
                digit.extend(residual.iter().map(|value| prime.residue(value)));
                self.factors.solve(digit);
                for (entry, row) in residual.iter_mut().zip(self.matrix.rows()) {
                    control.check()?;
                    for (column, value) in row {
                        *entry -= value * digit[*column as usize];
                    }
                    let (quotient, rest) = std::mem::take(entry).div_rem(Int::from(prime.get()));
                    *entry = quotient;
                    is_exact &= rest.is_zero();
                }
            }
        }
        if !is_exact {
            return Err(Error::Unconfirmed("a digit of a solution"));
        }
        Ok(digit)
    }
}

/// `Σ digits[i] · baseⁱ`, by halves so that fast multiplication pays.
pub(super) fn from_digits(mut digits: Vec<Int>, mut base: Int) -> Int {
    while digits.len() > 1 {
        let pairs = digits.len().div_ceil(2);
        for index in 0..pairs {
            let high = digits
                .get_mut(2 * index + 1)
                .map(std::mem::take)
                .unwrap_or_default();
            digits[index] = high * &base + &digits[2 * index];
        }
        digits.truncate(pairs);
        if pairs > 1 {
            base = &base * &base;
        }
    }
    digits.pop().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::prime::primes;

    #[test]
    fn a_wrong_digit_is_refused() {
        let control = Control::new();
        let single =
            |value: Int| Matrix::from_rows(1, &control, |_, row| row.push((0, value.clone())));
        let prime = primes(&control).next().unwrap();
        let of_another = Factors::new(&single(5.into()).unwrap(), 1, prime, &control);
        let factors = of_another.unwrap().unwrap();
        for value in [Int::from(3), Int::from(3) << 80] {
            let matrix = single(value).unwrap();
            let words = WordMatrix::new(&matrix);
            let mut lifter = Lifter::new(&matrix, words.as_ref(), &factors, vec![Int::ONE]);
            assert!(matches!(lifter.next(&control), Err(Error::Unconfirmed(_))));
        }
    }
}
