//! Counts of the windows of a capture whose length and alphabet are not known beforehand.
//!
//! The capture is cut into a few segments of one length, which doubles whenever there are too many.
//! So its two halves, and alternate segments, can be compared after one pass in bounded memory.

use crate::machine::Symbol;

const MAX_SEGMENTS: usize = 16;
/// A window packs its samples into at most this many bits, the latest lowest.
const WINDOW_BITS: u32 = 18;
/// It has at most this many, so that the table for a capture of bits stays in the cache.
const MAX_DEPTH: usize = 16;

pub(super) struct Counts {
    /// The bits of one sample.
    width: u32,
    /// For each segment, the count of each window that ends in it.
    segments: Vec<Vec<u64>>,
    segment_length: u64,
    /// It starts as samples numbered 0, which `head` allows to be taken out again.
    window: usize,
    head: Vec<u8>,
    pub total: u64,
}

impl Counts {
    pub fn new() -> Self {
        Self {
            width: 1,
            segments: Vec::new(),
            segment_length: 1,
            window: 0,
            head: Vec::new(),
            total: 0,
        }
    }

    /// The samples in a window.
    pub fn depth(&self) -> usize {
        MAX_DEPTH.min((WINDOW_BITS / self.width) as usize)
    }

    fn cells(&self) -> usize {
        1 << (self.depth() as u32 * self.width)
    }

    /// The last `length` samples of a window, as digits in a base, after `digit` has renumbered them.
    fn repacked(
        window: usize,
        width: u32,
        length: usize,
        base: usize,
        digit: impl Fn(usize) -> usize,
    ) -> usize {
        let sample = |place: usize| window >> (place as u32 * width) & ((1 << width) - 1);
        (0..length)
            .rev()
            .fold(0, |rank, place| rank * base + digit(sample(place)))
    }

    /// Makes room for so many kinds of sample, by forgetting the oldest of each window.
    fn widen(&mut self, kinds: usize) {
        let old = self.width;
        self.width = old.max(kinds.next_power_of_two().ilog2());
        if self.width > old {
            let (depth, base, cells) = (self.depth(), 1 << self.width, self.cells());
            let moved = |window| Self::repacked(window, old, depth, base, |it| it);
            for segment in &mut self.segments {
                let counts = std::mem::replace(segment, vec![0; cells])
                    .into_iter()
                    .enumerate();
                counts
                    .filter(|it| it.1 > 0)
                    .for_each(|(window, count)| segment[moved(window)] += count);
            }
            self.window = moved(self.window);
        }
    }

    /// Each sample is a number below `kinds`.
    pub fn add(&mut self, mut samples: &[u8], kinds: usize) {
        self.widen(kinds);
        self.head
            .extend(samples.iter().take(MAX_DEPTH - self.head.len()));
        let (width, mask) = (self.width, self.cells() - 1);
        while !samples.is_empty() {
            if self.total == self.segments.len() as u64 * self.segment_length {
                self.open_segment();
            }
            let room = self.segments.len() as u64 * self.segment_length - self.total;
            let (piece, rest) = samples.split_at(room.min(samples.len() as u64) as usize);
            let (last, mut window) = (self.segments.len() - 1, self.window);
            let counts = &mut self.segments[last][..=mask];
            for &sample in piece {
                window = window << width | usize::from(sample);
                counts[window & mask] += 1;
            }
            (self.window, samples) = (window & mask, rest);
            self.total += piece.len() as u64;
        }
    }

    fn open_segment(&mut self) {
        if self.segments.len() == MAX_SEGMENTS {
            let mut old = std::mem::take(&mut self.segments).into_iter();
            while let Some((mut first, second)) = old.next().zip(old.next()) {
                (first.iter_mut().zip(second)).for_each(|(sum, count)| *sum += count);
                self.segments.push(first);
            }
            self.segment_length *= 2;
        }
        self.segments.push(vec![0; self.cells()]);
    }

    /// How many segments are nearest to the first half.
    pub fn middle(&self) -> usize {
        ((self.total + self.segment_length) / (2 * self.segment_length)) as usize
    }

    /// The count of each block of `length` samples that ends in the chosen segments, in the order of
    /// an alphabet of `letters`. `symbols` has the letter of each sample.
    pub fn blocks(
        &self,
        length: usize,
        symbols: &[Symbol],
        letters: usize,
        is_chosen: impl Fn(usize) -> bool,
    ) -> Vec<u64> {
        let rank = |window| {
            Self::repacked(window, self.width, length, letters, |it| {
                symbols[it].index()
            })
        };
        let mut windows = vec![0; 1 << (length as u32 * self.width)];
        for (_, segment) in self
            .segments
            .iter()
            .enumerate()
            .filter(|it| is_chosen(it.0))
        {
            for counts in segment.chunks(windows.len()) {
                (windows.iter_mut().zip(counts)).for_each(|(sum, count)| *sum += count);
            }
        }
        let mut window = 0;
        for (&sample, place) in self.head.iter().take(length - 1).zip(0..) {
            window = window << self.width | usize::from(sample);
            windows[window] -= u64::from(is_chosen((place / self.segment_length) as usize));
        }
        let mut blocks = vec![0; letters.pow(length as u32)];
        let seen = windows.into_iter().enumerate().filter(|it| it.1 > 0);
        seen.for_each(|(window, count)| blocks[rank(window)] = count);
        blocks
    }
}
