//! A rational subspace, from its images modulo several primes.
//!
//! Invariant: the reduced echelon form depends only on the space, so its entries are short even
//! when the vectors that span it are long. An unlucky prime shows a lower rank or later pivots, and
//! is dropped. The result is a guess: the caller proves what it needs with [`Span::contains`].
//!
//! The guesses end in the true space. Only finitely many primes are unlucky, and once the lucky ones
//! have twice the bits of the longest row, and a margin, no other short fractions fit the residues.

use std::cmp::{Ordering, Reverse};

use super::echelon::Echelon;
use super::int::{Int, bits, lcm, memory, times};
use super::prime::{out_of_primes, primes};
use super::reconstruct::{Congruence, Joiner, symmetric};
use super::vector::{Terms, merge_by_place, sparse_dot};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// A basis in reduced echelon form. Each row is scaled to integers, and begins at its pivot.
#[derive(Debug)]
pub(crate) struct Span {
    pub rows: Vec<Vec<(u32, Int)>>,
    width: usize,
}

impl Span {
    /// One row, with its zeros.
    pub fn vector(&self, index: usize) -> Vec<Int> {
        let mut vector = vec![Int::ZERO; self.width];
        for (column, value) in &self.rows[index] {
            vector[*column as usize] = value.clone();
        }
        vector
    }

    pub fn vectors(&self) -> impl Iterator<Item = Vec<Int>> {
        (0..self.rows.len()).map(|index| self.vector(index))
    }

    /// The product of each row with a vector.
    pub fn products(&self, vector: &[Int], control: &Control) -> Result<Vec<Int>> {
        self.rows
            .iter()
            .map(|row| sparse_dot(row, vector, control))
            .collect()
    }

    pub fn contains(&self, vector: &[Int], control: &Control) -> Result<bool> {
        let used = (self.rows.iter())
            .map(|row| (row, &vector[row[0].0 as usize]))
            .filter(|(_, factor)| !factor.is_zero());
        let scale = (used.clone()).fold(Int::ONE, |scale, (row, _)| lcm(&scale, &row[0].1));
        let used = Vec::from_iter(used.map(|(row, factor)| (row, &scale / &row[0].1 * factor)));
        let mut rest: Vec<Int> = vector.iter().map(|value| times(value, &scale)).collect();
        if let Some(is_spanned) = add_up_in_words(&used, &rest, control)? {
            return Ok(is_spanned);
        }
        for (row, factor) in used {
            control.check()?;
            for (column, value) in row {
                rest[*column as usize] -= times(value, &factor);
            }
        }
        Ok(rest.iter().all(Int::is_zero))
    }
}

/// Whether the rows times their factors add up to the sum. `None` when a number is too long.
fn add_up_in_words(rows: &[(&Terms, Int)], sum: &[Int], control: &Control) -> Result<Option<bool>> {
    let mut found = vec![0i128; sum.len()];
    for (row, factor) in rows {
        control.check()?;
        let Ok(factor) = i64::try_from(factor) else {
            return Ok(None);
        };
        for (column, value) in *row {
            let entry = &mut found[*column as usize];
            let product = i64::try_from(value).map(|it| i128::from(it) * i128::from(factor));
            let Some(total) = product.ok().and_then(|it| entry.checked_add(it)) else {
                return Ok(None);
            };
            *entry = total;
        }
    }
    Ok(Some(
        found
            .into_iter()
            .zip(sum)
            .all(|(found, sum)| Int::from(found) == *sum),
    ))
}

/// The rank of a matrix over ℚ. A prime gives a lower bound, and a space that holds every row an upper one.
pub(crate) fn rank(rows: &[Vec<Int>], control: &Control) -> Result<usize> {
    let width = rows.first().map_or(0, Vec::len);
    let mut lift = SpanLift::new(width);
    for prime in primes(control) {
        let (mut image, mut rank) = (Echelon::new(prime, width), 0);
        for row in rows {
            rank += usize::from(
                image.insert(
                    &row.iter()
                        .map(|value| prime.residue(value))
                        .collect::<Vec<_>>(),
                    control,
                )?,
            );
        }
        if rank == width.min(rows.len()) {
            return Ok(rank);
        }
        if let Some(span) = lift.add(image, control)?
            && rows.iter().try_fold(true, |all, row| {
                Ok::<_, Error>(all && span.contains(row, control)?)
            })?
        {
            return Ok(rank);
        }
    }
    Err(out_of_primes())
}

