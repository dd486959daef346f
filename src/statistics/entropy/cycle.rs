//! The cycle of a component that is likeliest for the length of its output.
//!
//! Each transition costs the logarithm of its inverse probability. No cycle costs less than `λ` for
//! each symbol exactly when `cost − λ · length` has no negative cycle, which Bellman and Ford's
//! passes decide in integers. A negative cycle gives a smaller `λ`, so the search ends.

use foldhash::HashMap;

use crate::analysis::graph::ComponentGraph;
use crate::exact::{Bounds, Int, log2_bounds, ratio};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::tuning::statistics::CYCLE_WORK;

/// Costs are whole multiples of `2^-PLACES` bits, and any sum of them fits 128 bits.
const PLACES: usize = 72;

struct Arc {
    from: usize,
    to: usize,
    /// Rounded down and up.
    cost: [i128; 2],
    length: i128,
}

/// Bounds on the least cost of a cycle, in bits for each symbol that it writes.
pub(super) fn likeliest(graph: ComponentGraph, control: &Control) -> Result<Bounds> {
    control.begin("finding the likeliest cycle", 0);
    let mut costs = HashMap::default();
    let cost = |weight: &Int| {
        log2_bounds(&graph.chain.denominator, weight, PLACES)
            .map(|it| i128::try_from(it).unwrap_or(i128::MAX))
    };
    let arcs = control.collect(graph.transitions().map(|local| {
        Arc {
            from: local.from as usize,
            to: local.to as usize,
            cost: *costs
                .entry(local.weight)
                .or_insert_with(|| cost(local.weight)),
            length: local.transition.write().len() as i128,
        }
    }))?;
    let too_costly = || Error::Limit("the search for the likeliest cycle passes its limit".into());
    // Some cycle writes, and none costs more than this.
    let dearest = arcs.iter().map(|arc| arc.cost[1]).max().unwrap_or(0);
    let mut least = dearest
        .checked_mul(graph.size() as i128 + 1)
        .ok_or_else(too_costly)?
        + 1;
    let written: i128 = arcs.iter().map(|arc| arc.length).sum();
    least
        .checked_mul(written.saturating_mul(1 << 10))
        .ok_or_else(too_costly)?;

    let (mut best, mut distances) = (None, vec![0; graph.size()]);
    let mut parents = vec![None; graph.size()];
    for _ in 0..CYCLE_WORK / (arcs.len() + graph.size()) {
        control.check()?;
        let mut has_changed = false;
        for (index, arc) in arcs.iter().enumerate() {
            let distance = distances[arc.from] + arc.cost[0] - least * arc.length;
            if distance < distances[arc.to] {
                (distances[arc.to], parents[arc.to], has_changed) = (distance, Some(index), true);
            }
        }
        if !has_changed {
            let (cost, length): (i128, i128) =
                best.ok_or(Error::Unconfirmed("the likeliest cycle"))?;
            return Ok(Bounds {
                lower: ratio(&least.into(), &(Int::ONE << PLACES)),
                upper: ratio(&cost.into(), &(Int::from(length) << PLACES)),
            });
        }
        let cycles = cycles(&arcs, &parents)
            .into_iter()
            .filter(|&(_, length)| length > 0);
        if let Some((cost, length)) = cycles.min_by_key(|(cost, length)| cost[0] / length) {
            (least, best) = (cost[0] / length, Some((cost[1], length)));
            distances.fill(0);
            parents.fill(None);
        }
    }
    Err(too_costly())
}

/// The cost and the length of each cycle among the arcs that last lowered a distance. Each is negative.
fn cycles(arcs: &[Arc], parents: &[Option<usize>]) -> Vec<([i128; 2], i128)> {
    let (mut walks, mut cycles) = (vec![None; parents.len()], Vec::new());
    let back = |state: usize| {
        std::iter::successors(parents[state], |&arc| parents[arcs[arc].from]).map(|arc| &arcs[arc])
    };
    for start in 0..parents.len() {
        let met = back(start)
            .map(|arc| arc.to)
            .find(|&state| walks[state].is_some() || walks[state].replace(start).is_some());
        if let Some(met) = met.filter(|&state| walks[state] == Some(start)) {
            let (mut cost, mut length) = ([0, 0], 0);
            for arc in back(met) {
                (cost, length) = (
                    [cost[0] + arc.cost[0], cost[1] + arc.cost[1]],
                    length + arc.length,
                );
                if arc.from == met {
                    break;
                }
            }
            cycles.push((cost, length));
        }
    }
    cycles
}
