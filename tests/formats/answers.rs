//! Small files of other tools, each with an answer that was computed independently.
//!
//! A case has a `command` and a `file`, and then `want`, some keys of the JSON, or `refuse`, words of
//! the error. `says` are words of a notice. The key `symbols` is the frequency of each written symbol.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use serde_json::{Map, Value};

use crate::Run;

fn holds(found: &Value, wanted: &Value) -> bool {
    match wanted {
        Value::Object(keys) => keys.iter().all(|(key, value)| holds(&found[key], value)),
        Value::Array(items) => found.as_array().is_some_and(|found| {
            found.len() == items.len() && found.iter().zip(items).all(|it| holds(it.0, it.1))
        }),
        _ => found == wanted,
    }
}

fn symbols(answer: &Value) -> Map<String, Value> {
    let components = answer["components"].as_array().into_iter().flatten();
    let rows = components.filter_map(|component| component["frequencies"].as_array());
    let symbol = |row: &Value| {
        (
            row["block"][0].as_str().unwrap().into(),
            row["frequency"].clone(),
        )
    };
    rows.flatten()
        .filter(|row| row["frequency"] != "0")
        .map(symbol)
        .collect()
}

#[test]
fn each_file_is_read_right_or_refused_by_name() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/answers");
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths
        .filter(|path| path.extension().unwrap() == "json")
        .collect();
    assert!(!paths.is_empty());
    for path in paths {
        let case: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        let words = case["command"]
            .as_array()
            .unwrap()
            .iter()
            .chain([&case["file"]]);
        let mut command = Command::new(env!("CARGO_BIN_EXE_borel"));
        command
            .args(words.map(|word| word.as_str().unwrap()))
            .arg("--json");
        let run = Run::of(command.current_dir(&folder));
        if let Some(cause) = case["refuse"].as_str() {
            run.assert_refused(cause);
            continue;
        }
        assert!(
            run.err.contains(case["says"].as_str().unwrap_or_default()),
            "{path:?}: {run:?}"
        );
        let mut answer: Value = serde_json::from_str(&run.out).expect(&run.err);
        answer["symbols"] = symbols(&answer).into();
        assert!(holds(&answer, &case["want"]), "{path:?}: {answer}");
    }
}
