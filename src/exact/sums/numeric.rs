//! The sums by iteration, for a large graph that mixes fast and so leaves a large dense core.
//!
//! Invariant: scale the true vector to agree with the refined one at node 0. Their distance, weighted
//! by the classes' sizes, is at most the residual's weight times the longest mean time to reach node
//! 0. A quotient of sums within `1 / (8 · 4^bound)` of the true one has that one as a convergent.

use super::{Sum, at_one_scale, weight_bits};
use crate::exact::int::{Int, bits};
use crate::exact::lift::from_digits;
use crate::exact::order::Order;
use crate::exact::perron::Perron;
use crate::exact::reconstruct::Congruence;
use crate::exact::refine::{DIGIT_BITS, Refiner};
use crate::support::control::Control;
use crate::support::error::Result;

/// Below this size factoring always wins.
const SMALLEST: usize = 8_000;
/// Nodes times entries: about half an hour.
const MAX_EFFORT: usize = 1 << 38;
/// Iteration wins when the dense core has this many cells for each entry of the matrix.
const CELLS_PER_ENTRY: usize = 150;

impl Perron {
    pub(super) fn suits_iteration(&self, control: &Control) -> Result<bool> {
        let size = self.quotient.size();
        let entries: usize = self.quotient.rows().map(<[_]>::len).sum();
        if size < SMALLEST || size * entries > MAX_EFFORT {
            return Ok(false);
        }
        Ok(Order::estimate_core(&self.quotient, control)?.pow(2) > CELLS_PER_ENTRY * entries)
    }

    /// `None` when the iteration does not converge fast.
    pub(super) fn iterated_sums(
        &self,
        sums: &[Sum],
        control: &Control,
    ) -> Result<Option<Vec<Int>>> {
        let Some(mut refiner) = Refiner::new(&self.quotient, &self.root, control)? else {
            return Ok(None);
        };
        // Every sum is found as a quotient by that of all entries, which comes last.
        let mut sizes: Sum = (0..self.lumping.len() as u32)
            .map(|class| (class, 0))
            .collect();
        self.lumping
            .class_of
            .iter()
            .for_each(|&class| sizes[class as usize].1 += 1);
        let mut sums = [sums, &[sizes]].concat();
        for sum in &mut sums {
            sum.iter_mut()
                .for_each(|term| term.0 = refiner.ranks[term.0 as usize]);
            sum.sort_unstable();
        }
        let (bound, nodes) = (self.bound(&sums), bits(&self.lumping.class_of.len().into()));
        // Each step of a shortest path to node 0 has probability at least 1 / (root · nodes).
        let distance = self.eccentricity(control)?;
        let time_bits = bits(&distance.into()) + distance * (bits(&self.root) + nodes);
        let error_bits =
            time_bits + nodes + bits(&refiner.residual_bound().into()) + weight_bits(&sums) + 1;
        let precision = 2 * bound + 3 + error_bits;

        let needed = precision / DIGIT_BITS + 2;
        control.begin("refining the stationary vector", needed as u64);
        let mut digits: Vec<Vec<Int>> = sums
            .iter()
            .map(|sum| vec![sum.iter().map(|term| term.1).sum::<u64>().into()])
            .collect();
        for done in 0..needed {
            control.reach(done as u64)?;
            let Some(digit) = refiner.next(control)? else {
                return Ok(None);
            };
            for (sum, digits) in sums.iter().zip(&mut digits) {
                digits.push(
                    sum.iter()
                        .map(|&(rank, weight)| {
                            i128::from(weight) * i128::from(digit[rank as usize])
                        })
                        .sum::<i128>()
                        .into(),
                );
            }
        }
        control.begin("reconstructing the fractions", 0);
        let value = |digits: Vec<Int>| {
            from_digits(digits.into_iter().rev().collect(), Int::ONE << DIGIT_BITS)
        };
        let mut values = control.collect(digits.into_iter().map(value))?;
        let Some(total) = values
            .pop()
            .filter(|total| *total > Int::ZERO && bits(total) > precision)
        else {
            return Ok(None);
        };
        let convergent = |value: Int| {
            // Euclid's remainders on the two are the convergents' errors, and only the true one is this small.
            let known = Congruence {
                residue: value.clone(),
                modulus: total.clone(),
            };
            let (_, denominator) = known.bounded_fraction(bits(&total) - bound - 3, control)?;
            Ok(((value * &denominator + (&total >> 1)) / &total, denominator))
        };
        at_one_scale(values, convergent).map(Some)
    }

    /// The most steps that a node needs to reach node 0. A row lists the nodes that step to it.
    fn eccentricity(&self, control: &Control) -> Result<usize> {
        let mut is_seen = vec![false; self.quotient.size()];
        let (mut level, mut distance) = (vec![0], 0);
        is_seen[0] = true;
        loop {
            let inputs = level
                .iter()
                .flat_map(|&node| self.quotient.row(node))
                .map(|entry| entry.0 as usize);
            level = control
                .collect(inputs.filter(|&input| !std::mem::replace(&mut is_seen[input], true)))?;
            if level.is_empty() {
                return Ok(distance);
            }
            distance += 1;
        }
    }
}
