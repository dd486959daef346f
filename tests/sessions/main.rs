//! The session file, as a library user meets it.

use std::sync::Arc;

use borel::{ImportOptions, Session, Transducer, import_file};

/// Never edit these files: every later borel must open them.
const VERSION_1: &str = include_str!("version-1.ron");
const VERSION_2: &str = include_str!("version-2.ron");
const VERSION_3: &str = include_str!("version-3.ron");
const VERSION_3_LAWS: &str = include_str!("version-3-laws.ron");

const SMALL: &str = r#"(
    version: 1,
    transducer: (
        input: ["0", "1"], output: ["up", "down"],
        states: ["start", "stop"], initial: ["start"],
        transitions: [
            (from: "start", read: "0", write: "up", to: "stop"),
        ],
    ),
)"#;

fn marked(machine: &Transducer, is_marked: fn(&Transducer, borel::State) -> bool) -> Vec<&str> {
    let states = machine.states().filter(|&state| is_marked(machine, state));
    states.map(|state| machine.name(state)).collect()
}

#[test]
fn version_1_opens_whole() {
    let session = Session::from_ron(VERSION_1).unwrap();
    assert_eq!(session.name, "Version 1");
    assert_eq!(session.notes, "Every field.\nA \"second\" line.");
    assert_eq!(session.source.to_string(), "9/10,1/10;1/2,1/2");

    let machine = &session.transducer;
    assert_eq!(marked(machine, |_, _| true), ["é", "b c", "1", "alone"]);
    assert_eq!(marked(machine, Transducer::is_initial), ["1"]);
    assert_eq!(marked(machine, Transducer::is_accepting), ["é", "1"]);
    assert_eq!((machine.input().len(), machine.output().len()), (2, 3));
    let spell = |t: &borel::Transition| {
        let (read, write) = (
            machine.input().name(t.read),
            machine.output().spell(t.write()),
        );
        format!(
            "{} {read}|{write} {}",
            machine.name(t.from),
            machine.name(t.to)
        )
    };
    let lines: Vec<String> = machine.transitions().iter().map(spell).collect();
    assert_eq!(
        lines,
        [
            "1 0|-1 +1 é",
            "1 1| b c",
            "é 0| 1",
            "é 1|0 1",
            "b c 0| 1",
            "b c 1| 1"
        ]
    );

    let saved = session.to_ron();
    let view = VERSION_1
        .lines()
        .find(|line| line.contains("view:"))
        .unwrap();
    assert!(saved.contains(view), "{saved}");
    assert_eq!(Session::from_ron(&saved), Ok(session));
}

#[test]
fn version_2_opens_whole() {
    assert_eq!(Session::from_ron(VERSION_2).unwrap().to_ron(), VERSION_2);
}

#[test]
fn only_a_setting_of_version_3_raises_the_version() {
    for (field, version) in [
        ("zoom: true", 1),
        ("levels: \"1,2\"", 2),
        ("blocks: [\"up\"]", 3),
        ("length: 1", 3),
        ("plotted: \"up\"", 3),
        ("run: \"01\"", 3),
        ("stats_length: 1", 3),
        ("lags: 1", 3),
        ("digits: 1", 3),
    ] {
        let text = SMALL.replace("version: 1,", &format!("version: 3, view: ({field}),"));
        let saved = Session::from_ron(&text).unwrap().to_ron();
        assert!(
            saved.contains(&format!("version: {version},")) && saved.contains(field),
            "{saved}"
        );
    }
}

#[test]
fn version_3_opens_whole() {
    let mut session = Session::from_ron(VERSION_3).unwrap();
    assert_eq!(session.to_ron(), VERSION_3);
    assert_eq!(
        session.possibly_out_of_date(),
        Some("../rtl/edge detector.v has not been read")
    );

    // Its circuit is not there, and the stored machine serves.
    let found = import_file("tests/sessions/version-3.ron", &ImportOptions::default()).unwrap();
    assert_eq!(found.session, session);
    assert_eq!(
        found.session.possibly_out_of_date(),
        Some("../rtl/edge detector.v is missing")
    );

    // A machine that a program has changed would be lost if the link stayed.
    Arc::make_mut(&mut session.transducer).add_state("more");
    assert_eq!(session.possibly_out_of_date(), None);
    assert!(!session.to_ron().contains("circuit:"));
}

#[test]
fn version_3_keeps_its_reference() {
    let text = include_str!("version-3-reference.ron");
    assert_eq!(Session::from_ron(text).unwrap().to_ron(), text);
}

#[test]
fn a_table_and_a_target_open_whole_and_need_version_3() {
    let mut session = Session::from_ron(VERSION_3_LAWS).unwrap();
    assert_eq!(session.to_ron(), VERSION_3_LAWS);
    assert_eq!(session.source.parameters(), ["p"]);
    assert!(
        session
            .source
            .to_csv()
            .unwrap()
            .contains("\n\"stuck; low\",1,1-p,free\n")
    );
    session.source = std::mem::take(&mut session.target);
    assert!(session.to_ron().contains("version: 3"));
    session.source = "1,0;1/2,1/2".parse().unwrap();
    assert!(session.to_ron().contains("version: 1"));
}

