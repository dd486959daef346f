//! Bounds on the frequencies of all blocks of one length together, in a few passes.
//!
//! Long words are split, so that a move writes at most one symbol. A block `u a v` is then counted by
//! the moves that write `a`: the mass that reaches the move after `u`, times the chance that `v` comes
//! next. Every product is rounded down and every run of silent moves cut short, so the counts `L` are
//! at most those of the vector `μ`, whose sum is the mean length of a word. That bounds the sum of what
//! was lost. With the error of `μ`, times the longest word, it gives an `ε ≥ ‖true counts − L‖₁`, and
//! the two sets of frequencies are within `ε / ΣL` in total variation.

use num_rational::BigRational;

use super::stationary::{CHANCE_BITS, Stationary, chance, share};
use crate::analysis::graph::ComponentGraph;
use crate::exact::{Int, ratio};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

const CERTAIN: u64 = 1 << CHANCE_BITS;
/// Silent moves × lanes × sweeps, for one symbol of the blocks.
const SETTLING_WORK: usize = 1_500_000_000;

#[derive(Clone, Copy)]
struct Move {
    ends: [u32; 2],
    chance: u64,
    symbol: u32,
}

/// For each node, an entry for each word of one length.
struct Lanes {
    width: usize,
    values: Vec<u64>,
}

impl Lanes {
    fn of(&self, node: u32) -> &[u64] {
        &self.values[node as usize * self.width..][..self.width]
    }
}

fn times(value: u64, chance: u64) -> u64 {
    ((u128::from(value) * u128::from(chance)) >> CHANCE_BITS) as u64
}

/// The counts of the blocks, in order, and how far their shares may be from the frequencies.
pub(super) fn counts(
    graph: ComponentGraph,
    stationary: &Stationary,
    length: usize,
    control: &Control,
) -> Result<Option<(Vec<Int>, BigRational)>> {
    let (symbols, one) = (graph.output().len(), &graph.chain.denominator);
    let longest = graph
        .transitions()
        .map(|it| it.transition.write().len())
        .max()
        .unwrap_or(0);
    let (behind, ahead) = ((length - 1) / 2, length / 2);
    let nodes = graph.size()
        + graph
            .transitions()
            .map(|it| it.transition.write().len().saturating_sub(1))
            .sum::<usize>();
    control.allow(
        (nodes * (4 * symbols.pow(ahead as u32) + 8) * 8) as u64,
        || "the vectors of the blocks".into(),
    )?;

    // The masses of all nodes together must fit a word.
    let total: u128 = stationary.masses.iter().sum();
    let dropped = (total * (longest as u128 + 1))
        .ilog2()
        .saturating_sub(CHANCE_BITS - 1);
    let mut masses = Vec::from_iter(stationary.masses.iter().map(|it| (it >> dropped) as u64));
    let (mut writing, mut silent, mut written) = (Vec::new(), Vec::new(), Int::ZERO);
    for local in graph.transitions() {
        control.check()?;
        let (word, mass) = (
            local.transition.write(),
            stationary.masses[local.from as usize],
        );
        let (mut from, mut chance) = (local.from, chance(local.weight, one));
        let flow = (share(mass, chance) >> dropped) as u64;
        written += (share(mass, chance + 1) + 1) * word.len() as u128;
        if word.is_empty() {
            silent.push(([from, local.to], chance));
        }
        for (place, symbol) in word.iter().enumerate() {
            let is_last = place + 1 == word.len();
            let to = if is_last {
                local.to
            } else {
                masses.len() as u32
            };
            masses.extend((!is_last).then_some(flow));
            writing.push(Move {
                ends: [from, to],
                chance,
                symbol: symbol.0,
            });
            (from, chance) = (to, CERTAIN);
        }
    }

    control.begin("bounding the frequencies of the blocks", 0);
    let words = |side: usize, values: Vec<u64>, length: usize| -> Result<Lanes> {
        let (settler, mut lanes) = (
            Settler::new(&silent, side, nodes, control)?,
            Lanes { width: 1, values },
        );
        for _ in 0..length {
            lanes = extended(&lanes, &writing, side, symbols, control)?;
            settler.settle(&mut lanes, control)?;
        }
        Ok(lanes)
    };
    let (pasts, futures) = rayon::join(
        || words(0, masses, behind),
        || words(1, vec![CERTAIN; nodes], ahead),
    );
    let (pasts, futures) = (pasts?, futures?);
    let mut counts = vec![0_u128; pasts.width * symbols * futures.width];
    for step in &writing {
        control.check()?;
        for (past, &mass) in pasts.of(step.ends[0]).iter().enumerate() {
            let (flow, first) = (
                times(mass, step.chance),
                (past * symbols + step.symbol as usize) * futures.width,
            );
            for (count, &chance) in counts[first..].iter_mut().zip(futures.of(step.ends[1])) {
                *count += u128::from(flow) * u128::from(chance);
            }
        }
    }

    // From here on, a count is in units of `2^-CHANCE_BITS` of a mass.
    let counts = Vec::from_iter(
        counts
            .into_iter()
            .map(|it| Int::from(it) << dropped as usize),
    );
    let sum: Int = counts.iter().sum();
    Ok((!sum.is_zero()).then(|| {
        let lost = (written << CHANCE_BITS as usize) - &sum;
        let reach = (Int::from(total) * longest) << CHANCE_BITS as usize;
        let error = ratio(&lost, &sum) + &stationary.error * ratio(&reach, &sum);
        (counts, error)
    }))
}

