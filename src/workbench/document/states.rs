//! Copying, splitting and merging states.

use foldhash::HashSet;

use super::edit::machine_of;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{State, Transducer, Transition};
use crate::session::Session;
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted, thousands};

/// `name'`, or `name'2` and so on where that is taken. `tried` counts the names given so far.
fn add_twin(machine: &mut Transducer, state: State, tried: &mut usize) -> State {
    let twin = loop {
        *tried += 1;
        let number = if *tried > 1 {
            tried.to_string()
        } else {
            String::new()
        };
        let name = format!("{}'{number}", machine.name(state));
        if machine.find_state(&name).is_none() {
            break machine.add_state(&name);
        }
    };
    machine.accepting[twin.index()] = machine.is_accepting(state);
    twin
}

fn leaving(machine: &Transducer, state: State, copies: usize) -> Result<Vec<Transition>> {
    let all = machine.transitions().iter();
    let leaving: Vec<Transition> = all.filter(|t| t.from == state).cloned().collect();
    if machine
        .transitions()
        .len()
        .saturating_add(copies.saturating_mul(leaving.len()))
        > MAX_TRANSITIONS
    {
        let most = thousands(MAX_TRANSITIONS);
        return Err(Error::Limit(format!(
            "this would make more than {most} transitions"
        )));
    }
    Ok(leaving)
}

/// Adds a state that does what `state` does, with loops of its own. Nothing enters it yet.
pub(crate) fn duplicate(session: &mut Session, state: State) -> Result<String> {
    let machine = machine_of(session);
    let (mut copies, twin) = (
        leaving(machine, state, 1)?,
        add_twin(machine, state, &mut 0),
    );
    for copy in &mut copies {
        (copy.from, copy.to) = (twin, if copy.to == state { twin } else { copy.to });
    }
    let [old, new] = [state, twin].map(|it| quoted(machine.name(it)));
    let summary = format!(
        "copied state {old} as {new}, with {}",
        count(copies.len(), "transition")
    );
    machine.transitions.extend(copies);
    Ok(summary)
}

/// Gives each of the `entering` transitions its own copy of `state`. Runs correspond one to one,
/// so the verdict stays.
pub(crate) fn split(session: &mut Session, state: State, entering: &[usize]) -> Result<String> {
    let (machine, mut tried) = (machine_of(session), 0);
    let mut twins = Vec::new();
    for &place in entering {
        twins.push(add_twin(machine, state, &mut tried));
        machine.transitions[place].to = twins[twins.len() - 1];
    }
    let leaving = leaving(machine, state, twins.len())?;
    for &from in &twins {
        let copies = leaving.iter().map(|it| Transition { from, ..it.clone() });
        machine.transitions.extend(copies);
    }
    let parts = count(twins.len() + 1, "state");
    Ok(format!(
        "split state {} into {parts}",
        quoted(machine.name(state))
    ))
}

/// Makes one state of two, which is initial or accepting if either was.
pub(crate) fn merge(session: &mut Session, state: State, into: State) -> String {
    let machine = machine_of(session);
    let [old, new] = [state, into].map(|it| quoted(machine.name(it)));
    let mut summary = format!("merged state {old} into {new}");
    for (flags, role) in [
        (&mut machine.initial, "initial"),
        (&mut machine.accepting, "accepting"),
    ] {
        if flags[state.index()] && !std::mem::replace(&mut flags[into.index()], true) {
            summary += &format!("; it is now {role}");
        }
    }
    let ends = (machine.transitions.iter_mut()).flat_map(|t| [&mut t.from, &mut t.to]);
    ends.filter(|end| **end == state)
        .for_each(|end| *end = into);
    let (before, mut seen) = (machine.transitions.len(), HashSet::default());
    (machine.transitions).retain(|t| t.from != into && t.to != into || seen.insert(t.clone()));
    if machine.transitions.len() < before {
        summary += &format!(
            "; left out {}",
            count(before - machine.transitions.len(), "repeat")
        );
    }
    let others: Vec<State> = machine.states().filter(|&it| it != state).collect();
    machine.keep_states(&others);
    summary
}
