//! The values that the steps make for one component that counts. Each is made when it is first
//! needed, and kept. Nothing is computed here: this only says what each step is given.

use num_rational::BigRational;

use super::automaton::{Automaton, weighted_automaton};
use super::chain::Chain;
use super::cut::cut_weight;
use super::direction::Direction;
use super::eigenvectors::{Eigenvectors, oriented_adjacency};
use super::graph::ComponentGraph;
use super::measure::Measure;
use super::merge::merge;
use super::normalization::{Normalized, normalize, normalized_size};
use super::reward::{SymbolRewards, symbol_rewards};
use super::shorten::shorten;
use super::weights::{Weights, pi_hat};
use crate::exact::{Int, Matrix, Poisson, SparseVector, Transient, sparse_dot};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::lazy::Lazy;

#[derive(Debug)]
pub(super) struct Cache {
    pub eigenvectors: Eigenvectors,
    /// The states of the normalized transducer.
    pub normalized_size: usize,
    cut_weight: Lazy<Int>,
    normalized: Lazy<Normalized>,
    automaton: Lazy<Automaton>,
    merged: Lazy<Automaton>,
    shortened: Lazy<Option<(Chain, Cache)>>,
    total: Lazy<Int>,
    rewards: Lazy<SymbolRewards>,
    poisson: Lazy<Poisson>,
    transient: Lazy<Option<Transient>>,
    /// The exact output rate and the frequency of each symbol, once lifting has found them.
    pub lifted: Lazy<(BigRational, Vec<BigRational>)>,
}

impl Cache {
    pub fn new(eigenvectors: Eigenvectors, normalized_size: usize) -> Self {
        Self {
            eigenvectors,
            normalized_size,
            cut_weight: Lazy::default(),
            normalized: Lazy::default(),
            automaton: Lazy::default(),
            merged: Lazy::default(),
            shortened: Lazy::default(),
            total: Lazy::default(),
            rewards: Lazy::default(),
            poisson: Lazy::default(),
            transient: Lazy::default(),
            lifted: Lazy::default(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Steps<'a> {
    pub graph: ComponentGraph<'a>,
    pub(super) cache: &'a Cache,
}

impl<'a> Steps<'a> {
    /// In positive integers, at any scale.
    pub fn alpha(self, control: &Control) -> Result<&'a [Int]> {
        self.eigenvector(Direction::Backward, control)
    }

    /// In positive integers, at any scale.
    pub fn pi(self, control: &Control) -> Result<&'a [Int]> {
        self.eigenvector(Direction::Forward, control)
    }

    /// What [`alpha`](Self::alpha) must be divided by to give the measures of the futures.
    pub fn cut_weight(self, control: &Control) -> Result<&'a Int> {
        self.cache
            .cut_weight
            .get(|| cut_weight(self.graph, self.alpha(control)?, control))
    }

