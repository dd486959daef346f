//! A growing basis over ℚ that says how a dependent vector is made of the kept ones. It suits a
//! few short vectors; larger bases are found modulo primes.
//!
//! Invariant: each row is `Σ mix[i] · kept[i]` in integers with no common factor, and is 0 at the
//! pivots of earlier rows.

use num_rational::BigRational;

use super::int::{Int, gcd, longest, memory, ratio};
use super::vector::Vector;
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// The vector is independent, and is now kept.
    Kept,
    /// The vector is this sum of `(place among the kept, coefficient)`.
    Combination(Vec<(usize, BigRational)>),
}

#[derive(Debug, Default)]
pub(crate) struct Relations {
    /// The pivot, and the row followed by its mix.
    rows: Vec<(usize, Vec<Int>)>,
    bytes: u64,
}

impl Relations {
    /// Nothing changes when the work is cancelled.
    pub fn insert(&mut self, vector: &Vector, control: &Control) -> Result<Relation> {
        let (width, kept) = (vector.numerators.len(), self.rows.len());
        let mut rest = vector.numerators.clone();
        rest.resize(width + kept, Int::ZERO);
        rest.push(vector.denominator.clone());
        for (pivot, row) in &self.rows {
            if rest[*pivot].is_zero() {
                continue;
            }
            let common = gcd(&rest[*pivot], &row[*pivot]);
            let (own, other) = (&row[*pivot] / &common, &rest[*pivot] / &common);
            for (place, value) in rest.iter_mut().enumerate() {
                control.check()?;
                *value *= &own;
                if let Some(entry) = row.get(place) {
                    *value -= entry * &other;
                }
            }
            rest = Vector {
                numerators: rest,
                denominator: Int::ZERO,
            }
            .reduced(control)?
            .numerators;
        }
        if let Some(pivot) = rest[..width].iter().position(|value| !value.is_zero()) {
            let bytes = self.bytes + memory(rest.len(), longest(&rest));
            control.allow(bytes, || "an exact basis".into())?;
            self.bytes = bytes;
            self.rows.push((pivot, rest));
            return Ok(Relation::Kept);
        }
        let own = -&rest[width + kept];
        let terms = rest[width..width + kept]
            .iter()
            .enumerate()
            .filter(|(_, value)| !value.is_zero());
        Ok(Relation::Combination(
            terms
                .map(|(place, value)| (place, ratio(value, &own)))
                .collect(),
        ))
    }
}
