//! The referee against every path of the engine. The thresholds are lowered until machines of a few
//! states take the paths that are meant for millions.

use std::collections::BTreeSet;

use num_rational::BigRational;

use super::machines::{Dice, from_table, parity, scrambler, skipping};
use super::referee::{Graph, Weighted};
use super::writing;
use crate::analysis::{Analysis, ComponentVerdict, Precision, Verdict, analyse, blocks, decompose};
use crate::machine::{Source, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::tuning::Tuning;

/// No component is small, so each is spared the unsolved Perron vector for as long as can be.
pub(super) fn large() -> Tuning {
    Tuning {
        small_component: 0,
        cheap_eigenvector: 0,
        eigenvector_work: 0,
        smallest_for_sums: 2,
        ..Tuning::default()
    }
}

pub(super) fn tunings() -> [Tuning; 10] {
    [
        Tuning::default(),
        large(),
        Tuning {
            first_prime: Some(3),
            ..large()
        },
        Tuning {
            smallest_for_iteration: 0,
            smallest_for_two_teams: 3,
            exact_symbol_bits: 0,
            ..large()
        },
        Tuning {
            guesses: false,
            harmless_fill: 0,
            parallel_core: 0,
            ..large()
        },
        Tuning {
            patient_steps: 0,
            quick_work: 0,
            exact_symbol_bits: 0,
            ..large()
        },
        Tuning {
            cheap_eigenvector: 2,
            eigenvector_work: 2_000,
            ..large()
        },
        Tuning {
            quick_work: 0,
            first_prime: Some(3),
            ..Tuning::default()
        },
        Tuning {
            smallest_for_quotient: 0,
            ..Tuning::default()
        },
        Tuning {
            smallest_for_quotient: 0,
            ..large()
        },
    ]
}

/// Machines of every kind, under ordinary and awkward sources.
pub(super) fn case(seed: u64) -> (Transducer, Source) {
    let mut dice = Dice::new(seed);
    if seed.is_multiple_of(3) {
        return dice.subtle();
    }
    let machine = dice.machine();
    // The referee is cubic, and a Markov source multiplies the states.
    let source = match (machine.transitions().len(), seed % 3) {
        (..=6, 1) => dice.awkward_source(machine.input().len()),
        (..=9, _) => dice.source(machine.input().len()),
        _ => Source::default(),
    };
    (machine, source)
}

/// What the paper's algorithm says of a component that writes.
struct Ruling {
    weighted: Weighted,
    witness: Option<Vec<usize>>,
}

impl Ruling {
    fn frequency(&self, block: &[Symbol]) -> BigRational {
        self.weighted
            .frequency(&Vec::from_iter(block.iter().map(|symbol| symbol.index())))
    }
}

fn rulings(machine: &Transducer, source: &Source) -> Vec<Ruling> {
    let graph = Graph::new(machine).trimmed();
    if graph.is_ambiguous() {
        return Vec::new();
    }
    let ruling = |graph: Graph| {
        let weighted = graph.weighted(&graph.alpha()?)?;
        Some(Ruling {
            witness: weighted.witness(),
            weighted,
        })
    };
    graph
        .under(source)
        .components()
        .into_iter()
        .filter_map(ruling)
        .collect()
}

fn assert_verdicts(analysis: &Analysis, rulings: &[Ruling], control: &Control) {
    analysis.decide(control).unwrap();
    assert_eq!(writing(analysis).count(), rulings.len());
    for (component, ruling) in writing(analysis).zip(rulings) {
        let is_witness = |block: &[Symbol]| {
            block
                .iter()
                .map(|it| it.index())
                .eq(ruling.witness.iter().flatten().copied())
        };
        assert_eq!(component.bias().is_some(), ruling.witness.is_some());
        let Some(bias) = component.bias() else {
            continue;
        };
        assert!(
            bias.frequency.contains(&ruling.frequency(&bias.block))
                && !bias.frequency.contains(&bias.expected)
        );
        assert!(!bias.is_first || is_witness(&bias.block));
        let witness = component.find_witness(control).unwrap().unwrap();
        assert!(is_witness(&witness.block));
        assert_eq!(witness.frequency, ruling.frequency(&witness.block));
    }
}

/// The bounds hold the exact value, and are as narrow as was asked.
fn assert_frequencies(
    analysis: &Analysis,
    expected: &[(Vec<Vec<Symbol>>, Vec<BigRational>)],
    control: &Control,
) {
    for (component, (blocks, frequencies)) in writing(analysis).zip(expected) {
        let mut rates = Vec::new();
        for precision in [
            Precision::Digits(3),
            Precision::Digits(40),
            Precision::Readable,
            Precision::Exact,
        ] {
            let found = component
                .frequencies_to(blocks, precision, control)
                .unwrap();
            assert_eq!(found.len(), blocks.len());
            for (bounds, frequency) in found.iter().zip(frequencies) {
                assert!(
                    bounds.contains(frequency) && precision.is_met_by(bounds),
                    "{bounds:?} {frequency}"
                );
            }
            rates.push(component.output_rate_to(precision, control).unwrap());
        }
        assert!(rates.iter().all(|bounds| bounds.contains(&rates[3].lower)));
    }
}

#[test]
fn every_path_agrees_with_the_papers_algorithm() {
    let cases = std::env::var("BOREL_CASES").map_or(150, |count| count.parse().unwrap());
    let mut stages = BTreeSet::new();
    for seed in 0..cases {
        let ((machine, source), mut dice) = (case(seed), Dice::new(seed));
        let rulings = rulings(&machine, &source);
        let asked = |ruling: &Ruling| {
            let output = machine.output();
            let block = |length| output.parse_word(&dice.word(output.len(), length)).unwrap();
            let blocks = Vec::from([3, 1, 0, 2, 3].map(block));
            let frequencies = blocks.iter().map(|block| ruling.frequency(block)).collect();
            (blocks, frequencies)
        };
        let expected: Vec<_> = rulings.iter().map(asked).collect();
        for (index, tuning) in tunings()
            .into_iter()
            .enumerate()
            .filter(|_| !rulings.is_empty())
        {
            println!("seed {seed}, tuning {index}");
            let control = Control::tuned(tuning, None);
            let fresh = || decompose(machine.clone(), &source, &control).unwrap();
            assert_verdicts(&fresh(), &rulings, &control);
            let prepared = fresh();
            prepared.decide_for_witnesses(&control).unwrap();
            assert_verdicts(&prepared, &rulings, &control);
            assert_frequencies(&fresh(), &expected, &control);
            stages.extend(control.history());
        }
    }
    for stage in [
        "checking an invariant subspace",
        "looking for a small basis",
        "comparing the blocks of each length",
        "comparing the weighted automata",
        "deciding whether the radius is 1",
        "eliminating states in floating point",
        "enclosing a frequency",
        "enclosing the silent runs",
        "factoring the dense core",
        "looking for a bisimulation quotient",
        "lifting the stationary vector",
        "looking for any block that differs",
        "proving that the witness is the first",
        "refining the stationary vector",
        "looking for a basis of short fractions",
    ] {
        assert!(stages.contains(stage), "no case was {stage}");
    }
}

#[test]
fn a_whole_list_agrees_with_its_blocks_one_by_one() {
    let control = Control::new();
    let machine = parity(3);
    let analysis = decompose(machine, &"1/3,2/3".parse().unwrap(), &control).unwrap();
    let component = analysis.components().next().unwrap();
    let singly = blocks(component.output(), 7)
        .unwrap()
        .map(|block| component.frequency(&block, &control));
    assert_eq!(
        component.frequencies_of_length(7, &control),
        singly.collect()
    );
}

/// No dense core is allowed, as if the machine had a million states.
pub(super) fn without_elimination() -> Control {
    Control::tuned(
        Tuning {
            max_core: 0,
            ..large()
        },
        None,
    )
}

#[test]
fn a_verdict_needs_no_exact_fraction() {
    let (mut dice, control) = (Dice::new(4), without_elimination());
    let table = dice.table(400, 2);
    let random = from_table(&table, 2, |(from, ..)| dice.word(2, from % 3));
    let balanced = from_table(&table, 2, |_| ["", "01", "10"][dice.below(3)].into());
    for (machine, length) in [(random, 1), (balanced, 2)] {
        let analysis = decompose(machine.clone(), &Source::default(), &control).unwrap();
        assert_eq!(analysis.decide(&control), Ok(Verdict::DoesNotPreserve));
        let component = analysis.culprit().unwrap();
        assert!(matches!(
            component.find_witness(&control),
            Err(Error::Limit(_))
        ));

        let exact = analyse(machine, &Source::default(), &Control::new()).unwrap();
        let (bias, witness) = (
            component.bias().unwrap(),
            exact.culprit().unwrap().witness().unwrap(),
        );
        assert!(bias.is_first && bias.block == witness.block && bias.block.len() == length);
        assert!(bias.frequency.contains(&witness.frequency));
    }
}

#[test]
fn a_small_span_decides_whatever_the_stationary_vector() {
    let (keyed, control) = (Dice::new(6).keyed(300), without_elimination());
    let checked = keyed.compose(&parity(2), &control).unwrap();
    let summary = |machine| {
        analyse(machine, &Source::default(), &control)
            .unwrap()
            .summary()
    };
    assert!(summary(keyed).starts_with("Preserves normality: "));
    assert_eq!(
        summary(checked),
        "Does not preserve normality: block 000 has frequency 1/6, not 1/8"
    );
}

#[test]
fn short_vectors_decide_where_silent_runs_wander() {
    let tuning = Tuning {
        max_core: 0,
        exact_symbol_bits: 16,
        ..large()
    };
    let (mut dice, control) = (Dice::new(8), Control::tuned(tuning, None));
    let keeps = |(from, letter, _): (usize, usize, usize)| {
        letter.to_string().repeat(usize::from(from % 3 == 0))
    };
    let selector = from_table(&dice.table(40, 2), 2, keeps);
    let selected = dice.keyed(12).compose(&selector, &control).unwrap();
    let checked = selected.compose(&parity(2), &control).unwrap();
    let summary = |machine| {
        analyse(machine, &Source::default(), &control)
            .unwrap()
            .summary()
    };
    assert!(summary(selected).starts_with("Preserves normality: "));
    assert_eq!(
        summary(checked),
        "Does not preserve normality: block 000 has frequency 1/6, not 1/8"
    );
    assert!(
        control
            .history()
            .contains(&"looking for a basis of short fractions")
    );
}

#[test]
fn a_short_eigenvector_is_solved_for_before_any_large_basis() {
    let tuning = Tuning {
        cheap_eigenvector: 20,
        ..large()
    };
    let control = Control::tuned(tuning, None);
    let padded = skipping(0).compose(&parity(60), &control).unwrap();
    let analysis = analyse(padded, &Source::default(), &control).unwrap();
    let witness = analysis.culprit().unwrap().witness().unwrap();
    assert_eq!(witness.block.len(), 61);
    let attempts = control
        .history()
        .into_iter()
        .filter(|stage| stage.ends_with("a small basis"));
    assert_eq!(attempts.count(), 1);
}

#[test]
fn a_verdict_stands_when_its_first_witness_is_past_a_limit() {
    let control = Control::tuned(
        Tuning {
            max_bytes: 10_000,
            ..Tuning::default()
        },
        None,
    );
    let analysis = decompose(scrambler(7), &"0.9,0.1".parse().unwrap(), &control).unwrap();
    assert_eq!(analysis.decide(&control), Ok(Verdict::DoesNotPreserve));
    let component = analysis.culprit().unwrap();
    assert!(
        component
            .bias()
            .is_some_and(|bias| !bias.is_first && bias.block.len() == 8)
    );
    assert!(matches!(
        component.first_bias(&control),
        Err(Error::Limit(_))
    ));
    assert_eq!(component.verdict(), ComponentVerdict::DoesNotPreserve);
}

#[test]
fn long_output_words_count_against_the_limit_only_when_their_states_are_shown() {
    let mut dice = Dice::new(7);
    let machine = from_table(&dice.table(200, 2), 2, |_| {
        dice.shuffled(20)
            .iter()
            .map(|place| (place % 2).to_string())
            .collect()
    });
    let control = Control::tuned(
        Tuning {
            max_bytes: 400_000,
            ..Tuning::default()
        },
        None,
    );
    let analysis = analyse(machine, &Source::default(), &control).unwrap();
    let component = analysis.culprit().unwrap();
    assert!(
        component
            .witness()
            .is_some_and(|witness| witness.block.len() == 2)
    );
    assert!(matches!(
        component.matrix(crate::Stage::PiHat, &control),
        Err(Error::Limit(_))
    ));
}
