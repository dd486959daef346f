//! The engine against its referee, and against the laws that frequencies obey.

use std::collections::BTreeMap;

use borel::{
    Analysis, BigRational, Component, ComponentVerdict, Control, Error, Source, Stage, Symbol,
    Transducer, Verdict, analyse,
};

use crate::machines::{Dice, from_table};
use crate::referee::Graph;

pub fn analysed(machine: &Transducer, source: &Source) -> Analysis {
    analyse(machine.clone(), source, &Control::new()).unwrap()
}

pub fn writing_components(analysis: &Analysis) -> impl Iterator<Item = Component<'_>> {
    analysis.components().filter(|component| {
        matches!(
            component.verdict(),
            ComponentVerdict::Preserves | ComponentVerdict::DoesNotPreserve
        )
    })
}

fn indices(word: &[Symbol]) -> Vec<usize> {
    word.iter().map(|symbol| symbol.index()).collect()
}

fn assert_is_lasso(analysis: &Analysis) {
    let (machine, found) = (analysis.transducer(), analysis.ambiguity().unwrap());
    let [left, right] = found.runs.each_ref().map(|run| {
        run.iter()
            .map(|&place| &machine.transitions()[place])
            .collect::<Vec<_>>()
    });
    assert_ne!(left, right);
    for run in [left, right] {
        let cycle = &run[found.prefix.len()..];
        assert!(
            machine.is_initial(run[0].from)
                && run.windows(2).all(|pair| pair[0].to == pair[1].from)
        );
        assert!(
            run.iter()
                .map(|step| &step.read)
                .eq(found.prefix.iter().chain(&found.cycle))
        );
        assert!(
            cycle[0].from == cycle[cycle.len() - 1].to
                && cycle.iter().any(|step| machine.is_accepting(step.to))
        );
    }
}

/// Gives the kind of component that it was.
fn referee_component(
    component: Component,
    graph: &Graph,
    machine: &Transducer,
    dice: &mut Dice,
) -> &'static str {
    let control = Control::new();
    let matrix = |stage| component.matrix(stage, &control).unwrap();
    assert!(component.states().eq(&graph.names));
    assert_eq!(matrix(Stage::M), graph.adjacency());
    let Some(alpha) = graph.alpha() else {
        assert_eq!(component.verdict(), ComponentVerdict::Irrelevant);
        return "irrelevant";
    };
    assert_eq!(matrix(Stage::Alpha)[0], alpha);
    let Some(weighted) = graph.weighted(&alpha) else {
        assert_eq!(component.verdict(), ComponentVerdict::FiniteOutput);
        return "silent";
    };
    assert_eq!(matrix(Stage::EStar), weighted.e_star);
    assert_eq!(matrix(Stage::PHat), weighted.p_hat);
    assert_eq!(matrix(Stage::PiHat)[0], weighted.pi_hat);
    assert!(
        machine
            .output()
            .symbols()
            .map(|symbol| matrix(Stage::Mu(symbol)))
            .eq(weighted.mu.iter().cloned())
    );
    let block = machine
        .output()
        .parse_word(&dice.word(machine.output().len(), 4))
        .unwrap();
    assert_eq!(
        component.frequency(&block, &control).unwrap(),
        weighted.frequency(&indices(&block))
    );

    let (witness, dimension) = (weighted.witness(), weighted.minimal_dimension());
    assert_eq!(component.minimal_dimension(&control), Ok(dimension));
    let found = component
        .witness()
        .map(|found| (indices(&found.block), found.frequency.clone()));
    assert_eq!(
        found,
        witness
            .clone()
            .map(|block| (block.clone(), weighted.frequency(&block)))
    );
    match witness {
        Some(block) if block.len() > 1 => "long witness",
        _ if alpha.iter().any(|value| *value != alpha[0]) => "nondeterministic",
        Some(_) => "short witness",
        None => "preserving",
    }
}

#[test]
fn the_engine_agrees_with_the_papers_algorithm() {
    let cases = std::env::var("BOREL_CASES").map_or(400, |count| count.parse().unwrap());
    let mut kinds = BTreeMap::new();
    for seed in 0..cases {
        println!("seed {seed}");
        let mut dice = Dice::new(seed);
        let machine = dice.machine();
        // The referee is cubic, and a Markov source multiplies the states.
        let source = if machine.transitions().len() <= 9 {
            dice.source(machine.input().len())
        } else {
            Source::default()
        };
        let (analysis, graph) = (analysed(&machine, &source), Graph::new(&machine).trimmed());
        assert_eq!(
            analysis.useless_states().count(),
            machine.states().len() - graph.names.len()
        );
        assert_eq!(
            analysis.verdict() == Verdict::Ambiguous,
            graph.is_ambiguous()
        );
        if graph.is_ambiguous() {
            assert_is_lasso(&analysis);
            *kinds.entry("ambiguous").or_insert(0) += 1;
            continue;
        }
        let graph = graph.under(&source);
        assert_eq!(
            analysis.domain_measure(&Control::new()),
            Ok(graph.domain_measure())
        );
        assert_eq!(analysis.components().len(), graph.components().len());
        for (component, graph) in analysis.components().zip(graph.components()) {
            *kinds
                .entry(referee_component(component, &graph, &machine, &mut dice))
                .or_insert(0) += 1;
        }
    }
    assert!(
        kinds.len() == 7 && kinds.values().all(|&count| count >= 10),
        "{kinds:?}"
    );
}