/// On side 0 the words gain a last symbol, and on side 1 a first one.
fn extended(
    lanes: &Lanes,
    writing: &[Move],
    side: usize,
    symbols: usize,
    control: &Control,
) -> Result<Lanes> {
    let (width, mut values) = (lanes.width * symbols, vec![0; lanes.values.len() * symbols]);
    let [word_gap, symbol_gap] = [[symbols, 1], [1, lanes.width]][side];
    for step in writing {
        control.check()?;
        let first = step.ends[1 - side] as usize * width + step.symbol as usize * symbol_gap;
        for (word, &value) in lanes.of(step.ends[side]).iter().enumerate() {
            values[first + word * word_gap] += times(value, step.chance);
        }
    }
    Ok(Lanes { width, values })
}

/// Takes vectors along the silent moves, in the direction of one side.
struct Settler {
    /// For each node, those that feed it.
    sources: CompressedRows<(u32, u64)>,
    /// The nodes that are fed, each after its sources as far as cycles allow.
    order: Vec<u32>,
    has_cycle: bool,
}

impl Settler {
    fn new(
        silent: &[([u32; 2], u64)],
        side: usize,
        nodes: usize,
        control: &Control,
    ) -> Result<Self> {
        let arcs = silent
            .iter()
            .map(|&(ends, chance)| (ends[1 - side], (ends[side], chance)));
        let sources = CompressedRows::new(nodes, arcs, control)?;
        let (mut order, mut has_cycle) = (Vec::new(), false);
        // `Some(false)` while a node is on the path of a depth-first search.
        let mut is_done = vec![None; nodes];
        for root in 0..nodes as u32 {
            control.check()?;
            let mut path = Vec::from_iter(is_done[root as usize].is_none().then_some((root, 0)));
            while let Some((node, next)) = path.pop() {
                let source = sources.of(node).get(next);
                is_done[node as usize] = Some(source.is_none());
                let Some(&(source, _)) = source else {
                    order.extend((next > 0).then_some(node));
                    continue;
                };
                path.push((node, next + 1));
                has_cycle |= is_done[source as usize] == Some(false);
                path.extend(is_done[source as usize].is_none().then_some((source, 0)));
            }
        }
        Ok(Self {
            sources,
            order,
            has_cycle,
        })
    }

    /// Gauss–Seidel sweeps, which rise toward the true vectors and never pass them.
    fn settle(&self, lanes: &mut Lanes, control: &Control) -> Result<()> {
        let (width, mut sums) = (lanes.width, Vec::new());
        let fresh = Vec::from_iter(self.order.iter().flat_map(|&it| lanes.of(it)).copied());
        for _ in 0..=SETTLING_WORK / (width * self.sources.member_count()).max(1) {
            control.check()?;
            let (mut gain, mut total) = (0_u128, 0_u128);
            for (&node, fresh) in self.order.iter().zip(fresh.chunks(width)) {
                fresh.clone_into(&mut sums);
                for &(source, chance) in self.sources.of(node) {
                    (sums.iter_mut().zip(lanes.of(source)))
                        .for_each(|(sum, &it)| *sum += times(it, chance));
                }
                for (value, &sum) in lanes.values[node as usize * width..].iter_mut().zip(&sums) {
                    (gain, total) = (gain + u128::from(sum - *value), total + u128::from(sum));
                    *value = sum;
                }
            }
            if !self.has_cycle || gain <= total >> 36 {
                break;
            }
        }
        Ok(())
    }
}
