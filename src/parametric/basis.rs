//! Schützenberger's basis over the rational functions: words are met by length, and one is extended
//! only when its vector is independent of the earlier ones.

use super::automaton::{Automaton, probe};
use super::markov::Markov;
use super::target::Target;
use crate::exact::symbolic::{
    Budget, Function, FunctionEchelon, FunctionVector, RationalFunctions, Scalars,
};
use crate::machine::Symbol;
use crate::support::error::Result;

/// The words that were kept, with their vectors, and how many words have been met.
#[derive(Default)]
struct Frontier {
    kept: Vec<(Vec<Symbol>, FunctionVector)>,
    met: usize,
    span: FunctionEchelon,
}

impl Frontier {
    fn is_closed(&self, automaton: &Automaton) -> bool {
        self.met > self.kept.len() * automaton.symbols()
    }

    /// The place of the kept word to extend next, and the symbol. `None` for the empty word.
    fn advance(&mut self, automaton: &Automaton) -> Option<(usize, Symbol)> {
        self.met += 1;
        let (rank, symbols) = (self.met.checked_sub(2)?, automaton.symbols());
        Some((rank / symbols, Symbol((rank % symbols) as u32)))
    }
}

/// From α, which needs no π.
///
/// The futures span a space that `P̂` keeps, on which `π̂` is the only functional that `P̂` leaves alone
/// and that gives α the weight 1. The target's weights would be such a functional. So the output
/// has them exactly when they respect every linear relation among the futures.
#[derive(Default)]
pub(super) struct Backward(Frontier);

impl Backward {
    /// Meets the next word. Gives whether the output has the target's frequencies, once that is known.
    pub fn step(
        &mut self,
        automaton: &Automaton,
        target: &Target,
        scalars: &impl Scalars,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let (word, future) = self.next_future(automaton, budget)?;
        let future = future.map(|_, value| scalars.reduce(value, budget))?;
        let (mut row, mut late) = (future.clone(), FunctionVector::default());
        late.add(
            FunctionEchelon::LATE,
            target.frequency(&word, budget)?,
            budget,
        )?;
        target.append(&mut late, &word, false, budget)?;
        for (place, value) in late.iter() {
            row.add(place, scalars.reduce(value, budget)?, budget)?;
        }
        let pivot = self.0.span.insert(row, scalars, budget)?;
        self.0.kept.extend(pivot.map(|_| (word, future)));
        Ok(match pivot {
            Some(FunctionEchelon::LATE) => Some(false),
            _ => self.0.is_closed(automaton).then_some(true),
        })
    }

    /// The words that were kept, and last the one that showed the output to be wrong, if any.
    pub fn words(&self) -> impl Iterator<Item = &[Symbol]> {
        self.0.kept.iter().map(|(word, _)| &word[..])
    }

    /// A basis of the futures.
    pub fn basis(automaton: &Automaton, budget: &Budget) -> Result<Vec<FunctionVector>> {
        let mut basis = Self::default();
        while !basis.0.is_closed(automaton) {
            let (word, future) = basis.next_future(automaton, budget)?;
            if basis
                .0
                .span
                .insert(future.clone(), &RationalFunctions, budget)?
                .is_some()
            {
                basis.0.kept.push((word, future));
            }
        }
        Ok(basis.0.span.rows().cloned().collect())
    }

    fn next_future(
        &mut self,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<(Vec<Symbol>, FunctionVector)> {
        let Some((parent, symbol)) = self.0.advance(automaton) else {
            return Ok((Vec::new(), automaton.live_part(&automaton.alpha)));
        };
        let (word, future) = &self.0.kept[parent];
        let future = automaton.prepend(&probe(symbol), future, budget)?;
        Ok((
            [&[symbol], &word[..]].concat(),
            automaton.live_part(&future),
        ))
    }
}

/// From `π̂`, as in the paper. It meets the words of one length in the alphabet's order, so the first
/// whose weight is wrong is the witness.
#[derive(Default)]
pub(super) struct Forward {
    frontier: Frontier,
    /// How many of the kept vectors have been multiplied by `E*`.
    settled: usize,
}

/// A word that was met.
pub(super) struct Met {
    pub word: Vec<Symbol>,
    pub weight: Function,
    pub is_kept: bool,
}

impl Forward {
    pub fn is_closed(&self, automaton: &Automaton) -> bool {
        self.frontier.is_closed(automaton)
    }

    /// Meets the next word, and gives its frequency under the target too.
    pub fn compare(
        &mut self,
        markov: Markov,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<(Met, Function)> {
        let target = &markov.weights.target;
        let both = |word: &[Symbol], past: &FunctionVector| {
            let mut both = past.clone();
            target.append(&mut both, word, true, budget).map(|()| both)
        };
        let met = self.step(markov, automaton, both, budget)?;
        let expected = target.frequency(&met.word, budget)?;
        Ok((met, expected))
    }

    /// Meets the next word. `seen` gives what of a word and its past is compared with the earlier ones.
    pub fn step(
        &mut self,
        markov: Markov,
        automaton: &Automaton,
        seen: impl Fn(&[Symbol], &FunctionVector) -> Result<FunctionVector>,
        budget: &Budget,
    ) -> Result<Met> {
        let (word, past) = match self.frontier.advance(automaton) {
            None => (Vec::new(), automaton.first_past(markov, budget)?),
            Some((parent, symbol)) => {
                let (word, past) = &mut self.frontier.kept[parent];
                if parent == self.settled {
                    *past = automaton.settle(std::mem::take(past), budget)?;
                    self.settled += 1;
                }
                let past = automaton.write_after(past, &probe(symbol), budget)?;
                ([&word[..], &[symbol]].concat(), past)
            }
        };
        let weight = past.dot(&automaton.alpha, budget)?;
        let is_kept = (self.frontier.span)
            .insert(seen(&word, &past)?, &RationalFunctions, budget)?
            .is_some();
        self.frontier
            .kept
            .extend(is_kept.then(|| (word.clone(), past)));
        Ok(Met {
            word,
            weight,
            is_kept,
        })
    }
}

/// The rank of the table of `frequency(u v)`: that of the pasts, as the futures see them.
pub(super) fn minimal_dimension(
    markov: Markov,
    automaton: &Automaton,
    budget: &Budget,
) -> Result<usize> {
    let futures = Backward::basis(automaton, budget)?;
    let seen = |_: &[Symbol], past: &FunctionVector| {
        let weights = (0..).zip(&futures);
        weights
            .map(|(place, future)| Ok((place, past.dot(future, budget)?)))
            .collect()
    };
    let (mut basis, mut dimension) = (Forward::default(), 0);
    while futures.len() > 1 && dimension < futures.len() && !basis.is_closed(automaton) {
        dimension += usize::from(basis.step(markov, automaton, seen, budget)?.is_kept);
    }
    Ok(dimension.max(1))
}
