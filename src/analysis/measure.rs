//! A weighted automaton with both of its end vectors. The weight of a block in it is the block's
//! frequency in the output of every normal input (Proposition 12).

use num_rational::BigRational;

use super::automaton::Automaton;
use super::direction::Direction;
use crate::exact::{Int, Vector, bits, dot, longest, memory, ratio};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;
use crate::support::tuning::frequency::MAX_LIST_PRODUCTS;

#[derive(Clone, Copy, Debug)]
pub(super) struct Measure<'a> {
    pub automaton: &'a Automaton,
    /// π and α.
    pub eigenvectors: [&'a [Int]; 2],
    /// `x S α`.
    pub total: &'a Int,
    /// Whether a target's automaton has been subtracted, so that a right block weighs 0.
    pub is_difference: bool,
}

impl<'a> Measure<'a> {
    pub fn eigenvector(self, direction: Direction) -> &'a [Int] {
        self.eigenvectors[direction as usize]
    }

    /// What a block with the right frequency weighs, once each symbol has multiplied it by `#B`.
    pub fn right_weight(self) -> Int {
        match self.is_difference {
            true => Int::ZERO,
            false => self.total.clone(),
        }
    }

    /// The settled vector of the empty word.
    pub fn start(self, direction: Direction, control: &Control) -> Result<&'a [Int]> {
        self.automaton
            .start(direction, self.eigenvector(direction), control)
    }

    /// The fresh vector of the empty word.
    pub fn fresh_start(self, direction: Direction, control: &Control) -> Result<Vec<Int>> {
        self.automaton
            .unsettle(direction, self.start(direction, control)?, control)
    }

    /// The frequency of a fresh vector's word, times [`total`](Self::total).
    pub fn weigh(self, direction: Direction, fresh: &[Int], control: &Control) -> Result<Int> {
        let far = self.eigenvector(direction.opposite());
        dot(
            &self.automaton.fold(direction, fresh, far.len(), control)?,
            far,
            control,
        )
    }

    /// The frequency of each of the `count` blocks of a length above 1, in the alphabet's order.
    /// Meeting in the middle takes the square root of the number of solves.
    pub fn frequencies(
        self,
        length: usize,
        count: usize,
        control: &Control,
    ) -> Result<Vec<BigRational>> {
        if count.saturating_mul(self.automaton.size) > MAX_LIST_PRODUCTS {
            return Err(Error::Limit(format!(
                "{} blocks on {} states pass the limit of {} products; ask for a shorter length, or for single blocks",
                thousands(count),
                thousands(self.automaton.size),
                thousands(MAX_LIST_PRODUCTS)
            )));
        }
        let bytes = 4 * memory(count, bits(self.total));
        control.allow(bytes, || format!("{} exact frequencies", thousands(count)))?;
        let heads = self.fresh_vectors(Direction::Forward, length - length / 2, control)?;
        let tails = self.fresh_vectors(Direction::Backward, length / 2, control)?;
        let tails = self.settled(Direction::Backward, tails, control)?;
        control.begin("computing frequencies", count as u64);
        let pairs = heads
            .iter()
            .flat_map(|head| tails.iter().map(move |tail| (head, tail)));
        let frequency = |((head, tail), done): ((&Vector, &Vector), u64)| {
            control.reach(done)?;
            let denominator: Int = &head.denominator * &tail.denominator * self.total;
            Ok(ratio(
                &dot(&head.numerators, &tail.numerators, control)?,
                &denominator,
            ))
        };
        pairs.zip(0..).map(frequency).collect()
    }

    fn settled(
        self,
        direction: Direction,
        fresh: Vec<Vector>,
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let settle = |fresh| self.automaton.settle(direction, fresh, control);
        fresh.into_iter().map(settle).collect()
    }

    /// The vectors of all words of one positive length, in the alphabet's order.
    fn fresh_vectors(
        self,
        direction: Direction,
        length: usize,
        control: &Control,
    ) -> Result<Vec<Vector>> {
        let (automaton, symbols) = (self.automaton, self.automaton.symbols());
        let mut vectors = vec![Vector::whole(self.start(direction, control)?.to_vec())];
        for done in 0..length {
            if done > 0 {
                vectors = self.settled(direction, vectors, control)?;
            }
            let count = vectors.len() * symbols;
            let bytes = count as u64 * memory(automaton.size, longest(&vectors[0].numerators));
            control.allow(bytes, || {
                format!("the exact vectors of {} blocks", thousands(count))
            })?;
            let extend = |index: usize| {
                let (word, symbol) = direction.extension(index, vectors.len(), symbols);
                automaton.write(direction, &vectors[word], symbol, control)
            };
            vectors = (0..count).map(extend).collect::<Result<_>>()?;
        }
        Ok(vectors)
    }
}
