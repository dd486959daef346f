//! A Boolean function of a few variables, as its truth table.

use smallvec::{SmallVec, smallvec};

/// The values of the first six variables in the bits of a word.
const VARIABLES: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The sum of the variables in a mask, and of a constant.
pub(super) type Sum = (u32, bool);

/// Bit `x` is the value where the variables are the bits of `x`. The table repeats for ever, so it
/// is also one over more variables.
#[derive(Clone, Debug)]
pub(super) struct Table(SmallVec<[u64; 4]>);

fn all_lanes(bit: bool) -> u64 {
    u64::from(bit).wrapping_neg()
}

fn word_of((mask, constant): Sum, index: usize) -> u64 {
    let high = all_lanes(constant ^ ((mask >> 6 & index as u32).count_ones() % 2 == 1));
    let low = (0..6).filter(|place| mask >> place & 1 == 1);
    low.fold(high, |word, place| word ^ VARIABLES[place])
}

impl Table {
    pub fn first_variable() -> Self {
        Self(smallvec![VARIABLES[0]])
    }

    fn word(&self, index: usize) -> u64 {
        self.0[index & (self.0.len() - 1)]
    }

    fn value(&self, point: usize) -> bool {
        self.word(point / 64) >> (point % 64) & 1 == 1
    }

    /// With a sum of `variables` new variables in place of each old one.
    pub fn substituted(self, sums: &[Sum], variables: usize) -> Self {
        if (0..)
            .zip(sums)
            .all(|(place, &sum)| sum == (1 << place, false))
        {
            return self;
        }
        let word = |index| {
            let points = 0..1 << sums.len();
            let mut layer: SmallVec<[u64; 16]> =
                points.map(|it| all_lanes(self.value(it))).collect();
            for (done, &sum) in sums.iter().enumerate() {
                let choice = word_of(sum, index);
                for at in 0..layer.len() >> (done + 1) {
                    layer[at] = layer[2 * at] & !choice | layer[2 * at + 1] & choice;
                }
            }
            layer[0]
        };
        Self((0..1 << variables.saturating_sub(6)).map(word).collect())
    }

    pub fn joined(&self, other: &Self, gate: impl Fn(u64, u64) -> u64) -> Self {
        let words = 0..self.0.len().max(other.0.len());
        Self(
            words
                .map(|it| gate(self.word(it), other.word(it)))
                .collect(),
        )
    }

    pub fn inverted_if(mut self, inverts: bool) -> Self {
        self.0.iter_mut().for_each(|it| *it ^= all_lanes(inverts));
        self
    }

    /// The sum that it is, if it is affine.
    pub fn as_sum(&self, variables: usize) -> Option<Sum> {
        let constant = self.value(0);
        let matters = (0..variables).filter(|place| self.value(1 << place) != constant);
        let sum = (matters.map(|place| 1 << place).sum(), constant);
        let mut words = self.0.iter().enumerate();
        words
            .all(|(index, &word)| word == word_of(sum, index))
            .then_some(sum)
    }
}
