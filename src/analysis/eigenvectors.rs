//! Whether a component's spectral radius is 1, and then `M α = α` and `π M = π`, up to scale.
//!
//! Unambiguity keeps the radius at most 1 (Lemma 3). The component accepts a normal sequence, and α
//! is positive, exactly when it is 1 (Proposition 4).

use super::direction::Direction;
use super::graph::ComponentGraph;
use crate::exact::{Bounds, Int, Matrix, Perron, spectral_radius, times};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lazy::Lazy;
use crate::support::prefetch::{BATCH, warm};

/// One eigenvector of `M`.
#[derive(Debug, Default)]
struct Side {
    /// The states whose sum in `M` is not 1. With none, the vector of ones will do, as for α in a
    /// complete deterministic machine, or π in a group.
    uneven: usize,
    equation: Lazy<Perron>,
    vector: Lazy<Vec<Int>>,
}

/// The two Perron vectors of `M`. The forward side starts from π, and the backward side from α.
///
/// The *known* one is the vector of ones, or was found with the radius. The *unsolved* one may have
/// as many digits in each entry as there are states, so most of the analysis is arranged to do
/// without it. It keeps that name once it has been solved for.
#[derive(Debug)]
pub(super) struct Eigenvectors {
    sides: [Side; 2],
    pub known: Direction,
}

/// Bounds on a radius that is known to be below 1.
pub(super) fn small_radius(graph: ComponentGraph, control: &Control) -> Result<Bounds> {
    let mut bounds = spectral_radius(
        &graph.adjacency(control)?,
        &graph.chain.denominator,
        control,
    )?;
    bounds.upper = bounds.upper.min(num_traits::one());
    Ok(bounds)
}

/// `M` or its transpose: the matrix whose right eigenvector a direction starts from.
pub(super) fn oriented_adjacency(
    graph: ComponentGraph,
    direction: Direction,
    control: &Control,
) -> Result<Matrix> {
    match direction {
        Direction::Forward => graph.adjacency(control)?.transposed(control),
        Direction::Backward => graph.adjacency(control),
    }
}

/// The column sums of `M`, and its row sums.
fn sums(graph: ComponentGraph, control: &Control) -> Result<[Vec<Int>; 2]> {
    let [mut columns, mut rows] = [(); 2].map(|()| vec![Int::ZERO; graph.size()]);
    for first in (0..graph.size()).step_by(BATCH) {
        let batch = (first..graph.size().min(first + BATCH)).flat_map(|index| graph.leaving(index));
        warm(
            batch
                .clone()
                .map(|local| columns[local.to as usize].is_zero()),
        );
        for local in batch {
            control.check()?;
            columns[local.to as usize] += local.weight;
            rows[local.from as usize] += local.weight;
        }
    }
    Ok([columns, rows])
}

impl Eigenvectors {
    /// `None` when the radius is below 1.
    pub fn new(graph: ComponentGraph, control: &Control) -> Result<Option<Self>> {
        let (one, sums) = (&graph.chain.denominator, sums(graph, control)?);
        let mut found = Self::from_sums(&sums, one);
        if found.is_uniform(found.known) {
            return Ok(Some(found));
        }
        // An irreducible matrix whose sums are at most 1, and not all 1, has a smaller radius.
        if sums.iter().any(|sums| sums.iter().all(|sum| sum <= one)) {
            return Ok(None);
        }
        control.begin("deciding whether the radius is 1", 0);
        let classes = |side| found.equation(graph, side, control).map(Perron::classes);
        if !found.is_cheap(graph, Direction::Backward, control)?
            && classes(Direction::Forward)? < classes(Direction::Backward)?
        {
            found.known = Direction::Forward;
        }
        let equation = found.equation(graph, found.known, control)?;
        let Some(vector) = equation.vector_if_any(usize::MAX, control)? else {
            return Ok(None);
        };
        found.keep(found.known, vector);
        Ok(Some(found))
    }

    /// The known side is one that is uniform, if either is.
    fn from_sums(sums: &[Vec<Int>; 2], one: &Int) -> Self {
        let sides = sums.each_ref().map(|sums| Side {
            uneven: sums.iter().filter(|&sum| sum != one).count(),
            ..Side::default()
        });
        let known = (Direction::BOTH.into_iter()).rfind(|&side| sides[side as usize].uneven == 0);
        Self {
            sides,
            known: known.unwrap_or(Direction::Backward),
        }
    }

