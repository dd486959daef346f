use num_rational::BigRational;

use super::{distances, jointly, separately};
use crate::analysis::decompose;
use crate::analysis::tests::machines::Dice;
use crate::machine::{Alphabet, Transducer};
use crate::statistics::output::Output;
use crate::statistics::{Statistic, Statistics, StatisticsOptions};
use crate::support::control::Control;

#[test]
fn both_kinds_of_bounds_hold_the_exact_distance() {
    let (mut dice, control, mut joint) = (Dice::new(24), Control::new(), 0);
    let narrow = BigRational::new(1.into(), 10_000_000.into());
    for _ in 0..250 {
        let machine = dice.machine();
        let source = dice.source(machine.input().len());
        let analysis = decompose(machine, &source, &control).unwrap();
        for component in analysis
            .components()
            .filter(|it| it.verdict().has_infinite_output())
        {
            let exact = distances(&Output::new(component), 4, &control).unwrap();
            let together = jointly(component, 4, &control).unwrap();
            joint += usize::from(together.is_some());
            for found in together
                .into_iter()
                .chain([separately(component, 4, &control).unwrap()])
            {
                assert_eq!(found.len(), 4);
                for (bounds, exact) in found.iter().zip(&exact) {
                    assert!(
                        bounds.contains(&exact.total) && bounds.width() < narrow,
                        "{bounds:?}"
                    );
                }
            }
        }
    }
    assert!(joint > 60, "{joint}");
}

#[test]
fn a_machine_past_the_exact_limit_gets_bounds() {
    // It copies its input, while it counts the ones since the last 0 modulo 4,999.
    let step = |&count: &usize, bit: usize| Some(([bit], (count * bit + 1) % 4_999));
    let (bits, control) = (Alphabet::bits(), Control::new());
    let machine = Transducer::explore(bits.clone(), bits, 0, step, 5_000, &control).unwrap();
    let analysis = decompose(machine, &"1/4,3/4".parse().unwrap(), &control).unwrap();
    let options = StatisticsOptions {
        only: vec![Statistic::Distance],
        length: Some(2),
        ..StatisticsOptions::default()
    };
    let found = Statistics::of(analysis.components().next().unwrap(), &options, &control).unwrap();
    assert_eq!((found.distance, found.skipped.len()), (None, 1));
    let bounds = found.distance_bounds.unwrap();
    assert_eq!(bounds.len(), 2);
    for (bounds, exact) in bounds.iter().zip(["1/4", "5/16"]) {
        assert!(bounds.contains(&exact.parse().unwrap()), "{bounds:?}");
        assert!(bounds.width() < "1/1000000".parse().unwrap(), "{bounds:?}");
    }
}

#[test]
fn a_long_counter_does_not_keep_the_floats_from_settling() {
    // The parity of each 500 bits.
    let step = |&(count, sum): &(usize, usize), bit: usize| {
        Some(match count {
            499 => (Some(sum ^ bit), (0, 0)),
            _ => (None, (count + 1, sum ^ bit)),
        })
    };
    let (bits, control) = (Alphabet::bits(), Control::new());
    let machine = Transducer::explore(bits.clone(), bits, (0, 0), step, 1_000, &control).unwrap();
    let analysis = decompose(machine, &"0.999,0.001".parse().unwrap(), &control).unwrap();
    let found = jointly(analysis.components().next().unwrap(), 8, &control)
        .unwrap()
        .unwrap();
    assert!((found[0].middle() - 0.998_f64.powi(500) / 2.0).abs() < 1e-9);
}
