//! Parities and ranks against the gates' responses to single bits.

use super::designs::{random, scrambler};
use crate::circuit::linear::{LinearCircuit, Parity};
use crate::exact::binary::{Bits, Span, transpose};
use crate::support::control::Control;

/// The period in which windows start, which is well after the start is forgotten if it ever is.
const LATE: usize = 16;
const PERIODS: usize = 32;

/// For each output bit: its value on zeros, and the input bits that flip it.
struct Responses {
    idle: Vec<bool>,
    forms: Vec<Bits>,
    period: [usize; 2],
}

impl Responses {
    fn new(circuit: &LinearCircuit) -> Self {
        let period = circuit.bits_per_period();
        let length = circuit.schedule().transient().read + PERIODS * period[0];
        let run = |one| circuit.run((0..length).map(|place| Some(place) == one));
        let idle = run(None);
        let flips = |one| {
            (run(Some(one))
                .iter()
                .zip(&idle)
                .enumerate()
                .filter(|(_, it)| it.0 != it.1))
            .map(|it| it.0)
            .collect()
        };
        let forms = transpose(&Vec::from_iter((0..length).map(flips)), idle.len());
        Self {
            idle,
            forms,
            period,
        }
    }

    /// What must cancel in a parity: its changes from period to period, and its old or all inputs.
    fn residue(&self, place: usize, is_free: bool) -> Bits {
        let [read, written] = self.period;
        let changes = (1..8).filter(|step| self.idle[place] != self.idle[place + step * written]);
        let kept = if is_free {
            usize::MAX
        } else {
            (LATE - 8) * read
        };
        let inputs = self.forms[place]
            .ones()
            .filter(|&it| it < kept)
            .map(|it| it + 8);
        changes.chain(inputs).collect()
    }

    fn least_span(&self, is_free: bool) -> Option<usize> {
        let written = self.period[1];
        let from = |first| {
            let mut span = Span::default();
            (1..=7 * written).find(|length| !span.insert(self.residue(first + length - 1, is_free)))
        };
        (LATE * written..(LATE + 1) * written)
            .filter_map(from)
            .min()
    }

    fn check(&self, parity: &Parity) {
        let [read, written] = self.period;
        for place in (LATE * written + parity.first..(LATE + 4) * written).step_by(parity.stride) {
            let (mut form, mut constant) = (Bits::default(), false);
            for offset in &parity.offsets {
                form ^= &self.forms[place + offset];
                constant ^= self.idle[place + offset];
            }
            assert_eq!(
                (form.weight(), constant),
                (parity.weight, parity.is_inverted)
            );
            if place == LATE * written + parity.first {
                assert_eq!(
                    form,
                    parity
                        .inputs
                        .iter()
                        .map(|it| (it + (LATE * read) as i64) as usize)
                        .collect()
                );
            }
        }
    }
}

#[test]
fn each_parity_holds_on_the_gates_and_none_is_shorter() {
    let (control, mut free) = (Control::new(), 0);
    for seed in 0..90 {
        let circuit = random(seed, false).linear();
        let responses = Responses::new(&circuit);
        for (is_free, found) in [
            (true, circuit.free_parity(&control)),
            (false, circuit.finite_parity(&control)),
        ] {
            let found = found.unwrap();
            let span = found.as_ref().map(|it| it.offsets.last().unwrap() + 1);
            assert_eq!(
                span,
                responses.least_span(is_free),
                "seed {seed}, {is_free}"
            );
            found.iter().for_each(|it| responses.check(it));
            free += usize::from(is_free && span > Some(2));
        }
    }
    assert!(free > 5, "{free}");
}

#[test]
fn a_scrambler_shows_its_polynomial_at_any_width() {
    let control = Control::new();
    for width in [1, 7, 64, 130] {
        let circuit = scrambler([39, 58], width, false, true).linear();
        assert_eq!(circuit.free_parity(&control), Ok(None));
        let parity = circuit.finite_parity(&control).unwrap().unwrap();
        assert_eq!(
            (&parity.offsets[..], parity.weight, parity.stride),
            (&[0, 19, 58][..], 1, 1)
        );
        let inverse = scrambler([39, 58], width, true, true).linear();
        let parity = inverse.finite_parity(&control).unwrap().unwrap();
        assert_eq!((&parity.offsets[..], parity.weight), (&[0][..], 3));
    }
}
