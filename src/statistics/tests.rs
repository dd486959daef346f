//! Every figure against a slow way to it, on seeded machines.

use std::collections::HashMap;
use std::f64::consts::TAU;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::entropy::{entropy, min_entropy};
use super::output::Output;
use super::{Cycle, Levels, Pattern, Statistic, Statistics, StatisticsOptions};
use crate::analysis::tests::machines::Dice;
use crate::analysis::weighted::WeightedAutomaton;
use crate::analysis::{Analysis, Component, Precision, blocks, decompose};
use crate::exact::Bounds;
use crate::machine::Symbol;
use crate::support::control::Control;

const SLACK: f64 = 1e-9;

fn float(value: &BigRational) -> f64 {
    value.to_f64().unwrap()
}

/// The first `count` components that count and write, under every kind of source.
fn for_components(seed: u64, count: usize, mut test: impl FnMut(&Analysis, Component)) {
    let (mut dice, mut met) = (Dice::new(seed), 0);
    while met < count {
        let machine = dice.machine();
        let source = dice.source(machine.input().len());
        let analysis = decompose(machine, &source, &Control::new()).unwrap();
        for component in analysis
            .components()
            .filter(|it| it.verdict().has_infinite_output())
        {
            test(&analysis, component);
            met += 1;
        }
    }
}

fn figures(component: Component, only: &[Statistic]) -> Statistics {
    let levels = ["-1", "2", "1/2"].map(|it| it.parse().unwrap());
    let options = StatisticsOptions {
        levels: Some(Levels::from(levels[..component.output().len()].to_vec())),
        length: Some(3),
        lags: Some(4),
        only: only.into(),
        ..StatisticsOptions::default()
    };
    let found = Statistics::of(component, &options, &Control::new()).unwrap();
    assert_eq!(found.skipped, []);
    found
}

fn frequencies(component: Component, length: usize) -> Vec<(Vec<Symbol>, BigRational)> {
    let all = component
        .frequencies_of_length(length, &Control::new())
        .unwrap();
    blocks(component.output(), length)
        .unwrap()
        .zip(all)
        .collect()
}

/// For each block, the weights of its runs from a start, by the state that they end in.
fn ends(
    automaton: &WeightedAutomaton,
    start: Vec<f64>,
    symbols: usize,
    length: usize,
) -> Vec<Vec<f64>> {
    let moves = Vec::from_iter(
        automaton
            .transitions
            .iter()
            .map(|it| (it, float(&it.weight))),
    );
    let extend = |before: &Vec<f64>| {
        let mut after = vec![vec![0.0; before.len()]; symbols];
        for (step, weight) in &moves {
            after[step.symbol.index()][step.to] += before[step.from] * weight;
        }
        after
    };
    (0..length).fold(vec![start], |all, _| all.iter().flat_map(extend).collect())
}

/// The entropy of one symbol, given the `length` before it and the start.
fn conditional(automaton: &WeightedAutomaton, start: &[f64], symbols: usize, length: usize) -> f64 {
    let of_blocks = |length| {
        let chances = ends(automaton, start.into(), symbols, length)
            .into_iter()
            .map(|it| it.iter().sum::<f64>());
        chances
            .filter(|&it| it > 0.0)
            .map(|it| -it * it.log2())
            .sum::<f64>()
    };
    of_blocks(length + 1) - of_blocks(length)
}

