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

#[test]
fn a_flag_with_no_effect_is_reported() {
    let desk = Desk::new();
    for (file, flag, is_idle) in [
        ("extractor.dot", "--zero digit", true),
        ("extractor.dot", "--dialect plain", false),
        ("extractor.daut", "--dialect plain", true),
        ("extractor.daut", "--isymbols extractor.isyms", true),
        ("extractor.jff", "--acceptor", true),
        ("extractor.fst.txt", "--zero digit", true),
        ("extractor.att", "--zero digit", false),
        ("extractor.ron", "--input-alphabet 0,1", true),
        ("extractor.ron", "--initial 1", true),
        ("extractor.daut", "--initial 1", false),
    ] {
        let run = desk.run(&format!("check {file} {flag}"));
        let notice = format!("{} has no effect", flag.split(' ').next().unwrap());
        assert_eq!(
            (run.code, run.err.contains(&notice)),
            (0, is_idle),
            "{file}: {run:?}"
        );
    }
}

#[test]
fn one_language_from_every_tool_gives_one_selector() {
    let transitions = [(0, 0, 0), (0, 1, 1), (1, 0, 0), (1, 1, 1)];
    let rows = |row: fn(u8, u8, u8) -> String| transitions.map(|(p, a, q)| row(p, a, q)).concat();
    let walnut_edges = rows(|p, a, q| format!("{p} -> {q} [label={a}]"));
    let jflap = rows(|p, a, q| {
        format!("<transition><from>{p}</from><to>{q}</to><read>{a}</read></transition>")
    });
    let desk = Desk::new();
    for text in [
        "msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n1 -> 1".into(),
        format!(
            "digraph G {{ 0 [label=\"0/0\"] 1 [label=\"1/1\"] qi [shape=point] qi -> 0 {walnut_edges} }}"
        ),
        format!(
            "<structure><type>fa</type><state id='0' name='0'><initial/></state><state id='1' name='1'><final/></state>{jflap}</structure>"
        ),
    ] {
        desk.pipe(&*text, "select --automaton - -o selector.daut")
            .output();
        let selector = desk.read("selector.daut");
        let rules = "$ -> 0\n0 -> 0 0|\\e\n0 -> 1 1|\\e\n1 -> 0 0|0\n1 -> 1 1|1\n";
        assert!(selector.contains(rules), "{text}\n{selector}");
    }
}

#[test]
fn a_table_for_both_sides_says_nothing_of_which_symbols_are_read() {
    let desk = Desk::new();
    let alphabets = |arcs: &str, tables: &[&str]| {
        desk.write("m.fst.txt", format!("{arcs}\n0"));
        for table in tables {
            desk.write(table, "<eps> 0\nb 1\na 2\nx 3");
        }
        let daut = desk.run("convert m.fst.txt - --to daut").output();
        daut.split(['(', ')'])
            .skip(1)
            .step_by(2)
            .collect::<Vec<_>>()
            .join("/")
    };
    assert_eq!(alphabets("0 0 a x\n0 0 b a", &["m.syms"]), "ba/ax");
    assert_eq!(alphabets("0 0 a a\n0 0 b a\n0 0 x a", &[]), "bax/bax");
    assert_eq!(
        alphabets("0 0 a x\n0 0 b x", &["m.isyms", "m.osyms"]),
        "ba/x"
    );
    assert_eq!(alphabets("0 0 a x\n0 0 b a", &[]), "bax/bax");
}

#[test]
fn the_extension_of_openfst_makes_zero_the_empty_word() {
    let desk = Desk::new();
    let written = |arcs: &str| {
        desk.write("m.fst.txt", arcs);
        desk.run("convert m.fst.txt - --to daut")
    };
    assert!(written("0\t0\t1\t0 \n0").output().contains("1|\\e"));
    assert!(written("0 0 1 0\n0 0 0 @0@\n0").output().contains("1|0"));
    written("0 0 1 0\n0 0 0 <eps>\n0").assert_refused("--zero");
}
