//! A linear circuit whose states are listed gets the figures of its linear form from every front end.

use borel::{Control, ExportOptions, ImportOptions, Target, export, export_statistics, import};

use crate::Desk;

const PAIRS: &str = include_str!("linear/pairs.aag");
const ROLES: &str = "--data-in d --data-out y --valid v --source 0.9,0.1";

#[test]
fn why_gives_the_parity_that_check_gives() {
    let desk = Desk::new();
    desk.write("pairs.aag", PAIRS);
    for command in ["check", "why"] {
        let text = desk.run(&format!("{command} pairs.aag {ROLES} --json")).out;
        let found: serde_json::Value = serde_json::from_str(&text).unwrap();
        assert_eq!(found["parity"]["chance"], "9/50", "{command}");
    }
}

#[test]
fn the_library_exports_its_corrector_until_the_machine_is_replaced() {
    let (mut options, control) = (ImportOptions::default(), Control::new());
    options.data_in = Some("d".into());
    options.data_out = Some("y".into());
    options.valid = Some("v".into());
    let mut session = import(PAIRS, &options).unwrap().session;
    session.source = "0.9,0.1".parse().unwrap();
    let table = |session: &_| {
        export_statistics(session, &Default::default(), &control)
            .unwrap()
            .text
    };
    assert!(
        table(&session).contains("corrector.distance,,2,"),
        "{}",
        table(&session)
    );
    let report = export(&session, Target::Latex, &ExportOptions::default(), &control);
    assert!(report.unwrap().text.contains("corrector"));

    let copy = import("p -> p 0|0, 1|1", &ImportOptions::default()).unwrap();
    session.transducer = copy.session.transducer;
    assert!(!table(&session).contains("corrector"));
}
