//! Sets of states, such that two runs on one infinite input are always together in one of them.
//!
//! Where the input to come nearly tells the state, as it tells a multiplier's carry, few states can
//! read any one long word, and the sets are small.
//!
//! The states of each phase will do, since both runs have read as many letters. So will the
//! predecessors of any such sets on each letter, since the runs are together after that letter too.

use dashu_int::ops::Gcd;
use foldhash::HashSet;

use super::pairs::Arcs;
use crate::machine::transducer::{State, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::Groups;

/// Narrowing ends when so many letters have not removed a third of the pairs,
const PATIENCE: usize = 8;
/// or there are this few for each state,
const FEW_PAIRS: u64 = 8;
/// or the sets overlap so much that they hold each state this many times.
const MAX_OVERLAP: usize = 8;

pub(super) struct Kinship {
    sets: Groups,
    /// For each state, in order.
    sets_of: Groups,
    /// Two states of one phase lie in one set if they can read one word of this length.
    pub depth: usize,
}

impl Kinship {
    /// `None` if it removes few pairs.
    pub fn new(
        machine: &Transducer,
        [leaving, entering]: [&Arcs; 2],
        control: &Control,
    ) -> Result<Option<Self>> {
        let (size, mut sets) = (leaving.len(), phases(machine, leaving, control)?);
        let (mut best, mut fewest, mut waited) = (None, pair_count(&sets), 0);
        let mut depth = 0;
        while waited < PATIENCE
            && fewest > FEW_PAIRS * size as u64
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
            sets_of: sets.turned(size, |set, state| (state, set), control)?,
            sets,
            depth,
        }))
    }

    pub fn holds(&self, pair: [State; 2]) -> bool {
        let [left, right] = pair.map(|state| self.sets_of.of(state.0));
        left.iter().any(|set| right.binary_search(set).is_ok())
    }

    /// Each set, with only these of its states.
    pub fn among(&self, is_kept: impl Fn(State) -> bool) -> Groups<State> {
        let mut kept = Groups::default();
        for set in self.sets.iter() {
            kept.push(set.iter().map(|&it| State(it)).filter(|&it| is_kept(it)));
        }
        kept
    }
}

/// The useful states, by the number of letters that lead to them, modulo the machine's period.
fn phases(machine: &Transducer, leaving: &Arcs, control: &Control) -> Result<Groups> {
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
    Groups::new(period as usize, phases, control)
}

fn pair_count(sets: &Groups) -> u64 {
    let pairs = |size: u64| size * size.saturating_sub(1) / 2;
    sets.iter().map(|set| pairs(set.len() as u64)).sum()
}

/// Of each set on each letter, once each.
fn predecessors(sets: &Groups, entering: &Arcs, control: &Control) -> Result<Groups> {
    let (mut found, mut arcs) = (Groups::default(), Vec::<(u32, u32)>::new());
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
    let (mut seen, mut distinct) = (HashSet::default(), Groups::default());
    for set in found.iter().filter(|set| seen.insert(*set)) {
        distinct.push(set.iter().copied());
    }
    Ok(distinct)
}
