use super::assert_has;
use crate::analysis::tests::machines::{Dice, from_table};
use crate::explain::wording;
use crate::session::Session;
use crate::workbench::driver::Driver;

/// The step's name, and the selected cell in full.
fn here(driver: &Driver) -> (String, String) {
    let workbench = &driver.workbench;
    let step = workbench
        .inspector
        .course()
        .1
        .name(workbench.machine().output());
    (step, workbench.passages().swap_remove(0).text)
}

fn walk(driver: &mut Driver) -> String {
    let mut names = vec![here(driver.press(":step trim<enter>")).0];
    while driver.press("]").message().is_empty() {
        names.push(here(driver).0);
    }
    names.join(" ")
}

#[test]
fn the_steps_are_those_that_the_component_has() {
    assert_eq!(
        walk(&mut Driver::figure_2()),
        "trim ambiguity M α π πα P normalized E E* D_0 D_1 μ(0) μ(1) P̂ π̂ weighted minimal equivalence equivalence verdict"
    );
    assert_eq!(
        walk(&mut Driver::pasted("p -> p 0|, 1|")),
        "trim ambiguity M α π πα P verdict"
    );
    assert_eq!(
        walk(&mut Driver::pasted("p -> p 0|0")),
        "trim ambiguity M verdict"
    );
    assert_eq!(
        walk(&mut Driver::pasted("p -> p 0|0, 0|1")),
        "trim ambiguity"
    );
    assert_eq!(walk(&mut Driver::pasted("p -> q 0|0")), "trim verdict");
}

#[test]
fn stepping_back_from_the_verdict_finds_the_last_word() {
    let mut driver = Driver::figure_2();
    assert_eq!(
        here(driver.press(":step verdict<enter>[")),
        ("equivalence".into(), "3/5".into())
    );
    assert_eq!(here(driver.press("[")).1, "1");
    assert_eq!(here(driver.press("[")).0, "minimal");
}

#[test]
fn a_cell_lights_its_transitions_and_leads_to_its_operands() {
    let mut driver = Driver::figure_2();
    driver.press(":step E*<enter>:cell 3,3<enter>");
    assert_eq!(
        (here(&driver).1, driver.workbench.inspector.lit()),
        ("4/3".into(), &[4, 6][..])
    );
    assert_eq!(
        here(driver.press("o<down><enter>")),
        ("E*".into(), "1/3".into())
    );
    assert_eq!(here(driver.press("o<enter>")), ("E".into(), "1/4".into()));
    assert_eq!(
        here(driver.press("<bksp><bksp>")),
        ("E*".into(), "4/3".into())
    );
}

#[test]
fn an_edit_marks_the_changed_cells_and_moves_nothing() {
    let mut driver = Driver::figure_2();
    driver.press("<tab><tab>:step D_1<enter>jl<tab><tab>jj");
    let before = driver.workbench.view();
    driver.press("<enter><bksp>0<enter>");
    assert_eq!(driver.workbench.view(), before);
    // A row that is not on the screen is not compared, and there is no screen here.
    driver
        .workbench
        .inspector
        .stepper
        .page()
        .unwrap()
        .cursor
        .row
        .window(5, 5);
    driver.settle();
    assert_eq!(
        driver.workbench.inspector.stepper.page().unwrap().changes,
        [(0, 2)]
    );
}

#[test]
fn the_step_comes_back_after_an_ambiguous_interlude() {
    let mut driver = Driver::figure_2();
    assert_eq!(
        here(driver.press(":step P_hat<enter>a1 -> 1 0|1<enter>")).0,
        "ambiguity"
    );
    assert_eq!(here(driver.press("u")).0, "P̂");
}

