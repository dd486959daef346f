use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::count::count;
use super::*;
use crate::exact::Int;
use crate::exact::kernel::Kernel;
use crate::support::control::Control;

const LISTING: Effort = Effort {
    listed_bits: 30,
    bounding_work: 0,
};

fn random_rows(rng: &mut ChaCha8Rng, rows: usize, length: usize, sparsity: u32) -> Vec<Bits> {
    let mut row = |_| {
        (0..length)
            .filter(|_| rng.next_u32().is_multiple_of(sparsity))
            .collect()
    };
    (0..rows).map(&mut row).collect()
}

fn basis(rows: Vec<Bits>) -> Vec<Bits> {
    let control = Control::new();
    (Span::of(rows, &control).unwrap().reduced_basis(&control)).unwrap()
}

/// One word at a time, in Gray's order.
fn plain_count(basis: &[Bits], length: usize) -> Vec<u64> {
    let (mut word, mut counts) = (Bits::default(), vec![0; length + 1]);
    counts[0] = 1;
    for step in 1..1_u32 << basis.len() {
        word ^= &basis[step.trailing_zeros() as usize];
        counts[word.weight()] += 1;
    }
    counts
}

#[test]
fn vectors_are_cut_moved_and_transposed() {
    let rows = random_rows(&mut ChaCha8Rng::seed_from_u64(0), 70, 200, 2);
    for (place, column) in transpose(&rows, 130).iter().enumerate() {
        assert!((0..70).all(|row| column.get(row) == rows[row].get(place)));
    }
    for (gap, row) in (0..).step_by(2).zip(&rows) {
        assert_eq!(row.shifted(gap), row.ones().map(|it| it + gap).collect());
        let inside = row.ones().filter(|it| (gap..gap + 77).contains(it));
        assert_eq!(
            row.slice(gap..gap + 77),
            inside.map(|it| it - gap).collect()
        );
    }
}

#[test]
fn every_kernel_counts_as_a_plain_loop_does() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (rows, length) in [
        (0, 3),
        (1, 1),
        (5, 9),
        (12, 300),
        (13, 1100),
        (15, 40),
        (18, 79),
    ] {
        for has_ones in [false, true] {
            let mut rows = random_rows(&mut rng, rows, length, 2);
            rows.extend(has_ones.then(|| (0..length).collect()));
            let rows = basis(rows);
            let expected = plain_count(&rows, length);
            for kernel in Kernel::available() {
                let found = count(&rows, length, kernel, &Control::new()).unwrap();
                assert_eq!(found, expected, "{kernel:?} on {length} bits");
            }
        }
    }
}

#[test]
fn parts_duals_and_bounds_agree_with_the_list() {
    let (mut rng, control) = (ChaCha8Rng::seed_from_u64(2), Control::new());
    for case in 0..120 {
        let length = 1 + case % 37;
        let rows = random_rows(&mut rng, 1 + case % 11, length, 2 + case as u32 % 7);
        let counts = plain_count(&basis(rows.clone()), length);
        let exact = Weights::of(&rows, LISTING, &control).unwrap();
        assert!(exact.is_exact());
        let distance = (1..=length).find(|&it| counts[it] > 0).unwrap_or(0);
        assert_eq!(exact.distance(), distance..=distance);

        let effort = Effort {
            listed_bits: 0,
            bounding_work: 20 * case as u64,
        };
        let bounded = Weights::of(&rows, effort, &control).unwrap();
        assert!(bounded.distance().contains(&distance));
        for eighths in 0..=8 {
            let x = Int::from(eighths) << 197;
            let term = |(weight, &count): (usize, &u64)| {
                (Int::from(eighths).pow(weight) * count) << (200 - 3 * weight)
            };
            let value: Int = counts.iter().enumerate().map(term).sum();
            let at = |weights: &Weights| {
                [0, 1].map(|side| weights.bound(side, &x, 200, &control).unwrap())
            };
            let [least, most] = at(&bounded);
            assert!(least <= value && value <= most, "case {case}");
            assert_eq!(at(&exact), [value.clone(), value]);
        }
    }
}

#[test]
fn golays_code_has_its_published_weights() {
    let rows = Vec::from_iter((0..12).map(|shift| Bits::from_words([0xc75 << shift])));
    let weights = Weights::of(&rows, LISTING, &Control::new()).unwrap();
    let counts =
        [7, 8, 11, 12, 15, 16, 23].map(|weight| weights.factors[0].bounds[0][weight].clone());
    assert_eq!(counts, [253, 506, 1288, 1288, 506, 253, 1].map(Int::from));
    assert_eq!(weights.distance(), 7..=7);
}
