use super::assert_has;
use crate::workbench::driver::Driver;

const SCRAMBLER: &str = include_str!("../../../tests/formats/linear/scrambler-58.aag");

fn opened() -> Driver {
    let mut driver = Driver::figure_2();
    driver.write("s.aag", SCRAMBLER);
    driver.press(":e s.aag --data-in d --data-out y --serial lsb<enter>");
    driver
}

fn verdict(driver: &Driver) -> String {
    let told = driver.workbench.unlisted.told.value();
    told.map_or("none".into(), |it| format!("{}{}", it.headline, it.reason))
}

fn is_equal(driver: &Driver) -> bool {
    let account = driver.workbench.compared.current().unwrap();
    account.as_ref().unwrap().comparison.is_equal()
}

#[test]
fn a_wide_circuit_has_a_verdict_under_each_source_and_no_transitions_to_edit() {
    let mut driver = opened();
    assert_has(verdict(&driver), "Preserves normality");
    assert_eq!(verdict(driver.rush("S0.4 0.6<enter>")), "none");
    driver.settle();
    assert_has(
        verdict(&driver),
        "y[t] ⊕ y[t+19] ⊕ y[t+58] is 1 with chance 3/5",
    );
    let rows = &driver.workbench.unlisted.table.value().unwrap().rows;
    assert_has(&rows[0].value, "0.97095");
    assert_has(driver.press("a").message(), "too wide to list");
    assert_has(verdict(driver.press("u")), "Preserves normality");
}

#[test]
fn a_file_goes_through_its_gates() {
    let mut driver = opened();
    let [zeros, one] = ["0", "1"].map(|first| {
        driver.write("in", &format!("{first}{}", "0".repeat(59)));
        driver
            .press(&format!(":stream in out{first}<enter>"))
            .read(&format!("out{first}"))
    });
    let changed = (0..60).filter(|&place| zeros.as_bytes()[place] != one.as_bytes()[place]);
    assert_eq!(Vec::from_iter(changed), [0, 39, 58]);
}

#[test]
fn its_session_follows_the_file_and_keeps_the_gates_of_both_circuits() {
    let mut driver = opened();
    assert!(is_equal(driver.press("P:save s.ron<enter>")));
    // The first latch now starts with the other value.
    let mut lines = Vec::from_iter(SCRAMBLER.lines().map(String::from));
    let latch = lines
        .iter_mut()
        .skip(1)
        .find(|it| it.contains(' '))
        .unwrap();
    let fields = Vec::from_iter(latch.split(' '));
    *latch = format!(
        "{} {} {}",
        fields[0],
        fields[1],
        u8::from(fields.get(2) != Some(&"1"))
    );
    driver.write("s.aag", &(lines.join("\n") + "\n"));
    driver.wait_until(|it| it.compared.differs());

    driver.remove("s.aag");
    let mut driver = driver.restart(Some("s.ron"));
    driver.settle();
    assert!(
        driver
            .workbench
            .files
            .doubt(&driver.workbench.document)
            .is_some()
    );
    assert!(is_equal(&driver));
    assert_has(verdict(&driver), "Preserves normality");
}

#[test]
fn a_listed_circuit_exports_the_figures_of_its_linear_form() {
    let pairs = include_str!("../../../tests/formats/linear/pairs.aag");
    let mut driver = Driver::figure_2();
    driver.write("pairs.aag", pairs);
    driver.press(":e pairs.aag --data-in d --data-out y --valid v<enter>6:export out.csv<enter>");
    assert_has(driver.read("out.csv"), "corrector.distance,,2,");
}
