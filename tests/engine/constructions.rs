//! Selectors and composition.

use borel::{Control, Error, Selection, Source, Symbol, Theorem, Transducer, Verdict};

use crate::machines::{Dice, digits, from_table};
use crate::properties::{analysed, writing_components};

fn with_final_states(mut automaton: Transducer, dice: &mut Dice) -> Transducer {
    (1..automaton.states().len())
        .for_each(|state| automaton.set_accepting(&state.to_string(), dice.below(2) == 0));
    automaton
}

fn oblivious_selector(dice: &mut Dice, letters: usize) -> Transducer {
    let size = 1 + dice.below(7);
    with_final_states(
        from_table(&dice.table(size, letters), letters, |_| String::new()),
        dice,
    )
    .selector(Selection::Oblivious)
    .unwrap()
}

fn group_selector(dice: &mut Dice, letters: usize) -> Transducer {
    let size = 1 + dice.below(7);
    let steps = dice.group(size, letters);
    with_final_states(from_table(&steps, letters, |_| String::new()), dice)
        .selector(Selection::NonOblivious)
        .unwrap()
}

#[test]
fn oblivious_and_group_selectors_preserve_normality() {
    for seed in 0..100 {
        let (mut dice, letters) = (Dice::new(seed), 2 + seed as usize % 2);
        let oblivious = analysed(&oblivious_selector(&mut dice, letters), &Source::default());
        assert_eq!(
            (oblivious.verdict(), oblivious.class().theorem),
            (Verdict::Preserves, Some(Theorem::Agafonov)),
            "seed {seed}"
        );
        let group = analysed(&group_selector(&mut dice, letters), &Source::default());
        assert_eq!(group.verdict(), Verdict::Preserves, "seed {seed}");
        assert!(
            group.class().group
                && group.class().selector
                && group.class().theorem.is_some()
                && !group.is_vacuous()
        );
    }
}

#[test]
fn selecting_the_ones_does_not_preserve_normality() {
    let select = |selection| {
        analysed(
            &Transducer::regex_selector("(0|1)*1", &digits(2), selection, &Control::new()).unwrap(),
            &Source::default(),
        )
    };
    assert_eq!(select(Selection::Oblivious).verdict(), Verdict::Preserves);
    let ones = select(Selection::NonOblivious);
    assert_eq!(
        ones.summary(),
        "Does not preserve normality: block 0 has frequency 0, not 1/2"
    );
    assert!(
        ones.class().selector
            && !ones.class().oblivious
            && !ones.class().group
            && ones.class().theorem.is_none()
    );
}

#[test]
fn a_missing_transition_ends_the_selection_and_a_second_one_is_refused() {
    let mut zeros = from_table(&[(0, 0, 0)], 2, |_| "1".into());
    let selector = zeros.selector(Selection::Oblivious).unwrap();
    assert_eq!(
        selector
            .output()
            .spell(&certain_output(&selector, &digits(2).parse_word("00101").unwrap()).unwrap()),
        "001"
    );
    zeros.add_transition("0", "0", "", "1").unwrap();
    assert!(
        matches!(zeros.selector(Selection::Oblivious), Err(Error::Invalid(cause)) if cause.contains("state `0` reads `0`"))
    );
}

fn certain_output(machine: &Transducer, input: &[Symbol]) -> Option<Vec<Symbol>> {
    let (mut runner, mut output) = (
        analysed(machine, &Source::default()).runner().unwrap(),
        Vec::new(),
    );
    for &symbol in input {
        output.extend(runner.read(symbol).unwrap()?);
    }
    Some(output)
}

