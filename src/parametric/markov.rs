//! The Markov chain of a component that counts: α, π, and means along the accepting run.

use num_rational::BigRational;

use super::weights::Weights;
use crate::analysis::find_cut;
use crate::analysis::graph::{ComponentGraph, LocalTransition};
use crate::exact::symbolic::{Budget, Eigenvector, Function, FunctionVector, transposed};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::lazy::Lazy;

#[derive(Debug, Default)]
pub(super) struct MarkovCache {
    alpha: Lazy<FunctionVector>,
    pi: Lazy<Eigenvector>,
    scaled_pi: Lazy<FunctionVector>,
    pub rate: Lazy<Function>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Markov<'a> {
    pub graph: ComponentGraph<'a>,
    pub weights: &'a Weights,
    /// Of the region.
    pub point: &'a [BigRational],
    pub cache: &'a MarkovCache,
}

impl<'a> Markov<'a> {
    /// At its true scale, at which a cut sums to 1.
    pub fn alpha(self, control: &Control) -> Result<&'a FunctionVector> {
        self.cache.alpha.get(|| {
            control.begin("solving for α as formulas", 0);
            let budget = Budget::new(control);
            let matrix = self.weights.adjacency(self.graph, &budget)?;
            let equation = Eigenvector::new(&matrix, self.point, control)?;
            let cut = find_cut(self.graph, control)?.into_iter();
            let cut = cut.map(|state| (state as u32, Function::one())).collect();
            let alpha = equation.whole(control)?;
            alpha.scaled(&alpha.dot(&cut, &budget)?.inverse()?, &budget)
        })
    }

    fn pi_equation(self, control: &Control) -> Result<&'a Eigenvector> {
        self.cache.pi.get(|| {
            control.begin("solving for π as formulas", 0);
            let matrix = self.weights.adjacency(self.graph, &Budget::new(control))?;
            Eigenvector::new(&transposed(&matrix), self.point, control)
        })
    }

    /// Scaled so that `Σ π α = 1`. A mean does without it.
    pub fn pi(self, control: &Control) -> Result<&'a FunctionVector> {
        self.cache.scaled_pi.get(|| {
            let units = Vec::from_iter((0..self.graph.size() as u32).map(FunctionVector::unit));
            let entries =
                (self.pi_equation(control)?).ratios(&units, self.alpha(control)?, control)?;
            Ok((0..).zip(entries).collect())
        })
    }

    /// For each state, the sum of `gain · Pr(a) · α[q]` over the transitions that leave it. Under π it
    /// gives the mean gain of a step.
    pub fn reward(
        self,
        gain: impl Fn(&LocalTransition) -> Result<Function>,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        let (alpha, mut reward) = (self.alpha(budget.control)?, FunctionVector::default());
        for local in self.graph.transitions() {
            let weight = self
                .weights
                .of(local.place)
                .times(&alpha.at(local.to), budget)?;
            reward.add(local.from, gain(&local)?.times(&weight, budget)?, budget)?;
        }
        Ok(reward)
    }

    /// The reward that counts the symbols written.
    pub fn written(self, budget: &Budget) -> Result<FunctionVector> {
        let length = |local: &LocalTransition| Ok(Function::whole(local.transition.write().len()));
        self.reward(length, budget)
    }

    /// The mean of a reward for each symbol read. A multiple of α needs no π.
    pub fn mean(self, reward: FunctionVector, control: &Control) -> Result<Function> {
        let alpha = self.alpha(control)?;
        match reward.ratio_to(alpha, &Budget::new(control))? {
            Some(ratio) => Ok(ratio),
            None => Ok(self
                .pi_equation(control)?
                .ratios(&[reward], alpha, control)?
                .remove(0)),
        }
    }

    /// The mean of each reward for each symbol written. Multiples of that count need no π.
    pub fn means_by_output(
        self,
        mut rewards: Vec<FunctionVector>,
        control: &Control,
    ) -> Result<Vec<Function>> {
        let written = self.written(&Budget::new(control))?;
        let plain = rewards
            .iter()
            .map(|it| it.ratio_to(&written, &Budget::new(control)));
        if let Some(means) = plain.collect::<Result<_>>()? {
            return Ok(means);
        }
        // The rate comes almost free with the others, and is nearly always wanted next.
        let lacks_rate = self.cache.rate.peek().is_none();
        rewards.extend(lacks_rate.then_some(self.alpha(control)?).cloned());
        let mut means = self
            .pi_equation(control)?
            .ratios(&rewards, &written, control)?;
        if let Some(read) = means.pop_if(|_| lacks_rate) {
            self.cache.rate.set(read.inverse()?);
        }
        Ok(means)
    }

    pub fn rate(self, control: &Control) -> Result<&'a Function> {
        (self.cache.rate).get(|| self.mean(self.written(&Budget::new(control))?, control))
    }
}
