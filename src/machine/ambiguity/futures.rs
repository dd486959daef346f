//! An over-approximation of the pairs of states that have a future in common: sets of states, such
//! that two runs on one infinite input are always together in one of them.
//!
//! Where the input to come nearly tells the state, as it tells a multiplier's carry, few states can
//! read any one long word, and the sets are small.
//!
//! The first sets are the *phases*: the states by their distance from the start, modulo the period.
//! Both runs are in one phase, having read as many letters. Each round replaces a set by its
//! predecessors on each letter, which keeps the property: the runs are together after that letter too.

use dashu_int::ops::Gcd;
use foldhash::HashSet;

use super::pairs::Arcs;
use crate::machine::transducer::{State, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::tuning::ambiguity::{FEW_PAIRS_PER_STATE, MAX_OVERLAP, NARROWING_PATIENCE};

pub(super) struct CommonFutures {
    sets: CompressedRows,
    /// The sets that hold each state, in order.
    sets_of: CompressedRows,
    /// Two states of one phase lie in one set if they can read one word of this length.
    pub depth: usize,
}

impl CommonFutures {
    /// `None` if it removes few pairs.
    pub fn new(
        machine: &Transducer,
        [leaving, entering]: [&Arcs; 2],
        control: &Control,
    ) -> Result<Option<Self>> {
        let (size, mut sets) = (leaving.len(), phases(machine, leaving, control)?);
        let (mut best, mut fewest, mut waited) = (None, pair_count(&sets), 0);
        let mut depth = 0;
        while waited < NARROWING_PATIENCE
            && fewest > FEW_PAIRS_PER_STATE * size as u64
            && sets.member_count() <= MAX_OVERLAP * size
        {
            sets = predecessors(&sets, entering, control)?;
            waited += 1;
            if 3 * pair_count(&sets) <= 2 * fewest {
                depth += waited;
                (best, fewest, waited) = (Some(sets.clone()), pair_count(&sets), 0);
            }
        }
        let Some(sets) = best else {
            return Ok(None);
        };
        Ok(Some(Self {
            sets_of: sets.transposed(size, |set, state| (state, set), control)?,
            sets,
            depth,
        }))
    }

    pub fn holds(&self, pair: [State; 2]) -> bool {
        let [left, right] = pair.map(|state| self.sets_of.of(state.0));
        left.iter().any(|set| right.binary_search(set).is_ok())
    }

    /// Each set, with only these of its states.
    pub fn among(&self, is_kept: impl Fn(State) -> bool) -> CompressedRows<State> {
        let mut kept = CompressedRows::default();
        for set in self.sets.iter() {
            kept.push(set.iter().map(|&it| State(it)).filter(|&it| is_kept(it)));
        }
        kept
    }
}

/// The useful states, by the number of letters that lead to them, modulo the machine's period.
fn phases(machine: &Transducer, leaving: &Arcs, control: &Control) -> Result<CompressedRows> {
    let starts = machine
        .initial_states()
        .filter(|it| !leaving.of(it.0).is_empty());
    let (mut queue, mut times) = (
        Vec::from_iter(starts.map(|it| it.0)),
        vec![None; leaving.len()],
    );
    queue
        .iter()
        .for_each(|&start| times[start as usize] = Some(0u32));
    let (mut head, mut period) = (0, 0u32);
    while let Some(&state) = queue.get(head) {
        control.check()?;
        let time = times[state as usize].unwrap_or(0) + 1;
        for &(_, to) in leaving.of(state) {
            match times[to as usize] {
                Some(first) if first == time => {}
                Some(first) => period = period.gcd(time - first),
                None => {
                    times[to as usize] = Some(time);
                    queue.push(to);
                }
            }
        }
        head += 1;
    }
    let phases =
        (times.iter().zip(0..)).filter_map(|(time, state)| Some((time.as_ref()? % period, state)));
    CompressedRows::new(period as usize, phases, control)
}

fn pair_count(sets: &CompressedRows) -> u64 {
    let pairs = |size: u64| size * size.saturating_sub(1) / 2;
    sets.iter().map(|set| pairs(set.len() as u64)).sum()
}

/// The predecessors of each set on each letter, with no set repeated.
fn predecessors(
    sets: &CompressedRows,
    entering: &Arcs,
    control: &Control,
) -> Result<CompressedRows> {
    let (mut found, mut arcs) = (CompressedRows::default(), Vec::<(u32, u32)>::new());
    for set in sets.iter() {
        control.check()?;
        arcs.clear();
        arcs.extend(set.iter().flat_map(|&state| entering.of(state)));
        arcs.sort_unstable();
        arcs.dedup();
        for arcs in arcs.chunk_by(|left, right| left.0 == right.0) {
            found.push(arcs.iter().map(|arc| arc.1));
        }
    }
    let (mut seen, mut distinct) = (HashSet::default(), CompressedRows::default());
    for set in found.iter().filter(|set| seen.insert(*set)) {
        distinct.push(set.iter().copied());
    }
    Ok(distinct)
}
