//! Counts of the blocks of one length in a stream.

use super::alphabet::Symbol;

#[derive(Clone, Debug)]
pub(crate) struct Tally {
    symbols: usize,
    length: usize,
    /// In the alphabet's order.
    counts: Vec<u64>,
    /// The rank of the last `length - 1` symbols, with which the next block starts.
    stem: usize,
    /// Symbols seen.
    pub total: u64,
}

impl Tally {
    /// `blocks` is `symbols ^ length`, which the caller has found to be within its limit.
    pub fn new(symbols: usize, length: usize, blocks: usize) -> Self {
        Self {
            symbols,
            length,
            counts: vec![0; blocks],
            stem: 0,
            total: 0,
        }
    }

    pub fn add(&mut self, word: &[Symbol]) {
        let lacking = (self.length as u64 - 1).saturating_sub(self.total);
        let (first, rest) = word.split_at(word.len().min(lacking as usize));
        self.total += first.len() as u64;
        self.stem = self.add_after(self.stem_after(self.stem, first), rest, 1);
    }

    /// Counts `times` occurrences of a word after a stem, and gives the stem that it leaves.
    pub fn add_after(&mut self, mut stem: usize, word: &[Symbol], times: u64) -> usize {
        self.total += word.len() as u64 * times;
        let stems = self.stems();
        for symbol in word {
            let block = stem * self.symbols + symbol.index();
            self.counts[block] += times;
            // A division would be the slowest step of a long run.
            stem = match stems.is_power_of_two() {
                true => block & (stems - 1),
                false => block % stems,
            };
        }
        stem
    }

    /// How many stems there are.
    pub fn stems(&self) -> usize {
        self.counts.len() / self.symbols.max(1)
    }

    /// Whether the next symbol ends a block.
    pub fn has_stem(&self) -> bool {
        self.total + 1 >= self.length as u64
    }

    pub fn stem(&self) -> usize {
        self.stem
    }

    pub fn set_stem(&mut self, stem: usize) {
        self.stem = stem;
    }

    pub fn stem_after(&self, stem: usize, word: &[Symbol]) -> usize {
        let next = |stem, symbol: &Symbol| (stem * self.symbols + symbol.index()) % self.stems();
        word.iter().fold(stem, next)
    }

    /// Whether no whole block has been seen, so that no share means anything.
    pub fn is_empty(&self) -> bool {
        self.total < self.length as u64
    }

    /// Each block's share of the overlapping blocks so far, or 0 before the first.
    pub fn observed(&self) -> impl ExactSizeIterator<Item = f64> {
        let windows = self.counts.iter().sum::<u64>().max(1) as f64;
        self.counts.iter().map(move |&count| count as f64 / windows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_overlap_and_span_the_pieces() {
        let mut tally = Tally::new(2, 2, 4);
        tally.add(&[Symbol(1)]);
        tally.add(&[1, 1, 0, 1].map(Symbol));
        assert_eq!(tally.observed().collect::<Vec<_>>(), [0.0, 0.25, 0.25, 0.5]);
    }
}
