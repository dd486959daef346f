//! How fast the chance of the likeliest block of length `n` falls: the joint spectral radius of the
//! matrices `μ(b)`.
//!
//! From below: if `μ(w) v ≥ r v` for some `v ≥ 0` that is not 0, the radius is at least the `|w|`th
//! root of `r`. From above: if a set of vectors has a positive one, and each `μ(b) v / λ` is below
//! some vector of the set in every entry, the radius is at most `λ`.

use super::effort::Effort;
use crate::statistics::hidden::{HiddenChain, ROUNDING, TINY, greatest};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::statistics::GROWTH_FLOATS;

const USUAL_WIDTH: f64 = 1e-3;
/// The longest period that is tried, and the most short words.
const MAX_PERIOD: usize = 24;
const MAX_SHORT_WORDS: usize = 300;
const SWEEPS: usize = 40;

struct Search<'a> {
    chain: &'a HiddenChain,
    /// What is left.
    work: usize,
    bounds: [f64; 2],
    control: &'a Control,
}

/// Calls `show` with ever narrower bounds on the radius, at least once. `known` is near some lower
/// bound that the caller has, which need not be found again.
pub(super) fn enclose(
    chain: &HiddenChain,
    known: f64,
    effort: Effort,
    control: &Control,
    show: &mut dyn FnMut([f64; 2]),
) -> Result<()> {
    control.begin("narrowing the min-entropy", 0);
    let mut search = Search {
        chain,
        work: effort.work,
        bounds: [0.0, 1.0],
        control,
    };
    let (seed, symbols) = (search.common_bound()?, chain.moves.len());
    show(search.bounds);
    let mut words = vec![Vec::new()];
    while words.len() * symbols <= MAX_SHORT_WORDS
        && words[0].len() < 6
        && search.work > effort.work * 3 / 4
    {
        words = words
            .iter()
            .flat_map(|word| (0..symbols).map(move |it| [word, &[it][..]].concat()))
            .collect();
        // One turn of each period is enough.
        let is_least_turn = |word: &&Vec<usize>| {
            (1..word.len()).all(|at| word[at..].iter().chain(&word[..at]).gt(word.iter()))
        };
        words
            .iter()
            .filter(is_least_turn)
            .try_for_each(|word| search.try_period(word))?;
    }
    // The greatest value that has been tried in vain.
    let mut floor = known;
    loop {
        show(search.bounds);
        let [lower, upper] = [search.bounds[0].max(known), search.bounds[1]];
        floor = floor.max(lower);
        let shortfall = [lower, upper].map(|it| (it * symbols as f64).log2().max(0.0));
        if effort.is_met(shortfall, USUAL_WIDTH)
            || search.work < effort.work / 16
            || upper / floor < 1.0 + 1e-13
        {
            return Ok(());
        }
        let radius = (floor * upper).sqrt();
        match search.close(&seed, radius, effort.work / 8)? {
            None => search.bounds[1] = radius,
            Some(word) => {
                let middle = &word[word.len().saturating_sub(MAX_PERIOD) / 2..];
                (1..=middle.len().min(MAX_PERIOD))
                    .try_for_each(|period| search.try_period(&middle[..period]))?;
                floor = radius;
            }
        }
    }
}

