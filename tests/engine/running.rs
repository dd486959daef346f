//! `borel run`. Counting blocks in a real output is a check of the engine that shares no algebra with it.

use borel::{BigRational, Session, Source};
use num_traits::ToPrimitive;
use serde_json::{Value, json};

use crate::machines::Dice;
use crate::program::{borel, case, example};
use crate::properties::{analysed, writing_components};

fn run(session: &str, flags: &[&str]) -> Value {
    borel(&[&["run", "-", "--json"], flags].concat(), session).json()
}

fn largest_gap(report: &Value) -> f64 {
    let exact = |block: &Value| {
        block["frequency"]
            .as_str()
            .unwrap()
            .parse::<BigRational>()
            .unwrap()
            .to_f64()
            .unwrap()
    };
    report["blocks"]
        .as_array()
        .unwrap()
        .iter()
        .map(|block| (block["observed"].as_f64().unwrap() - exact(block)).abs())
        .fold(0.0, f64::max)
}

#[test]
fn observed_frequencies_converge_on_nondeterministic_machines() {
    let (mut plain, mut conditioned) = (0, 0);
    for seed in 0.. {
        let mut dice = Dice::new(seed);
        let mut machine = dice.machine();
        // With every state initial, many of the guessing machines accept every input.
        for name in machine
            .states()
            .map(|state| machine.name(state).to_string())
            .filter(|_| seed % 2 == 0)
            .collect::<Vec<_>>()
        {
            machine.set_initial(&name, true);
        }
        let source = if seed % 3 == 0 {
            dice.source(machine.input().len())
        } else {
            Source::default()
        };
        let analysis = analysed(&machine, &source);
        if analysis.class().deterministic
            || writing_components(&analysis).count() != 1
            || analysis.summary().contains("finite")
        {
            continue;
        }
        let is_plain = analysis
            .domain_measure(&borel::Control::new())
            .unwrap()
            .is_integer();
        let count = if is_plain {
            &mut plain
        } else {
            &mut conditioned
        };
        if *count < 8 {
            *count += 1;
            let mut session = Session::new(machine);
            session.source = source;
            let report = run(
                &session.to_ron(),
                &["--input", "random", "--length", "60000", "--block", "2"],
            );
            assert!(
                report["read"] == 60000 && largest_gap(&report) < 0.02,
                "seed {seed}: {report}"
            );
        }
        if plain + conditioned == 16 {
            break;
        }
    }
}

#[test]
fn champernownes_sequence_and_a_markov_sample_converge_too() {
    assert!(
        largest_gap(&run(
            &example("times-3"),
            &["--input", "champernowne", "--length", "100000"]
        )) < 0.03
    );
    let sticky = run(
        &example("von-neumann-sticky"),
        &["--input", "random", "--length", "300000", "--block", "2"],
    );
    assert_eq!(sticky["blocks"][0]["frequency"], "5/28");
    assert!(largest_gap(&sticky) < 0.015);
}

#[test]
fn a_seed_fixes_the_sample() {
    let head = |seed| {
        run(
            &example("gray-code"),
            &["--input", "random", "--length", "64", "--seed", seed],
        )["head"]
            .clone()
    };
    assert_eq!(head("1"), head("1"));
    assert_ne!(head("1"), head("2"));
}

#[test]
fn output_waits_until_the_runs_agree() {
    // After 0.01 times 3, the carry still decides between 0.11 and 1.0x.
    let waiting = run(&example("times-3"), &["--text", "01"]);
    assert_eq!(
        (
            &waiting["written"],
            &waiting["undecided"],
            &waiting["live_runs"]
        ),
        (&json!(0), &json!(2), &json!(3))
    );
    assert_eq!(
        run(&example("times-3"), &["--text", "01000"])["head"],
        json!(["1", "1", "0"])
    );
    assert!(
        borel(&["run", "-", "--text", "01"], &example("times-3"))
            .out
            .contains("Still undecided between 3 runs")
    );
}

#[test]
fn the_place_where_the_input_leaves_the_domain_is_named() {
    let path = case("golden-mean-irrational-radius");
    let report = borel(&["run", &path, "--json", "--input", "-"], "0101 10").json();
    assert_eq!(
        (
            &report["read"],
            &report["left_domain_at"],
            &report["blocks"][0]["frequency"]
        ),
        (&json!(4), &json!(5), &Value::Null)
    );
    let refused = borel(&["run", &path, "--input", "-"], "01\n02");
    assert!(
        refused.code == 2
            && refused
                .errors
                .contains("line 2, column 2: unknown symbol `2`"),
        "{}",
        refused.errors
    );
    assert!(
        borel(&["run", &path, "--input", "random"], "")
            .errors
            .contains("measure 0")
    );
}

#[test]
fn the_exact_frequencies_are_those_of_the_component_reached() {
    let first = |text| {
        borel(
            &[
                "run",
                &case("one-good-component-one-bad"),
                "--json",
                "--text",
                text,
            ],
            "",
        )
        .json()["blocks"][0]["frequency"]
            .clone()
    };
    assert_eq!(
        [first("001"), first("101"), first("")],
        [json!("1/2"), json!("1/3"), Value::Null]
    );
}
