use super::assert_has;
use crate::machine::Symbol;
use crate::workbench::driver::Driver;
use crate::workbench::editor::Item;
use crate::workbench::inspect::Remark;

const COPY: &str = "q -> q 0|0, 1|1";

fn shown_lines(driver: &Driver) -> Vec<String> {
    let (editor, lines) = (&driver.workbench.editor, driver.lines());
    let rows = 0..editor.row_count(driver.workbench.machine());
    rows.map(|row| lines[editor.listing().place(row)].clone())
        .collect()
}

#[test]
fn an_edit_changes_the_verdict_and_undo_brings_it_back() {
    let mut driver = Driver::pasted(COPY);
    assert_has(driver.verdict(), "Preserves normality: ");
    driver.press("<enter><^e>0<enter>");
    assert_eq!(driver.lines(), ["q -> q 0|0", "q -> q 1|10"]);
    assert_has(driver.verdict(), "block 0 has frequency 2/3, not 1/2");
    assert_has(driver.press("u").verdict(), "Preserves normality: ");
    assert_has(driver.press("<^r>").verdict(), "2/3");
}

#[test]
fn no_result_is_current_between_an_edit_and_its_analysis() {
    let mut driver = Driver::figure_2();
    driver.rush("d");
    let workbench = &driver.workbench;
    assert_eq!(driver.verdict(), "computing");
    assert!(workbench.inspector.lit().is_empty() && workbench.passages().is_empty());
    assert!(!workbench.inspector.stepper.page().unwrap().is_current);
    assert!(workbench.inspector.results.description().is_empty());
}

#[test]
fn a_mistake_keeps_the_text_and_changes_nothing() {
    let mut driver = Driver::figure_2();
    assert_has(
        driver.press("a1 -> 9 10<enter>").message(),
        "Expected a label",
    );
    assert_eq!(driver.typed(), "1 -> 9 10");
    assert_has(
        driver.press("<^u>1 -> 1 0|0<enter>").message(),
        "Transition 1 is the same",
    );
    assert_has(
        driver.press("<^e><^u>1 -> 1 λ|0<enter>").message(),
        "never the empty word",
    );
    assert!(!driver.press("<esc>").workbench.document.is_modified());
}

#[test]
fn new_states_and_symbols_are_announced() {
    let mut driver = Driver::figure_2();
    assert_eq!(
        driver.press("a1 -> 5 2|03<enter>").message(),
        "Added 1 -> 5 2|03; new state `5`; added `2` to the input alphabet; added `3` to the output alphabet"
    );
    assert_has(
        Driver::pasted("p -> p a|b").message(),
        "new state `p` (initial, accepting)",
    );
    let lettered = Driver::pasted("p -> p a|b, b|a");
    assert_has(lettered.verdict(), "Preserves normality: ");
}

#[test]
fn names_and_symbols_are_completed() {
    let mut driver = Driver::pasted("start -> \"the end\" go|x");
    assert_eq!(
        driver.press("at<tab> -> s<tab> g<tab>").typed(),
        "\"the end\" -> start go"
    );
}

#[test]
fn a_paste_is_one_edit_even_when_a_line_needs_mending() {
    let mut driver =
        Driver::pasted("$ -> b\r\na -> b 0|0\r\nb -> a 1\r\n\r\na -> b 0|0\r\na -> $\r\n");
    assert_eq!((driver.typed(), driver.lines().len()), ("b -> a 1", 0));
    assert_has(driver.press("|1<enter>").message(), "left out 1 repeat");
    let machine = driver.workbench.machine();
    assert_eq!(
        (&machine.initial[..], &machine.accepting[..]),
        (&[true, false][..], &[false, true][..])
    );
    assert_eq!(driver.press("u").workbench.machine().states().len(), 0);
}

