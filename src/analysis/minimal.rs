//! The minimal weighted automaton over ℚ, which the paper mentions (section 2.3) but does not need.
//!
//! Its dimension is the rank of the table `frequency(u v)`, which is the rank of the products of a
//! basis of the forward vectors with a basis of the backward ones.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::direction::Direction;
use super::equivalence::span_of_words;
use super::measure::Measure;
use super::weighted::{WeightedAutomaton, WeightedTransition};
use crate::exact::{Relation, Relations, Span, Vector, longest, memory, rank, ratio};
use crate::machine::{Alphabet, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// Its weights are quotients of determinants of this order, and soon too long to read.
const MAX_SHOWN_DIMENSION: usize = 64;

#[derive(Debug)]
pub(super) struct Minimal {
    pub dimension: usize,
    /// A basis of the backward vectors: all that the future can tell of a settled forward one.
    futures: Span,
}

pub(super) fn minimise(measure: Measure, control: &Control) -> Result<Minimal> {
    let pasts = span_of_words(measure, Direction::Forward, control)?;
    let futures = span_of_words(measure, Direction::Backward, control)?;
    control.begin("minimising the weighted automaton", 0);
    let (mut table, mut bytes) = (Vec::new(), 0);
    for fresh in pasts.vectors() {
        let settled =
            measure
                .automaton
                .settle(Direction::Forward, Vector::whole(fresh), control)?;
        let row = futures.products(&settled.numerators, control)?;
        bytes += memory(row.len(), longest(&row));
        control.allow(bytes, || "the table of frequencies".into())?;
        table.push(row);
    }
    Ok(Minimal {
        dimension: rank(&table, control)?,
        futures,
    })
}

/// States are named by words. The empty word is first, and has all the initial weight.
fn named_by_words(
    words: &[Vec<Symbol>],
    transitions: Vec<WeightedTransition>,
    output: &Alphabet,
) -> WeightedAutomaton {
    let mut initial = vec![BigRational::zero(); words.len()];
    initial[0] = BigRational::one();
    WeightedAutomaton {
        states: words.iter().map(|word| output.show(word)).collect(),
        initial,
        transitions,
    }
}

/// The automaton of one state, for independent symbols with these probabilities.
pub(super) fn bernoulli_automaton(
    weights: Vec<BigRational>,
    output: &Alphabet,
) -> WeightedAutomaton {
    let loops = output
        .symbols()
        .zip(weights)
        .filter(|(_, weight)| !weight.is_zero());
    let loops = loops.map(|(symbol, weight)| WeightedTransition {
        from: 0,
        symbol,
        weight,
        to: 0,
    });
    named_by_words(&[Vec::new()], loops.collect(), output)
}

impl Minimal {
    /// Each state stands for the output just after its word.
    pub fn automaton(
        &self,
        measure: Measure,
        output: &Alphabet,
        control: &Control,
    ) -> Result<WeightedAutomaton> {
        if self.dimension > MAX_SHOWN_DIMENSION {
            return Err(Error::Limit(format!(
                "the minimal automaton has {} states, and the limit for writing it out is {MAX_SHOWN_DIMENSION}; the trimmed one has shorter weights",
                thousands(self.dimension)
            )));
        }
        let mut relations = Relations::default();
        let mut relate = |settled: &Vector| {
            let numerators = self.futures.products(&settled.numerators, control)?;
            let denominator = settled.denominator.clone();
            relations.insert(
                &Vector {
                    numerators,
                    denominator,
                },
                control,
            )
        };
        let start = Vector {
            numerators: measure.start(Direction::Forward, control)?.to_vec(),
            denominator: measure.total.clone(),
        };
        relate(&start)?;
        // Each vector is scaled to weight 1.
        let (mut words, mut vectors) = (vec![Vec::new()], vec![start]);
        let (mut transitions, mut from) = (Vec::new(), 0);
        while from < words.len() {
            for symbol in output.symbols() {
                let fresh = measure.automaton.write(
                    Direction::Forward,
                    &vectors[from],
                    symbol.index(),
                    control,
                )?;
                let weight = measure.weigh(Direction::Forward, &fresh.numerators, control)?;
                if weight.is_zero() {
                    continue;
                }
                let chance = ratio(&weight, &fresh.denominator);
                let scaled = Vector {
                    denominator: weight,
                    ..fresh
                };
                let settled = measure
                    .automaton
                    .settle(Direction::Forward, scaled, control)?;
                let targets = match relate(&settled)? {
                    Relation::Combination(terms) => terms,
                    Relation::Kept => {
                        words.push([&words[from][..], &[symbol]].concat());
                        vectors.push(settled);
                        vec![(words.len() - 1, BigRational::one())]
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
        Ok(named_by_words(&words, transitions, output))
    }
}
