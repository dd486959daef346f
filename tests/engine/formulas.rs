//! Sources with parameters, against the numeric engine.

use borel::{
    BigRational, ComponentVerdict, Control, Error, Formula, ParametricAnalysis,
    ParametricStatistics, Source, Stage, Statistic, Statistics, StatisticsOptions, Symbol,
    Transducer, Verdict, analyse, analyse_parametric,
};

use crate::machines::{Dice, from_table, parity};
use crate::properties::analysed;

fn for_every_value(machine: &Transducer, source: &str) -> ParametricAnalysis {
    let source = Source::with_parameters(source).unwrap();
    analyse_parametric(machine.clone(), &source, &Control::new()).unwrap()
}

/// Each is positive when its parameters are between 0 and 1/3.
fn family(dice: &mut Dice, letters: usize) -> &'static str {
    let families: &[&str] = match letters {
        2 => &[
            "p,1-p",
            "1/2+e,1/2-e",
            "a,1-a;1-b,b",
            "1-p,p;1,0",
            "a,1-a;1-a,a",
        ],
        _ => &[
            "p,q,1-p-q",
            "p,p,1-2p",
            "p,0,1-p",
            "a,0,1-a;b,b,1-2b;0,1/3,2/3",
        ],
    };
    families[dice.below(families.len())]
}

/// The values, and the source with them. Their denominator is too large for a small machine's
/// special values.
fn random_point(dice: &mut Dice, source: &Source) -> (Vec<BigRational>, Source) {
    let value = |_| BigRational::new((1 + dice.below(330_000)).into(), 1_000_003.into());
    let point = Vec::from_iter(source.parameters().iter().map(value));
    let values = source.parameters().iter().zip(&point);
    let values = Vec::from_iter(values.map(|(name, value)| format!("{name}={value}")));
    (point, source.at(&values.join(",")).unwrap())
}

