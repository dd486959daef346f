//! Schützenberger's equivalence as the paper gives it, one word at a time, for reading.

use num_rational::BigRational;

use super::automaton::Direction;
use super::component::Component;
use super::frequency::uniform_frequency;
use super::table::{Row, scaled};
use crate::control::Control;
use crate::error::Result;
use crate::exact::{Relation, Relations, Vector};
use crate::machine::Symbol;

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

/// The walk so far, for one component. Start from the default and [`extend`](Component::extend_trace) it.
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

impl Component<'_> {
    /// Walks on until there are `count` steps or the verdict is reached. A cancelled call keeps
    /// the steps that it made.
    pub(crate) fn extend_trace(
        self,
        trace: &mut Trace,
        count: usize,
        control: &Control,
    ) -> Result<()> {
        let (automaton, alpha) = (
            self.automaton(control)?,
            self.end(Direction::Backward, control)?,
        );
        let symbols = self.output().len();
        while !trace.is_finished && trace.steps.len() < count {
            let (word, fresh) = match trace.steps.len().checked_sub(1) {
                None => {
                    let (numerators, denominator) = self.stationary_start(control)?;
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
                    let (step, vector) = &mut trace.kept[parent];
                    if parent == trace.settled {
                        *vector = automaton.settle(Direction::Forward, vector.clone(), control)?;
                        trace.settled += 1;
                    }
                    let word = [&trace.steps[*step].word[..], &[Symbol(symbol as u32)]].concat();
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
            } else if let Relation::Combination(terms) = trace.relations.insert(&fresh, control)? {
                Fate::Dependent(
                    terms
                        .into_iter()
                        .map(|(kept, coefficient)| (trace.kept[kept].0, coefficient))
                        .collect(),
                )
            } else {
                trace.kept.push((trace.steps.len(), fresh));
                Fate::Kept
            };
            trace.is_finished =
                fate == Fate::Differs || trace.steps.len() == trace.kept.len() * symbols;
            trace.steps.push(WordStep {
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
