//! Comparisons against running the gates on every short input.

use super::designs::{Design, random, scrambler};
use crate::circuit::linear::{Comparison, LinearCircuit};
use crate::machine::compare::Adjustment;
use crate::support::control::Control;

const LONGEST: usize = 6;

fn differ([first, second]: &[Vec<bool>; 2]) -> bool {
    first.iter().zip(second).any(|(a, b)| a != b)
}

#[test]
fn a_difference_is_the_first_that_the_gates_show() {
    let (control, mut kinds) = (Control::new(), [0; 4]);
    for seed in 0..400 {
        let other = if seed % 3 == 0 { seed } else { seed + 5_000 };
        let [first, second] = [seed, other].map(|it| random(it, false).linear());
        let is_round_trip = seed % 5 == 0;
        let mut question =
            [Comparison::of, Comparison::round_trip][usize::from(is_round_trip)](&first, &second);
        question.skip =
            [seed as usize / 7 % 4, seed as usize / 28 % 2].map(|it| it * (seed as usize % 2));
        let outputs = |input: &[bool]| {
            let (own, copy) = (first.run(input.to_vec()), input.to_vec());
            let both = if is_round_trip {
                [second.run(own), copy]
            } else {
                [own, second.run(copy)]
            };
            [0, 1].map(|it| {
                both[it]
                    .get(question.skip[it]..)
                    .unwrap_or_default()
                    .to_vec()
            })
        };
        let words = |length: usize| {
            (0..1 << length)
                .map(move |it| Vec::from_iter((0..length).rev().map(|bit| it >> bit & 1 == 1)))
        };
        let expected = (1..=LONGEST)
            .flat_map(words)
            .find(|it| differ(&outputs(it)));
        let found = question.difference(&control).unwrap();
        if let Some(found) = &found {
            assert_eq!(found.outputs, outputs(&found.input), "seed {seed}");
            assert_eq!(differ(&found.outputs), !found.is_stall, "seed {seed}");
        } else {
            let long = |one| Vec::from_iter((0..40).map(|it| it == one));
            assert!(
                (0..=40).all(|one| !differ(&outputs(&long(one)))),
                "seed {seed}"
            );
        }
        kinds[found.as_ref().map_or(0, |it| {
            if it.is_stall {
                1
            } else {
                2 + usize::from(it.input.len() > 3)
            }
        })] += 1;
        let short = found.filter(|it| !it.is_stall && it.input.len() <= LONGEST);
        assert_eq!(short.map(|it| it.input), expected, "seed {seed}");
    }
    assert!(kinds.iter().all(|&it| it > 2), "{kinds:?}");
}

fn ethernet(width: usize, undoes: bool, start: bool) -> LinearCircuit {
    scrambler([39, 58], width, undoes, start).linear()
}

#[test]
fn widths_agree_and_a_wrong_tap_shows() {
    let (control, narrow, wide) = (
        Control::new(),
        ethernet(24, false, true),
        ethernet(64, false, true),
    );
    assert_eq!(
        Comparison::of(&narrow, &wide).difference(&control),
        Ok(None)
    );
    let (serial, wrong) = (
        ethernet(1, false, false),
        scrambler([40, 58], 32, false, false).linear(),
    );
    let found = Comparison::of(&serial, &wrong)
        .difference(&control)
        .unwrap()
        .unwrap();
    // The last input bit that the tap at 39 reaches within two words.
    assert_eq!(found.input, Vec::from_iter((0..64).map(|it| it == 63 - 39)));
}

#[test]
fn a_descrambler_from_another_start_agrees_once_it_has_synchronised() {
    let (control, scrambler) = (Control::new(), ethernet(64, false, true));
    for (start, skip) in [(true, [0, 0]), (false, [58, 58])] {
        let inverse = ethernet(10, true, start);
        assert_eq!(
            Comparison::round_trip(&scrambler, &inverse).least_skip(&control),
            Ok(Some(skip))
        );
    }
    assert_eq!(
        Comparison::round_trip(&scrambler, &scrambler).least_skip(&control),
        Ok(None)
    );
}

#[test]
fn a_register_and_the_other_bit_order_are_found_together() {
    let mut design = scrambler([39, 58], 32, false, true);
    let word = Vec::from_iter(design.netlist.outputs.remove(0).bits.iter().map(|it| it.1));
    let held = design.register("q", vec![Some(false); 32]);
    design.assign(&held, &word);
    design.output("y", &Vec::from_iter(held.into_iter().rev()));
    design.roles.data_in = Some("d[0:31]".into());
    let (control, first, second) = (Control::new(), design.linear(), ethernet(64, false, true));
    let question = Comparison::of(&first, &second);
    assert_eq!(question.least_skip(&control), Ok(None));
    let found = question.rewired(&control).unwrap().unwrap();
    let reversed = Adjustment {
        reverses_input: true,
        reverses_output: true,
        inverts_output: false,
    };
    assert_eq!(
        (found.adjustments, found.skip),
        ([reversed, Adjustment::default()], [32, 0])
    );
}

#[test]
fn one_sequence_at_two_rates_is_equal() {
    let alternating = |width: usize| {
        let mut design = Design::new(1);
        let toggle = design.register("t", [Some(false)]);
        design.assign(&toggle, &[toggle[0].inverted_if(width % 2 == 1)]);
        design.output(
            "y",
            &Vec::from_iter((0..width).map(|it| toggle[0].inverted_if(it % 2 == 1))),
        );
        design.linear()
    };
    assert_eq!(
        Comparison::of(&alternating(3), &alternating(2)).difference(&Control::new()),
        Ok(None)
    );
}
