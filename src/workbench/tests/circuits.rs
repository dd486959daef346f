//! Circuits and streams in the workbench.

use crate::workbench::driver::Driver;
use crate::workbench::mode::Mode;

const DEBIAS: &str = include_str!("../../../tests/formats/answers/debias.aag");
const OVERLAP: &str = include_str!("../../../tests/formats/answers/overlap.aag");

fn roles(driver: &Driver) -> String {
    match &driver.workbench.mode {
        Mode::Ports(list) => list.options().flags(),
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
    assert!(driver.press("Ghhh<enter>").message().contains("two columns"));
    assert_eq!(driver.press("lll<enter>").lines()[1], "start -> start 1|11");
    assert_eq!(driver.press(":columns<enter>hhGll<enter>").lines()[1], "start -> start 1|2");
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
    let mut driver = Driver::file("c.aag", OVERLAP);
    driver.press("<enter>:source 1/3,2/3<enter>");
    let before = driver.lines();
    driver.write("c.aag", &OVERLAP.replace("6\n12\n", "6\n1\n"));
    driver.wait_until(|it| {
        it.machine()
            .transitions()
            .iter()
            .all(|t| t.write().len() == 1)
    });
    driver.settle();
    assert_ne!(driver.lines(), before);
    assert!(driver.verdict().contains("1/3"), "{}", driver.verdict());
    assert!(driver.workbench.document.needs_saving());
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
