//! What is taken for linear, and what a refusal says.

use super::designs::{Design, Dice, random, remainder, scrambler};
use crate::circuit::graph::Signal;
use crate::circuit::linear::LinearCircuit;
use crate::circuit::{Form, words};
use crate::exact::binary::Bits;
use crate::machine::{State, Transducer};
use crate::support::control::Control;

/// What the maps write, where [`LinearCircuit::run`] follows the gates.
fn by_maps(circuit: &LinearCircuit, input: &[bool]) -> Vec<bool> {
    let (mut run, mut written) = (circuit.schedule().run(&Bits::unit(0)), Vec::new());
    for word in input.chunks_exact(circuit.input_width()) {
        let word = Vec::from_iter(word.iter().map(|&it| Bits::from_words([it.into()])));
        run.step(&word, &mut written, &Control::new()).unwrap();
    }
    written.iter().map(|it| it.get(0)).collect()
}

fn by_states(machine: &Transducer, input: &[bool]) -> Vec<bool> {
    let (letters, mut written) = (machine.input().len(), Vec::new());
    let mut state: State = machine.initial_states().next().unwrap();
    for word in input.chunks_exact(letters.ilog2() as usize) {
        let letter = word
            .iter()
            .fold(0, |value, &bit| 2 * value + usize::from(bit));
        let step = &machine.transitions()[state.index() * letters + letter];
        written.extend(
            step.write
                .iter()
                .flat_map(|&it| machine.output().name(it).bytes())
                .map(|it| it == b'1'),
        );
        state = step.to;
    }
    written
}

#[test]
fn a_planted_and_is_refused_unless_it_changes_nothing() {
    let mut refused = 0;
    for (seed, is_planted) in (0..150).flat_map(|it| [(it, false), (it, true)]) {
        let mut design = random(seed, is_planted);
        design.roles.keeps_timing = true;
        let Ok(Form::Listed(machine, linear)) = design.form() else {
            panic!("seed {seed} is narrow");
        };
        refused += usize::from(linear.is_none());
        assert!(is_planted || linear.is_some(), "seed {seed}");
        if let Some(linear) = linear {
            let input = Dice::new(seed).bits(120);
            assert_eq!(
                by_maps(&linear, &input),
                by_states(&machine, &input),
                "seed {seed}"
            );
            assert_eq!(
                linear.run(input.clone()),
                by_states(&machine, &input),
                "seed {seed}"
            );
        }
    }
    assert!(refused > 100, "{refused}");
}

fn only_output(width: usize, bit: impl FnOnce(&mut Design, &[Signal]) -> Signal) -> Design {
    let mut design = Design::new(width);
    let input = design.input.clone();
    let bit = bit(&mut design, &input);
    design.output("y", &[bit]);
    design
}

#[test]
fn a_table_of_xors_is_linear_and_one_wrong_entry_is_not() {
    let lookup = |wrong: usize| {
        only_output(32, |design, input| {
            let address = Vec::from_iter((0..8).map(|it| design.xor(&[input[it], input[it + 9]])));
            (0..256).fold(Signal::FALSE, |rest, entry: usize| {
                let is_chosen = words::equal(
                    &mut design.netlist.graph,
                    &address,
                    &words::constant(entry as i64, 8),
                );
                let value = ((entry & 0x53).count_ones() % 2 == 1) != (entry == wrong);
                design
                    .netlist
                    .graph
                    .choose(is_chosen, Signal::constant(value), rest)
            })
        })
    };
    let equations = Vec::from_iter(lookup(256).linear().equations());
    assert_eq!(
        equations[1],
        "  write y = d[31] ⊕ d[30] ⊕ d[27] ⊕ d[25] ⊕ d[22] ⊕ d[21] ⊕ d[18] ⊕ d[16]"
    );
    assert!(
        lookup(201)
            .form()
            .err()
            .unwrap()
            .contains("not linear over GF(2): output `y`")
    );
}