#[test]
fn the_selection_follows_its_component_through_an_edit() {
    let mut driver = Driver::pasted("s -> a 0|0\ns -> b 1|0\na -> a 0|0, 1|1\nb -> b 0|0, 1|1");
    let selected = |driver: &Driver| {
        let subject = driver.workbench.inspector.results.subject().unwrap();
        wording::component_name(subject.component().unwrap(), 3)
    };
    assert_eq!(selected(&driver), "{a}");
    assert_eq!(selected(driver.press("><<")), "{s}");
    assert_eq!(selected(driver.press(">>:delete-state a<enter>")), "{b}");
    assert_eq!(selected(driver.press("u")), "{b}");
}

#[test]
fn any_block_has_its_frequency() {
    let mut driver = Driver::figure_2();
    assert_eq!(here(driver.press("b11<enter>")).1, "7/45");
    assert_has(driver.press("b12<enter>").message(), "Unknown symbol `2`");
}

#[test]
fn a_run_lights_its_transitions_and_holds_back_undecided_output() {
    let mut driver = Driver::figure_2();
    driver.press(":run 0111<enter> ");
    let run = driver.workbench.inspector.run.snapshot().unwrap();
    assert_eq!(
        (run.written, &*run.live_runs()),
        (0, "1 holding 0, 3 holding 1")
    );
    assert_eq!(driver.workbench.inspector.lit(), [0, 2]);
    let ending = |driver: &Driver| {
        driver
            .workbench
            .inspector
            .run
            .snapshot()
            .unwrap()
            .ending
            .clone()
            .unwrap()
    };
    assert_eq!(ending(driver.press("n")), "The input ends here.");
    driver.write("bits.txt", "1\n1");
    assert_has(
        ending(driver.press(":run file bits.txt<enter>n")),
        "leaves the domain at symbol 2",
    );
}

#[test]
fn a_long_run_approaches_the_exact_frequencies_and_is_repeated_after_an_edit() {
    let mut driver = Driver::figure_2();
    for (keys, exact) in [("4-nnnnn", 0.6), ("<esc>j<enter><bksp><enter>", 7.0 / 13.0)] {
        let run = driver
            .press(keys)
            .workbench
            .inspector
            .run
            .snapshot()
            .unwrap();
        assert_eq!(
            (run.read, run.exact.as_ref().unwrap()[0].1),
            (100_000, exact)
        );
        assert!((f64::from(run.observed()[0]) - exact).abs() < 0.01);
    }
}

#[test]
fn playing_moves_on_with_time_until_it_is_stopped() {
    let mut driver = Driver::figure_2();
    let read_after_ticks = |driver: &mut Driver| {
        for _ in 0..8 {
            driver.workbench.inspector.tick();
            driver.settle();
        }
        driver.workbench.inspector.run.snapshot().unwrap().read
    };
    assert_eq!(read_after_ticks(driver.press("4p")), 2);
    assert_eq!(read_after_ticks(driver.press("<esc>")), 2);
}

#[test]
fn the_cursor_starts_on_an_entry_and_goes_from_one_to_the_next() {
    let mut driver = Driver::figure_2();
    let cell =
        |driver: &mut Driver, keys| (driver.press(keys).workbench.view().cursor, here(driver).1);
    assert_eq!(cell(&mut driver, ":step E<enter>"), ((2, 3), "1".into()));
    assert_eq!(cell(&mut driver, "n"), ((3, 2), "1/4".into()));
    assert_eq!(cell(&mut driver, "]"), ((3, 2), "1/3".into()));
    assert_eq!(cell(&mut driver, "]]"), ((0, 2), "1/4".into()));
    assert_eq!(cell(&mut driver, "p"), ((3, 0), "1/2".into()));
    assert_eq!(cell(&mut driver, "vgj").0, (0, 4));
    assert_eq!(cell(&mut driver, "Gj").0, (3, 0));
    driver.rush("kk").settle();
    assert_eq!(driver.workbench.view().cursor, (0, 2));
}

