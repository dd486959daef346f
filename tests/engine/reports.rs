//! A program gets the JSON that the commands print.

use borel::{
    Control, Pattern, Precision, Report, Session, Source, StatisticsOptions, analyse_parametric,
    decompose,
};
use serde_json::Value;

use crate::program::{borel, example};

fn printed(name: &str, source: &str, args: &[&str]) -> Value {
    let args = [&[args[0], "-", "--json", "--source", source], &args[1..]].concat();
    let mut json = borel(&args, &example(name)).json();
    json.as_object_mut().unwrap().remove("file").unwrap();
    json
}

#[test]
fn every_report_is_that_of_its_command() {
    let (control, options) = (&Control::new(), StatisticsOptions::default());
    for (name, text) in [
        ("paper-figure-2", "uniform"),
        ("paper-figure-5", "uniform"),
        ("von-neumann", "0.9,0.1;0.1,0.9"),
        ("and-gate", "p,1-p"),
    ] {
        let machine = Session::from_ron(&example(name)).unwrap().transducer;
        let blocks = ["0", "1?1"].map(|it| Pattern::parse(machine.output(), it).unwrap());
        let source = Source::with_parameters(text).unwrap();
        let numeric = || decompose(machine.clone(), &source, control);
        let parametric = || analyse_parametric(machine.clone(), &source, control).unwrap();
        for (report, args) in [
            (Report::Check(Precision::Exact), &["check"][..]),
            (Report::Show, &["show"]),
            (
                Report::Frequencies(&blocks, Precision::Exact),
                &["freq", "0", "1?1"],
            ),
            (Report::Statistics(&options), &["stats"]),
        ] {
            let json = match numeric() {
                Ok(analysis) => analysis.to_json(report, control),
                Err(_) => parametric().to_json(report, control),
            };
            let json: Value = serde_json::from_str(&json.unwrap()).unwrap();
            assert_eq!(json, printed(name, text, args), "{name} {args:?}");
        }
        let serialized = match numeric() {
            Ok(analysis) => serde_json::to_value(analysis),
            Err(_) => serde_json::to_value(parametric()),
        };
        assert_eq!(serialized.unwrap(), printed(name, text, &["check"]));
    }
}

#[test]
fn only_the_commands_name_flags() {
    let (session, source) = (
        example("and-gate"),
        Source::with_parameters("p,1-p").unwrap(),
    );
    let machine = Session::from_ron(&session).unwrap().transducer;
    let error = decompose(machine, &source, &Control::new())
        .unwrap_err()
        .to_string();
    assert!(!error.contains("--"), "{error}");
    let refusal = borel(
        &["run", "-", "--input", "random", "--source", "p,1-p"],
        &session,
    );
    assert!(
        refusal.errors.contains("; fix a parameter with --at"),
        "{}",
        refusal.errors
    );
}
