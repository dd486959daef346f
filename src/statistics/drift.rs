//! The cycle whose sum of levels, for each symbol read, is furthest from 0.
//!
//! Howard's policy iteration finds the greatest mean, in integers. Each state chooses a transition,
//! so that all lead to one cycle, of mean `λ`, and `h` sums `gain − λ` on the way there. If
//! `h[p] ≥ gain − λ + h[q]` on every transition `p → q`, then adding up round any cycle proves that
//! its mean is at most `λ`. Otherwise states change their choice, which raises `h` or closes a cycle
//! of a greater mean. So no set of choices comes twice, and the search ends.

use num_rational::BigRational;

use super::cycle::Cycle;
use super::levels::Levels;
use super::output::too_costly;
use super::sum::gain;
use crate::analysis::graph::ComponentGraph;
use crate::exact::{Int, ratio};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::tuning::statistics::DRIFT_WORK;

/// Why the running sum of the levels has no bound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drift {
    /// No other cycle moves the sum faster. Between a rise and an equal fall, it is the rise.
    pub cycle: Cycle,
    /// What it adds to the sum, for each symbol read. It is not 0.
    pub mean: BigRational,
}

struct Arc {
    from: usize,
    to: usize,
    place: u32,
    gain: Int,
}

/// The arcs of a cycle in order, and the sum of their gains.
#[derive(Default)]
struct Round {
    arcs: Vec<usize>,
    gain: Int,
}

impl Round {
    fn is_steeper_than(&self, other: &Self) -> bool {
        other.arcs.is_empty() || &self.gain * other.arcs.len() > &other.gain * self.arcs.len()
    }
}

/// `None` if every cycle sums to 0.
pub(super) fn drift(
    graph: ComponentGraph,
    levels: &Levels,
    control: &Control,
) -> Result<Option<Drift>> {
    control.begin("finding the cycle that drifts most", 0);
    let (levels, scale) = levels.scaled();
    let mut arcs = control.collect(graph.transitions().map(|local| Arc {
        from: local.from as usize,
        to: local.to as usize,
        place: local.place,
        gain: gain(&levels, local),
    }))?;
    let (mut best, mut sign) = (steepest(graph.size(), &arcs, control)?, Int::ONE);
    arcs.iter_mut().for_each(|arc| arc.gain = -&arc.gain);
    // A cycle falls no faster than its steepest transition.
    if (arcs.iter()).any(|arc| &arc.gain * best.arcs.len() > best.gain) {
        let fall = steepest(graph.size(), &arcs, control)?;
        if fall.is_steeper_than(&best) {
            (best, sign) = (fall, Int::NEG_ONE);
        }
    }
    let steps = (best.arcs.iter()).filter_map(|&arc| graph.local(arcs[arc].place));
    Ok((!best.gain.is_zero()).then(|| Drift {
        cycle: Cycle::of(graph, steps.collect()),
        mean: ratio(&(sign * &best.gain), &(scale * best.arcs.len())),
    }))
}

/// The cycle of the greatest mean in a strongly connected graph.
fn steepest(size: usize, arcs: &[Arc], control: &Control) -> Result<Round> {
    let by = |end: fn(&Arc) -> usize| {
        let ends = arcs.iter().map(|arc| end(arc) as u32);
        CompressedRows::new(size, ends.zip(0u32..), control)
    };
    let (leaving, entering) = (by(|arc| arc.from)?, by(|arc| arc.to)?);
    let greediest = |row: &[u32]| {
        let arc = row.iter().rev().max_by_key(|&&it| &arcs[it as usize].gain);
        arc.map_or(0, |&it| it as usize)
    };
    let mut choices: Vec<usize> = leaving.iter().map(greediest).collect();
    for _ in 0..DRIFT_WORK / (arcs.len() + size) {
        control.check()?;
        let round = steepest_chosen(arcs, &choices);
        // Times the cycle's length, so that it is whole.
        let excess = |arc: &Arc| &arc.gain * round.arcs.len() - &round.gain;
        let root = round.arcs.iter().map(|&it| arcs[it].from).min();
        let (mut order, mut heights) = (Vec::from_iter(root), vec![Int::ZERO; size]);
        let mut is_reached = Vec::from_iter((0..size).map(|it| Some(it) == root));
        // States whose choices lead to the cycle keep them, and the others are then led there.
        for may_change in [false, true] {
            let mut next = 0;
            while let Some(&state) = order.get(next).filter(|_| order.len() < size) {
                next += 1;
                for index in entering.of(state as u32).iter().map(|&it| it as usize) {
                    let arc = &arcs[index];
                    if !is_reached[arc.from] && (may_change || choices[arc.from] == index) {
                        (is_reached[arc.from], choices[arc.from]) = (true, index);
                        heights[arc.from] = excess(arc) + &heights[state];
                        order.push(arc.from);
                    }
                }
            }
        }
        let mut has_risen = false;
        for state in order {
            for index in leaving.of(state as u32).iter().map(|&it| it as usize) {
                let height = excess(&arcs[index]) + &heights[arcs[index].to];
                if height > heights[state] {
                    (heights[state], choices[state], has_risen) = (height, index, true);
                }
            }
        }
        if !has_risen {
            return Ok(round);
        }
    }
    Err(too_costly("the search for its cycle passes the limit"))
}

/// The best of the cycles that the choices form.
fn steepest_chosen(arcs: &[Arc], choices: &[usize]) -> Round {
    let (mut walks, mut best) = (vec![None; choices.len()], Round::default());
    for start in 0..choices.len() {
        let (mut state, mut path) = (start, Vec::new());
        while walks[state].is_none() {
            walks[state] = Some(start);
            path.push(choices[state]);
            state = arcs[choices[state]].to;
        }
        if let Some(entry) = path.iter().position(|&it| arcs[it].from == state) {
            let round = Round {
                gain: path[entry..].iter().map(|&it| &arcs[it].gain).sum(),
                arcs: path.split_off(entry),
            };
            if round.is_steeper_than(&best) {
                best = round;
            }
        }
    }
    best
}
