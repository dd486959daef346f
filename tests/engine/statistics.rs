//! `borel stats` against answers that were computed independently, and against published figures.

use std::f64::consts::{PI, TAU};
use std::fs;

use borel::{Control, Session, Statistics, StatisticsOptions, decompose};
use serde_json::{Value, json};

use crate::machines::from_table;
use crate::program::{borel, example};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stats");

fn stats(session: &str, flags: &[&str]) -> Value {
    borel(&[&["stats", "-", "--json"], flags].concat(), session).json()["components"][0].take()
}

fn case(name: &str) -> String {
    fs::read_to_string(format!("{FOLDER}/{name}.ron")).unwrap()
}

fn ends(bounds: &Value) -> [f64; 2] {
    [0, 1].map(|at| bounds[at].as_f64().unwrap())
}

/// The value of a formula in `c`.
fn evaluate(formula: &str, c: f64) -> f64 {
    let mut depth = 0;
    let outside = formula.char_indices().filter(|&(_, it)| {
        depth += i32::from(it == '(') - i32::from(it == ')');
        depth == 0
    });
    let outside: Vec<(usize, char)> = outside.collect();
    let last = |signs| outside.iter().rfind(|it| str::contains(signs, it.1));
    match last("+-").or(last("*/")).or(last("^")) {
        Some(&(at, sign)) => {
            let [left, right] =
                [&formula[..at], &formula[at + 1..]].map(|it| evaluate(it.trim(), c));
            match sign {
                '+' => left + right,
                '-' => left - right,
                '*' => left * right,
                '/' => left / right,
                _ => left.powi(right as i32),
            }
        }
        None if formula.starts_with('(') => evaluate(&formula[1..formula.len() - 1], c),
        None if formula == "c" => c,
        None => format!("0{formula}").parse().unwrap(),
    }
}

#[test]
fn every_answer_matches() {
    let paths = fs::read_dir(FOLDER).unwrap().map(|it| it.unwrap().path());
    let answers = Vec::from_iter(paths.filter(|it| it.extension().unwrap() == "json"));
    assert!(answers.len() >= 12);
    for path in answers {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let answer: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        let flags = Vec::from_iter(
            answer["command"].as_array().unwrap()[1..]
                .iter()
                .flat_map(Value::as_str),
        );
        let figures = stats(&case(name), &flags);
        for (key, wanted) in answer["want"]["components"][0].as_object().unwrap() {
            let (found, place) = (&figures[key], format!("{name}: {key}"));
            match key.as_str() {
                "entropy" | "min_entropy" => {
                    let ([lower, upper], [least, most]) = (ends(found), ends(wanted));
                    assert!(lower <= most + 1e-12 && least - 1e-12 <= upper, "{place}");
                    assert!(
                        upper - lower <= if key == "entropy" { 1e-4 } else { 0.05 },
                        "{place}"
                    );
                }
                "spectrum" => {
                    for c in [-0.9, -0.3, 0.2, 0.7] {
                        let [found, wanted] =
                            [found, wanted].map(|it| evaluate(it.as_str().unwrap(), c));
                        assert!((found - wanted).abs() < 1e-12, "{place}");
                    }
                }
                "lines" => {
                    let line = |it: &Value| {
                        (
                            it["frequency"].clone(),
                            (it["power"].as_f64().unwrap() * 1e8).round(),
                        )
                    };
                    let [found, wanted] = [found, wanted]
                        .map(|it| Vec::from_iter(it.as_array().unwrap().iter().map(line)));
                    assert_eq!(found, wanted, "{place}");
                }
                _ => assert_eq!(found, wanted, "{place}"),
            }
        }
    }
}

#[test]
fn sums_have_their_published_moments() {
    let moments = |figures: Value| [figures["mean"].clone(), figures["variance"].clone()];
    let weight = ["--levels=0,1,1", "--only=mean,variance"];
    assert_eq!(
        moments(stats(&case("naf-weight"), &weight)),
        ["1/3", "2/27"]
    );
    // Heuberger and Prodinger's (1 − 4x²)/(3 + 4x²), at x = 1/4.
    assert_eq!(
        stats(&case("naf-weight"), &[weight[0], "--source=1/4,3/4"])["mean"],
        "3/13"
    );
    let steps = [(0, 0, 0), (0, 1, 1), (1, 0, 0), (1, 1, 1)];
    let pairs = Session::new(from_table(&steps, 2, |(from, bit, _)| {
        (from * bit).to_string()
    }));
    assert_eq!(moments(stats(&pairs.to_ron(), &[])), ["1/4", "5/16"]);
    assert_eq!(
        stats(&example("von-neumann"), &["--source=1/5,4/5"])["output_rate"],
        "4/25"
    );
}

