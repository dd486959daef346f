//! What the counts say about the order, and about a change between the halves of the capture.
//!
//! These are statistical estimates in floats. They choose a model and cast doubt on it, and prove
//! nothing. A table has a count for each block, and so a row for each context.

/// Bits that a higher order must save on the whole capture, since it can save a few by luck.
const LUCKY_BITS: f64 = 12.0;
/// The share of all that memory saves which is not worth a larger model.
const NEGLIGIBLE_SHARE: f64 = 0.001;
/// The standard deviations by which the halves must disagree. Chance gives that once in 3 million.
const SIGNIFICANT: f64 = 5.0;
/// A context that is rarer than this in either half is left out of that test.
const LEAST_COUNT: f64 = 20.0;

/// The table for contexts that are one sample shorter.
pub(super) fn shorter(table: &[u64], letters: usize) -> Vec<u64> {
    let mut sums = vec![0; table.len() / letters];
    for counts in table.chunks(sums.len()) {
        (sums.iter_mut().zip(counts)).for_each(|(sum, count)| *sum += count);
    }
    sums
}

/// The bits for each sample that each of two tables takes, when it is coded with the other's shares.
/// Half a count is added to each, as Krichevsky and Trofimov do, so that no share is 0.
pub(super) fn held_out_loss([first, second]: &[Vec<u64>; 2], letters: usize) -> f64 {
    let bits = |known: &[u64], held_out: &[u64]| {
        let total = known.iter().sum::<u64>() as f64 + letters as f64 / 2.0;
        let pairs = known.iter().zip(held_out).filter(|it| *it.1 > 0);
        pairs
            .map(|(&known, &count)| count as f64 * (total / (known as f64 + 0.5)).log2())
            .sum::<f64>()
    };
    let rows = first.chunks(letters).zip(second.chunks(letters));
    let samples = first.iter().chain(second).sum::<u64>().max(1);
    rows.fold(0.0, |sum, (a, b)| sum + bits(a, b) + bits(b, a)) / samples as f64
}

/// The lowest order whose loss is as good as the least.
pub(super) fn best_order(losses: &[f64], samples: u64) -> usize {
    let least = losses.iter().copied().fold(f64::MAX, f64::min);
    let slack = (LUCKY_BITS / samples as f64).max(NEGLIGIBLE_SHARE * (losses[0] - least));
    losses
        .iter()
        .position(|&loss| loss <= least + slack)
        .unwrap_or(0)
}

/// If Pearson's test says that two tables come from different chains: the block that adds the most to
/// it, and that block's share of its row in each.
pub(super) fn disagreement(halves: &[Vec<u64>; 2], letters: usize) -> Option<(usize, [f64; 2])> {
    let (mut statistic, mut freedom, mut worst) = (0.0, 0.0, (0.0, 0, [0.0; 2]));
    for (context, (first, second)) in halves[0]
        .chunks(letters)
        .zip(halves[1].chunks(letters))
        .enumerate()
    {
        let totals = [first, second].map(|row| row.iter().sum::<u64>() as f64);
        if totals.iter().any(|&it| it < LEAST_COUNT) {
            continue;
        }
        freedom -= 1.0;
        // Without this, thousands of rare contexts would add up to a false alarm.
        let unbiased = 1.0 - 1.0 / (totals[0] + totals[1]);
        for letter in (0..letters).filter(|&it| first[it] + second[it] > 0) {
            let shares = [
                first[letter] as f64 / totals[0],
                second[letter] as f64 / totals[1],
            ];
            let term = (shares[0] - shares[1]).powi(2) * totals[0] * totals[1]
                / (first[letter] + second[letter]) as f64;
            (statistic, freedom) = (statistic + term * unbiased, freedom + 1.0);
            if term > worst.0 {
                worst = (term, context * letters + letter, shares);
            }
        }
    }
    // The cube root of χ² is nearly normal, by Wilson and Hilferty.
    let variance: f64 = 2.0 / (9.0 * freedom);
    let deviations = ((statistic / freedom).cbrt() - 1.0 + variance) / variance.sqrt();
    (freedom > 0.0 && deviations > SIGNIFICANT).then_some((worst.1, worst.2))
}
