use super::assert_has;
use crate::workbench::driver::Driver;
use crate::workbench::router::Request;

fn saved() -> Driver {
    let mut driver = Driver::figure_2();
    driver.press("Sp,1-p<enter>:w a.ron<enter>");
    driver.restart(Some("a.ron"))
}

fn quits(driver: &mut Driver, script: &str) -> bool {
    driver.press(script).workbench.take_requests() == [Request::Quit]
}

#[test]
fn each_setting_is_asked_about_and_saved() {
    for (script, name) in [
        ("V-1 1<enter>", "levels"),
        (")", "parameter values"),
        ("b1?1<enter>", "blocks"),
        ("7b11<enter>", "blocks"),
        ("3+", "block length"),
        ("6-", "block length"),
        (":lags 3<enter>", "lags"),
        (":digits 3<enter>", "digits"),
        (":run random 7<enter>", "input of the run"),
        (":run 0110<enter>", "input of the run"),
        (":run file a.ron --binary<enter>", "input of the run"),
    ] {
        let mut driver = saved();
        let settings = driver.press(script).workbench.inspector.settings();
        assert_has(
            driver.press("q").message(),
            &format!("unsaved settings: {name}."),
        );
        assert!(quits(&mut driver, "y"));
        let mut driver = driver.restart(Some("a.ron"));
        assert_eq!(driver.workbench.inspector.settings(), settings);
        assert!(quits(&mut driver, "q"), "{script}");
    }
}

#[test]
fn looking_around_leaves_nothing_to_ask_about() {
    assert!(quits(&mut saved(), "]].z23+-6-+V<enter>7q"));
}

#[test]
fn settings_outlast_a_reload_and_a_crash() {
    let mut driver = saved();
    let settings = driver.press("V-1 1<enter>").workbench.inspector.settings();
    assert_eq!(
        driver
            .press(":reload<enter>")
            .workbench
            .inspector
            .settings(),
        settings
    );
    let mut driver = driver.restart(Some("a.ron"));
    assert_eq!(driver.press("y").workbench.inspector.settings(), settings);
    assert!(!quits(&mut driver, "q"));
}

#[test]
fn no_saved_setting_keeps_a_session_from_opening() {
    let session = Driver::figure_2().workbench.document.session().to_ron();
    for number in [0, u32::MAX.into(), usize::MAX as u64] {
        let view = format!(
            r#"view: (length: {number}, stats_length: {number}, lags: {number}, blocks: ["x"], plotted: "x", run: "file gone"), transducer:"#
        );
        let mut driver = Driver::file("a.ron", &session.replace("transducer:", &view));
        assert_has(
            &driver.press("4 673").workbench.passages()[0].heading,
            "Frequency of 0",
        );
        assert!(quits(&mut driver, "q"));
    }
}