#[test]
fn dudas_coder_has_its_published_loss() {
    // He gives it as a share of the source's entropy.
    let report = borel(&["stats", "-"], &case("tans-16")).out;
    assert!(report.contains("≈0.006607 bits (≈+0.458%)"), "{report}");
}

#[test]
fn the_miller_code_has_its_closed_form() {
    let (session, control) = (
        Session::from_ron(&example("miller")).unwrap(),
        Control::new(),
    );
    let analysis = decompose(session.transducer, &session.source, &control).unwrap();
    let component = analysis
        .components()
        .find(|it| it.radius_bounds().start().is_integer() && it.states().len() > 1);
    let figures =
        Statistics::of(component.unwrap(), &StatisticsOptions::default(), &control).unwrap();
    for frequency in [0.05, 0.2, 0.31, 0.47] {
        // Hecht and Guida's, for a bit of length 1. A symbol here is a pulse of half that.
        let angle = TAU * frequency;
        let terms = (0..).zip([23., -2., -22., -12., 5., 12., 2., -8., 2.]);
        let above: f64 = terms.map(|(k, it)| it * (f64::from(k) * angle).cos()).sum();
        let published = above / (2.0 * angle * angle * (17.0 + 8.0 * (8.0 * angle).cos()));
        let pulse = ((PI * frequency).sin() / (PI * frequency)).powi(2) / 2.0;
        let found = figures.spectrum.as_ref().unwrap().density(frequency) * pulse;
        assert!(
            (found / published - 1.0).abs() < 1e-10,
            "{found} {published}"
        );
    }
}

#[test]
fn a_shared_code_word_is_named() {
    let session = case("two-inputs-one-code-word");
    let collision = &stats(&session, &["--only=lossless"])["collision"];
    assert_ne!(collision["inputs"][0], collision["inputs"][1]);
    let report = borel(&["stats", "-", "--only=lossless"], &session).out;
    assert!(report.contains("no: from"), "{report}");
}

#[test]
fn a_tiny_deficit_is_readable() {
    let flags = ["stats", "-", "--source=0.500004,0.499996", "--only=entropy"];
    let copy = Session::new(from_table(&[(0, 0, 0), (0, 1, 0)], 2, |(_, bit, _)| {
        bit.to_string()
    }));
    let report = borel(&flags, &copy.to_ron()).out;
    assert!(report.contains("1 − 4.6·10⁻¹¹ bit"), "{report}");
}

#[test]
fn a_costly_figure_holds_up_no_other() {
    let figures = stats(&example("ami"), &["--length=40"]);
    assert_eq!(
        (&figures["distance"], &figures["variance"]),
        (&json!(null), &json!("0"))
    );
    assert!(figures["skipped"]["distance"].is_string());
}

#[test]
fn the_reports_of_the_line_codes_fit_a_screen() {
    let reports =
        ["ami", "4b5b", "scrambler", "tans"].map(|name| borel(&["stats", "-"], &example(name)).out);
    for report in &reports {
        assert!(
            report.lines().count() < 24 && report.lines().all(|it| it.chars().count() <= 80),
            "{report}"
        );
    }
    insta::assert_snapshot!(reports[..2].concat());
}

#[test]
fn a_drift_and_an_endless_run_name_their_cycles() {
    let figures = stats(&example("ami"), &["--levels=-3,0,1"]);
    assert_eq!(
        figures["drift"],
        json!({"state": "low", "input": ["1", "1"], "output": ["+", "-"], "mean": "-1"})
    );
    assert_eq!(
        figures["run_cycles"],
        json!({"-": null, "0": {"state": "low", "input": ["0"], "output": ["0"]}, "+": null})
    );
}

#[test]
fn levels_that_do_not_fit_are_refused() {
    for (levels, cause) in [
        ("--levels=1,2", "the output alphabet has 3"),
        ("--levels=1,x,2", "level 2, `x`"),
    ] {
        let outcome = borel(&["stats", "-", levels], &example("ami"));
        assert!(
            outcome.code == 2 && outcome.errors.contains(cause),
            "{}",
            outcome.errors
        );
    }
}

#[test]
fn plots_are_written_as_tables_and_figures() {
    let folder = tempfile::tempdir().unwrap();
    let [table, figure] =
        ["r.csv", "s.tikz"].map(|name| folder.path().join(name).display().to_string());
    let flags = [
        "stats",
        "-",
        "--lags=2",
        "--plot-autocorrelation",
        &table,
        "--plot-spectrum",
        &figure,
    ];
    assert_eq!(borel(&flags, &example("ami")).code, 0);
    assert_eq!(
        fs::read_to_string(table).unwrap(),
        "lag,autocorrelation,rounded\n0,1/2,0.5\n1,-1/4,-0.25\n2,0,0\n"
    );
    assert!(
        fs::read_to_string(figure)
            .unwrap()
            .contains("(5.000,2.000)")
    );
}