#[test]
fn every_bound_that_is_shown_agrees_with_the_entropies_of_blocks() {
    let (digits, mut hidden) = (None, 0);
    for_components(1, 120, |_, component| {
        let (output, control, symbols) = (
            Output::new(component),
            Control::new(),
            component.output().len(),
        );
        let automaton = component.trimmed_automaton(&control).unwrap();
        let (start, length) = (
            Vec::from_iter(automaton.initial.iter().map(float)),
            8 - 2 * (symbols - 1),
        );
        let from = |state| Vec::from_iter((0..start.len()).map(|it| f64::from(it == state)));
        let assert_meets = |bounds: Bounds, least: f64, most: f64| {
            let (lower, upper) = (float(&bounds.lower), float(&bounds.upper));
            assert!(
                lower <= upper && lower <= most + SLACK && least - SLACK <= upper,
                "{lower} {upper} {least} {most}"
            );
        };

        // Birch's bounds.
        let least = (0..start.len())
            .map(|it| start[it] * conditional(&automaton, &from(it), symbols, length))
            .sum();
        let most = conditional(&automaton, &start, symbols, length);
        entropy(&output, digits, &control, &mut |bounds| {
            assert_meets(bounds, least, most)
        })
        .unwrap();
        hidden += usize::from(most - least > 1e-3);

        // The likeliest blocks grow no slower than a cycle, and no faster than the greatest sum of a row.
        let (mut cycle, mut row) = (0f64, 0f64);
        for state in 0..start.len() {
            for weights in ends(&automaton, from(state), symbols, length) {
                (cycle, row) = (cycle.max(weights[state]), row.max(weights.iter().sum()));
            }
        }
        let [least, most] = [row, cycle].map(|it| -it.log2() / length as f64);
        min_entropy(&output, digits, &control, &mut |bounds| {
            assert_meets(bounds, least, most)
        })
        .unwrap();
    });
    assert!(hidden >= 10, "{hidden}");
}

#[test]
fn a_collision_is_real_and_a_lossless_component_has_no_short_one() {
    let mut counts = [0, 0];
    for_components(2, 200, |analysis, component| {
        let graph = component.graph;
        // Each path of up to six transitions, by its ends and its output.
        let mut inputs: HashMap<_, Vec<Vec<Symbol>>> = HashMap::new();
        let mut paths =
            Vec::from_iter((0..graph.size()).map(|it| (it, it, Vec::new(), Vec::new())));
        while let Some((from, to, read, written)) = paths.pop() {
            for step in graph.leaving(to).filter(|_| read.len() < 6) {
                let transition = graph.chain.transition(step.place);
                let (read, written) = (
                    [&read[..], &[transition.read]].concat(),
                    [&written[..], transition.write()].concat(),
                );
                paths.push((from, step.to as usize, read, written));
            }
            inputs.entry((from, to, written)).or_default().push(read);
        }
        let collision = figures(component, &[Statistic::Lossless])
            .collision
            .unwrap();
        counts[usize::from(collision.is_some())] += 1;
        match collision {
            None => assert!(
                inputs.values().all(|it| it.len() == 1),
                "{:?}",
                analysis.transducer()
            ),
            Some(found) if found.inputs.iter().all(|it| it.len() <= 6) => {
                assert_ne!(found.inputs[0], found.inputs[1]);
                assert!(inputs.iter().any(|((from, _, written), read)| {
                    graph.chain.original_state(graph.state(*from)) == found.state
                        && *written == found.output
                        && found.inputs.iter().all(|it| read.contains(it))
                }));
            }
            Some(_) => {}
        }
    });
    assert!(counts.iter().all(|&it| it >= 20), "{counts:?}");
}

#[test]
fn distances_runs_and_missing_blocks_follow_from_the_frequencies() {
    for_components(3, 100, |_, component| {
        let found = figures(
            component,
            &[
                Statistic::Distance,
                Statistic::LongestRun,
                Statistic::MissingBlock,
            ],
        );
        let occurs = |block: &[Symbol]| {
            !component
                .frequency(block, &Control::new())
                .unwrap()
                .is_zero()
        };
        for (length, distance) in (1..).zip(found.distance.unwrap()) {
            let all = frequencies(component, length);
            let gap = |it: &BigRational| (it - BigRational::new(1.into(), all.len().into())).abs();
            assert_eq!(
                &distance.total + &distance.total,
                all.iter().map(|it| gap(&it.1)).sum()
            );
            assert_eq!(
                Some(gap(&distance.worst_frequency)),
                all.iter().map(|it| gap(&it.1)).max()
            );
            assert!(all.contains(&(distance.worst_block, distance.worst_frequency)));
        }
        for (symbol, run) in component.output().symbols().zip(found.longest_run.unwrap()) {
            assert!(occurs(&vec![symbol; run.unwrap_or(40)]));
            assert!(run.is_none_or(|it| !occurs(&vec![symbol; it + 1])));
        }
        let missing = found.missing_block.unwrap();
        assert!(missing.as_ref().is_none_or(|it| !occurs(it)));
        let whole = missing.map_or(4, |it| 4.min(it.len() - 1));
        assert!(
            frequencies(component, whole)
                .iter()
                .all(|it| !it.1.is_zero())
        );
    });
}

