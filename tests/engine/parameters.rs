//! The commands under a source with parameters, and with `--every-run`.

use serde_json::json;

use crate::program::{Outcome, borel, example};

fn on(name: &str, args: &[&str]) -> Outcome {
    borel(&[&[args[0], "-"], &args[1..]].concat(), &example(name))
}

fn summary(name: &str, args: &[&str]) -> (i32, String) {
    let outcome = on(name, &[&["check"], args].concat());
    (
        outcome.code,
        outcome.out.lines().next().unwrap_or(&outcome.errors).into(),
    )
}

#[test]
fn the_summary_says_for_which_values_it_holds() {
    for (name, source, code, line) in [
        (
            "von-neumann",
            "p,1-p",
            0,
            "Preserves normality for every 0 < p < 1, at rate p(1 − p)",
        ),
        (
            "and-gate",
            "p,1-p",
            1,
            "Does not preserve normality, except at p = 1 − 1/√2 ≈ 0.292893: block 0 has frequency p(2 − p), not 1/2",
        ),
        (
            "von-neumann",
            "a,1-a;1-b,b",
            1,
            "Does not preserve normality in general: block 00 has frequency 1/(2(a + b + 1)), not 1/4",
        ),
        (
            "blum",
            "a,1-a;1-b,b",
            0,
            "Preserves normality for every 0 < a < 1 and 0 < b < 1, at rate (1 − a)(1 − b)(a + b)/(2 − a − b)",
        ),
    ] {
        assert_eq!(summary(name, &["--source", source]), (code, line.into()));
    }
}

#[test]
fn the_gallery_s_extractors_do_what_their_notes_say() {
    for name in ["elias", "peres"] {
        assert!(
            summary(name, &[])
                .1
                .starts_with("Preserves normality for every 0 < p < 1")
        );
    }
    let rate = |name| {
        on(name, &["freq", "0", "--at", "p=1/2", "--json"]).json()["components"][0]["output_rate"]
            .clone()
    };
    // A quarter from the root, an eighth from the XORs, and a sixteenth from the equal pairs.
    assert_eq!([rate("elias"), rate("peres")], ["13/32", "7/16"]);
    assert_eq!(summary("peres-at-once", &[]).0, 1);
}

#[test]
fn at_fixes_some_parameters_or_all() {
    let partly = on("blum", &["check", "--at", "a=1/3", "--json"]).json();
    assert_eq!(
        (&partly["parameters"], &partly["source"]),
        (&json!(["b"]), &json!("1/3,2/3;1-b,b"))
    );
    let fixed = on(
        "and-gate",
        &["show", "--source=1/2+e,1/2-e", "--at=e=-1/6", "--json"],
    );
    assert_eq!(
        fixed.out,
        on("and-gate", &["show", "--source=1/3,2/3", "--json"]).out
    );
    assert_eq!(
        on(
            "elias",
            &["run", "--input=random", "--length=99", "--at=p=0.1"]
        )
        .code,
        0
    );
}

#[test]
fn what_needs_numbers_asks_for_them() {
    let nine = "a+b+c+d+e+f+g+h+k,1-a-b-c-d-e-f-g-h-k";
    for args in [
        &["run", "--input=random"][..],
        &["freq", "0", "--digits=5"],
        &["check", "--digits=5"],
        &["check", "--source", nine],
        &["convert", "-", "--figure=minimal"],
    ] {
        let outcome = on("elias", args);
        assert!(
            outcome.code == 2 && outcome.errors.contains("--at"),
            "{args:?}: {}",
            outcome.errors
        );
    }
    let outcome = on("elias", &["check", "--source=p,1-*p"]);
    assert!(
        outcome.code == 2 && outcome.errors.contains("column 5"),
        "{}",
        outcome.errors
    );
}

#[test]
fn show_and_the_exports_hold_formulas() {
    let shown = on("and-gate", &["show", "--source=p,1-p", "--json"]).json();
    let component = &shown["components"][0];
    assert_eq!(component["M"][0], json!(["0", "p", "1 - p"]));
    assert_eq!(
        component["bernoulli"],
        json!({"0": "p*(2 - p)", "1": "(1 - p)^2"})
    );
    assert_eq!(shown["preserves_at"][0]["polynomial"], "2*p^2 - 4*p + 1");
    assert_eq!(shown["leading_bias"]["term"], "1/4");

    let export = |args: &[&str]| {
        on(
            "von-neumann",
            &[&["convert", "-", "--source=p,1-p"], args].concat(),
        )
        .out
    };
    assert!(export(&["--matrix=stationary"]).contains("1/2,p/2,(1 - p)/2"));
    assert!(
        export(&["--matrix=stationary", "--to=latex"]).contains(r"\frac{p}{2} & \frac{1 - p}{2}")
    );
    assert!(export(&["--to=latex"]).contains("at rate $p(1 - p)$"));
    assert!(export(&[]).contains("version: 2"));
}

