//! The public surface, used as a program would. Once released, this file only grows.

use borel::{BigRational, ComponentVerdict, Control, Session, Stage, analyse};

use crate::program::example;

fn strings<'a>(numbers: impl IntoIterator<Item = &'a BigRational>) -> Vec<String> {
    numbers.into_iter().map(BigRational::to_string).collect()
}

#[test]
fn figure_2_gives_the_papers_automata() {
    let (session, control) = (
        Session::from_ron(&example("paper-figure-2")).unwrap(),
        Control::new(),
    );
    let analysis = analyse(session.transducer, &session.source, &control).unwrap();
    let component = analysis.components().next().unwrap();
    assert_eq!(component.verdict(), ComponentVerdict::DoesNotPreserve);
    assert_eq!(
        strings(&component.matrix(Stage::Alpha, &control).unwrap()[0]),
        ["2/3", "1/3", "1/3", "2/3"]
    );
    let trimmed = component.trimmed_automaton(&control).unwrap();
    assert_eq!(trimmed.states, ["1", "2", "3", "5"]);
    assert_eq!(strings(&trimmed.initial), ["8/15", "2/15", "1/5", "2/15"]);
    assert_eq!(
        strings(
            trimmed
                .transitions
                .iter()
                .map(|transition| &transition.weight)
        ),
        ["1/2", "1/4", "1/4", "1", "1/3", "2/3", "1"]
    );
    assert_eq!(
        component.minimal_automaton(&control).unwrap().states,
        ["λ", "0", "00", "01"]
    );
    assert_eq!(component.bernoulli(&control), Ok(None));
}

#[test]
fn figure_5_has_two_radii_and_accepts_its_sample() {
    let (session, control) = (
        Session::from_ron(&example("paper-figure-5")).unwrap(),
        Control::new(),
    );
    let analysis = analyse(session.transducer, &session.source, &control).unwrap();
    let radii = analysis
        .components()
        .map(|component| component.radius_bounds());
    assert_eq!(
        radii
            .map(|bounds| strings([bounds.start(), bounds.end()]))
            .collect::<Vec<_>>(),
        [["1", "1"], ["1/2", "1/2"]]
    );
    let mut runner = analysis.runner().unwrap();
    assert!(
        analysis
            .sample(1, &control)
            .unwrap()
            .take(500)
            .all(|symbol| runner.read(symbol).unwrap().is_some())
    );
    let input = analysis.transducer().input();
    assert_eq!(
        input.spell(&input.champernowne().take(6).collect::<Vec<_>>()),
        "011011"
    );
}
