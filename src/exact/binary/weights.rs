//! The weight enumerator `W(x) = Σ x^weight` of a binary linear code.
//!
//! A code is split into parts on disjoint places, whose enumerators multiply. The words of a part
//! are listed, or those of its dual code if they are fewer, from which MacWilliams's identity gives
//! its own. A part that is too large for both gets bounds.

use std::ops::RangeInclusive;

use foldhash::HashMap;
use petgraph::unionfind::UnionFind;

use super::bits::Bits;
use super::count::count;
use super::light_words::enclose;
use super::matrix::transpose;
use super::span::Span;
use crate::exact::int::{Int, memory};
use crate::exact::kernel::Kernel;
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// Up to 2 to this power words are listed. It is below 64.
    pub listed_bits: usize,
    /// The operations on machine words that bounds may take.
    pub bounding_work: u64,
}

/// Parts that are the same code, as lanes that work side by side are.
#[derive(Debug)]
pub(crate) struct Factor {
    /// Two polynomials, by their coefficients, between which the enumerator of one lies on `[0, 1]`.
    pub(super) bounds: [Vec<Int>; 2],
    pub copies: usize,
}

#[derive(Debug)]
pub(crate) struct Weights {
    pub factors: Vec<Factor>,
    pub dimension: usize,
}

impl Weights {
    /// Of the code that these rows span.
    pub fn of(rows: &[Bits], effort: Effort, control: &Control) -> Result<Self> {
        let basis = Span::of(rows.iter().cloned(), control)?.reduced_basis(control)?;
        let (mut factors, mut places) = (Vec::<Factor>::new(), HashMap::default());
        for part in parts(&basis) {
            control.allow(4 * memory(part.1, part.0.len()), || {
                "the weights of the parities".into()
            })?;
            if !places.contains_key(&part) {
                let bounds = of_part(&part.0, part.1, effort, control)?;
                factors.push(Factor { bounds, copies: 0 });
            }
            let place = *places.entry(part).or_insert(factors.len() - 1);
            factors[place].copies += 1;
        }
        Ok(Self {
            factors,
            dimension: basis.len(),
        })
    }

    pub fn is_exact(&self) -> bool {
        self.factors.iter().all(|it| it.bounds[0] == it.bounds[1])
    }

    /// Bounds on the least weight of a word that is not 0, or 0 where there is no such word.
    pub fn distance(&self) -> RangeInclusive<usize> {
        let least = |side: usize| {
            let first = |counts: &[Int]| (1..counts.len()).find(|&it| !counts[it].is_zero());
            self.factors
                .iter()
                .filter_map(|it| first(&it.bounds[side]))
                .min()
                .unwrap_or(0)
        };
        least(1)..=least(0)
    }

    /// As [`Factor::bound`], for the whole code.
    pub fn bound(&self, side: usize, x: &Int, places: usize, control: &Control) -> Result<Int> {
        let mut product = Int::ONE << places;
        for factor in &self.factors {
            let mut power = factor.bound(side, x, places, control)?;
            for bit in 0..=factor.copies.ilog2() {
                if factor.copies >> bit & 1 == 1 {
                    product = rounded(product * &power, places, side);
                }
                power = rounded(&power * &power, places, side);
            }
        }
        Ok(product)
    }
}

impl Factor {
    /// A lower bound on `W(x)` of one copy for side 0, and an upper one for side 1. Both it and `x` are
    /// in units of `2^-places`.
    pub fn bound(&self, side: usize, x: &Int, places: usize, control: &Control) -> Result<Int> {
        self.bounds[side]
            .iter()
            .rev()
            .try_fold(Int::ZERO, |sum, count| {
                control.check()?;
                Ok(rounded(sum * x, places, side) + (count << places))
            })
    }
}

/// Over `2^places`: down for side 0, and up for side 1.
fn rounded(value: Int, places: usize, side: usize) -> Int {
    match side {
        0 => value >> places,
        _ => ((value - 1) >> places) + 1,
    }
}

/// The rows of each part, on its own places, and its length.
fn parts(reduced_basis: &[Bits]) -> Vec<(Vec<Bits>, usize)> {
    let length = reduced_basis
        .last()
        .and_then(Bits::last)
        .map_or(0, |it| it + 1);
    let (columns, mut joined) = (
        transpose(reduced_basis, length),
        UnionFind::new(reduced_basis.len()),
    );
    for column in &columns {
        for (row, other) in column.ones().zip(column.ones().skip(1)) {
            joined.union(row, other);
        }
    }
    let mut parts = vec![(0, Vec::new()); reduced_basis.len()];
    let mut place_in_part = Vec::new();
    for row in 0..reduced_basis.len() {
        let size = &mut parts[joined.find(row)].0;
        place_in_part.push(std::mem::replace(size, *size + 1));
    }
    for column in &columns {
        if let Some(row) = column.last() {
            let own = Bits::from_iter(column.ones().map(|row| place_in_part[row]));
            parts[joined.find(row)].1.push(own);
        }
    }
    let parts = parts.into_iter().filter(|part| part.0 > 0);
    (parts.map(|(rows, columns)| (transpose(&columns, rows), columns.len()))).collect()
}

fn of_part(
    rows: &[Bits],
    length: usize,
    effort: Effort,
    control: &Control,
) -> Result<[Vec<Int>; 2]> {
    let (kernel, redundancy) = (Kernel::detect(), length - rows.len());
    let counts = if rows.len().min(redundancy) > effort.listed_bits {
        return enclose(rows, length, effort.bounding_work, control);
    } else if rows.len() <= redundancy {
        Vec::from_iter(
            count(rows, length, kernel, control)?
                .into_iter()
                .map(Int::from),
        )
    } else {
        let dual = Span::of(rows.iter().cloned(), control)?.orthogonal(length, control)?;
        macwilliams(&count(&dual, length, kernel, control)?, redundancy, control)?
    };
    Ok([counts.clone(), counts])
}

/// `A_w = 2^-dimension · Σ B_i K_w(i)`, with Krawtchouk's polynomials by their recurrence.
fn macwilliams(dual: &[u64], dimension: usize, control: &Control) -> Result<Vec<Int>> {
    let length = dual.len() - 1;
    let mut sums = vec![Int::ZERO; length + 1];
    for (ones, &count) in dual.iter().enumerate().filter(|it| *it.1 != 0) {
        let (mut before, mut term) = (Int::ZERO, Int::from(count));
        for (weight, sum) in sums.iter_mut().enumerate() {
            control.check()?;
            *sum += &term;
            let next = &term * (length as i64 - 2 * ones as i64) - before * (length + 1 - weight);
            (before, term) = (term, next / (weight + 1));
        }
    }
    Ok(sums.into_iter().map(|sum| sum >> dimension).collect())
}
