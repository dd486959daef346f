//! A vector over GF(2).

use std::ops::{BitXorAssign, Range};

use smallvec::SmallVec;

/// It has no length of its own: zeros follow its last 1. The last word is never 0.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bits(SmallVec<[u64; 2]>);

impl Bits {
    pub fn unit(place: usize) -> Self {
        Self::from_iter([place])
    }

    pub fn from_words(words: impl IntoIterator<Item = u64>) -> Self {
        let mut bits = Self(words.into_iter().collect());
        bits.trim();
        bits
    }

    fn trim(&mut self) {
        let length = self.0.iter().rposition(|&word| word != 0);
        self.0.truncate(length.map_or(0, |last| last + 1));
    }

    /// The 64 bits from `64 · index` on.
    pub fn word(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, place: usize) -> bool {
        self.word(place / 64) >> (place % 64) & 1 == 1
    }

    pub fn flip(&mut self, place: usize) {
        if self.0.len() <= place / 64 {
            self.0.resize(place / 64 + 1, 0);
        }
        self.0[place / 64] ^= 1 << (place % 64);
        self.trim();
    }

    /// The place of the last 1.
    pub fn last(&self) -> Option<usize> {
        Some(64 * (self.0.len().checked_sub(1)?) + self.0.last()?.ilog2() as usize)
    }

    /// The places of the ones, in order.
    pub fn ones(&self) -> impl Iterator<Item = usize> {
        let (mut words, mut start, mut rest) = (self.0.iter().enumerate(), 0, 0_u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                let (index, &word) = words.next()?;
                (start, rest) = (64 * index, word);
            }
            let place = start + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(place)
        })
    }

    pub fn weight(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The number of ones that it shares with `other`.
    pub fn overlap(&self, other: &Self) -> usize {
        let shared = self.0.iter().zip(&other.0).map(|(a, b)| a & b);
        shared.map(|word| word.count_ones() as usize).sum()
    }

    pub fn dot(&self, other: &Self) -> bool {
        let shared = self.0.iter().zip(&other.0).map(|(a, b)| a & b);
        shared.fold(0, |sum, word| sum ^ word).count_ones() % 2 == 1
    }

    /// The bits at these places, moved down to start at 0.
    pub fn slice(&self, places: Range<usize>) -> Self {
        let length = (places.end.min(64 * self.0.len())).saturating_sub(places.start);
        Self::from_words((0..length.div_ceil(64)).map(|index| {
            let low = places.start / 64 + index;
            let pair = u128::from(self.word(low + 1)) << 64 | u128::from(self.word(low));
            let mask = u64::MAX >> (64 * (index + 1)).saturating_sub(length);
            (pair >> (places.start % 64)) as u64 & mask
        }))
    }

    /// With each bit `gap` places higher.
    pub fn shifted(&self, gap: usize) -> Self {
        let moved = (0..=self.0.len()).map(|index| {
            let below = index.checked_sub(1).map_or(0, |it| self.word(it));
            let pair = u128::from(self.word(index)) << 64 | u128::from(below);
            (pair << (gap % 64) >> 64) as u64
        });
        Self::from_words(std::iter::repeat_n(0, gap / 64).chain(moved))
    }
}

// The derived one would copy a word at a time.
impl Clone for Bits {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl BitXorAssign<&Self> for Bits {
    #[inline]
    fn bitxor_assign(&mut self, other: &Self) {
        let length = self.0.len();
        for (word, other) in self.0.iter_mut().zip(other.0.as_slice()) {
            *word ^= other;
        }
        if length < other.0.len() {
            self.0.extend_from_slice(&other.0[length..]);
        } else if self.0.last() == Some(&0) {
            self.trim();
        }
    }
}

/// The sum of the unit vectors at some places.
impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(places: I) -> Self {
        let mut bits = Self::default();
        places.into_iter().for_each(|place| bits.flip(place));
        bits
    }
}