#[test]
fn the_missing_byte_is_on_top_of_the_chart() {
    let bytes: Vec<String> = (0..256).map(|byte| format!("{byte:02x}")).collect();
    let lines = bytes
        .iter()
        .map(|it| format!("q -> q {it}|{}\n", if it == "c3" { "" } else { it }));
    let mut driver = Driver::pasted("");
    driver.press(&format!(":input {0}<enter>:output {0}<enter>", "00 01"));
    driver
        .press(":output<enter><^e>")
        .paste(&format!(" {}", bytes[2..].join(" ")))
        .press("<enter>");
    driver.paste(&lines.collect::<String>()).press("3");
    let selected = |driver: &mut Driver, keys| {
        driver
            .press(keys)
            .workbench
            .inspector
            .blocks
            .selected()
            .unwrap()
            .block
            .clone()
    };
    assert_eq!(selected(&mut driver, ""), "c3");
    assert_eq!(selected(&mut driver, "s"), "00");
    assert_eq!(selected(&mut driver, "/f<enter>j"), "1f");
    assert_eq!(selected(&mut driver, "<esc>G"), "ff");
}

#[test]
fn failing_components_are_counted_and_visited_and_searched() {
    let mut driver = Driver::pasted(
        "s -> a 0|\ns -> t 1|\nt -> b 0|\nt -> c 1|\na -> a *|0\nb -> b *\nc -> c *|1",
    );
    let selected = |driver: &mut Driver, keys| {
        let subject = driver
            .press(keys)
            .workbench
            .inspector
            .results
            .subject()
            .unwrap();
        wording::component_name(subject.component().unwrap(), 3)
    };
    assert_has(
        &driver.workbench.inspector.results.description()[0],
        "2 of 3 relevant components fail",
    );
    assert_eq!(
        ["", "!", "!"].map(|keys| selected(&mut driver, keys)),
        ["{a}", "{c}", "{a}"]
    );
    assert_eq!(selected(&mut driver, "<tab>/b<enter>j"), "{b}");
    assert_eq!(selected(&mut driver, "<esc>j"), "{c}");
}

#[test]
fn a_search_in_a_table_moves_its_cursor() {
    let mut driver = Driver::example("von-neumann");
    assert_eq!(
        driver
            .press("<tab><tab>/saw<enter>")
            .workbench
            .view()
            .cursor
            .0,
        1
    );
    assert_eq!(driver.press("/<up><enter>").workbench.view().cursor.0, 2);
    assert_has(driver.press("/x<enter>").message(), "No label");
}

/// The whole value of the figure that a search of the statistics finds first.
fn figure(driver: &mut Driver, name: &str) -> String {
    driver.press(&format!("/<^u>{name}<enter>"));
    driver.workbench.passages().swap_remove(0).text
}

#[test]
fn the_statistics_follow_each_edit_and_are_never_outdated() {
    let mut driver = Driver::pasted("p -> p 0|01, 1|10");
    assert_eq!(figure(driver.press("6"), "lossless"), "yes");
    assert_eq!(figure(&mut driver, "longest"), "0: 2, 1: 2");
    driver.rush(":source 1,0<enter>");
    assert!(driver.workbench.inspector.figures.report().is_none());
    driver.settle();
    assert_eq!(figure(&mut driver, "longest"), "0: 1, 1: 1");
    assert_eq!(figure(driver.press("u"), "longest"), "0: 2, 1: 2");
}

#[test]
fn levels_are_set_checked_and_saved() {
    let mut driver = Driver::example("4b5b");
    assert_has(
        driver.press("V<^u>1 2 3<enter>").message(),
        "the output alphabet has 2",
    );
    assert_eq!(figure(driver.press("<^u>-1 1<enter>"), "mean"), "9/8");
    driver.press("<esc>:w code.ron<enter>");
    assert_eq!(figure(&mut driver.restart(Some("code.ron")), "mean"), "9/8");
}

