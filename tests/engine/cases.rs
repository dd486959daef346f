//! `borel show --json` against answers that were computed independently, in exact arithmetic.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::program::{borel, case};

/// The answer may have more keys than the case.
fn assert_holds(found: &Value, expected: &Value, place: &str) {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            for (key, expected) in expected {
                assert_holds(
                    found.get(key).unwrap_or(&Value::Null),
                    expected,
                    &format!("{place}.{key}"),
                );
            }
            for key in ["witness", "alpha", "E", "components"] {
                assert_eq!(
                    found.contains_key(key),
                    expected.contains_key(key),
                    "{place}.{key}"
                );
            }
        }
        (Value::Array(found), Value::Array(expected)) if found.len() == expected.len() => {
            for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
                assert_holds(found, expected, &format!("{place}[{index}]"));
            }
        }
        (Value::Number(found), Value::Number(expected)) => {
            assert!(
                (found.as_f64().unwrap() - expected.as_f64().unwrap()).abs() < 1e-6,
                "{place}: {found}"
            );
        }
        _ => assert_eq!(found, expected, "{place}"),
    }
}

#[test]
fn every_case_matches() {
    let mut checked = 0;
    for entry in fs::read_dir(Path::new(&case("any")).parent().unwrap()).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() == "json" {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let expected: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
            let shown = borel(&["show", "--json", &case(name)], "");
            assert_holds(&shown.json(), &expected, name);
            let code = if expected["verdict"] == "ambiguous" {
                3
            } else {
                0
            };
            assert_eq!(
                (shown.code, borel(&["show", &case(name)], "").code),
                (code, code),
                "{name}"
            );
            checked += 1;
        }
    }
    assert!(checked >= 40);
}
