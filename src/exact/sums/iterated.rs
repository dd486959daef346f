//! The sums by iteration, for a large graph that mixes fast and so leaves a large dense core.
//!
//! The left eigenvector is the ones, and so the sizes `s` of the classes, `N` in all. Refinement
//! gives integers `X` with `|(Q − root · I) X| ≤ ρ` in each entry, exactly.
//!
//! 1. `s ∘ x` is stationary for the Markov chain `T[j,i] = s[i] Q[i,j] / (s[j] · root)`. Scale `x`
//!    to agree with `X` at node 0. Their difference `e = s ∘ (X − x)` then solves `e (I − T) = r`
//!    away from node 0, where `Σ |r| ≤ N ρ`. So `Σ |e| ≤ N ρ τ`, where `τ` is the longest mean time
//!    that `T` takes to reach node 0.
//! 2. Node 0 is within `L` steps of every node, and each step has a chance of at least
//!    `1 / (root · N)`. So `τ ≤ L (root · N)^L`.
//! 3. Let `θ = a / b` be a true sum over `s · x`, and `V` and `W` the same two sums of `X`. With
//!    weights of at most `w`, `|V − θ W| ≤ 2 w Σ |e|`, which is below `2^error`. And `b < 2^bound`.
//! 4. Euclid's remainders on `V` and `W` are `|b' V − a' W|` for the convergents `a' / b'`. That of
//!    `θ` is below `2^(bound + error)`. An earlier one has `|b' θ − a'| ≥ 1 / b`, so its remainder
//!    is above `W / 2^bound − 2^(bound + error)`. With `W > 2^(2 · bound + error + 3)` the two are
//!    on either side of `W / 2^(bound + 2)`.
//!
//! Spare digits check the result: a fraction from a wrong bound would be that close only by chance.

use super::refine::{DIGIT_BITS, Refiner};
use super::sum::{Sum, weight_bits};
use crate::exact::int::{Int, bits};
use crate::exact::lift::from_digits;
use crate::exact::matrix::Matrix;
use crate::exact::order::Order;
use crate::exact::perron::Perron;
use crate::exact::reconstruct::{Congruence, over_one_denominator};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// Nodes times entries: about half an hour.
const MAX_EFFORT: u64 = 1 << 38;
const SPARE_BITS: usize = 64;

pub(super) fn is_worth_trying(equation: &Perron, control: &Control) -> Result<bool> {
    let (quotient, tuning) = (equation.quotient(), control.tuning());
    let (size, entries) = (quotient.size(), quotient.entry_count() as u64);
    if size < tuning.smallest_for_iteration || size as u64 * entries > MAX_EFFORT {
        return Ok(false);
    }
    let core = Order::estimate_core(quotient, control)? as u64;
    Ok(core * core >= tuning.cells_per_entry as u64 * entries)
}

/// `None` when the iteration does not converge fast.
pub(super) fn sums(
    equation: &Perron,
    sums: &[Sum],
    minor_bits: usize,
    control: &Control,
) -> Result<Option<Vec<Int>>> {
    let (quotient, class_of) = (equation.quotient(), equation.class_of());
    let Some(mut refiner) = Refiner::new(quotient, equation.root(), control)? else {
        return Ok(None);
    };
    // Every sum is found as a quotient by that of all entries, which comes last.
    let ones = (0..class_of.len() as u32)
        .map(|node| (node, Int::ONE))
        .collect();
    let sizes = Sum::new(&ones, class_of, control)?;
    let sums: Vec<Sum> = sums
        .iter()
        .chain([&sizes])
        .map(|sum| sum.ranked(&refiner.ranks))
        .collect();

    let (node_bits, distance) = (bits(&sizes.total), eccentricity(quotient, control)?);
    let bound = minor_bits + node_bits;
    let time_bits = bits(&distance.into()) + distance * (bits(equation.root()) + node_bits);
    let error_bits =
        1 + weight_bits(&sums) + node_bits + bits(&refiner.residual_bound().into()) + time_bits;
    let precision = 2 * bound + error_bits + 3 + SPARE_BITS;

    let needed = precision / DIGIT_BITS + 2;
    control.begin("refining the stationary vector", needed as u64);
    let mut digits: Vec<Vec<Int>> = sums.iter().map(|sum| vec![sum.total.clone()]).collect();
    for done in 0..needed {
        control.reach(done as u64)?;
        let Some(digit) = refiner.next(control)? else {
            return Ok(None);
        };
        for (sum, digits) in sums.iter().zip(&mut digits) {
            digits.push(sum.of(|rank| digit[rank]));
        }
    }
    control.begin("reconstructing the fractions", 0);
    let value =
        |digits: Vec<Int>| from_digits(digits.into_iter().rev().collect(), Int::ONE << DIGIT_BITS);
    let mut values = control.collect(digits.into_iter().map(value))?;
    let Some(total) = values
        .pop()
        .filter(|total| *total > Int::ZERO && bits(total) > precision)
    else {
        return Ok(None);
    };
    let found = over_one_denominator(values.clone(), |value| {
        let known = Congruence {
            residue: value.clone(),
            modulus: total.clone(),
        };
        let (_, denominator) = known.bounded_fraction(bits(&total) - bound - 3, control)?;
        Ok(((value * &denominator + (&total >> 1)) / &total, denominator))
    })?;
    let is_close = |(numerator, value): (&Int, Int)| {
        bits(&(value * &found.denominator - numerator * &total)) <= bound + error_bits
    };
    if bits(&found.denominator) > bound || !found.numerators.iter().zip(values).all(is_close) {
        return Err(Error::Unconfirmed("a refined fraction"));
    }
    Ok(Some(found.numerators))
}

/// The most steps that a node needs to reach node 0. A row lists the nodes that step to it.
fn eccentricity(quotient: &Matrix, control: &Control) -> Result<usize> {
    let mut is_seen = vec![false; quotient.size()];
    let (mut level, mut distance) = (vec![0], 0);
    is_seen[0] = true;
    loop {
        let inputs = level
            .iter()
            .flat_map(|&node| quotient.row(node))
            .map(|entry| entry.0 as usize);
        level = control
            .collect(inputs.filter(|&input| !std::mem::replace(&mut is_seen[input], true)))?;
        if level.is_empty() {
            return Ok(distance);
        }
        distance += 1;
    }
}
