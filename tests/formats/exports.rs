//! What `convert` writes. `.ci/tools` hands the same files to the real tools.

use crate::Desk;

#[test]
fn written_machines_read_back() {
    let desk = Desk::new();
    for (source, extensions) in [
        ("extractor.ron", &["daut", "dot", "att", "fst.txt"][..]),
        ("odd-names.ron", &["ron", "daut", "gv"]),
    ] {
        let machine = |name: &str| {
            let text = desk.run(&format!("convert {name} -")).output();
            borel::Session::from_ron(&text).unwrap().transducer
        };
        for extension in extensions {
            desk.run(&format!("convert {source} out.{extension}"))
                .output();
            assert_eq!(
                machine(&format!("out.{extension}")),
                machine(source),
                "{extension}"
            );
        }
    }
    assert_eq!(desk.read("out.isyms"), "<eps>\t0\n0\t1\n1\t2\n");
}

#[test]
fn att_text_spells_words_as_chains_and_says_what_it_loses() {
    let run = Desk::new().pipe("p p 0|01, 1|", "convert - - --to att --source 1/3,2/3");
    assert!(
        run.err.contains("`p` is 0") && run.err.contains("no place for the source"),
        "{run:?}"
    );
    assert_eq!(run.output(), "0\t1\t0\t0\n1\t0\t@0@\t1\n0\t0\t1\t@0@\n0\n");
}

#[test]
fn hoa_keeps_two_runs_and_drops_a_repeat() {
    let text = Desk::new()
        .pipe("p p a|x, a|y, a|x, b|x", "convert - - --to hoa")
        .output();
    assert!(text.contains("AP: 2 \"a\" \"b\"\n"), "{text}");
    assert!(
        text.ends_with("State: 0 \"p\" {0}\n[0&!1] 0\n[0&!1] 0\n[!0&1] 0\n--END--\n"),
        "{text}"
    );
}

#[test]
fn equivalent_states_are_merged_on_request() {
    let twins = "$ -> p\np -> q 0|1\np -> p 1|\nq -> p 0|1\nq -> q 1|\np -> $\nq -> $\n";
    let lines = Desk::new()
        .pipe(twins, "convert - - --from daut --to daut --merge")
        .output();
    assert!(
        lines.contains("p -> p 0|1") && !lines.contains('q'),
        "{lines}"
    );
}

#[test]
fn matrices_have_the_papers_numbers() {
    let desk = Desk::new();
    let matrix = |options: &str| {
        desk.run(&format!("convert guesser.ron - --matrix {options}"))
            .output()
    };
    assert_eq!(matrix("alpha"), "alpha,1,2,3,4\nalpha,2/3,1/3,1/3,2/3\n");
    assert!(matrix("E_star").contains("\n3,0,0,4/3,4/3,0\n4,0,0,1/3,4/3,0\n"));
    assert!(matrix("E* --digits 3").contains("\n3,0,0,1.33,1.33,0\n"));
    assert!(
        matrix("pi_hat --to latex")
            .contains("\\frac{8}{15} & \\frac{2}{15} & \\frac{1}{5} & 0 & \\frac{2}{15}")
    );
}

#[test]
fn figures_and_the_report_show_the_analysis() {
    let desk = Desk::new();
    assert!(
        desk.run("convert guesser.ron - --to tikz")
            .output()
            .contains("{$1|10$}")
    );
    let weighted = desk.run("convert guesser.ron - --figure weighted").output();
    assert!(weighted.contains("{$\\frac{8}{15}$}") && weighted.contains("1\\colon \\frac{2}{3}"));
    desk.run("convert guesser.ron report.tex").output();
    for part in [
        "E^{*} =",
        "\\hat{P} =",
        "\\mu(1) =",
        "differs",
        "block 0 has frequency 3/5, not 1/2",
    ] {
        assert!(desk.read("report.tex").contains(part), "{part}");
    }
    let odd = desk.run("convert odd-names.ron - --to latex").output();
    assert!(odd.is_ascii() && !odd.contains('\u{1b}'));
    assert_eq!(odd.matches("\\end{document}").count(), 1);
}

#[test]
fn a_request_that_makes_no_sense_says_what_would() {
    let desk = Desk::new();
    for (arguments, cause) in [
        ("out.xyz", "give --to"),
        ("out.jff", "read, but not written"),
        ("out.csv", "--matrix"),
        ("out.dot --matrix M", "--to csv"),
        ("out.csv --matrix Q", "`P_hat`"),
        ("out.csv --matrix M --component 2", "1 component"),
        ("- --to openfst", "symbol tables"),
        ("no/out.ron", "there is no folder"),
    ] {
        desk.run(&format!("convert guesser.ron {arguments}"))
            .assert_refused(cause);
    }
    assert_eq!(desk.pipe("p p a|x, a|y", "convert - - --matrix M").code, 3);
}