#[test]
fn a_parity_that_is_written_with_a_count_needs_a_diagram() {
    let design = only_output(40, |design, input| {
        let graph = &mut design.netlist.graph;
        let zero = words::constant(0, 6);
        let ones = input.iter().fold(zero.clone(), |sum, &bit| {
            words::add(graph, &sum, &zero, bit).0
        });
        let odd = (1..40)
            .step_by(2)
            .map(|it| words::equal(graph, &ones, &words::constant(it, 6)));
        let odd = Vec::from_iter(odd);
        words::any(graph, &odd)
    });
    assert_eq!(
        design
            .linear()
            .finite_parity(&Control::new())
            .unwrap()
            .unwrap()
            .weight,
        40
    );
}

#[test]
fn a_gate_that_no_sample_would_meet_is_named() {
    let mut design = scrambler([39, 58], 32, false, true);
    let state = Vec::from_iter(design.netlist.registers.iter().map(|it| it.value));
    let is_zero = !words::any(&mut design.netlist.graph, &state);
    design.netlist.registers[7].next = design.xor(&[design.netlist.registers[7].next, is_zero]);
    let message = design.form().err().unwrap();
    assert!(
        message.contains("register `s[7]` has a gate on 58 bits of `s` that is no XOR"),
        "{message}"
    );
}

/// A keystream of 31 bits that is added to the data, and that a counter may reload.
fn additive(frame: Option<usize>) -> Design {
    only_output(1, |design, input| {
        let key = design.register("k", vec![Some(true); 31]);
        let reloads = frame.map_or(Signal::FALSE, |it| design.counter(it, 0)[it - 1]);
        let next = [&[design.xor(&[key[27], key[30]])], &key[..30]].concat();
        let next = Vec::from_iter(next.iter().map(|&it| design.netlist.graph.or(reloads, it)));
        design.assign(&key, &next);
        design.xor(&[input[0], key[30]])
    })
}

#[test]
fn a_keystream_is_linear_and_the_counter_that_reloads_it_is_control() {
    let Ok(Form::Linear(free)) = additive(None).form() else {
        panic!("its cycle is too long to list");
    };
    let parity = free.finite_parity(&Control::new()).unwrap().unwrap();
    assert_eq!((parity.offsets, parity.weight), (vec![0, 3, 31], 3));
    let Ok(Form::Listed(_, Some(framed))) = additive(Some(100)).form() else {
        panic!("it has 100 states");
    };
    assert_eq!(
        (framed.control_registers(), framed.clocks()),
        (&["n".to_string()][..], [0, 100])
    );
}

#[test]
fn a_register_may_start_unknown_only_where_it_never_shows() {
    let delayed = |hides: bool| {
        let mut design = Design::new(32);
        let (held, input) = (design.register("q", vec![None; 32]), design.input.clone());
        design.assign(&held, &input);
        let has_started = design.counter(2, 1)[1];
        design.output("y", &held);
        design.output("valid", &[if hides { has_started } else { Signal::TRUE }]);
        design.form().err()
    };
    assert_eq!(delayed(true), None);
    assert!(
        delayed(false)
            .unwrap()
            .contains("register `q` starts unknown")
    );
}

#[test]
fn equations_join_the_bits_that_shift_together() {
    let circuit = remainder(
        &[true, true, true, false, false, false, false, false],
        64,
        true,
    )
    .linear();
    let expected = [
        "On clocks 0–62 of every 64:",
        "  r[7:3] ← r[6:2]",
        "  r[2] ← r[7] ⊕ r[1]",
        "  r[1] ← r[7] ⊕ r[0]",
        "  r[0] ← d ⊕ r[7]",
        "On clock 63 of every 64:",
        "  write y[7:3] = r[6:2]",
        "  write y[2] = r[7] ⊕ r[1]",
        "  write y[1] = r[7] ⊕ r[0]",
        "  write y[0] = d ⊕ r[7]",
        "  r[7:0] ← 0",
    ];
    assert_eq!(Vec::from_iter(circuit.equations()), expected);
}