#[test]
fn states_are_renamed_marked_and_deleted() {
    let mut driver = Driver::figure_2();
    assert_has(driver.press("r2<enter>").message(), "already a state `2`");
    assert_eq!(
        driver.press("<esc><^u>a b<enter>").lines()[1],
        "\"a b\" -> 2 1|10"
    );
    assert_has(driver.press("i").verdict(), "there is no initial state");
    driver.press(":initial 2, \"a b\"<enter>:accepting *<enter>");
    assert_eq!(
        driver.workbench.machine().initial,
        [true, true, false, false]
    );
    assert_has(driver.press(":initial 5<enter>").message(), "no state `5`");
    assert_eq!(
        driver.press(":delete-state<enter>").message(),
        "Deleted state `a b` and 5 transitions"
    );
    assert_eq!(driver.lines(), ["3 -> 4 1|λ", "4 -> 3 0|0", "4 -> 3 1|λ"]);
    assert_eq!(
        driver
            .press(":trim<enter>")
            .workbench
            .machine()
            .states()
            .len(),
        0
    );
}

#[test]
fn symbols_are_renamed_reordered_and_deleted_with_the_source_in_step() {
    let mut driver = Driver::pasted(COPY);
    let before = driver.press(":source 1/3,2/3<enter>").verdict();
    driver.press(":input 1 0<enter>");
    assert_eq!(
        driver.workbench.document.session().source.to_string(),
        "2/3,1/3"
    );
    assert_eq!(driver.verdict(), before);
    assert_has(
        driver.press(":output 1<enter>").message(),
        "`0` is used by 1 transition",
    );
    driver.press("h<enter><^u>heads<enter>");
    assert_eq!(driver.lines(), ["q -> q 0|0", "q -> q heads|1"]);
    assert_has(driver.press("d").message(), "the source is uniform again");
    assert_eq!(driver.lines(), ["q -> q 0|0"]);
    assert_has(driver.press("S1/2,1/3<enter>").message(), "sums to 5/6");
}

#[test]
fn duplicating_and_sorting_keep_the_selection_on_its_transition() {
    let mut driver = Driver::pasted("q10 -> q2 1|1\nq2 -> q10 0|0");
    driver.press("g:duplicate<enter><bksp><bksp><bksp>0|<enter>s");
    assert_eq!(
        driver.lines(),
        ["q10 -> q2 0|λ", "q10 -> q2 1|1", "q2 -> q10 0|0"]
    );
    assert_eq!(
        driver.workbench.editor.item(driver.workbench.machine()),
        Ok(Item::Transition(0))
    );
    assert_eq!(driver.press("lshs").lines()[0], "q2 -> q10 0|0");
}

#[test]
fn the_filter_picks_by_end_or_label_and_edits_hit_what_is_shown() {
    let mut driver = Driver::figure_2();
    assert_eq!(
        shown_lines(driver.press("/2")),
        ["1 -> 2 1|10", "2 -> 1 0|0"]
    );
    assert_eq!(
        shown_lines(driver.press("<^u>4 -> 1|")),
        ["4 -> 3 1|λ", "4 -> 1 1|1"]
    );
    assert_eq!(shown_lines(driver.press("<^u>-> 4")), ["3 -> 4 1|λ"]);
    assert_eq!(driver.press("<enter>d").message(), "Deleted 3 -> 4 1|λ");
    assert_eq!(shown_lines(driver.press("<esc>")).len(), 7);
}

#[test]
fn the_editor_marks_what_the_analysis_found() {
    let remarks = |lines: &str| {
        let driver = Driver::pasted(lines);
        let findings = driver.workbench.inspector.results.findings().unwrap();
        let places = 0..driver.lines().len();
        places
            .map(|at| findings.remark(Item::Transition(at)))
            .collect::<Vec<_>>()
    };
    let missing = Some(Remark::Missing(vec![Symbol(1)]));
    assert_eq!(
        remarks("p -> p 0|0\nz -> p 0|0"),
        [missing, Some(Remark::Useless)]
    );
    let runs = [Remark::FirstRun, Remark::SecondRun, Remark::BothRuns].map(Some);
    assert_eq!(remarks("p -> q 0|0, 0|1\nq -> q 1|1"), runs);
}

