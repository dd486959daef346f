//! Schützenberger's algorithm as the paper uses it (step II.3): over ℚ, forwards from `π̂`, one word
//! at a time. Words are met by length and then in the alphabet's order, and a word is extended only
//! when its vector is independent of the earlier ones. Where the target has memory, a word's vector
//! in the target is part of that comparison.

use num_rational::BigRational;

use crate::analysis::direction::Direction;
use crate::analysis::steps::Steps;
use crate::exact::{Relation, Relations, SparseVector, Vector};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// What the algorithm makes of a word.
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
    pub vector: SparseVector,
    /// The sum of the vector: the word's frequency.
    pub weight: BigRational,
    pub expected: BigRational,
    pub fate: Fate,
}

#[derive(Debug)]
struct Kept {
    step: usize,
    word: Vec<Symbol>,
    vector: Vector,
}

/// The algorithm's state, for one component. The default has met no word.
#[derive(Debug, Default)]
pub(crate) struct Schutzenberger {
    met: usize,
    has_differed: bool,
    relations: Relations,
    kept: Vec<Kept>,
    /// How many of the kept vectors are settled. The later ones are still fresh.
    settled: usize,
}

impl Schutzenberger {
    /// Whether a word has differed, or every extension of a kept word has been met.
    pub fn is_finished(&self, steps: Steps) -> bool {
        self.has_differed || self.met > self.kept.len() * steps.symbols()
    }

    /// Meets the next word, while it is not finished. After an error it can be asked again.
    pub fn next(&mut self, steps: Steps, control: &Control) -> Result<WordStep> {
        let (measure, symbols) = (steps.measure(control)?, steps.symbols());
        let (word, fresh) = match self.met.checked_sub(1) {
            None => {
                let numerators = measure.fresh_start(Direction::Forward, control)?;
                let denominator = measure.total.clone();
                (
                    Vec::new(),
                    Vector {
                        numerators,
                        denominator,
                    },
                )
            }
            Some(rank) => {
                let (parent, symbol) = (&mut self.kept[rank / symbols], rank % symbols);
                if rank / symbols == self.settled {
                    parent.vector = measure.automaton.settle(
                        Direction::Forward,
                        parent.vector.clone(),
                        control,
                    )?;
                    self.settled += 1;
                }
                let fresh =
                    measure
                        .automaton
                        .write(Direction::Forward, &parent.vector, symbol, control)?;
                ([&parent.word[..], &[Symbol(symbol as u32)]].concat(), fresh)
            }
        };
        let alpha = measure.start(Direction::Backward, control)?;
        let vector = SparseVector::of_products(
            &fresh.numerators,
            alpha,
            fresh.denominator.clone(),
            control,
        )?;
        let (weight, expected) = (vector.sum(), steps.target().frequency(&word));
        self.has_differed = weight != expected;
        let past = steps
            .target()
            .with_memory()
            .map(|it| it.past(word.iter().copied().map(Some)));
        let both = past.map(|past| side_by_side(&fresh, &past));
        let fate = if self.has_differed {
            Fate::Differs
        } else if let Relation::Combination(terms) = self
            .relations
            .insert(both.as_ref().unwrap_or(&fresh), control)?
        {
            let by_step = |(kept, coefficient): (usize, _)| (self.kept[kept].step, coefficient);
            Fate::Dependent(terms.into_iter().map(by_step).collect())
        } else {
            self.kept.push(Kept {
                step: self.met,
                word: word.clone(),
                vector: fresh,
            });
            Fate::Kept
        };
        self.met += 1;
        Ok(WordStep {
            word,
            vector,
            weight,
            expected,
            fate,
        })
    }
}

fn side_by_side(left: &Vector, right: &Vector) -> Vector {
    let scaled = |(own, other): (&Vector, &Vector)| {
        Vec::from_iter(own.numerators.iter().map(|it| it * &other.denominator))
    };
    Vector {
        numerators: [(left, right), (right, left)].map(scaled).concat(),
        denominator: &left.denominator * &right.denominator,
    }
}
