use super::refine::coarsest;
use super::*;
use crate::support::control::Control;
use crate::support::graph::CompressedRows;

/// From `(node, label, target)`, each of weight 1, with a root of 2.
fn with_equations<T>(arcs: &[(u32, u32, u32)], then: impl Fn(Equations, &Control) -> T) -> T {
    let (size, control) = (arcs.len() / 2, Control::new());
    let [terms, uses] = [false, true].map(|is_turned| {
        let terms = arcs.iter().map(|&(from, label, to)| {
            let (node, target) = if is_turned { (to, from) } else { (from, to) };
            (
                node,
                Term {
                    label,
                    target,
                    weight: 1,
                },
            )
        });
        CompressedRows::new(size, terms, &control).unwrap()
    });
    then(
        Equations {
            root: 2,
            terms: &terms,
            uses: &uses,
        },
        &control,
    )
}

/// Nodes 0 and 1 write. Nodes 2 and 3 stutter in a cycle on the way to 0. Node 4 may end at either,
/// and 5 stutters on the way to it. Node 6 does what 1 does, at half of the speed.
const ARCS: [(u32, u32, u32); 14] = [
    (0, 1, 5),
    (0, 2, 6),
    (1, 1, 2),
    (1, 1, 2),
    (2, SILENT, 3),
    (2, SILENT, 0),
    (3, SILENT, 2),
    (3, SILENT, 3),
    (4, SILENT, 3),
    (4, SILENT, 1),
    (5, SILENT, 4),
    (5, SILENT, 5),
    (6, SILENT, 6),
    (6, 1, 0),
];

#[test]
fn inert_nodes_join_those_that_they_reach_unless_those_differ() {
    let found = with_equations(&ARCS, |equations, control| coarsest(equations, 3, control));
    let (class_of, classes) = found.unwrap().unwrap();
    let first_of_class = |class| class_of.iter().position(|it| it == class).unwrap();
    let firsts = Vec::from_iter(class_of.iter().map(first_of_class));
    assert_eq!((firsts, classes), (vec![0, 1, 0, 0, 4, 4, 1], 3));
    assert_eq!(
        with_equations(&ARCS, |equations, control| coarsest(equations, 2, control)),
        Ok(None)
    );
}

#[test]
fn only_a_weak_lumping_has_a_quotient() {
    let has_quotient = |class_of: [u32; 7]| {
        let classes = 1 + *class_of.iter().max().unwrap() as usize;
        with_equations(&ARCS, |equations, control| {
            WeakQuotient::checked(equations, &class_of, classes, control)
                .unwrap()
                .is_some()
        })
    };
    assert!(has_quotient([0, 1, 0, 0, 2, 2, 1]) && has_quotient([0, 1, 2, 3, 4, 5, 6]));
    assert!(!has_quotient([0, 1, 0, 0, 0, 0, 1]) && !has_quotient([0, 1, 0, 0, 2, 2, 0]));
}

#[test]
fn a_long_chain_is_split_within_the_allowance_of_work() {
    let (length, mut arcs) = (2_000, Vec::new());
    for node in (0..length).step_by(2) {
        let (label, next) = (1 + u32::from(node == 0), (node + 2) % length);
        arcs.extend([(node, label, node + 1), (node + 1, SILENT, next)].repeat(2));
    }
    let found = with_equations(&arcs, |equations, control| {
        coarsest(equations, 1_000, control)
    });
    assert_eq!(found.unwrap().unwrap().1, 1_000);
}
