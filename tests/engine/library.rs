//! The public surface, used as a program would. Once released, this file only grows.

use borel::{
    BigRational, ComponentVerdict, Control, Error, Limits, Session, Source, Stage, Transducer,
    Verdict, analyse, analyse_parametric,
};

use crate::machines::{Dice, digits, from_table};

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

#[test]
fn a_source_is_made_of_rationals_that_are_checked() {
    let row = |entries: [(i32, i32); 2]| {
        entries.map(|(above, below)| BigRational::new_raw(above.into(), below.into()))
    };
    let (third, half) = (row([(2, 6), (-2, -3)]), row([(1, 2), (1, 2)]));
    assert_eq!(Source::bernoulli(third.clone()), "1/3,2/3".parse());
    assert_eq!(
        Source::markov([third, half.clone()]),
        "1/3,2/3;1/2,1/2".parse()
    );
    for refused in [
        Source::bernoulli([]),
        Source::bernoulli(row([(1, 2), (1, 3)])),
        Source::bernoulli(row([(3, 2), (1, -2)])),
        Source::bernoulli(row([(1, 0), (1, 2)])),
        Source::markov(Vec::<Vec<_>>::new()),
        Source::markov(vec![half; 3]),
    ] {
        assert!(matches!(refused, Err(Error::Invalid(_))), "{refused:?}");
    }
}

#[test]
fn numbers_and_formulas_answer_the_same_calls() {
    let machine = Session::from_ron(&example("and-gate")).unwrap().transducer;
    let (control, third) = (&Control::new(), BigRational::new(1.into(), 3.into()));
    let coin = Source::with_parameters("p,1-p").unwrap();
    let formulas = analyse_parametric(machine.clone(), &coin, control).unwrap();
    let numbers = analyse(machine, &coin.with_value("p", &third).unwrap(), control).unwrap();
    assert!(formulas.component(1).is_none() && numbers.component(1).is_none());
    assert_eq!(formulas.class(), numbers.class());

    let (formulas, numbers) = (
        formulas.component(0).unwrap(),
        numbers.component(0).unwrap(),
    );
    let at_third = |all: Vec<borel::Formula>| {
        Vec::from_iter(
            all.iter()
                .map(|it| it.at(std::slice::from_ref(&third)).unwrap()),
        )
    };
    assert_eq!((formulas.index(), numbers.index()), (0, 0));
    assert_eq!(formulas.minimal_dimension(control), Ok(1));
    let bernoulli = formulas.bernoulli(control).unwrap().map(at_third);
    assert_eq!(bernoulli, numbers.bernoulli(control).unwrap());
    assert_eq!(strings(&bernoulli.unwrap()), ["5/9", "4/9"]);
    assert_eq!(
        at_third(formulas.trimmed_automaton(control).unwrap().initial),
        numbers.trimmed_automaton(control).unwrap().initial
    );
}

#[test]
fn each_limit_that_a_program_sets_is_heeded() {
    let mut dice = Dice::new(4);
    let table = from_table(&dice.table(400, 2), 2, |(from, ..)| dice.word(2, from % 3));
    let figure = Session::from_ron(&example("paper-figure-2"))
        .unwrap()
        .transducer;
    let coin = Source::with_parameters("p,1-p").unwrap();
    let errors = |change: fn(&mut Limits)| {
        let mut limits = Limits::default();
        change(&mut limits);
        let control = &Control::with_limits(limits);
        [
            analyse(table.clone(), &Source::default(), control).err(),
            analyse(figure.clone(), &Source::default(), control).err(),
            analyse_parametric(figure.clone(), &coin, control).err(),
        ]
    };
    let refused = |change| errors(change).map(|it| matches!(it, Some(Error::Limit(_))));
    assert_eq!(errors(|_| {}), [None, None, None]);
    assert_eq!(refused(|it| it.bytes = 0), [true; 3]);
    assert!(refused(|it| it.dense_unknowns = 0)[0]);
    assert_eq!(refused(|it| it.pair_moves = 0), [false, true, true]);
    assert_eq!(refused(|it| it.formula_work = 0), [false, false, true]);
    let largest = |it: &mut Limits| {
        (it.bytes, it.formula_work) = (u64::MAX, u64::MAX);
        (it.dense_unknowns, it.pair_moves) = (u32::MAX, u32::MAX);
    };
    assert_eq!(errors(largest), [None, None, None]);
}
