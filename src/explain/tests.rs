//! What is shown agrees with what was decided.

use num_rational::BigRational;
use num_traits::Zero;

use super::cell::{self, Cell};
use super::trace::{Fate, Trace};
use super::{Stage, table};
use crate::analysis::blocks;
use crate::analysis::tests::machines::Dice;
use crate::analysis::tests::{random_analysis, writing};
use crate::analysis::weighted::WeightedAutomaton;
use crate::machine::Symbol;
use crate::support::control::Control;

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
                .zip(component.frequencies_of_length(3, &control).unwrap())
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
            for stage in Vec::from_iter(super::outline::stages(component)).repeat(3) {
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
