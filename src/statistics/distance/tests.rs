use num_rational::BigRational;

use super::{distances, jointly, separately};
use crate::analysis::decompose;
use crate::analysis::tests::machines::Dice;
use crate::statistics::output::Output;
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
