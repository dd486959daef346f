use super::assert_has;
use crate::session::Session;
use crate::session::gallery::GALLERY;
use crate::workbench::Request;
use crate::workbench::driver::Driver;
use crate::workbench::mode::Mode;

const FIGURE_2: &str = GALLERY[0].text;

fn transitions_in(text: &str) -> usize {
    Session::from_ron(text)
        .unwrap()
        .transducer
        .transitions()
        .len()
}

fn has_quit(driver: &mut Driver) -> bool {
    driver.workbench.take_requests() == [Request::Quit]
}

fn copied(driver: &mut Driver) -> String {
    match driver.workbench.take_requests().pop() {
        Some(Request::Copy(text)) => text,
        _ => panic!("nothing was copied: {}", driver.message()),
    }
}

#[test]
fn a_saved_session_comes_back_with_its_view() {
    let mut driver = Driver::example("paper-figure-5");
    driver.press("jj><<<tab><tab>:step mu_1<enter>jl.z:w five<enter>");
    let (view, session) = (driver.workbench.view(), driver.lines());
    assert_eq!(
        (&*view.step, view.cursor, view.line),
        ("mu:1", (2, 2), 2),
        "{view:?}"
    );
    let driver = driver.restart(Some("five.ron"));
    assert_eq!((driver.workbench.view(), driver.lines()), (view, session));
}

#[test]
fn a_view_out_of_range_gives_the_nearest_place() {
    let view = r#"view: (pane: "?", component: 99, step: "mu:18446744073709551615", cursor: (18446744073709551615, 99), line: 99), transducer"#;
    let mut driver = Driver::file(
        "a.ron",
        &FIGURE_2.replace("transducer:", &format!("{view}:")),
    );
    let view = driver.workbench.view();
    assert_eq!((view.component, view.cursor, view.line), (0, (4, 4), 7));
    assert_eq!(driver.press("]").workbench.view().step, "P_hat");
}

#[test]
fn a_half_built_machine_is_saved_under_a_free_name() {
    let mut driver = Driver::pasted("lonely");
    assert_eq!(
        driver
            .press("li:output <enter><^u><enter><^s><enter>")
            .message(),
        "Saved .borel/untitled.ron"
    );
    assert_has(
        driver.press(":e untitled<enter>").verdict(),
        "there is no transition",
    );
    assert_eq!(
        driver.press("<^n><^s><enter>").message(),
        "Saved .borel/untitled-2.ron"
    );
}

#[test]
fn leaving_unsaved_edits_asks_first() {
    let mut driver = Driver::file("a.ron", FIGURE_2);
    assert_has(driver.press("dq").message(), "a.ron has unsaved edits");
    assert!(!has_quit(driver.press("x<esc>")));
    assert_has(
        driver.press("<^o>von-neumann<enter>").message(),
        "unsaved edits",
    );
    assert_has(driver.press("y").verdict(), "Preserves normality: ");
    assert_eq!(transitions_in(&driver.read("a.ron")), 7);
    assert!(has_quit(driver.press("<^o><enter>dqn")));
    assert_eq!(transitions_in(&driver.read("a.ron")), 7);
    assert!(matches!(
        driver.restart(Some("a.ron")).workbench.mode,
        Mode::Normal
    ));
}

#[test]
fn keys_typed_during_a_save_wait_for_it() {
    let mut driver = Driver::file("a.ron", FIGURE_2);
    driver.rush("d<^s>q").settle();
    assert!(has_quit(&mut driver));
    assert_eq!(transitions_in(&driver.read("a.ron")), 7);
}

#[test]
fn a_failed_save_says_why_and_does_not_quit() {
    let mut driver = Driver::file("a.ron", FIGURE_2);
    assert_has(
        driver.press("d:wq a.ron/b.ron<enter>").message(),
        "not a directory",
    );
    assert!(!has_quit(&mut driver) && driver.workbench.document.is_modified());
    assert_has(
        driver.press(":save-as<enter>a.ron/b<enter>").message(),
        "not a directory",
    );
    assert_eq!(driver.typed(), "a.ron/b");
    assert!(!has_quit(driver.press("<esc><^s>")));
}

