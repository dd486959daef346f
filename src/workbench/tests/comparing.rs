use super::assert_has;
use crate::workbench::driver::Driver;

const NRZI: &str = "0 -> 0 0|0\n0 -> 1 1|1\n1 -> 1 0|1\n1 -> 0 1|0";

fn standing(driver: &Driver) -> String {
    match driver.workbench.compared.current() {
        Some(Ok(account)) => format!("{}: {}", account.headline(), account.reason()),
        Some(Err(error)) => error.to_string(),
        None => "none".into(),
    }
}

#[test]
fn each_edit_is_compared_with_the_pinned_machine() {
    let mut driver = Driver::pasted(NRZI);
    assert_has(standing(driver.press("P")), "Equal");
    assert_eq!(standing(driver.rush("gd")), "none");
    driver.settle();
    assert_has(
        standing(&driver),
        "the reference reads the input 0, and this machine does not",
    );
    driver.press("<tab><tab><tab><enter>");
    assert_has(&driver.workbench.passages()[0].text, "  input");
    assert_has(standing(driver.press("<esc>u")), "Equal");
    assert_eq!(standing(driver.press("u")), "none");
}

#[test]
fn a_session_keeps_its_decoder_and_skip() {
    let mut driver = Driver::pasted(NRZI);
    // It decodes behind a register.
    driver.write("late.csv", "state,input,output,next\n00,0,0,00\n00,1,0,11\n11,0,1,01\n11,1,1,10\n01,0,1,00\n01,1,1,11\n10,0,0,01\n10,1,0,10\n");
    assert_has(
        standing(driver.press(":round-trip late.csv<enter>")),
        "fails",
    );
    assert_has(standing(driver.press(":skip 1,0<enter>")), "holds");
    driver.press(":save nrzi.ron<enter>").remove("late.csv");
    let mut driver = driver.restart(Some("nrzi.ron"));
    driver.settle();
    assert_has(standing(&driver), "late.csv gives back every input");
    assert_eq!(standing(driver.press(":no-reference<enter>")), "none");
}
