//! What a comparison is asked, and what it finds.

use super::adjustment::Adjustment;
use crate::machine::alphabet::{Alphabet, Symbol};

/// What [`compare`](crate::compare) is to compare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompareOptions {
    /// Compare the first machine followed by the second with a copy of the first one's input.
    /// Those are then the two sides of the [`Comparison`].
    pub round_trip: bool,
    /// The symbols to leave out at the start of each output: bits, if their widths differ.
    pub skip: [usize; 2],
}

/// Reads `I,J`.
pub(crate) fn parse_skip(text: &str) -> Result<[usize; 2], &'static str> {
    let numbers = text.split([',', ' ']).filter(|part| !part.is_empty());
    match Vec::from_iter(numbers.map(str::parse::<u32>))[..] {
        [Ok(own), Ok(other)] => Ok([own as usize, other as usize]),
        _ => Err("a skip is two counts of symbols, as in 0,1"),
    }
}

/// Whether two machines write the same sequence. Of each pair of values, one is for each side.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// What was asked.
    pub options: CompareOptions,
    /// The symbols that either side reads: bits, if their widths differ.
    pub input: Alphabet,
    /// The symbols that either side writes: bits, if their widths differ.
    pub output: Alphabet,
    /// `None` when they are equal.
    pub difference: Option<Difference>,
    /// For machines that differ, a small change that is proved to make them equal. The search for
    /// one is limited, so `None` proves nothing.
    pub agreement: Option<Agreement>,
    /// For equal machines, where it is known.
    pub(crate) timing: Option<Timing>,
    /// Whether neither accepts any input.
    pub(crate) is_vacuous: bool,
    /// Whether a machine has states that do not accept, and so may reject an input whose prefixes it reads.
    pub(crate) has_acceptance: bool,
}

/// When equal machines write their symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    /// The most symbols that each side is ever ahead by.
    Leads([usize; 2]),
    /// Their states do not fix the lead, so the output is periodic there.
    Drifting,
}

impl Comparison {
    /// Whether the two sides write the same sequence on every input.
    pub fn is_equal(&self) -> bool {
        self.difference.is_none()
    }
}

/// An input on which the two sides do not do the same.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// How they differ.
    pub kind: DifferenceKind,
    /// The input, from the start.
    pub input: Vec<Symbol>,
    /// Where a machine guesses, the word that repeats after `input`, so that both accept. Else empty.
    pub cycle: Vec<Symbol>,
    /// What each side writes on `input`, with the symbols that are skipped.
    pub outputs: [Vec<Symbol>; 2],
    /// Whether `input` is proved to be the shortest, and the least of that length.
    pub is_shortest: bool,
    /// In a round trip, what the first machine passes to the second.
    pub(crate) code: Option<(Alphabet, Vec<Symbol>)>,
}

/// How two sides differ. A side is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DifferenceKind {
    /// The symbols at these places of the outputs, counted from 0, should be equal and are not.
    Output([usize; 2]),
    /// This side cannot read the input, and the other can. With `None` both can, but they guess,
    /// and no sequence that starts so is accepted by both.
    Domain(Option<usize>),
    /// This side writes nothing more, whatever follows. The other can write without end, or has
    /// written more already.
    Stall(usize),
}

/// A change under which two machines are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// The change to each machine as it was given, which may be none.
    pub adjustments: [Adjustment; 2],
    /// With those changes, the skip of least sum.
    pub skip: [usize; 2],
}

impl Agreement {
    /// The skip, if it is all that is needed.
    pub fn skip_alone(&self) -> Option<[usize; 2]> {
        (self.adjustments == [Adjustment::default(); 2]).then_some(self.skip)
    }
}
