//! The measure of every state's future (the α of section 4, for the whole machine), and so of the
//! domain.

use num_rational::BigRational;

use super::chain::Chain;
use super::graph::ComponentGraph;
use crate::exact::{Int, Solver, Vector, lcm, ratio};
use crate::support::control::Control;
use crate::support::error::Result;

/// The probability that an input is accepted.
pub(super) fn domain_measure(
    chain: &Chain,
    futures: &[Vector],
    control: &Control,
) -> Result<BigRational> {
    let (mut sum, mut denominator) = (Int::ZERO, Int::ONE);
    for start in chain.trim.starts(&chain.machine) {
        control.check()?;
        let (component, place) = chain.home(start);
        let future = &futures[component];
        let common = lcm(&denominator, &future.denominator);
        sum = sum * (&common / denominator)
            + &future.numerators[place] * (&common / &future.denominator);
        denominator = common;
    }
    Ok(ratio(&sum, &denominator))
}

/// α at its true scale, for each component. `own` gives that of each component that counts.
pub(super) fn futures(
    chain: &Chain,
    own: impl Fn(usize) -> Result<Option<Vector>>,
    control: &Control,
) -> Result<Vec<Vector>> {
    let lowest_first = ComponentGraph::lowest_first(chain);
    let mut futures = vec![Vector::whole(Vec::new()); lowest_first.len()];
    for graph in lowest_first {
        futures[graph.index as usize] = match own(graph.index as usize)? {
            Some(future) => future,
            None => inherited_future(graph, &futures, control)?,
        };
    }
    Ok(futures)
}

/// Of a component that does not count, given the futures of those below it.
fn inherited_future(
    graph: ComponentGraph,
    futures: &[Vector],
    control: &Control,
) -> Result<Vector> {
    let chain = graph.chain;
    let exits = graph.exits().map(|(from, place)| {
        let transition = chain.transition(place);
        let (below, to) = chain.home(transition.to);
        (
            from,
            chain.weight(place) * &futures[below].numerators[to],
            &futures[below].denominator,
        )
    });
    let denominator = exits.clone().fold(Int::ONE, |common, (.., denominator)| {
        lcm(&common, denominator)
    });
    let mut gains = vec![Int::ZERO; graph.size()];
    for (from, gain, own_denominator) in exits {
        control.check()?;
        gains[from] += gain * (&denominator / own_denominator);
    }
    // This covers radius 1: a component that loses nothing can have nothing to gain below.
    if gains.iter().all(Int::is_zero) {
        return Ok(Vector::whole(gains));
    }
    let matrix =
        graph
            .adjacency(control)?
            .subtracted_from(&chain.denominator, graph.size(), control)?;
    let sums = matrix.row_sums(control)?;
    // A complete machine has one α everywhere, and so, trivially, has a single state.
    let mut future = if sums[0] > Int::ZERO
        && sums
            .iter()
            .zip(&gains)
            .all(|(sum, gain)| sum * &gains[0] == gain * &sums[0])
    {
        Vector {
            numerators: vec![gains[0].clone(); graph.size()],
            denominator: sums[0].clone(),
        }
    } else {
        Solver::new(&matrix, control)?.solve(&gains, control)?
    };
    future.denominator *= denominator;
    future.reduced(control)
}
