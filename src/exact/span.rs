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
use super::int::{Int, bits, lcm, memory};
use super::prime::{out_of_primes, primes};
use super::reconstruct::{Congruence, Joiner, symmetric};
use super::vector::{merge_by_place, sparse_dot};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// A basis in reduced echelon form. Each row is scaled to integers, and begins at its pivot.
#[derive(Debug)]
pub(crate) struct Span {
    pub rows: Vec<Vec<(u32, Int)>>,
    width: usize,
}

impl Span {
    pub fn vectors(&self) -> impl Iterator<Item = Vec<Int>> {
        self.rows.iter().map(|row| {
            let mut vector = vec![Int::ZERO; self.width];
            row.iter()
                .for_each(|(column, value)| vector[*column as usize] = value.clone());
            vector
        })
    }

    /// The product of each row with a vector.
    pub fn products(&self, vector: &[Int], control: &Control) -> Result<Vec<Int>> {
        self.rows
            .iter()
            .map(|row| sparse_dot(row, vector, control))
            .collect()
    }

    pub fn contains(&self, vector: &[Int], control: &Control) -> Result<bool> {
        let used = || {
            self.rows
                .iter()
                .map(|row| (row, &vector[row[0].0 as usize]))
                .filter(|(_, factor)| !factor.is_zero())
        };
        let scale = used().fold(Int::ONE, |scale, (row, _)| lcm(&scale, &row[0].1));
        let mut rest: Vec<Int> = vector.iter().map(|value| value * &scale).collect();
        for (row, factor) in used() {
            control.check()?;
            let factor = &scale / &row[0].1 * factor;
            row.iter()
                .for_each(|(column, value)| rest[*column as usize] -= value * &factor);
        }
        Ok(rest.iter().all(Int::is_zero))
    }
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
