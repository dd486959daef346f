//! Counts of the blocks of one length in a stream.

use super::alphabet::Symbol;

#[derive(Clone, Debug)]
pub(crate) struct Tally {
    symbols: usize,
    length: usize,
    /// In the alphabet's order.
    counts: Vec<u64>,
    /// The rank of the last block.
    window: usize,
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
            window: 0,
            total: 0,
        }
    }

    pub fn add(&mut self, word: &[Symbol]) {
        for symbol in word {
            self.window = (self.window * self.symbols + symbol.index()) % self.counts.len();
            self.total += 1;
            self.counts[self.window] += u64::from(self.total >= self.length as u64);
        }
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