#[test]
fn the_first_save_asks_for_a_name_and_may_create_its_folder() {
    let mut driver = Driver::figure_2();
    assert_eq!(
        driver.press("dqy").typed(),
        ".borel/the-papers-figure-2.ron"
    );
    assert_eq!(
        driver.press("saved/deep/mine<enter>").message(),
        "There is no folder saved/deep. Create it?"
    );
    assert!(!has_quit(driver.press("n")));
    assert!(has_quit(driver.press("qy<up><enter>y")));
    assert_eq!(transitions_in(&driver.read("saved/deep/mine.ron")), 7);
}

#[test]
fn the_last_copy_is_not_left_without_a_question() {
    let mut driver = Driver::file("a.ron", FIGURE_2);
    driver.remove("a.ron");
    assert_has(
        driver.press("q").message(),
        "a.ron is gone from the disk, so this is the last copy",
    );
    assert_has(driver.press("<esc><^n>").message(), "last copy");
    driver.press("<esc>").write("a.ron", FIGURE_2);
    assert!(has_quit(driver.press("q")));

    let mut driver = Driver::file("a.ron", FIGURE_2);
    driver.write("a.ron", &FIGURE_2[..99]);
    driver.wait_until(|workbench| workbench.document.needs_saving());
    let mut driver = driver.restart(None);
    assert_has(driver.message(), "Recover");
    assert_eq!(driver.press("y").lines().len(), 8);

    let mut driver = Driver::file("a.ron", FIGURE_2);
    driver.write("a.ron", "");
    assert_has(driver.press("qy").message(), "Overwrite it?");
    assert!(has_quit(driver.press("y")));
    assert_eq!(transitions_in(&driver.read("a.ron")), 8);
}

#[test]
fn the_arrangement_of_tiles_is_saved_and_only_it_needs_version_2() {
    let mut driver = Driver::figure_2();
    assert_has(driver.press(":w a<enter>").read("a.ron"), "version: 1,");
    assert_has(
        driver
            .press(":pin<enter>:step E<enter>:pin<enter>v<^s>")
            .read("a.ron"),
        "version: 2,",
    );
    let view = driver.restart(Some("a.ron")).workbench.view();
    assert_eq!(view.tiles.unwrap(), ["M", "E_star", "D", "P_hat"]);
    assert!(view.entries);
}

#[test]
fn another_file_is_overwritten_only_after_a_yes() {
    let mut driver = Driver::figure_2();
    driver.write("b.ron", "precious");
    assert_eq!(
        driver.press(":w b.ron<enter>").message(),
        "Overwrite the existing b.ron?"
    );
    assert_eq!(driver.press("n").read("b.ron"), "precious");
    assert_eq!(
        transitions_in(&driver.press(":w b.ron<enter>y").read("b.ron")),
        8
    );
}

#[test]
fn comments_are_not_dropped_without_a_warning() {
    let commented = format!("// mine\n{FIGURE_2}");
    let mut driver = Driver::file("a.ron", &commented);
    assert_has(driver.press("d<^s>").message(), "has comments");
    assert_eq!(driver.press("n").read("a.ron"), commented);
    assert_eq!(driver.press("<^s>y<^s>").message(), "Saved a.ron");
}

#[test]
fn an_outside_change_is_taken_in_only_when_nothing_is_lost() {
    let mut driver = Driver::file("a.ron", FIGURE_2);
    let changed = FIGURE_2.replace("\"10\"", "\"11\"");
    driver.write("a.ron", &changed);
    driver.wait_until(|workbench| workbench.document.session().to_ron().contains("\"11\""));
    assert!(!driver.workbench.document.is_modified());

    driver.press("d").write("a.ron", FIGURE_2);
    assert_has(
        driver.press("<^s>").message(),
        "Another program changed a.ron",
    );
    driver
        .press("n")
        .wait_until(|workbench| workbench.files.difference().is_some());
    assert_eq!(
        (driver.lines().len(), &*driver.read("a.ron")),
        (7, FIGURE_2)
    );
    assert_eq!(driver.press(":reload<enter>y").lines()[1], "1 -> 2 1|10");
    assert_eq!(driver.press("u").lines().len(), 7);
}