#[test]
fn an_ambiguous_machine_points_to_every_run_which_leaves_out_the_domain() {
    let plain = on("times-3-naive", &["check"]);
    assert!(plain.code == 3 && plain.out.contains("--every-run"));
    let shown = on("times-3-naive", &["show", "--every-run", "--json"]).json();
    assert_eq!(
        (&shown["verdict"], shown.get("domain_measure")),
        (&json!("preserves"), None)
    );
    let biased = on(
        "times-3-naive",
        &["check", "--every-run", "--source=p,1-p", "--json"],
    )
    .json();
    assert_eq!(biased["preserves_at"][0]["value"], "1/2");

    let diamond = borel(
        &["check", "-", "--every-run", "--json"],
        "p -> p 0|0, 0|1, 1|1",
    );
    assert_eq!(
        (diamond.code, &diamond.json()["diamond"]["word"]),
        (3, &json!(["0"]))
    );
}

#[test]
fn stats_and_wildcards_give_formulas() {
    // Heuberger and Prodinger's mean weight of the non-adjacent form, (1 − 4x²)/(3 + 4x²).
    let symbols =
        on("non-adjacent-form", &["stats", "--json"]).json()["components"][0]["levels"].clone();
    let weights = symbols
        .as_array()
        .unwrap()
        .iter()
        .map(|it| if it == "0" { "0" } else { "1" });
    let levels = format!("--levels={}", Vec::from_iter(weights).join(","));
    let weight = on(
        "non-adjacent-form",
        &["stats", "--source=1/2-x,1/2+x", &levels, "--json"],
    )
    .json();
    assert_eq!(weight["components"][0]["mean"], "(1 - 4*x^2)/(4*x^2 + 3)");
    assert!(
        weight["components"][0]["skipped"]["entropy"]
            .as_str()
            .unwrap()
            .ends_with("fix a parameter")
    );

    let gap = on("and-gate", &["freq", "1?1", "--source=p,1-p", "--json"]).json();
    let expected = json!([{"block": ["1", "?", "1"], "frequency": "(1 - p)^4"}]);
    assert_eq!(gap["components"][0]["frequencies"], expected);
    let gap = on("and-gate", &["freq", "1?1", "--json"]).json();
    assert_eq!(gap["components"][0]["frequencies"][0]["frequency"], "1/16");
}

#[test]
fn where_the_witness_is_right_the_block_that_fails_is_named() {
    let (_, line) = summary("paper-figure-2", &["--source=p,1-p"]);
    assert!(
        line.ends_with("; at p ≈ 0.347296, block 00 fails instead"),
        "{line}"
    );

    // Each word is 6 bits and their parity, so a fair coin fails only on blocks of 7. `and` puts an
    // AND gate in front, whose output is fair at an irrational value.
    let step = |from: &str, place: usize, sum: usize, read: usize, bit: usize| match place {
        5 => format!("{from} -> s0_0 {read}|{bit}{}\n", sum ^ bit),
        _ => format!("{from} -> s{}_{} {read}|{bit}\n", place + 1, sum ^ bit),
    };
    let [mut plain, mut and] = ["$ -> s0_0\ns0_0 -> $\n"; 2].map(String::from);
    for (place, sum, read) in (0..24).map(|it| (it / 4, it / 2 % 2, it % 2)) {
        let (from, half) = (format!("s{place}_{sum}"), format!("h{place}_{sum}_{read}"));
        plain += &step(&from, place, sum, read, read);
        and += &format!("{from} -> {half} {read}|\n");
        and.extend([0, 1].map(|next| step(&half, place, sum, next, read & next)));
    }
    for (machine, value, approx) in [
        (plain, json!("1/2"), 0.5),
        (and, json!(null), 1.0 - 0.5f64.sqrt()),
    ] {
        let found = borel(&["check", "-", "--source=p,1-p", "--json"], &machine).json();
        assert_eq!(found["preserves_at"], json!([]));
        let [crossing] = &found["crossings"].as_array().unwrap()[..] else {
            panic!("{found}");
        };
        assert_eq!(crossing["value"], value);
        assert!((crossing["approx"].as_f64().unwrap() - approx).abs() < 1e-15);
        assert_eq!(crossing["block"].as_array().unwrap().len(), 7);
    }
}
