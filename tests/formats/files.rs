//! Files as people have them: any format, encoding or name, in any command.

use crate::Desk;

const EXTRACTORS: [&str; 6] = ["ron", "daut", "att", "fst.txt", "dot", "jff"];

#[test]
fn one_machine_in_every_format_has_one_analysis() {
    let desk = Desk::new();
    let show = |name: &str| {
        desk.run(&format!("show --json {name}"))
            .output()
            .replace(name, "")
    };
    for extension in EXTRACTORS {
        assert_eq!(
            show(&format!("extractor.{extension}")),
            show("extractor.ron")
        );
    }
    assert!(
        desk.run("check delay.txt")
            .output()
            .starts_with("Preserves normality")
    );
}

#[test]
fn encodings_line_ends_and_names_change_nothing() {
    let desk = Desk::new();
    let names = [
        "extractor.ron",
        "extractor.daut",
        "extractor.att",
        "extractor.dot",
        "extractor.jff",
        "delay.txt",
    ];
    for name in names {
        let (text, clean) = (
            desk.read(name),
            desk.run(&format!("convert {name} -")).output(),
        );
        let wide = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            wide.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            wide.into_bytes(),
            text.trim_end().replace('\n', " \n\n").into_bytes(),
            text.replace('ε', "&epsilon;")
                .chars()
                .map(|c| c as u8)
                .collect(),
        ] {
            desk.write(&name.to_uppercase(), &bytes);
            assert_eq!(
                desk.run(&format!("convert {} -", name.to_uppercase()))
                    .output(),
                clean,
                "{name}"
            );
            assert_eq!(desk.pipe(bytes, "convert - -").output(), clean, "{name}");
        }
    }
}

#[test]
fn accents_are_one_symbol_however_they_are_composed() {
    let desk = Desk::new();
    for text in [
        "é é é|é",
        "0\t0\té\té\n0",
        "digraph { é -> é [label=\"é/é\"] }",
    ] {
        let mixed = text.replacen('é', "e\u{301}", 1);
        assert_eq!(
            desk.pipe(mixed, "convert - -").output(),
            desk.pipe(text, "convert - -").output()
        );
    }
}

#[test]
fn what_was_assumed_goes_to_standard_error() {
    let run = Desk::new().run("convert extractor.dot -");
    for notice in [
        "read as DOT: 3 states, 6 transitions",
        "output alphabet taken from the labels: `0`, `1`",
        "all states are accepting",
    ] {
        assert!(run.err.contains(notice), "{run:?}");
    }
    assert!(borel::Session::from_ron(&run.output()).is_ok());
}

#[test]
fn a_declared_alphabet_changes_the_verdict() {
    let run = Desk::new().run("check extractor.dot --output-alphabet -1,0,1");
    assert!(
        run.out.contains("block -1 has frequency 0, not 1/3"),
        "{run:?}"
    );
}

#[test]
fn symbol_tables_are_found_or_given() {
    let desk = Desk::new();
    let (text, found) = (
        desk.read("extractor.fst.txt"),
        desk.run("convert extractor.fst.txt -").output(),
    );
    desk.pipe(&*text, "convert - -").assert_refused("--zero");
    let given = desk.pipe(
        &*text,
        "convert - - --isymbols extractor.isyms --osymbols extractor.osyms",
    );
    assert_eq!(given.output(), found);
    desk.write("extractor.osyms", "nil 0\n0 one");
    desk.run("check extractor.fst.txt")
        .assert_refused("extractor.osyms: line 2");
}

#[test]
fn a_misnamed_file_is_read_by_its_content() {
    let desk = Desk::new();
    desk.write("drawing.ron", desk.read("extractor.dot"));
    assert!(desk.run("check drawing.ron").err.contains("read as DOT"));
    desk.run("check drawing.ron --from ron")
        .assert_refused("drawing.ron:1:");
}

#[test]
fn an_error_shows_its_line() {
    let run = Desk::new().pipe("1 -> 2 0|1\n2 -> 1 \u{1b}0\n", "convert - -");
    run.assert_refused("error: standard input:2:8: expected a label");
    assert!(
        run.err
            .ends_with("  line 2: 2 -> 1 \\u{1b}0\n                 ^ column 8\n"),
        "{run:?}"
    );
}

#[test]
fn the_file_that_is_read_is_not_overwritten() {
    let desk = Desk::new();
    for name in ["extractor.dot", "guesser.ron"] {
        let before = desk.read(name);
        desk.run(&format!("convert {name} ./{name} --to ron"))
            .assert_refused("name another file");
        assert_eq!(desk.read(name), before);
    }
}