#[test]
fn a_blocks_frequency_is_the_sum_of_its_extensions_on_either_side() {
    let mut checked = 0;
    for seed in 0..150 {
        let mut dice = Dice::new(seed);
        let machine = dice.machine();
        let analysis = analysed(&machine, &dice.source(machine.input().len()));
        for component in writing_components(&analysis) {
            let length = dice.below(4);
            let block = machine
                .output()
                .parse_word(&dice.word(machine.output().len(), length))
                .unwrap();
            let frequency = |parts: [&[Symbol]; 2]| {
                component
                    .frequency(&parts.concat(), &Control::new())
                    .unwrap()
            };
            let after: BigRational = machine
                .output()
                .symbols()
                .map(|symbol| frequency([&block, &[symbol]]))
                .sum();
            let before: BigRational = machine
                .output()
                .symbols()
                .map(|symbol| frequency([&[symbol], &block]))
                .sum();
            assert_eq!(
                [&after, &before],
                [&frequency([&block, &[]]); 2],
                "seed {seed}"
            );
            checked += 1;
        }
    }
    assert!(checked > 50);
}

/// The same function on shuffled and renamed states, with one of them split in two.
fn disguised(machine: &Transducer, dice: &mut Dice) -> Transducer {
    let (order, split) = (
        dice.shuffled(machine.states().len()),
        dice.below(machine.states().len()),
    );
    let names = |state: borel::State| {
        (0..=usize::from(state.index() == split))
            .map(|copy| format!("é{}/{copy}", order[state.index()]))
            .collect::<Vec<_>>()
    };
    let mut copy = Transducer::new(machine.input().clone(), machine.output().clone());
    let mut distinct = machine.transitions().to_vec();
    distinct.sort();
    distinct.dedup();
    for transition in dice
        .shuffled(distinct.len())
        .into_iter()
        .map(|place| &distinct[place])
    {
        for from in names(transition.from) {
            let to = names(transition.to);
            copy.add_transition(
                &from,
                machine.input().name(transition.read),
                &machine.output().spell(transition.write()),
                &to[dice.below(to.len())],
            )
            .unwrap();
        }
    }
    for state in machine.states() {
        copy.set_initial(&names(state)[0], machine.is_initial(state));
        names(state)
            .iter()
            .for_each(|name| copy.set_accepting(name, machine.is_accepting(state)));
    }
    copy
}

#[test]
fn renaming_and_splitting_states_changes_no_frequency() {
    for seed in 0..200 {
        let mut dice = Dice::new(seed);
        let machine = dice.machine();
        let block = machine
            .output()
            .parse_word(&dice.word(machine.output().len(), 3))
            .unwrap();
        let answers = |machine: &Transducer| {
            let analysis = analysed(machine, &Source::default());
            let mut frequencies: Vec<_> = writing_components(&analysis)
                .map(|component| component.frequency(&block, &Control::new()).unwrap())
                .collect();
            frequencies.sort();
            frequencies.dedup();
            (
                analysis.verdict(),
                analysis.domain_measure(&Control::new()),
                frequencies,
            )
        };
        assert_eq!(
            answers(&machine),
            answers(&disguised(&machine, &mut dice)),
            "seed {seed}"
        );
    }
}

#[test]
fn sums_proved_by_a_bound_agree_with_the_checked_vectors() {
    let (mut dice, control) = (Dice::new(1), Control::new());
    // The table has a long π. Guessing how many 1s come next has a long α.
    let guesses: Vec<_> = (0..300)
        .flat_map(|to| [(0, 0, to), ((to + 1).min(299), 1, to)])
        .collect();
    for (steps, chances) in [
        (dice.table(400, 2), ["1/2", "1/2"]),
        (dice.table(200, 2), ["1/7", "6/7"]),
        (guesses, ["1/7", "6/7"]),
    ] {
        let machine = from_table(&steps, 2, |_| dice.word(2, 1));
        let analysis = analysed(&machine, &chances.join(",").parse().unwrap());
        let component = analysis.components().next().unwrap();
        let [pi, alpha] = [Stage::Pi, Stage::Alpha]
            .map(|stage| component.matrix(stage, &control).unwrap().remove(0));
        let chance = |letter: Symbol| chances[letter.index()].parse::<BigRational>().unwrap();
        let zeros = machine
            .transitions()
            .iter()
            .filter(|step| step.write()[0].index() == 0);
        let expected = zeros
            .map(|step| &pi[step.from.index()] * chance(step.read) * &alpha[step.to.index()])
            .sum();
        assert_eq!(component.witness().unwrap().frequency, expected);
    }
}

#[test]
fn a_long_cycle_needs_no_deep_stack() {
    let steps: Vec<_> = (0..80_000)
        .map(|slot| (slot / 2, slot % 2, (slot / 2 + 1) % 40_000))
        .collect();
    let machine = from_table(&steps, 2, |(from, letter, _)| {
        if from == 0 {
            "0".into()
        } else {
            letter.to_string()
        }
    });
    let analysis = std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(move || analysed(&machine, &Source::default()))
        .unwrap()
        .join()
        .unwrap();
    assert_eq!(
        analysis.summary(),
        "Does not preserve normality: block 0 has frequency 40001/80000, not 1/2"
    );
}

#[test]
fn runs_that_never_meet_are_found_among_too_many_pairs_to_list() {
    let steps = Dice::new(3).group(5_000, 2);
    let mut group = from_table(&steps, 2, |_| String::new());
    group.set_initial("1", true);
    assert_is_lasso(&analysed(&group, &Source::default()));
}

#[test]
fn cancelled_work_gives_no_answer() {
    let control = Control::new();
    control.cancel();
    assert_eq!(
        analyse(Dice::new(0).machine(), &Source::default(), &control).err(),
        Some(Error::Cancelled)
    );
}
