//! The sweeps against the plain search through every pair.

use super::*;
use crate::analysis::tests::machines::{Dice, digits, from_table};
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
fn both_sweeps_agree_with_the_search_through_every_pair() {
    let tuning = Tuning {
        short_witness_moves: 0,
        ..Tuning::default()
    };
    let control = Control::tuned(tuning, None);
    let (limits, mut counts) = (Limits::new(&control), [0; 3]);
    for seed in 0..3_000 {
        let mut dice = Dice::new(seed);
        let machine = match seed % 4 {
            0 => dice.machine(),
            _ => sparse_machine(&mut dice),
        };
        let trim = Trim::new(&machine, &control).unwrap();
        let starts = Vec::from_iter(trim.starts(&machine));
        let seeds = || partings(&machine, &trim, &starts);
        let expected = find_witness(&machine, &trim, seeds(), &|_| true, limits, &control).unwrap();

        let found = find_ambiguity(&machine, &trim, &control).unwrap();
        assert_eq!(found.is_some(), expected.is_some(), "seed {seed}");
        found.inspect(|found| assert_is_witness(&machine, found));
        let arcs = leaving(&machine, &trim, &control).unwrap();
        let is_clear = is_clear_backward(&machine, &arcs, limits, &control).unwrap();
        assert!(!is_clear || expected.is_none(), "seed {seed}");
        if seeds().next().is_some() {
            counts[usize::from(expected.is_none()) + usize::from(is_clear)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

/// Few moves are allowed, as if the machine were a hundred times larger.
fn within(moves: usize, machine: &Transducer) -> Result<Option<Ambiguity>> {
    let tuning = Tuning {
        short_witness_moves: 100,
        max_pair_moves: moves,
        ..Tuning::default()
    };
    let control = Control::tuned(tuning, None);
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
fn a_sweep_is_refused_unless_its_end_is_sure_to_come_soon() {
    // Multiplication by 301, which guesses the carry, and accepts after writing a 0.
    let mut machine = Transducer::new(digits(2), digits(1));
    for (carry, bit) in (0..301).flat_map(|carry| [(carry, 0), (carry, 1)]) {
        let sum = 301 * bit + carry;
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
    assert_eq!(within(30_000, &machine), Ok(None));
    assert!(matches!(within(20_000, &machine), Err(Error::Limit(_))));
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