#[test]
fn the_plots_are_exported() {
    let mut driver = Driver::example("ami");
    driver.press("6:lags 1<enter>:export autocorrelation.csv<enter>:export spectrum.tikz<enter>");
    assert_has(
        driver.read("autocorrelation.csv"),
        "0,1/2,0.5\n1,-1/4,-0.25\n",
    );
    assert_has(driver.read("spectrum.tikz"), "plot coordinates");
    driver.press(":export spectrum.svg<enter>:export all.csv<enter>:export a-diagram.svg<enter>");
    assert_has(
        driver.read("spectrum.svg"),
        ">frequency f (cycles per symbol)<",
    );
    assert_has(
        driver.read("all.csv"),
        "1,autocorrelation,1,-1/4,-0.25,-0.25,\n1,spectrum",
    );
    assert_has(driver.read("a-diagram.svg"), ">low<");
    driver.press("3").press(":export bars.svg<enter>");
    assert_has(driver.read("bars.svg"), ">0+<");
    driver.press("4nnn").press(":export run.svg<enter>");
    assert_has(driver.read("run.svg"), ">symbols written<");
    driver
        .press(":source p,1-p<enter>7")
        .press(":export bias.svg<enter>");
    assert_has(driver.read("bias.svg"), ">uniform<");
}

#[test]
fn a_block_may_have_free_places() {
    let mut driver = Driver::figure_2();
    let passages = driver.press("b1?1<enter>").workbench.passages();
    assert_eq!([&passages[0].text, &passages[2].text], ["7/54", "1/4"]);
}

#[test]
fn a_long_fraction_is_found_when_it_is_read() {
    let mut dice = Dice::new(1);
    let machine = from_table(&dice.table(3_000, 2), 2, |(from, ..)| {
        dice.word(2, from % 3)
    });
    let mut driver = Driver::file("large.ron", &Session::new(machine).to_ron());
    assert_has(driver.verdict(), "has frequency ≈");
    for (keys, sign) in [
        ("3", "≈"),
        (":step verdict<enter>j", "≈"),
        ("<tab>", "has frequency ≈"),
    ] {
        assert_has(&driver.press(keys).workbench.passages()[0].text, sign);
        let whole = driver
            .press(if keys == "<tab>" {
                ":read<enter>"
            } else {
                "<enter>"
            })
            .workbench
            .passages()
            .swap_remove(0)
            .text;
        assert!(whole.len() > 1_000 && !whole.contains('≈'), "{whole}");
        driver.press("<esc>:source 1/3,2/3<enter>u");
    }
}

#[test]
fn a_tab_that_is_brought_up_takes_the_keys() {
    for script in [
        "1",
        "2",
        "3",
        "4",
        "5",
        "6",
        "7",
        "b0<enter>",
        "V<enter>",
        ":stats<enter>",
    ] {
        let mut driver = Driver::figure_2();
        assert_has(
            driver.press(script).press("d").message(),
            "works in the editor",
        );
        assert_eq!(driver.lines().len(), 8);
        assert_eq!(driver.press("<esc>d").lines().len(), 7);
    }
    assert_eq!(Driver::figure_2().press("]d").lines().len(), 7);
}

#[test]
fn a_code_table_opens_on_its_statistics() {
    let driver = Driver::file(
        "code.csv",
        include_str!("../../../tests/formats/answers/rll.csv"),
    );
    let view = driver.workbench.view();
    assert_eq!((&*view.pane, &*view.tab), ("inspector", "stats"));
}

#[test]
fn a_new_state_is_traced_to_the_transition_that_it_splits() {
    let mut driver = Driver::figure_2();
    let stepper = &driver
        .press(":step normalized<enter>")
        .workbench
        .inspector
        .stepper;
    assert_has(
        &stepper.page().unwrap().sheet.sentence,
        "new state 5 splits 1 -> 2 1|10",
    );
    for (cell, mentions) in [("1,5", 1), ("5,2", 1), ("5,5", 1), ("1,2", 0)] {
        driver.press(&format!(":step P_hat<enter>:cell {cell}<enter>"));
        let meaning = &driver
            .workbench
            .inspector
            .stepper
            .account()
            .unwrap()
            .meaning;
        assert_eq!(meaning.matches("5 splits 1 -> 2 1|10").count(), mentions);
    }
}