#[test]
fn the_palette_finds_a_command_by_letters_or_by_meaning() {
    let mut driver = Driver::figure_2();
    assert!(driver.press(":dcml<enter>").workbench.inspector.in_decimals);
    assert!(driver.press(":full screen<enter>").workbench.is_zoomed);
    assert_has(driver.press(":zzz<enter>").message(), "no command `zzz`");
    assert_has(driver.press(":save as<enter>").typed(), "figure-2.ron");
    driver.press("<esc>:name Mine<enter>N<^u>one<^n>two<enter>");
    let session = driver.workbench.document.session();
    assert_eq!((&*session.name, &*session.notes), ("Mine", "one\ntwo"));
}

#[test]
fn selectors_and_composites_open_as_unsaved_sessions() {
    let mut driver = Driver::figure_2();
    assert_has(
        driver.press(":select (0|1)*1<enter>").verdict(),
        "Preserves normality: ",
    );
    assert_has(
        driver.workbench.inspector.results.description().join(" "),
        "Agafonov",
    );
    assert_has(
        driver
            .press(":select-non-oblivious (0|1)*1<enter>")
            .message(),
        "unsaved edits",
    );
    assert_has(driver.press("n").verdict(), "Does not preserve");

    let mut driver = Driver::example("and-gate");
    assert_has(
        driver.workbench.inspector.results.description().join(" "),
        "Bernoulli: Pr(0) = 3/4",
    );
    assert_has(
        driver.press(":compose knuth<enter>").message(),
        "no file or example",
    );
    assert_has(
        driver.press(":compose von-neumann<enter>").verdict(),
        "Preserves normality: ",
    );
    assert_has(
        Driver::pasted("e -> o 1|\no -> e 1|")
            .press(":selector<enter>n")
            .message(),
        "Built a machine",
    );
}

#[test]
fn a_corrected_typo_leaves_no_trace() {
    let typos = [
        "q -> q O|0",
        "q -> q 0|O",
        "q -> qq 0|0",
        "p -> q 0|0",
        "x -> y 2|3",
    ];
    for source in ["uniform", "1/3,2/3"] {
        let mut driver = Driver::file(
            "a.ron",
            &Driver::pasted(COPY).workbench.document.session().to_ron(),
        );
        let before = driver
            .press(&format!("S{source}<enter>"))
            .workbench
            .document
            .session()
            .clone();
        for typo in typos {
            driver.press(&format!("g<enter><^u>{typo}<enter>"));
            assert_ne!(driver.workbench.document.session(), &before, "{typo}");
            driver.press("<enter><^u>q -> q 0|0<enter>");
            assert_eq!(driver.workbench.document.session(), &before, "{typo}");
            // Undo brings the typo back as one that can still leave.
            driver.press("u<enter><^u>q -> q 0|0<enter>");
            assert_eq!(driver.workbench.document.session(), &before, "{typo}");
            driver.press(&format!("a{typo}<enter>d"));
            assert_eq!(driver.workbench.document.session(), &before, "{typo}");
        }
    }
}

#[test]
fn a_typo_in_the_first_line_leaves_no_trace_either() {
    let mut driver = Driver::pasted("sart -> sart O|o");
    driver.press("<enter><^u>start -> start 0|0<enter>");
    let meant = Driver::pasted("start -> start 0|0");
    assert_eq!(driver.workbench.machine(), meant.workbench.machine());
}

#[test]
fn a_declared_symbol_stays_and_the_verdict_names_it() {
    let mut driver = Driver::pasted(COPY);
    driver.press("aq -> q x|y<enter>:input<enter><enter>:output<enter><enter>d");
    let said = driver.workbench.inspector.results.description().join(" ");
    assert_has(driver.verdict(), "x is never read");
    assert_has(&said, "y is never written");
}