fn assert_agrees_at_a_random_point(machine: &Transducer, family: &str, dice: &mut Dice) -> Verdict {
    let (formulas, control) = (for_every_value(machine, family), &Control::new());
    let (point, source) = random_point(dice, &Source::with_parameters(family).unwrap());
    let (numbers, at) = (analysed(machine, &source), |it: &Formula| {
        it.at(&point).unwrap()
    });
    assert_eq!(formulas.verdict(), numbers.verdict());
    assert_eq!(
        formulas.domain_measure(control).map(at),
        numbers.domain_measure(control)
    );
    assert_eq!(formulas.components().len(), numbers.components().len());

    let symbols = Vec::from_iter(machine.output().symbols());
    let mut stages = vec![
        Stage::M,
        Stage::Alpha,
        Stage::Pi,
        Stage::Stationary,
        Stage::P,
    ];
    stages.extend([Stage::E, Stage::EStar, Stage::PHat, Stage::PiHat]);
    stages.extend(symbols.iter().flat_map(|&it| [Stage::D(it), Stage::Mu(it)]));
    let mut moments = StatisticsOptions::default();
    moments.lags = Some(2);
    if machine.states().len() < 10 {
        moments.only = vec![
            Statistic::Mean,
            Statistic::Variance,
            Statistic::Autocorrelation,
        ];
    } else {
        moments.only = vec![Statistic::Mean];
    }
    for (formulas, numbers) in formulas.components().zip(numbers.components()) {
        assert!(formulas.states().eq(numbers.states()));
        assert_eq!(formulas.verdict(), numbers.verdict());
        assert_eq!(
            formulas.witness().map(|it| (&it.block, at(&it.frequency))),
            numbers
                .witness()
                .map(|it| (&it.block, it.frequency.clone()))
        );
        assert_eq!(
            formulas.output_rate(control).map(|it| at(&it)),
            numbers.output_rate(control)
        );
        let block: Vec<Symbol> = (0..dice.below(5))
            .map(|_| symbols[dice.below(symbols.len())])
            .collect();
        let frequency = formulas.frequency(&block, control);
        assert_eq!(
            frequency.map(|it| at(&it)),
            numbers.frequency(&block, control)
        );
        if let Ok(numbers) = Statistics::of(numbers, &moments, control) {
            let formulas = ParametricStatistics::of(formulas, &moments, control).unwrap();
            assert_eq!(formulas.mean.as_ref().map(at), numbers.mean);
            assert_eq!(formulas.variance.as_ref().map(at), numbers.variance);
            let lags = formulas
                .autocorrelation
                .map(|all| all.iter().map(at).collect());
            assert_eq!(lags, numbers.autocorrelation);
        }
        for &stage in &stages {
            let values = |rows: Vec<Vec<Formula>>| {
                rows.iter()
                    .map(|row| row.iter().map(at).collect())
                    .collect()
            };
            assert_eq!(
                formulas.matrix(stage, control).map(values),
                numbers.matrix(stage, control),
                "{stage:?}"
            );
        }
    }
    numbers.verdict()
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("BOREL_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

#[test]
fn a_formula_at_a_random_point_is_the_numeric_fraction() {
    let mut guessing_failures = 0;
    for seed in seeds(100) {
        println!("seed {seed}");
        let mut dice = Dice::new(seed);
        let machine = dice.machine();
        let family = family(&mut dice, machine.input().len());
        let verdict = assert_agrees_at_a_random_point(&machine, family, &mut dice);
        let guesses = !analysed(&machine, &Source::default()).class().deterministic;
        guessing_failures += usize::from(guesses && verdict == Verdict::DoesNotPreserve);
    }
    assert!(guessing_failures >= 10, "{guessing_failures}");
}

#[test]
fn so_it_is_where_the_formulas_are_long() {
    let mut dice = Dice::new(1);
    let steps = dice.table(40, 2);
    let machine = from_table(&steps, 2, |(from, ..)| dice.word(2, from % 3));
    assert_agrees_at_a_random_point(&machine, "1/2+e,1/2-e", &mut dice);
}

/// It writes the truth table's digit for each block of bits.
fn gate(table: &str) -> Transducer {
    let inner = table.len() - 1;
    let child = |state: usize, bit: usize| 2 * state + 1 + bit;
    let step = |state, bit| {
        (
            state,
            bit,
            Some(child(state, bit))
                .filter(|&it| it < inner)
                .unwrap_or(0),
        )
    };
    let steps = Vec::from_iter((0..inner).flat_map(|state| [step(state, 0), step(state, 1)]));
    from_table(&steps, 2, |(from, bit, _)| {
        match child(from, bit).checked_sub(inner) {
            Some(row) => table[row..=row].replace('-', ""),
            None => String::new(),
        }
    })
}

fn special_values(machine: &Transducer, source: &str) -> Vec<String> {
    let analysis = for_every_value(machine, source);
    let values = analysis.preserves_at(&Control::new()).unwrap().iter();
    let shown = values.map(|it| match it.bounds.exact() {
        Some(value) => value.to_string(),
        None => {
            let [lower, upper] = [&it.bounds.lower, &it.bounds.upper];
            let at = |end: &BigRational| it.polynomial.at(std::slice::from_ref(end)).unwrap();
            assert!(at(lower) * at(upper) < BigRational::default());
            format!(
                "0.{}",
                (lower * BigRational::from_integer(10_000.into())).floor()
            )
        }
    });
    shown.collect()
}

#[test]
fn every_rational_special_value_is_confirmed_and_no_other_simple_one_preserves() {
    let mut confirmed = 0;
    for seed in seeds(48) {
        let mut dice = Dice::new(seed);
        let machine = match seed % 4 {
            0 => dice.subtle().0,
            1 => gate(&dice.word(2, 8)),
            _ => dice.machine(),
        };
        let family = ["p,1-p", "p,p,1-2p"][machine.input().len() - 2];
        if for_every_value(&machine, family).verdict() != Verdict::DoesNotPreserve {
            continue;
        }
        let special = special_values(&machine, family);
        let simple = ["1/4", "1/3", "2/5", "1/2", "2/3"].map(String::from);
        for value in special.iter().filter(|it| it.contains('/')).chain(&simple) {
            if let Ok(source) = Source::with_parameters(family)
                .unwrap()
                .at(&format!("p={value}"))
            {
                let preserves = analysed(&machine, &source).verdict() == Verdict::Preserves;
                assert_eq!(preserves, special.contains(value), "seed {seed} at {value}");
                confirmed += usize::from(preserves);
            }
        }
    }
    assert!(confirmed >= 10, "{confirmed}");
}

#[test]
fn an_irrational_value_must_pass_the_whole_algorithm() {
    let then = |first: Transducer, second| first.compose(&second, &Control::new()).unwrap();
    assert_eq!(special_values(&gate("0001"), "p,1-p"), ["0.2928"]);
    assert_eq!(special_values(&gate("00000001"), "p,1-p"), ["0.2062"]);
    assert_eq!(
        special_values(&gate("10000001"), "p,1-p"),
        ["0.2113", "0.7886"]
    );
    // The gate's fair bits stay normal through a cipher.
    let keyed = then(gate("0001"), Dice::new(3).keyed(2));
    assert_eq!(special_values(&keyed, "p,1-p"), ["0.2928"]);
    // With a parity bit, every block of up to 5 is fair there, and one of 6 is not.
    assert_eq!(
        special_values(&then(gate("0001"), parity(5)), "p,1-p"),
        [""; 0]
    );
}

#[test]
fn a_special_value_must_suit_every_component() {
    let mut machine = gate("0001");
    machine.set_initial("0", false);
    machine.set_initial("start", true);
    machine.add_transition("start", "0", "", "0").unwrap();
    machine.add_transition("start", "1", "", "copy").unwrap();
    for bit in ["0", "1"] {
        machine.add_transition("copy", bit, bit, "copy").unwrap();
    }
    assert_eq!(special_values(&machine, "p,1-p"), [""; 0]);
}

#[test]
fn a_long_witness_is_found_behind_an_extractor() {
    let machine = gate("-01-").compose(&parity(7), &Control::new()).unwrap();
    let analysis = for_every_value(&machine, "p,1-p");
    let witness = analysis.components().find_map(|it| it.witness()).unwrap();
    assert_eq!(witness.block.len(), 8);
    assert_agrees_at_a_random_point(&gate("-01-"), "a,1-a;1-b,b", &mut Dice::new(0));
}

#[test]
fn the_leading_bias_of_an_xor_has_the_order_of_its_width() {
    let bias = |table, source| {
        let analysis = for_every_value(&gate(table), source);
        (analysis.leading_bias())
            .map(|it| format!("{} (x - {})^{}", it.coefficient, it.at, it.order))
    };
    assert_eq!(bias("01101001", "1/2+e,1/2-e").unwrap(), "4 (x - 0)^3");
    assert_eq!(bias("0110", "p/2,1-p/2").unwrap(), "1/2 (x - 1)^2");
    assert_eq!(bias("0001", "p,1-p").unwrap(), "1/4 (x - 1/2)^0");
    assert_eq!(bias("0001", "p,1-p;1/3,2/3"), None);
}

#[test]
fn each_analysis_refuses_the_other_kind_of_source() {
    let (coin, control) = (Source::with_parameters("p,1-p").unwrap(), Control::new());
    assert!("p,1-p".parse::<Source>().is_err());
    assert!(matches!(
        analyse(parity(2), &coin, &control),
        Err(Error::Invalid(_))
    ));
    let numbers = analyse_parametric(parity(2), &Source::default(), &control);
    assert!(matches!(numbers, Err(Error::Invalid(_))));
    let silent = for_every_value(&gate("--"), "p,1-p");
    assert_eq!(
        silent.components().next().unwrap().verdict(),
        ComponentVerdict::FiniteOutput
    );
    assert_eq!(silent.preserves_at(&control), Ok(&[][..]));
}