#[test]
fn a_file_that_does_not_open_leaves_the_session() {
    let mut driver = Driver::figure_2();
    driver.write("bad.ron", &FIGURE_2.replace("initial", "initail"));
    assert_has(driver.press(":e bad.ron<enter>").message(), "bad.ron:9:9: ");
    assert_eq!(driver.press("<^o>ba<tab>").typed(), "bad.ron");
    assert_eq!(driver.lines().len(), 8);
}

#[test]
fn edits_outlive_their_workbench_until_they_are_declined() {
    let mut driver = Driver::file("a.ron", FIGURE_2);
    driver.press("dd");
    let mut driver = driver.restart(Some("a.ron"));
    assert_has(driver.message(), "Recover the unsaved edits to a.ron");
    assert_eq!(driver.press("<esc>").lines().len(), 8);

    driver.write("a.ron", &FIGURE_2.replace("Carton", "Olivier Carton"));
    let mut driver = driver.restart(None);
    assert_eq!(driver.press("y").lines().len(), 6);
    assert_has(
        driver.press("<^s>").message(),
        "Another program changed a.ron",
    );

    let mut driver = driver.restart(Some("a.ron"));
    assert_eq!(driver.press("n").lines().len(), 8);
    assert!(matches!(driver.restart(None).workbench.mode, Mode::Normal));
}

#[test]
fn the_source_of_an_import_is_never_written() {
    let source = "$ -> 0\n0 -> 0 a|b\n0 -> 0 b|a\n0 -> $\n";
    let mut driver = Driver::file("swap.daut", source);
    assert_has(
        driver.workbench.document.assumptions.join("; "),
        "2 transitions",
    );
    assert_has(
        driver.press(":w swap.daut<enter>").message(),
        "was read from",
    );
    assert_has(
        driver.press(":export swap.daut<enter>").message(),
        "own file",
    );
    assert_eq!(driver.press("<^s><enter>").message(), "Saved swap.ron");
    assert_eq!(driver.read("swap.daut"), source);
}

#[test]
fn an_import_takes_the_flags_of_the_command_line() {
    let mut driver = Driver::figure_2();
    driver.write("a.att", "0\t0\t0\t1\n0\t0\t1\t0\n0\n");
    assert_has(driver.press(":e a.att<enter>").message(), "--zero");
    assert_has(
        driver.press(":e a.att --zero one<enter>").message(),
        "digit",
    );
    assert_eq!(
        driver.press(":e a.att --zero digit<enter>").lines(),
        ["0 -> 0 0|1", "0 -> 0 1|0"]
    );
}

#[test]
fn the_current_view_is_exported_or_copied() {
    let mut driver = Driver::figure_2();
    driver.press(":step pi_hat<enter>y<enter>");
    assert_eq!(
        copied(&mut driver),
        "pi_hat,1,2,3,4,5\npi_hat,8/15,2/15,1/5,0,2/15\n"
    );
    assert_has(
        driver.press(":export a.tex<enter>").read("a.tex"),
        "\\hat{\\pi}",
    );
    assert_has(
        driver.press(":export report.tex<enter>").read("report.tex"),
        "\\begin{document}",
    );
    assert_has(
        driver.press("]:export a.tikz<enter>").message(),
        "the weighted automaton",
    );
    assert_has(driver.press(":w a.dot<enter>").read("a.dot"), "digraph");
    assert_has(copied(driver.press("]]]y<enter>")), "\n0,3/5,1/2,differs,");
    assert_has(
        copied(driver.press("3-:copy csv<enter>")),
        "0,3/5,1/2\n1,2/5,1/2\n",
    );
    assert_has(
        driver.press(":export a.png<enter>").message(),
        "must end as",
    );
    driver.write("b.isyms", "precious");
    assert_has(
        driver.press(":export b.fst.txt<enter>").message(),
        "existing b.isyms",
    );
}

#[test]
fn the_sample_session_opens() {
    let driver = Driver::file("sample.ron", include_str!("../../../saved/sample.ron"));
    assert_has(driver.verdict(), "block 0 has frequency 3/5, not 1/2");
    assert_eq!(driver.workbench.view().step, "E_star");
}