#[test]
fn help_completions_and_the_manual_cover_the_commands() {
    let desk = Desk::new();
    assert!(
        desk.run("--help")
            .output()
            .contains("borel examples von-neumann | borel check -")
    );
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            desk.run(&format!("completions {shell}"))
                .output()
                .contains("isymbols")
        );
    }
    let page = desk.run("man").output();
    for part in [
        ".TH borel 1",
        ".SH \"BOREL CHECK\"",
        "non\\-oblivious",
        "EXIT STATUS",
        "compare exits with 0 when the two machines are equal",
        "how long yosys may take [default: 15]",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

/// The texts that a viewer shows. The file must be well formed.
fn texts_in(svg: &str) -> Vec<String> {
    use quick_xml::events::Event;
    let (mut reader, mut texts) = (quick_xml::Reader::from_str(svg), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().into_inner() == "text" => {
                let raw = reader.read_text(tag.name()).unwrap();
                assert!(!raw.contains('<'), "{raw:?}");
                texts.push(quick_xml::escape::unescape(&raw).unwrap().into());
            }
            Event::Eof => return texts,
            _ => {}
        }
    }
}

fn assert_shows(svg: &str, wanted: &[&str]) {
    let texts = texts_in(svg);
    assert!(
        wanted.iter().all(|&it| texts.contains(&it.into())),
        "{texts:?}"
    );
}

#[test]
fn a_diagram_in_svg_has_every_label_and_arrow_and_names_stay_text() {
    let desk = Desk::new();
    desk.run("convert odd-names.ron odd.svg").output();
    assert_shows(
        &desk.read("odd.svg"),
        &["=x_1 & $y%", "a_b|<&>", "a_b|\\u{1b}"],
    );
    let small = desk.pipe(
        "$ -> p\np -> q\u{ffff} 0|01, 1|\np -> p 2|1\np -> $",
        "convert - - --to svg",
    );
    let small = small.output();
    assert_eq!(texts_in(&small), ["p", "q\\u{ffff}", "2|1", "0|01", "1|λ"]);
    assert_eq!(small.matches("<polygon").count(), 3);
    let weighted = desk.run("convert guesser.ron - --to svg --figure weighted");
    assert_shows(&weighted.output(), &["8/15", "1: 1/4"]);
}

#[test]
fn the_plot_against_a_parameter_has_one_set_of_ticks_and_its_special_value() {
    let desk = Desk::new();
    let gate = desk.run("examples and-gate").output();
    let plot = |flags: &str| desk.pipe(&*gate, &format!("convert - - --figure parameter {flags}"));
    let svg = plot("--source p,1-p --to svg").output();
    assert_shows(
        &svg,
        &[
            "frequency of 0 (per symbol written)",
            "1/2",
            "p",
            "preserves",
        ],
    );
    // At 1 − 1/√2 of an axis of 480 pixels, and half way up the upper chart.
    assert!(svg.contains(r#"<circle cx="140.6" cy="-403.2""#), "{svg}");
    let tikz = plot("--source p,1-p --to tikz").output();
    let nodes = tikz.lines().filter(|it| it.contains("\\node"));
    let labels = nodes.map(|it| it.split_once(") {").unwrap().1.trim_end_matches("};"));
    assert_eq!(Vec::from_iter(labels), texts_in(&svg));
    // The AND of a pair is 1 with frequency (1 − p)², here at p = 1/320.
    let table = plot("--source p,1-p --to csv --block 1").output();
    assert_eq!(table.lines().nth(1), Some("0.003125,0.993759765625,0.5"));
    for (flags, cause) in [
        ("--to svg", "give it one with --source"),
        ("--source p,1-p;q,1-q", "fix a parameter with --at"),
        ("--source p,1-p --block 2", "`2`"),
    ] {
        let run = plot(flags);
        assert!(run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn the_plots_of_the_statistics_have_ticks_and_units_in_svg() {
    let desk = Desk::new();
    let flags = "stats - --plot-spectrum s.svg --plot-autocorrelation r.svg";
    desk.pipe(desk.run("examples ami").output(), flags).output();
    assert_shows(
        &desk.read("s.svg"),
        &["0.1", "0.5", "1", "frequency f (cycles per symbol)"],
    );
    assert_shows(
        &desk.read("r.svg"),
        &["−0.4", "0.6", "8", "lag k (symbols)"],
    );
}

#[test]
fn the_statistics_in_csv_are_exact_or_bounded_and_hold_no_formula_of_a_spreadsheet() {
    let desk = Desk::new();
    let ami = desk
        .run("examples ami")
        .output()
        .replace("\"low\"", "\"=low\"");
    let table = desk.pipe(&*ami, "stats - --csv --levels=-3,0,1").output();
    for row in [
        "1,autocorrelation,0,5/2,2.5,2.5,",
        "1,longest_run,'+,1,1.0,1.0,",
        "1,longest_run,0,,,,unbounded",
        "1,run_cycles.state,0,'=low,,,",
        "1,missing_block,,'--,,,",
        "1,drift.input,,11,,,",
        "1,drift.mean,,-1,-1.0,-1.0,",
    ] {
        assert!(table.lines().any(|it| it == row), "{row} in {table}");
    }
    assert!(
        table.contains("\n1,redundancy,,,0.58496250072115"),
        "{table}"
    );
    let formulas = desk.pipe(&*ami, "stats - --csv --source 1-p,p").output();
    assert!(
        formulas.contains("\n1,autocorrelation,1,(-p^2),,,\n"),
        "{formulas}"
    );
    assert!(
        formulas.contains("\n1,entropy,,,,,\"skipped: "),
        "{formulas}"
    );
}
