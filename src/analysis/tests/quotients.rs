//! Machines against their bisimulation quotients.

use super::machines::{Dice, from_table, parity, skipping};
use super::paths::without_elimination;
use super::writing;
use crate::analysis::frequency::{Precision, frequencies};
use crate::analysis::{analyse, blocks, decompose};
use crate::machine::{Source, Transducer};
use crate::support::control::Control;
use crate::support::tuning::Tuning;

/// Keeps a letter by the state that it leaves, or, in a group, by the state that it enters.
fn selector(dice: &mut Dice, size: usize, letters: usize, is_group: bool) -> Transducer {
    let steps = match is_group {
        true => dice.group(size, letters),
        false => dice.table(size, letters),
    };
    from_table(&steps, letters, |(from, letter, to)| {
        let state = if is_group { to } else { from };
        letter.to_string().repeat(usize::from(state % 3 != 1))
    })
}

fn chained(first: &Transducer, second: &Transducer) -> Transducer {
    first.compose(second, &Control::new()).unwrap()
}

#[test]
fn a_quotient_has_the_same_frequencies() {
    let tuning = Tuning {
        smallest_for_quotient: 0,
        ..Tuning::default()
    };
    let control = Control::tuned(tuning, None);
    let (mut found, mut uneven) = (0, 0);
    for seed in 0..600 {
        let mut dice = Dice::new(seed);
        let (machine, size) = (dice.machine(), 2 + dice.below(3));
        let (read, written) = (machine.input().len(), machine.output().len());
        let machine = match seed % 4 {
            0 => chained(&selector(&mut dice, size, read, false), &machine),
            1 => chained(&selector(&mut dice, size, read, true), &machine),
            2 => chained(&machine, &selector(&mut dice, size, written, true)),
            _ if read == 2 => chained(&dice.keyed(size), &machine),
            _ => machine,
        };
        let source = if seed % 3 == 0 {
            dice.source(read)
        } else {
            Source::default()
        };
        let analysis = decompose(machine, &source, &control).unwrap();
        for component in writing(&analysis) {
            let all = Vec::from_iter(blocks(component.output(), 3).unwrap());
            let mut steps = component.steps().unwrap();
            while let Some(smaller) = steps.quotient(&control).unwrap() {
                let [before, after] = [steps, smaller]
                    .map(|it| frequencies(it, &all, Precision::Exact, &control).unwrap());
                assert_eq!(before, after, "seed {seed}");
                found += 1;
                uneven += usize::from(!smaller.cache.eigenvectors.is_uniform(smaller.known()));
                steps = smaller;
            }
        }
    }
    assert!(found > 100 && uneven > 10, "{found}, {uneven}");
}

#[test]
fn a_selector_in_front_of_a_machine_costs_no_elimination() {
    let mut dice = Dice::new(3);
    let table = from_table(&dice.table(6, 2), 2, |(from, ..)| dice.word(2, from % 3));
    let [oblivious, group] = [false, true].map(|is_group| selector(&mut dice, 100, 2, is_group));
    let summary = |machine, control| {
        analyse(machine, &Source::default(), &control)
            .unwrap()
            .summary()
    };
    for second in [parity(12), table] {
        for first in [&oblivious, &group, &chained(&skipping(1), &group)] {
            let composed = chained(first, &second);
            assert!(composed.states().len() > 300);
            assert_eq!(
                summary(composed, without_elimination()),
                summary(second.clone(), Control::new())
            );
        }
    }
}

#[test]
fn a_group_with_a_few_states_split_in_two_is_merged_and_seen_to_be_a_group() {
    let (size, mut dice) = (400, Dice::new(5));
    let mut steps = dice.group(size, 2);
    // Two states pass silently to 1 and 4, on opposite letters. Merging those would spoil the group.
    for (on_0, on_1) in [(1, 4), (4, 1)] {
        let place = |letter, to| {
            steps
                .iter()
                .position(|it| (it.1, it.2) == (letter, to))
                .unwrap()
        };
        let (own, other) = (size + place(0, on_0), place(1, on_1));
        (steps[other].2, steps[own].2) = (steps[own].2, on_1);
    }
    for (state, twin) in [3, 50, 77].into_iter().zip(size..) {
        steps.iter_mut().find(|step| step.2 == state).unwrap().2 = twin;
        let copies = steps.iter().filter(|step| step.0 == state);
        let copies = Vec::from_iter(copies.map(|&(_, letter, to)| (twin, letter, to)));
        steps.extend(copies);
    }
    // The twins keep their letters, as their originals do.
    let is_kept = |state: usize| state >= size || state % 3 != 1;
    let machine = from_table(&steps, 2, |(_, letter, to)| {
        letter.to_string().repeat(is_kept(to).into())
    });
    let analysis = analyse(machine, &Source::default(), &without_elimination()).unwrap();
    assert_eq!(analysis.verdict(), crate::Verdict::Preserves);
    let method = analysis.component(0).unwrap().method();
    assert_eq!(method, Some("dimension-one"));
}
