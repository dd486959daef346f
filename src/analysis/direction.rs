//! The two ends from which the formula for a frequency can be read.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// From π, appending symbols.
    Forward,
    /// From α, prepending symbols.
    Backward,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    pub fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    /// A word's symbols, in the order in which this direction meets them.
    pub fn reading<T: Clone>(self, word: &[T]) -> Vec<T> {
        let mut word = word.to_vec();
        if self == Self::Backward {
            word.reverse();
        }
        word
    }

    /// Which word and which symbol make the extension of this rank, in the alphabet's order, of a
    /// sorted list of words.
    pub fn extension(self, rank: usize, words: usize, symbols: usize) -> (usize, usize) {
        match self {
            Self::Forward => (rank / symbols, rank % symbols),
            Self::Backward => (rank % words, rank / words),
        }
    }

    /// The ends of an arc, in the order in which this direction meets them.
    pub fn orient<T>(self, from: T, to: T) -> (T, T) {
        match self {
            Self::Forward => (from, to),
            Self::Backward => (to, from),
        }
    }
}