/// The images seen so far, joined into one.
#[derive(Debug)]
pub(crate) struct SpanLift {
    width: usize,
    pivots: Vec<u32>,
    rows: Vec<Vec<(u32, Int)>>,
    modulus: Int,
    /// A guess is tried when the modulus has this many bits, so that failed tries stay cheap.
    next_try: usize,
}

impl SpanLift {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            pivots: Vec::new(),
            rows: Vec::new(),
            modulus: Int::ONE,
            next_try: 0,
        }
    }

    /// The product of the primes whose images the last guess agrees with.
    pub fn modulus(&self) -> &Int {
        &self.modulus
    }

    /// Takes one more image, and gives the space if the images now seem to determine it.
    pub fn add(&mut self, image: Echelon, control: &Control) -> Result<Option<Span>> {
        let prime = Int::from(image.prime.get());
        let image = image.into_reduced(control)?;
        let pivots: Vec<u32> = image.iter().map(|row| row[0].0).collect();
        match (pivots.len(), Reverse(&pivots)).cmp(&(self.pivots.len(), Reverse(&self.pivots))) {
            Ordering::Less => return Ok(None),
            Ordering::Equal => {}
            Ordering::Greater => {
                *self = Self {
                    rows: vec![Vec::new(); pivots.len()],
                    pivots,
                    ..Self::new(self.width)
                }
            }
        }
        let joiner = Joiner::new(self.modulus.clone(), prime);
        let entries = self
            .rows
            .iter()
            .zip(&image)
            .map(|(row, image)| row.len().max(image.len()));
        control.allow(2 * memory(entries.sum(), bits(&joiner.modulus())), || {
            "a basis over the rationals".into()
        })?;
        for (row, image) in self.rows.iter_mut().zip(image) {
            control.check()?;
            row.extend(image.iter().map(|&(column, _)| (column, Int::ZERO)));
            merge_by_place(row);
            let mut image = image.into_iter().peekable();
            for (column, value) in row {
                let residue = image
                    .next_if(|entry| entry.0 == *column)
                    .map_or(0, |entry| entry.1);
                *value = joiner.join(value, &residue.into());
            }
        }
        self.modulus = joiner.modulus();
        if bits(&self.modulus) < self.next_try {
            return Ok(None);
        }
        self.next_try = bits(&self.modulus) * 5 / 4;
        let rows = self
            .rows
            .iter()
            .map(|row| self.whole_row(row, control))
            .map(Result::transpose);
        Ok(rows
            .collect::<Option<Result<_>>>()
            .transpose()?
            .map(|rows| Span {
                rows,
                width: self.width,
            }))
    }

    fn whole_row(&self, row: &[(u32, Int)], control: &Control) -> Result<Option<Vec<(u32, Int)>>> {
        let mut known = Congruence {
            residue: Int::ZERO,
            modulus: self.modulus.clone(),
        };
        let (mut scale, room) = (
            Int::ONE,
            bits(&self.modulus).saturating_sub(known.margin()) / 2,
        );
        for (_, value) in row {
            control.check()?;
            known.residue = symmetric(value * &scale, &self.modulus);
            if bits(&known.residue) > room {
                scale *= known.bounded_fraction(room, control)?.1;
                if bits(&scale) > room {
                    return Ok(None);
                }
            }
        }
        let whole =
            |(column, value): &(u32, Int)| (*column, symmetric(value * &scale, &self.modulus));
        let row: Vec<_> = row.iter().map(whole).collect();
        Ok(row
            .iter()
            .all(|entry| bits(&entry.1) <= room)
            .then_some(row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_holds_its_combinations_whatever_their_length() {
        for length in [3, 62, 63, 200] {
            let long = (Int::ONE << length) - 1u8;
            let row = |pivot| vec![(pivot, Int::ONE), (3, long.clone())];
            let span = Span {
                rows: (0..3).map(row).collect(),
                width: 4,
            };
            let with_last = |last: Int| [long.clone(), long.clone(), long.clone(), last];
            let sum = long.pow(2) * 3u8;
            assert_eq!(
                span.contains(&with_last(&sum + 1u8), &Control::new()),
                Ok(false)
            );
            assert_eq!(span.contains(&with_last(sum), &Control::new()), Ok(true));
        }
    }
}
