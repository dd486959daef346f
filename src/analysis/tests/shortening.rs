//! Machines with idle steps, against the machines that are left without them.

use super::machines::{Dice, from_table, parity, skipping};
use super::paths::without_elimination;
use super::writing;
use crate::analysis::frequency::exact_frequencies;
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
fn a_shortened_machine_has_the_same_frequencies() {
    let tuning = Tuning {
        smallest_for_shortening: 0,
        ..Tuning::default()
    };
    let control = Control::tuned(tuning, None);
    let (mut shortened, mut uneven) = (0, 0);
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
            while let Some(shorter) = steps.shortened(&control).unwrap() {
                let [before, after] =
                    [steps, shorter].map(|it| exact_frequencies(it, &all, &control).unwrap());
                assert_eq!(before, after, "seed {seed}");
                shortened += 1;
                uneven += usize::from(!shorter.cache.eigenvectors.is_uniform(shorter.easy()));
                steps = shorter;
            }
        }
    }
    assert!(shortened > 100 && uneven > 10, "{shortened}, {uneven}");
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
