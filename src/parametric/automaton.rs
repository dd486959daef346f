//! The weighted automaton of a component's output, and the frequencies of blocks.
//!
//! Its weights are the letters' probabilities alone, which keeps them polynomials: the paper's
//! `α[q] / α[p]` cancel along a path, and α is put in once, at its end. A *future* is the column
//! `μ(w) α`, and a *past* the row `π̂ μ(w)`, both over the states of the normalized transducer.

use foldhash::HashMap;

use super::markov::Markov;
use crate::analysis::normalization::{Normalized, Piece};
use crate::exact::symbolic::{Budget, Elimination, Function, FunctionVector};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::lazy::Lazy;

/// A place in a block: the factor that each symbol gets there. A plain symbol gives itself 1.
pub(super) type Probe = FunctionVector;

#[derive(Debug)]
pub(super) struct Automaton {
    pub size: usize,
    silent: Vec<Edge>,
    /// By symbol.
    writing: Vec<Vec<Edge>>,
    /// For each state: the component's state that it is or comes after, and the weight from there.
    origins: Vec<(u32, Function)>,
    /// The future of the empty word.
    pub alpha: FunctionVector,
    /// Whether a written symbol leads to each state. Only these have weight in a past.
    is_live: Vec<bool>,
    /// `Σ D_b α`, which the silent runs turn into α.
    before_silence: FunctionVector,
    silent_runs: Lazy<Elimination>,
}

#[derive(Debug)]
struct Edge {
    from: u32,
    weight: Function,
    to: u32,
}

impl Automaton {
    pub fn new(markov: Markov, normalized: &Normalized, control: &Control) -> Result<Self> {
        let (graph, own_alpha, budget) =
            (markov.graph, markov.alpha(control)?, Budget::new(control));
        let new_states = normalized.pieces.iter().filter(|it| it.read.is_none());
        let size = graph.size() + new_states.count();
        let mut automaton = Self {
            size,
            silent: Vec::new(),
            writing: graph.output().symbols().map(|_| Vec::new()).collect(),
            origins: (0..size as u32)
                .map(|state| (state, Function::one()))
                .collect(),
            alpha: own_alpha.clone(),
            is_live: vec![false; size],
            before_silence: FunctionVector::default(),
            silent_runs: Lazy::default(),
        };
        for piece @ &Piece { from, to, .. } in &normalized.pieces {
            let (whole, mut weight) = (piece.whole(graph), markov.weights.of(piece.place).clone());
            if piece.read.is_none() {
                let whole_weight = std::mem::replace(&mut weight, Function::one());
                automaton.origins[from as usize] = (whole.from, whole_weight);
                (automaton.alpha).add(from, own_alpha.at(whole.to).into_owned(), &budget)?;
            }
            automaton.is_live[to as usize] |= piece.write.is_some();
            let edges = match piece.write {
                Some(symbol) => &mut automaton.writing[symbol.index()],
                None => &mut automaton.silent,
            };
            edges.push(Edge { from, weight, to });
        }
        automaton.before_silence =
            automaton.write_before(&automaton.any(), &automaton.alpha, &budget)?;
        Ok(automaton)
    }

    pub fn symbols(&self) -> usize {
        self.writing.len()
    }

    /// The probe that every symbol fits.
    pub fn any(&self) -> Probe {
        (0..self.symbols() as u32)
            .map(|it| (it, Function::one()))
            .collect()
    }

    pub fn live_part(&self, future: &FunctionVector) -> FunctionVector {
        let live = future
            .iter()
            .filter(|&(state, _)| self.is_live[state as usize]);
        live.map(|(state, value)| (state, value.clone())).collect()
    }

