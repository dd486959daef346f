//! lttoolbox and others join the final states into one, by arcs that read and write nothing. No
//! infinite run meets that state, so the join is undone.

use super::fold::Silent;
use crate::machine::{State, Transducer};

/// If the only final state is such a join, makes the states before it final instead, removes its
/// arcs, and returns it.
pub(super) fn unjoin(machine: &mut Transducer, arcs: &mut Vec<Silent>) -> Option<State> {
    let mut finals = machine
        .states()
        .filter(|&state| machine.is_accepting(state));
    let join = finals.next().filter(|_| finals.next().is_none())?;
    let mut sources = arcs.iter().filter(|arc| arc.to == join).map(|arc| arc.from);
    let first = sources.next()?;
    let has_other_use = |arc: &Silent| arc.from == join || arc.to == join && !arc.write.is_empty();
    if sources.all(|source| source == first)
        || machine.is_initial(join)
        || arcs.iter().any(has_other_use)
        || machine
            .transitions
            .iter()
            .any(|t| t.from == join || t.to == join)
    {
        return None;
    }
    for arc in arcs.extract_if(.., |arc| arc.to == join) {
        machine.accepting[arc.from.index()] = true;
    }
    Some(join)
}
