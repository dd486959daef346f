//! First occurrences against sums that are worked out in fractions.

use std::collections::{BTreeMap, BTreeSet};

use borel::{
    BigRational, Bounds, Control, FirstOccurrence, Pattern, Precision, Session, Source, Transducer,
    Verdict, decompose,
};

use crate::machines::{Dice, digits};
use crate::properties::analysed;
use crate::sources::machine;

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

fn first(machine: &Transducer, source: &Source, block: &str, within: u64) -> FirstOccurrence {
    let (block, control) = (
        Pattern::parse(machine.output(), block).unwrap(),
        Control::new(),
    );
    let analysis = decompose(machine.clone(), source, &control).unwrap();
    let found = FirstOccurrence::of(&analysis, &[block], within, Precision::Exact, &control);
    found.unwrap().remove(0)
}

fn assert_tight(bounds: &Bounds, exact: &BigRational) {
    assert!(bounds.contains(exact), "{bounds:?} misses {exact}");
    assert!(
        (&bounds.upper - &bounds.lower) * number("1000000000") <= *exact,
        "{bounds:?}"
    );
}

fn wait(found: &FirstOccurrence) -> Option<String> {
    Some(
        found
            .mean_wait
            .clone()
            .unwrap()?
            .exact()
            .unwrap()
            .to_string(),
    )
}

/// The adaptive proportion test: an alarm when the first sample of a window comes `cutoff` times.
/// It stops after one window, unless it `repeats`.
fn proportion_test(window: usize, cutoff: usize, repeats: bool) -> Transducer {
    let mut test = Transducer::new(digits(2), digits(2));
    test.set_initial("start", true);
    for first in ["0", "1"] {
        test.add_transition("start", first, "", &format!("{first}/1/1"))
            .unwrap();
        for (seen, count) in (1..window).flat_map(|seen| (1..=seen).map(move |count| (seen, count)))
        {
            for letter in ["0", "1"] {
                let more = count + usize::from(letter == first);
                let alarm = if more == cutoff && more > count {
                    "1"
                } else {
                    ""
                };
                let to = match repeats && seen + 1 == window {
                    true => "start".into(),
                    false => format!("{first}/{}/{more}", seen + 1),
                };
                test.add_transition(&format!("{first}/{seen}/{count}"), letter, alarm, &to)
                    .unwrap();
            }
        }
    }
    test
}

/// The chance of at least `least` successes in `trials`.
fn binomial_tail(trials: i32, least: i32, chance: &BigRational) -> BigRational {
    let (mut ways, mut sum) = (number("1"), number("0"));
    for successes in (least..=trials).rev() {
        sum += &ways * chance.pow(successes) * (number("1") - chance).pow(trials - successes);
        ways *= BigRational::new(successes.into(), (trials - successes + 1).into());
    }
    sum
}

#[test]
fn a_window_of_the_proportion_test_has_the_binomial_sum() {
    for (window, cutoff, zero) in [(32, 24, "1/2"), (40, 31, "7/10"), (110, 109, "1/2")] {
        let chances = [number(zero), number("1") - number(zero)];
        let tail = |it: &BigRational| it * binomial_tail(window - 1, cutoff - 1, it);
        let exact: BigRational = chances.iter().map(tail).sum();
        let (test, source) = (
            proportion_test(window as usize, cutoff as usize, false),
            Source::bernoulli(chances).unwrap(),
        );
        for within in [window as u64, u64::MAX] {
            let found = first(&test, &source, "1", within);
            assert_tight(&found.probability, &exact);
            assert_eq!(wait(&found), None);
        }
    }
}

#[test]
fn many_windows_are_a_geometric_series() {
    let once = binomial_tail(15, 14, &number("1/2"));
    let found = first(
        &proportion_test(16, 15, true),
        &Source::default(),
        "1",
        16 * 500 + 15,
    );
    let quiet = (number("1") - once).pow(500);
    assert_tight(
        &found.probability,
        &(number("1") - quiet * (number("1") - number("1/16384"))),
    );
}

#[test]
fn a_rare_word_in_a_very_long_stream_keeps_its_digits() {
    // It cannot overlap itself, so the chance is within its own square of the expected count.
    let (word, within) = ("0".repeat(159) + "1", 1_000_000_000_000_000_000);
    let expected = number(&(within - 159).to_string()) * number("1/2").pow(160);
    let copy = first(
        &machine("a -> a 0|0, 1|1"),
        &Source::default(),
        &word,
        within,
    );
    assert_tight(&copy.probability, &expected);
    assert_eq!(wait(&copy), Some(number("2").pow(160).to_string()));
}

