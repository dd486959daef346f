//! Dixon's p-adic lifting: one modular solve for each digit of the solution in base p.
//!
//! Invariant: after `k` digits that spell `x`, `b = A x + pᵏ · residual`, exactly.

use super::factor::Factors;
use super::int::{Int, bits};
use super::matrix::Matrix;
use crate::support::control::Control;
use crate::support::error::Result;

/// While residuals and the rows' absolute sums have no more bits than this, the next residual
/// fits a word too, so wrapping arithmetic computes it exactly.
const WORD_BITS: usize = 61;

/// A matrix whose rows' absolute sums are below 2^[`WORD_BITS`].
#[derive(Debug)]
pub(super) struct WordMatrix(Vec<(u32, u32, i64)>);

impl WordMatrix {
    pub fn new(matrix: &Matrix) -> Option<Self> {
        let room = |row: u32| WORD_BITS - matrix.row(row as usize).len().ilog2() as usize - 1;
        let entry = |(row, column, value)| {
            Some((
                row,
                column,
                i64::try_from(value)
                    .ok()
                    .filter(|_| bits(value) <= room(row))?,
            ))
        };
        matrix.entries().map(entry).collect::<Option<_>>().map(Self)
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
        match &mut self.residual {
            Residual::Words(words, residual) => {
                digit.extend(residual.iter().map(|&value| prime.reduce_signed(value)));
                self.factors.solve(digit);
                for &(row, column, value) in &words.0 {
                    let entry = &mut residual[row as usize];
                    *entry = entry.wrapping_sub(value.wrapping_mul(digit[column as usize].into()));
                }
                let inverse = prime.word_inverse() as i64;
                let mut magnitudes = 0;
                for entry in residual {
                    *entry = entry.wrapping_mul(inverse);
                    magnitudes |= entry.unsigned_abs();
                }
                // A wrong digit would leave a remainder, which the inverse spreads over all 64 bits.
                debug_assert_eq!(magnitudes >> (WORD_BITS + 1), 0);
            }
            Residual::Big(residual) => {
                digit.extend(residual.iter().map(|value| prime.residue(value)));
                self.factors.solve(digit);
                for (entry, row) in residual.iter_mut().zip(self.matrix.rows()) {
                    control.check()?;
                    for (column, value) in row {
                        *entry -= value * digit[*column as usize];
                    }
                    *entry /= prime.get();
                }
            }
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