#[test]
fn the_autocorrelation_follows_from_the_frequencies_and_from_the_spectrum() {
    const STEPS: usize = 512;
    let mut periodic = 0;
    for_components(4, 100, |_, component| {
        let found = figures(
            component,
            &[Statistic::Autocorrelation, Statistic::Spectrum],
        );
        let (levels, spectrum) = (found.levels.unwrap(), found.spectrum.unwrap());
        let level = |symbol: Symbol| &levels.values()[symbol.index()];
        let curve = spectrum.curve(STEPS);
        periodic += usize::from(spectrum.lines.iter().any(|it| !it.frequency.is_zero()));
        for (lag, product) in found.autocorrelation.unwrap().into_iter().enumerate() {
            let terms = frequencies(component, lag + 1).into_iter();
            assert_eq!(
                product,
                terms
                    .map(|(block, it)| level(block[0]) * level(block[lag]) * it)
                    .sum()
            );
            // All but the two ends stand for their negatives too.
            let wave = |at: f64| {
                (TAU * at * lag as f64).cos() * if at == 0.0 || at == 0.5 { 1.0 } else { 2.0 }
            };
            let lines: f64 = spectrum
                .lines
                .iter()
                .map(|it| it.power * wave(float(&it.frequency)))
                .sum();
            let density: f64 = curve
                .iter()
                .map(|&(at, it)| it * wave(at) / (2 * STEPS) as f64)
                .sum();
            assert!(
                (lines + density - float(&product)).abs() < 1e-5,
                "{spectrum} at lag {lag}"
            );
        }
    });
    assert!(periodic > 0);
}

#[test]
fn a_wildcard_adds_up_the_blocks_that_fit() {
    for_components(5, 20, |_, component| {
        let (alphabet, control) = (component.output(), Control::new());
        // The second has too many blocks to be added up by the library.
        for text in ["?1?0", ["1???????0", "1?????0"][alphabet.len() - 2]] {
            let pattern = Pattern::parse(alphabet, text).unwrap();
            let fits = |block: &[Symbol]| {
                block
                    .iter()
                    .zip(pattern.places())
                    .all(|(it, place)| place.is_none_or(|own| own == *it))
            };
            let all = frequencies(component, text.len()).into_iter();
            let sum = all.filter(|it| fits(&it.0)).map(|it| it.1).sum();
            assert_eq!(
                pattern.frequency(component, Precision::Exact, &control),
                Ok(Bounds::exactly(sum))
            );
            assert_eq!(pattern.show(alphabet), text);
        }
    });
}

#[test]
fn long_runs_agree_with_the_mean_the_variance_and_the_autocorrelation() {
    const BATCH: usize = 400;
    const BATCHES: usize = 250;
    let mut compared = 0;
    for_components(6, 24, |analysis, component| {
        if analysis.relevant_count() > 1 {
            return;
        }
        let found = figures(
            component,
            &[
                Statistic::Mean,
                Statistic::Variance,
                Statistic::Autocorrelation,
            ],
        );
        let levels = Vec::from_iter(found.levels.unwrap().values().iter().map(float));
        let (mean, variance) = (float(&found.mean.unwrap()), float(&found.variance.unwrap()));
        let (mut runner, mut letters) = (
            analysis.runner().unwrap(),
            analysis.sampler(7, &Control::new()).unwrap(),
        );
        let (mut written, mut squares) = (Vec::new(), 0.0);
        for _ in 0..BATCHES {
            let before = written.len();
            for letter in letters.by_ref().take(BATCH) {
                written.extend(
                    runner
                        .step(letter)
                        .unwrap()
                        .unwrap()
                        .iter()
                        .map(|it| levels[it.index()]),
                );
            }
            squares += (written[before..].iter().sum::<f64>() - mean * BATCH as f64).powi(2);
        }
        // The estimate's own deviation is 9%, and the ends of a batch add a little.
        let observed = squares / (BATCH * BATCHES) as f64;
        assert!(
            (observed - variance).abs() < 0.3 * variance + 0.05,
            "{observed} {variance}"
        );
        for (lag, product) in found.autocorrelation.unwrap().iter().enumerate() {
            let observed = written
                .iter()
                .zip(&written[lag..])
                .map(|(a, b)| a * b)
                .sum::<f64>()
                / written.len() as f64;
            assert!(
                (observed - float(product)).abs() < 0.08,
                "{observed} {product}"
            );
        }
        compared += 1;
    });
    assert!(compared >= 12, "{compared}");
}

