//! The measure that the output is compared with in step II.3: the uniform one, as in the paper, or
//! that of any source. A block's frequency in it is the stationary one, so the source's start and
//! the states that it leaves for good play no part.

use num_rational::BigRational;

use super::block::uniform_frequency;
use super::chances::whole_chances;
use crate::exact::{Int, Matrix, Perron, Vector, ratio};
use crate::machine::source::{ChanceId, Generator, about_target};
use crate::machine::{Alphabet, Source, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::quoted;

#[derive(Debug)]
pub(crate) struct Target {
    pub symbols: usize,
    /// `None` for the uniform measure.
    pub law: Option<Law>,
}

/// The states that a source comes back to for ever, numbered from 0, and its moves between them.
#[derive(Debug)]
pub(crate) struct Law {
    /// By symbol: the state left, the state entered, and the chance.
    pub moves: Vec<Vec<(u32, u32, ChanceId)>>,
    /// Each chance, times the denominator.
    pub(super) weights: Vec<Int>,
    pub(super) denominator: Int,
    pub(super) stationary: Vector,
}

impl Target {
    pub fn new(target: &Source, output: &Alphabet, control: &Control) -> Result<Self> {
        target.check_fits(output).map_err(about_target)?;
        let law = || {
            Law::new(
                &target.generator(output).map_err(about_target)?,
                output,
                control,
            )
        };
        Ok(Self {
            symbols: output.len(),
            law: (!target.is_uniform()).then(law).transpose()?,
        })
    }

    pub fn uniform(output: &Alphabet) -> Self {
        Self {
            symbols: output.len(),
            law: None,
        }
    }

    pub fn is_uniform(&self) -> bool {
        self.law.is_none()
    }

    /// Its law, unless its symbols are independent.
    pub fn with_memory(&self) -> Option<&Law> {
        self.law.as_ref().filter(|law| law.size() > 1)
    }

    pub fn frequency(&self, block: &[Symbol]) -> BigRational {
        self.frequency_with_gaps(block.iter().copied().map(Some))
    }

    /// `None` is any symbol.
    pub fn frequency_with_gaps(&self, block: impl Iterator<Item = Option<Symbol>>) -> BigRational {
        match &self.law {
            None => uniform_frequency(self.symbols, block.flatten().count()),
            Some(law) => {
                let past = law.past(block);
                ratio(&past.numerators.iter().sum(), &past.denominator)
            }
        }
    }
}

impl Law {
    fn new(generator: &Generator, output: &Alphabet, control: &Control) -> Result<Self> {
        let states = recurrent_states(generator, control)?;
        let (weights, denominator) = whole_chances(generator, control)?;
        let mut moves = vec![Vec::new(); output.len()];
        for (&state, from) in states.iter().zip(0..) {
            for step in generator.leaving(state) {
                let to = states.partition_point(|&it| it < step.to) as u32;
                moves[step.letter.index()].push((from, to, step.chance));
            }
        }
        let entries = moves.iter().flatten();
        let entries = entries.map(|&(from, to, chance)| (to, from, &weights[chance as usize]));
        let transposed = Matrix::from_entries(states.len(), entries, control)?;
        let numerators = Perron::new(&transposed, &denominator, control)?.vector(control)?;
        Ok(Self {
            stationary: Vector {
                denominator: numerators.iter().sum(),
                numerators,
            },
            moves,
            weights,
            denominator,
        })
    }

    pub fn size(&self) -> usize {
        self.stationary.numerators.len()
    }

    /// For each state, how often the block has just led to it.
    pub(super) fn past(&self, block: impl Iterator<Item = Option<Symbol>>) -> Vector {
        block.fold(self.stationary.clone(), |past, symbol| {
            let lists = symbol.map_or(&self.moves[..], |it| &self.moves[it.index()..=it.index()]);
            let mut numerators = vec![Int::ZERO; self.size()];
            for &(from, to, chance) in lists.iter().flatten() {
                numerators[to as usize] +=
                    &past.numerators[from as usize] * &self.weights[chance as usize];
            }
            Vector {
                numerators,
                denominator: past.denominator * &self.denominator,
            }
        })
    }
}

/// In order. It is an error if the source can end up in two classes of states.
fn recurrent_states(generator: &Generator, control: &Control) -> Result<Vec<u32>> {
    let arcs = generator.moves().map(|(from, it)| (from, it.to));
    let graph = CompressedRows::new(generator.size(), arcs.clone(), control)?;
    let (is_reached, class) = (
        graph.reachable([0], control)?,
        graph.components(control)?.of,
    );
    let mut is_left = vec![false; generator.size()];
    for (from, to) in arcs {
        is_left[class[from as usize] as usize] |= class[from as usize] != class[to as usize];
    }
    let is_recurrent = |&it: &u32| is_reached[it as usize] && !is_left[class[it as usize] as usize];
    let states = Vec::from_iter((0..generator.size() as u32).filter(is_recurrent));
    match (states.iter()).find(|&&it| class[it as usize] != class[states[0] as usize]) {
        None => Ok(states),
        Some(&other) => Err(Error::Invalid(format!(
            "the target can end up in {} or in {}, and never goes from one to the other, so it gives a block no one frequency",
            quoted(generator.name(states[0])),
            quoted(generator.name(other))
        ))),
    }
}