    pub fn normalized(self, control: &Control) -> Result<&'a Normalized> {
        self.cache.normalized.get(|| normalize(self.graph, control))
    }

    pub fn weights(self, control: &Control) -> Result<Weights<'a>> {
        let automaton = self.automaton(control)?;
        Ok(Weights {
            normalized: self.normalized(control)?,
            automaton,
            alpha: automaton.start(Direction::Backward, self.alpha(control)?, control)?,
        })
    }

    pub fn pi_hat(self, control: &Control) -> Result<SparseVector> {
        pi_hat(self.measure(control)?, control)
    }

    pub(super) fn symbols(self) -> usize {
        self.graph.output().len()
    }

    /// How many normalization adds.
    pub(super) fn new_states(self) -> usize {
        self.cache.normalized_size - self.graph.size()
    }

    pub(super) fn easy(self) -> Direction {
        self.cache.eigenvectors.easy
    }

    pub(super) fn hard(self) -> Direction {
        self.easy().opposite()
    }

    /// Whether the hard eigenvector is at hand, or so small that it may as well be.
    pub(crate) fn is_hard_side_free(self, control: &Control) -> bool {
        self.cache
            .eigenvectors
            .is_free(self.graph, self.hard(), control)
    }

    pub(super) fn is_hard_side_cheap(self, control: &Control) -> Result<bool> {
        (self.cache.eigenvectors).is_cheap(self.graph, self.hard(), control)
    }

    pub(super) fn eigenvector(self, side: Direction, control: &Control) -> Result<&'a [Int]> {
        self.cache.eigenvectors.vector(self.graph, side, control)
    }

    pub(super) fn automaton(self, control: &Control) -> Result<&'a Automaton> {
        self.cache
            .automaton
            .get(|| weighted_automaton(self.graph, control))
    }

    /// On the states of the normalized transducer.
    pub(super) fn measure(self, control: &Control) -> Result<Measure<'a>> {
        let automaton = self.automaton(control)?;
        let total = || {
            let hard = self.eigenvector(self.hard(), control)?;
            Ok(sparse_dot(&self.rewards(control)?.written, hard, control)?
                * automaton.denominator())
        };
        Ok(Measure {
            automaton,
            eigenvectors: [self.pi(control)?, self.alpha(control)?],
            total: self.cache.total.get(total)?,
        })
    }

    /// On as few states as merging leaves.
    pub(super) fn merged(self, control: &Control) -> Result<&'a Automaton> {
        let automaton = self.automaton(control)?;
        self.cache.merged.get(|| merge(automaton, control))
    }

    pub(super) fn merged_measure(self, control: &Control) -> Result<Measure<'a>> {
        let measure = self.measure(control)?;
        Ok(Measure {
            automaton: self.merged(control)?,
            ..measure
        })
    }

    /// Those of a smaller machine with the same frequencies, but another rate.
    pub(super) fn shortened(self, control: &Control) -> Result<Option<Self>> {
        let with_cache = |(chain, eigenvectors)| {
            let size = normalized_size(ComponentGraph::new(&chain, 0));
            (chain, Cache::new(eigenvectors, size))
        };
        if self.graph.size() >= control.tuning().smallest_for_shortening {
            let shortened = || shorten(self.graph, &self.cache.eigenvectors, control);
            self.cache
                .shortened
                .get(|| Ok(shortened()?.map(with_cache)))?;
        }
        Ok(self.known_shortened())
    }

    fn known_shortened(self) -> Option<Self> {
        let (chain, cache) = self.cache.shortened.peek()?.as_ref()?;
        let graph = ComponentGraph::new(chain, 0);
        Some(Self { graph, cache })
    }

    /// Those of the smallest such machine that has been found, unless shortening broke the symmetry
    /// that made an eigenvector cheap.
    pub(super) fn handiest(self, control: &Control) -> Result<Self> {
        let Some(shorter) = self.known_shortened() else {
            return Ok(self);
        };
        let shorter = shorter.handiest(control)?;
        let is_handier =
            shorter.is_hard_side_cheap(control)? || !self.is_hard_side_cheap(control)?;
        Ok(if is_handier { shorter } else { self })
    }

    pub(super) fn rewards(self, control: &Control) -> Result<&'a SymbolRewards> {
        let easy = self.eigenvector(self.easy(), control)?;
        self.cache
            .rewards
            .get(|| symbol_rewards(self.graph, self.easy(), easy, control))
    }

    /// `M` or its transpose, if that makes it a Markov chain as it is.
    pub(super) fn plain_chain(self, control: &Control) -> Result<Option<Matrix>> {
        let is_plain = self.cache.eigenvectors.is_uniform(self.easy());
        let matrix = || oriented_adjacency(self.graph, self.easy(), control);
        is_plain.then(matrix).transpose()
    }

    /// For means under the hard eigenvector.
    pub(super) fn poisson(self, control: &Control) -> Result<&'a Poisson> {
        self.cache.poisson.get(|| {
            let matrix = oriented_adjacency(self.graph, self.easy(), control)?;
            let easy = self.eigenvector(self.easy(), control)?.to_vec();
            Poisson::new(matrix, &self.graph.chain.denominator, easy, 0, control)
        })
    }

    /// The multiplications that bounds have taken so far, roughly.
    pub(super) fn enclosing_work(self) -> u64 {
        let transient = self.cache.transient.peek().and_then(Option::as_ref);
        self.cache.poisson.peek().map_or(0, Poisson::work) + transient.map_or(0, Transient::work)
    }

    /// For settling the easy end's vectors approximately.
    pub(super) fn transient(self, control: &Control) -> Result<Option<&'a Transient>> {
        let transient = || {
            control.begin("enclosing the silent runs", 0);
            let (automaton, easy) = (self.automaton(control)?, self.easy());
            let start = automaton.start(easy, self.eigenvector(easy, control)?, control)?;
            let matrix = automaton.silent_matrix(easy, control)?;
            Transient::new(&matrix, automaton.denominator(), start.to_vec(), control)
        };
        self.cache.transient.get(transient).map(Option::as_ref)
    }
}
