//! An unlucky prime costs another prime, never a wrong answer.

use num_rational::BigRational;

use super::machines::{Dice, from_table, parity};
use super::{random_analysis, writing};
use crate::analysis::{Component, Verdict, analyse};
use crate::machine::{Source, Symbol};
use crate::support::control::Control;

#[test]
fn small_primes_change_no_answer() {
    for seed in 0..250 {
        let answers = |control: Control| {
            let analysis = random_analysis(seed, &control);
            let details = |component: Component| {
                (
                    component.witness().cloned(),
                    component.frequencies_of_length(2, &control),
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
fn an_earlier_difference_that_several_primes_miss_is_found() {
    // On a fair coin the witness is 0000. A bias that vanishes modulo
    // the first three primes makes 00 differ, so those primes all find the later block.
    let control = Control::new();
    let primes = crate::exact::primes(&control).take(3);
    let product: u128 = primes.map(|prime| u128::from(prime.get())).product();
    let half = 1u128 << 100;
    let source = format!("{}/{2},{}/{2}", half + product, half - product, 2 * half);
    // The running sum of the input keeps single symbols fair under any coin.
    let sums = from_table(
        &[(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)],
        2,
        |(.., to)| to.to_string(),
    );
    let machine = sums.compose(&parity(3), &control).unwrap();
    let witness = |source: &Source| {
        let analysis = analyse(machine.clone(), source, &control).unwrap();
        analysis.culprit().unwrap().witness().unwrap().block.len()
    };
    assert_eq!(
        [
            witness(&Source::default()),
            witness(&source.parse().unwrap())
        ],
        [4, 2]
    );
}
