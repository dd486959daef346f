//! What the public interface cannot reach: unlucky primes, and the views of the workbench.

#[path = "../../tests/engine/machines.rs"]
mod machines;

use num_rational::BigRational;
use num_traits::Zero;

use super::weighted::WeightedAutomaton;
use super::*;
use crate::explain::cell::Cell;
use crate::explain::trace::{Fate, Trace};
use crate::explain::{Stage, cell, table};
use crate::machine::Symbol;
use machines::{Dice, from_table};

fn random_analysis(seed: u64, control: &Control) -> Analysis {
    let mut dice = Dice::new(seed);
    let machine = dice.machine();
    let source = dice.source(machine.input().len());
    analyse(machine, &source, control).unwrap()
}

fn writing(analysis: &Analysis) -> impl Iterator<Item = Component<'_>> {
    analysis
        .components()
        .filter(|component| component.verdict().has_infinite_output())
}

#[test]
fn small_primes_change_no_answer() {
    for seed in 0..250 {
        let answers = |control: Control| {
            let analysis = random_analysis(seed, &control);
            let details = |component: Component| {
                (
                    component.witness().cloned(),
                    component.frequencies(2, &control),
                    component.minimal_dimension(&control),
                )
            };
            (
                analysis.summary(),
                analysis.domain_measure(&control),
                writing(&analysis).map(details).collect::<Vec<_>>(),
            )
        };
        assert_eq!(
            answers(Control::with_primes_from(3)),
            answers(Control::new()),
            "seed {seed}"
        );
    }
}

#[test]
fn small_primes_change_no_long_fraction() {
    let mut dice = Dice::new(2);
    let machine = from_table(&dice.table(200, 2), 2, |_| dice.word(2, 2));
    let witness = |control| {
        analyse(machine.clone(), &Source::default(), &control)
            .unwrap()
            .culprit()
            .unwrap()
            .witness()
            .cloned()
    };
    assert_eq!(
        witness(Control::with_primes_from(3)),
        witness(Control::new())
    );
}

#[test]
fn small_primes_find_the_invariant_subspace_of_a_composite() {
    let mut dice = Dice::new(5);
    let keep = |state: usize, letter: usize| {
        if state.is_multiple_of(2) {
            letter.to_string()
        } else {
            String::new()
        }
    };
    let first = from_table(&dice.group(6, 2), 2, |(_, letter, to)| keep(to, letter));
    let second = from_table(&dice.table(6, 2), 2, |(from, letter, _)| keep(from, letter));
    let control = Control::with_primes_from(3);
    let analysis = analyse(
        first.compose(&second, &control).unwrap(),
        &Source::default(),
        &control,
    )
    .unwrap();
    assert!(analysis.verdict() == Verdict::Preserves && !analysis.is_vacuous());
}

#[test]
fn a_bias_that_vanishes_modulo_the_first_prime_is_found() {
    // The Gray code's inverse keeps single symbols fair, and gives 00 half the chance of a 0.
    let sums = from_table(
        &[(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)],
        2,
        |(.., to)| to.to_string(),
    );
    for control in [
        Control::new(),
        Control::with_primes_from(3),
        Control::with_primes_from(101),
    ] {
        let product: u64 = crate::exact::primes(&control)
            .take(2)
            .map(|prime| u64::from(prime.get()))
            .product();
        // The chance of a 0 is 1/2 + product / 2⁶², which is 1/2 modulo the first two primes.
        let source = format!(
            "{}/{2},{}/{2}",
            (1 << 61) + product,
            (1 << 61) - product,
            1u64 << 62
        );
        let analysis = analyse(sums.clone(), &source.parse().unwrap(), &control).unwrap();
        let witness = analysis.culprit().unwrap().witness().unwrap();
        assert_eq!(witness.block, [Symbol(0); 2]);
        assert_eq!(
            &witness.frequency - &witness.expected,
            BigRational::new(product.into(), (1u64 << 63).into())
        );
    }
}

