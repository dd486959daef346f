//! The verdict on every run of an ambiguous machine.

use borel::{
    Analysis, ComponentVerdict, Control, Diamond, Limits, Source, State, Transducer, Verdict,
};

use crate::machines::{Dice, from_table};
use crate::properties::{analysed, writing_components};

fn for_every_run(machine: &Transducer, source: &Source) -> Analysis {
    let control = Control::new();
    let analysis = analysed(machine, source).for_every_run(&control).unwrap();
    analysis.decide(&control).unwrap();
    analysis
}

fn reaches(machine: &Transducer, from: State, to: State) -> bool {
    let mut seen = vec![from];
    for _ in machine.states() {
        let onward = machine
            .transitions()
            .iter()
            .filter(|it| seen.contains(&it.from) && !seen.contains(&it.to));
        seen.extend(Vec::from_iter(onward.map(|it| it.to)));
    }
    seen.contains(&to)
}

fn assert_is_accepting_diamond(machine: &Transducer, diamond: &Diamond) {
    let paths = (diamond.paths.each_ref())
        .map(|path| Vec::from_iter(path.iter().map(|&it| &machine.transitions()[it])));
    assert_ne!(paths[0], paths[1]);
    for path in paths {
        assert!(path.windows(2).all(|pair| pair[0].to == pair[1].from));
        assert!(path.iter().map(|it| &it.read).eq(&diamond.word));
        assert_eq!(
            (path[0].from, path[path.len() - 1].to),
            (diamond.from, diamond.to)
        );
    }
    let is_between =
        |state| reaches(machine, diamond.to, state) && reaches(machine, state, diamond.from);
    assert!(
        machine
            .states()
            .any(|it| machine.is_accepting(it) && is_between(it))
    );
}

/// A component alone, from one state. With no diamond and one accepting state, an input has two
/// accepting runs only if they stay apart for ever.
fn alone(machine: &Transducer, states: &[&str]) -> Transducer {
    let mut part = Transducer::new(machine.input().clone(), machine.output().clone());
    part.set_initial(states[0], true);
    for transition in machine.transitions() {
        let (from, to) = (machine.name(transition.from), machine.name(transition.to));
        let (read, write) = (
            machine.input().name(transition.read),
            machine.output().spell(transition.write()),
        );
        if states.contains(&from) && states.contains(&to) {
            part.add_transition(from, read, &write, to).unwrap();
        }
    }
    for state in &states[1..] {
        part.set_accepting(state, false);
    }
    part
}

#[test]
fn each_component_has_the_frequencies_that_it_has_alone_or_there_is_a_diamond() {
    let (control, mut diamonds, mut compared) = (&Control::new(), 0, 0);
    for seed in 0..1_000 {
        let machine = Dice::new(seed).machine();
        let plain = analysed(&machine, &Source::default());
        let analysis = for_every_run(&machine, &Source::default());
        if plain.verdict() != Verdict::Ambiguous {
            assert_eq!(analysis.verdict(), plain.verdict());
            assert_eq!(
                analysis.domain_measure(control),
                plain.domain_measure(control)
            );
            continue;
        }
        assert_eq!(
            analysis.diamond().is_some(),
            analysis.verdict() == Verdict::Ambiguous
        );
        assert!(analysis.domain_measure(control).is_err() && analysis.runner().is_err());
        if let Some(diamond) = analysis.diamond() {
            assert_is_accepting_diamond(&machine, diamond);
            diamonds += 1;
        }
        for component in writing_components(&analysis) {
            let states = Vec::from_iter(component.states());
            let own = analysed(&alone(&machine, &states), &Source::default());
            for own in own.components() {
                assert_eq!(own.verdict(), component.verdict(), "seed {seed}");
                assert_eq!(own.witness(), component.find_witness(control).unwrap());
                compared += 1;
            }
        }
    }
    assert!(diamonds >= 30 && compared >= 10, "{diamonds} {compared}");
}

#[test]
fn a_component_that_never_accepts_may_have_any_radius() {
    let mut machine = crate::machines::parity(1);
    machine.set_initial("wait", true);
    for (from, to) in [
        ("wait", "wait"),
        ("wait", "more"),
        ("more", "wait"),
        ("more", "0"),
    ] {
        machine.add_transition(from, "0", "", to).unwrap();
        machine.add_transition(from, "1", "", to).unwrap();
        machine.set_accepting(from, false);
    }
    for source in ["uniform", "1/3,2/3;1/2,1/2"] {
        let analysis = for_every_run(&machine, &source.parse().unwrap());
        assert_eq!(analysis.verdict(), Verdict::DoesNotPreserve);
        let waiting = analysis
            .components()
            .find(|it| it.states().any(|name| name.starts_with("more")));
        let waiting = waiting.unwrap();
        assert_eq!(waiting.verdict(), ComponentVerdict::Irrelevant);
        // The golden ratio.
        assert!(*waiting.radius_bounds().start() > "8/5".parse().unwrap());
    }
}

#[test]
fn a_co_deterministic_machine_needs_no_search_for_a_diamond() {
    let steps = Dice::new(2).table(200, 2).into_iter();
    let reversed = Vec::from_iter(steps.map(|(from, letter, to)| (to, letter, from)));
    let machine = from_table(&reversed, 2, |(_, letter, _)| letter.to_string());
    let analysis = analysed(&machine, &Source::default());
    assert_eq!(analysis.verdict(), Verdict::Ambiguous);
    let mut limits = Limits::default();
    limits.pair_moves = 0;
    let control = Control::with_limits(limits);
    let every_run = analysis.for_every_run(&control).unwrap();
    assert_eq!(every_run.decide(&control), Ok(Verdict::Preserves));
}
