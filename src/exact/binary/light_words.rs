//! Bounds on the weights of a code that is too large to list, by Brouwer and Zimmermann's method.
//!
//! An *information set* is a set of places on which the `2ᵏ` words take each value once. Take `t`
//! disjoint ones, and list the words that have at most `j` ones in some of them. Any other word has
//! weights `w₁, …, w_t > j` in them, and for `0 ≤ x ≤ 1` the inequality of the means gives
//! `x^weight ≤ x^(w₁ + … + w_t) ≤ (x^(t·w₁) + … + x^(t·w_t)) / t`. So those words add at most
//! `Σ C(k, i) x^(t·i)` over `i > j` to the enumerator, and at least their number times `xⁿ`.

use rayon::prelude::*;

use super::bits::Bits;
use crate::exact::int::Int;
use crate::support::control::Control;
use crate::support::error::Result;

/// More sets would leave too little of the budget to each.
const MAX_SETS: usize = 256;

struct InformationSet {
    places: Bits,
    /// A basis in which each row has one 1 among those places.
    rows: Vec<Bits>,
}

/// Polynomials that are at most and at least the enumerator on `[0, 1]`. The rows are independent.
/// It spends about `work` operations on machine words.
pub(super) fn enclose(
    rows: &[Bits],
    length: usize,
    work: u64,
    control: &Control,
) -> Result<[Vec<Int>; 2]> {
    let (sets, dimension) = (information_sets(rows, length, control)?, rows.len());
    let mut binomials = vec![Int::ONE];
    for ones in 0..dimension {
        binomials.push(&binomials[ones] * (dimension - ones) / (ones + 1));
    }
    let affordable = Int::from(work / (sets.len() * (length / 64 + 8)) as u64);
    let is_affordable = |&depth: &usize| binomials[..=depth].iter().sum::<Int>() <= affordable;
    let depth = (2..=dimension)
        .take_while(is_affordable)
        .last()
        .unwrap_or(1);

    control.begin("listing the lightest parities", 0);
    let tasks = (0..sets.len() * dimension).into_par_iter();
    let counts = tasks
        .map(|task| {
            list(
                &sets[..=task / dimension],
                task % dimension,
                depth,
                length,
                control,
            )
        })
        .try_reduce(
            || vec![0; length + 1],
            |a, b| Ok(a.iter().zip(b).map(|(a, b)| a + b).collect()),
        )?;
    let mut least = Vec::from_iter(counts.into_iter().map(Int::from));
    least[0] = Int::ONE;
    let (mut most, listed) = (least.clone(), least.iter().sum::<Int>());
    least[length] += (Int::ONE << dimension) - listed;
    for (ones, binomial) in binomials.iter().enumerate().skip(depth + 1) {
        most[sets.len() * ones] += binomial;
    }
    Ok([least, most])
}

/// Disjoint ones, chosen greedily. There is at least one.
fn information_sets(
    rows: &[Bits],
    length: usize,
    control: &Control,
) -> Result<Vec<InformationSet>> {
    let (mut sets, mut rows, mut is_taken) = (Vec::new(), rows.to_vec(), vec![false; length]);
    while sets.len() < MAX_SETS {
        let mut places = Bits::default();
        for index in 0..rows.len() {
            control.check()?;
            let row = rows[index].clone();
            let Some(place) = row.ones().find(|&place| !is_taken[place]) else {
                return Ok(sets);
            };
            is_taken[place] = true;
            places.flip(place);
            (rows.iter_mut().filter(|it| it.get(place))).for_each(|other| *other ^= &row);
            rows[index] = row;
        }
        let rows = rows.clone();
        sets.push(InformationSet { places, rows });
    }
    Ok(sets)
}

/// The weights of the sums of up to `depth` rows of the last set, from the row `first` on, without
/// those words that an earlier set lists.
fn list(
    sets: &[InformationSet],
    first: usize,
    depth: usize,
    length: usize,
    control: &Control,
) -> Result<Vec<u64>> {
    let (earlier, rows) = (&sets[..sets.len() - 1], &sets[sets.len() - 1].rows);
    let (mut counts, mut chosen) = (vec![0; length + 1], Vec::new());
    let (mut word, mut next) = (Bits::default(), first);
    loop {
        if next < rows.len() && chosen.len() < depth {
            word ^= &rows[next];
            chosen.push(next);
            if earlier.iter().all(|set| word.overlap(&set.places) > depth) {
                counts[word.weight()] += 1;
            }
        } else {
            control.check()?;
            match chosen.pop() {
                Some(last) if last != first => next = last,
                _ => return Ok(counts),
            }
            word ^= &rows[next];
        }
        next += 1;
    }
}
