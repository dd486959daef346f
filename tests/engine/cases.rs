//! `borel show --json` against answers that were computed independently, in exact arithmetic.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::program::{borel, case};

/// The answer may have more keys than the case, but no more of the `telling` ones.
fn assert_holds(found: &Value, expected: &Value, place: &str, telling: &[&str]) {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            for (key, expected) in expected {
                assert_holds(
                    found.get(key).unwrap_or(&Value::Null),
                    expected,
                    &format!("{place}.{key}"),
                    telling,
                );
            }
            for &key in telling {
                assert_eq!(
                    found.contains_key(key),
                    expected.contains_key(key),
                    "{place}.{key}"
                );
            }
        }
        (Value::Array(found), Value::Array(expected)) if found.len() == expected.len() => {
            for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
                assert_holds(found, expected, &format!("{place}[{index}]"), telling);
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
        if path
            .extension()
            .is_some_and(|extension| extension == "json")
        {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let expected: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
            let shown = borel(&["show", "--json", &case(name)], "");
            assert_holds(
                &shown.json(),
                &expected,
                name,
                &["witness", "alpha", "E", "components"],
            );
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

/// Each of these has its own command, and only the keys that it is about.
#[test]
fn extreme_probabilities_give_the_right_answers() {
    let folder = Path::new(&case("any")).with_file_name("extremes");
    let paths = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths
        .filter(|path| path.extension().unwrap() == "json")
        .collect();
    for path in &paths {
        let case: Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
        let words = case["command"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(Value::as_str);
        let args: Vec<&str> = words.chain(["-", "--json"]).collect();
        let machine = fs::read_to_string(folder.join(case["file"].as_str().unwrap())).unwrap();
        assert_holds(
            &borel(&args, &machine).json(),
            &case["want"],
            &path.to_string_lossy(),
            &[],
        );
    }
    assert!(paths.len() >= 4);
}