#[test]
fn lists_slashes_arrows_and_wildcards_are_transitions() {
    for (typed, lines) in [
        ("q -> q 0,1|0", "q -> q 0|0; q -> q 1|0"),
        ("q -> q 0/1, 1/", "q -> q 0|1; q -> q 1|λ"),
        ("p -0|1-> q -1|0-> p", "p -> q 0|1; q -> p 1|0"),
        ("q -> q *|*", "q -> q 0|0; q -> q 1|1"),
        ("q -> q *|1*", "q -> q 0|10; q -> q 1|11"),
        ("q -> q up,down|*", "q -> q up|up; q -> q down|down"),
        (
            "p -> q a|, b|\nq -> p *",
            "p -> q a|λ; p -> q b|λ; q -> p a|a; q -> p b|b",
        ),
    ] {
        assert_eq!(Driver::pasted(typed).lines().join("; "), lines);
    }
    let mut driver = Driver::pasted(COPY);
    driver.press(":input 0 1 *<enter>:output 0 1 *<enter>aq -> q *|*<enter>");
    assert_eq!(driver.lines()[2..], ["q -> q *|*"]);
}

#[test]
fn a_word_is_cut_into_new_symbols_only_after_a_question() {
    for (answer, line, symbols) in [
        ("e", "q -> p 0|λ", 2),
        ("s", "q -> p 0|eps", 3),
        ("l", "q -> p 0|eps", 5),
    ] {
        let mut driver = Driver::pasted(COPY);
        assert_has(
            driver.press("aq -> p 0|eps<enter>").message(),
            "`eps` is new",
        );
        assert_eq!(driver.press("x<esc>").typed(), "q -> p 0|eps");
        assert_eq!(driver.press("<enter>").press(answer).lines()[2], line);
        assert_eq!(driver.workbench.machine().output().len(), symbols);
    }
    assert_eq!(Driver::pasted("q -> q a|ab, b|ba").lines().len(), 2);
}

#[test]
fn a_prompt_keeps_its_text_from_alt_and_remembers_it() {
    let mut driver = Driver::figure_2();
    assert_eq!(
        driver.press("a4 -> 2 0|1<^a><M-d><M-u>").typed(),
        " -> 2 0|1"
    );
    assert_eq!(driver.press("<^y><enter>a3 -> 3<esc>").lines().len(), 9);
    assert_eq!(driver.press("adraft<up>").typed(), "3 -> 3");
    assert_eq!(driver.press("<up><up>").typed(), "4 -> 2 0|1");
    assert_eq!(driver.press("<down><down>").typed(), "draft");
    assert_eq!(driver.press("<^u>0|<^r>").typed(), "4 -> 2 0|1");
    driver.press("<esc>:name one<enter>:name two<enter>:<up><up><enter>");
    assert_eq!(driver.workbench.document.session().name, "one");
}

#[test]
fn lines_are_typed_one_after_another_until_an_empty_one() {
    let mut driver = Driver::pasted("");
    assert_eq!(
        driver.press("ep -> q *|<enter>q -> p 0<enter>").typed(),
        "q -> p 0"
    );
    assert_eq!(driver.press("|eps<enter>e").typed(), "");
    assert_eq!(driver.press("q -> p 1|1<enter><enter>u").lines().len(), 3);
}

#[test]
fn splitting_keeps_the_verdict_and_merging_takes_it_back() {
    for example in [
        "paper-figure-2",
        "knuth-yao-die",
        "times-3",
        "non-adjacent-form",
    ] {
        let mut driver = Driver::example(example);
        let verdict = driver.verdict();
        driver.press(":merge<enter>");
        let states = driver.workbench.machine().states().len();
        let lines = driver.lines().len();
        for script in ["gX", "GX", "lgXjXh"] {
            assert_eq!(
                driver
                    .press(&script.replace('X', ":split-state<enter>"))
                    .verdict(),
                verdict,
                "{example} {script}"
            );
        }
        assert!(driver.workbench.machine().states().len() > states);
        assert_has(
            driver.press(":merge<enter>").message(),
            &format!("into {states} states"),
        );
        assert_eq!((driver.verdict(), driver.lines().len()), (verdict, lines));
        assert_eq!(
            driver.press(":merge<enter>").message(),
            "No two states are equivalent"
        );
    }
}

