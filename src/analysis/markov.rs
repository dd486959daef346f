//! The Markov chain of a component of radius 1: `M α = α` and `π M = π`, both up to scale.

use super::automaton::Direction;
use super::chain::Part;
use super::lazy::Lazy;
use crate::exact::{Int, Perron, dot};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::prefetch::{BATCH, warm};

/// One eigenvector of `M`.
#[derive(Debug, Default)]
struct Side {
    /// The vector of ones will do, as for α in a complete deterministic machine, or π in a group.
    is_uniform: bool,
    equation: Lazy<Perron>,
    vector: Lazy<Vec<Int>>,
}

/// π is where a forward walk starts, and α a backward one.
#[derive(Debug)]
pub(crate) struct Eigenvectors([Side; 2]);

/// How often each output symbol is written, at one scale with how often a symbol is read.
#[derive(Debug)]
pub(crate) struct Flow {
    pub written: Vec<Int>,
    pub read: Int,
}

impl Eigenvectors {
    /// `None` when the radius is below 1. Unambiguity rules out more.
    pub fn new(part: Part, control: &Control) -> Result<Option<Self>> {
        let one = &part.chain.denominator;
        let mut sums = [vec![Int::ZERO; part.size()], vec![Int::ZERO; part.size()]];
        for first in (0..part.size()).step_by(BATCH) {
            let batch =
                (first..part.size().min(first + BATCH)).flat_map(|index| part.leaving(index));
            warm(
                batch
                    .clone()
                    .map(|inner| sums[Direction::Forward as usize][inner.to as usize].is_zero()),
            );
            for inner in batch {
                control.check()?;
                sums[Direction::Forward as usize][inner.to as usize] += inner.weight;
                sums[Direction::Backward as usize][inner.from as usize] += inner.weight;
            }
        }
        let found = Self(sums.each_ref().map(|sums| Side {
            is_uniform: sums.iter().all(|sum| sum == one),
            ..Side::default()
        }));
        if found.0.iter().any(|side| side.is_uniform) {
            return Ok(Some(found));
        }
        // An irreducible matrix whose sums are at most 1, and not all 1, has a smaller radius.
        if sums.iter().any(|sums| sums.iter().all(|sum| sum <= one)) {
            return Ok(None);
        }
        control.begin("deciding whether the radius is 1", 0);
        let Some(alpha) = found
            .equation(part, Direction::Backward, control)?
            .vector(control)?
        else {
            return Ok(None);
        };
        found.0[Direction::Backward as usize]
            .vector
            .get(|| Ok(alpha))?;
        Ok(Some(found))
    }

    /// Without what was solved for.
    pub fn unsolved(self) -> Self {
        Self(self.0.map(|side| Side {
            is_uniform: side.is_uniform,
            ..Side::default()
        }))
    }

    fn equation(&self, part: Part, direction: Direction, control: &Control) -> Result<&Perron> {
        self.0[direction as usize].equation.get(|| {
            control.begin("ordering the states for elimination", 0);
            let matrix = match direction {
                Direction::Forward => part.adjacency(control)?.transposed(control)?,
                Direction::Backward => part.adjacency(control)?,
            };
            Perron::new(&matrix, &part.chain.denominator, control)
        })
    }

    /// Whether [`vector`](Self::vector) needs no solve.
    pub fn is_at_hand(&self, direction: Direction) -> bool {
        let side = &self.0[direction as usize];
        side.is_uniform || side.vector.peek().is_some()
    }

    /// π or α, in positive integers.
    pub fn vector(&self, part: Part, direction: Direction, control: &Control) -> Result<&[Int]> {
        let side = &self.0[direction as usize];
        let solve = || {
            if side.is_uniform {
                return Ok(vec![Int::ONE; part.size()]);
            }
            let equation = self.equation(part, direction, control)?;
            control.begin("solving for an eigenvector", 0);
            equation
                .vector(control)?
                .ok_or_else(|| Error::Invalid("a component of radius 1 has no eigenvector".into()))
        };
        side.vector.get(solve).map(Vec::as_slice)
    }

    /// A transition from `p` to `q` is taken with frequency `π[p] · weight · α[q]`.
    pub fn flow(&self, part: Part, control: &Control) -> Result<Flow> {
        // The side that is known goes into the coefficients, and the other may stay unsolved.
        let known = if self.is_at_hand(Direction::Backward) {
            Direction::Backward
        } else {
            Direction::Forward
        };
        let (known_vector, unknown) = (self.vector(part, known, control)?, known.opposite());
        let mut sums = vec![Vec::new(); part.chain.machine.output().len() + 1];
        for inner in part.transitions() {
            control.check()?;
            let (known_end, unknown_end) = known.orient(inner.from, inner.to);
            let share = inner.weight * &known_vector[known_end as usize];
            for sum in [0].into_iter().chain(
                inner
                    .transition
                    .write()
                    .iter()
                    .map(|symbol| symbol.index() + 1),
            ) {
                match sums[sum].last_mut() {
                    Some((place, weight)) if *place == unknown_end => *weight += &share,
                    _ => sums[sum].push((unknown_end, share.clone())),
                }
            }
        }
        let mut totals = None;
        if self.0[known as usize].is_uniform && !self.is_at_hand(unknown) {
            totals = self
                .equation(part, unknown, control)?
                .sums(&sums, control)?;
        }
        let mut totals = match totals {
            Some(totals) => totals,
            None => {
                let vector = self.vector(part, unknown, control)?;
                let term = |(place, weight): &(u32, Int)| {
                    control.check().map(|()| weight * &vector[*place as usize])
                };
                sums.iter()
                    .map(|sum| sum.iter().map(term).sum())
                    .collect::<Result<_>>()?
            }
        };
        Ok(Flow {
            read: totals.remove(0),
            written: totals,
        })
    }

    /// `Σ π α`, at the scale of [`vector`](Self::vector).
    pub fn mass(&self, part: Part, control: &Control) -> Result<Int> {
        dot(
            self.vector(part, Direction::Forward, control)?,
            self.vector(part, Direction::Backward, control)?,
            control,
        )
    }
}