/// The output of the accepting run on `prefix cycle cycle …`, in the same form. It is found by
/// looking at every run, so it also settles acceptance, which no finite input can.
fn lasso_output(
    machine: &Transducer,
    (prefix, cycle): &(Vec<Symbol>, Vec<Symbol>),
) -> Option<(Vec<Symbol>, Vec<Symbol>)> {
    let word = [&prefix[..], cycle].concat();
    let mut paths: Vec<Vec<_>> = machine
        .states()
        .filter(|&state| machine.is_initial(state))
        .map(|state| vec![(state, 0, &[][..])])
        .collect();
    while let Some(path) = paths.pop() {
        let (state, place, _) = path[path.len() - 1];
        if let Some(first) = path[..path.len() - 1]
            .iter()
            .position(|step| (step.0, step.1) == (state, place))
        {
            if path[first..]
                .iter()
                .any(|step| machine.is_accepting(step.0))
            {
                return Some(
                    [&path[..=first], &path[first + 1..]]
                        .map(|steps| steps.iter().flat_map(|step| step.2).copied().collect())
                        .into(),
                );
            }
            continue;
        }
        let next = if place + 1 == word.len() {
            prefix.len()
        } else {
            place + 1
        };
        let steps = machine
            .transitions()
            .iter()
            .filter(|step| step.from == state && step.read == word[place]);
        paths.extend(steps.map(|step| [&path[..], &[(step.to, next, step.write())]].concat()));
    }
    None
}

#[test]
fn the_composite_is_one_machine_after_the_other() {
    let (mut accepted, mut rejected, mut ran) = (0, 0, 0);
    for seed in 0..500 {
        let mut dice = Dice::new(seed);
        let (first, second) = (dice.machine(), dice.machine());
        let is_ambiguous =
            |machine| analysed(machine, &Source::default()).verdict() == Verdict::Ambiguous;
        if first.output().len() > second.input().len() {
            assert!(
                matches!(first.compose(&second, &Control::new()), Err(Error::Invalid(cause)) if cause.contains("writes `2`"))
            );
        }
        if first.output().len() > second.input().len()
            || is_ambiguous(&first)
            || is_ambiguous(&second)
        {
            continue;
        }
        let composite = first.compose(&second, &Control::new()).unwrap();
        assert!(!is_ambiguous(&composite), "seed {seed}");
        assert_eq!(
            analysed(&composite, &Source::default())
                .useless_states()
                .count(),
            0
        );
        let mut word = |length| {
            first
                .input()
                .parse_word(&dice.word(first.input().len(), length))
                .unwrap()
        };
        for length in 1..6 {
            let input = (word(2), word(length));
            let in_turn = lasso_output(&first, &input)
                .filter(|middle| !middle.1.is_empty())
                .and_then(|middle| lasso_output(&second, &middle));
            let unrolled = |(prefix, cycle): (Vec<Symbol>, Vec<Symbol>)| {
                prefix
                    .into_iter()
                    .chain(cycle.into_iter().cycle())
                    .take(200)
                    .collect::<Vec<_>>()
            };
            *if in_turn.is_some() {
                &mut accepted
            } else {
                &mut rejected
            } += 1;
            assert_eq!(
                lasso_output(&composite, &input).map(unrolled),
                in_turn.map(unrolled),
                "seed {seed}"
            );
        }
        let input = word(60);
        if let Some(at_once) = certain_output(&composite, &input) {
            // The composite may be sure of more, since it looks further ahead.
            let in_turn =
                certain_output(&second, &certain_output(&first, &input).unwrap()).unwrap();
            assert!(at_once.starts_with(&in_turn), "seed {seed}");
            ran += usize::from(in_turn.len() > 5);
        }
    }
    assert!(
        accepted > 100 && rejected > 100 && ran > 20,
        "{accepted} {rejected} {ran}"
    );
}

#[test]
fn the_composite_of_preserving_machines_preserves() {
    let preserving = |dice: &mut Dice| loop {
        let machine = match dice.below(4) {
            0 => oblivious_selector(dice, 2),
            1 => group_selector(dice, 2),
            _ => dice.machine(),
        };
        let analysis = analysed(&machine, &Source::default());
        if (machine.input().len(), machine.output().len()) == (2, 2)
            && analysis.verdict() == Verdict::Preserves
            && !analysis.is_vacuous()
        {
            return machine;
        }
    };
    let mut proper = 0;
    for seed in 0..60 {
        let mut dice = Dice::new(seed);
        let composite = preserving(&mut dice)
            .compose(&preserving(&mut dice), &Control::new())
            .unwrap();
        let analysis = analysed(&composite, &Source::default());
        assert_eq!(analysis.verdict(), Verdict::Preserves, "seed {seed}");
        proper += writing_components(&analysis).count();
    }
    assert!(proper > 30);
}
