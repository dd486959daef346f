//! The searches of the self-product against the plain one through every pair.

use super::*;
use crate::analysis::decompose;
use crate::analysis::tests::machines::{Dice, digits, from_table, skipping};
use crate::machine::Source;
use crate::machine::diamond::find_diamond;
use crate::support::error::Error;
use crate::support::tuning::Tuning;

/// Sparse enough to be unambiguous about half of the time.
fn sparse_machine(dice: &mut Dice) -> Transducer {
    let (size, letters) = (2 + dice.below(11), 2 + dice.below(2));
    let mut machine = Transducer::new(digits(letters), digits(1));
    let (mut steps, is_turned) = (dice.group(size, letters), dice.below(2) == 0);
    for _ in 0..dice.below(size) {
        let place = dice.below(steps.len());
        steps[place].2 = dice.below(size);
    }
    steps.retain(|_| dice.below(5) > 0);
    for (from, letter, to) in steps {
        let (from, to) = if is_turned { (to, from) } else { (from, to) };
        let [from, letter, to] = [from, letter, to].map(|it| it.to_string());
        machine.add_transition(&from, &letter, "", &to).unwrap();
    }
    for state in 0..size {
        machine.set_initial(&state.to_string(), state == 0 || dice.below(6) == 0);
        machine.set_accepting(&state.to_string(), dice.below(4) == 0);
    }
    machine
}

fn assert_is_witness(machine: &Transducer, found: &Ambiguity) {
    assert!(found.runs[0] != found.runs[1] && !found.cycle.is_empty());
    for run in &found.runs {
        let run = Vec::from_iter(run.iter().map(|&place| &machine.transitions[place]));
        let cycle = &run[found.prefix.len()..];
        assert!(machine.is_initial(run[0].from));
        assert!(run.windows(2).all(|pair| pair[0].to == pair[1].from));
        assert!((run.iter().map(|it| &it.read)).eq(found.prefix.iter().chain(&found.cycle)));
        assert_eq!(cycle[0].from, cycle[cycle.len() - 1].to);
        assert!(cycle.iter().any(|it| machine.is_accepting(it.to)));
    }
}

