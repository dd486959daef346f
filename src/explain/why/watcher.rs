//! Looking for a block in a stream of symbols, as Knuth, Morris and Pratt do.

use crate::machine::Symbol;

/// Its state is the length of the longest start of the block that the stream ends with.
pub(super) struct Watcher<'a> {
    block: &'a [Symbol],
    /// For each length: the longest shorter start of the block that this start ends with.
    borders: Vec<usize>,
}

impl<'a> Watcher<'a> {
    pub fn new(block: &'a [Symbol]) -> Self {
        let mut watcher = Self {
            block,
            borders: vec![0; 2],
        };
        for (length, &symbol) in block.iter().enumerate().skip(1) {
            watcher
                .borders
                .push(watcher.step(watcher.borders[length], symbol));
        }
        watcher
    }

    pub fn step(&self, mut matched: usize, symbol: Symbol) -> usize {
        while matched > 0 && self.block.get(matched) != Some(&symbol) {
            matched = self.borders[matched];
        }
        matched + usize::from(self.block.get(matched) == Some(&symbol))
    }

    /// Its state after each symbol of a word.
    pub fn along<'b>(
        &'b self,
        matched: usize,
        word: &'b [Symbol],
    ) -> impl Iterator<Item = usize> + 'b {
        word.iter().scan(matched, |matched, &symbol| {
            *matched = self.step(*matched, symbol);
            Some(*matched)
        })
    }
}
