//! The exact frequency of blocks in the output.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::automaton::{Direction, Measure};
use super::component::{Component, ComponentVerdict};
use crate::exact::{Int, Vector, bits, dot, ratio};
use crate::machine::{Alphabet, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// The most blocks in one list.
const MAX_BLOCKS: usize = 1 << 20;
/// The longest blocks in a list, which matters only when there is one symbol.
const MAX_LIST_LENGTH: usize = 10_000;
/// The most blocks times states in one list.
const MAX_PRODUCTS: usize = 1 << 30;

pub(crate) fn uniform_frequency(symbols: usize, length: usize) -> BigRational {
    BigRational::new_raw(1.into(), BigInt::from(symbols).pow(length as u32))
}

/// Every block of one length, in the alphabet's order.
pub(crate) fn blocks(
    alphabet: &Alphabet,
    length: usize,
) -> Result<impl ExactSizeIterator<Item = Vec<Symbol>> + Clone + use<>> {
    let symbols = alphabet.len();
    let count = (length <= MAX_LIST_LENGTH)
        .then(|| symbols.checked_pow(length as u32))
        .flatten();
    let count = count.filter(|&count| count <= MAX_BLOCKS).ok_or_else(|| {
        Error::Limit(format!(
            "there are {symbols}^{length} blocks of length {length}, and the limit is {} blocks of up to {} symbols; ask for a shorter length, or give `borel freq` single blocks",
            thousands(MAX_BLOCKS), thousands(MAX_LIST_LENGTH)
        ))
    })?;
    Ok((0..count).map(move |mut number| {
        let mut block = vec![Symbol(0); length];
        for symbol in block.iter_mut().rev() {
            (*symbol, number) = (Symbol((number % symbols) as u32), number / symbols);
        }
        block
    }))
}

impl Component<'_> {
    /// The mean number of symbols written for each symbol read.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an irrelevant component.
    pub fn output_rate(self, control: &Control) -> Result<BigRational> {
        let flow = self.flow(control)?;
        Ok(ratio(&flow.written.iter().sum(), &flow.read))
    }

    /// The frequency of a block in the output, for a normal input whose run ends in this component.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component is irrelevant or writes nothing, or the block is over
    /// another alphabet.
    pub fn frequency(self, block: &[Symbol], control: &Control) -> Result<BigRational> {
        self.output_views()?;
        if block
            .iter()
            .any(|symbol| symbol.index() >= self.output().len())
        {
            return Err(Error::Invalid(
                "the block has a symbol outside the output alphabet".into(),
            ));
        }
        if block.is_empty() || self.verdict() == ComponentVerdict::Preserves {
            return Ok(uniform_frequency(self.output().len(), block.len()));
        }
        if let [symbol] = block {
            let written = &self.flow(control)?.written;
            return Ok(ratio(&written[symbol.index()], &written.iter().sum()));
        }
        let measure = self.measure(control)?;
        // Every step solves with the running vector, so it starts from the end with shorter numbers.
        let length = |direction| measure.start(direction).iter().map(bits).max();
        let (direction, symbols): (_, Vec<_>) =
            if length(Direction::Forward) < length(Direction::Backward) {
                (Direction::Forward, block.iter().collect())
            } else {
                (Direction::Backward, block.iter().rev().collect())
            };
        control.begin("computing a frequency", block.len() as u64);
        let mut vector = Vector::whole(measure.start(direction).to_vec());
        for (done, symbol) in symbols.into_iter().enumerate() {
            control.reach(done as u64)?;
            if done > 0 {
                vector = measure.automaton.settle(direction, vector, control)?;
            }
            vector = measure
                .automaton
                .write(direction, &vector, symbol.index(), control)?;
        }
        Ok(ratio(
            &dot(&vector.numerators, measure.finish(direction), control)?,
            &(vector.denominator * &measure.total),
        ))
    }

    /// The frequency of each of the [`blocks`] of one length.
    pub(crate) fn frequencies(self, length: usize, control: &Control) -> Result<Vec<BigRational>> {
        let all = blocks(self.output(), length)?;
        if length <= 1 || self.verdict() != ComponentVerdict::DoesNotPreserve {
            return all
                .map(|block| {
                    control
                        .check()
                        .and_then(|()| self.frequency(&block, control))
                })
                .collect();
        }
        let measure = self.measure(control)?;
        if all.len().saturating_mul(measure.automaton.size) > MAX_PRODUCTS {
            return Err(Error::Limit(format!(
                "{} blocks on {} states pass the limit of {} products; ask for a shorter length, or give `borel freq` single blocks",
                thousands(all.len()),
                thousands(measure.automaton.size),
                thousands(MAX_PRODUCTS)
            )));
        }
        // Meeting in the middle takes the square root of the number of solves.
        let heads = measure.fresh_vectors(Direction::Forward, length - length / 2, control)?;
        let tails = measure.fresh_vectors(Direction::Backward, length / 2, control)?;
        let tails: Vec<Vector> = tails
            .into_iter()
            .map(|tail| measure.automaton.settle(Direction::Backward, tail, control))
            .collect::<Result<_>>()?;
        control.begin("computing frequencies", all.len() as u64);
        let pairs = heads
            .iter()
            .flat_map(|head| tails.iter().map(move |tail| (head, tail)));
        let frequency = |((head, tail), done): ((&Vector, &Vector), u64)| {
            control.reach(done)?;
            let denominator: Int = &head.denominator * &tail.denominator * &measure.total;
            Ok(ratio(
                &dot(&head.numerators, &tail.numerators, control)?,
                &denominator,
            ))
        };
        pairs.zip(0..).map(frequency).collect()
    }
}

impl Measure {
    /// The vectors of all words of one positive length, in the alphabet's order.
    fn fresh_vectors(
        &self,
        direction: Direction,
        length: usize,
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let (automaton, symbols) = (&self.automaton, self.automaton.writing().len());
        let mut vectors = vec![Vector::whole(self.start(direction).to_vec())];
        for done in 0..length {
            if done > 0 {
                vectors = vectors
                    .into_iter()
                    .map(|fresh| automaton.settle(direction, fresh, control))
                    .collect::<Result<_>>()?;
            }
            let extend = |index: usize| {
                let (word, symbol) = direction.extension(index, vectors.len(), symbols);
                automaton.write(direction, &vectors[word], symbol, control)
            };
            vectors = (0..vectors.len() * symbols)
                .map(extend)
                .collect::<Result<_>>()?;
        }
        Ok(vectors)
    }
}