#[test]
fn squaring_takes_over_where_the_weights_never_settle() {
    // It waits for a 1, and then for another.
    let (rare, within) = (number("1/1000000000000"), 1_000_000u64);
    let source = Source::bernoulli([number("1") - &rare, rare.clone()]).unwrap();
    let found = first(
        &machine("a -> a 0|\na -> b 1|\nb -> b 0|, 1|1"),
        &source,
        "1",
        within,
    );
    // By inclusion and exclusion; the next term is 10⁻¹⁹ of the first.
    let ways = |count: u64| {
        (0..count)
            .map(|it| BigRational::new((within - it).into(), (it + 1).into()))
            .product::<BigRational>()
    };
    let term = |(count, factor): (u64, &str)| number(factor) * ways(count) * rare.pow(count as i32);
    assert_tight(
        &found.probability,
        &[(2, "1"), (3, "-2"), (4, "3")].map(term).iter().sum(),
    );
    assert_eq!(wait(&found).as_deref(), Some("2000000000000"));
}

#[test]
fn random_machines_agree_with_listing_every_input() {
    let (mut guessers, within) = (0, 5);
    for seed in 0..150 {
        let mut dice = Dice::new(seed);
        let subject = dice.machine();
        let analysis = analysed(&subject, &Source::default());
        let control = Control::new();
        if analysis.verdict() == Verdict::Ambiguous {
            continue;
        }
        let block = ["1", "01", "110", "0?1"][dice.below(4)];
        let is_written = |word: &str| {
            let fits = |part: &[u8]| {
                part.iter()
                    .zip(block.bytes())
                    .all(|(&a, b)| a == b || b == b'?')
            };
            word.as_bytes().windows(block.len()).any(fits)
        };
        // Each path from the start, by its end and its output. It stops once it has written the block.
        let starts = subject.states().filter(|&it| subject.is_initial(it));
        let mut paths = BTreeMap::from_iter(starts.map(|it| ((it, String::new()), number("1"))));
        for _ in 0..within {
            for ((state, word), chance) in std::mem::take(&mut paths) {
                if is_written(&word) {
                    *paths.entry((state, word)).or_default() += chance;
                    continue;
                }
                let leaving = subject.transitions().iter().filter(|it| it.from == state);
                for step in BTreeSet::from_iter(leaving) {
                    let end = (
                        step.to,
                        word.clone() + &subject.output().spell(step.write()),
                    );
                    *paths.entry(end).or_default() +=
                        &chance / number(&subject.input().len().to_string());
                }
            }
        }
        let steps = BTreeSet::from_iter(subject.transitions());
        let guesses = subject
            .states()
            .filter(|&it| subject.is_initial(it))
            .count()
            != 1
            || BTreeSet::from_iter(steps.iter().map(|it| (it.from, it.read))).len() < steps.len();
        let future = |state| {
            if !guesses {
                return number("1");
            }
            let mut from_there = subject.clone();
            (subject.states()).for_each(|it| from_there.set_initial(subject.name(it), it == state));
            // It can be ambiguous only from a state that no path reaches.
            analysed(&from_there, &Source::default())
                .domain_measure(&control)
                .unwrap_or_default()
        };
        let futures = Vec::from_iter(subject.states().map(future));
        let hits = paths.into_iter().filter(|((_, word), _)| is_written(word));
        let exact = hits
            .map(|((state, _), chance)| chance * &futures[state.index()])
            .sum();
        assert_tight(
            &first(&subject, &Source::default(), block, within).probability,
            &exact,
        );
        guessers += usize::from(guesses && exact != number("0"));
    }
    assert!(guessers > 5);
}

#[test]
fn a_guess_and_a_hidden_source_have_the_wait_of_their_plain_forms() {
    // It writes each letter one step early.
    let mut early = machine("z -> z 0|0\nz -> o 0|1\no -> z 1|0\no -> o 1|1");
    early.set_initial("o", true);
    assert_eq!(
        wait(&first(&early, &Source::default(), "11", 9)).as_deref(),
        Some("6")
    );

    let test = Session::from_ron(include_str!("../../assets/gallery/repetition-count.ron"))
        .unwrap()
        .transducer;
    for seed in 0..6 {
        let (generator, source) = Dice::new(seed).generator(2, true);
        let composed = generator.compose(&test, &Control::new()).unwrap();
        let [direct, composed] = [(&*test, &source), (&composed, &Source::default())]
            .map(|it| first(it.0, it.1, "1", 100_000));
        assert!(
            direct.probability.lower <= composed.probability.upper,
            "seed {seed}"
        );
        assert!(
            composed.probability.lower <= direct.probability.upper,
            "seed {seed}"
        );
        assert_eq!(wait(&direct), wait(&composed), "seed {seed}");
    }
}
