//! The listing engine and the linear one referee each other, and published figures referee the latter.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::{LinearStatistics, LinearVerdict};
use crate::analysis::{Verdict, decompose};
use crate::circuit::Form;
use crate::circuit::linear::LinearCircuit;
use crate::circuit::linear::tests::designs::{Design, Dice, random, remainder, scrambler};
use crate::exact::Bounds;
use crate::machine::Source;
use crate::statistics::{Statistic, Statistics, StatisticsOptions};
use crate::support::control::Control;

fn statistics(circuit: &LinearCircuit, source: &str) -> LinearStatistics {
    let (source, loss) = (
        Source::with_parameters(source).unwrap(),
        LinearStatistics::usual_loss(),
    );
    LinearStatistics::of(
        circuit,
        &source,
        &StatisticsOptions::default(),
        &loss,
        &Control::new(),
    )
    .unwrap()
}

fn verdict(circuit: &LinearCircuit, source: &str) -> LinearVerdict {
    LinearVerdict::of(
        circuit,
        &Source::with_parameters(source).unwrap(),
        &Control::new(),
    )
    .unwrap()
}

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    a.lower <= b.upper && b.lower <= a.upper
}

fn floats(bounds: &Bounds) -> [f64; 2] {
    [&bounds.lower, &bounds.upper].map(|it| it.to_f64().unwrap())
}

/// Whether the design was taken for linear.
fn referee(design: &Design, source: &str, seed: u64) -> bool {
    let Ok(Form::Listed(machine, Some(circuit))) = design.form() else {
        return false;
    };
    let (control, found) = (Control::new(), verdict(&circuit, source));
    let analysis = decompose(*machine, &source.parse().unwrap(), &control).unwrap();
    analysis.decide(&control).unwrap();
    if found.verdict() != Verdict::Undecided || !source.contains(';') {
        assert_eq!(
            found.verdict(),
            analysis.verdict(),
            "seed {seed} under {source}"
        );
    }
    assert_eq!(found.ignores_input, analysis.ignores_input(), "seed {seed}");
    let options = StatisticsOptions {
        only: vec![
            Statistic::OutputRate,
            Statistic::Lossless,
            Statistic::Entropy,
            Statistic::MinEntropy,
        ],
        ..StatisticsOptions::default()
    };
    for component in analysis
        .components()
        .filter(|it| it.verdict().has_infinite_output())
        .take(1)
    {
        let (own, listed) = (
            statistics(&circuit, source),
            Statistics::of(component, &options, &control).unwrap(),
        );
        assert_eq!(
            listed.output_rate,
            Some(Bounds::exactly(own.output_rate)),
            "seed {seed}"
        );
        assert_eq!(
            listed.collision == Some(None),
            own.is_lossless,
            "seed {seed}"
        );
        assert_eq!(
            listed.redundancy.is_some(),
            own.redundancy.is_some(),
            "seed {seed}"
        );
        for (own, listed) in [
            (own.entropy, listed.entropy),
            (own.min_entropy, listed.min_entropy),
            (own.redundancy, listed.redundancy),
        ] {
            if let (Some(own), Some(listed)) = (own, listed) {
                assert!(
                    overlap(&own, &listed),
                    "seed {seed} under {source}: {:?}, {:?}",
                    floats(&own),
                    floats(&listed)
                );
            }
        }
    }
    true
}

const SOURCES: [&str; 3] = ["1/2,1/2", "3/4,1/4", "2/3,1/3;1/5,4/5"];

fn cases() -> u64 {
    std::env::var("BOREL_CASES").map_or(24, |it| it.parse().unwrap())
}

#[test]
fn both_engines_agree_in_every_figure() {
    for seed in 0..cases() {
        assert!(referee(
            &random(seed, false),
            SOURCES[seed as usize % 3],
            seed
        ));
    }
}

#[test]
fn with_an_and_gate_planted_they_agree_or_the_linear_one_steps_aside() {
    let taken =
        (0..cases()).filter(|&seed| referee(&random(seed, true), SOURCES[seed as usize % 3], seed));
    assert!((taken.count() as u64) < cases() / 2);
}

#[test]
fn a_correctors_figures_are_those_of_its_table_of_words() {
    for seed in 0..16 {
        let dice = &mut Dice::new(seed);
        let (outputs, inputs) = (1 + dice.below(5), 4 + dice.below(5));
        let circuit = remainder(&dice.bits(outputs), inputs, true).linear();
        let (mut chances, mut words) = (vec![0.0; 1 << outputs], Vec::new());
        for block in 0..1_u32 << inputs {
            let word = circuit.run((0..inputs).map(|it| block >> it & 1 == 1));
            let word = word
                .iter()
                .fold(0, |value, &bit| 2 * value + usize::from(bit));
            chances[word] += 0.375_f64.powi(inputs as i32 - block.count_ones() as i32)
                * 0.625_f64.powi(block.count_ones() as i32);
            words.extend(block.is_power_of_two().then_some(word));
        }
        let weight = |mask: usize| {
            words
                .iter()
                .filter(|&word| (word & mask).count_ones() % 2 == 1)
                .count()
        };
        let distance = (1..1 << outputs).map(weight).min().unwrap();
        let found = statistics(&circuit, "3/8,5/8");
        let corrector = found.corrector.unwrap();
        assert_eq!(
            (corrector.inputs, corrector.outputs, corrector.distance),
            (inputs, outputs, distance..=distance)
        );

        let least = -chances.iter().copied().fold(0.0, f64::max).log2() / outputs as f64;
        assert!(
            floats(&found.min_entropy.unwrap())
                .iter()
                .all(|it| (it - least).abs() < 1e-12)
        );
        let shannon = chances
            .iter()
            .filter(|&&it| it > 0.0)
            .map(|it| -it * it.log2())
            .sum::<f64>()
            / outputs as f64;
        let [lower, upper] = floats(&found.entropy.unwrap());
        assert!(
            lower - 1e-12 <= shannon && shannon <= upper + 1e-12,
            "seed {seed}"
        );
    }
}

