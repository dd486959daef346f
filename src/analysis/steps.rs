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
use super::quotient::quotient;
use super::reward::{SymbolRewards, symbol_rewards};
use super::target::Target;
use super::weights::{Weights, pi_hat};
use crate::exact::{Int, Poisson, SparseVector, Transient, sparse_dot};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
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
    quotient: Lazy<Option<(Chain, Cache)>>,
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
            quotient: Lazy::default(),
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

    pub(super) fn target(self) -> &'a Target {
        &self.graph.chain.target
    }

    pub(super) fn symbols(self) -> usize {
        self.graph.output().len()
    }

    /// How many states normalization adds.
    pub(super) fn new_states(self) -> usize {
        self.cache.normalized_size - self.graph.size()
    }

    /// The side whose Perron vector is known: see [`Eigenvectors`].
    pub(super) fn known(self) -> Direction {
        self.cache.eigenvectors.known
    }

    pub(super) fn unsolved(self) -> Direction {
        self.known().opposite()
    }

    /// Whether the unsolved Perron vector is at hand, or so small that it may as well be.
    pub(crate) fn is_unsolved_side_free(self, control: &Control) -> bool {
        self.cache
            .eigenvectors
            .is_free(self.graph, self.unsolved(), control)
    }

    pub(super) fn is_unsolved_side_cheap(self, control: &Control) -> Result<bool> {
        (self.cache.eigenvectors).is_cheap(self.graph, self.unsolved(), control)
    }

    /// Solves for the unsolved Perron vector if about `work` multiplications do, and says whether
    /// it is now at hand.
    pub(super) fn solve_if_quick(self, work: u64, control: &Control) -> Result<bool> {
        let solved =
            (self.cache.eigenvectors).solve_if_quick(self.graph, self.unsolved(), work, control);
        Ok(within_limits(solved)? == Some(true))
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
            let unsolved = self.eigenvector(self.unsolved(), control)?;
            Ok(
                sparse_dot(&self.rewards(control)?.written, unsolved, control)?
                    * automaton.denominator(),
            )
        };
        Ok(Measure {
            automaton,
            eigenvectors: [self.pi(control)?, self.alpha(control)?],
            total: self.cache.total.get(total)?,
            is_difference: false,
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

    /// The steps of a bisimulation quotient, which has the same frequencies but may have another rate.
    pub(super) fn quotient(self, control: &Control) -> Result<Option<Self>> {
        let with_cache = |(chain, eigenvectors)| {
            let size = normalized_size(ComponentGraph::new(&chain, 0));
            (chain, Cache::new(eigenvectors, size))
        };
        if self.graph.size() >= control.tuning().smallest_for_quotient {
            let quotient = || quotient(self.graph, &self.cache.eigenvectors, control);
            self.cache
                .quotient
                .get(|| Ok(quotient()?.map(with_cache)))?;
        }
        Ok(self.cached_quotient())
    }

    fn cached_quotient(self) -> Option<Self> {
        let (chain, cache) = self.cache.quotient.peek()?.as_ref()?;
        let graph = ComponentGraph::new(chain, 0);
        Some(Self { graph, cache })
    }

    /// The smallest quotient that has been found, or this component if there is none. A quotient is
    /// passed over if it lost the symmetry that made a Perron vector cheap.
    pub(super) fn smallest_quotient(self, control: &Control) -> Result<Self> {
        let Some(smaller) = self.cached_quotient() else {
            return Ok(self);
        };
        let smaller = smaller.smallest_quotient(control)?;
        let is_better =
            smaller.is_unsolved_side_cheap(control)? || !self.is_unsolved_side_cheap(control)?;
        Ok(if is_better { smaller } else { self })
    }

    pub(super) fn rewards(self, control: &Control) -> Result<&'a SymbolRewards> {
        let known = self.eigenvector(self.known(), control)?;
        self.cache
            .rewards
            .get(|| symbol_rewards(self.graph, self.known(), known, control))
    }

    /// For means under the unsolved Perron vector.
    pub(super) fn poisson(self, control: &Control) -> Result<&'a Poisson> {
        self.cache.poisson.get(|| {
            let matrix = oriented_adjacency(self.graph, self.known(), control)?;
            let known = self.eigenvector(self.known(), control)?.to_vec();
            Poisson::new(matrix, &self.graph.chain.denominator, known, 0, control)
        })
    }

    /// The multiplications that bounds have taken so far, roughly.
    pub(super) fn enclosing_work(self) -> u64 {
        let transient = self.cache.transient.peek().and_then(Option::as_ref);
        self.cache.poisson.peek().map_or(0, Poisson::work) + transient.map_or(0, Transient::work)
    }

    /// For settling the known end's vectors approximately.
    pub(super) fn transient(self, control: &Control) -> Result<Option<&'a Transient>> {
        let transient = || {
            control.begin("enclosing the silent runs", 0);
            let (automaton, known) = (self.automaton(control)?, self.known());
            let start = automaton.start(known, self.eigenvector(known, control)?, control)?;
            let matrix = automaton.silent_matrix(known, control)?;
            Transient::new(&matrix, automaton.denominator(), start.to_vec(), control)
        };
        self.cache.transient.get(transient).map(Option::as_ref)
    }
}
