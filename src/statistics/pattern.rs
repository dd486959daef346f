//! Blocks in which some places are free.

use num_rational::BigRational;

use crate::analysis::process::{Move, Process};
use crate::analysis::{Component, Precision};
use crate::exact::{Bounds, Int, ratio};
use crate::machine::{Alphabet, Symbol};
use crate::parametric::{Formula, ParametricComponent};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::statistics::MAX_SUMMED_BLOCKS;

const WILDCARD: &str = "?";

/// A block in which `?` is any symbol, unless it is itself a symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern(Vec<Option<Symbol>>);

impl From<Vec<Symbol>> for Pattern {
    fn from(block: Vec<Symbol>) -> Self {
        Self(block.into_iter().map(Some).collect())
    }
}

impl Pattern {
    /// Reads one as [`Alphabet::parse_word`] reads a word.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::Error::Invalid) names the first unknown symbol.
    pub fn parse(alphabet: &Alphabet, text: &str) -> Result<Self> {
        if !text.contains(WILDCARD) {
            return alphabet.parse_word(text).map(Self::from);
        }
        let word = widened(alphabet).parse_word(text)?.into_iter();
        Ok(Self(
            word.map(|it| (it.index() < alphabet.len()).then_some(it))
                .collect(),
        ))
    }

    /// Its places, with `None` for a free one.
    pub fn places(&self) -> &[Option<Symbol>] {
        &self.0
    }

    /// The block, if no place is free.
    pub(crate) fn block(&self) -> Option<Vec<Symbol>> {
        self.0.iter().copied().collect()
    }

    pub(crate) fn names<'a>(&self, alphabet: &'a Alphabet) -> impl Iterator<Item = &'a str> {
        (self.0.iter()).map(|place| place.map_or(WILDCARD, |it| alphabet.name(it)))
    }

    pub(crate) fn show(&self, alphabet: &Alphabet) -> String {
        let free = Symbol(alphabet.len() as u32);
        match self.block() {
            Some(block) => alphabet.show(&block),
            None => widened(alphabet).show(
                &self
                    .0
                    .iter()
                    .map(|it| it.unwrap_or(free))
                    .collect::<Vec<_>>(),
            ),
        }
    }

    /// The blocks whose frequencies add up to its own, if there are at most `most`.
    pub(crate) fn blocks(&self, alphabet: &Alphabet, most: usize) -> Option<Vec<Vec<Symbol>>> {
        let mut blocks = vec![Vec::new()];
        for place in self.trimmed() {
            if let Some(symbol) = place {
                blocks.iter_mut().for_each(|block| block.push(*symbol));
            } else if blocks.len().saturating_mul(alphabet.len()) > most {
                return None;
            } else {
                let longer = |block: &Vec<Symbol>| {
                    alphabet
                        .symbols()
                        .map(|it| [&block[..], &[it]].concat())
                        .collect::<Vec<_>>()
                };
                blocks = blocks.iter().flat_map(longer).collect();
            }
        }
        Some(blocks)
    }

    /// The output is stationary, so free places at the ends change nothing.
    fn trimmed(&self) -> &[Option<Symbol>] {
        let start = self.0.iter().position(Option::is_some).unwrap_or(0);
        &self.0[start
            ..self
                .0
                .iter()
                .rposition(Option::is_some)
                .map_or(0, |last| last + 1)]
    }

    /// Its [`frequency`](Self::frequency), for every value of the source's parameters.
    ///
    /// # Errors
    /// As for [`ParametricComponent::frequency`].
    pub fn formula(&self, component: ParametricComponent, control: &Control) -> Result<Formula> {
        Ok(Self::formulas(std::slice::from_ref(self), component, control)?.remove(0))
    }

    /// Of several, which share their work.
    pub(crate) fn formulas(
        patterns: &[Self],
        component: ParametricComponent,
        control: &Control,
    ) -> Result<Vec<Formula>> {
        let places = Vec::from_iter(patterns.iter().map(|it| it.trimmed().to_vec()));
        component.frequencies_with_gaps(&places, control)
    }

    /// The [`frequency`](Self::frequency) of each. Plain blocks share their work.
    pub(crate) fn frequencies(
        patterns: &[Self],
        component: Component,
        precision: Precision,
        control: &Control,
    ) -> Result<Vec<Bounds>> {
        match patterns.iter().map(Self::block).collect::<Option<Vec<_>>>() {
            Some(blocks) => component.frequencies_to(&blocks, precision, control),
            None => (patterns
                .iter()
                .map(|it| it.frequency(component, precision, control)))
            .collect(),
        }
    }

    /// The frequency, in a component's output, of the blocks that fit it.
    ///
    /// # Errors
    /// As for [`Component::frequency`].
    pub fn frequency(
        &self,
        component: Component,
        precision: Precision,
        control: &Control,
    ) -> Result<Bounds> {
        let alphabet = component.output();
        if let Some(blocks) = self.blocks(alphabet, MAX_SUMMED_BLOCKS) {
            let precision = match precision {
                Precision::Digits(digits) if blocks.len() > 1 => {
                    Precision::Digits(digits.saturating_add(2))
                }
                precision => precision,
            };
            let found = component.frequencies_to(&blocks, precision, control)?;
            return Ok(Bounds {
                lower: found.iter().map(|it| &it.lower).sum(),
                upper: found.iter().map(|it| &it.upper).sum(),
            });
        }
        let process = match component.is_known_uniform(control)? {
            true => Process::bernoulli(&vec![
                BigRational::new(1.into(), alphabet.len().into());
                alphabet.len()
            ]),
            false => Process::of(component.output_steps()?, control)?,
        };
        let fits = |place: Option<Symbol>| {
            move |step: Move| Int::from(place.is_none_or(|it| step.symbol == Some(it.index())))
        };
        let (places, mut future) = (self.trimmed(), process.any_future());
        for &place in places[1..].iter().rev() {
            future = process.prepend(fits(place), &future, control)?;
        }
        let (above, below) = process.mean(fits(places[0]), &future, control)?;
        Ok(Bounds::exactly(ratio(&above, &below)))
    }
}

fn widened(alphabet: &Alphabet) -> Alphabet {
    let mut wider = alphabet.clone();
    // It is neither empty nor has it a space.
    let _ = wider.add(WILDCARD);
    wider
}
