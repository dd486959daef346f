//! From the counts of a capture to a source, and that source's entropies.

use crate::analysis::{block_of_rank, decompose};
use crate::exact::Bounds;
use crate::machine::{Alphabet, Source, Transducer};
use crate::statistics::figures::Statistics;
use crate::statistics::options::{Statistic, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;

/// The count of each block of `order + 1` samples.
pub(super) struct Table<'a> {
    pub counts: Vec<u64>,
    pub alphabet: &'a Alphabet,
    pub order: usize,
}

impl Table<'_> {
    pub fn name(&self, context: usize) -> String {
        match self.order {
            0 => "any".into(),
            order => self
                .alphabet
                .spell(&block_of_rank(context, self.alphabet.len(), order)),
        }
    }

    /// How often each context is followed by a sample.
    pub fn totals(&self) -> Vec<u64> {
        let rows = self.counts.chunks(self.alphabet.len());
        rows.map(|row| row.iter().sum()).collect()
    }

    /// Leaves out the end of the capture, from where it enters contexts that it is never seen to leave.
    /// Gives the share of the samples in the one class of contexts that the rest ends up in.
    pub fn close(&mut self, control: &Control) -> Result<f64> {
        let (letters, contexts) = (self.alphabet.len(), self.counts.len() / self.alphabet.len());
        let seen = (0..self.counts.len()).filter(|&block| self.counts[block] > 0);
        let arcs = seen.map(|block| ((block / letters) as u32, (block % contexts) as u32));
        let classes = CompressedRows::new(contexts, arcs, control)?.components(control)?;
        // The capture is one path, and no arc leads to a class of a larger number.
        let Some(last) = (classes.is_cyclic.iter()).position(|&it| it) else {
            return Err(Error::Invalid(format!(
                "the capture is too short for order {}: no context comes twice",
                self.order
            )));
        };
        for (block, count) in self.counts.iter_mut().enumerate() {
            *count *= u64::from(classes.of[block % contexts] as usize >= last);
        }
        let totals = self.totals();
        let inside = (totals.iter().zip(&classes.of)).filter(|it| *it.1 as usize == last);
        Ok(inside.map(|it| it.0).sum::<u64>() as f64 / totals.iter().sum::<u64>() as f64)
    }

    /// Of a closed table. It starts in the commonest context.
    pub fn source(&self) -> Result<Source> {
        let (letters, totals) = (self.alphabet.len(), self.totals());
        let first = (0..totals.len()).rev().max_by_key(|&it| totals[it]);
        let contexts = first
            .into_iter()
            .chain((0..totals.len()).filter(|&it| Some(it) != first));
        let blocks = contexts.flat_map(|context| self.alphabet.symbols().zip(context * letters..));
        Source::hidden(
            blocks
                .filter(|it| self.counts[it.1] > 0)
                .map(|(symbol, block)| {
                    [
                        self.name(block / letters),
                        self.alphabet.name(symbol).into(),
                        format!("{}/{}", self.counts[block], totals[block / letters]),
                        self.name(block % totals.len()),
                    ]
                }),
        )
    }
}

/// The entropy and the min-entropy, as `stats` gives them for a copy of the source.
pub(super) fn entropies(
    source: &Source,
    alphabet: &Alphabet,
    control: &Control,
) -> Result<[Option<Bounds>; 2]> {
    let copy = decompose(Transducer::copy(alphabet.clone()), source, control)?;
    let class = copy
        .components()
        .find(|it| it.verdict().has_infinite_output());
    let options = StatisticsOptions {
        only: vec![Statistic::Entropy, Statistic::MinEntropy],
        ..StatisticsOptions::default()
    };
    let found = Statistics::of(
        class.ok_or(Error::Unconfirmed("a fitted chain"))?,
        &options,
        control,
    )?;
    Ok([found.entropy, found.min_entropy])
}
