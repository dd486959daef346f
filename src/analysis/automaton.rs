//! The weighted automaton of a component, in the form that the engine works on.
//!
//! The paper's `E` and `D_b` are these matrices conjugated by α. Leaving α out keeps every entry a
//! small integer over one denominator `d`, and moves all long numbers into the two end vectors:
//!
//! `frequency(b₁ … bₖ) = x · D(b₁) S⁻¹ D(b₂) … S⁻¹ D(bₖ) · α / (x S α)`, where `S = d I − E`.
//!
//! The formula reads the same from both ends, so every method takes a direction. A vector is
//! *settled* after `S⁻¹`, as `x` and α are, and *fresh* after a `D`.

use super::component::Component;
use super::lazy::Lazy;
use super::silent::SilentSolver;
use crate::exact::{Int, Link, Lumping, Vector, dot};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::prefetch::{BATCH, warm};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// From the stationary vector, appending symbols.
    Forward,
    /// From α, prepending symbols.
    Backward,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    /// Which word and which symbol make the extension of this rank, in the alphabet's order, of a
    /// sorted list of words.
    pub fn extension(self, rank: usize, words: usize, symbols: usize) -> (usize, usize) {
        match self {
            Self::Forward => (rank / symbols, rank % symbols),
            Self::Backward => (rank % words, rank / words),
        }
    }

    /// The ends of an arc, in the order in which this direction meets them.
    pub fn orient<T>(self, from: T, to: T) -> (T, T) {
        match self {
            Self::Forward => (from, to),
            Self::Backward => (to, from),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub from: u32,
    pub to: u32,
    pub weight: Int,
}

#[derive(Debug)]
pub(crate) struct Automaton {
    pub size: usize,
    pub denominator: Int,
    /// The silent edges, and then those of each output symbol.
    edges: Vec<Vec<Edge>>,
    solvers: [Lazy<SilentSolver>; 2],
    /// `x` and α, once they are asked for.
    ends: [Lazy<Vec<Int>>; 2],
}

impl Automaton {
    pub fn new(component: Component, control: &Control) -> Result<Self> {
        let mut edges = vec![Vec::new(); component.output().len() + 1];
        for piece in &component.normalized(control)?.pieces {
            control.check()?;
            let edge = Edge {
                from: piece.from,
                to: piece.to,
                weight: component.piece_weight(piece).clone(),
            };
            edges[piece.write.map_or(0, |symbol| symbol.index() + 1)].push(edge);
        }
        Ok(Self::from_edges(
            component.views()?.normalized_size,
            &component.part.chain.denominator,
            edges,
        ))
    }

    fn from_edges(size: usize, denominator: &Int, edges: Vec<Vec<Edge>>) -> Self {
        Self {
            size,
            denominator: denominator.clone(),
            edges,
            solvers: Default::default(),
            ends: Default::default(),
        }
    }

    pub fn silent(&self) -> &[Edge] {
        &self.edges[0]
    }

    /// The edges of each output symbol.
    pub fn writing(&self) -> &[Vec<Edge>] {
        &self.edges[1..]
    }

    /// The vector, taken across these edges.
    pub fn across(
        &self,
        edges: &[Edge],
        direction: Direction,
        vector: &[Int],
        control: &Control,
    ) -> Result<Vec<Int>> {
        let mut image = vec![Int::ZERO; self.size];
        let ends = |edge: &Edge| direction.orient(edge.from as usize, edge.to as usize);
        for batch in edges.chunks(BATCH) {
            warm(
                batch
                    .iter()
                    .map(ends)
                    .map(|(from, to)| vector[from].is_zero() & image[to].is_zero()),
            );
            for edge in batch {
                control.check()?;
                let (from, to) = ends(edge);
                image[to] += &edge.weight * &vector[from];
            }
        }
        Ok(image)
    }

    /// Multiplies by `S`.
    pub fn unsettle(
        &self,
        direction: Direction,
        settled: &[Int],
        control: &Control,
    ) -> Result<Vec<Int>> {
        let mut fresh = self.across(self.silent(), direction, settled, control)?;
        for (fresh, settled) in fresh.iter_mut().zip(settled) {
            control.check()?;
            *fresh = settled * &self.denominator - &*fresh;
        }
        Ok(fresh)
    }

    /// Solves with `S`.
    pub fn solver(&self, direction: Direction, control: &Control) -> Result<&SilentSolver> {
        self.solvers[direction as usize].get(|| {
            SilentSolver::new(
                self.size,
                self.silent(),
                &self.denominator,
                direction,
                control,
            )
        })
    }

    /// Multiplies by `S⁻¹`.
    pub fn settle(&self, direction: Direction, fresh: Vector, control: &Control) -> Result<Vector> {
        self.solver(direction, control)?.solve(fresh, control)
    }

    /// The fresh vector after one more symbol.
    pub fn write(
        &self,
        direction: Direction,
        settled: &Vector,
        symbol: usize,
        control: &Control,
    ) -> Result<Vector> {
        let numerators = self.across(
            &self.writing()[symbol],
            direction,
            &settled.numerators,
            control,
        )?;
        Ok(Vector {
            numerators,
            denominator: settled.denominator.clone(),
        })
    }

    /// Merges states that look the same from the far end of `direction`: those with one future for
    /// a forward merge, those with one past for a backward one. The far end's vector is an
    /// eigenvector, so it is constant on each class; the near end's is added up.
    fn lumped(
        &self,
        direction: Direction,
        ends: [&[Int]; 2],
        control: &Control,
    ) -> Result<Measure> {
        let links = self.edges.iter().zip(0..).flat_map(|(edges, label)| {
            edges.iter().map(move |edge| {
                let (from, to) = direction.orient(edge.from, edge.to);
                Link {
                    from,
                    label,
                    weight: &edge.weight,
                    to,
                }
            })
        });
        let lumping = Lumping::new(self.size, links.clone(), control)?;
        let mut edges = vec![Vec::new(); self.edges.len()];
        for link in links {
            control.check()?;
            let (from, to) = (
                lumping.class_of[link.from as usize],
                lumping.class_of[link.to as usize],
            );
            if lumping.first_nodes[from as usize] == link.from {
                let (from, to) = direction.orient(from, to);
                edges[link.label as usize].push(Edge {
                    from,
                    to,
                    weight: link.weight.clone(),
                });
            }
        }
        let (near, far) = direction.orient(ends[0], ends[1]);
        let far = control.collect(
            lumping
                .first_nodes
                .iter()
                .map(|&node| far[node as usize].clone()),
        )?;
        let automaton = Self::from_edges(lumping.len(), &self.denominator, edges);
        let ends: [Vec<Int>; 2] = direction.orient(lumping.sums(near, control)?, far).into();
        let total = dot(
            &automaton.unsettle(Direction::Forward, &ends[0], control)?,
            &ends[1],
            control,
        )?;
        Ok(Measure {
            automaton,
            ends,
            total,
        })
    }
}

impl<'a> Component<'a> {
    /// `x` or α, on the states of [`automaton`](Self::automaton).
    pub(crate) fn end(self, direction: Direction, control: &Control) -> Result<&'a [Int]> {
        self.automaton(control)?.ends[direction as usize]
            .get(|| self.extended_eigenvector(direction, control))
            .map(Vec::as_slice)
    }
}

