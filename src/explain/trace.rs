//! Schützenberger's equivalence as the paper gives it, one word at a time, for reading.

use num_rational::BigRational;

use super::table::{Row, scaled, stationary_start};
use crate::analysis::automaton::Direction;
use crate::analysis::{Component, uniform_frequency};
use crate::exact::{Relation, Relations, Vector};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// What the walk makes of a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// Its vector is independent of the earlier ones, so its extensions are met in turn.
    Kept,
    /// Its vector is this sum of `(earlier step, coefficient)`, so it has nothing new to show.
    Dependent(Vec<(usize, BigRational)>),
    /// Its weight is wrong: it is the witness.
    Differs,
}

#[derive(Clone, Debug)]
pub(crate) struct WordStep {
    pub word: Vec<Symbol>,
    /// `π̂ μ(word)`, over the states of the normalized transducer.
    pub vector: Row,
    /// The sum of the vector: the word's frequency.
    pub weight: BigRational,
    pub expected: BigRational,
    pub fate: Fate,
}

/// The walk so far, for one component. Start from the default and [`extend`](Self::extend) it.
#[derive(Debug, Default)]
pub(crate) struct Trace {
    /// The empty word is first.
    pub steps: Vec<WordStep>,
    /// Whether the verdict has been reached.
    pub is_finished: bool,
    relations: Relations,
    /// The step and the vector of each kept word.
    kept: Vec<(usize, Vector)>,
    /// So many of those vectors are settled, and the others still fresh.
    settled: usize,
}

impl Trace {
    /// Walks on until there are `count` steps or the verdict is reached. A cancelled call keeps
    /// the steps that it made.
    pub(crate) fn extend(
        &mut self,
        component: Component<'_>,
        count: usize,
        control: &Control,
    ) -> Result<()> {
        let (automaton, alpha) = (
            component.automaton(control)?,
            component.end(Direction::Backward, control)?,
        );
        let symbols = component.output().len();
        while !self.is_finished && self.steps.len() < count {
            let (word, fresh) = match self.steps.len().checked_sub(1) {
                None => {
                    let (numerators, denominator) = stationary_start(component, control)?;
                    (
                        Vec::new(),
                        Vector {
                            numerators,
                            denominator,
                        },
                    )
                }
                Some(rank) => {
                    let (parent, symbol) = (rank / symbols, rank % symbols);
                    let (step, vector) = &mut self.kept[parent];
                    if parent == self.settled {
                        *vector = automaton.settle(Direction::Forward, vector.clone(), control)?;
                        self.settled += 1;
                    }
                    let word = [&self.steps[*step].word[..], &[Symbol(symbol as u32)]].concat();
                    (
                        word,
                        automaton.write(Direction::Forward, vector, symbol, control)?,
                    )
                }
            };
            let vector = scaled(&fresh.numerators, alpha, fresh.denominator.clone(), control)?;
            let (weight, expected) = (vector.sum(), uniform_frequency(symbols, word.len()));
            let fate = if weight != expected {
                Fate::Differs
            } else if let Relation::Combination(terms) = self.relations.insert(&fresh, control)? {
                Fate::Dependent(
                    terms
                        .into_iter()
                        .map(|(kept, coefficient)| (self.kept[kept].0, coefficient))
                        .collect(),
                )
            } else {
                self.kept.push((self.steps.len(), fresh));
                Fate::Kept
            };
            self.is_finished =
                fate == Fate::Differs || self.steps.len() == self.kept.len() * symbols;
            self.steps.push(WordStep {
                word,
                vector,
                weight,
                expected,
                fate,
            });
        }
        Ok(())
    }
}