#[test]
fn the_trace_reaches_the_engines_verdict_and_its_relations_hold() {
    let control = Control::new();
    for seed in 0..120 {
        for component in writing(&random_analysis(seed, &control)) {
            let mut trace = Trace::default();
            for count in [2, usize::MAX] {
                trace.extend(component, count, &control).unwrap();
            }
            let differing = trace.steps.last().filter(|step| step.fate == Fate::Differs);
            assert_eq!(
                differing.map(|step| (&step.word, &step.weight)),
                component
                    .witness()
                    .map(|witness| (&witness.block, &witness.frequency))
            );
            for step in &trace.steps {
                let Fate::Dependent(terms) = &step.fate else {
                    continue;
                };
                for column in 0..table::shape(component, Stage::E).1 {
                    assert_eq!(
                        step.vector.get(column),
                        terms
                            .iter()
                            .map(|(earlier, factor)| trace.steps[*earlier].vector.get(column)
                                * factor)
                            .sum()
                    );
                }
            }
        }
    }
}

fn weight(automaton: &WeightedAutomaton, word: &[Symbol]) -> BigRational {
    let step = |vector: Vec<BigRational>, symbol: &Symbol| {
        let mut next = vec![BigRational::zero(); vector.len()];
        for transition in automaton
            .transitions
            .iter()
            .filter(|transition| transition.symbol == *symbol)
        {
            next[transition.to] += &vector[transition.from] * &transition.weight;
        }
        next
    };
    word.iter()
        .fold(automaton.initial.clone(), step)
        .into_iter()
        .sum()
}

#[test]
fn the_trimmed_and_minimal_automata_give_the_frequencies() {
    let control = Control::new();
    for seed in 0..50 {
        for component in writing(&random_analysis(seed, &control)) {
            let (trimmed, minimal) = (
                component.trimmed_automaton(&control).unwrap(),
                component.minimal_automaton(&control).unwrap(),
            );
            assert_eq!(
                Ok(minimal.states.len()),
                component.minimal_dimension(&control)
            );
            for (block, frequency) in blocks(component.output(), 3)
                .unwrap()
                .zip(component.frequencies(3, &control).unwrap())
            {
                assert_eq!(
                    [weight(&trimmed, &block), weight(&minimal, &block)],
                    [frequency.clone(), frequency],
                    "seed {seed}"
                );
            }
        }
    }
}

/// The value of `1 + 1/2·1/3 / (2/3)`.
fn evaluate(sum: &str) -> BigRational {
    let product = |text: &str| {
        text.trim_matches(['(', ')'])
            .split('·')
            .map(|factor| factor.parse::<BigRational>().unwrap())
            .product::<BigRational>()
    };
    sum.split(" + ")
        .map(|term| {
            term.split_once(" / ").map_or_else(
                || product(term),
                |(above, below)| product(above) / product(below),
            )
        })
        .sum()
}

#[test]
fn every_explanation_adds_up_to_its_cell() {
    let (control, mut dice, mut checked) = (Control::new(), Dice::new(0), 0);
    for seed in 0..60 {
        for component in random_analysis(seed, &control).components() {
            for stage in table::stages(component).repeat(3) {
                let (rows, columns) = table::shape(component, stage);
                let cell = Cell {
                    stage,
                    row: dice.below(rows),
                    column: dice.below(columns),
                };
                let explanation = cell::explain(component, cell, &control).unwrap();
                let sides: Vec<&str> = explanation.formula.split(" = ").collect();
                let value = table::row(component, stage, cell.row, &control)
                    .unwrap()
                    .get(cell.column);
                if sides.len() == 2 {
                    assert!(value.is_integer(), "{}", explanation.formula);
                } else if sides.len() == 4 && !sides[2].contains(['≈', '…']) {
                    assert_eq!(
                        evaluate(sides[2]),
                        value,
                        "seed {seed}: {}",
                        explanation.formula
                    );
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 200);
}
