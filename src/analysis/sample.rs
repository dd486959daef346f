//! Running the analysed machine: seeded inputs, and the component that a run has come to.
//!
//! Sampling is in floating point. No verdict depends on it.

use num_traits::{One, ToPrimitive};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::Analysis;
use super::component::{Component, ComponentVerdict};
use crate::exact::to_float;
use crate::machine::run::Letter;
use crate::machine::{Runner, State, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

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

impl Analysis {
    /// A runner at the start of its input.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an ambiguous transducer.
    pub fn runner(&self) -> Result<Runner> {
        self.unambiguous()?;
        Ok(Runner::new(self.machine.clone(), self.trim.clone()))
    }

    /// An endless sample of the source, conditioned on being accepted. One seed gives one sample.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an ambiguous transducer, or a domain of measure 0.
    pub fn sample(
        &self,
        seed: u64,
        control: &Control,
    ) -> Result<impl Iterator<Item = Symbol> + use<>> {
        Ok(self.sampler(seed, control)?.map(|letter| letter.symbol))
    }

    /// A sample of the source. It is conditioned on acceptance where a plain one might be rejected,
    /// or where a component of radius 1 that never accepts might keep a rival run alive for ever.
    pub(crate) fn sampler(&self, seed: u64, control: &Control) -> Result<Sampler> {
        if self.is_vacuous() {
            return Err(Error::Invalid("the domain has measure 0, so there is no random input to sample; give the input as text".into()));
        }
        let has_rival = self.components().any(|component| {
            component.verdict() == ComponentVerdict::Irrelevant && component.radius().is_one()
        });
        let is_guided = has_rival || !self.domain_measure(control)?.is_one();
        let choices = if is_guided {
            self.accepting_run_choices(control)?
        } else {
            self.source_choices()
        };
        Ok(Sampler {
            rng: ChaCha8Rng::seed_from_u64(seed),
            state: choices.len() - 1,
            choices,
            is_guided,
        })
    }

    /// For each previous letter where that matters, and last for the start.
    fn source_choices(&self) -> Vec<Vec<Choice>> {
        let (input, has_memory) = (self.machine.input(), self.source.is_markov());
        let row = |previous| {
            choices(input.symbols().map(|symbol| {
                let chance = self
                    .source
                    .probability(input, previous, symbol)
                    .to_f64()
                    .unwrap_or_default();
                (
                    chance,
                    symbol.into(),
                    if has_memory { symbol.index() } else { 0 },
                )
            }))
        };
        input
            .symbols()
            .filter(|_| has_memory)
            .map(Some)
            .chain([None])
            .map(row)
            .collect()
    }

    /// For each state of the chain, and last for the start. A transition weighs `Pr(a) · α[q]`.
    fn accepting_run_choices(&self, control: &Control) -> Result<Vec<Vec<Choice>>> {
        let (chain, futures) = (&self.unambiguous()?.chain, self.futures(control)?);
        let row = |states: &[State]| {
            let weighted = states
                .iter()
                .flat_map(|&state| chain.trim.leaving(state))
                .map(|&place| {
                    let transition = chain.transition(place);
                    let (part, index) = chain.home(transition.to);
                    (
                        chain.weight(transition) * &futures[part].numerators[index],
                        &futures[part].denominator,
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
        Ok(rows)
    }

    /// The component whose frequencies a run's output should approach: the relevant one that its
    /// live runs are in, or else the only relevant one. `None` while that is open.
    pub(crate) fn destination(&self, runner: &Runner) -> Option<Component<'_>> {
        let found = self.outcome.as_ref().ok()?;
        let is_relevant =
            |component: &Component| component.verdict() != ComponentVerdict::Irrelevant;
        if found.relevant == 1 {
            return self.components().find(is_relevant);
        }
        let states = runner
            .states()
            .filter_map(|state| found.chain.find_state(state, runner.previous()));
        let mut reached = states
            .filter_map(|state| self.component(found.chain.home(state).0))
            .filter(is_relevant);
        let first = reached.next()?;
        reached
            .all(|other| other.index() == first.index())
            .then_some(first)
    }
}
