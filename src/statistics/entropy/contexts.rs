//! Birch's bounds on the entropy of a hidden Markov chain, on a tree of pasts.
//!
//! Take any set of words of which every past ends in just one, its *context*. The next symbol's
//! entropy given the context is at least the entropy rate. Given also the state before the context,
//! it is at most that, since the rest of the past then tells nothing more. So the context whose two
//! values differ most is replaced by its extensions to the left, again and again.
//!
//! What is summed is the *deficit*, `log₂ #B` less the entropy, in a form where nothing cancels:
//! with `x = #B · chance`, it is the mean over the symbols of `x ln x − x + 1`, over `ln 2`.

use std::collections::BinaryHeap;
use std::f64::consts::{LN_2, LOG2_E, SQRT_2};
use std::hash::{BuildHasher, Hasher};

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::effort::Effort;
use crate::statistics::hidden::{HiddenChain, ROUNDING, TINY, greatest};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::tuning::statistics::CONTEXT_FLOATS;

const USUAL_WIDTH: f64 = 1e-7;
/// Contexts whose tables agree in this many bits have all but the same extensions, and are merged.
const MERGED_BITS: u32 = 40;

/// One context, or several whose tables are all but proportional.
struct Context {
    /// For each next symbol, and each state before the context: the chance of both, over `scale`.
    /// It is dropped once the context has been extended.
    table: Vec<f64>,
    scale: f64,
    /// The relative error of each product of `scale` and an entry.
    error: f64,
    /// Its share of each bound on the deficit, in nats and over `scale`.
    deficit: [f64; 2],
}

impl Context {
    /// `None` when the context cannot occur.
    fn new(chain: &HiddenChain, mut table: Vec<f64>, scale: f64, error: f64) -> Option<Self> {
        let top = Some(greatest(&table)).filter(|&top| top > 0.0)?;
        table.iter_mut().for_each(|it| *it /= top);
        let mut context = Self {
            table,
            scale: scale * top,
            error: error + 2.0 * ROUNDING,
            deficit: [0.0; 2],
        };
        context.weigh(chain);
        Some(context)
    }

    fn weigh(&mut self, chain: &HiddenChain) {
        let (size, symbols) = (chain.size(), chain.moves.len());
        let column = |symbol: usize| &self.table[symbol * size..][..size];
        let error = self.error + chain.error + (size + symbols + 4) as f64 * ROUNDING;
        let joint = |symbol| {
            column(symbol)
                .iter()
                .zip(&chain.start)
                .map(|(a, b)| a * b)
                .sum()
        };
        let [least, _] = deficit_of(&(0..symbols).map(joint).collect::<Vec<f64>>(), error);
        let mut row = vec![0.0; symbols];
        let given_state = |(state, share): (usize, &f64)| {
            (row.iter_mut().enumerate())
                .for_each(|(symbol, it)| *it = self.table[symbol * size + state]);
            share * deficit_of(&row, error)[1]
        };
        let most: f64 = chain.start.iter().enumerate().map(given_state).sum();
        self.deficit = [least, most * (1.0 + error)];
    }

    fn gap(&self) -> f64 {
        self.scale * (self.deficit[1] - self.deficit[0])
    }

    /// Whether extending it can neither underflow nor lose the bound on the error.
    fn can_be_extended(&self) -> bool {
        self.scale >= TINY
            && self.error < 1e-6
            && self.table.iter().all(|&it| it == 0.0 || it >= TINY)
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = FixedState::default().build_hasher();
        let dropped = f64::MANTISSA_DIGITS - MERGED_BITS;
        for entry in &self.table {
            hasher.write_u64((entry.to_bits() + (1 << (dropped - 1))) >> dropped);
        }
        hasher.finish()
    }

    /// Takes in a context with nearly its table, and counts the difference as an error.
    fn absorb(&mut self, other: &Self, chain: &HiddenChain) -> bool {
        let apart = |(a, b): (&f64, &f64)| {
            if a == b {
                0.0
            } else {
                (a - b).abs() / a.min(*b)
            }
        };
        let difference = self
            .table
            .iter()
            .zip(&other.table)
            .map(apart)
            .fold(0.0, f64::max);
        let is_near = self.table.len() == other.table.len() && difference < 1e-11;
        if is_near {
            self.error = self.error.max(other.error + 2.0 * difference) + ROUNDING;
            self.scale += other.scale;
            self.weigh(chain);
        }
        is_near
    }
}

/// Bounds on the total of some weights, times the deficit of their law. Each weight is off by at
/// most the relative `error`.
fn deficit_of(weights: &[f64], error: f64) -> [f64; 2] {
    let (total, count): (f64, f64) = (weights.iter().sum(), weights.len() as f64);
    if total == 0.0 {
        return [0.0; 2];
    }
    let (mut value, mut slack, drift) = (0.0, 0.0, 4.0 * error);
    for weight in weights {
        let x = count * weight / total;
        let (excess, slope) = excess(x);
        // The true x is within a factor of `1 ± drift`, and the derivative there is `ln x`.
        (value, slack) = (value + excess, slack + drift * x * (slope + drift));
    }
    let (share, spread) = (total / count, 2.0 * error + 1e-13);
    [
        (value * (1.0 - spread) - slack).max(0.0) * share * (1.0 - spread),
        (value + slack) * share * (1.0 + 2.0 * spread),
    ]
}

