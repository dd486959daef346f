//! `check`, `show`, `freq`, `select`, `compose` and `examples`, as scripts use them.

use borel::{Session, Transducer};
use serde_json::{Value, json};

use crate::machines::{digits, from_table};
use crate::program::{borel, case, example};

fn frequencies(session: &str, flags: &[&str]) -> (Value, Vec<Value>) {
    let component =
        &borel(&[&["freq", "-", "--json"], flags].concat(), session).json()["components"][0];
    (
        component["output_rate"].clone(),
        component["frequencies"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["frequency"].clone())
            .collect(),
    )
}

#[test]
fn the_gallery_gives_its_known_figures() {
    let listing = borel(&["examples"], "").out;
    let mut report = String::new();
    for name in listing.lines().map(|line| line.split(' ').next().unwrap()) {
        assert!(
            Session::from_ron(&example(name))
                .unwrap()
                .notes
                .contains("\nTry: "),
            "{name}"
        );
        let verdict = borel(&["check", "-"], &example(name)).out;
        let rate = borel(&["show", "-", "--json"], &example(name)).json()["components"]
            .as_array()
            .and_then(|all| {
                all.iter()
                    .find_map(|one| one["output_rate"].as_str().map(String::from))
            });
        report += &format!(
            "{name}, rate {}\n  {}\n",
            rate.as_deref().unwrap_or("none"),
            verdict.lines().next().unwrap()
        );
    }
    insta::assert_snapshot!(report);
    assert_eq!(
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/gallery"))
            .unwrap()
            .count(),
        listing.lines().count()
    );
}

#[test]
fn show_prints_every_stage_of_figure_2() {
    insta::assert_snapshot!(borel(&["show", "-"], &example("paper-figure-2")).out);
}

#[test]
fn check_keeps_the_order_and_goes_on_past_errors() {
    let [good, bad, ambiguous] = ["paper-figure-5", "paper-figure-2", "times-3-naive"].map(case);
    for (files, code) in [
        (vec![&*good], 0),
        (vec![&good, &bad], 1),
        (vec![&ambiguous, &bad], 3),
        (vec![&ambiguous, "missing.ron", &good], 2),
    ] {
        let files = files.repeat(5);
        let outcome = borel(&[&["check", "--json"], &files[..]].concat(), "");
        let answered = outcome
            .out
            .lines()
            .map(|line| serde_json::from_str::<Value>(line).unwrap()["file"].clone());
        assert!(
            answered.eq(files
                .iter()
                .filter(|&&file| file != "missing.ron")
                .map(|file| json!(file)))
        );
        assert_eq!(
            (outcome.code, outcome.errors.contains("missing.ron")),
            (code, code == 2)
        );
    }
}

#[test]
fn an_ambiguous_machine_gets_its_two_runs_and_no_frequencies() {
    let found =
        &borel(&["check", "--json", &case("same-edge-two-outputs")], "").json()["ambiguity"];
    assert_ne!(found["runs"][0], found["runs"][1]);
    assert_eq!(found["runs"][0]["loop"][0]["read"], found["loop"][0]);
    for command in [["freq", "-", "--length", "1"], ["run", "-", "--text", "0"]] {
        let outcome = borel(&command, &example("times-3-naive"));
        assert_eq!((outcome.code, &*outcome.out), (3, ""));
    }
}

#[test]
fn a_half_built_machine_is_told_what_is_missing() {
    let summary =
        |machine: &Transducer| borel(&["check", "-"], &Session::new(machine.clone()).to_ron()).out;
    let mut machine = Transducer::new(digits(2), digits(2));
    assert!(summary(&machine).starts_with("Preserves normality vacuously: there is no transition"));
    machine.add_transition("a", "0", "", "b").unwrap();
    assert!(summary(&machine).contains("there is no initial state"));
    machine.set_initial("a", true);
    assert!(summary(&machine).contains("no initial state reaches a cycle"));
    machine.add_transition("b", "0", "", "b").unwrap();
    assert!(summary(&machine).contains("no component has radius 1"));
    machine.add_transition("b", "1", "", "b").unwrap();
    assert!(summary(&machine).starts_with("Does not preserve normality: the output is finite"));
}

#[test]
fn frequencies_come_by_word_or_by_length() {
    assert_eq!(
        frequencies(&example("mfm"), &["--length", "2"]),
        (
            json!("2"),
            ["1/4", "3/8", "3/8", "0"].map(Value::from).to_vec()
        )
    );
    assert_eq!(
        frequencies(&example("non-adjacent-form"), &["-1", "1 1", "λ"]).1,
        ["1/6", "0", "1"]
    );
    let listed = frequencies(&example("paper-figure-2"), &["--length", "5"]).1;
    let words: Vec<String> = (0..32).map(|word| format!("{word:05b}")).collect();
    assert_eq!(
        listed,
        frequencies(
            &example("paper-figure-2"),
            &words.iter().map(String::as_str).collect::<Vec<_>>()
        )
        .1
    );
}

