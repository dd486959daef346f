//! Sources with memory against their generators, composed in front; and targets.

use std::collections::BTreeSet;

use borel::{
    Analysis, BigRational, Bounds, Control, ImportOptions, Session, Source, Statistics,
    StatisticsOptions, Transducer, Verdict, analyse_parametric, import,
};

use crate::machines::{Dice, digits};
use crate::properties::{analysed, writing_components};

pub fn machine(lines: &str) -> Transducer {
    let session = import(lines, &ImportOptions::default()).unwrap().session;
    (*session.transducer).clone()
}

fn example(text: &str) -> Transducer {
    (*Session::from_ron(text).unwrap().transducer).clone()
}

/// For each component that writes, its rate and the frequencies of some blocks.
fn laws(analysis: &Analysis) -> BTreeSet<Vec<BigRational>> {
    let (output, control) = (analysis.transducer().output(), Control::new());
    let blocks = ["0", "1", "00", "10", "010", "1101"].map(|it| output.parse_word(it).unwrap());
    let law = |it: borel::Component| {
        let rate = it.output_rate(&control).unwrap();
        [it.frequencies(&blocks, &control).unwrap(), vec![rate]].concat()
    };
    writing_components(analysis).map(law).collect()
}

fn figures(analysis: &Analysis) -> Statistics {
    let component = writing_components(analysis).next().unwrap();
    Statistics::of(component, &StatisticsOptions::default(), &Control::new()).unwrap()
}

fn overlap(left: &Option<Bounds>, right: &Option<Bounds>) -> bool {
    let [left, right] = [left, right].map(|it| it.as_ref().unwrap());
    left.lower <= right.upper && right.lower <= left.upper
}

#[test]
fn a_hidden_source_is_its_generator_composed_in_front() {
    let (control, mut compared) = (Control::new(), 0);
    for seed in 0..300 {
        let mut dice = Dice::new(seed);
        let machine = dice.machine();
        let (generator, source) = dice.generator(machine.input().len(), seed % 2 == 0);
        let direct = analysed(&machine, &source);
        if direct.verdict() == Verdict::Ambiguous {
            continue;
        }
        let composed = analysed(
            &generator.compose(&machine, &control).unwrap(),
            &Source::default(),
        );
        assert_eq!(direct.verdict(), composed.verdict(), "seed {seed}");
        assert_eq!(
            direct.domain_measure(&control),
            composed.domain_measure(&control),
            "seed {seed}"
        );
        assert_eq!(laws(&direct), laws(&composed), "seed {seed}");
        compared += laws(&direct).len();
    }
    assert!(compared > 100);
}

#[test]
fn a_chain_of_order_2_is_a_table_of_its_contexts() {
    for seed in 0..60 {
        let mut dice = Dice::new(seed);
        let machine = dice.machine();
        if machine.input().len() != 2 {
            continue;
        }
        let (mut rows, mut table) = (Vec::new(), Vec::new());
        for context in ["-", "0", "1", "00", "01", "10", "11"] {
            let zero = if context.len() == 2 {
                1 + dice.below(5)
            } else {
                3
            };
            let chances = [zero, 6 - zero].map(|it| format!("{it}/6"));
            for (symbol, chance) in ["0", "1"].into_iter().zip(&chances) {
                let next = format!("{}{symbol}", context[context.len() - 1..].trim_matches('-'));
                table.push([context, symbol, chance, &next].map(String::from));
            }
            rows.extend((context.len() == 2).then(|| chances.join(",")));
        }
        let sources = [
            rows.join(";").parse().unwrap(),
            Source::hidden(table).unwrap(),
        ];
        let [chain, table] = sources.map(|it| analysed(&machine, &it));
        assert_eq!(laws(&chain), laws(&table), "seed {seed}");
        assert_eq!(
            chain.domain_measure(&Control::new()),
            table.domain_measure(&Control::new())
        );
    }
}

