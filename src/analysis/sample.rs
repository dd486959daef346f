//! Seeded random inputs, for running a machine.
//!
//! Sampling is in floating point. No verdict depends on it.

use num_traits::ToPrimitive;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::chain::Chain;
use crate::exact::{Vector, to_float};
use crate::machine::State;
use crate::machine::run::Letter;
use crate::machine::source::Generator;
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Clone, Debug)]
struct Choice {
    /// The weight of this choice and the earlier ones.
    cumulative: f64,
    letter: Letter,
    next: usize,
}

/// An endless random input. One seed always gives the same one.
#[derive(Clone, Debug)]
pub(crate) struct Sampler {
    rng: ChaCha8Rng,
    choices: Vec<Vec<Choice>>,
    state: usize,
    /// Whether it draws the accepting run itself, and so only accepted inputs.
    pub is_guided: bool,
}

fn choices(weighted: impl Iterator<Item = (f64, Letter, usize)>) -> Vec<Choice> {
    let mut cumulative = 0.0;
    let choice = |(weight, letter, next)| {
        cumulative += weight;
        Choice {
            cumulative,
            letter,
            next,
        }
    };
    weighted
        .filter(|&(weight, ..)| weight > 0.0)
        .map(choice)
        .collect()
}

impl Iterator for Sampler {
    type Item = Letter;

    #[inline]
    fn next(&mut self) -> Option<Letter> {
        let (last, others) = self.choices[self.state].split_last()?;
        let point = (self.rng.next_u64() >> 11) as f64 / (1u64 << 53) as f64 * last.cumulative;
        let choice = others
            .get(others.partition_point(|choice| choice.cumulative <= point))
            .unwrap_or(last);
        self.state = choice.next;
        Some(choice.letter)
    }
}

impl Sampler {
    fn new(choices: Vec<Vec<Choice>>, state: usize, is_guided: bool, seed: u64) -> Self {
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            state,
            choices,
            is_guided,
        }
    }

    /// A plain sample, with choices for each state of the source.
    pub(super) fn of_source(source: &Generator, seed: u64) -> Self {
        let row = |state| {
            choices(source.leaving(state).iter().map(|step| {
                let chance = source.probability(step).to_f64().unwrap_or_default();
                (chance, step.letter.into(), step.to as usize)
            }))
        };
        Self::new((0..source.size() as u32).map(row).collect(), 0, false, seed)
    }

    /// An accepted input together with its run, with choices for each state of the chain. A
    /// transition weighs `Pr(a) · α[q]`.
    pub(super) fn of_accepting_run(
        chain: &Chain,
        futures: &[Vector],
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let row = |states: &[State]| {
            let weighted = states
                .iter()
                .flat_map(|&state| chain.trim.leaving(state))
                .map(|&place| {
                    let transition = chain.transition(place);
                    let (component, index) = chain.home(transition.to);
                    (
                        chain.weight(place) * &futures[component].numerators[index],
                        &futures[component].denominator,
                        place,
                    )
                });
            // Futures can be too small for a float, but their quotients by the largest are not.
            let weighted: Vec<_> = weighted.filter(|(weight, ..)| !weight.is_zero()).collect();
            let largest = weighted
                .iter()
                .max_by(|left, right| (&left.0 * right.1).cmp(&(&right.0 * left.1)));
            choices(largest.into_iter().flat_map(|largest| {
                weighted.iter().map(|&(ref weight, denominator, place)| {
                    let transition = chain.transition(place);
                    let letter = Letter {
                        symbol: transition.read,
                        along: Some(chain.original_place(place) as u32),
                    };
                    (
                        to_float(&(weight * largest.1), &(denominator * &largest.0)),
                        letter,
                        transition.to.index(),
                    )
                })
            }))
        };
        let mut rows = control.collect(chain.machine.states().map(|state| row(&[state])))?;
        rows.push(row(&chain.trim.starts(&chain.machine).collect::<Vec<_>>()));
        Ok(Self::new(rows, chain.machine.states().len(), true, seed))
    }
}
