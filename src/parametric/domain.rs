//! The probability that an input is accepted: α of the initial states, found from the last
//! components upwards.

use super::markov::Markov;
use super::weights::Weights;
use crate::analysis::Chain;
use crate::analysis::graph::ComponentGraph;
use crate::exact::symbolic::{Budget, Elimination, Function, FunctionVector};
use crate::machine::State;
use crate::support::control::Control;
use crate::support::error::Result;

/// `counting` gives the Markov chain of each component that counts.
pub(super) fn domain_measure<'a>(
    chain: &Chain,
    weights: &Weights,
    counting: impl Fn(usize) -> Option<Markov<'a>>,
    control: &Control,
) -> Result<Function> {
    let mut futures = vec![FunctionVector::default(); chain.component_count()];
    let future = |futures: &[FunctionVector], state: State| {
        let (component, place) = chain.home(state);
        futures[component].at(place as u32).into_owned()
    };
    for graph in ComponentGraph::lowest_first(chain) {
        let (index, budget) = (graph.index as usize, Budget::new(control));
        if let Some(markov) = counting(index) {
            futures[index] = markov.alpha(control)?.clone();
            continue;
        }
        let mut gains = FunctionVector::default();
        for (from, place) in graph.exits() {
            let below = future(&futures, chain.transition(place).to);
            gains.add(
                from as u32,
                weights.of(place).times(&below, &budget)?,
                &budget,
            )?;
        }
        // A component of radius 1 loses nothing, so it has nothing to gain below.
        if !gains.is_empty() {
            let matrix = weights.adjacency(graph, &budget)?;
            futures[index] = Elimination::new(matrix, &budget)?.solve(gains, &budget)?;
        }
    }
    let starts = chain.trim.starts(&chain.machine);
    FunctionVector::from_iter((0..).zip(starts.map(|state| future(&futures, state))))
        .sum(&Budget::new(control))
}
