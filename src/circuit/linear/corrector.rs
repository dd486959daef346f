//! The code of a circuit that works block by block, and what it makes of a biased coin.
//!
//! The finite parities, one that ends at each output bit, determine the output and are determined by
//! it, so they have its entropies. Where each takes its inputs from one block, they are the words
//! `G u` of independent blocks `u`. Otherwise each block's share of them is still `G u`, plus a
//! function of earlier blocks, and the entropies of `G u` are lower bounds.
//!
//! Let `G` have rank `r`, and let `W` be the weight enumerator of its rows' span. Under a coin of bias
//! `e` a word has the chance `2⁻ʳ (1 + g)`, where `g` sums `±eʷ` over the parities but 0. All signs
//! agree for one word, so the min-entropy is `r − log₂ W(|e|)`, and `|g| ≤ s = W(|e|) − 1`. By
//! Parseval the mean of `g²` is `q = W(e²) − 1`. Shannon's entropy lacks the mean of
//! `(1 + g) ln(1 + g) − g` nats, which is at least `q / (2 + 2s/3)` by Bernstein's inequality, at most
//! `ln(1 + q)` by Jensen's, and for `s < 1` at most `q / (2 − 2s)` by Taylor's theorem.

use std::ops::RangeInclusive;

use num_rational::BigRational;
use num_traits::Signed;

use super::parity::Parities;
use super::system::System;
use crate::exact::binary::{Bits, Effort, Factor, Weights};
use crate::exact::{Bounds, Int, bits, int, log2_bounds, ratio};
use crate::support::control::Control;
use crate::support::error::Result;

/// Binary places that show any loss that a float can hold, and the digits of it that are kept.
const PLACES: usize = 1_280;
const DIGITS: usize = 192;
/// Of the bias that a loss allows.
const BIAS_BITS: usize = 48;

/// A circuit that maps each block of its input by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corrector {
    /// The bits of a block.
    pub inputs: usize,
    /// The bits of the word that it gives.
    pub outputs: usize,
    /// Bounds on the fewest input bits in any XOR of a word's bits. They meet unless the code is too
    /// large to count.
    pub distance: RangeInclusive<usize>,
    /// The bits of min-entropy that a word may lack.
    pub loss: BigRational,
    /// The least min-entropy of each of the independent input bits under which it lacks no more.
    /// `None` if it does so even on fair bits.
    pub input_min_entropy: Option<Bounds>,
}

pub(super) struct Code {
    inputs: usize,
    outputs: usize,
    /// Whether no parity reaches into two blocks.
    pub is_blockwise: bool,
    /// Whether the parities are the output bits themselves, too.
    pub is_corrector: bool,
    pub weights: Weights,
}

/// The rows of `G`, and whether they are the whole parities.
pub(super) fn generator(
    system: &System,
    parities: &Parities,
    control: &Control,
) -> Result<(Vec<Bits>, bool)> {
    let length = system.period.read as i64;
    let (mut reaches, mut rows) = (Vec::new(), Vec::new());
    for (end, _) in parities.spans() {
        let inputs = parities.ending_at(end, control)?.inputs;
        if let (Some(&first), Some(&last)) = (inputs.first(), inputs.last()) {
            reaches.push((first, last));
            let lags = inputs
                .iter()
                .map(|it| last - it)
                .filter(|&lag| lag < length);
            rows.push(Bits::from_iter(lags.map(|lag| lag as usize)));
        }
    }
    // A block ends with some parity's last input: the one that cuts the least off the others.
    let room = |last: i64, end: i64| length - (end - last).rem_euclid(length);
    let cut_off = |end: i64| -> i64 {
        let excess = |&(first, last): &(i64, i64)| (last - first + 1 - room(last, end)).max(0);
        reaches.iter().map(excess).sum()
    };
    let mut best = (0, 0);
    for (index, &(_, end)) in reaches.iter().enumerate() {
        control.check()?;
        best = if index == 0 {
            (cut_off(end), end)
        } else {
            best.min((cut_off(end), end))
        };
        if best.0 == 0 {
            break;
        }
    }
    let aligned = |(row, &(_, last)): (Bits, &(i64, i64))| {
        let room = room(last, best.1) as usize;
        row.slice(0..room).shifted(length as usize - room)
    };
    Ok((
        rows.into_iter().zip(&reaches).map(aligned).collect(),
        best.0 == 0,
    ))
}

/// A fraction that is not negative, in units of `2^-places`.
fn enclosed(value: &BigRational, places: usize) -> [Int; 2] {
    let (above, below) = (int(value.numer()) << places, int(value.denom()));
    [&above / &below, (above + &below - 1) / below]
}

/// Of a number from 1 on, in units of `2^-places`. The bounds are narrow beside the result.
fn log2([least, most]: &[Int; 2], places: usize) -> Bounds {
    let one = Int::ONE << places;
    let wanted = (DIGITS + places.saturating_sub(bits(&(most - &one)))).min(PLACES);
    let end = |value: &Int, side: usize| {
        ratio(
            &log2_bounds(value, &one, wanted)[side],
            &(Int::ONE << wanted),
        )
    };
    Bounds {
        lower: end(least, 0),
        upper: end(most, 1),
    }
}