/// `x ln x − x + 1` to a part in 10¹³, and a bound on `|ln x|`. The standard logarithm promises no
/// accuracy, so this sums `ln m = 2 (s + s³/3 + …)` with `s = (m − 1)/(m + 1)`, which is below 0.172.
fn excess(x: f64) -> (f64, f64) {
    if x < f64::MIN_POSITIVE {
        return (1.0, 1_000.0);
    }
    let exponent = ((x * SQRT_2).to_bits() >> 52) as i64 - 1_023;
    let mantissa = x * f64::from_bits(((1_023 - exponent) as u64) << 52);
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let tail = (1..=11)
        .rev()
        .fold(0.0, |sum, k| (sum + 1.0 / f64::from(2 * k + 1)) * s * s);
    let logarithm = exponent as f64 * LN_2 + 2.0 * s * (1.0 + tail);
    let value = match exponent {
        // Near 1 the leading terms cancel, so they are cancelled on paper.
        0 => (x - 1.0) * s + 2.0 * x * s * tail,
        _ => x * logarithm - x + 1.0,
    };
    (value, 1.01 * logarithm.abs())
}

/// Calls `show` with bounds on the deficit in bits, at least once.
pub(super) fn deficit(
    chain: &HiddenChain,
    effort: Effort,
    control: &Control,
    show: &mut dyn FnMut([f64; 2]),
) -> Result<()> {
    let (size, symbols) = (chain.size(), chain.moves.len());
    if size.saturating_mul(symbols) > CONTEXT_FLOATS / 8 {
        return Err(Error::Limit(
            "the machine is lossy, and has too many states and symbols".into(),
        ));
    }
    let root = (0..symbols).flat_map(|symbol| chain.image(symbol, &vec![1.0; size]));
    let mut tree = Tree::default();
    tree.add(Context::new(chain, root.collect(), 1.0, chain.error), chain);
    let cost = symbols * (chain.cost() + 24 * size * symbols + 200);
    let (mut work, mut next_look, mut least_width) = (0, 0, f64::MAX);
    control.begin("narrowing the entropy", effort.work as u64);
    loop {
        let is_spent =
            work + cost > effort.work || tree.stored + symbols * size * symbols > CONTEXT_FLOATS;
        if work >= next_look || is_spent || tree.widest.is_empty() {
            let bounds = tree.bounds();
            show(bounds);
            // Birch's bounds never widen, so when these do, rounding is all that is left.
            least_width = least_width.min(bounds[1] - bounds[0]);
            let is_noise = bounds[1] - bounds[0] > 2.0 * least_width;
            if is_spent || is_noise || tree.widest.is_empty() || effort.is_met(bounds, USUAL_WIDTH)
            {
                return Ok(());
            }
            next_look = work + work / 4;
        }
        control.reach(work as u64)?;
        work += tree.extend_widest(chain) * cost;
    }
}

#[derive(Default)]
struct Tree {
    /// The leaves, and the contexts that have been extended, which have a scale of 0.
    contexts: Vec<Context>,
    /// The leaves by their gaps. A leaf that has grown is here more than once.
    widest: BinaryHeap<(u64, usize)>,
    by_fingerprint: HashMap<u64, usize>,
    stored: usize,
}

impl Tree {
    fn add(&mut self, context: Option<Context>, chain: &HiddenChain) {
        let Some(mut context) = context else {
            return;
        };
        if !context.can_be_extended() {
            context.table = Vec::new();
            return self.contexts.push(context);
        }
        let twin = self
            .by_fingerprint
            .entry(context.fingerprint())
            .or_insert(usize::MAX);
        if !(self.contexts.get_mut(*twin)).is_some_and(|it| it.absorb(&context, chain)) {
            self.stored += context.table.len() + 12;
            *twin = self.contexts.len();
            self.contexts.push(context);
        }
        // Positive floats are in the order of their bits.
        self.widest
            .push((self.contexts[*twin].gap().max(0.0).to_bits(), *twin));
    }

    /// Returns how many contexts it has extended: 1, or 0 for an entry that is out of date.
    fn extend_widest(&mut self, chain: &HiddenChain) -> usize {
        let widest = self
            .widest
            .pop()
            .map(|(_, index)| &mut self.contexts[index]);
        let Some(context) = widest.filter(|it| !it.table.is_empty()) else {
            return 0;
        };
        let (table, scale) = (
            std::mem::take(&mut context.table),
            std::mem::take(&mut context.scale),
        );
        let error = context.error + chain.error;
        self.stored -= table.len();
        for symbol in 0..chain.moves.len() {
            let mut longer = vec![0.0; table.len()];
            for (future, into) in table
                .chunks(chain.size())
                .zip(longer.chunks_mut(chain.size()))
            {
                chain.before(symbol, future, into);
            }
            self.add(Context::new(chain, longer, scale, error), chain);
        }
        1
    }

    /// In bits.
    fn bounds(&self) -> [f64; 2] {
        let levels = usize::BITS - self.contexts.len().leading_zeros();
        let spread = f64::from(levels + 8) * ROUNDING;
        let sum = |side| pairwise_sum(&self.contexts, side) * LOG2_E;
        // The last term stands for whatever has underflowed.
        [sum(0) * (1.0 - spread), sum(1) * (1.0 + spread) + 1e-200]
    }
}

/// Of one bound's shares. Adding in halves rounds each share `log₂ n` times, not `n` times.
fn pairwise_sum(contexts: &[Context], side: usize) -> f64 {
    match contexts {
        [] => 0.0,
        [only] => only.scale * only.deficit[side],
        _ => {
            let (left, right) = contexts.split_at(contexts.len() / 2);
            pairwise_sum(left, side) + pairwise_sum(right, side)
        }
    }
}
