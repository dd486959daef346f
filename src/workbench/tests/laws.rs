use super::assert_has;
use crate::session::Session;
use crate::workbench::driver::Driver;

const BURSTS: &str = "state;symbol;probability;next\r\nfree;0;0,45;free\r\nfree;1;0,45;free\r\n\
    free;0;0,1;stuck\r\nstuck;0;0,9;stuck\r\nstuck;1;0,1;free\r\n";

#[test]
fn a_table_is_opened_saved_whole_and_follows_a_renamed_symbol() {
    let mut driver = Driver::example("von-neumann");
    driver.write("bursts.csv", BURSTS);
    assert_has(
        driver.press(":source bursts.csv<enter>").verdict(),
        "00 has frequency 191/778",
    );
    assert_has(
        driver.press(":source none.csv<enter>").message(),
        "none.csv: ",
    );
    driver.press("<esc>:save-as kept.ron<enter>");
    let source = Session::from_ron(&driver.read("kept.ron")).unwrap().source;
    assert_has(source.to_csv().unwrap(), "stuck,1,1/10,free");
    assert_has(
        source.renamed("1", "high").unwrap().to_string(),
        "stuck,high,1/10,free",
    );
}

#[test]
fn a_target_is_an_edit_that_the_verdict_and_the_stepper_follow() {
    let mut driver = Driver::example("and-gate");
    driver.press(":source uniform<enter>:target 3/4 1/4<enter>");
    assert_has(driver.verdict(), "Meets the target");
    driver.press(":output 1 0<enter>");
    assert_eq!(
        driver.workbench.document.session().target.to_string(),
        "1/4,3/4"
    );
    assert_has(
        driver.press(":target 1/3 2/3<enter>").verdict(),
        "frequency 1/4, not 1/3",
    );
    driver.press(":step equivalence<enter>]:cell 1,expected<enter>");
    let passages = Vec::from_iter(
        driver
            .workbench
            .passages()
            .into_iter()
            .map(|it| it.heading + &it.text),
    );
    assert_has(passages.concat(), "under the target");
    assert_has(driver.press(":undo<enter>").verdict(), "Meets the target");
}

fn readout(driver: &Driver) -> String {
    let passages = driver.workbench.passages().into_iter();
    Vec::from_iter(passages.map(|it| format!("{}: {}", it.heading, it.text))).join("\n")
}

#[test]
fn a_capture_becomes_the_source_and_a_test_gets_its_chance_of_an_alarm() {
    let mut driver = Driver::example("repetition-count");
    let found = readout(driver.press(":within 21 1<enter>"));
    assert_has(&found, "from the start: ≈9.53674e-7");
    assert_has(&found, "until it is: 2097151");
    assert!(driver.press("<esc>").workbench.readout.is_none());

    driver.write("noise.bin", &"\0\0\0\u{1}".repeat(500));
    assert_has(
        driver.press(":fit noise.bin<enter>").message(),
        "add --binary or --bytes",
    );
    let found = readout(driver.press("<esc>:fit noise.bin --order 3 --bytes<enter>"));
    assert_has(&found, "A Markov chain of order 3, from 2,000 samples");
    assert_has(&found, "Warning: 4 contexts never occur");
    assert_has(
        readout(driver.press("<esc>:within 1e9 1<enter>")),
        "from the start: 0\n",
    );
    driver.press("<esc>:undo<enter>");
    assert!(driver.workbench.document.session().source.is_uniform());
}

#[test]
fn a_composite_has_the_target_of_its_second_machine() {
    let mut driver = Driver::example("and-gate");
    driver.press(":source uniform<enter>:target 3/4 1/4<enter>:save-as second.ron<enter>");
    driver.press(":e von-neumann<enter>:compose second.ron<enter>");
    assert_has(driver.verdict(), "Meets the target");
}
