//! The comparison of two linear circuits, which is in bits, as one of machines, which is in symbols.

use crate::circuit::linear::{self, LinearCircuit};
use crate::machine::compare::{Agreement, CompareOptions, Comparison, Difference, DifferenceKind};
use crate::machine::{Alphabet, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};

impl LinearCircuit {
    /// What [`compare`](crate::compare) gives for machines, at any width. The alphabets of the
    /// comparison hold only the words that its difference has.
    ///
    /// # Errors
    /// [`Error::Limit`] for a skip of more than a million bits, and [`Error::Cancelled`].
    pub fn compare(
        &self,
        second: &Self,
        options: &CompareOptions,
        control: &Control,
    ) -> Result<Comparison> {
        let shared = |own: usize, other: usize| if own == other { own } else { 1 };
        let (mut question, letter, symbol) = match options.round_trip {
            true => (
                linear::Comparison::round_trip(self, second),
                self.input_width(),
                shared(second.symbol_width(), self.input_width()),
            ),
            false => (
                linear::Comparison::of(self, second),
                shared(self.input_width(), second.input_width()),
                shared(self.symbol_width(), second.symbol_width()),
            ),
        };
        question.skip = options.skip.map(|symbols| symbols.saturating_mul(symbol));
        let alphabet = |width: usize| {
            if width == 1 {
                Alphabet::bits()
            } else {
                Alphabet::default()
            }
        };
        let mut comparison = Comparison {
            options: *options,
            input: alphabet(letter),
            output: alphabet(symbol),
            difference: None,
            agreement: None,
            timing: None,
            is_vacuous: false,
            has_acceptance: false,
        };
        let Some(found) = question.difference(control)? else {
            return Ok(comparison);
        };

        // The gates write the outputs, so they confirm what the equations have found.
        let own = self.run(found.input.iter().copied());
        let (bits, code) = match options.round_trip {
            true => (
                [second.run(own.iter().copied()), found.input.clone()],
                Some(own),
            ),
            false => ([own, second.run(found.input.iter().copied())], None),
        };
        let [first, second] = bits
            .each_ref()
            .map(|it| words(&mut comparison.output, it, symbol));
        let outputs = [first?, second?];
        let rests = [0, 1].map(|side| outputs[side].get(options.skip[side]..).unwrap_or_default());
        let kind = match rests[0].iter().zip(rests[1]).position(|it| it.0 != it.1) {
            Some(place) => DifferenceKind::Output(options.skip.map(|skipped| skipped + place)),
            None if found.is_stall => {
                DifferenceKind::Stall((rests[0].len() > rests[1].len()).into())
            }
            None => {
                return Err(Error::Unconfirmed(
                    "a difference between two linear circuits",
                ));
            }
        };
        let code = code.map(|bits| {
            let mut names = alphabet(self.symbol_width());
            words(&mut names, &bits, self.symbol_width()).map(|word| (names, word))
        });
        comparison.difference = Some(Difference {
            kind,
            input: words(&mut comparison.input, &found.input, letter)?,
            cycle: Vec::new(),
            outputs,
            is_shortest: !found.is_stall,
            code: code.transpose()?,
        });
        comparison.agreement = within_limits(agreement(question, symbol, control))?.flatten();
        Ok(comparison)
    }
}

fn words(alphabet: &mut Alphabet, bits: &[bool], width: usize) -> Result<Vec<Symbol>> {
    let name = |word: &[bool]| String::from_iter(word.iter().map(|&it| if it { '1' } else { '0' }));
    bits.chunks_exact(width)
        .map(|it| alphabet.add(&name(it)))
        .collect()
}

fn agreement(
    question: linear::Comparison,
    symbol: usize,
    control: &Control,
) -> Result<Option<Agreement>> {
    let found = match question.least_skip(control)? {
        Some(skip) => Some((Default::default(), skip)),
        None => question
            .rewired(control)?
            .map(|it| (it.adjustments, it.skip)),
    };
    // A skip in bits is rounded up to whole symbols, unless the two sides are out of step by part of one.
    let is_in_step = |(_, skip): &(_, [usize; 2])| skip[0] % symbol == skip[1] % symbol;
    Ok(found
        .filter(is_in_step)
        .map(|(adjustments, skip)| Agreement {
            adjustments,
            skip: skip.map(|bits| bits.div_ceil(symbol)),
        }))
}
