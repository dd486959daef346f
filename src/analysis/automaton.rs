//! The weighted automaton of Theorem 1 (step II.2), in the form that the engine works on.
//!
//! The paper's `E` and `D_b`, which are in `weights`, are these matrices conjugated by α. Leaving α
//! out keeps every entry a small integer over one denominator `d`, and moves all long numbers into
//! the two end vectors, which are π and α extended to the new states (Lemma 13):
//!
//! `frequency(b₁ … bₖ) = x · D(b₁) S⁻¹ D(b₂) … S⁻¹ D(bₖ) · α / (x S α)`, where `S = d I − E`.
//!
//! The formula reads the same from both ends, so every method takes a direction. A vector is
//! *settled* after `S⁻¹`, as `x` and α are, and *fresh* after a `D`.

use std::sync::Arc;

use super::chain::{CERTAIN, UNIT, WeightId};
use super::direction::Direction;
use super::graph::ComponentGraph;
use super::normalization::split;
use super::silent::SilentSystem;
use crate::exact::{Int, Matrix, Vector, longest, memory, times};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::lazy::Lazy;
use crate::support::prefetch::{BATCH, warm};
use crate::support::text::thousands;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub from: u32,
    pub to: u32,
    pub weight: WeightId,
}

#[derive(Debug)]
pub(super) struct Automaton {
    pub size: usize,
    pub weights: Arc<[Int]>,
    /// The silent edges, and then those of each output symbol.
    pub edges: Vec<Vec<Edge>>,
    /// How `x` is made of π, and the other end of α: edges from the component's states to these.
    /// So the states inside one output word share one long number.
    pub ends: [Vec<Edge>; 2],
    silent: [Lazy<SilentSystem>; 2],
    starts: [Lazy<Vec<Int>>; 2],
    symbol_bits: [Lazy<f64>; 2],
}

/// On the states of the normalized transducer.
pub(super) fn weighted_automaton(graph: ComponentGraph, control: &Control) -> Result<Automaton> {
    let own = |weight| {
        (0..graph.size() as u32).map(move |state| Edge {
            from: state,
            to: state,
            weight,
        })
    };
    let (mut pi, mut alpha) = (Vec::from_iter(own(CERTAIN)), Vec::from_iter(own(UNIT)));
    let mut edges = vec![Vec::new(); graph.output().len() + 1];
    let size = split(graph, control, |piece, whole| {
        let (from, to, weight) = (piece.from, piece.to, piece.weight);
        edges[piece.write.map_or(0, |symbol| symbol.index() + 1)].push(Edge { from, to, weight });
        if piece.read.is_none() {
            let weight = graph.chain.weight_id(whole.place);
            pi.push(Edge {
                from: whole.from,
                to: from,
                weight,
            });
            alpha.push(Edge {
                from: whole.to,
                to: from,
                weight: UNIT,
            });
        }
    })?;
    Ok(Automaton::new(
        size,
        graph.chain.weights.clone(),
        edges,
        [pi, alpha],
    ))
}

impl Automaton {
    pub fn new(
        size: usize,
        weights: Arc<[Int]>,
        edges: Vec<Vec<Edge>>,
        ends: [Vec<Edge>; 2],
    ) -> Self {
        Self {
            size,
            weights,
            edges,
            ends,
            silent: Default::default(),
            starts: Default::default(),
            symbol_bits: Default::default(),
        }
    }

    /// `d`.
    pub fn denominator(&self) -> &Int {
        self.weight(CERTAIN)
    }

    #[inline]
    pub fn weight(&self, id: WeightId) -> &Int {
        &self.weights[id as usize]
    }

    pub fn silent_edges(&self) -> &[Edge] {
        &self.edges[0]
    }

    /// The edges of each output symbol.
    pub fn writing(&self) -> &[Vec<Edge>] {
        &self.edges[1..]
    }

    pub fn symbols(&self) -> usize {
        self.writing().len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
    }