#[test]
fn a_source_changes_every_stage() {
    let extractor = example("von-neumann");
    assert_eq!(
        frequencies(&extractor, &["00", "--source", "1/3,2/3"]),
        (json!("2/9"), vec![json!("1/4")])
    );
    assert!(
        borel(&["check", "-", "--source", "0.1,0.9"], &extractor)
            .out
            .contains("for almost every input")
    );
    assert_eq!(
        borel(&["check", "-", "--source", "9/10,1/10;1/2,1/2"], &extractor).code,
        1
    );
    assert_eq!(
        borel(
            &["check", "-", "--source", "uniform"],
            &example("von-neumann-sticky")
        )
        .code,
        0
    );
    assert!(
        borel(&["check", "-", "--source", "1,0"], &extractor)
            .out
            .contains("the output is finite")
    );
    for (source, cause) in [
        ("1/2,1/3", "sums to 5/6"),
        ("1/3,1/3,1/3", "the input alphabet has 2"),
    ] {
        let outcome = borel(&["check", "-", "--source", source], &extractor);
        assert!(
            outcome.code == 2 && outcome.errors.contains(cause),
            "{}",
            outcome.errors
        );
    }
}

#[test]
fn a_bias_far_below_floating_point_is_found() {
    let source =
        "0.5000000000000000000000000000000000000001,0.4999999999999999999999999999999999999999";
    let outcome = borel(
        &["check", "-", "--source", source],
        &example("paper-figure-6-left"),
    );
    assert!(
        outcome.out.starts_with(
            "Does not preserve normality: block 0 has frequency 1/2 + ≈1e-40, not 1/2"
        ),
        "{}",
        outcome.out
    );
}

#[test]
fn a_bernoulli_output_is_named_with_its_probabilities() {
    assert_eq!(
        borel(&["show", "-", "--json"], &example("and-gate")).json()["components"][0]["bernoulli"],
        json!({"0": "3/4", "1": "1/4"})
    );
}

#[test]
fn requests_that_would_explode_name_their_limit() {
    let steps: Vec<_> = (0..12_000)
        .map(|slot| (slot / 2, slot % 2, (slot + 1) % 6_000))
        .collect();
    let large = Session::new(from_table(&steps, 2, |_| "0".into())).to_ron();
    let huge_regex = [
        "select",
        "--regex",
        "((0{999}){999}){999}",
        "--alphabet",
        "0,1",
        "-o",
        "-",
    ];
    for outcome in [
        borel(&["freq", "-", "--length", "60"], &example("mfm")),
        borel(&["show", "-"], &large),
        borel(&huge_regex, ""),
    ] {
        assert!(
            outcome.code == 2 && outcome.out.is_empty() && outcome.errors.contains("limit"),
            "{}",
            outcome.errors
        );
    }
}

#[test]
fn a_misspelt_command_is_named() {
    let outcome = borel(&["chekc", "mine.ron"], "");
    assert_eq!(
        (outcome.code, &*outcome.errors),
        (
            2,
            "error: unknown command `chekc`; the nearest is `check`\n"
        )
    );
}

#[test]
fn names_stay_text() {
    let (name, mut machine) = (
        "\u{1b}[2J\u{9b}\u{2028}\"\\",
        Transducer::new(digits(1), digits(1)),
    );
    machine.add_transition(name, "0", "0", name).unwrap();
    machine.set_initial(name, true);
    let session = Session::new(machine).to_ron();
    for command in [
        &["check", "-"][..],
        &["show", "-"],
        &["freq", "-", "0"],
        &["run", "-", "--text", "0"],
        &["show", "-", "--json"],
    ] {
        let outcome = borel(command, &session);
        assert!(
            outcome.out.contains("[2J") && !outcome.out.contains(['\u{1b}', '\u{9b}', '\u{2028}']),
            "{command:?}"
        );
    }
    assert_eq!(
        borel(&["check", "-", "--json"], &session).json()["components"][0]["states"][0],
        name
    );
}

#[test]
fn built_machines_can_be_checked() {
    let selector = borel(
        &[
            "select",
            "--regex",
            "(0*10*1)*0*",
            "--alphabet",
            "0,1",
            "--non-oblivious",
            "-o",
            "-",
        ],
        "",
    )
    .out;
    assert_eq!(
        borel(&["check", "-", "--json"], &selector).json()["theorem"],
        "carton-vandehey"
    );
    let from_automaton = borel(
        &["select", "--automaton", "-", "-o", "-"],
        &example("gray-code"),
    )
    .out;
    assert_eq!(
        borel(&["check", "-", "--json"], &from_automaton).json()["theorem"],
        "agafonov"
    );
    let composite = borel(
        &["compose", "-", &case("periodic-von-neumann"), "-o", "-"],
        &example("and-gate"),
    )
    .out;
    assert_eq!(
        frequencies(&composite, &["01"]),
        (json!("3/32"), vec![json!("1/4")])
    );
    let misfit = borel(
        &["compose", "-", &case("periodic-von-neumann"), "-o", "-"],
        &example("knuth-yao-die"),
    );
    assert!(misfit.code == 2 && misfit.errors.contains("the alphabets do not fit"));
}