/// An automaton with its end vectors: all that block frequencies depend on.
#[derive(Debug)]
pub(crate) struct Measure {
    pub automaton: Automaton,
    ends: [Vec<Int>; 2],
    /// `x S α`.
    pub total: Int,
}

impl Measure {
    /// Merging from one side makes room to merge from the other: the tree and the words of a block
    /// code fold to a single path. It goes on while that pays.
    pub fn lumped(component: Component, control: &Control) -> Result<Self> {
        let ends = [
            component.end(Direction::Forward, control)?,
            component.end(Direction::Backward, control)?,
        ];
        control.begin("merging equivalent states", 0);
        let mut direction = Direction::Forward;
        let mut measure = component
            .automaton(control)?
            .lumped(direction, ends, control)?;
        loop {
            direction = direction.opposite();
            let before = measure.automaton.size;
            measure = measure.automaton.lumped(
                direction,
                measure.ends.each_ref().map(Vec::as_slice),
                control,
            )?;
            if 10 * measure.automaton.size >= 9 * before {
                return Ok(measure);
            }
        }
    }

    /// The settled vector of the empty word.
    pub fn start(&self, direction: Direction) -> &[Int] {
        &self.ends[direction as usize]
    }

    /// A fresh vector times this, over [`total`](Self::total), is a frequency.
    pub fn finish(&self, direction: Direction) -> &[Int] {
        self.start(direction.opposite())
    }
}
