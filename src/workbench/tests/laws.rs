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