#[test]
fn a_copy_of_a_state_has_its_own_loops_and_merging_respects_acceptance() {
    let mut driver = Driver::pasted("p -> p 0|0\np -> q 1|1");
    assert_eq!(
        driver.press("g:duplicate-state<enter>").lines()[2..],
        [r#""p'" -> "p'" 0|0"#, r#""p'" -> q 1|1"#]
    );
    assert_eq!(
        driver.press("f:merge<enter>").message(),
        "No two states are equivalent"
    );
    assert_eq!(driver.press("f:merge<enter>").lines().len(), 2);
}

#[test]
fn typing_replaces_whatever_a_prompt_offers_and_other_keys_edit_it() {
    let mut driver = Driver::figure_2();
    driver.press("S1/3 2/3<enter>/1<enter>");
    for opening in [
        "V",
        "S",
        "r",
        "/",
        "N",
        "<enter>",
        "<^s>",
        ":input<enter>",
        ":name<enter>",
    ] {
        let offered = driver.press(opening).typed().to_owned();
        assert!(!offered.is_empty(), "{opening}");
        assert_eq!(driver.press("<^e>2").typed(), offered + "2");
        driver.press("<esc>/1<enter>");
        assert_eq!(driver.press(opening).press("2").typed(), "2", "{opening}");
        driver.press("<esc>/1<enter>");
    }
}

#[test]
fn a_likely_slip_grows_an_alphabet_only_after_a_question() {
    for (label, asked, answer, line, sizes) in [
        ("1|e", "`e` is new to the output", "e", "q -> p 1|λ", (2, 2)),
        ("1|e", "`e` is new to the output", "s", "q -> p 1|e", (2, 3)),
        ("1|-", "`-` is new to the output", "e", "q -> p 1|λ", (2, 2)),
        (
            "11|1",
            "`11` is new to the input",
            "s",
            "q -> p 11|1",
            (3, 2),
        ),
        (
            "1O|eps",
            "`1O` is new to the input",
            "se",
            "q -> p 1O|λ",
            (3, 2),
        ),
    ] {
        let mut driver = Driver::pasted(COPY);
        assert_has(
            driver.press(&format!("aq -> p {label}<enter>")).message(),
            asked,
        );
        assert_eq!(driver.press("<esc>").lines().len(), 2);
        assert_eq!(driver.press("<enter>").press(answer).lines()[2], line);
        let machine = driver.workbench.machine();
        assert_eq!((machine.input().len(), machine.output().len()), sizes);
    }
    assert_eq!(Driver::pasted("q -> q d|e, e|d").lines().len(), 2);
    assert_eq!(
        Driver::pasted("q -> q 00|0, 01|1").press("s").lines().len(),
        2
    );
}

#[test]
fn a_state_that_takes_the_name_of_another_is_merged_into_it() {
    let mut driver = Driver::pasted("p -> q 0|0\np -> p 1|1\nq -> p 0|0\nq -> q 1|0");
    let before = driver.lines();
    assert_has(driver.press("grq<enter>").message(), "Merge `p` into it");
    assert_eq!(
        driver.press("y").message(),
        "Merged state `p` into `q`; it is now initial; left out 1 repeat"
    );
    assert_eq!(driver.lines(), ["q -> q 0|0", "q -> q 1|1", "q -> q 1|0"]);
    assert_eq!(driver.workbench.machine().initial, [true]);
    assert_eq!(driver.press("u").lines(), before);
}

#[test]
fn a_letter_that_was_typed_for_a_digit_is_named() {
    let mut driver = Driver::figure_2();
    let said = driver
        .press("<enter>1 -> 1 O|0<enter>")
        .workbench
        .inspector
        .results
        .description();
    assert_has(
        said.join(" "),
        "If O is a slip for 0, correct the transition from 1 to 1 that reads it",
    );
}
