//! The minimal weighted automaton over ℚ, and whether the output is Bernoulli.
//!
//! Its dimension is the rank of the table `frequency(u v)`, which is the rank of the products of a
//! basis of the forward vectors with a basis of the backward ones.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::automaton::Direction;
use super::component::{Component, ComponentVerdict};
use super::equivalence::is_invariant;
use super::walk::{Step, Walk};
use super::weighted::{WeightedAutomaton, WeightedTransition};
use crate::exact::{
    Int, Relation, Relations, Span, SpanLift, Vector, dot, out_of_primes, primes, rank, ratio,
};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// Its weights are quotients of determinants of this order, and soon too long to read.
const MAX_SHOWN_DIMENSION: usize = 64;

impl<'a> Component<'a> {
    /// The number of states of the smallest weighted automaton that gives the block frequencies.
    /// It is 1 exactly when the output is Bernoulli: its symbols are independent.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component is irrelevant or writes nothing.
    pub fn minimal_dimension(self, control: &Control) -> Result<usize> {
        if self.verdict() == ComponentVerdict::Preserves {
            return Ok(1);
        }
        let compute = || {
            let automaton = &self.measure(control)?.automaton;
            let forward = self.span(Direction::Forward, control)?;
            let backward = self.span(Direction::Backward, control)?;
            control.begin("minimising the weighted automaton", 0);
            let row = |fresh| {
                backward.products(
                    &automaton
                        .settle(Direction::Forward, Vector::whole(fresh), control)?
                        .numerators,
                    control,
                )
            };
            rank(
                &forward.vectors().map(row).collect::<Result<Vec<_>>>()?,
                control,
            )
        };
        self.output_views()?.minimal_dimension.get(compute).copied()
    }

    /// The probability of each output symbol, if the output is Bernoulli.
    ///
    /// # Errors
    /// As for [`minimal_dimension`](Self::minimal_dimension).
    pub fn bernoulli(self, control: &Control) -> Result<Option<Vec<BigRational>>> {
        (self.minimal_dimension(control)? == 1)
            .then(|| self.frequencies(1, control))
            .transpose()
    }

    /// A proved basis of the fresh vectors of all words.
    fn span(self, direction: Direction, control: &Control) -> Result<&'a Span> {
        self.output_views()?.spans[direction as usize].get(|| {
            let measure = self.measure(control)?;
            control.begin("minimising the weighted automaton", 0);
            let mut lift = SpanLift::new(measure.automaton.size);
            for prime in primes(control) {
                let Some(mut walk) = Walk::new(measure, direction, prime, control)? else {
                    continue;
                };
                while walk.step(control)? != Step::Closed {}
                // The rank modulo a prime is a lower bound, so an invariant space of it is exact.
                if let Some(span) = lift.add(walk.basis, control)?
                    && is_invariant(measure, direction, &span, false, control)?
                {
                    return Ok(span);
                }
            }
            Err(out_of_primes())
        })
    }

    /// The minimal weighted automaton. Each state is named by a word, and stands for the output
    /// just after it. The empty word is first and has initial weight 1. Weights may be negative.
    ///
    /// # Errors
    /// As for [`minimal_dimension`](Self::minimal_dimension), and [`Error::Limit`] past 64 states.
    pub fn minimal_automaton(self, control: &Control) -> Result<WeightedAutomaton> {
        let (output, dimension) = (self.output(), self.minimal_dimension(control)?);
        if dimension > MAX_SHOWN_DIMENSION {
            return Err(Error::Limit(format!(
                "the minimal automaton has {} states, and the limit for writing it out is {MAX_SHOWN_DIMENSION}; the trimmed one has shorter weights",
                thousands(dimension)
            )));
        }
        let (words, transitions) = match self.bernoulli(control)? {
            Some(weights) => {
                let loops =
                    output
                        .symbols()
                        .zip(weights)
                        .map(|(symbol, weight)| WeightedTransition {
                            from: 0,
                            symbol,
                            weight,
                            to: 0,
                        });
                (
                    vec![Vec::new()],
                    loops
                        .filter(|transition| !transition.weight.is_zero())
                        .collect(),
                )
            }
            None => self.distinguished_words(control)?,
        };
        let initial = (0..words.len())
            .map(|state| {
                if state == 0 {
                    BigRational::one()
                } else {
                    BigRational::zero()
                }
            })
            .collect();
        Ok(WeightedAutomaton {
            states: words.iter().map(|word| output.show(word)).collect(),
            initial,
            transitions,
        })
    }

    fn distinguished_words(
        self,
        control: &Control,
    ) -> Result<(Vec<Vec<Symbol>>, Vec<WeightedTransition>)> {
        let (measure, backward) = (
            self.measure(control)?,
            self.span(Direction::Backward, control)?,
        );
        // All that the future can tell of a settled vector.
        let signature = |settled: &Vector| {
            Ok::<_, Error>(Vector {
                numerators: backward.products(&settled.numerators, control)?,
                denominator: settled.denominator.clone(),
            })
        };
        let start = Vector {
            numerators: measure.start(Direction::Forward).to_vec(),
            denominator: measure.total.clone(),
        };
        let mut relations = Relations::default();
        relations.insert(&signature(&start)?, control)?;
        // Each vector is scaled to weight 1.
        let (mut kept, mut transitions, mut from) = (vec![(Vec::new(), start)], Vec::new(), 0);
        while from < kept.len() {
            for symbol in self.output().symbols() {
                let fresh = measure.automaton.write(
                    Direction::Forward,
                    &kept[from].1,
                    symbol.index(),
                    control,
                )?;
                let weight: Int = dot(
                    &fresh.numerators,
                    measure.finish(Direction::Forward),
                    control,
                )?;
                if weight.is_zero() {
                    continue;
                }
                let chance = ratio(&weight, &fresh.denominator);
                let settled = measure.automaton.settle(
                    Direction::Forward,
                    Vector {
                        denominator: weight,
                        ..fresh
                    },
                    control,
                )?;
                let targets = match relations.insert(&signature(&settled)?, control)? {
                    Relation::Combination(terms) => terms,
                    Relation::Kept => {
                        kept.push(([&kept[from].0[..], &[symbol]].concat(), settled));
                        vec![(kept.len() - 1, BigRational::one())]
                    }
                };
                transitions.extend(targets.into_iter().map(|(to, share)| WeightedTransition {
                    from,
                    symbol,
                    weight: share * &chance,
                    to,
                }));
            }
            from += 1;
        }
        Ok((
            kept.into_iter().map(|(word, _)| word).collect(),
            transitions,
        ))
    }
}
