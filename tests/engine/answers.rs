//! The commands against answers that were computed independently.
//!
//! A case has a `file`, a `command`, and `want`: some keys of the JSON. `relevant` stands for the
//! components that count. Formulas are compared as functions, and decimals to eight digits. `width`
//! limits the bounds on the entropy.

use std::fs;
use std::path::Path;

use borel::BigRational;
use serde_json::Value;

use crate::program::borel;

/// Takes a sum off the front of a formula, and gives its value at a point that depends on `salt`.
fn sum(text: &mut &str, salt: u32) -> Option<BigRational> {
    let mut total = BigRational::default();
    while !text.is_empty() && !take(text, ')') {
        let mut term = BigRational::from_integer(if take(text, '-') { -1 } else { 1 }.into());
        take(text, '+');
        term *= power(text, salt)?;
        while text.starts_with(['*', '/']) {
            let divides = !take(text, '*') && take(text, '/');
            term *= power(text, salt)?.pow(if divides { -1 } else { 1 });
        }
        total += term;
    }
    Some(total)
}

fn power(text: &mut &str, salt: u32) -> Option<BigRational> {
    let first = text.chars().next()?;
    let base = match first {
        '(' if take(text, '(') => sum(text, salt)?,
        'a'..='z' if take(text, first) => {
            BigRational::new((u32::from(first) + salt).into(), 1009.into())
        }
        _ => digits(text).parse().ok()?,
    };
    Some(base.pow(if take(text, '^') {
        digits(text).parse().ok()?
    } else {
        1
    }))
}

fn take(text: &mut &str, mark: char) -> bool {
    text.strip_prefix(mark)
        .inspect(|rest| *text = rest)
        .is_some()
}

fn digits<'a>(text: &mut &'a str) -> &'a str {
    let end = text
        .find(|c: char| !c.is_ascii_digit())
        .unwrap_or(text.len());
    let digits = &text[..end];
    *text = &text[end..];
    digits
}

fn holds(key: &str, found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (_, Value::Object(keys)) => keys
            .iter()
            .all(|(key, value)| holds(key, &found[key], value)),
        (Value::Array(found), Value::Array(wanted)) => {
            found.len() == wanted.len() && found.iter().zip(wanted).all(|it| holds(key, it.0, it.1))
        }
        (Value::Array(ends), Value::Number(wanted)) => ends.iter().all(|end| {
            let end: BigRational = end.as_str().unwrap().parse().unwrap();
            let wanted = BigRational::from_float(wanted.as_f64().unwrap()).unwrap();
            (end / wanted - BigRational::from_integer(1.into())).pow(2)
                < BigRational::from_float(1e-16).unwrap()
        }),
        (Value::Number(found), Value::Number(wanted)) => {
            let [found, wanted] = [found, wanted].map(|it| it.as_f64().unwrap());
            (found - wanted).abs() <= 1e-8 * wanted.abs().min(1.0)
        }
        (Value::String(found), Value::String(wanted))
            if ["frequency", "output_rate"].contains(&key) =>
        {
            let value = |text: &str, salt| sum(&mut text.replace(' ', "").as_str(), salt).unwrap();
            [1, 50, 400]
                .into_iter()
                .all(|salt| value(found, salt) == value(wanted, salt))
        }
        _ => found == wanted,
    }
}

fn assert_all_hold(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/engine/answers")
        .join(folder);
    let paths = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let paths = Vec::from_iter(paths.filter(|path| path.extension().unwrap() == "json"));
    assert!(!paths.is_empty());
    for path in paths {
        let case: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        let file = case["file"]
            .as_str()
            .map_or(path.with_extension("ron"), |it| folder.join(it));
        let machine = fs::read_to_string(file).unwrap();
        let words = case["command"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it.as_str().unwrap());
        let beside = |word: &str| match folder.join(word) {
            path if path.is_file() => path.to_str().unwrap().to_owned(),
            _ => word.replace("-file=", &format!("-file={}/", folder.display())),
        };
        let mut words = Vec::from_iter(words.map(beside));
        words.splice(1..1, ["-".into(), "--json".into()]);
        let mut answer = borel(&Vec::from_iter(words.iter().map(String::as_str)), &machine).json();
        let components = answer["components"].as_array().cloned().unwrap_or_default();
        if let Some(width) = case["width"].as_f64() {
            let end = |at: usize| components[0]["entropy"][at].as_f64().unwrap();
            assert!(end(1) - end(0) <= width, "{path:?}: {answer}");
        }
        answer["relevant"] = components
            .into_iter()
            .filter(|it| it["verdict"] != "irrelevant")
            .collect();
        assert!(holds("", &answer, &case["want"]), "{path:?}: {answer}");
    }
}

#[test]
fn formulas_and_special_values_are_right() {
    assert_all_hold("formulas");
}

#[test]
fn comparisons_are_right() {
    assert_all_hold("compare");
}

#[test]
fn faults_and_mends_are_right() {
    assert_all_hold("why");
}

#[test]
fn verdicts_on_every_run_are_right() {
    assert_all_hold("every-run");
}

#[test]
fn weak_lines_many_digits_and_first_letters_are_right() {
    assert_all_hold("numbers");
}

#[test]
fn sources_with_memory_and_targets_are_right() {
    assert_all_hold("sources");
}
