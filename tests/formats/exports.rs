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
    ] {
        assert!(page.contains(part), "{part}");
    }
}