fn terms(hex: &str, degree: usize) -> Vec<bool> {
    let value = num_bigint::BigUint::parse_bytes(hex.as_bytes(), 16).unwrap();
    (0..degree as u64).map(|it| value.bit(it)).collect()
}

/// Grujić and Verbauwhede, arXiv 2304.05306. `tests/formats/tools` has the code of 29 bits too.
#[test]
fn bch_correctors_need_the_published_min_entropy() {
    let long = "e25c0c93720adacb0fb7ae886c79cc5a452a7767bf4cd460eabe509fe178d";
    for (hex, degree, distance, published) in [
        ("84a85", 21, 111, 0.123_306_95),
        (long, 247, 3, 0.994_691_47),
    ] {
        let corrector = statistics(&remainder(&terms(hex, degree), 255, true).linear(), "p,1-p")
            .corrector
            .unwrap();
        assert_eq!(corrector.distance, distance..=distance);
        let needed = floats(&corrector.input_min_entropy.unwrap());
        assert!(
            needed.iter().all(|it| (it - published).abs() < 1e-7),
            "{needed:?}"
        );
    }
}

#[test]
fn a_crc_that_is_never_cleared_has_the_entropies_of_one_that_is() {
    let [cleared, running] =
        [true, false].map(|it| statistics(&remainder(&terms("7", 8), 64, it).linear(), "0.8,0.2"));
    let lack = floats(&cleared.deficit(cleared.min_entropy.as_ref().unwrap()));
    assert!(
        lack.iter()
            .all(|it| (it / 9.258_678_754_135e-6 - 1.0).abs() < 1e-9)
    );
    assert_eq!(
        (&running.min_entropy, &running.corrector),
        (&cleared.min_entropy, &None)
    );
}

#[test]
fn a_code_that_is_too_large_gets_bounds() {
    let circuit = remainder(&terms("42f0e1eba9ea3693", 64), 512, true).linear();
    let options = StatisticsOptions::default();
    let (source, loss) = ("0.6,0.4".parse().unwrap(), LinearStatistics::usual_loss());
    let found = LinearStatistics::beside_listing(
        Some(&circuit),
        &source,
        &options,
        Some(&loss),
        &Control::new(),
    );
    let found = found.unwrap().unwrap();
    assert!(found.caveat.unwrap().contains("too large"));
    let least = found.min_entropy.unwrap();
    assert!(floats(&least)[0] > 1.0 - 1e-9 && least.upper <= BigRational::one());
    assert!(*found.corrector.unwrap().distance.start() >= 16);
}

#[test]
fn the_verdict_names_the_parity_and_its_chance() {
    let (circuit, inverse) = (
        scrambler([39, 58], 1, false, true).linear(),
        scrambler([39, 58], 1, true, true).linear(),
    );
    let parity = "y[t] ⊕ y[t+19] ⊕ y[t+58] is 1 with chance";
    for (circuit, source, summary) in [
        (&circuit, "0.5,0.5;0.5,0.5", "Preserves normality: no XOR of output bits is free of the input".into()),
        (&circuit, "0.4,0.6", format!("Does not preserve normality: {parity} 3/5, not 1/2")),
        (&circuit, "p,1-p", format!("Does not preserve normality, except at p = 1/2: {parity} 1 − p, not 1/2")),
        (&circuit, "0.9,0.1;0.3,0.7", format!("Does not preserve normality: {parity} 1/4, not 1/2")),
        (&circuit, "0.9,0.1;0.1,0.9", "Does not preserve normality: the source has too little entropy for the bits that are written".into()),
        (&inverse, "0.4,0.6", "Does not preserve normality: y[t] is 1 with chance 63/125, not 1/2".into()),
        (&inverse, "p,1-p", "Does not preserve normality, except at p = 1/2: y[t] is 1 with chance 1/2 − (2p − 1)³/2".into()),
    ] {
        assert_eq!(verdict(circuit, source).summary(), summary);
    }
    let general = verdict(&inverse, "a,1-a;1-b,b").summary();
    assert!(
        general.contains("y[t] is 1 with chance") && general.contains(" at a = "),
        "{general}"
    );
    assert_eq!(verdict(&circuit, "1,0").chance(), Some(BigRational::zero()));
}

#[test]
fn a_parity_under_a_source_with_a_period_is_weighed_at_every_place() {
    // The descrambler adds bits 0, 1 and 3 places back, and this source alternates a coin with 0.
    let circuit = scrambler([1, 3], 1, true, false).linear();
    let rows = [
        ["a", "0", "3/4", "b"],
        ["a", "1", "1/4", "b"],
        ["b", "0", "1", "a"],
    ];
    let found =
        LinearVerdict::of(&circuit, &Source::hidden(rows).unwrap(), &Control::new()).unwrap();
    assert_eq!(found.chance().unwrap().to_string(), "5/16");
}