    /// From one or both vectors, the known one first. They are checked, which also proves the radius to be 1.
    pub fn given(
        graph: ComponentGraph,
        vectors: Vec<(Direction, Vec<Int>)>,
        control: &Control,
    ) -> Result<Self> {
        let one = &graph.chain.denominator;
        let mut found = Self::from_sums(&sums(graph, control)?, one);
        for (side, vector) in vectors {
            let mut image = vec![Int::ZERO; graph.size()];
            for local in graph.transitions() {
                control.check()?;
                let (from, to) = side.orient(local.from as usize, local.to as usize);
                image[to] += times(local.weight, &vector[from]);
            }
            let holds =
                |(image, entry): (&Int, &Int)| *entry > Int::ZERO && *image == times(one, entry);
            if !image.iter().zip(&vector).all(holds) {
                return Err(Error::Unconfirmed("an eigenvector"));
            }
            if !found.is_at_hand(found.known) {
                found.known = side;
            }
            if !found.is_uniform(side) {
                found.keep(side, vector);
            }
        }
        Ok(found)
    }

    /// Without what was solved for.
    pub fn without_solutions(&self) -> Self {
        let unsolved = |side: &Side| Side {
            uneven: side.uneven,
            ..Side::default()
        };
        Self {
            sides: self.sides.each_ref().map(unsolved),
            known: self.known,
        }
    }

    pub fn equation(
        &self,
        graph: ComponentGraph,
        side: Direction,
        control: &Control,
    ) -> Result<&Perron> {
        self.sides[side as usize].equation.get(|| {
            control.begin("lumping the Markov chain", 0);
            Perron::new(
                &oriented_adjacency(graph, side, control)?,
                &graph.chain.denominator,
                control,
            )
        })
    }

    pub fn is_uniform(&self, side: Direction) -> bool {
        self.uneven_states(side) == 0
    }

    pub fn uneven_states(&self, side: Direction) -> usize {
        self.sides[side as usize].uneven
    }

    /// Whether [`vector`](Self::vector) needs no solve.
    pub fn is_at_hand(&self, side: Direction) -> bool {
        self.is_uniform(side) || self.sides[side as usize].vector.peek().is_some()
    }

    /// Whether the vector is at hand, or the component so small that it may as well be.
    pub fn is_free(&self, graph: ComponentGraph, side: Direction, control: &Control) -> bool {
        self.is_at_hand(side) || graph.size() <= control.tuning().small_component
    }

    /// Whether the vector is free, or takes only a small solve once equal entries have been lumped.
    pub fn is_cheap(
        &self,
        graph: ComponentGraph,
        side: Direction,
        control: &Control,
    ) -> Result<bool> {
        Ok(self.is_free(graph, side, control)
            || self.equation(graph, side, control)?.classes() <= control.tuning().cheap_eigenvector)
    }

    /// Solves for the vector if a few passes find it, or about `work` multiplications do, and says
    /// whether it is now at hand.
    pub fn solve_if_quick(
        &self,
        graph: ComponentGraph,
        side: Direction,
        work: u64,
        control: &Control,
    ) -> Result<bool> {
        if !self.is_at_hand(side)
            && let Some(vector) = self
                .equation(graph, side, control)?
                .quick_vector(work, control)?
        {
            self.keep(side, vector);
        }
        Ok(self.is_at_hand(side))
    }

    pub fn keep(&self, side: Direction, vector: Vec<Int>) -> &[Int] {
        self.sides[side as usize].vector.set(vector)
    }

    /// π or α, in positive integers.
    pub fn vector(
        &self,
        graph: ComponentGraph,
        side: Direction,
        control: &Control,
    ) -> Result<&[Int]> {
        let solve = || {
            if self.is_uniform(side) {
                return Ok(vec![Int::ONE; graph.size()]);
            }
            let equation = self.equation(graph, side, control)?;
            control.begin("solving for an eigenvector", 0);
            equation.vector(control)
        };
        self.sides[side as usize]
            .vector
            .get(solve)
            .map(Vec::as_slice)
    }
}