/// `ln 2 = Σ 1 / (k 2ᵏ)`, in units of `2^-DIGITS`.
fn ln_two() -> [Int; 2] {
    let sum: Int = (1..=DIGITS).map(|k| (Int::ONE << (DIGITS - k)) / k).sum();
    [sum.clone(), sum + DIGITS + 1]
}

/// What Shannon's entropy and the min-entropy of one part lack.
fn losses(
    factor: &Factor,
    places: usize,
    bias: &BigRational,
    control: &Control,
) -> Result<[Bounds; 2]> {
    let at = |x: &BigRational| -> Result<[Int; 2]> {
        let bound = |side: usize| factor.bound(side, &enclosed(x, places)[side], places, control);
        Ok([bound(0)?, bound(1)?])
    };
    let (peak, squares) = (at(&bias.abs())?, at(&(bias * bias))?);
    let (one, [ln_least, ln_most]) = (Int::ONE << places, ln_two());
    let (s, [q_least, q_most]) = (&peak[1] - &one, squares.each_ref().map(|it| it - &one));
    let rounded = |above: Int, below: Int, up: u8| {
        let is_exact = above.is_zero();
        let units = (above << (DIGITS + PLACES)) / below + u8::from(!is_exact) * up;
        ratio(&units, &(Int::ONE << PLACES))
    };
    let mut upper = log2(&squares, places).upper;
    if s < one {
        upper = upper.min(rounded(q_most, 2 * (&one - &s) * ln_least, 1));
    }
    let lower = rounded(3 * q_least, (6 * one + 2 * s) * ln_most, 0);
    Ok([Bounds { lower, upper }, log2(&peak, places)])
}

impl Code {
    pub fn new(
        system: &System,
        (rows, is_blockwise): (Vec<Bits>, bool),
        has_plain_parities: bool,
        effort: Effort,
        control: &Control,
    ) -> Result<Self> {
        Ok(Self {
            inputs: system.period.read,
            outputs: system.period.written,
            is_blockwise,
            is_corrector: is_blockwise && has_plain_parities,
            weights: Weights::of(&rows, effort, control)?,
        })
    }

    /// The bits by which Shannon's entropy and the min-entropy of a word fall short of the rank.
    pub fn losses(&self, bias: &BigRational, control: &Control) -> Result<[Bounds; 2]> {
        let mut sums = [0, 1].map(|_| Bounds::exactly(BigRational::default()));
        // The parts are independent, and bounds on each are closer than bounds on the whole.
        for factor in &self.weights.factors {
            let own = losses(factor, PLACES + self.weights.dimension, bias, control)?;
            let copies = BigRational::from_integer(factor.copies.into());
            for (sum, own) in sums.iter_mut().zip(own) {
                sum.lower += own.lower * &copies;
                sum.upper += own.upper * &copies;
            }
        }
        Ok(sums)
    }

    pub fn corrector(&self, loss: &BigRational, control: &Control) -> Result<Corrector> {
        let idle = self.outputs - self.weights.dimension;
        let allowed = loss - BigRational::from_integer(idle.into());
        Ok(Corrector {
            inputs: self.inputs,
            outputs: self.outputs,
            distance: if idle > 0 {
                0..=0
            } else {
                self.weights.distance()
            },
            input_min_entropy: match allowed.is_negative() {
                true => None,
                false => Some(self.needed(&allowed, control)?),
            },
            loss: loss.clone(),
        })
    }

    /// The loss grows with the bias, so bisection finds a bias that is proved to be allowed, and one
    /// that is proved not to be. A bit of bias `e` has the min-entropy `log₂(2 / (1 + e))`.
    fn needed(&self, allowed: &BigRational, control: &Control) -> Result<Bounds> {
        let zeros = (allowed
            .denom()
            .bits()
            .saturating_sub(allowed.numer().bits())) as usize;
        let log_places = zeros.min(PLACES) + 2 * BIAS_BITS;
        let places = log_places + self.weights.dimension + 32;
        let limits = enclosed(allowed, log_places);
        let one = Int::ONE << BIAS_BITS;
        // The greatest bias at which this side of the bounds on the loss is allowed.
        let edge = |side: usize| -> Result<Int> {
            let mut bias = Int::ZERO;
            for bit in (0..BIAS_BITS).rev() {
                let trial = &bias + (Int::ONE << bit);
                let x = &trial << (places - BIAS_BITS);
                let value = &self.weights.bound(side, &x, places, control)?;
                if log2_bounds(value, &(Int::ONE << places), log_places)[side] <= limits[1 - side] {
                    bias = trial;
                }
            }
            Ok(bias)
        };
        let entropy = |bias: Int, side: usize| {
            let units = &log2_bounds(&(&one << 1), &(&one + bias), 2 * BIAS_BITS)[side];
            ratio(units, &(Int::ONE << (2 * BIAS_BITS)))
        };
        Ok(Bounds {
            lower: entropy(edge(0)? + 1, 0),
            upper: entropy(edge(1)?, 1),
        })
    }
}
