//! The public surface, used as a program would. Once released, this file only grows.

use borel::{
    BigRational, ComponentVerdict, Control, Error, Session, Source, Stage, Transducer, Verdict,
    analyse,
};

use crate::machines::digits;

fn example(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/assets/gallery/{name}.ron",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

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

#[test]
fn exploring_guesses_rejects_and_stops_at_its_limit() {
    let control = Control::new();
    // The state is a guess of the next bit, which is written at once.
    let guess = |&next: &Option<usize>, bit: usize| {
        let guesses = (0..2).filter(move |_| next.is_none_or(|next| next == bit));
        guesses.map(|guess| ([guess], Some(guess)))
    };
    let shift = Transducer::explore(digits(2), digits(2), None, guess, 3, &control).unwrap();
    let names: Vec<&str> = shift.states().map(|state| shift.name(state)).collect();
    assert_eq!(
        (names, shift.transitions().len()),
        (vec!["None", "Some(0)", "Some(1)"], 8)
    );
    let analysis = analyse(shift, &Source::default(), &control).unwrap();
    assert!(analysis.verdict() == Verdict::Preserves && !analysis.class().deterministic);

    let counter = |symbol: usize| {
        let step = |&total: &u64, _| Some(([symbol], total + 1));
        Transducer::explore(digits(2), digits(2), 0, step, 1_000, &control).err()
    };
    assert_eq!(
        counter(0),
        Some(Error::Limit(
            "the step function makes more than the limit of 1,000 states".into()
        ))
    );
    assert!(
        matches!(counter(2), Some(Error::Invalid(cause)) if cause.contains("writes symbol number 2"))
    );
}
