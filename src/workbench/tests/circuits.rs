//! Circuits and streams in the workbench.

use crate::workbench::Workbench;
use crate::workbench::driver::Driver;
use crate::workbench::mode::Mode;

const DEBIAS: &str = include_str!("../../../tests/formats/answers/debias.aag");
const OVERLAP: &str = include_str!("../../../tests/formats/answers/overlap.aag");

fn roles(driver: &Driver) -> String {
    match &driver.workbench.mode {
        Mode::Roles(list) => list.options().flags(),
        _ => "not asked".into(),
    }
}

#[test]
fn a_circuit_asks_for_its_roles_until_they_will_do() {
    let mut driver = Driver::file("debias.aag", DEBIAS);
    let guessed = "--data-in raw --data-out fair --valid strobe --reset rst_n=0 --hold en=1";
    assert_eq!(roles(&driver), guessed);
    driver.press("jhhh<enter>");
    assert!(driver.message().contains("input `en` affects the output"));
    driver.press("1<enter>");
    assert_eq!((&*roles(&driver), driver.lines().len()), ("not asked", 10));
    assert!(driver.verdict().starts_with("Preserves"));

    driver.press(":ports<enter>");
    assert_eq!(roles(&driver), guessed);
    driver.press("Gh<enter>");
    assert_eq!(driver.workbench.machine().output().len(), 4);
    driver.press("u");
    assert_eq!(driver.workbench.machine().output().len(), 2);
}

#[test]
fn a_table_with_its_own_headings_asks_for_its_columns() {
    let table = "Code,Data,No.\n01,0,1\n11,1,2\n";
    let mut driver = Driver::file("own.csv", table);
    assert!(
        driver
            .press("Ghhh<enter>")
            .message()
            .contains("two columns")
    );
    assert_eq!(driver.press("lll<enter>").lines()[1], "start -> start 1|11");
    assert_eq!(
        driver.press(":columns<enter>hhGll<enter>").lines()[1],
        "start -> start 1|2"
    );
    driver.press(":e own.csv --columns 'input=No.,output=Data'<enter>");
    assert_eq!(driver.lines(), ["start -> start 1|0", "start -> start 2|1"]);
}

#[test]
fn declining_to_give_roles_keeps_the_session() {
    let mut driver = Driver::figure_2();
    let before = driver.lines();
    driver.write("c.aag", OVERLAP);
    driver.press(":e c.aag<enter>");
    assert!(roles(&driver).starts_with("--data-in raw"));
    driver.press("<esc>");
    assert_eq!(driver.lines(), before);
    driver.press(":ports<enter>");
    assert!(driver.message().contains("not read from a circuit"));
}

#[test]
fn a_circuit_that_is_saved_again_is_reloaded_under_the_same_source() {
    let mut driver = overlap();
    driver.press(":source 1/3,2/3<enter>");
    let before = driver.lines();
    driver.write("c.aag", &changed());
    driver.wait_until(always_writes);
    driver.settle();
    assert_ne!(driver.lines(), before);
    assert!(driver.verdict().contains("1/3"), "{}", driver.verdict());
    assert!(driver.workbench.document.needs_saving());
}

/// `OVERLAP`, open as `c.aag`.
fn overlap() -> Driver {
    let mut driver = Driver::file("c.aag", OVERLAP);
    driver.press("<esc>:e c.aag --data-in raw --data-out fair --valid strobe<enter>");
    assert!(!always_writes(&driver.workbench));
    driver
}

/// `OVERLAP`, saved as `c.ron`.
fn linked() -> Driver {
    let mut driver = overlap();
    assert_eq!(
        driver.press(":w c.ron<enter>").message(),
        "Saved c.ron, which follows c.aag"
    );
    driver
}

/// `OVERLAP` with its strobe always high.
fn changed() -> String {
    OVERLAP.replace("6\n12\n", "6\n1\n")
}

fn doubt(workbench: &Workbench) -> Option<&'static str> {
    Some(workbench.files.doubt(&workbench.document)?.title())
}

