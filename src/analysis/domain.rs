//! The measure of every state's future, and so of the domain.

use num_rational::BigRational;

use super::automaton::Direction;
use super::component::{Component, ComponentVerdict};
use super::{Analysis, Unambiguous};
use crate::exact::{Int, Solver, Vector, lcm, ratio};
use crate::support::control::Control;
use crate::support::error::Result;

impl Analysis {
    /// The probability that an input of the source is accepted.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) for an ambiguous transducer.
    pub fn domain_measure(&self, control: &Control) -> Result<BigRational> {
        let (chain, futures) = (&self.unambiguous()?.chain, self.futures(control)?);
        let homes = chain
            .trim
            .starts(&chain.machine)
            .map(|state| chain.home(state));
        let (mut sum, mut denominator) = (Int::ZERO, Int::ONE);
        for (part, place) in homes {
            control.check()?;
            let future = &futures[part];
            let common = lcm(&denominator, &future.denominator);
            sum = sum * (&common / denominator)
                + &future.numerators[place] * (&common / &future.denominator);
            denominator = common;
        }
        Ok(ratio(&sum, &denominator))
    }

    /// α at its true scale, for each component.
    pub(crate) fn futures(&self, control: &Control) -> Result<&[Vector]> {
        let Unambiguous { chain, futures, .. } = self.unambiguous()?;
        let solve = || {
            let mut lowest_first: Vec<Component> = self.components().collect();
            lowest_first
                .sort_by_key(|component| chain.trim.components.of[component.part.state(0).index()]);
            let mut futures = vec![Vector::whole(Vec::new()); lowest_first.len()];
            for component in lowest_first {
                futures[component.index()] = component.future(&futures, control)?;
            }
            Ok(futures)
        };
        futures.get(solve).map(Vec::as_slice)
    }
}

impl Component<'_> {
    /// Given the futures of the components below it.
    fn future(self, futures: &[Vector], control: &Control) -> Result<Vector> {
        let (part, chain) = (self.part, self.part.chain);
        if self.verdict() != ComponentVerdict::Irrelevant {
            let numerators = self.eigenvector(Direction::Backward, control)?.to_vec();
            return Ok(Vector {
                numerators,
                denominator: self.cut_weight(control)?.clone(),
            });
        }
        let leaving = part.states().enumerate().flat_map(|(from, state)| {
            chain
                .trim
                .leaving(state)
                .iter()
                .map(move |&place| (from, place))
        });
        let exits = leaving
            .filter(|&(_, place)| part.inner(place).is_none())
            .map(|(from, place)| {
                let transition = chain.transition(place);
                let (below, to) = chain.home(transition.to);
                (
                    from,
                    chain.weight(transition) * &futures[below].numerators[to],
                    &futures[below].denominator,
                )
            });
        let denominator = exits.clone().fold(Int::ONE, |common, (.., denominator)| {
            lcm(&common, denominator)
        });
        let mut gains = vec![Int::ZERO; part.size()];
        for (from, gain, own_denominator) in exits {
            control.check()?;
            gains[from] += gain * (&denominator / own_denominator);
        }
        // This covers radius 1: a component that loses nothing can have nothing to gain below.
        if gains.iter().all(Int::is_zero) {
            return Ok(Vector::whole(gains));
        }
        let matrix =
            part.adjacency(control)?
                .subtracted_from(&chain.denominator, part.size(), control)?;
        let sums = matrix.row_sums(control)?;
        // A complete machine has one α everywhere, and so, trivially, has a single state.
        let mut future = if sums[0] > Int::ZERO
            && sums
                .iter()
                .zip(&gains)
                .all(|(sum, gain)| sum * &gains[0] == gain * &sums[0])
        {
            Vector {
                numerators: vec![gains[0].clone(); part.size()],
                denominator: sums[0].clone(),
            }
        } else {
            Solver::new(&matrix, control)?.solve(&gains, control)?
        };
        future.denominator *= denominator;
        future.reduced(control)
    }
}
