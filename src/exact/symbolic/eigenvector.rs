//! The vector `x = M x`, up to scale, by the cheapest method that works.
//!
//! Places with equal entries are lumped first. Elimination then suits a matrix with structure, whose
//! formulas stay short. With one variable it gets only a short trial, since a series does better on
//! the others, and can give a few sums of the entries without the entries themselves.

use foldhash::HashMap;
use num_rational::BigRational;

use super::budget::Budget;
use super::elimination::Elimination;
use super::function::Function;
use super::series::Series;
use super::vector::FunctionVector;
use crate::exact::int::Int;
use crate::exact::lump::{Link, Lumping};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::lazy::Lazy;
use crate::support::tuning::formulas::LEAST_ELIMINATION_WORK;

#[derive(Debug)]
pub(crate) struct Eigenvector {
    class_of: Vec<u32>,
    method: Method,
    whole: Lazy<FunctionVector>,
}

/// On the classes.
#[derive(Debug)]
enum Method {
    Known(FunctionVector),
    Series(Box<Series>, u32),
    OutOfReach,
}

impl Eigenvector {
    /// At `point`, the matrix is irreducible and not negative. Its radius is 1 all around there.
    pub fn new(rows: &[FunctionVector], point: &[BigRational], control: &Control) -> Result<Self> {
        let budget = Budget::new(control);
        let (class_of, rows) = lumped(rows, &budget)?;
        let trial = match point {
            [_] => Budget::of(
                LEAST_ELIMINATION_WORK + (rows.len() as u64).saturating_pow(3) / 200,
                control,
            ),
            _ => Budget::new(control),
        };
        let eliminated =
            Elimination::new(rows.clone(), &trial).and_then(|it| it.fixed_vector(&trial));
        let method = match (within_limits(eliminated)?, point) {
            (Some(vector), _) => Method::Known(vector),
            (None, [point]) => {
                let series = Series::new(&rows, point, &budget)?;
                Method::Series(Box::new(series), rows.len() as u32)
            }
            (None, _) => Method::OutOfReach,
        };
        Ok(Self {
            class_of,
            method,
            whole: Lazy::default(),
        })
    }

    /// Every entry. None is 0, nor has a pole, where the matrix is irreducible and not negative.
    pub fn whole(&self, control: &Control) -> Result<&FunctionVector> {
        self.whole.get(|| {
            let by_class = match &self.method {
                Method::Known(vector) => vector.clone(),
                Method::Series(series, classes) => {
                    let units: Vec<_> = (0..*classes).map(FunctionVector::unit).collect();
                    (0..)
                        .zip(series.ratios(&units, &units[0], control)?)
                        .collect()
                }
                Method::OutOfReach => return Err(Budget::refusal()),
            };
            let entry = |&class: &u32| by_class.get(class).cloned().unwrap_or_default();
            Ok((0..).zip(self.class_of.iter().map(entry)).collect())
        })
    }

    /// `(u·x) / (below·x)` for each `u` of `above`. At the point, `below·x` is not 0.
    pub fn ratios(
        &self,
        above: &[FunctionVector],
        below: &FunctionVector,
        control: &Control,
    ) -> Result<Vec<Function>> {
        let by_class = |form: &FunctionVector| {
            let (mut sums, budget) = (FunctionVector::default(), Budget::new(control));
            for (place, value) in form.iter() {
                sums.add(self.class_of[place as usize], value.clone(), &budget)?;
            }
            Ok(sums)
        };
        let above = above.iter().map(by_class).collect::<Result<Vec<_>>>()?;
        match &self.method {
            Method::Known(vector) => {
                let below = by_class(below)?.dot(vector, &Budget::new(control))?;
                let ratio = |form: &FunctionVector| {
                    let budget = Budget::new(control);
                    form.dot(vector, &budget)?.over(&below, &budget)
                };
                above.iter().map(ratio).collect()
            }
            Method::Series(series, _) => series.ratios(&above, &by_class(below)?, control),
            Method::OutOfReach => Err(Budget::refusal()),
        }
    }
}

/// The class of each place, and the matrix on the classes.
fn lumped(rows: &[FunctionVector], budget: &Budget) -> Result<(Vec<u32>, Vec<FunctionVector>)> {
    let is_short = |row: &FunctionVector| row.sum(budget).map(|sum| !sum.is_one());
    if !rows
        .iter()
        .try_fold(false, |any, row| Ok(any || is_short(row)?))?
    {
        return Ok((vec![0; rows.len()], vec![FunctionVector::unit(0)]));
    }
    // Each distinct entry is a label, so only entries that are equal as functions count as equal.
    let (mut labels, mut links, one) = (HashMap::default(), Vec::new(), Int::ONE);
    for (row, from) in rows.iter().zip(0..) {
        for (to, entry) in row.iter() {
            let next = labels.len() as u32;
            links.push(Link {
                from,
                label: *labels.entry(entry).or_insert(next),
                weight: &one,
                to,
            });
        }
    }
    let lumping = Lumping::new(rows.len(), links.into_iter(), budget.control)?;
    let mut lumped = vec![FunctionVector::default(); lumping.len()];
    for (row, &first) in lumped.iter_mut().zip(&lumping.first_nodes) {
        for (to, entry) in rows[first as usize].iter() {
            row.add(lumping.class_of[to as usize], entry.clone(), budget)?;
        }
    }
    Ok((lumping.class_of, lumped))
}
