use super::assert_has;
use crate::session::Session;
use crate::workbench::driver::Driver;

fn with_source(name: &str, source: &str) -> Driver {
    let mut driver = Driver::example(name);
    driver.press(&format!(":source {source}<enter>"));
    driver
}

/// Everything that Enter shows of the selected result.
fn whole(driver: &Driver) -> String {
    let passages = driver.workbench.passages().into_iter();
    Vec::from_iter(passages.map(|it| format!("{}: {}", it.heading, it.text))).join("\n")
}

fn point(driver: &Driver) -> String {
    driver.workbench.inspector.results.source().typed_point()
}

#[test]
fn cells_and_their_explanations_are_formulas_whose_numbers_follow_the_slider() {
    let mut driver = with_source("paper-figure-2", "p,1-p");
    driver.press(":step E*<enter>:cell 3,3<enter>:at p=1/2<enter>");
    assert_has(whole(&driver), "E*[3,3] = 1 + E[3,4]·E*[4,3] = ");
    assert_has(whole(&driver), "which is 4/3 at p = 1/2");
    let formula = driver.workbench.passages().swap_remove(0).text;
    assert_has(&formula, "p");
    assert_has(whole(driver.press(")")), "at p = 11/20");
    assert_eq!(driver.workbench.passages()[0].text, formula);
}

#[test]
fn the_slider_stays_inside_the_region_and_is_no_edit() {
    let mut driver = Driver::example("blum");
    assert_eq!(point(driver.press(")),((")), "a=3/4,b=13/20");
    assert_has(driver.press(&"(".repeat(20)).message(), "the last step");
    assert_eq!(point(&driver), "a=3/4,b=1/20");
    assert_has(
        driver.press(":at a=1<enter>").message(),
        "outside the region",
    );
    assert_eq!(
        point(driver.press("<esc>:at 0.123<enter>")),
        "a=3/4,b=123/1000"
    );
    assert!(!driver.workbench.document.is_modified());
    assert_has(Driver::figure_2().press(")").message(), "no parameter");
}

#[test]
fn the_plot_is_of_the_witness_and_leads_to_the_special_values() {
    let mut driver = with_source("von-neumann", "a,1-a;1-a,a");
    assert_has(whole(driver.press("7")), "Frequency of 00: 1/(2(2a + 1))");
    assert_eq!(point(driver.press("H")), "a=1/2");
    let results = &driver.workbench.inspector.results;
    assert_eq!(results.at_point(), Some("At a = 1/2, it preserves."));
    assert_has(driver.verdict(), "except at a = 1/2");
    assert_has(whole(driver.press("k")), "Frequency of 1: 1/2");
    assert_has(whole(driver.press("b0?0<enter>")), "Frequency of 0?0: ");
}

#[test]
fn the_source_and_the_slider_are_saved() {
    let mut driver = with_source("and-gate", "1/2+e,1/2-e");
    driver.press(":at e=-1/5<enter>:input 1 0<enter>:save-as gate.ron<enter>");
    let text = driver.read("gate.ron");
    assert_has(&text, "version: 2");
    assert_eq!(
        Session::from_ron(&text).unwrap().source.to_string(),
        "1/2-e,1/2+e"
    );
    assert_eq!(point(&driver.restart(Some("gate.ron"))), "e=-1/5");
}

#[test]
fn figures_have_their_formulas() {
    assert_has(whole(with_source("ami", "1-p,p").press("6")), "p, −p², ");
}

#[test]
fn the_steps_of_an_ambiguous_machine_go_on_unless_it_has_a_diamond() {
    let mut driver = Driver::example("times-3-naive");
    assert_has(
        whole(driver.press(":step verdict<enter>")),
        "This component passes",
    );
    let mut driver = Driver::pasted("p -> p 0|0, 0|1, 1|1");
    assert_has(driver.press(":step M<enter>").message(), "no step");
}