fn always_writes(workbench: &Workbench) -> bool {
    (workbench.machine().transitions().iter()).all(|t| t.write().len() == 1)
}

#[test]
fn a_saved_session_follows_its_circuit_through_faults() {
    let mut driver = linked();
    assert!(driver.read("c.ron").contains("file: \"c.aag\""));
    driver
        .press(":source 1/3,2/3<enter>")
        .write("c.aag", "aag 9");
    driver.wait_until(|it| {
        it.notice
            .as_ref()
            .is_some_and(|it| it.text.contains("no longer opens"))
    });
    assert_eq!(doubt(&driver.press("<^s>").workbench), Some("out of date"));

    let mut driver = driver.restart(Some("c.ron"));
    assert_eq!(
        (doubt(&driver.workbench), driver.lines().len()),
        (Some("out of date"), 4)
    );
    driver.remove("c.aag");
    driver.wait_until(|it| doubt(it) == Some("possibly out of date"));
    driver.write("c.aag", &changed());
    driver.wait_until(|it| always_writes(it) && doubt(it).is_none());
    driver.settle();
    assert!(driver.verdict().contains("1/3") && !driver.workbench.document.needs_saving());
}

#[test]
fn a_reload_that_fails_marks_the_verdict() {
    let mut driver = Driver::file("t.csv", "input,output\n0,0\n1,1\n");
    driver.write("t.csv", "input,output\n0,\"0\n1,1\n");
    assert!(
        driver
            .press(":reload<enter>")
            .message()
            .contains("not closed")
    );
    assert_eq!(doubt(&driver.workbench), Some("out of date"));
    driver.write("t.csv", "input,output\n0,0\n1,1\n");
    assert_eq!(doubt(&driver.press(":reload<enter>").workbench), None);
}

#[test]
fn an_edit_of_the_machine_cuts_the_link_and_undo_mends_it() {
    let mut driver = linked();
    assert!(
        driver
            .press("d")
            .message()
            .contains("no longer follows c.aag")
    );
    assert!(driver.press("u<^s>").read("c.ron").contains("circuit:"));
    assert!(
        driver
            .press("d<^s>")
            .message()
            .contains("does not follow c.aag")
    );
    assert!(!driver.read("c.ron").contains("circuit:"));
    assert_eq!(driver.restart(Some("c.ron")).lines().len(), 3);
}

#[test]
fn new_roles_are_an_edit_that_is_recovered_and_saved() {
    let mut driver = linked();
    assert!(always_writes(
        &driver.press(":ports<enter>Gh<enter>").workbench
    ));
    let mut driver = driver.restart(Some("c.ron"));
    assert!(!always_writes(&driver.workbench) && always_writes(&driver.press("y").workbench));
    assert!(
        driver
            .press("<^s>")
            .read("c.ron")
            .contains("--data-out fair,strobe\"")
    );
    assert!(
        driver
            .press(":w c.aag<enter>")
            .message()
            .contains("was read from")
    );
}

#[test]
fn a_state_may_be_typed_by_its_values() {
    let mut driver = overlap();
    driver.press(":add 1 -> 0 1|11<enter>");
    assert_eq!(driver.workbench.machine().states().len(), 2);
    assert!(
        driver
            .lines()
            .iter()
            .any(|it| it.contains("last=0") && it.ends_with("1|11"))
    );
    assert_eq!(driver.press("<enter>").typed(), "1 -> 0 1|11");
}

#[test]
fn a_file_is_streamed_into_a_new_one_only() {
    let mut driver = Driver::example("von-neumann");
    driver.write("noise", "ffffif");
    driver.press(":stream noise fair --binary<enter>");
    assert_eq!(driver.message(), "Read 48 symbols, and wrote 24 to fair");
    assert_eq!(driver.read("fair"), "UUe");
    driver.press(":stream noise > fair<enter>");
    assert!(driver.message().contains("exists"));
    driver.press("<esc>:run file noise --binary<enter>nn");
    assert_eq!(driver.workbench.inspector.run.snapshot().unwrap().read, 48);
}