#[test]
fn version_3_keeps_the_gates_of_a_circuit_that_is_too_wide_to_list() {
    let path = "tests/sessions/version-3-gates.ron";
    let opened =
        borel::linear::open(path, &ImportOptions::default(), &borel::Control::new()).unwrap();
    let written = opened.linear().unwrap().run([false; 22]);
    assert_eq!(written, Vec::from_iter((0..22).map(|place| place == 3)));
    // A program that expects a transducer must not be given an empty one.
    let refusal = Session::from_ron(include_str!("version-3-gates.ron")).unwrap_err();
    assert!(refusal.cause().contains("too wide to list"));
}

#[test]
fn what_is_left_out_has_a_default() {
    let text = r#"(version: 1, transducer: (input: ["0"], output: ["0", "1"], initial: ["b"],
        transitions: [(to: "a", from: "c", write: "1 01", read: "0")]))"#;
    let machine = Session::from_ron(text).unwrap().transducer;
    assert_eq!(marked(&machine, Transducer::is_accepting), ["b", "c", "a"]);
    assert_eq!(
        machine.output().spell(machine.transitions()[0].write()),
        "101"
    );
}

#[test]
fn a_half_built_machine_is_saved_whole() {
    let mut machine = Transducer::default();
    let mut sessions = vec![Session::new(machine.clone())];
    machine.set_accepting("only", false);
    sessions.push(Session::new(machine));
    sessions[1].source = "1/3,2/3".parse().unwrap();
    for session in sessions {
        assert_eq!(Session::from_ron(&session.to_ron()), Ok(session));
    }
}

#[test]
fn a_fault_has_a_line_a_column_and_the_nearest_name() {
    for (good, bad, message) in [
        (
            "initial",
            "inital",
            "line 5, column 36: unknown field `inital`; the nearest is `initial`",
        ),
        (
            "to: \"stop\"",
            "to: \"stpo\"",
            "line 7, column 57: unknown state `stpo`; the nearest in `states` is `stop`",
        ),
        (
            "to: \"stop\"",
            "to: \"st\\u{70}o\"",
            "line 7, column 57: unknown state `stpo`",
        ),
        (
            "[\"start\"],",
            "[\"strat\"],",
            "line 5, column 46: unknown state `strat`",
        ),
        (
            "write: \"up\"",
            "write: \"up dwon\"",
            "line 7, column 47: unknown symbol `dwon`; the nearest is `down`",
        ),
        (
            "read: \"0\"",
            "read: \"01\"",
            "line 7, column 35: a transition reads exactly one symbol",
        ),
        (
            "read: \"0\"",
            "read: 0",
            "line 7, column 35: expected text in straight double quotes",
        ),
        (
            "\"1\"]",
            "\"0\"]",
            "line 4, column 22: symbol `0` is listed twice",
        ),
        (
            "\"down\"",
            "\"a b\"",
            "line 4, column 43: symbol `a b` has white space",
        ),
        (
            ", to: \"stop\"",
            "",
            "line 7, column 51: field `to` is missing",
        ),
        (
            "version: 1,",
            "version: 1, source: \"1/2,1/3\",",
            "line 2, column 25: the source sums to 5/6",
        ),
        (
            "version: 1,",
            "version: 3, circuit: (file: \"a.v\", flags: \"--top a --json x\"),",
            "line 2, column 47: `--json` is no flag of a circuit",
        ),
        ("    ),\n)", "", "line 8, column 11: the file ends too soon"),
    ] {
        let error = Session::from_ron(&SMALL.replace(good, bad)).unwrap_err();
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[test]
fn a_newer_version_is_refused_as_such_whatever_it_holds() {
    for text in [
        SMALL.replace("version: 1", "version: 4"),
        "Session(tapes: [Tape(version: 1) % 3], /* version: 1 */ version: 4)".into(),
    ] {
        let error = Session::from_ron(&text).unwrap_err();
        assert!(error.cause().contains("version 4, newer"), "{error}");
    }
}

#[test]
fn a_long_list_keeps_its_order_and_blames_its_first_fault() {
    let row = |state: usize| {
        let next = state * 7 % 4_000;
        format!("(from: \"q{state}\", read: \"0\", write: \"1\", to: \"q{next}\"),\n")
    };
    let rows = String::from_iter((0..4_000).map(row));
    let text = format!(
        "(version: 1, transducer: (input: [\"0\"], output: [\"1\"], initial: [], transitions: [\n{rows}]))"
    );
    let machine = Session::from_ron(&text).unwrap().transducer;
    let sources = machine.transitions().iter().map(|it| machine.name(it.from));
    assert!(sources.eq((0..4_000).map(|state| format!("q{state}"))));

    let spoiled =
        |text: &str, state| text.replace(&row(state), &row(state).replace("\"1\"", "\"2\""));
    let (late, early) = (
        spoiled(&text, 3_500),
        spoiled(&spoiled(&text, 3_500), 1_900),
    );
    for (text, line) in [(late, "line 3502,"), (early, "line 1902,")] {
        let message = Session::from_ron(&text).unwrap_err().to_string();
        assert!(message.starts_with(line), "{message}");
    }
}