    /// `(source, target, weight)`, as this direction goes.
    fn arcs<'a>(
        &'a self,
        edges: &'a [Edge],
        direction: Direction,
    ) -> impl Iterator<Item = (u32, u32, &'a Int)> + Clone {
        edges.iter().map(move |edge| {
            let (source, target) = direction.orient(edge.from, edge.to);
            (source, target, self.weight(edge.weight))
        })
    }

    /// The vector, taken across these edges into one of `size` entries.
    fn across(
        &self,
        edges: &[Edge],
        direction: Direction,
        vector: &[Int],
        size: usize,
        control: &Control,
    ) -> Result<Vec<Int>> {
        control.allow(memory(size, longest(vector)), || {
            format!("an exact vector for {} states", thousands(size))
        })?;
        let mut image = vec![Int::ZERO; size];
        for batch in edges.chunks(BATCH) {
            control.check()?;
            let arcs = self.arcs(batch, direction);
            warm(arcs.clone().map(|(from, to, _)| {
                vector[from as usize].is_zero() & image[to as usize].is_zero()
            }));
            for (from, to, weight) in arcs.filter(|arc| !vector[arc.0 as usize].is_zero()) {
                image[to as usize] += times(weight, &vector[from as usize]);
            }
        }
        Ok(image)
    }

    /// The settled vector of the empty word, given this direction's eigenvector.
    pub fn start(
        &self,
        direction: Direction,
        eigenvector: &[Int],
        control: &Control,
    ) -> Result<&[Int]> {
        let ends = &self.ends[direction as usize];
        let extend = || self.across(ends, Direction::Forward, eigenvector, self.size, control);
        self.starts[direction as usize]
            .get(extend)
            .map(Vec::as_slice)
    }

    /// A vector on the component's `size` states, whose product with the other direction's
    /// eigenvector is that of `fresh` with the other end.
    pub fn fold(
        &self,
        direction: Direction,
        fresh: &[Int],
        size: usize,
        control: &Control,
    ) -> Result<Vec<Int>> {
        let ends = &self.ends[direction.opposite() as usize];
        self.across(ends, Direction::Backward, fresh, size, control)
    }

    /// Multiplies by `S`.
    pub fn unsettle(
        &self,
        direction: Direction,
        settled: &[Int],
        control: &Control,
    ) -> Result<Vec<Int>> {
        let mut fresh = self.across(self.silent_edges(), direction, settled, self.size, control)?;
        for (fresh, settled) in fresh.iter_mut().zip(settled) {
            control.check()?;
            *fresh = times(settled, self.denominator()) - &*fresh;
        }
        Ok(fresh)
    }

    /// `E`, as it acts on this direction's vectors.
    pub fn silent_matrix(&self, direction: Direction, control: &Control) -> Result<Matrix> {
        Matrix::from_entries(
            self.size,
            self.arcs(self.silent_edges(), direction.opposite()),
            control,
        )
    }

    pub fn silent(&self, direction: Direction, control: &Control) -> Result<&SilentSystem> {
        let entries = self.arcs(self.silent_edges(), direction.opposite());
        let system = || SilentSystem::new(self.size, entries, self.denominator(), control);
        self.silent[direction as usize].get(system)
    }

    /// Multiplies by `S⁻¹`.
    pub fn settle(&self, direction: Direction, fresh: Vector, control: &Control) -> Result<Vector> {
        self.silent(direction, control)?.solve(fresh, control)
    }

    /// The fresh vector after one more symbol.
    pub fn write(
        &self,
        direction: Direction,
        settled: &Vector,
        symbol: usize,
        control: &Control,
    ) -> Result<Vector> {
        let edges = &self.writing()[symbol];
        Ok(Vector {
            numerators: self.across(edges, direction, &settled.numerators, self.size, control)?,
            denominator: settled.denominator.clone(),
        })
    }

    /// Settling a fresh vector of integers, writing a symbol and multiplying by the number of
    /// symbols gives fractions. Whatever the vector, their denominators divide one integer of at
    /// most 2 to this power.
    pub fn symbol_bits(&self, direction: Direction, control: &Control) -> Result<f64> {
        let bits = || {
            let arcs = self
                .writing()
                .iter()
                .flat_map(|edges| self.arcs(edges, direction));
            let uses = arcs.map(|(source, _, weight)| (source, weight * self.symbols()));
            self.silent(direction, control)?
                .denominator_bits(uses, control)
        };
        self.symbol_bits[direction as usize].get(bits).copied()
    }
}