#[test]
fn a_weak_line_at_an_irrational_angle_is_proved_and_marked() {
    // The means of the ten phases alternate, but for one that is raised by ε. That puts ε²/100 at
    // each frequency but 0 and 1/2.
    let machine = "$ -> s\ns -> s 0|1010101010\ns -> s 1|1010101011\ns -> $\n";
    for zeros in [3, 14, 100] {
        let source = format!(
            "--source=0.{},0.{}1",
            "9".repeat(zeros),
            "0".repeat(zeros - 1)
        );
        let lines = stats(machine, &["--only=spectrum", &source])["lines"].take();
        let exact: f64 = format!("1e-{}", 2 * zeros + 2).parse().unwrap();
        for line in &lines.as_array().unwrap()[1..5] {
            let [lower, upper] = ends(&line["power_bounds"]).map(|end| end / exact - 1.0);
            assert!(lower.abs().max(upper.abs()) < 1e-15, "{line}");
        }
    }
    let text = borel(
        &["stats", "-", "--only=spectrum", "--source=2/3,1/3"],
        machine,
    )
    .out;
    assert!(
        text.contains("≈0.2844 at f = 0, ≈0.001111 at f = 1/10"),
        "{text}"
    );
}

#[test]
fn the_density_is_right_beside_a_zero() {
    let (ami, control) = (Session::from_ron(&example("ami")).unwrap(), Control::new());
    let analysis = decompose(ami.transducer, &ami.source, &control).unwrap();
    let component = analysis.components().next().unwrap();
    let figures = Statistics::of(component, &StatisticsOptions::default(), &control).unwrap();
    let spectrum = figures.spectrum.unwrap();
    assert_eq!(spectrum.density(0.0), 0.0);
    for frequency in [1e-100, 1e-9, 0.1, 0.5] {
        let exact = (PI * frequency).sin().powi(2);
        assert!((spectrum.density(frequency) / exact - 1.0).abs() < 1e-14);
    }
}

#[test]
fn more_digits_never_widen_an_entropy() {
    let machine = include_str!("answers/numbers/more-digits.ron");
    let mut known = [[0.0, 1.0]; 2];
    for digits in [
        "--lags=1",
        "--digits=1",
        "--digits=12",
        "--digits=13",
        "--digits=40",
    ] {
        let found = stats(machine, &["--only=entropy,min_entropy", digits]);
        for (known, key) in known.iter_mut().zip(["entropy", "min_entropy"]) {
            let [lower, upper] = ends(&found[key]);
            assert!(known[0] <= lower && upper <= known[1], "{key}, {digits}");
            *known = [lower, upper];
        }
    }
}

#[test]
fn bit_vectors_are_read_in_binary_and_every_report_says_so() {
    let machine = |symbols: &[&str]| {
        let step = |(letter, symbol)| {
            format!(r#"(from: "s", read: "{letter}", write: "{symbol}", to: "s"),"#)
        };
        let letters = Vec::from_iter((0..symbols.len()).map(|it| it.to_string()));
        format!(
            r#"(version: 1, transducer: (input: {letters:?}, output: {symbols:?}, states: ["s"],
                initial: ["s"], accepting: ["s"], transitions: [{}]))"#,
            String::from_iter(symbols.iter().enumerate().map(step))
        )
    };
    let vectors = machine(&[
        "0000", "0001", "0010", "0011", "0100", "0101", "0110", "0111", "1111",
    ]);
    let found = stats(&vectors, &["--only=mean"]);
    assert_eq!(
        (&found["mean"], &found["levels"][8]),
        (&json!("43/9"), &json!("15"))
    );
    assert!(found["levels_advice"].as_str().unwrap().contains("-1,1"));
    let text = borel(&["stats", "-", "--only=mean"], &vectors).out;
    assert!(
        text.contains("levels 0,1,2,…,15 (the symbols, read in binary)")
            && text.contains("--levels=-1,1")
    );
    let report = borel(&["convert", "-", "-", "--to=latex"], &vectors).out;
    assert!(
        report.contains("read in binary); for a binary line"),
        "{report}"
    );

    assert_eq!(
        stats(&machine(&["1", "10", "11"]), &["--only=mean"])["mean"],
        "22/3"
    );
    let bits = machine(&["1", "0"]);
    assert!(
        borel(&["stats", "-"], &bits)
            .out
            .contains("give --levels=1,-1")
    );
    assert_eq!(
        stats(&bits, &["--levels=1,-1"])["levels_advice"],
        Value::Null
    );
}
