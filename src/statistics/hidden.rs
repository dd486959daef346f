//! The output as a hidden Markov chain in floats, with a proved bound on their error.
//!
//! Every number is at least 0, and is only added and multiplied. So nothing cancels: each operation
//! multiplies the result by a factor within [`ROUNDING`] of 1, and these errors add up. Numbers are
//! kept far from underflow, where that would fail.

use crate::analysis::process::Process;
use crate::exact::{Int, bits, longest};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::tuning::statistics::{HIDDEN_CHAIN_ENTRIES, SILENT_RUN_WORDS};

/// Twice the error of one operation, which leaves room for the products of errors.
pub(super) const ROUNDING: f64 = f64::EPSILON;
/// No entry of the chain, or of a vector whose greatest entry is 1, is between 0 and this.
pub(super) const TINY: f64 = 1e-90;

/// On the states that a symbol can leave it in.
pub(super) struct HiddenChain {
    /// π̂.
    pub start: Vec<f64>,
    /// For each symbol `b`, the entries of `μ(b)` as `(from, to, chance)`.
    pub moves: Vec<Vec<(u32, u32, f64)>>,
    /// The relative error of `start`, and the one that [`before`](Self::before) adds.
    pub error: f64,
}

fn out_of_range() -> Error {
    Error::Limit("some of its probabilities are below 10^-90".into())
}

/// For positive numbers. It is off by less than three roundings.
fn quotient(above: &Int, below: &Int) -> Result<f64> {
    let head = |value: &Int| {
        let dropped = bits(value).saturating_sub(64);
        (
            u64::try_from(value >> dropped).unwrap_or(0) as f64,
            dropped as i64,
        )
    };
    let (above, below) = (head(above), head(below));
    let exponent = above.1 - below.1;
    let power = (exponent.abs() < 800).then(|| f64::from_bits(((1_023 + exponent) as u64) << 52));
    let quotient = power.map(|power| above.0 / below.0 * power);
    quotient
        .filter(|it| (TINY..1.0 / TINY).contains(it))
        .ok_or_else(out_of_range)
}

impl HiddenChain {
    pub fn of(process: &Process, control: &Control) -> Result<Self> {
        let (arrivals, alpha, scale) = (
            process.arrivals(control)?,
            &process.end,
            process.denominator(),
        );
        let live: Vec<usize> = (0..process.size())
            .filter(|&it| !arrivals[it].is_zero())
            .collect();
        let (mut is_quiet, mut writing) = (vec![false; process.size()], Vec::new());
        for step in process.moves() {
            match (step.symbol, live.binary_search(&step.to)) {
                (Some(symbol), Ok(to)) => {
                    let chance = quotient(
                        &(step.weight * &alpha[step.to]),
                        &(scale * &alpha[step.from]),
                    )?;
                    writing.push((step.from as u32, (symbol, to as u32, chance)));
                }
                _ => is_quiet[step.from] = true,
            }
        }
        let writing = CompressedRows::new(process.size(), writing.iter().copied(), control)?;

        let (mut moves, mut work, mut entries, mut widest) =
            (vec![Vec::new(); process.symbols()], 0, 0, 0);
        for (&state, from) in live.iter().zip(0u32..) {
            control.begin("rounding the chain", live.len() as u64);
            control.reach(from.into())?;
            // The row of `E*`.
            let mut visits = vec![(state, 1.0)];
            if is_quiet[state] {
                let runs = process.silent_runs(state, control)?;
                let below = &runs.denominator * &alpha[state];
                let reached = runs
                    .numerators
                    .iter()
                    .enumerate()
                    .filter(|(_, it)| !it.is_zero());
                let chance = |(to, it): (usize, &Int)| {
                    Ok((to, quotient(&(it * scale * &alpha[to]), &below)?))
                };
                visits = reached.map(chance).collect::<Result<_>>()?;
                work += process.size() + visits.len() * longest(&runs.numerators) / 4;
            }
            let before = entries;
            for (visited, times) in visits {
                for &(symbol, to, chance) in writing.of(visited as u32) {
                    let chance = Some(times * chance)
                        .filter(|&it| it >= TINY)
                        .ok_or_else(out_of_range)?;
                    moves[symbol].push((from, to, chance));
                    entries += 1;
                }
            }
            widest = widest.max(entries - before);
            if work > SILENT_RUN_WORDS || entries > HIDDEN_CHAIN_ENTRIES {
                return Err(Error::Limit(
                    "the machine is lossy, and too large for its silent runs to be summed".into(),
                ));
            }
        }
        let share = |&state: &usize| quotient(&(&arrivals[state] * &alpha[state]), &process.total);
        Ok(Self {
            start: live.iter().map(share).collect::<Result<_>>()?,
            moves,
            error: (widest + 8) as f64 * ROUNDING,
        })
    }

    pub fn size(&self) -> usize {
        self.start.len()
    }

    /// What one vector costs to take before every symbol.
    pub fn cost(&self) -> usize {
        self.moves
            .iter()
            .map(|it| 2 * it.len() + self.size() + 20)
            .sum()
    }

    /// `μ(symbol) · future`, added to `into`.
    pub fn before(&self, symbol: usize, future: &[f64], into: &mut [f64]) {
        for &(from, to, chance) in &self.moves[symbol] {
            into[from as usize] += chance * future[to as usize];
        }
    }

    pub fn image(&self, symbol: usize, future: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; self.size()];
        self.before(symbol, future, &mut image);
        image
    }
}

pub(super) fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max)
}