    /// `vector` goes through each edge, from the first of its `ends` to the second.
    fn step<'a>(
        edges: impl Iterator<Item = (&'a Function, &'a Vec<Edge>)>,
        ends: fn(&Edge) -> [u32; 2],
        vector: &FunctionVector,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        let mut next = FunctionVector::default();
        for (factor, edges) in edges {
            for edge in edges {
                let [start, end] = ends(edge);
                if let Some(value) = vector.get(start) {
                    next.add(
                        end,
                        value.times(&edge.weight.times(factor, budget)?, budget)?,
                        budget,
                    )?;
                }
            }
        }
        Ok(next)
    }

    fn edges<'a>(
        &'a self,
        probe: &'a Probe,
    ) -> impl Iterator<Item = (&'a Function, &'a Vec<Edge>)> {
        (probe.iter()).map(|(symbol, factor)| (factor, &self.writing[symbol as usize]))
    }

    /// `D_b` times a column.
    fn write_before(
        &self,
        probe: &Probe,
        column: &FunctionVector,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        Self::step(
            self.edges(probe),
            |edge| [edge.to, edge.from],
            column,
            budget,
        )
    }

    /// A row times `D_b`.
    pub fn write_after(
        &self,
        row: &FunctionVector,
        probe: &Probe,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        Self::step(self.edges(probe), |edge| [edge.from, edge.to], row, budget)
    }

    /// A row times `E`.
    pub fn pass_silently(&self, row: &FunctionVector, budget: &Budget) -> Result<FunctionVector> {
        let edges = [(&Function::one(), &self.silent)];
        Self::step(edges.into_iter(), |edge| [edge.from, edge.to], row, budget)
    }

    fn silent_runs(&self, control: &Control) -> Result<&Elimination> {
        self.silent_runs.get(|| {
            let (mut rows, budget) = (
                vec![FunctionVector::default(); self.size],
                Budget::new(control),
            );
            for edge in &self.silent {
                rows[edge.from as usize].add(edge.to, edge.weight.clone(), &budget)?;
            }
            Elimination::new(rows, &budget)
        })
    }

    /// A row times `E*`.
    pub fn settle(&self, row: FunctionVector, budget: &Budget) -> Result<FunctionVector> {
        self.silent_runs(budget.control)?.solve_row(row, budget)
    }

    /// The future of `b w`, from that of `w`.
    pub fn prepend(
        &self,
        probe: &Probe,
        future: &FunctionVector,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        let written = self.write_before(probe, future, budget)?;
        match written.ratio_to(&self.before_silence, budget)? {
            Some(ratio) => self.alpha.scaled(&ratio, budget),
            None => self.silent_runs(budget.control)?.solve(written, budget),
        }
    }

    /// The past of the empty word: where the run is just after a symbol (Lemma 15).
    pub fn first_past(&self, markov: Markov, budget: &Budget) -> Result<FunctionVector> {
        let (pi, rate) = (markov.pi(budget.control)?, markov.rate(budget.control)?);
        let visits = |(state, (origin, weight)): (u32, &(u32, Function))| {
            Ok((state, pi.at(*origin).times(weight, budget)?))
        };
        let visits = (0..)
            .zip(&self.origins)
            .map(visits)
            .collect::<Result<_>>()?;
        (self.write_after(&visits, &self.any(), budget)?).scaled(&rate.inverse()?, budget)
    }

    /// For the block `b w`, from the future of `w`. Each occurrence is credited to the state whose
    /// transition writes its first symbol.
    pub fn reward(
        &self,
        first: &Probe,
        future: &FunctionVector,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        let mut reward = FunctionVector::default();
        for (state, value) in self.write_before(first, future, budget)?.iter() {
            let (origin, weight) = &self.origins[state as usize];
            reward.add(*origin, value.times(weight, budget)?, budget)?;
        }
        Ok(reward)
    }

    /// The weight of each block. Blocks with a common end share its future.
    pub fn frequencies(
        &self,
        markov: Markov,
        blocks: &[Vec<Probe>],
        control: &Control,
    ) -> Result<Vec<Function>> {
        control.begin("following the blocks as formulas", blocks.len() as u64);
        let mut futures: HashMap<&[Probe], FunctionVector> = HashMap::default();
        futures.insert(&[], self.alpha.clone());
        let mut rewards = Vec::new();
        for block in blocks {
            control.reach(rewards.len() as u64)?;
            let budget = Budget::new(control);
            let Some((first, rest)) = block.split_first() else {
                rewards.push(markov.written(&budget)?);
                continue;
            };
            for start in (0..rest.len()).rev() {
                if !futures.contains_key(&rest[start..]) {
                    let future =
                        self.prepend(&rest[start], &futures[&rest[start + 1..]], &budget)?;
                    futures.insert(&rest[start..], future);
                }
            }
            rewards.push(self.reward(first, &futures[rest], &budget)?);
        }
        markov.means_by_output(rewards, control)
    }
}

pub(super) fn probe(symbol: Symbol) -> Probe {
    Probe::unit(symbol.index() as u32)
}