impl Search<'_> {
    /// Says whether there was that much left.
    fn spend(&mut self, work: usize) -> Result<bool> {
        self.control.check()?;
        self.work = self.work.saturating_sub(work);
        Ok(self.work > 0)
    }

    /// `μ(symbol) v`, rounded up.
    fn above(&self, symbol: usize, vector: &[f64], radius: f64) -> Vec<f64> {
        let factor = (1.0 + self.chain.error + 4.0 * ROUNDING) / radius;
        let mut image = self.chain.image(symbol, vector);
        image
            .iter_mut()
            .for_each(|it| *it = (*it * factor).max(TINY));
        image
    }

    /// The best bound from a set of one vector, by power iteration, and that vector.
    fn common_bound(&mut self) -> Result<Vec<f64>> {
        let (mut vector, mut best) = (vec![1.0; self.chain.size()], vec![1.0; self.chain.size()]);
        let sweeps = (self.work / 8 / self.chain.cost()).clamp(1, 10 * SWEEPS);
        for _ in 0..sweeps {
            self.spend(self.chain.cost())?;
            let mut image = vec![0.0f64; vector.len()];
            for symbol in 0..self.chain.moves.len() {
                (image.iter_mut().zip(self.above(symbol, &vector, 1.0)))
                    .for_each(|(most, it)| *most = most.max(it));
            }
            let bound = image
                .iter()
                .zip(&vector)
                .map(|(a, b)| a / b)
                .fold(0.0, f64::max)
                * (1.0 + 2.0 * ROUNDING);
            if bound < self.bounds[1] {
                (self.bounds[1], best) = (bound, vector.clone());
            }
            // Keeping a part of the old vector damps any period.
            vector
                .iter_mut()
                .zip(&image)
                .for_each(|(old, new)| *old = *old * bound + new);
            let top = greatest(&vector);
            vector
                .iter_mut()
                .for_each(|it| *it = (*it / top).max(1e-30));
        }
        Ok(best)
    }

    /// Grows a set until it proves `radius`, or else returns the word that has grown most.
    fn close(&mut self, seed: &[f64], radius: f64, budget: usize) -> Result<Option<Vec<usize>>> {
        // Each vector, with the one before it and the symbol between them.
        let (mut set, stop) = (
            vec![(seed.to_vec(), None::<(usize, usize)>)],
            self.work.saturating_sub(budget),
        );
        let (mut next, mut largest) = (0, (0.0, 0));
        while next < set.len() {
            let mut compared = 0;
            for symbol in 0..self.chain.moves.len() {
                let image = self.above(symbol, &set[next].0, radius);
                let mut is_below = |other: &[f64]| {
                    let exceeds = image.iter().zip(other).position(|(a, b)| a > b);
                    compared += 4 + exceeds.unwrap_or(image.len());
                    exceeds.is_none()
                };
                if !set.iter().any(|(other, _)| is_below(other)) {
                    let size: f64 = image
                        .iter()
                        .zip(&self.chain.start)
                        .map(|(a, b)| a * b)
                        .sum();
                    largest = if size >= largest.0 * 0.9 {
                        (size, set.len())
                    } else {
                        largest
                    };
                    set.push((image, Some((next, symbol))));
                }
            }
            self.spend(self.chain.cost() + compared)?;
            if self.work <= stop || largest.0 > 1e6 || set.len() * seed.len() > GROWTH_FLOATS {
                let back = std::iter::successors(set[largest.1].1, |&(before, _)| set[before].1);
                let mut word: Vec<usize> = back.map(|(_, symbol)| symbol).collect();
                word.reverse();
                return Ok(Some(word));
            }
            next += 1;
        }
        Ok(None)
    }

    /// `μ(w) v` for the word that has these symbols from last to first, rounded down.
    fn below(&mut self, word: &[usize], vector: &[f64], rate: f64) -> Result<Vec<f64>> {
        self.spend(word.len() * self.chain.cost() / self.chain.moves.len())?;
        let factor = (1.0 - self.chain.error - 4.0 * ROUNDING) / rate;
        let step = |vector: Vec<f64>, &symbol: &usize| {
            let image = self
                .chain
                .image(symbol, &vector)
                .into_iter()
                .map(|it| it * factor);
            image
                .map(|it| if it < TINY { 0.0 } else { it.min(1.0 / TINY) })
                .collect()
        };
        Ok(word.iter().fold(vector.to_vec(), step))
    }

    /// Raises the lower bound to the growth of a periodic word, if that is higher.
    fn try_period(&mut self, word: &[usize]) -> Result<()> {
        let (mut vector, mut growth, scale) = (vec![1.0; self.chain.size()], 1.0, self.bounds[1]);
        for sweep in 0..SWEEPS {
            let image = self.below(word, &vector, scale)?;
            growth = image.iter().sum::<f64>() / vector.iter().sum::<f64>();
            let rate = scale * growth.powf(1.0 / word.len() as f64);
            if growth == 0.0 || self.work == 0 || sweep >= 4 && rate < 0.9 * self.bounds[0] {
                return Ok(());
            }
            vector
                .iter_mut()
                .zip(&image)
                .for_each(|(old, new)| *old = (0.2 * *old + new / growth) / 1.2);
        }
        let estimate = scale * growth.powf(1.0 / word.len() as f64);
        for margin in [1e-12, 1e-7, 1e-4, 1e-2, 3e-2] {
            let (rate, mut vector) = (estimate * (1.0 - margin), vector.clone());
            if rate <= self.bounds[0] {
                break;
            }
            // The states from which the word falls faster are left out, until none is.
            for _ in 0..8 {
                vector
                    .iter_mut()
                    .for_each(|it| *it = if *it < TINY { 0.0 } else { *it });
                let image = self.below(word, &vector, rate)?;
                if greatest(&vector) > 0.0 && image.iter().zip(&vector).all(|(new, old)| new >= old)
                {
                    self.bounds[0] = rate;
                    return Ok(());
                }
                (vector.iter_mut().zip(image))
                    .for_each(|(old, new)| *old = if new < *old { 0.0 } else { *old });
            }
        }
        Ok(())
    }
}
