use super::assert_has;
use crate::workbench::driver::Driver;

/// Von Neumann's extractor, which writes 0 for both pairs.
const BROKEN: &str = "s -> a 0|\ns -> b 1|\na -> s 0|, 1|0\nb -> s 0|0, 1|";

#[test]
fn a_mend_is_tried_on_then_taken_then_undone() {
    let mut driver = Driver::pasted(BROKEN);
    let lines = driver.lines();
    assert_eq!(driver.press("w").workbench.inspector.lit(), [0, 3]);
    assert_has(driver.press("j").verdict(), "Preserves");
    assert_eq!(driver.workbench.inspector.lit(), [3]);
    assert_eq!(driver.lines(), lines);
    assert_has(driver.press("<enter>").message(), "a -1|0→ s write 1");
    assert!(driver.workbench.why.is_none() && driver.lines() != lines);
    assert_has(driver.press("u").verdict(), "Does not preserve");
    assert_eq!(driver.lines(), lines);
}

#[test]
fn a_mend_that_is_only_tried_on_is_never_kept() {
    for leaving in ["<esc>", ":name x<enter>", ":export out.tex<enter>"] {
        let mut driver = Driver::pasted(BROKEN);
        assert!(driver.press("wj").workbench.is_previewing());
        assert_has(driver.press(leaving).verdict(), "Does not preserve");
    }
}

#[test]
fn a_machine_that_passes_has_no_reason() {
    assert_has(
        Driver::example("von-neumann")
            .press("w")
            .message()
            .to_lowercase(),
        "nothing fails",
    );
}
