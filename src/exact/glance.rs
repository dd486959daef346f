//! What a few plain passes show of a large Markov chain, whose rows all add up to one root.
//!
//! Nothing here is a proof. It only spares work that would end in nothing, or in a refusal.

use super::float::to_float;
use super::int::Int;
use super::matrix::Matrix;
use super::order::{Order, too_dense};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::Groups;

/// Averaging goes on while so many steps halve the spread of the values, and for so many halvings.
const HALVING_STEPS: usize = 4;
const HALVINGS: usize = 12;
/// Enough to tell nearly all nodes of a random graph apart.
const COLOUR_ROUNDS: usize = 7;

/// Whether averaging a reward over a few steps gives it one sign everywhere, and so its mean too.
pub(crate) fn has_clear_sign(
    matrix: &Matrix,
    root: &Int,
    reward: &[Int],
    control: &Control,
) -> Result<bool> {
    let mut chain = Groups::default();
    for row in matrix.rows() {
        chain.push(
            row.iter()
                .map(|(to, weight)| (*to, to_float(weight, root) as f32)),
        );
    }
    let mut values = Vec::from_iter(reward.iter().map(|value| to_float(value, root) as f32));
    let mut spread = f32::INFINITY;
    for _ in 0..HALVINGS {
        for _ in 0..HALVING_STEPS {
            let before = values;
            let average = |row: &[(u32, f32)]| {
                row.iter()
                    .map(|&(to, chance)| chance * before[to as usize])
                    .sum()
            };
            values = control.collect(chain.iter().map(average))?;
        }
        let least = values.iter().copied().fold(f32::INFINITY, f32::min);
        let most = values.iter().copied().fold(f32::NEG_INFINITY, f32::max);
        if least * most > 0.0 || most - least > spread / 2.0 {
            return Ok(least * most > 0.0);
        }
        spread = most - least;
    }
    Ok(false)
}

/// Refuses the sums of the stationary vector if the chain hardly lumps, fills in, and has too long
/// an answer for iteration. Finding that out by lumping and ordering takes several times as long.
pub(crate) fn check_sums_are_in_reach(matrix: &Matrix, control: &Control) -> Result<()> {
    let tuning = control.tuning();
    // Each node that branches adds a bit or more to the answer.
    let branching = matrix.rows().filter(|row| row.len() > 1).count();
    let effort = branching as f64 * matrix.entry_count() as f64;
    if effort <= tuning.max_iteration_effort as f64 {
        return Ok(());
    }
    let (classes, is_hopeless) = rayon::join(
        || least_classes(matrix, control),
        || Order::is_hopeless(matrix, matrix.size() / 2, tuning.max_core, control),
    );
    let share = classes? as f64 / matrix.size() as f64;
    if is_hopeless? && share > 0.5 && effort * share * share > tuning.max_iteration_effort as f64 {
        return Err(too_dense(matrix.size(), control));
    }
    Ok(())
}

/// Nodes that lump together for the stationary vector get one colour, from the weights that enter.
fn least_classes(matrix: &Matrix, control: &Control) -> Result<usize> {
    let arcs = matrix
        .entries()
        .map(|(from, to, weight)| Some((from, to, u32::try_from(weight).ok()?)));
    let Some(arcs) = arcs.collect::<Option<Vec<_>>>() else {
        return Ok(0);
    };
    let mut colours = vec![1u32; matrix.size()];
    for _ in 0..COLOUR_ROUNDS {
        control.check()?;
        let mut sums = vec![0u32; matrix.size()];
        for &(from, to, weight) in &arcs {
            let sum = &mut sums[to as usize];
            *sum = sum.wrapping_add(colours[from as usize].wrapping_mul(weight));
        }
        for (colour, sum) in colours.iter_mut().zip(sums) {
            *colour = (sum ^ colour.rotate_left(11))
                .wrapping_mul(0x9e37_79b9)
                .rotate_left(15);
        }
    }
    colours.sort_unstable();
    colours.dedup();
    Ok(colours.len())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};

    use super::*;
    use crate::exact::Perron;
    use crate::support::error::Error;
    use crate::support::tuning::Tuning;

    #[test]
    fn colours_count_nearly_all_classes_and_never_more() {
        let (mut rng, control) = (
            TestRng::deterministic_rng(RngAlgorithm::ChaCha),
            Control::new(),
        );
        let jumps = Vec::from_iter((0..500).map(|_| rng.next_u32() % 500));
        // Three copies of a random table, which take turns.
        let matrix = Matrix::from_rows(1_500, &control, |node, row| {
            let copy = (node as u32 / 500 + 1) % 3 * 500;
            row.extend(
                [(node as u32 + 1) % 500, jumps[node % 500]].map(|to| (copy + to, Int::ONE)),
            );
        });
        let matrix = matrix.unwrap();
        let equation = Perron::new(&matrix.transposed(&control).unwrap(), &2.into(), &control);
        let classes = equation.unwrap().classes();
        assert!((classes * 9 / 10..=classes).contains(&least_classes(&matrix, &control).unwrap()));
    }

    #[test]
    fn a_vast_table_is_refused_at_a_glance_unless_it_lumps() {
        let tuning = Tuning {
            max_core: 0,
            max_iteration_effort: 1 << 30,
            ..Tuning::default()
        };
        let (size, control) = (1 << 18, Control::tuned(tuning, None));
        let check = |jump: &mut dyn FnMut(u32) -> u32| {
            let matrix = Matrix::from_rows(size as usize, &control, |node, row| {
                let node = node as u32;
                row.extend([node + 1, jump(node)].map(|to| (to % size, Int::ONE)));
            });
            check_sums_are_in_reach(&matrix.unwrap(), &control)
        };
        let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        assert!(matches!(
            check(&mut |_| rng.next_u32()),
            Err(Error::Limit(_))
        ));
        assert_eq!(check(&mut |node| 1_001 * node), Ok(()));
    }

    #[test]
    fn a_mean_of_0_has_no_clear_sign() {
        let control = Control::new();
        let shift = |node: usize, row: &mut Vec<_>| {
            row.extend([0, 1].map(|bit| ((2 * node as u32 + bit) % 8, Int::ONE)))
        };
        let matrix = Matrix::from_rows(8, &control, shift).unwrap();
        let is_clear =
            |reward: [i32; 8]| has_clear_sign(&matrix, &2.into(), &reward.map(Int::from), &control);
        assert_eq!(is_clear([9, -2, 0, 0, -3, 0, 0, -3]), Ok(true));
        assert_eq!(is_clear([9, -2, 0, 0, -3, 0, -1, -3]), Ok(false));
    }
}
