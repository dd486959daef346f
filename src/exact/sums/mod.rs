//! A few weighted sums of an eigenvector's entries, without the vector.
//!
//! Memory then does not grow with the length of the answer. There is no vector to check either, so
//! the proof is a bound, which `bound` derives: within it, only one fraction has a given residue
//! (`lifted`), or lies close enough to a given number (`iterated`).

mod bound;
mod iterated;
mod lifted;
mod sum;

use super::int::Int;
use super::perron::Perron;
use super::vector::Terms;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use lifted::Lifting;
use sum::Sum;

pub(crate) enum Solved {
    Sums(Vec<Int>),
    /// The whole eigenvector, which cost less.
    Vector(Vec<Int>),
}

/// The sums `Σ weight · x[place]` at one scale, for weights that are not negative. `left` is a left
/// eigenvector in positive integers.
pub(crate) fn eigenvector_sums(
    equation: &Perron,
    left: &[Int],
    sums: &[&Terms],
    control: &Control,
) -> Result<Solved> {
    if equation.classes() < control.tuning().smallest_for_sums {
        return equation.vector(control).map(Solved::Vector);
    }
    let by_class = sums
        .iter()
        .map(|sum| Sum::new(sum, equation.class_of(), control));
    let by_class = by_class.collect::<Result<Vec<_>>>()?;
    let minor_bits = bound::minor_bits(equation, left, control)?;
    if left.iter().all(Int::is_one)
        && let Some(values) = iterated::sums(equation, &by_class, minor_bits, control)?
    {
        return Ok(Solved::Sums(values));
    }
    let mut lifting = Lifting::new(equation, &by_class, minor_bits, control)?;
    // A short answer shows itself early, and is then cheaper to check than to lift to the bound.
    while let Some(digits) = lifting.next_short_length(control)? {
        if let Some(Some(vector)) = within_limits(equation.short_vector(3 * digits, control))? {
            return Ok(Solved::Vector(vector));
        }
    }
    lifting.finish(control).map(Solved::Sums)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;
    use crate::exact::{Matrix, sparse_dot};
    use crate::support::error::Error;
    use crate::support::tuning::Tuning;

    #[test]
    fn both_ways_give_the_sums_of_the_checked_vector() {
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        let tuning = Tuning {
            smallest_for_iteration: 0,
            ..Tuning::default()
        };
        let control = Control::tuned(tuning, None);
        // With two copies of each node, lumping has classes to weigh.
        for (size, copies, weights) in [(600, 1, [1, 1]), (230, 2, [2, 5])] {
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
            let mut sum = |most: u32, shift: usize| -> Terms {
                let weight = |node| (node, Int::from(rng.next_u32() % most) << shift);
                (0..size * copies).map(weight).collect()
            };
            let sums = [sum(1000, 0), sum(1, 0), sum(3, 70)];
            let vector = perron.vector(&control).unwrap();
            let expected = sums
                .each_ref()
                .map(|sum| sparse_dot(sum, &vector, &control).unwrap());
            let by_class = sums.map(|sum| Sum::new(&sum, perron.class_of(), &control).unwrap());
            let ones = vec![Int::ONE; vector.len()];
            let bound = bound::minor_bits(&perron, &ones, &control).unwrap();
            for found in [
                Lifting::new(&perron, &by_class, bound, &control)
                    .unwrap()
                    .finish(&control)
                    .unwrap(),
                iterated::sums(&perron, &by_class, bound, &control)
                    .unwrap()
                    .unwrap(),
            ] {
                let agrees =
                    |index: usize| &found[index] * &expected[0] == &expected[index] * &found[0];
                assert!(!found[0].is_zero() && agrees(1) && agrees(2));
            }
            assert!(control.history().ends_with(&["solving the relations"]));
            // A bound that is too low must be noticed, not believed.
            let lifted = Lifting::new(&perron, &by_class, 8, &control)
                .unwrap()
                .finish(&control);
            assert!(matches!(lifted, Err(Error::Unconfirmed(_))));
            let iterated = iterated::sums(&perron, &by_class, 8, &control);
            assert!(matches!(iterated, Err(Error::Unconfirmed(_))));
        }
    }
}