#[test]
fn the_statistics_use_the_entropy_of_the_letters_and_not_of_the_hidden_run() {
    let doubling = machine("a -> a 0|0, 1|11");
    for seed in 0..8 {
        let (generator, source) = Dice::new(seed).generator(2, true);
        let direct = figures(&analysed(&doubling, &source));
        let composed = generator.compose(&doubling, &Control::new()).unwrap();
        let composed = figures(&analysed(&composed, &Source::default()));
        assert_eq!(direct.collision, Some(None), "seed {seed}");
        assert!(overlap(&direct.entropy, &composed.entropy), "seed {seed}");
        assert!(
            overlap(&direct.min_entropy, &composed.min_entropy),
            "seed {seed}"
        );
        let entropy = direct.entropy.unwrap();
        assert!(
            entropy.upper - entropy.lower < "1/10000".parse().unwrap(),
            "seed {seed}"
        );
    }
}

#[test]
fn two_inputs_collide_even_if_they_part_in_different_hidden_states() {
    // After 0, the hidden state alone decides between 1 and 2, which are written alike.
    let rows = [
        ["s", "0", "1/2", "l"],
        ["s", "0", "1/2", "r"],
        ["l", "1", "1", "s"],
        ["r", "2", "1", "s"],
    ];
    let found = figures(&analysed(
        &machine("a -> a 0|0, 1|1, 2|1"),
        &Source::hidden(rows).unwrap(),
    ));
    let inputs = found.collision.unwrap().unwrap().inputs;
    assert_eq!(inputs.map(|it| digits(3).spell(&it)), ["1", "2"]);
}

#[test]
fn formulas_under_a_table_have_the_values_of_its_numbers() {
    let extractor = example(include_str!("../../assets/gallery/von-neumann.ron"));
    let table = "state,symbol,probability,next;a,0,p,a;a,1,1/2,a;a,0,1/2-p,b;b,0,q,b;b,1,1-q,a";
    let (source, control) = (Source::with_parameters(table).unwrap(), Control::new());
    let block = extractor.output().parse_word("00").unwrap();
    let formulas = analyse_parametric(extractor.clone(), &source, &control).unwrap();
    let formula = formulas
        .components()
        .find_map(|it| it.frequency(&block, &control).ok());
    let numbers = analysed(&extractor, &source.at("p=1/7,q=2/5").unwrap());
    let number = writing_components(&numbers)
        .next()
        .unwrap()
        .frequency(&block, &control);
    let point = ["1/7", "2/5"].map(|it| it.parse().unwrap());
    assert_eq!(formula.unwrap().at(&point), number.ok());
}

#[test]
fn a_selector_keeps_every_coin_but_not_every_chain() {
    let (selector, control) = (
        machine("a -> a 0|\na -> b 1|\nb -> a 0|0\nb -> b 1|1"),
        Control::new(),
    );
    let against_itself = |machine: &Transducer, text| {
        let law = Source::with_parameters(text).unwrap();
        let analysis = analyse_parametric(machine.clone(), &law, &control).unwrap();
        analysis.against(&law, &control).unwrap()
    };
    assert_eq!(
        against_itself(&selector, "p,1-p").verdict(),
        Verdict::Preserves
    );
    let copy = machine("a -> a 0|0, 1|1");
    assert_eq!(
        against_itself(&copy, "a,1-a;1-b,b").verdict(),
        Verdict::Preserves
    );
    let sticky = against_itself(&selector, "a,1-a;1/3,2/3");
    let witness = sticky.components().find_map(|it| it.witness()).unwrap();
    assert_eq!(witness.frequency.to_string(), "1/3");
    assert_eq!(
        witness.expected_formula.at(&["1/2".parse().unwrap()]),
        "2/5".parse().ok()
    );
    let special = sticky.preserves_at(&control).unwrap();
    assert_eq!(special[0].bounds.exact(), "1/3".parse().ok().as_ref());
}

#[test]
fn a_target_without_one_law_is_refused() {
    let (copy, control) = (machine("a -> a 0|0, 1|1"), Control::new());
    let coin =
        analyse_parametric(copy, &Source::with_parameters("p,1-p").unwrap(), &control).unwrap();
    for (target, cause) in [
        ("1,0;0,1", "can end up in `0` or in `1`"),
        (
            "1/4,1/4,1/2",
            "the target is for 3 symbols, but the output alphabet has 2",
        ),
        ("q,1-q", "the parameter q, which the source lacks"),
        ("2p,1-2p", "1-2*p is not positive"),
    ] {
        let error = coin
            .against(&Source::with_parameters(target).unwrap(), &control)
            .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
