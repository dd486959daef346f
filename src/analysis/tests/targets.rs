//! Every path of the engine against a target, with the referee's frequencies on both sides.

use std::collections::BTreeSet;

use super::machines::Dice;
use super::paths::tunings;
use super::referee::Graph;
use super::writing;
use crate::analysis::equivalence::{Fate, Schutzenberger};
use crate::analysis::{blocks, decompose_against};
use crate::machine::{Source, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::tuning::Tuning;

/// The first block of up to five symbols on which two machines of one component differ.
fn first_difference(machines: [&Transducer; 2]) -> Option<Vec<Symbol>> {
    let [left, right] = machines.map(|machine| {
        let graphs = Graph::new(machine)
            .trimmed()
            .under(&Source::default())
            .components();
        (graphs.into_iter().find_map(|it| it.weighted(&it.alpha()?))).unwrap()
    });
    let mut all = (1..=5).flat_map(|length| blocks(machines[0].output(), length).unwrap());
    all.find(|block| {
        let word = Vec::from_iter(block.iter().map(|it| it.index()));
        left.frequency(&word) != right.frequency(&word)
    })
}

#[test]
fn every_path_finds_the_first_block_that_misses_a_target() {
    let (mut methods, mut lengths) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let (generator, target) = dice.generator(2, true);
        // Skipping letters in front changes no frequency.
        let mut skipper = Transducer::new(generator.input().clone(), generator.input().clone());
        skipper.set_initial("0", true);
        for (from, letter, to) in dice.table(2, 3) {
            let [from, letter, to] = [from, letter, to].map(|it| it.to_string());
            let word = if from == "0" { &letter } else { "" };
            skipper.add_transition(&from, &letter, word, &to).unwrap();
        }
        let sampler = match seed % 8 {
            0 => skipper.compose(&generator, &Control::new()).unwrap(),
            _ => dice.generator(2, true).0,
        };
        let first = first_difference([&sampler, &generator]);
        let length = first.as_ref().map(Vec::len);
        // Most pairs differ in one symbol, and a few of those are enough.
        if length == Some(1) && seed > 20 {
            continue;
        }
        lengths.insert(length);
        for tuning in tunings() {
            // No small basis cuts the rounds short under a target with memory.
            let quick_work = tuning.quick_work.min(20_000);
            let control = Control::tuned(
                Tuning {
                    quick_work,
                    ..tuning
                },
                None,
            );
            let analysis = decompose_against(
                sampler.clone().into(),
                &Source::default(),
                &target,
                &control,
            );
            let analysis = analysis.unwrap();
            analysis.complete(&control).unwrap();
            let component = writing(&analysis).next().unwrap();
            assert_eq!(
                component.witness().map(|it| &it.block),
                first.as_ref(),
                "seed {seed}"
            );
            methods.extend(component.method());

            let (steps, mut paper, mut last) =
                (component.steps().unwrap(), Schutzenberger::default(), None);
            while !paper.is_finished(steps) {
                last = Some(paper.next(steps, &control).unwrap());
            }
            let differing = last.filter(|it| it.fate == Fate::Differs);
            assert_eq!(differing.map(|it| it.word), first, "seed {seed}");
        }
    }
    assert!(
        [None, Some(1), Some(2), Some(3)]
            .iter()
            .all(|it| lengths.contains(it)),
        "{lengths:?}"
    );
    for method in [
        "dimension-one",
        "short-blocks",
        "small-basis",
        "two-sided-basis",
    ] {
        assert!(methods.contains(method), "{methods:?}");
    }
}