/// Every cycle that meets no state twice, from the first of its states.
fn simple_cycles(component: Component) -> Vec<Cycle> {
    let (graph, mut closed) = (component.graph, Vec::new());
    for start in 0..graph.size() {
        let mut paths = vec![(start, vec![start], Vec::new(), Vec::new())];
        while let Some((at, met, read, written)) = paths.pop() {
            for step in graph.leaving(at) {
                let input = [&read[..], &[step.transition.read]].concat();
                let output = [&written[..], step.transition.write()].concat();
                let to = step.to as usize;
                if to == start {
                    let state = graph.chain.original_state(graph.state(start));
                    closed.push(Cycle {
                        state,
                        input,
                        output,
                    });
                } else if to > start && !met.contains(&to) {
                    paths.push((to, [&met[..], &[to]].concat(), input, output));
                }
            }
        }
    }
    closed
}

#[test]
fn what_has_no_bound_comes_with_a_cycle_and_none_drifts_faster() {
    let (mut falls, mut long_drifts, mut long_runs) = (0, 0, 0);
    for_components(7, 600, |_, component| {
        let asked = [Statistic::LongestRun, Statistic::DigitalSumVariation];
        let (found, cycles) = (figures(component, &asked), simple_cycles(component));
        let levels = found.levels.unwrap();
        let mean = |cycle: &Cycle| {
            let sum: BigRational = cycle
                .output
                .iter()
                .map(|it| &levels.values()[it.index()])
                .sum();
            sum / BigRational::from_integer(cycle.input.len().into())
        };
        let furthest = cycles
            .iter()
            .map(mean)
            .max_by_key(|it| (it.abs(), it.clone()));
        let drift = found.drift.unwrap();
        assert_eq!(
            drift.as_ref().map(|it| it.mean.clone()),
            furthest.filter(|it| !it.is_zero())
        );
        assert_eq!(
            drift.is_none(),
            found.digital_sum_variation.unwrap().is_some()
        );
        if let Some(drift) = drift {
            assert!(cycles.contains(&drift.cycle) && mean(&drift.cycle) == drift.mean);
            falls += usize::from(drift.mean.is_negative());
            long_drifts += usize::from(drift.cycle.input.len() > 2);
        }
        let runs = found
            .longest_run
            .unwrap()
            .into_iter()
            .zip(found.run_cycles.unwrap());
        for (symbol, (run, cause)) in component.output().symbols().zip(runs) {
            let is_run =
                |it: &Cycle| !it.output.is_empty() && it.output.iter().all(|&it| it == symbol);
            assert_eq!(
                [run.is_none(), cause.is_some()],
                [cycles.iter().any(is_run); 2]
            );
            assert!(cause.iter().all(|it| is_run(it) && cycles.contains(it)));
            long_runs += usize::from(cause.is_some_and(|it| it.input.len() > 1));
        }
    });
    assert!(
        falls.min(long_drifts).min(long_runs) >= 10,
        "{falls} {long_drifts} {long_runs}"
    );
}

#[test]
fn the_sum_of_a_balanced_code_has_no_drift() {
    let ami = crate::Session::from_ron(include_str!("../../assets/gallery/ami.ron")).unwrap();
    let analysis = decompose(ami.transducer, &ami.source, &Control::new()).unwrap();
    let options = StatisticsOptions {
        only: vec![Statistic::Drift],
        ..StatisticsOptions::default()
    };
    let found = Statistics::of(
        analysis.components().next().unwrap(),
        &options,
        &Control::new(),
    );
    assert_eq!(found.unwrap().drift, Some(None));
}
