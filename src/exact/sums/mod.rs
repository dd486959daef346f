//! A few weighted sums of an eigenvector's entries, without the vector.
//!
//! Invariant: when the columns of `M` each sum to `root`, the matrix-tree theorem makes the
//! eigenvector the list of principal minors of `root · I − M`, and each is at most the product of
//! its diagonal. Within such a bound, only one fraction has a given residue or lies close enough to
//! a given number. So the bound is the proof, and memory does not grow with the length of the answer.

mod modular;
mod numeric;

use super::int::{Int, bits};
use super::perron::Perron;
use crate::support::control::Control;
use crate::support::error::Result;

/// Below this size the whole vector costs no more than a few sums of its entries.
const SMALLEST: usize = 128;

/// `(class, weight)`, each class once. The weights fit a word together.
type Sum = Vec<(u32, u64)>;

impl Perron {
    /// The sums `Σ weight · x[place]`, all at one scale, for a matrix whose columns each sum to
    /// `root`. `None` when the whole vector is the cheaper way to them.
    pub fn sums(&self, sums: &[Vec<(u32, Int)>], control: &Control) -> Result<Option<Vec<Int>>> {
        if self.lumping.len() < SMALLEST {
            return Ok(None);
        }
        let Some(sums) = self.by_class(sums, control)? else {
            return Ok(None);
        };
        if self.suits_iteration(control)?
            && let Some(values) = self.iterated_sums(&sums, control)?
        {
            return Ok(Some(values));
        }
        self.lifted_sums(&sums, control)
    }

    /// `None` when the weights of a sum do not fit a word together.
    fn by_class(&self, sums: &[Vec<(u32, Int)>], control: &Control) -> Result<Option<Vec<Sum>>> {
        let mut weights = vec![0; self.lumping.len()];
        let mut converted = Vec::new();
        for sum in sums {
            let (mut classes, mut total) = (Vec::new(), 0u64);
            for (node, weight) in sum {
                control.check()?;
                let Some(weight) = u64::try_from(weight)
                    .ok()
                    .filter(|&weight| total.checked_add(weight).is_some())
                else {
                    return Ok(None);
                };
                let class = self.lumping.class_of[*node as usize];
                classes.extend((weights[class as usize] == 0).then_some(class));
                weights[class as usize] += weight;
                total += weight;
            }
            converted.push(
                control.collect(
                    classes
                        .into_iter()
                        .map(|class| (class, std::mem::take(&mut weights[class as usize]))),
                )?,
            );
        }
        Ok(Some(converted))
    }

    /// At the scale of the minors, every sum is an integer below 2 to this power.
    fn bound(&self, sums: &[Sum]) -> usize {
        let root_bits = u64::try_from(&self.root)
            .map_or(bits(&self.root) as f64, |root| (root as f64).log2() + 1e-9);
        // Lumping scales the minors by at most the number of nodes.
        ((self.lumping.len() - 1) as f64 * root_bits) as usize
            + self.lumping.class_of.len().ilog2() as usize
            + weight_bits(sums)
            + 2
    }
}

/// The weights of each sum add up to less than 2 to this power.
fn weight_bits(sums: &[Sum]) -> usize {
    sums.iter()
        .map(|sum| bits(&sum.iter().map(|term| term.1).sum::<u64>().into()))
        .max()
        .unwrap_or(0)
}

/// Values over their least common denominator. `fraction` gets each value times the denominator so
/// far, so that after the first it has little left to find.
fn at_one_scale(
    values: Vec<Int>,
    fraction: impl Fn(Int) -> Result<(Int, Int)>,
) -> Result<Vec<Int>> {
    let (mut scaled, mut scale) = (Vec::<Int>::new(), Int::ONE);
    for value in values {
        let (numerator, denominator) = fraction(value * &scale)?;
        if !denominator.is_one() {
            scaled
                .iter_mut()
                .chain([&mut scale])
                .for_each(|value| *value *= &denominator);
        }
        scaled.push(numerator);
    }
    Ok(scaled)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;
    use crate::exact::Matrix;

    #[test]
    fn both_ways_give_the_sums_of_the_checked_vector() {
        let (mut rng, control) = (
            TestRng::deterministic_rng(RngAlgorithm::ChaCha),
            Control::new(),
        );
        // With two copies of each node, lumping has classes to weigh.
        for (size, copies, weights) in [(150, 1, [1, 1]), (130, 2, [2, 5])] {
            let jumps: Vec<u32> = (0..size).map(|_| rng.next_u32() % size).collect();
            let steps = Matrix::from_rows((size * copies) as usize, &control, |node, row| {
                let from = node as u32 % size;
                for (to, weight) in [(from + 1) % size, jumps[from as usize]]
                    .into_iter()
                    .zip(weights)
                {
                    row.extend((0..copies).map(|copy| (to + copy * size, Int::from(weight))));
                }
            });
            let root = Int::from(copies * (weights[0] + weights[1]));
            let perron = Perron::new(
                &steps.unwrap().transposed(&control).unwrap(),
                &root,
                &control,
            )
            .unwrap();
            let mut sum = |most: u32| {
                (0..size * copies)
                    .map(|node| (node, Int::from(rng.next_u32() % most)))
                    .collect::<Vec<_>>()
            };
            let sums = [sum(1000), sum(1), sum(3)];
            let by_class = perron.by_class(&sums, &control).unwrap().unwrap();
            let vector = perron.vector(&control).unwrap().unwrap();
            let expected = sums.map(|sum| {
                sum.iter()
                    .map(|(node, weight)| weight * &vector[*node as usize])
                    .sum::<Int>()
            });
            for found in [
                perron.lifted_sums(&by_class, &control),
                perron.iterated_sums(&by_class, &control),
            ] {
                let found = found.unwrap().unwrap();
                assert!(
                    !found[0].is_zero()
                        && (1..3)
                            .all(|index| &found[index] * &expected[0]
                                == &expected[index] * &found[0])
                );
            }
        }
    }
}
