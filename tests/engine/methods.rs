//! The choice of method, as `-v` and the JSON show it.

use crate::program::{borel, example};

#[test]
fn the_log_says_what_was_tried_and_leaves_the_result_alone() {
    let session = example("paper-figure-2");
    let quiet = borel(&["check", "-"], &session);
    assert_eq!(quiet.errors, "");
    for args in [["check", "-", "-v"], ["-v", "check", "-"]] {
        let verbose = borel(&args, &session);
        assert_eq!((verbose.code, &verbose.out), (quiet.code, &quiet.out));
        let place = |line| verbose.errors.find(line).expect(line);
        assert!(
            place("ambiguity: forward-product answered")
                < place("equivalence: dimension-one gave up: the symbols act differently")
        );
        assert!(place("dimension-one gave up") < place("equivalence: single-symbols answered"));
    }
}

#[test]
fn each_component_names_the_method_that_decided_it() {
    let methods = |name, source| {
        let json = borel(
            &["check", "-", "--json", "--source", source],
            &example(name),
        )
        .json();
        let components = json["components"].as_array().unwrap().iter();
        Vec::from_iter(components.map(|it| it["method"].as_str().unwrap().to_string()))
    };
    assert_eq!(methods("paper-figure-2", "uniform"), ["single-symbols"]);
    assert_eq!(methods("von-neumann", "1/3,2/3"), ["dimension-one"]);
    assert_eq!(methods("parity", "uniform"), ["two-sided-basis"]);
    assert_eq!(methods("paper-figure-5", "uniform")[1], "spectral-radius");
    assert_eq!(methods("and-gate", "p,1-p"), ["short-blocks"]);
}