#[test]
fn both_directions_agree_with_the_search_through_every_pair() {
    let tuning = Tuning {
        short_witness_moves: 0,
        ..Tuning::default()
    };
    let control = Control::tuned(tuning, None);
    let (limits, mut counts) = (PairLimits::new(&control), [0; 3]);
    for seed in 0..3_000 {
        let mut dice = Dice::new(seed);
        let machine = match seed % 4 {
            0 => dice.machine(),
            _ => sparse_machine(&mut dice),
        };
        let trim = Trim::new(&machine, &control).unwrap();
        let starts = all_starts(&machine, &trim);
        let seeds = || partings(&machine, &trim, &starts);
        let expected = find_witness(&machine, &trim, seeds(), &|_| true, limits, &control).unwrap();

        let found = find_ambiguity(&machine, &trim, &control).unwrap();
        assert_eq!(found.is_some(), expected.is_some(), "seed {seed}");
        found.inspect(|found| assert_is_witness(&machine, found));
        let arcs = entering(&leaving(&machine, &trim, &control).unwrap(), &control).unwrap();
        let is_clear = is_clear_backward(&machine, &arcs, limits, &control).unwrap();
        assert!(!is_clear || expected.is_none(), "seed {seed}");
        if seeds().next().is_some() {
            counts[usize::from(expected.is_none()) + usize::from(is_clear)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

/// Few moves are allowed, as if the machine were a hundred times larger.
fn allowing(moves: usize) -> Control {
    let tuning = Tuning {
        short_witness_moves: 100,
        max_pair_moves: moves,
        ..Tuning::default()
    };
    Control::tuned(tuning, None)
}

fn within(moves: usize, machine: &Transducer) -> Result<Option<Ambiguity>> {
    let control = allowing(moves);
    find_ambiguity(machine, &Trim::new(machine, &control)?, &control)
}

#[test]
fn a_table_read_backwards_takes_linear_time() {
    let mut machine = Transducer::new(digits(3), digits(1));
    let mut add =
        |from: &str, letter: &str, to: &str| machine.add_transition(from, letter, "", to).unwrap();
    for (from, letter, to) in Dice::new(1).table(2_000, 2) {
        let [from, letter, to] = [from, letter, to].map(|it| it.to_string());
        add(&to, &letter, &from);
        add("hub", &letter, &from);
    }
    add("0", "2", "hub");
    machine.accepting.fill(false);
    machine.set_accepting("hub", true);
    machine.set_initial("hub", true);
    assert_eq!(within(20_000, &machine), Ok(None));
}

#[test]
fn a_co_deterministic_machine_has_no_diamond_however_many_its_pairs() {
    let steps = Dice::new(1).table(2_000, 2).into_iter();
    let reversed = Vec::from_iter(steps.map(|(from, letter, to)| (to, letter, from)));
    let (machine, control) = (from_table(&reversed, 2, |_| String::new()), allowing(1_000));
    let trim = Trim::new(&machine, &control).unwrap();
    assert_eq!(find_diamond(&machine, &trim, &control), Ok(None));
}

/// Multiplication, which guesses the carry, and accepts after writing a 0.
fn multiplier(factor: usize) -> Transducer {
    let mut machine = Transducer::new(digits(2), digits(1));
    for (carry, bit) in (0..factor).flat_map(|carry| [(carry, 0), (carry, 1)]) {
        let sum = factor * bit + carry;
        for last in 0..2 {
            let (from, to) = (
                format!("{}_{last}", sum / 2),
                format!("{carry}_{}", sum % 2),
            );
            machine
                .add_transition(&from, &bit.to_string(), "", &to)
                .unwrap();
            machine.set_initial(&from, last == 0);
            machine.set_accepting(&from, last == 0);
        }
    }
    machine
}

#[test]
fn a_multiplier_takes_linear_time() {
    let mut machine = multiplier(3_001);
    assert_eq!(within(200_000, &machine), Ok(None));
    let control = allowing(400_000);
    let padded = skipping(0).compose(&machine, &control).unwrap();
    assert_eq!(within(400_000, &padded), Ok(None));
    let analysis = decompose(machine.clone(), &Source::default(), &control).unwrap();
    assert_eq!(analysis.domain_measure(&control), Ok(num_traits::one()));

    // It may then also write 0111… for 1000….
    machine.accepting.fill(true);
    assert_is_witness(&machine, &within(200_000, &machine).unwrap().unwrap());
    let trim = Trim::new(&machine, &control).unwrap();
    assert_eq!(find_diamond(&machine, &trim, &control), Ok(None));
}

/// A multiplier with a few transitions moved, added or dropped, and other states accepting. Some
/// pass over every other letter.
fn damaged_multiplier(dice: &mut Dice) -> Transducer {
    let mut machine = multiplier(21 + 2 * dice.below(20));
    let size = machine.states().len();
    for _ in 0..dice.below(4) {
        let (place, state) = (dice.below(machine.transitions.len()), dice.below(size));
        let mut moved = machine.transitions[place].clone();
        moved.to = State(state as u32);
        match dice.below(4) {
            0 => machine.transitions[place] = moved,
            1 => machine.transitions.push(moved),
            2 => drop(machine.transitions.swap_remove(place)),
            _ => machine.accepting[state] = true,
        }
    }
    match dice.below(4) {
        0 => skipping(0).compose(&machine, &Control::new()).unwrap(),
        _ => machine,
    }
}

#[test]
fn two_accepting_runs_pass_only_through_pairs_with_a_common_future() {
    let control = Control::new();
    let (limits, mut counts) = (PairLimits::new(&control), [0; 2]);
    for seed in 0..120 {
        let machine = damaged_multiplier(&mut Dice::new(seed));
        let trim = Trim::new(&machine, &control).unwrap();
        let arcs = leaving(&machine, &trim, &control).unwrap();
        let futures = CommonFutures::new(
            &machine,
            [&arcs, &entering(&arcs, &control).unwrap()],
            &control,
        )
        .unwrap()
        .unwrap();
        let starts = all_starts(&machine, &trim);
        let seeds = partings(&machine, &trim, &starts);
        let expected = find_witness(&machine, &trim, seeds, &|_| true, limits, &control).unwrap();
        for [left, right] in expected.iter().map(|it| &it.runs) {
            let state = |place: &usize| machine.transitions[*place].from;
            let mut pairs = left
                .iter()
                .zip(right)
                .map(|(left, right)| [left, right].map(state));
            assert!(pairs.all(|pair| futures.holds(pair)), "seed {seed}");
        }
        let found = within(100_000, &machine).unwrap();
        assert_eq!(found.is_some(), expected.is_some(), "seed {seed}");
        found.inspect(|found| assert_is_witness(&machine, found));
        counts[usize::from(expected.is_some())] += 1;

        let [filtered, plain] = [&allowing(100_000), &control].map(|control| {
            let analysis = decompose(machine.clone(), &Source::default(), control).unwrap();
            let measure = analysis.domain_measure(control).ok();
            (measure, find_diamond(&machine, &trim, control).unwrap())
        });
        assert_eq!(filtered, plain, "seed {seed}");
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn a_search_is_refused_unless_its_end_is_sure_to_come_soon() {
    // Any two of these cycles can read the same words for ever, but only the first accepts in doing
    // so. The others may leave on a letter of their own.
    let (count, length) = (100, 3);
    let mut machine = Transducer::new(digits(count + 1), digits(1));
    for (cycle, place) in (0..count).flat_map(|cycle| (0..length).map(move |place| (cycle, place)))
    {
        let [from, to] = [place, (place + 1) % length].map(|place| format!("{cycle}_{place}"));
        machine.add_transition(&from, "0", "", &to).unwrap();
        machine.set_initial(&from, place == 0);
        machine.set_accepting(&from, cycle == 0);
        if place == 0 {
            machine
                .add_transition(&from, &(cycle + 1).to_string(), "", "0_0")
                .unwrap();
        }
    }
    assert_eq!(within(4_000, &machine), Ok(None));
    assert!(matches!(within(3_000, &machine), Err(Error::Limit(_))));
}

#[test]
fn a_cycle_among_millions_of_pairs_is_found_by_chance_meetings() {
    let (mut dice, size) = (Dice::new(2), 3_000);
    let mut steps = Vec::from_iter((0..size).map(|state| (state, 0, (state + 1) % size)));
    // The last letter goes round two cycles, so that a pair of them has two million steps.
    let order = dice.shuffled(size);
    for cycle in [&order[..1_499], &order[1_499..]] {
        let next = cycle.iter().cycle().skip(1);
        steps.extend(cycle.iter().zip(next).map(|(&from, &to)| (from, 1, to)));
    }
    let mut machine = from_table(&steps, 2, |_| String::new());
    machine.set_initial("0", false);
    for state in [order[0], order[size - 1]] {
        machine.set_initial(&state.to_string(), true);
    }
    assert_is_witness(&machine, &within(100_000, &machine).unwrap().unwrap());
    // One side then accepts only after it has left the cycle that it starts on.
    machine.accepting.fill(false);
    machine.set_accepting(&order[1].to_string(), true);
    assert_is_witness(&machine, &within(200_000, &machine).unwrap().unwrap());
}
