//! Proved digits, and long fractions.

use borel::{BigRational, Session, Transducer};
use serde_json::Value;

use crate::machines::{Dice, from_table, scrambler};
use crate::program::{borel, example};

fn ron(machine: Transducer) -> String {
    Session::new(machine).to_ron()
}

/// Its frequencies have about 140 digits above and below.
fn large() -> String {
    let mut dice = Dice::new(8);
    ron(from_table(&dice.table(500, 2), 2, |(from, ..)| {
        dice.word(2, from % 3)
    }))
}

fn number(value: &Value) -> BigRational {
    value.as_str().unwrap().parse().unwrap()
}

fn assert_encloses(bounds: &Value, exact: &Value, digits: i32) {
    let (lower, upper, exact) = (number(&bounds[0]), number(&bounds[1]), number(exact));
    assert!(lower <= exact && exact <= upper);
    assert!(upper - lower <= BigRational::from_integer(10.into()).pow(-digits));
}

#[test]
fn bounds_hold_the_exact_fraction_and_leave_out_the_uniform_one() {
    let machine = large();
    let witness = |flags: &[&str]| {
        let outcome = borel(&[&["check", "-", "--json"], flags].concat(), &machine);
        assert_eq!(outcome.code, 1);
        outcome.json()["components"][0]["witness"].take()
    };
    let exact = witness(&[]);
    assert!(exact.get("frequency_bounds").is_none());
    for digits in [0, 6, 60] {
        let found = witness(&["--digits", &digits.to_string()]);
        assert_eq!(
            (&found["block"], &found["frequency"]),
            (&exact["block"], &Value::Null)
        );
        let (bounds, expected) = (&found["frequency_bounds"], number(&found["expected"]));
        assert_encloses(bounds, &exact["frequency"], digits);
        assert!(expected < number(&bounds[0]) || number(&bounds[1]) < expected);
    }

    let table = |flags: &[&str]| {
        let args = [&["freq", "-", "--json", "1", "010"], flags].concat();
        borel(&args, &machine).json()["components"][0].take()
    };
    let (exact, found) = (table(&[]), table(&["--digits", "12"]));
    assert_encloses(&found["output_rate_bounds"], &exact["output_rate"], 12);
    for row in 0..2 {
        let bounds = &found["frequencies"][row]["frequency_bounds"];
        assert_encloses(bounds, &exact["frequencies"][row]["frequency"], 12);
    }
}

#[test]
fn a_short_fraction_is_its_own_bounds() {
    let outcome = borel(
        &["check", "-", "--json", "--digits", "3"],
        &example("paper-figure-2"),
    );
    let witness = &outcome.json()["components"][0]["witness"];
    assert_eq!(witness["frequency"], "3/5");
    assert_eq!(
        witness["frequency_bounds"],
        serde_json::json!(["3/5", "3/5"])
    );
}

#[test]
fn text_has_a_long_fraction_only_when_asked_and_then_with_its_decimal() {
    let machine = large();
    let longest = |text: &str| text.lines().map(str::len).max().unwrap();
    for command in [
        &["check", "-"][..],
        &["freq", "-", "00"],
        &["run", "-", "--text", "0110"],
    ] {
        let brief = borel(command, &machine).out;
        let whole = borel(&[command, &["--exact"]].concat(), &machine).out;
        assert!(
            longest(&brief) < 200 && longest(&whole) > 250,
            "{brief}{whole}"
        );
        assert!(
            whole
                .lines()
                .all(|line| line.len() < 250 || line.contains("0.") || line.contains("≈"))
        );
    }
}

#[test]
fn a_scrambler_of_fifteen_bits_hides_a_bias_from_shorter_blocks() {
    let (machine, coin) = (ron(scrambler(15)), "--source=0.4,0.6");
    let table = borel(&["freq", "-", "0", "00", "--json", coin], &machine).json();
    assert_eq!(table["components"][0]["frequencies"][1]["frequency"], "1/4");
    // The last bit of a run of zeros is written when a 0 is read: 2⁻¹⁵ · 2/5.
    let verdict = borel(&["check", "-", coin], &machine).out;
    assert!(
        verdict.contains("block 0000000000000000 has frequency 1/81920, not 1/65536"),
        "{verdict}"
    );
}

#[test]
fn nothing_is_observed_before_the_first_block() {
    let machine = example("von-neumann");
    for input in ["", "01"] {
        let args = ["run", "-", "--text", input, "--block", "2"];
        let blocks = borel(&[&args[..], &["--json"]].concat(), &machine).json()["blocks"].take();
        assert_eq!(
            (&blocks[0]["observed"], &blocks[0]["frequency"]),
            (&Value::Null, &"1/4".into())
        );
        assert!(!borel(&args, &machine).out.contains("0.000000"));
    }
}

#[test]
fn a_verdict_stands_when_another_component_is_past_a_limit() {
    let mut machine = from_table(&[(0, 0, 1), (0, 1, 2), (1, 0, 1), (1, 1, 1)], 2, |_| {
        "0".into()
    });
    // Its symbols are fair, and normalizing it would make too many states.
    for (letter, word) in [("0", "01"), ("1", "10")] {
        machine
            .add_transition("2", letter, &word.repeat(1_250_001), "2")
            .unwrap();
    }
    let outcome = borel(&["check", "-", "--json"], &ron(machine));
    assert_eq!(outcome.code, 1);
    let components = outcome.json()["components"].take();
    let of = |state: &str| {
        components
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["states"][0] == state)
            .unwrap()
    };
    assert_eq!(of("1")["witness"]["frequency"], "1");
    assert_eq!(
        (&of("2")["verdict"], &of("2")["witness"]),
        (&"undecided".into(), &Value::Null)
    );
    let reason = of("2")["skipped"]["witness"].as_str().unwrap();
    assert!(reason.contains("the limit is 5,000,000"), "{reason}");
}
